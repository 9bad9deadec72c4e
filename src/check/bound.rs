//! How far a step may be from the exact step from the same earlier levels. No tolerance enters this bound.

use super::residual::Residual;
use super::rounding::{DOUBLE_FLOOR, RoundingModel, StepScale};
use super::tolerances::{CHECKING, COARSEST};
use crate::number::{DOUBLE_BITS, Magnitude, Measured};
use crate::spec::Nonlinearity;

/// The norms are sums of up to 2²⁵ squares in f64, so they are within this factor of the true ones.
pub const SUMMING: f64 = 1.0 + 1e-8;

/// What the residual of one step proves.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bound {
    /// The level's distance from the exact step, as a share of the level, both as root mean squares.
    pub level: Magnitude,
    /// The step is exactly the scheme's for a source within this of g, at every node.
    pub source: Magnitude,
}

impl Bound {
    /// For a residual that was taken with `bits` bits.
    ///
    /// The error e of the solve has L_A(e) = r, and ‖L_A⁻¹‖ ≤ 1 under the trapezoid weights, which is
    /// `certificate_weighted_solve` in `proofs/Theorems.v`.
    pub fn of<N: Measured>(residual: &Residual<N>, step: &StepScale, bits: u32) -> Self {
        let (model, own) = (&step.model, own_rounding(residual, step, bits));
        let mut error = residual.norms.rms + own;
        if model.nonlinearity == Nonlinearity::Split {
            // No node has a weight under 1/4J², so none is off by more than 2J times the mean.
            let largest = step.levels[0].norm + error * (2.0 * residual.values.side() as f64);
            error = after_flow(model, error, largest);
        }
        Self {
            level: error / residual.levels[0].rms * SUMMING,
            source: (residual.norms.largest + own) / (model.l * 2.0) * SUMMING,
        }
    }

    /// Whether the step may be so far off that a pass would mean little.
    pub fn is_coarse(self) -> bool {
        self.level > COARSEST.into()
    }

    pub fn max(self, other: Self) -> Self {
        Self { level: self.level.max(other.level), source: self.source.max(other.source) }
    }
}

/// How far the check's own rounding may have moved the residual at any node.
fn own_rounding<N: Measured>(residual: &Residual<N>, step: &StepScale, bits: u32) -> Magnitude {
    let rounded = |terms: Magnitude| {
        let floor =
            if bits == DOUBLE_BITS && terms > Magnitude::ZERO { DOUBLE_FLOOR } else { Magnitude::ZERO };
        Magnitude::power_of_two(1 - i64::from(bits)) * terms.max(floor) * CHECKING
            + step.model.l * 2.0 * step.model.source_error
    };
    if step.n > 0 {
        return rounded(step.terms);
    }
    // The check makes U⁻¹ itself, and near zeros f magnifies the doubt in that.
    let (model, old) = (&step.model, &residual.levels[2]);
    let doubt = rounded(model.start_terms(step.levels[1].norm, step.source));
    let through_operator = match model.nonlinearity {
        Nonlinearity::Split => after_flow(model, doubt, old.size.norm + doubt),
        Nonlinearity::Averaged | Nonlinearity::Centred => doubt,
    };
    // f moves most at the largest value, or at the smallest, or at twice the doubt if that is larger.
    let smallest = old.values().entries().iter().map(N::size).fold(Magnitude::INFINITE, Magnitude::min);
    let [low, high] = [smallest.max(doubt * 2.0), old.size.norm].map(|at| model.f_movement(at, doubt));
    let through_f =
        if model.nonlinearity == Nonlinearity::Averaged { low.max(high) } else { Magnitude::ZERO };
    rounded(step.terms) + step.operators[2] * through_operator + model.l * through_f
}

/// How far apart the flow of f takes two values that are `distance` apart and no larger than `largest`.
///
/// If the smaller has size m, the turn adds m·min(2, l·|change in |u|^(−2θ)|), and this is the most of that over m.
/// It is concave in the distance, so it holds for a root mean square too.
pub fn after_flow(model: &RoundingModel, distance: Magnitude, largest: Magnitude) -> Magnitude {
    let turn = model.l * distance * (1.0 - model.power).abs();
    distance
        + match model.power {
            power @ ..1.0 => (turn * 0.5).pow(1.0 / (2.0 - power)) * 2.0,
            power => turn * largest.pow(power - 1.0),
        }
}
