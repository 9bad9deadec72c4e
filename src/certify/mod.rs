//! Certified digits. `docs/certified-digits.md` gives the method.

mod ball;
mod forecast;
mod functions;
mod nonlinearity;
mod search;
mod solver;
#[cfg(test)]
mod tests;

use rug::Complex;

use self::ball::Ball;
use self::search::certify;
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
    let (certificate, ()) = certify(case, digits, progress, || Ok(()), |(), _, _| Ok(()))?;
    Ok((certificate.errors, Precision::Bits(certificate.bits)))
}

/// Every level, each within 10^−digits of its max norm.
pub fn levels<P: Problem>(case: &Case<P>, digits: u32) -> Result<Vec<Matrix<Complex>>> {
    let keep = |kept: &mut Vec<_>, _, level: &Matrix<Ball>| {
        kept.push(level.map(|z| z.mid.clone()));
        Ok(())
    };
    Ok(certify(case, digits, &(), || Ok(Vec::new()), keep)?.1)
}

/// A whole run. `create` opens the output, anew for each precision that is tried.
pub fn run<P: Problem>(
    case: &Case<P>,
    digits: u32,
    create: impl Fn() -> Result<Option<LevelWriter>>,
    progress: &dyn Progress,
) -> Result<RunSummary> {
    let begin =
        || Ok(Recorder::new(case.steps(), create()?.map(|out| out.with_digits(digits + SPARE_DIGITS))));
    let (certificate, recorder) = certify(case, digits, progress, begin, Recorder::push)?;
    recorder.finish(Precision::Bits(certificate.bits), certificate.errors)
}
