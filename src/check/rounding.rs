//! How large rounding alone can make a residual. `docs/check.md` derives each term.

use super::tolerances;
use crate::case::{Case, Problem};
use crate::formats::Resolution;
use crate::number::Magnitude;
use crate::spec::Nonlinearity;
use crate::spec::difference::neighbours;

pub const DOUBLE_EPSILON: Magnitude = Magnitude::power_of_two(-52);
pub const SINGLE_EPSILON: Magnitude = Magnitude::power_of_two(-23);
/// The smallest normal numbers. Below them precision is absolute, and some machines flush to zero.
const DOUBLE_FLOOR: Magnitude = Magnitude::power_of_two(-1022);
const SINGLE_FLOOR: Magnitude = Magnitude::power_of_two(-126);

/// The rounding to expect in a candidate's levels.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rounding {
    /// The relative spacing of the stored values.
    pub epsilon: Magnitude,
    /// How far storage may move a value, however small the value is.
    pub place: Magnitude,
    /// The ε of the arithmetic that the solver is taken to use.
    pub arithmetic: Magnitude,
    /// The default tolerance.
    pub tolerance: f64,
}

impl Rounding {
    /// For a solver that works in f64, or in the file's precision if that is finer.
    pub fn of(resolution: Resolution, intervals: usize) -> Self {
        Self::with_arithmetic(
            resolution,
            intervals,
            Magnitude::from_log2(resolution.relative).min(DOUBLE_EPSILON),
        )
    }

    pub fn with_arithmetic(resolution: Resolution, intervals: usize, arithmetic: Magnitude) -> Self {
        let epsilon = Magnitude::from_log2(resolution.relative);
        let floor = if epsilon == SINGLE_EPSILON { SINGLE_FLOOR } else { Magnitude::ZERO };
        let place = resolution.absolute.map_or(floor, Magnitude::from_log2) * tolerances::STORAGE;
        let solver = tolerances::arithmetic(intervals) * (arithmetic / epsilon).to_f64();
        let storage = if arithmetic < epsilon { tolerances::STORAGE } else { 0.0 };
        Self { epsilon, place, arithmetic, tolerance: ((solver + storage) * 10.0).round() / 10.0 }
    }

    /// The error in a sum of terms of total size `terms` that counts as a ratio of 1.
    fn unit(&self, terms: Magnitude, uncertainty: Magnitude) -> Magnitude {
        let floor = if self.arithmetic >= DOUBLE_EPSILON { DOUBLE_FLOOR } else { Magnitude::ZERO };
        self.epsilon * terms + (uncertainty + floor) / Magnitude::from(self.tolerance)
    }

    /// How far a correct solver may be from a value that it forms from terms of this size.
    pub fn uncertainty(&self, terms: Magnitude) -> Magnitude {
        self.epsilon * terms * self.tolerance
    }
}

/// The size of a level, and how far its values may be from those that the solver held.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LevelSize {
    pub norm: Magnitude,
    pub uncertainty: Magnitude,
}

/// The constants of a case that the scale depends on.
#[derive(Debug, Clone, Copy)]
pub struct RoundingModel {
    pub noise: Rounding,
    pub l: Magnitude,
    pub sigma: Magnitude,
    /// p = 1 − 2θ, so that |u|^(−2θ)·u has size |u|ᵖ.
    pub power: f64,
    pub nonlinearity: Nonlinearity,
    /// t₀ and l.
    pub clock: [f64; 2],
}

impl RoundingModel {
    pub fn new<P: Problem>(case: &Case<P>, noise: Rounding) -> Self {
        let l = Magnitude::from(case.l());
        Self {
            noise,
            l,
            sigma: l * 2.0 / Magnitude::from(case.h()).pow(2.0),
            power: 1.0 - 2.0 * case.theta(),
            nonlinearity: case.reading.nonlinearity,
            clock: [case.grid.start.to_f64(), case.l()],
        }
    }

    /// f counts as |U| + |U|ᵖ, the second term times its sensitivity to rounding in U and in θ.
    fn f(&self, norm: Magnitude) -> Magnitude {
        let in_theta = (1.0 - self.power) * norm.log2() * std::f64::consts::LN_2;
        norm + norm.pow(self.power) * self.power.max(1.0).max(in_theta.abs())
    }

    /// Data at time tₙ count 1 + |tₙ| times, since the solver rounds tₙ too.
    fn timed(&self, norm: Magnitude, n: usize) -> Magnitude {
        norm * (1.0 + (self.clock[0] + self.clock[1] * n as f64).abs())
    }

    /// The scale in comparing level `n` with data of the case.
    pub fn data(&self, n: usize, norm: Magnitude) -> ResidualScale {
        let unit = self.noise.unit(self.timed(norm, n), self.noise.place);
        ResidualScale { unit, gain: Magnitude::ONE, forcing: Magnitude::ZERO, near_zeros: None }
    }

    /// The uncertainty in a U⁻¹ that is rebuilt from U⁰, apart from what f adds near its zeros.
    pub fn uncertainty_before(&self, initial: LevelSize, source: Magnitude) -> Magnitude {
        let gain = Magnitude::ONE + self.sigma * 4.0;
        let terms = gain * initial.norm + self.l * (self.f(initial.norm) + self.timed(source, 0));
        self.noise.uncertainty(terms) + gain * initial.uncertainty
    }

    /// The scale in step `n`, from the weights, the levels n + 1, n and n − 1, and the source's norm.
    pub fn step(
        &self,
        n: usize,
        weights: [f64; 3],
        levels: [LevelSize; 3],
        source: Magnitude,
    ) -> ResidualScale {
        // ‖L_A‖ ≤ 1 + 8σα, ‖L_B‖ = 8σβ, ‖L_C‖ ≤ 1 + 8σγ.
        let [a, b, c] = weights.map(|weight| self.sigma * (8.0 * weight));
        let operators = [Magnitude::ONE + a, b, Magnitude::ONE + c];
        // The factor with which f of each level enters.
        let f_factors = match self.nonlinearity {
            Nonlinearity::Averaged => [Magnitude::ZERO, self.l, self.l],
            Nonlinearity::Centred => [Magnitude::ZERO, self.l * 2.0, Magnitude::ZERO],
            Nonlinearity::Split => operators.map(|norm| norm * self.l),
        };
        let sum = |term: &dyn Fn(usize) -> Magnitude| term(0) + term(1) + term(2);
        let terms = sum(&|k| operators[k] * levels[k].norm + f_factors[k] * self.f(levels[k].norm));
        let uncertainty = sum(&|k| operators[k] * levels[k].uncertainty);
        let near_zeros =
            NearZeros { model: *self, is_first: n == 0, levels, f_factors, old_operator: operators[2] };
        ResidualScale {
            unit: self.noise.unit(terms + self.l * 2.0 * self.timed(source, n), uncertainty),
            gain: Magnitude::ONE + a * 0.5,
            forcing: self.l * 2.0 * (self.f(levels[1].norm.max(levels[2].norm)) + source),
            near_zeros: (uncertainty > Magnitude::ZERO).then_some(near_zeros),
        }
    }

    /// How far f(u) can move when u, of size `at`, moves by `uncertainty`.
    pub fn modulus(&self, at: Magnitude, uncertainty: Magnitude) -> Magnitude {
        if uncertainty == Magnitude::ZERO {
            return uncertainty;
        }
        let singular = if self.power >= 1.0 {
            uncertainty * self.power * (at + uncertainty).pow(self.power - 1.0)
        } else if at > uncertainty * 2.0 {
            // Lipschitz, with the slope at |u|/2.
            uncertainty * (at * 0.5).pow(self.power - 1.0)
        } else {
            // Hölder: the value may turn to any direction.
            at.pow(self.power) + (at + uncertainty).pow(self.power)
        };
        uncertainty + singular
    }
}

/// The residual that counts as a ratio of 1 in one equation.
#[derive(Debug, Clone, Copy)]
pub struct ResidualScale {
    /// The part that is the same at every node.
    pub unit: Magnitude,
    /// The least factor by which an error in one value of the new level shows in the residual.
    pub gain: Magnitude,
    /// The size of the terms 2l·f and 2l·g.
    pub forcing: Magnitude,
    near_zeros: Option<NearZeros>,
}

/// What is needed to follow uncertain values through f, which is steep near 0.
#[derive(Debug, Clone, Copy)]
struct NearZeros {
    model: RoundingModel,
    is_first: bool,
    levels: [LevelSize; 3],
    f_factors: [Magnitude; 3],
    old_operator: Magnitude,
}

/// The size of the value at a node in the levels n + 1, n and n − 1, which are numbered 0, 1 and 2.
pub type Sizes<'a> = &'a dyn Fn(usize, (usize, usize)) -> Magnitude;

impl ResidualScale {
    pub fn is_uniform(&self) -> bool {
        self.near_zeros.is_none()
    }

    /// The unit at one node of a grid with `last` intervals.
    pub fn at(&self, (j, m): (usize, usize), last: usize, sizes: Sizes) -> Magnitude {
        let Some(NearZeros { model, is_first, levels, f_factors, old_operator }) = self.near_zeros else {
            return self.unit;
        };
        let ((west, east), (south, north)) = (neighbours(j, last), neighbours(m, last));
        let stencil = [(j, m), (west, m), (east, m), (j, south), (j, north)];
        let largest = |nodes: &[(usize, usize)], at: &dyn Fn((usize, usize)) -> Magnitude| {
            nodes.iter().map(|&node| at(node)).fold(Magnitude::ZERO, Magnitude::max)
        };
        // U⁻¹ holds l·f(U⁰), so it inherits the uncertainty in that.
        let inherited = |k: usize, node| match k {
            2 if is_first => model.l * model.modulus(sizes(1, node), levels[1].uncertainty),
            _ => Magnitude::ZERO,
        };
        let through_f = |k: usize| {
            let uncertainty = |node| levels[k].uncertainty + inherited(k, node);
            let moved = |node| f_factors[k] * model.modulus(sizes(k, node), uncertainty(node));
            match model.nonlinearity {
                // The flow comes before the operators, which spread its error; and it keeps |u|.
                Nonlinearity::Split => largest(&stencil, &|node| {
                    (moved(node) * 2.0)
                        .min(f_factors[k] / model.l * (sizes(k, node) + uncertainty(node)) * 2.0)
                }),
                _ => moved((j, m)),
            }
        };
        let spread = old_operator * largest(&stencil, &|node| inherited(2, node));
        self.unit
            + (through_f(0) + through_f(1) + through_f(2) + spread) / Magnitude::from(model.noise.tolerance)
    }
}
