//! Certified digits. `docs/certified-digits.md` gives the method.

mod ball;
mod bound;
mod forecast;
mod modulus;
mod search;
mod solver;
#[cfg(test)]
mod tests;

use rug::{Complex, Float};

use self::ball::Ball;
use self::search::certify;
use crate::arrays::LevelWriter;
use crate::case::{Case, ErrorNorms, Fingerprint, Outcome, Precision, Progress};
use crate::error::Result;
use crate::number::Matrix;
use crate::scheme::Problem;

/// Levels are written with this many digits past the certified ones, so that writing adds next to no error.
const SPARE_DIGITS: u32 = 2;

/// What is asked of a run: an arithmetic, or a number of guaranteed significant digits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Accuracy {
    Working(Precision),
    Digits(u32),
}

impl Accuracy {
    pub fn digits(self) -> Option<u32> {
        match self {
            Self::Working(_) => None,
            Self::Digits(digits) => Some(digits),
        }
    }

    /// The errors against the exact solution, and the precision that they were computed in.
    pub fn errors<P: Problem>(
        self,
        case: &Case<P>,
        progress: &dyn Progress,
    ) -> Result<(Option<ErrorNorms>, Precision)> {
        match self {
            Self::Working(precision) => Ok((case.errors(precision, progress)?, precision)),
            Self::Digits(digits) => {
                let (certificate, ()) = certify(case, digits, progress, || Ok(()), |(), _, _| Ok(()))?;
                Ok((certificate.errors, Precision::Bits(certificate.bits)))
            }
        }
    }

    /// A whole run. `create` opens the output, anew for each precision that is tried.
    pub fn run<P: Problem>(
        self,
        case: &Case<P>,
        create: impl Fn() -> Result<Option<LevelWriter>>,
        progress: &dyn Progress,
    ) -> Result<Outcome> {
        match self {
            Self::Working(precision) => case.run(precision, create()?, progress),
            Self::Digits(digits) => run(case, digits, create, progress),
        }
    }
}

/// Every level, each within 10^−digits of its max norm.
pub fn levels<P: Problem>(case: &Case<P>, digits: u32) -> Result<Vec<Matrix<Complex>>> {
    let keep = |kept: &mut Vec<_>, _, level: &Matrix<Ball>| {
        kept.push(level.map(|z| z.mid.clone()));
        Ok(())
    };
    Ok(certify(case, digits, &(), || Ok(Vec::new()), keep)?.1)
}

fn run<P: Problem>(
    case: &Case<P>,
    digits: u32,
    create: impl Fn() -> Result<Option<LevelWriter>>,
    progress: &dyn Progress,
) -> Result<Outcome> {
    let begin = || {
        let out = create()?.map(|out| out.with_digits(digits + SPARE_DIGITS));
        Ok((Fingerprint::default(), Float::new(1), out))
    };
    let (certificate, (fingerprint, last_norm, out)) =
        certify(case, digits, progress, begin, |(fingerprint, last_norm, out), n, level| {
            fingerprint.add_wide(level.entries().iter().map(|z| &z.mid));
            if n == case.steps() {
                *last_norm = level.largest_modulus();
            }
            out.as_mut().map_or(Ok(()), |out| out.push(level))
        })?;
    out.map(LevelWriter::finish).transpose()?;
    let (precision, errors) = (Precision::Bits(certificate.bits), certificate.errors);
    Ok(Outcome { precision, digits: Some(digits), errors, last_norm, fingerprint: fingerprint.finish() })
}
