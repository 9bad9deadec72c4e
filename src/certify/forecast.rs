//! How many bits the bound will lose in each norm, guessed from a run in f64.
//!
//! The guess picks the norm and the first precision to try, and refuses a run that no precision would serve.
//! No certified digit depends on it.

use num_complex::Complex64;

use super::ball::Ball;
use super::solver::inverse_norm;
use super::weighted::{FACTOR_BITS, WeightedError};
use crate::case::{Case, Problem};
use crate::engine::CosineSolver;
use crate::engine::equation::operators;
use crate::error::{Error, Result};
use crate::number::{DOUBLE_BITS, Magnitude, Matrix, Node, Number};
use crate::spec::{Matrices, Tridiagonal};

/// A step rounds an entry about eight times, and a radius is twice the weighted error.
const ROUNDINGS: f64 = 16.0;

/// The binary logarithm of the worst ratio of error bound to level, in units of one rounding.
#[derive(Debug, Clone, Copy)]
pub struct LostBits {
    pub max: f64,
    /// Infinite where the weighted norm gives no bound.
    pub weighted: f64,
}

/// The forecast stops early once both losses have passed `ceiling`.
pub fn lost_bits<P: Problem>(case: &Case<P>, zeros: &[Node], ceiling: f64) -> Result<LostBits> {
    let mut scheme = case.scheme::<Complex64>(DOUBLE_BITS)?;
    scheme.data.lasting_zeros.extend(zeros);
    let mut levels = case.levels_of(scheme, CosineSolver::new(case.intervals(), DOUBLE_BITS))?;
    let (l, theta, one) = (Magnitude::from(case.l()), case.theta(), Magnitude::ONE);
    let norm = |w: &Tridiagonal<Complex64>| {
        Magnitude::from(2.0 * w.diagonal.norm_sqr().sqrt() + 4.0 * w.beside.re.abs())
    };
    // In the max norm, the bounds on the last two levels' errors, and on those of l·f.
    let (mut errors, mut f_errors) = ([Magnitude::ZERO; 2], [Magnitude::ZERO; 2]);
    let mut weighted = WeightedError::new(case);
    // This only spares attempts that the weighted norm would refuse.
    let is_covered = case.reading.matrices == Matrices::Derived;
    let mut lost = LostBits { max: 0.0, weighted: if is_covered { 0.0 } else { f64::INFINITY } };
    let mut reached = 0;
    while lost.max.min(lost.weighted) <= ceiling {
        match levels.advance() {
            Ok(Some(n)) => reached = n,
            Ok(None) => break,
            // f64 has run out of range, which MPFR will not: the loss is taken to go on as it began.
            Err(Error::Overflow { .. }) => {
                let factor = case.steps() as f64 / reached.max(1) as f64;
                return Ok(LostBits { max: lost.max * factor, weighted: lost.weighted * factor });
            }
            Err(error) => return Err(error),
        }
        let (least, most) = range_of_moduli(levels.current());
        let power = libm::pow(if theta > 0.0 { least } else { most }, -2.0 * theta);
        let step = operators(&levels.scheme, reached.saturating_sub(1));
        let (inverse, rounding) = (inverse_norm(step.a.beside.re.abs().into()), (norm(&step.a) + one) * most);

        let carried = norm(&step.b) * errors[0] + norm(&step.c) * errors[1] + f_errors[0] + f_errors[1];
        let in_max = inverse * (carried + rounding);
        // An exact zero of U⁰ has no error, and the nodes beside it have errors in proportion to their size.
        let slope = (1.0 - 2.0 * theta).max(1.0) * power;
        let slope = if reached == 0 { one } else { one + slope.min(f64::MAX).into() };
        (errors, f_errors) = ([in_max, errors[0]], [l * slope * in_max, f_errors[0]]);

        let weights = [&step.a, &step.b, &step.c].map(|w| Ball::from_f64(w.beside, FACTOR_BITS));
        let in_weighted = weighted.flow_gain(power.into()) * weighted.after_solve(weights.each_ref())
            + inverse * rounding * (ROUNDINGS * case.intervals() as f64);
        if reached > 0 {
            weighted.push(in_weighted, power.into());
        }

        if most > 0.0 {
            lost.max = lost.max.max(in_max.log2() - libm::log2(most));
            lost.weighted = lost.weighted.max(in_weighted.log2() - libm::log2(most));
        }
    }
    Ok(lost)
}

/// The least and the largest modulus that is not zero.
fn range_of_moduli(level: &Matrix<Complex64>) -> (f64, f64) {
    let moduli = level.entries().iter().map(|z| libm::hypot(z.re, z.im)).filter(|&modulus| modulus > 0.0);
    moduli.fold((f64::MAX, 0.0), |(least, most), modulus| (least.min(modulus), modulus.max(most)))
}
