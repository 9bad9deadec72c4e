//! How large rounding alone can make a residual. `docs/check.md` derives each term.

use super::size::Size;
use super::tolerances;
use crate::arrays::Resolution;
use crate::case::Case;
use crate::scheme::lyapunov::neighbours;
use crate::scheme::{Nonlinearity, Problem};

pub const DOUBLE_EPSILON: Size = Size(-52.0);
pub const SINGLE_EPSILON: Size = Size(-23.0);
/// The smallest normal numbers. Below them precision is absolute, and some machines flush to zero.
const DOUBLE_FLOOR: Size = Size(-1022.0);
const SINGLE_FLOOR: Size = Size(-126.0);

/// The rounding to expect in a candidate's levels.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Noise {
    /// The relative spacing of the stored values.
    pub epsilon: Size,
    /// How far storage may move a value, however small the value is.
    pub place: Size,
    /// The ε of the arithmetic that the solver is taken to use.
    pub arithmetic: Size,
    /// The default tolerance.
    pub tolerance: f64,
}

impl Noise {
    /// For a solver that works in f64, or in the file's precision if that is finer.
    pub fn of(resolution: Resolution, intervals: usize) -> Self {
        Self::with_arithmetic(resolution, intervals, Size(resolution.relative).min(DOUBLE_EPSILON))
    }

    pub fn with_arithmetic(resolution: Resolution, intervals: usize, arithmetic: Size) -> Self {
        let epsilon = Size(resolution.relative);
        let floor = if epsilon == SINGLE_EPSILON { SINGLE_FLOOR } else { Size::ZERO };
        let place = resolution.absolute.map_or(floor, Size) * tolerances::STORAGE;
        let solver = tolerances::arithmetic(intervals) * (arithmetic / epsilon).to_f64();
        let storage = if arithmetic < epsilon { tolerances::STORAGE } else { 0.0 };
        Self { epsilon, place, arithmetic, tolerance: ((solver + storage) * 10.0).round() / 10.0 }
    }

    /// The error in a sum of terms of total size `terms` that counts as a ratio of 1.
    fn unit(&self, terms: Size, doubt: Size) -> Size {
        let floor = if self.arithmetic >= DOUBLE_EPSILON { DOUBLE_FLOOR } else { Size::ZERO };
        self.epsilon * terms + (doubt + floor) / Size::of(self.tolerance)
    }

    /// How far a correct solver may be from a value that it forms from terms of this size.
    pub fn doubt(&self, terms: Size) -> Size {
        self.epsilon * terms * self.tolerance
    }
}

/// The size of a level, and how far its values may be from those that the solver held.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Extent {
    pub norm: Size,
    pub doubt: Size,
}

/// The constants of a case that the slack depends on.
#[derive(Debug, Clone, Copy)]
pub struct Gauge {
    pub noise: Noise,
    pub l: Size,
    pub sigma: Size,
    /// p = 1 − 2θ, so that |u|^(−2θ)·u has size |u|ᵖ.
    pub power: f64,
    pub nonlinearity: Nonlinearity,
    /// t₀ and l.
    pub clock: [f64; 2],
}

impl Gauge {
    pub fn new<P: Problem>(case: &Case<P>, noise: Noise) -> Self {
        let l = Size::of(case.l());
        Self {
            noise,
            l,
            sigma: l * 2.0 / Size::of(case.h()).pow(2.0),
            power: 1.0 - 2.0 * case.theta(),
            nonlinearity: case.reading.nonlinearity,
            clock: [case.grid.start.to_f64(), case.l()],
        }
    }

    /// f counts as |U| + |U|ᵖ, the second term times its sensitivity to rounding in U and in θ.
    fn f(&self, norm: Size) -> Size {
        let in_theta = (1.0 - self.power) * norm.0 * std::f64::consts::LN_2;
        norm + norm.pow(self.power) * self.power.max(1.0).max(in_theta.abs())
    }

    /// Data at time tₙ count 1 + |tₙ| times, since the solver rounds tₙ too.
    fn timed(&self, norm: Size, n: usize) -> Size {
        norm * (1.0 + (self.clock[0] + self.clock[1] * n as f64).abs())
    }

    /// The slack in comparing level `n` with data of the case.
    pub fn data(&self, n: usize, norm: Size) -> Slack {
        let unit = self.noise.unit(self.timed(norm, n), self.noise.place);
        Slack { unit, gain: Size::ONE, drive: Size::ZERO, near_zeros: None }
    }

    /// The doubt in a U⁻¹ that is rebuilt from U⁰, apart from what f adds near its zeros.
    pub fn doubt_before(&self, initial: Extent, source: Size) -> Size {
        let gain = Size::ONE + self.sigma * 4.0;
        let terms = gain * initial.norm + self.l * (self.f(initial.norm) + self.timed(source, 0));
        self.noise.doubt(terms) + gain * initial.doubt
    }

    /// The slack in step `n`, from the weights, the levels n + 1, n and n − 1, and the source's norm.
    pub fn step(&self, n: usize, weights: [f64; 3], levels: [Extent; 3], source: Size) -> Slack {
        // ‖L_A‖ ≤ 1 + 8σα, ‖L_B‖ = 8σβ, ‖L_C‖ ≤ 1 + 8σγ.
        let [a, b, c] = weights.map(|weight| self.sigma * (8.0 * weight));
        let operators = [Size::ONE + a, b, Size::ONE + c];
        // The factor with which f of each level enters.
        let f_factors = match self.nonlinearity {
            Nonlinearity::Averaged => [Size::ZERO, self.l, self.l],
            Nonlinearity::Centred => [Size::ZERO, self.l * 2.0, Size::ZERO],
            Nonlinearity::Split => operators.map(|norm| norm * self.l),
        };
        let sum = |term: &dyn Fn(usize) -> Size| term(0) + term(1) + term(2);
        let terms = sum(&|k| operators[k] * levels[k].norm + f_factors[k] * self.f(levels[k].norm));
        let doubt = sum(&|k| operators[k] * levels[k].doubt);
        let near_zeros =
            NearZeros { gauge: *self, is_first: n == 0, levels, f_factors, old_operator: operators[2] };
        Slack {
            unit: self.noise.unit(terms + self.l * 2.0 * self.timed(source, n), doubt),
            gain: Size::ONE + a * 0.5,
            drive: self.l * 2.0 * (self.f(levels[1].norm.max(levels[2].norm)) + source),
            near_zeros: (doubt > Size::ZERO).then_some(near_zeros),
        }
    }

    /// How far f(u) can move when u, of size `at`, moves by `doubt`.
    pub fn modulus(&self, at: Size, doubt: Size) -> Size {
        if doubt == Size::ZERO {
            return doubt;
        }
        let singular = if self.power >= 1.0 {
            doubt * self.power * (at + doubt).pow(self.power - 1.0)
        } else if at > doubt * 2.0 {
            // Lipschitz, with the slope at |u|/2.
            doubt * (at * 0.5).pow(self.power - 1.0)
        } else {
            // Hölder: the value may turn to any direction.
            at.pow(self.power) + (at + doubt).pow(self.power)
        };
        doubt + singular
    }
}

/// The residual that counts as a ratio of 1 in one equation.
#[derive(Debug, Clone, Copy)]
pub struct Slack {
    /// The part that is the same at every node.
    pub unit: Size,
    /// The least factor by which an error in one value of the new level shows in the residual.
    pub gain: Size,
    /// The size of the terms 2l·f and 2l·g.
    pub drive: Size,
    near_zeros: Option<NearZeros>,
}

/// What is needed to follow doubtful values through f, which is steep near 0.
#[derive(Debug, Clone, Copy)]
struct NearZeros {
    gauge: Gauge,
    is_first: bool,
    levels: [Extent; 3],
    f_factors: [Size; 3],
    old_operator: Size,
}

/// The size of the value at a node in the levels n + 1, n and n − 1, which are numbered 0, 1 and 2.
pub type Sizes<'a> = &'a dyn Fn(usize, (usize, usize)) -> Size;

impl Slack {
    pub fn is_uniform(&self) -> bool {
        self.near_zeros.is_none()
    }

    /// The unit at one node of a grid with `last` intervals.
    pub fn at(&self, (j, m): (usize, usize), last: usize, sizes: Sizes) -> Size {
        let Some(NearZeros { gauge, is_first, levels, f_factors, old_operator }) = self.near_zeros else {
            return self.unit;
        };
        let ((west, east), (south, north)) = (neighbours(j, last), neighbours(m, last));
        let stencil = [(j, m), (west, m), (east, m), (j, south), (j, north)];
        let largest = |nodes: &[(usize, usize)], at: &dyn Fn((usize, usize)) -> Size| {
            nodes.iter().map(|&node| at(node)).fold(Size::ZERO, Size::max)
        };
        // U⁻¹ holds l·f(U⁰), so it inherits the doubt in that.
        let inherited = |k: usize, node| match k {
            2 if is_first => gauge.l * gauge.modulus(sizes(1, node), levels[1].doubt),
            _ => Size::ZERO,
        };
        let through_f = |k: usize| {
            let doubt = |node| levels[k].doubt + inherited(k, node);
            let moved = |node| f_factors[k] * gauge.modulus(sizes(k, node), doubt(node));
            match gauge.nonlinearity {
                // The flow comes before the operators, which spread its error; and it keeps |u|.
                Nonlinearity::Split => largest(&stencil, &|node| {
                    (moved(node) * 2.0).min(f_factors[k] / gauge.l * (sizes(k, node) + doubt(node)) * 2.0)
                }),
                _ => moved((j, m)),
            }
        };
        let spread = old_operator * largest(&stencil, &|node| inherited(2, node));
        self.unit + (through_f(0) + through_f(1) + through_f(2) + spread) / Size::of(gauge.noise.tolerance)
    }
}
