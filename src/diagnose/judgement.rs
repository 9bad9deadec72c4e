//! The result of a check, as data.

use super::diagnosis::Diagnosis;
use crate::check::Measurement;

/// The file that held the levels.
#[derive(Debug, Clone)]
pub struct Origin {
    pub path: String,
    pub description: String,
    /// The choices made in reading it that a flag could change.
    pub assumptions: Vec<String>,
}

/// How far a level is from the exact solution, in the max norm.
#[derive(Debug, Clone, Copy)]
pub struct TrueError {
    pub level: usize,
    pub error: f64,
    /// The norm of the solution itself.
    pub size: f64,
}

/// Whether some levels are the scheme's and, if not, where and why. Its `Display` is the report.
#[derive(Debug, Clone)]
#[must_use = "a failed check is a result, not an error"]
pub struct Judgement {
    pub(crate) case: String,
    pub(crate) origin: Option<Origin>,
    pub(crate) measurement: Measurement,
    /// Empty for a pass, and never for a failure.
    pub(crate) diagnosis: Vec<Diagnosis>,
    /// After a pass: the ids of known faults that a finer file would show and this one cannot.
    pub(crate) hidden: Vec<&'static str>,
    /// After a failure: that of the last level, if the case has an exact solution.
    pub(crate) true_error: Option<TrueError>,
}

impl Judgement {
    /// Whether every level is within the tolerance.
    pub fn passed(&self) -> bool {
        self.measurement.failure.is_none()
    }

    /// The largest error over the levels, in units of what one rounding causes. Infinite for a NaN.
    pub fn worst_ratio(&self) -> f64 {
        self.measurement.worst_ratio()
    }

    /// The largest ratio that passes.
    pub fn tolerance(&self) -> f64 {
        self.measurement.tolerance
    }

    /// The first level that is not what the scheme makes from the levels before it.
    pub fn first_bad_level(&self) -> Option<usize> {
        self.measurement.failure.as_ref().map(|failure| failure.level)
    }

    /// The stable ids of the diagnosis, such as `"plus-psi"`. `docs/check.md` lists them.
    pub fn diagnosis(&self) -> Vec<&'static str> {
        self.diagnosis.iter().map(Diagnosis::id).collect()
    }

    /// Panics unless the levels passed, with the diagnosis as the message.
    ///
    /// ```should_panic
    /// use nls_oracle::Case;
    ///
    /// let printed = Case::open("table1-j10", &["scheme.matrices=printed"]).unwrap();
    /// let levels: Vec<_> = printed.levels().unwrap().map(Result::unwrap).collect();
    /// // FAIL: first bad level 1, everywhere ... [plus-psi] ...
    /// Case::builtin("table1-j10").unwrap().check(&levels).unwrap().assert_passed();
    /// ```
    #[track_caller]
    pub fn assert_passed(&self) {
        assert!(self.passed(), "{self}");
    }
}
