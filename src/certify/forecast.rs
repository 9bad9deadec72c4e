//! How many bits the bound will lose, guessed from a run in f64.
//!
//! The guess picks the first precision to try, and refuses a run that no precision would serve. No certified digit depends on it.

use num_complex::Complex64;

use super::solver::inverse_norm;
use crate::case::{Case, Problem};
use crate::engine::equation::operators;
use crate::error::{Error, Result};
use crate::number::{Magnitude, Matrix};
use crate::spec::Tridiagonal;

/// The binary logarithm of the worst ratio of error bound to level, in units of one rounding.
/// The forecast stops early once it has passed `ceiling`.
pub fn lost_bits<P: Problem>(case: &Case<P>, ceiling: f64) -> Result<f64> {
    let mut levels = case.levels()?;
    let (l, theta, one) = (Magnitude::from(case.l()), case.theta(), Magnitude::from(1.0));
    let norm = |w: &Tridiagonal<Complex64>| {
        Magnitude::from(2.0 * w.diagonal.norm_sqr().sqrt() + 4.0 * w.beside.re.abs())
    };
    // The bounds on the last two levels' errors, and on those of l·f.
    let (mut errors, mut f_errors, mut worst) = ([Magnitude::ZERO; 2], [Magnitude::ZERO; 2], 0.0);
    let mut reached = 0;
    while worst <= ceiling {
        match levels.advance() {
            Ok(Some(n)) => reached = n,
            Ok(None) => break,
            // f64 has run out of range, which MPFR will not: the loss is taken to go on as it began.
            Err(Error::Overflow { .. }) => return Ok(worst * case.steps() as f64 / reached.max(1) as f64),
            Err(error) => return Err(error),
        }
        let (least, most) = range_of_moduli(levels.current());
        let step = operators(&levels.scheme, reached.saturating_sub(1));
        let carried = norm(&step.b) * errors[0] + norm(&step.c) * errors[1] + f_errors[0] + f_errors[1];
        let error = inverse_norm(step.a.beside.re.abs().into()) * (carried + (norm(&step.a) + one) * most);
        let slope =
            (1.0 - 2.0 * theta).max(1.0) * libm::pow(if theta > 0.0 { least } else { most }, -2.0 * theta);
        // An exact zero of U⁰ has no error, and the nodes beside it have errors in proportion to their size.
        let slope = if reached == 0 { one } else { one + slope.min(f64::MAX).into() };
        (errors, f_errors) = ([error, errors[0]], [l * slope * error, f_errors[0]]);
        if most > 0.0 {
            worst = f64::max(worst, error.log2() - libm::log2(most));
        }
    }
    Ok(worst)
}

/// The least and the largest modulus that is not zero.
fn range_of_moduli(level: &Matrix<Complex64>) -> (f64, f64) {
    let moduli = level.entries().iter().map(|z| libm::hypot(z.re, z.im)).filter(|&modulus| modulus > 0.0);
    moduli.fold((f64::MAX, 0.0), |(least, most), modulus| (least.min(modulus), modulus.max(most)))
}
