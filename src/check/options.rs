//! What a check is told to assume.

use std::ops::RangeInclusive;

use super::selection::Selection;
use crate::case::SolverKind;
use crate::error::{Error, Result};

/// What [`Case::check_with`](crate::Case::check_with) should assume. The default is all levels, under the derived
/// tolerance.
#[derive(Debug, Clone, Copy, Default)]
#[must_use]
pub struct CheckOptions {
    /// The range and the stride, as they were given.
    pub(crate) levels: Option<Selection>,
    pub(crate) tolerance: Option<f64>,
    pub(crate) solver: SolverKind,
    pub(crate) is_local: bool,
}

impl CheckOptions {
    /// The levels given are every `stride`-th of `range`. With gaps the check is weaker.
    pub fn levels(self, range: RangeInclusive<usize>, stride: usize) -> Self {
        Self { levels: Some(Selection { first: *range.start(), last: *range.end(), stride }), ..self }
    }

    /// The largest ratio that passes, for a solver that stops short of full precision.
    pub fn tolerance(self, ratio: f64) -> Self {
        Self { tolerance: Some(ratio), ..self }
    }

    /// Judges a window of levels by its residuals alone, with no reference run. Its first two are taken as given.
    pub fn local(self) -> Self {
        Self { is_local: true, ..self }
    }

    /// Takes each residual by the paper's nine cases, in high precision. That is slow, and rests on the least code.
    pub fn by_spec(self) -> Self {
        Self { solver: SolverKind::Spec, ..self }
    }

    /// The selections that the levels may be, the most likely first.
    pub(crate) fn selections(self, steps: usize) -> Result<Vec<Selection>> {
        let Some(Selection { first, last, stride }) = self.levels else {
            return Ok(vec![Selection::consecutive(0, steps), Selection::consecutive(steps, steps)]);
        };
        let selection = Selection::new(first, last, stride).map_err(|cause| Error::input("levels", cause))?;
        Ok(vec![selection.require_within(steps)?])
    }

    /// The one of them that has `count` levels. `name` stands for the levels in an error.
    pub(crate) fn selection(self, steps: usize, count: usize, name: &str) -> Result<Selection> {
        let selections = self.selections(steps)?;
        let (found, wanted) = (selections.iter().find(|selection| selection.count() == count), selections[0]);
        let cause = match found {
            None => format!("found {count}, where the levels {wanted} are {}", wanted.count()),
            Some(found) if self.is_local && found.with_equation().all(|level| level == 0) => {
                format!("a local check needs three levels in a row, and these are {found}")
            }
            Some(found) if self.is_local && found.stride > 1 => {
                format!("a local check takes no stride, as in {found}")
            }
            Some(&found) => return Ok(found),
        };
        Err(Error::input(name, cause))
    }
}
