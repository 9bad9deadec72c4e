//! A case with its expected levels, and a tolerance for comparing a solver's with them.

use num_complex::Complex64;

use super::specimen::{Level, Samples, Specimen};
use crate::case::Case;
use crate::certify;
use crate::check::tolerances::{self, COARSEST, SENSITIVITY_MARGIN};
use crate::error::{Error, Result};
use crate::number::Matrix;
use crate::scheme::split_mix;

/// The digits of each level's largest value that are certified before it is rounded to f64.
pub const DIGITS: u32 = 40;
/// How many perturbed runs are made. Odd ones repeat their noise at every step, as a biased solver would.
const RUNS: u64 = 4;

#[derive(Debug, Clone)]
pub struct Vector {
    pub specimen: Specimen,
    pub expected: Vec<Level>,
    /// No value of a correct f64 solver is farther than this from the expected one.
    pub tolerance: f64,
}

/// The max norm; infinite if there is a NaN.
fn norm(level: &Level) -> f64 {
    let modulus = |z: &Complex64| if z.is_nan() { f64::INFINITY } else { libm::hypot(z.re, z.im) };
    level.entries().iter().map(modulus).fold(0.0, f64::max)
}

impl Vector {
    pub fn new(specimen: Specimen) -> Result<Self> {
        let round = |z: &rug::Complex| Complex64::new(z.real().to_f64() + 0.0, z.imag().to_f64() + 0.0);
        let expected =
            certify::levels(&specimen.case, DIGITS)?.iter().map(|level| level.map(round)).collect();
        let mut vector = Self { specimen, expected, tolerance: 0.0 };
        let strays = (0..RUNS).map(|seed| vector.stray(seed)).collect::<Result<Vec<_>>>()?;
        let tolerance = SENSITIVITY_MARGIN * strays.into_iter().fold(0.0, f64::max);
        if tolerance > COARSEST * vector.largest() {
            let cause = "it amplifies rounding so much that expected levels would test nothing; use `check`";
            return Err(Error::input(vector.specimen.name(), cause));
        }
        // Two digits are all that the measurement has.
        vector.tolerance = format!("{tolerance:.1e}").parse().unwrap_or(tolerance);
        Ok(vector)
    }

    /// The largest modulus in the expected levels.
    pub fn largest(&self) -> f64 {
        self.expected.iter().map(norm).fold(0.0, f64::max)
    }

    /// The largest modulus of a difference from the expected levels.
    pub fn distance(&self, levels: &[Level]) -> f64 {
        levels
            .iter()
            .zip(&self.expected)
            .map(|(level, expected)| norm(&level.minus(expected)))
            .fold(0.0, f64::max)
    }

    /// The residual that `check` allows step `n`, but for its allowance at zeros.
    fn allowed_residual(&self, n: usize) -> f64 {
        let (case, sigma) = (&self.specimen.case, self.specimen.sigma());
        let f = |size: f64| size + libm::pow(size, 1.0 - 2.0 * case.theta());
        let (now, g) = (norm(&self.expected[n]), norm(&case.problem.source[n]));
        let old = match n {
            0 => (1.0 + 4.0 * sigma) * now + case.l() * (f(now) + g),
            _ => norm(&self.expected[n - 1]),
        };
        let [alpha, beta, gamma] = case.weights(n).unwrap_or_default().map(|weight| 8.0 * sigma * weight);
        let linear = (1.0 + alpha) * norm(&self.expected[n + 1]) + beta * now + (1.0 + gamma) * old;
        tolerances::arithmetic(case.intervals())
            * f64::EPSILON
            * (linear + case.l() * (f(now) + f(old) + 2.0 * g))
    }

    /// How far an f64 run ends up from the expected levels if each step has noise of that size.
    fn stray(&self, seed: u64) -> Result<f64> {
        let case = &self.specimen.case;
        let shaken = |(n, g): (usize, &Level)| {
            let size = self.allowed_residual(n) / (2.0 * case.l());
            let stream = split_mix(seed, if seed.is_multiple_of(2) { n as u64 } else { 0 });
            Matrix::from_fn(g.side(), |j, m| {
                let draw = split_mix(stream, (j * g.side() + m) as u64);
                let [re, im] = [draw, draw >> 32].map(|bits| f64::from(bits as i32) / f64::from(i32::MAX));
                g[(j, m)] + Complex64::new(re, im) * size
            })
        };
        let source = case.problem.source.iter().enumerate().map(shaken).collect();
        let noisy =
            Case { problem: Samples { initial: case.problem.initial.clone(), source }, ..case.clone() };
        Ok(self.distance(&noisy.levels()?.collect::<Result<Vec<_>>>()?))
    }
}
