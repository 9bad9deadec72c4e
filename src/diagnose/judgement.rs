//! The result of a check, as data.

use super::diagnosis::Diagnosis;
use super::hidden::Hidden;
use crate::check::{CheckOptions, Verdict};
use crate::formats::Resolution;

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
    pub(crate) intervals: usize,
    pub(crate) options: CheckOptions,
    pub(crate) origin: Option<Origin>,
    pub(crate) verdict: Verdict,
    /// Empty for a pass, and never for a failure.
    pub(crate) diagnosis: Vec<Diagnosis>,
    /// After a pass: the known faults that would have passed too.
    pub(crate) hidden: Hidden,
    /// After a failure: that of the last level, if the case has an exact solution.
    pub(crate) true_error: Option<TrueError>,
}

impl Judgement {
    /// Whether every level is within the tolerance.
    pub fn passed(&self) -> bool {
        self.verdict.passed()
    }

    /// The largest error over the levels, in units of what one rounding causes. Infinite for a NaN.
    pub fn worst_ratio(&self) -> f64 {
        self.verdict.worst_ratio()
    }

    /// The largest ratio that passes.
    pub fn tolerance(&self) -> f64 {
        self.verdict.tolerance
    }

    /// The precision at which the levels were judged, in bits: 53 for f64. Decimal text counts its whole bits, and fixed
    /// decimals those of a value of size 1.
    pub fn bits(&self) -> u32 {
        let Resolution { relative, absolute, .. } = self.verdict.resolution;
        (1.0 - absolute.map_or(relative, |place| place.max(relative))) as u32
    }

    /// After a pass: how far any step that was judged by its residual may be from the exact step from the same
    /// earlier levels, as a share of its level. Both are root mean squares with the trapezoid rule's weights.
    pub fn step_error_bound(&self) -> Option<f64> {
        self.verdict.bound.filter(|_| self.passed()).map(|bound| bound.level.to_f64().next_up())
    }

    /// The first level that is not what the scheme makes from the levels before it.
    pub fn first_bad_level(&self) -> Option<usize> {
        self.verdict.failure.as_ref().map(|failure| failure.ratio.level)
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
