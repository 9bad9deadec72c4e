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
#[cfg(test)]
mod tests;
mod weighted;

use rug::Complex;

pub use self::ball::Ball;
pub use self::search::narrowness;
use self::search::search;
use crate::case::{Case, ErrorNorms, Precision, Problem, Progress, Recorder, RunSummary};
use crate::error::Result;
use crate::formats::LevelWriter;
use crate::number::Matrix;

/// Levels are written with this many digits past the certified ones, so that writing adds next to no error.
const SPARE_DIGITS: u32 = 2;

/// The errors against the exact solution, and the precision that certifying them took.
pub fn errors<P: Problem>(
    case: &Case<P>,
    digits: u32,
    progress: &dyn Progress,
) -> Result<(Option<ErrorNorms>, Precision)> {
    search(case, digits, |attempt| {
        Ok((attempt.walk(attempt.enclosures()?, progress, |_, _| Ok(()))?, Precision::Bits(attempt.bits)))
    })
}

impl<P: Problem> Case<P> {
    /// Every level of the scheme in exact arithmetic, to 1 to 5000 guaranteed digits: each value is within
    /// 10^−digits of its level's max norm. If no precision gives that, the error is [`Error::Uncertified`](crate::Error::Uncertified).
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
        attempt.walk(attempt.enclosures()?.without_exact(), progress, |_, level| {
            levels.push(level.map(|z| convert(&z.mid)));
            Ok(())
        })?;
        Ok(levels)
    })
}

/// A whole run. `create` opens the output, anew for each precision that is tried.
pub fn run<P: Problem>(
    case: &Case<P>,
    digits: u32,
    create: impl Fn() -> Result<Option<LevelWriter>>,
    progress: &dyn Progress,
) -> Result<RunSummary> {
    search(case, digits, |attempt| {
        let enclosures = attempt.enclosures()?;
        let out = create()?.map(|out| out.with_digits(digits + SPARE_DIGITS));
        let mut recorder = Recorder::new(case.steps(), out);
        let errors = attempt.walk(enclosures, progress, |n, level| recorder.push(n, level))?;
        recorder.finish(Precision::Bits(attempt.bits), errors)
    })
}
