//! A whole run: its arithmetic and its solver.

use std::fmt;
use std::str::FromStr;

#[cfg(feature = "cli")]
use num_complex::Complex64;
#[cfg(feature = "cli")]
use rug::Complex;

use super::definition::Case;
use super::problem::Problem;
#[cfg(feature = "cli")]
use super::recorder::Recorder;
use super::spec_cost;
#[cfg(feature = "cli")]
use super::walk::{ErrorNorms, Progress, Run, walk};
use crate::error::Result;
use crate::limits;
use crate::number::DOUBLE_BITS;
#[cfg(feature = "cli")]
use crate::number::Number;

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
    #[cfg(feature = "cli")]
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

/// The two implementations of the scheme.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum SolverKind {
    /// The fast one
    #[default]
    Engine,
    /// The plain one: the paper's nine cases, solved by elimination
    Spec,
}

/// What is asked of a run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg(feature = "cli")]
pub enum Accuracy {
    /// An arithmetic and a solver, with no guarantee.
    Working(Precision, SolverKind),
    /// A number of guaranteed significant digits.
    Digits(u32),
}

#[cfg(feature = "cli")]
impl Accuracy {
    pub fn digits(self) -> Option<u32> {
        match self {
            Self::Working(..) => None,
            Self::Digits(digits) => Some(digits),
        }
    }
}

impl<P: Problem> Case<P> {
    /// Refuses a run that the solver cannot be expected to finish.
    pub(crate) fn require_feasible(&self, precision: Precision, solver: SolverKind) -> Result<()> {
        let wide_bits = (precision != Precision::Double).then_some(precision.bits());
        wide_bits.map(|bits| self.require_room(bits)).transpose()?;
        if solver == SolverKind::Spec { spec_cost::require_affordable(self, wide_bits) } else { Ok(()) }
    }

    /// Runs the case, and returns its errors if it has an exact solution.
    #[cfg(feature = "cli")]
    pub(crate) fn run(
        &self,
        precision: Precision,
        solver: SolverKind,
        recorder: Option<&mut Recorder>,
        progress: &dyn Progress,
    ) -> Result<Option<ErrorNorms>> {
        self.require_feasible(precision, solver)?;
        match (solver, precision) {
            (SolverKind::Engine, Precision::Double) => record(self.levels()?, recorder, progress),
            (SolverKind::Engine, Precision::Bits(bits)) => record(self.levels_at(bits)?, recorder, progress),
            (SolverKind::Spec, Precision::Double) => {
                record(self.scheme::<Complex64>(DOUBLE_BITS)?, recorder, progress)
            }
            (SolverKind::Spec, Precision::Bits(bits)) => {
                record(self.scheme::<Complex>(bits)?, recorder, progress)
            }
        }
    }
}

#[cfg(feature = "cli")]
fn record<N: Number>(
    run: impl Run<N>,
    mut recorder: Option<&mut Recorder>,
    progress: &dyn Progress,
) -> Result<Option<ErrorNorms>> {
    let as_it_is = |figure: &N, _: &N| Ok(figure.to_complex().into_real_imag().0);
    let errors = walk(run, progress, |scheme, n, level| {
        recorder.as_mut().map_or(Ok(()), |to| to.push(scheme, n, level, as_it_is))
    })?;
    Ok(errors.map(|errors| errors.to_floats()))
}
