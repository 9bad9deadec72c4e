//! Checking levels from a file or from memory: the verdict of `check`, and then the cause.

#[cfg(feature = "cli")]
use std::path::Path;

use super::judgement::Judgement;
#[cfg(feature = "cli")]
use super::judgement::Origin;
use super::review::Review;
use crate::case::{Case, Problem, Progress};
#[cfg(feature = "cli")]
use crate::check::Selection;
use crate::check::{Candidate, CheckOptions, Store, resolution_of};
use crate::error::Error;
use crate::formats::Resolution;
#[cfg(feature = "cli")]
use crate::formats::{Expected, Hints, Stack};
use crate::number::{Matrix, Number};

/// Opens a file in any format that `formats` reads, and says which levels it holds.
#[cfg(feature = "cli")]
pub fn open_levels<P: Problem>(
    case: &Case<P>,
    path: &Path,
    hints: Hints,
    options: CheckOptions,
) -> Result<(Stack, Selection, Origin), Error> {
    let selections = options.selections(case.steps())?;
    let counts = selections.iter().map(|selection| selection.count()).collect();
    let initial = (selections[0].first == 0).then(|| case.initial()).transpose()?;
    let expected = Expected { side: case.intervals() + 1, counts, hints };
    let stack = Stack::open_guided(path, &expected, initial.as_ref())?;
    let path = path.display().to_string();
    let selection = options.selection(case.steps(), stack.len(), &path)?;
    let origin = Origin { path, description: stack.description(), assumptions: stack.assumptions().to_vec() };
    Ok((stack, selection, origin))
}

/// The verdict and the cause. A fault in the levels is a result, not an error.
pub fn check<P: Problem>(review: Review<P>, progress: &dyn Progress) -> Result<Judgement, Error> {
    let verdict = review.candidate.verdict(review.case, review.options, progress)?;
    review.concluded(review.of(verdict)?)
}

impl<P: Problem> Case<P> {
    /// Judges the levels U⁰, U¹, … of another solver, in f64 or at the precision of their numbers.
    ///
    /// A single level is taken to be the last. Wrong levels give a failed [`Judgement`]; an error
    /// means that they do not fit the case, or are too coarse to judge.
    ///
    /// ```
    /// use nls_oracle::Case;
    ///
    /// let case = Case::builtin("table1-j10")?;
    /// let mut levels = case.levels()?.collect::<Result<Vec<_>, _>>()?; // your solver goes here
    /// case.check(&levels)?.assert_passed();
    ///
    /// levels[40][(3, 7)] += 1e-11;
    /// assert_eq!(case.check(&levels)?.first_bad_level(), Some(40));
    /// # Ok::<(), nls_oracle::Error>(())
    /// ```
    pub fn check<N: Number>(&self, levels: &[Matrix<N>]) -> Result<Judgement, Error> {
        self.check_with(levels, CheckOptions::default())
    }

    /// [`Case::check`] for some of the levels, or under a tolerance of your own.
    ///
    /// ```
    /// use nls_oracle::{Case, CheckOptions};
    ///
    /// let case = Case::open("table1-j10", &["time.steps=20"])?;
    /// let every_fifth = case.levels_at(200)?.step_by(5).collect::<Result<Vec<_>, _>>()?;
    /// case.check_with(&every_fifth, CheckOptions::default().levels(0..=20, 5))?.assert_passed();
    /// # Ok::<(), nls_oracle::Error>(())
    /// ```
    pub fn check_with<N: Number>(
        &self,
        levels: &[Matrix<N>],
        options: CheckOptions,
    ) -> Result<Judgement, Error> {
        let side = levels.iter().map(Matrix::side).find(|&side| side != self.intervals() + 1);
        self.check_stored(
            &levels,
            levels.len(),
            side.unwrap_or(self.intervals() + 1),
            resolution_of(levels),
            options,
        )
    }

    /// [`Case::check_with`] for `count` levels with this side.
    #[doc(hidden)]
    pub fn check_stored(
        &self,
        store: &dyn Store,
        count: usize,
        side: usize,
        resolution: Resolution,
        options: CheckOptions,
    ) -> Result<Judgement, Error> {
        let selection = options.selection(self.steps(), count, "levels")?;
        self.require_side(side)?;
        check(
            Review {
                case: self,
                candidate: Candidate { store, selection, resolution },
                options,
                name: "levels",
            },
            &(),
        )
    }

    /// Refuses a level of another grid.
    #[doc(hidden)]
    pub fn require_side(&self, side: usize) -> Result<(), Error> {
        let cause = || format!("a level has side {side}, not J + 1 = {}", self.intervals() + 1);
        if side == self.intervals() + 1 { Ok(()) } else { Err(Error::input("levels", cause())) }
    }
}
