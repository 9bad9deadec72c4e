//! How large rounding alone can make a residual. `docs/check.md` derives each term.

use super::tolerances::{self, RESETTING, STORAGE};
use crate::formats::Resolution;
use crate::number::{Magnitude, Node};
use crate::spec::Nonlinearity;
use crate::spec::difference::neighbours;

pub const DOUBLE_EPSILON: Magnitude = Magnitude::power_of_two(-52);
pub const SINGLE_EPSILON: Magnitude = Magnitude::power_of_two(-23);
/// The smallest normal numbers. Below them precision is absolute, and some machines flush to zero.
pub const DOUBLE_FLOOR: Magnitude = Magnitude::power_of_two(-1022);
const SINGLE_FLOOR: Magnitude = Magnitude::power_of_two(-126);

/// The rounding to expect in a solver's levels.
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
        let arithmetic = Magnitude::from_log2(resolution.relative).min(DOUBLE_EPSILON);
        Self::with_arithmetic(resolution, intervals, arithmetic)
    }

    /// For a solver that works in f32, which only a file no finer than that may come from.
    pub fn of_single(resolution: Resolution, intervals: usize) -> Option<Self> {
        let single = Self::with_arithmetic(resolution, intervals, SINGLE_EPSILON);
        (single.epsilon >= SINGLE_EPSILON).then_some(single)
    }

    fn with_arithmetic(resolution: Resolution, intervals: usize, arithmetic: Magnitude) -> Self {
        let epsilon = Magnitude::from_log2(resolution.relative);
        let floor = if epsilon == SINGLE_EPSILON { SINGLE_FLOOR } else { Magnitude::ZERO };
        let place = resolution.absolute.map_or(floor, Magnitude::from_log2) * STORAGE;
        let solver = tolerances::arithmetic(intervals) * (arithmetic / epsilon).to_f64();
        let storage = if arithmetic < epsilon { STORAGE } else { 0.0 };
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

/// The max norm of a level, and how far its values may be from those that the solver held.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LevelSize {
    pub norm: Magnitude,
    pub uncertainty: Magnitude,
}

/// The constants of a case that the scale depends on.
#[derive(Debug, Clone, Copy)]
pub struct RoundingModel {
    pub rounding: Rounding,
    /// t₀.
    pub start: f64,
    pub l: Magnitude,
    pub sigma: Magnitude,
    /// p = 1 − 2θ, so that |u|^(−2θ)·u has size |u|ᵖ.
    pub power: f64,
    pub nonlinearity: Nonlinearity,
    /// Whether a symmetry keeps some nodes at zero, so that a solver may reset them.
    pub has_nodal_lines: bool,
    /// Whether U⁰ is zero at every node.
    pub has_zero_data: bool,
    /// How far the check's g may be from the true one, besides the check's usual rounding.
    pub source_error: Magnitude,
}

impl RoundingModel {
    /// f counts as |U| + |U|ᵖ, the second term times its sensitivity to rounding in U and in θ.
    fn f(&self, norm: Magnitude) -> Magnitude {
        let in_theta = (1.0 - self.power) * norm.log2() * std::f64::consts::LN_2;
        norm + norm.pow(self.power) * self.power.max(1.0).max(in_theta.abs())
    }

    /// Data at time tₙ count 1 + |tₙ| times, since the solver rounds tₙ too.
    fn timed(&self, norm: Magnitude, n: usize) -> Magnitude {
        norm * (1.0 + (self.start + self.l.to_f64() * n as f64).abs())
    }

    /// The unit in comparing level `n` with data of the case.
    pub fn data_unit(&self, n: usize, norm: Magnitude) -> Magnitude {
        self.rounding.unit(self.timed(norm, n), self.rounding.place)
    }

    /// The size of the terms that make U⁻¹, from the norms of U⁰ and g.
    pub fn start_terms(&self, initial: Magnitude, source: Magnitude) -> Magnitude {
        initial + self.sigma * initial * 4.0 + self.l * (self.f(initial) + self.timed(source, 0))
    }

    /// The uncertainty in a U⁻¹ that is rebuilt from U⁰, apart from what f adds near its zeros.
    pub fn uncertainty_before(&self, initial: LevelSize, source: Magnitude) -> Magnitude {
        let inherited = initial.uncertainty + self.sigma * initial.uncertainty * 4.0;
        self.rounding.uncertainty(self.start_terms(initial.norm, source)) + inherited
    }

    /// The scale in step `n`, from the weights, the levels n + 1, n and n − 1, and the source's norm.
    pub fn step(&self, n: usize, weights: [f64; 3], levels: [LevelSize; 3], source: Magnitude) -> StepScale {
        // ‖L_A‖ ≤ 1 + 8σα, ‖L_B‖ = 8σβ, ‖L_C‖ ≤ 1 + 8σγ.
        let [a, b, c] = weights.map(|weight| self.sigma * (8.0 * weight));
        let operators = [Magnitude::ONE + a, b, Magnitude::ONE + c];
        let f_factors = match self.nonlinearity {
            Nonlinearity::Averaged => [Magnitude::ZERO, self.l, self.l],
            Nonlinearity::Centred => [Magnitude::ZERO, self.l * 2.0, Magnitude::ZERO],
            Nonlinearity::Split => operators.map(|norm| norm * self.l),
        };
        let sum = |term: &dyn Fn(usize) -> Magnitude| term(0) + term(1) + term(2);
        let terms = sum(&|k| operators[k] * levels[k].norm + f_factors[k] * self.f(levels[k].norm))
            + self.l * 2.0 * self.timed(source, n);
        let reset = self.rounding.arithmetic * terms * if self.has_nodal_lines { RESETTING } else { 0.0 };
        StepScale {
            unit: self.rounding.unit(terms, sum(&|k| operators[k] * levels[k].uncertainty) + a * reset),
            terms,
            gain: (Magnitude::ONE + a * a * 0.25).sqrt(),
            forcing: self.l * 2.0 * (self.f(levels[1].norm.max(levels[2].norm)) + source),
            model: *self,
            source,
            n,
            levels,
            operators,
            f_factors,
        }
    }

    /// How far f(u) can move when u, of size `at`, moves by `uncertainty`.
    pub fn f_movement(&self, at: Magnitude, uncertainty: Magnitude) -> Magnitude {
        if uncertainty == Magnitude::ZERO {
            return uncertainty;
        }
        let of_power = if self.power >= 1.0 {
            uncertainty * self.power * (at + uncertainty).pow(self.power - 1.0)
        } else if at > uncertainty * 2.0 {
            // Lipschitz, with the slope at |u|/2.
            uncertainty * (at * 0.5).pow(self.power - 1.0)
        } else {
            // Hölder: the value may turn to any direction.
            at.pow(self.power) + (at + uncertainty).pow(self.power)
        };
        uncertainty + of_power
    }
}

/// The sizes in one step. Its lists are for the levels n + 1, n and n − 1, which are numbered 0, 1 and 2.
#[derive(Debug, Clone, Copy)]
pub struct StepScale {
    /// The residual that counts as a ratio of 1, away from zeros.
    pub unit: Magnitude,
    /// The sum of the sizes of all terms.
    pub terms: Magnitude,
    /// The least factor by which an error in one value of the new level shows in the residual: |i − 4σα|.
    pub gain: Magnitude,
    /// The size of the terms 2l·f and 2l·g.
    pub forcing: Magnitude,
    pub model: RoundingModel,
    pub source: Magnitude,
    pub n: usize,
    pub levels: [LevelSize; 3],
    /// The norms of L_A, L_B and L_C.
    pub operators: [Magnitude; 3],
    /// The factor with which f of each level enters.
    pub f_factors: [Magnitude; 3],
}

impl StepScale {
    pub fn is_uniform(&self) -> bool {
        self.levels.iter().all(|level| level.uncertainty == Magnitude::ZERO)
    }

    /// The scale for a level whose nodal lines are reset, if rounding has left the two earlier levels this far from
    /// their symmetry. The exact step from those is not zero on the lines, and the reset takes that off too.
    pub fn after_reset(self, asymmetry: [Magnitude; 2]) -> Self {
        let passed_on = |k: usize| {
            let (distance, size) = (asymmetry[k - 1], self.levels[k].norm * 0.25);
            self.operators[k] * distance + self.f_factors[k] * self.model.f_movement(size, distance)
        };
        let reset = self.operators[0] * (passed_on(1) + passed_on(2)) * RESETTING;
        Self { unit: self.unit + reset / Magnitude::from(self.model.rounding.tolerance), ..self }
    }

    /// The unit where each level has a quarter of its largest size.
    pub fn away_from_zeros(&self) -> Magnitude {
        self.at((0, 0), 1, &|k, _| self.levels[k].norm * 0.25)
    }

    /// The unit at a node, with the allowance for uncertain values in f, which is steep near 0.
    /// `sizes` gives the size of each level at any node of a grid with `last` intervals.
    pub fn at(&self, (j, m): Node, last: usize, sizes: &dyn Fn(usize, Node) -> Magnitude) -> Magnitude {
        let Self { model, levels, f_factors, .. } = self;
        let ((west, east), (south, north)) = (neighbours(j, last), neighbours(m, last));
        let on_stencil = |at: &dyn Fn(Node) -> Magnitude| {
            [(west, m), (east, m), (j, south), (j, north)]
                .map(at)
                .into_iter()
                .fold(at((j, m)), Magnitude::max)
        };
        // U⁻¹ holds l·f(U⁰), so it inherits the uncertainty in that.
        let inherited = |k: usize, node| match (self.n, k) {
            (0, 2) => model.l * model.f_movement(sizes(1, node), levels[1].uncertainty),
            _ => Magnitude::ZERO,
        };
        let through_f = |k: usize| {
            let uncertainty = |node| levels[k].uncertainty + inherited(k, node);
            let moved = |node| f_factors[k] * model.f_movement(sizes(k, node), uncertainty(node));
            match model.nonlinearity {
                // The flow comes before the operators, which spread its error; and it keeps |u|.
                Nonlinearity::Split => on_stencil(&|node| {
                    moved(node).min(self.operators[k] * (sizes(k, node) + uncertainty(node))) * 2.0
                }),
                _ => moved((j, m)),
            }
        };
        let spread = self.operators[2] * on_stencil(&|node| inherited(2, node));
        let allowance = through_f(0) + through_f(1) + through_f(2) + spread;
        self.unit + allowance / Magnitude::from(model.rounding.tolerance)
    }
}
