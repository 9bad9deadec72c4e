//! The result of a check, as data.

use super::size::Size;
use super::{Failure, Finding, Selection};
use crate::arrays::Resolution;

/// How the levels were judged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Each by the residual of its own equation.
    Residual,
    /// The first two against a high-precision run, and the rest by their residuals.
    Anchored,
    /// Against a high-precision run.
    Trajectory,
}

/// The file that held the levels.
#[derive(Debug, Clone)]
pub struct Origin {
    pub path: String,
    pub description: String,
    /// The choices made in reading it that a flag could change.
    pub assumptions: Vec<String>,
}

/// Whether some levels are the scheme's and, if not, where and why. Its `Display` is the report.
#[derive(Debug, Clone)]
#[must_use = "a failed check is a result, not an error"]
pub struct Judgement {
    pub(crate) case: String,
    pub(crate) origin: Option<Origin>,
    pub(crate) selection: Selection,
    pub(crate) resolution: Resolution,
    pub(crate) method: Method,
    pub(crate) tolerance: f64,
    /// Each level that was judged, in order, with its ratio; infinite for a NaN.
    pub(crate) ratios: Vec<(usize, f64)>,
    pub(crate) failure: Option<Failure>,
    /// Empty for a pass, and never for a failure.
    pub(crate) diagnosis: Vec<Finding>,
    /// After a pass: the error in one value, relative to its level's max norm, that would have failed.
    pub(crate) visible: Size,
    /// After a pass: the ids of known faults that a finer file would show and this one cannot.
    pub(crate) hidden: Vec<&'static str>,
}

impl Judgement {
    /// Whether every level is within the tolerance.
    pub fn passed(&self) -> bool {
        self.failure.is_none()
    }

    /// The largest error over the levels, in units of what one rounding causes. Infinite for a NaN.
    pub fn worst_ratio(&self) -> f64 {
        self.ratios.iter().map(|&(_, ratio)| ratio).fold(0.0, f64::max)
    }

    /// The largest ratio that passes.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The first level that is not what the scheme makes from the levels before it.
    pub fn first_bad_level(&self) -> Option<usize> {
        self.failure.as_ref().map(|failure| failure.level)
    }

    pub(crate) fn bad_levels(&self) -> impl Iterator<Item = usize> {
        self.ratios.iter().filter(|(_, ratio)| *ratio > self.tolerance).map(|&(level, _)| level)
    }

    /// The stable ids of the diagnosis, such as `"plus-psi"`. `docs/check.md` lists them.
    pub fn diagnosis(&self) -> Vec<&'static str> {
        self.diagnosis.iter().map(Finding::id).collect()
    }
}
