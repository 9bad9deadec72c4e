//! Mistakes in writing levels that may well be right.

use num_complex::Complex64;

use super::diagnosis::OutputMistake::{self, Adjoint, Ahead, Behind, Conjugated, PartsSwapped, Transposed};
use super::run::JudgedRun;
use crate::case::Problem;
use crate::check::{Candidate, Selection};
use crate::error::Result;
use crate::number::{Field, Matrix};

/// Stored levels, as they would be without a mistake in writing them.
#[derive(Clone, Copy)]
pub struct Viewed<'a> {
    pub candidate: Candidate<'a>,
    pub mistake: Option<OutputMistake>,
}

impl<'a> From<Candidate<'a>> for Viewed<'a> {
    fn from(candidate: Candidate<'a>) -> Self {
        Self { candidate, mistake: None }
    }
}

/// The mistakes that leave the levels in their places.
pub const IN_PLACE: [OutputMistake; 4] = [Transposed, Conjugated, Adjoint, PartsSwapped];

impl Viewed<'_> {
    /// `None` for a shift by one level, unless there are two in a row.
    pub fn without(self, mistake: OutputMistake) -> Option<Self> {
        let whole @ Selection { first, last, stride } = self.candidate.selection;
        let selection = match mistake {
            Ahead | Behind if stride > 1 || first == last => return None,
            Ahead => Selection::consecutive(first + 1, last),
            Behind => Selection::consecutive(first, last - 1),
            _ => whole,
        };
        Some(Self { candidate: Candidate { selection, ..self.candidate }, mistake: Some(mistake) })
    }

    /// Level `n`, if it is held.
    pub fn level(self, n: usize) -> Result<Option<Matrix<Complex64>>> {
        let Some(index) = self.candidate.selection.index(n) else { return Ok(None) };
        let level = self.candidate.store.double(index + usize::from(self.mistake == Some(Behind)))?;
        Ok(Some(match self.mistake {
            Some(Transposed) => level.transposed(),
            Some(Conjugated) => level.into_map(|z| z.conj()),
            Some(Adjoint) => level.transposed().into_map(|z| z.conj()),
            Some(PartsSwapped) => level.into_map(|z| z.conj().times_i()),
            Some(Ahead | Behind) | None => level,
        }))
    }
}

/// How many of the run's first `most` equations hold, seen as `levels`, before one does not; and whether one does not.
fn passing<P: Problem>(run: &JudgedRun<P>, levels: Viewed, most: usize) -> Result<(usize, bool)> {
    let mut count = 0;
    for level in levels.candidate.selection.with_equation().take(most) {
        if run.residual(levels, level)?.is_some_and(|residual| residual.ratio() > run.tolerance) {
            return Ok((count, true));
        }
        count += 1;
    }
    Ok((count, false))
}

/// A mistake without which every run passes up to and including its first bad level, and the runs without it.
pub fn find<'a, P: Problem>(
    runs: &[JudgedRun<'a, P>],
) -> Result<Option<(OutputMistake, Vec<JudgedRun<'a, P>>)>> {
    let as_written =
        runs.iter().map(|run| passing(run, run.levels, usize::MAX)).collect::<Result<Vec<_>>>()?;
    if !as_written.iter().any(|&(_, fails)| fails) {
        return Ok(None);
    }
    'mistakes: for mistake in IN_PLACE.into_iter().chain([Ahead, Behind]) {
        let Some(views) = runs.iter().map(|run| run.levels.without(mistake)).collect::<Option<Vec<_>>>()
        else {
            break;
        };
        // A shift is believed only if two equations bear it out.
        let (least, mut borne_out) = (if matches!(mistake, Ahead | Behind) { 2 } else { 1 }, 0);
        for ((run, &view), &(good, _)) in runs.iter().zip(&views).zip(&as_written) {
            let (count, fails) = passing(run, view, (good + 1).max(least))?;
            if fails {
                continue 'mistakes;
            }
            borne_out = borne_out.max(if count > good { count } else { 0 });
        }
        if borne_out >= least {
            let mended =
                runs.iter().zip(views).map(|(run, view)| JudgedRun::new(run.case, view, run.verdict));
            return Ok(Some((mistake, mended.collect::<Result<_>>()?)));
        }
    }
    Ok(None)
}
