//! How a step carries an error in the weighted norm |X| = √(Σ wⱼwₘ|X|²), where w is 1/2 at both ends and
//! 1 between. In this norm the linear step of the repair is an isometry. Each bound names its theorem.

use super::ball::Ball;
use crate::case::Case;
use crate::error::{Error, Result};
use crate::number::{Field, Magnitude, Matrix, Number, Power};
use crate::spec::variants::with_exact_zeros;
use crate::spec::{Matrices, Nonlinearity, Scheme};

/// Enough for a factor that is rounded up anyway.
pub const FACTOR_BITS: u32 = 64;

/// What is known of one computed level.
#[derive(Debug, Clone, Copy)]
struct LevelBounds {
    /// At least its distance from the exact level, in the weighted norm.
    error: Magnitude,
    /// At least |z|^(−2θ), at every node of either level that a symmetry does not keep at zero.
    power: Magnitude,
}

/// The errors of the last two levels, and the constants with which they enter the next.
#[derive(Debug, Clone)]
pub struct WeightedError {
    nonlinearity: Nonlinearity,
    l: Magnitude,
    /// 2|θ|.
    two_theta: Magnitude,
    /// max(1, 1 − 2θ).
    slope: Magnitude,
    now: LevelBounds,
    old: LevelBounds,
}

impl WeightedError {
    pub fn new<P>(case: &Case<P>) -> Self {
        let two_theta = Ball::exact(&case.theta, FACTOR_BITS).size() * 2.0;
        let none = LevelBounds { error: Magnitude::ZERO, power: Magnitude::ZERO };
        Self {
            nonlinearity: case.reading.nonlinearity,
            l: Ball::exact(&case.grid.step, FACTOR_BITS).size(),
            two_theta,
            slope: if case.theta.is_positive() { Magnitude::ONE } else { Magnitude::ONE + two_theta },
            now: none,
            old: none,
        }
    }

    /// `certificate_weighted_f`: the error in f of a level. With θ = 0 there is no f.
    fn in_f(&self, level: LevelBounds) -> Magnitude {
        if self.two_theta == Magnitude::ZERO {
            return Magnitude::ZERO;
        }
        (Magnitude::ONE + self.slope * level.power) * level.error
    }

    /// `certificate_weighted_flow`: the factor of the repair's flow, and 1 for the schemes that have none.
    pub fn flow_gain(&self, power: Magnitude) -> Magnitude {
        match self.nonlinearity {
            Nonlinearity::Split => Magnitude::ONE + self.two_theta * self.l * power,
            _ => Magnitude::ONE,
        }
    }

    /// `certificate_weighted_linear_part`: the error that the last two levels put into the solution of the
    /// Lyapunov equation, for these σα, σβ and σγ.
    pub fn after_solve(&self, [alpha, beta, gamma]: [&Ball; 3]) -> Magnitude {
        let [one, eight] = [1, 8].map(|whole| Ball::fraction(whole, 1, FACTOR_BITS));
        let eigenvalue = |weight: &Ball| eight.clone().scaled(weight) + &one.clone().times_i();
        let inverse = eigenvalue(alpha).inverse().size();
        let (gain_b, gain_c) = (beta.size() * 8.0 * inverse, eigenvalue(gamma).size() * inverse);
        let through_f = match self.nonlinearity {
            Nonlinearity::Averaged => self.in_f(self.now) + self.in_f(self.old),
            Nonlinearity::Centred => self.in_f(self.now) * 2.0,
            Nonlinearity::Split => Magnitude::ZERO,
        };
        let old = self.flow_gain(self.old.power) * self.old.error;
        gain_b * self.now.error + gain_c.max(Magnitude::ONE) * old + self.l * through_f
    }

    /// Makes a level with these bounds the current one.
    pub fn push(&mut self, error: Magnitude, power: Magnitude) {
        self.old = std::mem::replace(&mut self.now, LevelBounds { error, power });
    }

    /// Takes balls that hold an exact step from the computed levels, and widens them to hold the exact level.
    /// It refuses a step that the theorems do not cover.
    pub fn enclose(
        &mut self,
        scheme: &Scheme<Ball>,
        weights: [&Ball; 3],
        step: Matrix<Ball>,
    ) -> Result<Matrix<Ball>> {
        // Rounding keeps the sign of a weight.
        if scheme.reading.matrices != Matrices::Derived || weights.iter().any(|w| *w.mid.real() < 0) {
            let cause = "the weighted norm needs the derived matrices, and no weight below 0".into();
            return Err(Error::Uncertified { digits: 0, cause });
        }
        // `weighted_norm_against_max`: max|X| ≤ 2|X|, and |X| ≤ J·max|X|.
        let widened = |level: Matrix<Ball>, error: Magnitude| {
            with_exact_zeros(scheme, level.into_map(|z| Ball { radius: z.radius + error * 2.0, ..z }))
        };
        let rounding = widest(&step) * scheme.mesh.intervals() as f64;
        let solved = self.after_solve(weights);
        let level = widened(step, solved);
        // The flow keeps each modulus, so these balls hold the moduli on both of its sides.
        let power = largest_power(&level, &scheme.theta);
        let carried = self.flow_gain(power) * solved;
        self.push(carried + rounding, power);
        Ok(if self.nonlinearity == Nonlinearity::Split { widened(level, carried) } else { level })
    }
}

/// The largest radius.
pub fn widest(level: &Matrix<Ball>) -> Magnitude {
    level.entries().iter().fold(Magnitude::ZERO, |widest, z| widest.max(z.radius))
}

/// At least |z|^(−2θ) on every ball that is not exactly zero.
fn largest_power(level: &Matrix<Ball>, theta: &Power<Ball>) -> Magnitude {
    let largest = |size: fn(&Ball) -> Magnitude| {
        level.entries().iter().filter(|z| !z.is_zero()).map(size).fold(Magnitude::ZERO, Magnitude::max)
    };
    let power = |size: Magnitude| {
        Ball::point(rug::Complex::with_val(FACTOR_BITS, size.to_float())).modulus_power(theta)
    };
    // The exponent is −θ, and rounding keeps its sign.
    let grows_with_modulus = *theta.exponent.mid.real() >= 0;
    match largest(if grows_with_modulus { Ball::size } else { Ball::reciprocal_size }) {
        size if size == Magnitude::ZERO || !size.to_float().is_finite() => Magnitude::INFINITE,
        size if grows_with_modulus => power(size).size(),
        reciprocal => power(reciprocal).reciprocal_size(),
    }
}
