//! Certified digits. `docs/certified-digits.md` gives the method.

mod ball;
mod elementary;
mod enclosures;
mod forecast;
mod functions;
mod nonlinearity;
mod search;
mod solver;
mod symmetry;
#[cfg(all(test, feature = "cli"))]
mod tests;
mod weighted;

use rug::Complex;
#[cfg(feature = "cli")]
use rug::Float;

#[cfg(feature = "cli")]
pub use self::ball::Ball;
#[cfg(feature = "cli")]
pub use self::search::narrowness;
use self::search::search;
use crate::case::{Case, Problem, Progress};
#[cfg(feature = "cli")]
use crate::case::{ErrorNorms, Precision};
#[cfg(feature = "cli")]
use crate::case::{Outputs, Recorder, RunSummary};
#[cfg(feature = "cli")]
use crate::error::Error;
use crate::error::Result;
use crate::number::Matrix;

/// The errors against the exact solution, and the precision that certifying them took.
#[cfg(feature = "cli")]
pub fn errors<P: Problem>(
    case: &Case<P>,
    digits: u32,
    progress: &dyn Progress,
) -> Result<(Option<ErrorNorms>, Precision)> {
    search(case, digits, |attempt| {
        Ok((attempt.walk(attempt.enclosures()?, progress, |_, _, _| Ok(()))?, Precision::Bits(attempt.bits)))
    })
}

impl<P: Problem> Case<P> {
    /// Every level of the scheme in exact arithmetic, to 1 to 5000 guaranteed digits: each value is within
    /// 10^−digits of its level's max norm. If no precision gives that, the error is [`Error::Uncertified`].
    pub fn certified_levels(&self, digits: u32) -> Result<Vec<Matrix<Complex>>> {
        levels_as(self, digits, &(), Complex::clone)
    }
}

/// [`Case::certified_levels`], with `convert` applied to each value.
pub fn levels_as<P: Problem, T>(
    case: &Case<P>,
    digits: u32,
    progress: &dyn Progress,
    convert: fn(&Complex) -> T,
) -> Result<Vec<Matrix<T>>> {
    search(case, digits, |attempt| {
        let mut levels = Vec::new();
        attempt.walk(attempt.enclosures()?.without_exact(), progress, |_, _, level| {
            levels.push(level.map(|z| convert(&z.mid)));
            Ok(())
        })?;
        Ok(levels)
    })
}

/// A whole run. The outputs are begun anew for each precision that is tried.
#[cfg(feature = "cli")]
pub fn run<P: Problem>(
    case: &Case<P>,
    digits: u32,
    outputs: &Outputs,
    progress: &dyn Progress,
) -> Result<RunSummary> {
    search(case, digits, |attempt| {
        let (enclosures, is_narrow) = (attempt.enclosures()?, narrowness(digits));
        // An energy or an error may be exactly zero, which no precision shows.
        let settle = |figure: &Ball, scale: &Ball| {
            if is_narrow(figure.radius, &figure.mid) {
                Ok(figure.mid.real().clone())
            } else if is_narrow(figure.size(), &scale.mid) {
                Ok(Float::new(attempt.bits))
            } else {
                Err(Error::Uncertified { digits, cause: "a figure of the history has too few digits".into() })
            }
        };
        let mut recorder = Recorder::new(case, outputs, Some(digits))?;
        let errors =
            attempt.walk(enclosures, progress, |scheme, n, level| recorder.push(scheme, n, level, settle))?;
        recorder.finish(Precision::Bits(attempt.bits), errors)
    })
}
