//! A whole run: its errors against the exact solution, its fingerprint and its file.

use std::fmt;
use std::str::FromStr;

use rug::Float;

use super::{Case, Fingerprint};
use crate::arrays::LevelWriter;
use crate::error::Result;
use crate::limits;
use crate::number::{DOUBLE_BITS, Matrix, Number};
use crate::scheme::{Levels, Problem};

/// The arithmetic of a run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    Double,
    Bits(u32),
}

impl Precision {
    pub fn bits(self) -> u32 {
        match self {
            Self::Double => DOUBLE_BITS,
            Self::Bits(bits) => bits,
        }
    }

    /// What `--precision` takes for this.
    pub fn as_argument(self) -> String {
        match self {
            Self::Double => "f64".into(),
            Self::Bits(bits) => bits.to_string(),
        }
    }
}

impl FromStr for Precision {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let (least, most) = limits::BITS.into_inner();
        match text.parse() {
            Ok(bits) if limits::BITS.contains(&bits) => Ok(Self::Bits(bits)),
            _ if text.eq_ignore_ascii_case("f64") => Ok(Self::Double),
            _ => Err(format!("expected f64, or a number of bits from {least} to {most}")),
        }
    }
}

impl fmt::Display for Precision {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Double => write!(out, "f64"),
            Self::Bits(bits) => write!(out, "{bits} bits"),
        }
    }
}

/// Hears of long work. `&()` ignores it.
pub trait Progress: Sync {
    /// More work has become known.
    fn expect(&self, _units: u64) {}
    /// Some of it is done.
    fn advance(&self, _units: u64) {}
}

impl Progress for () {}

/// The paper's Er = maxₙ ‖Uⁿ − uⁿ‖₂ and Relative Er = maxₙ ‖Uⁿ − uⁿ‖₂/‖uⁿ‖₂, over all nodes.
#[derive(Debug, Clone)]
pub struct ErrorNorms<T = Float> {
    pub er: T,
    /// Absent where the solution is zero.
    pub relative_er: Option<T>,
}

impl<N: Number> ErrorNorms<N> {
    pub fn of_level(level: &Matrix<N>, exact: &Matrix<N>) -> Self {
        let (er, size) = (level.minus(exact).frobenius(), exact.frobenius());
        Self { relative_er: (!size.is_zero()).then(|| er.clone().scaled(&size.inverse())), er }
    }

    pub fn larger(self, other: Self) -> Self {
        let relative_er = [self.relative_er, other.relative_er].into_iter().flatten().reduce(N::larger);
        Self { er: self.er.larger(other.er), relative_er }
    }

    pub fn to_floats(&self) -> ErrorNorms {
        let real = |norm: &N| norm.to_complex().into_real_imag().0;
        ErrorNorms { er: real(&self.er), relative_er: self.relative_er.as_ref().map(real) }
    }
}

/// Shows `visit` every level, and returns the errors if there is an exact solution.
pub fn walk<N: Number>(
    mut levels: Levels<N>,
    progress: &dyn Progress,
    mut visit: impl FnMut(usize, &Matrix<N>) -> Result<()>,
) -> Result<Option<ErrorNorms<N>>> {
    let nodes = levels.current().entries().len() as u64;
    progress.expect(nodes * (levels.scheme.mesh.grid.steps as u64 + 1));
    let mut errors: Option<ErrorNorms<N>> = None;
    while let Some(n) = levels.advance()? {
        visit(n, levels.current())?;
        let latest =
            levels.scheme.data.exact(n as isize)?.map(|u| ErrorNorms::of_level(levels.current(), &u));
        if latest.as_ref().is_some_and(|latest| !latest.er.is_finite()) {
            return Err(crate::Error::Overflow { level: n });
        }
        errors = [errors, latest].into_iter().flatten().reduce(ErrorNorms::larger);
        progress.advance(nodes);
    }
    Ok(errors)
}

/// What `run` reports.
#[derive(Debug, Clone)]
pub struct Outcome {
    pub precision: Precision,
    /// The significant digits that are guaranteed, if any are.
    pub digits: Option<u32>,
    pub errors: Option<ErrorNorms>,
    /// The max norm of the last level.
    pub last_norm: Float,
    pub fingerprint: String,
}

impl<P: Problem> Case<P> {
    /// The errors alone, which is all that a row of the table needs.
    pub(crate) fn errors(&self, precision: Precision, progress: &dyn Progress) -> Result<Option<ErrorNorms>> {
        Ok(match precision {
            Precision::Double => {
                walk(self.levels()?, progress, |_, _| Ok(()))?.map(|errors| errors.to_floats())
            }
            Precision::Bits(bits) => {
                walk(self.levels_at(bits)?, progress, |_, _| Ok(()))?.map(|errors| errors.to_floats())
            }
        })
    }

    /// Runs the case, and writes the levels to `out`.
    pub(crate) fn run(
        &self,
        precision: Precision,
        out: Option<LevelWriter>,
        progress: &dyn Progress,
    ) -> Result<Outcome> {
        match precision {
            Precision::Double => record(self.levels()?, precision, Fingerprint::add_double, out, progress),
            Precision::Bits(bits) => {
                let add = |hash: &mut Fingerprint, level: &Matrix<_>| hash.add_wide(level.entries().iter());
                record(self.levels_at(bits)?, precision, add, out, progress)
            }
        }
    }
}

fn record<N: Number>(
    levels: Levels<N>,
    precision: Precision,
    add: fn(&mut Fingerprint, &Matrix<N>),
    mut out: Option<LevelWriter>,
    progress: &dyn Progress,
) -> Result<Outcome> {
    let steps = levels.scheme.mesh.grid.steps;
    let (mut fingerprint, mut last_norm) = (Fingerprint::default(), Float::new(DOUBLE_BITS));
    let errors = walk(levels, progress, |n, level| {
        add(&mut fingerprint, level);
        if n == steps {
            last_norm = level.largest_modulus();
        }
        out.as_mut().map_or(Ok(()), |out| out.push(level))
    })?;
    out.map(LevelWriter::finish).transpose()?;
    let errors = errors.map(|errors| errors.to_floats());
    Ok(Outcome { precision, digits: None, errors, last_norm, fingerprint: fingerprint.finish() })
}
