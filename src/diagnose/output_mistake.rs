//! Mistakes in writing levels that may well be right.

use num_complex::Complex64;

use super::diagnosis::OutputMistake;
use super::run::JudgedRun;
use crate::case::Problem;
use crate::check::Selection;
use crate::check::candidate::{Candidate, View};
use crate::check::residual::Equations;
use crate::error::Result;
use crate::number::DOUBLE_BITS;

/// The candidate as it would be without each mistake that leaves the levels in their places.
pub fn reoriented(candidate: Candidate) -> [(OutputMistake, Candidate); 4] {
    let plain = View::default();
    [
        (OutputMistake::Transposed, View { transposed: true, ..plain }),
        (OutputMistake::Conjugated, View { conjugated: true, ..plain }),
        (OutputMistake::Adjoint, View { transposed: true, conjugated: true, ..plain }),
        (OutputMistake::PartsSwapped, View { parts_swapped: true, ..plain }),
    ]
    .map(|(mistake, view)| (mistake, Candidate { view, ..candidate }))
}

/// The same for a shift by one level, which needs two in a row.
fn shifted(candidate: Candidate) -> Vec<(OutputMistake, Candidate)> {
    let Selection { first, last, stride } = candidate.selection;
    if stride > 1 || first == last {
        return Vec::new();
    }
    let (later, earlier) = (Selection::consecutive(first + 1, last), Selection::consecutive(first, last - 1));
    let view = View { skipped: 1, ..View::default() };
    vec![
        (OutputMistake::Ahead, Candidate { selection: later, ..candidate }),
        (OutputMistake::Behind, Candidate { selection: earlier, view, ..candidate }),
    ]
}

/// How many of the run's first `most` equations hold, seen as `candidate`, before one does not; and whether one does not.
fn passing<P: Problem>(run: &JudgedRun<P>, candidate: Candidate, most: usize) -> Result<(usize, bool)> {
    let equations = Equations::<P, Complex64>::new(
        run.equations.case,
        candidate,
        run.equations.model.noise,
        DOUBLE_BITS,
    )?;
    let mut count = 0;
    for level in candidate.selection.with_equation().take(most) {
        if equations.residual(level)?.ratio().to_f64() > run.tolerance {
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
    let views = |run: &JudgedRun<'a, P>| {
        [&reoriented(run.equations.candidate)[..], &shifted(run.equations.candidate)].concat()
    };
    let as_written = runs
        .iter()
        .map(|run| passing(run, run.equations.candidate, usize::MAX))
        .collect::<Result<Vec<_>>>()?;
    if !as_written.iter().any(|&(_, fails)| fails) {
        return Ok(None);
    }
    'mistakes: for (k, (mistake, _)) in views(&runs[0]).into_iter().enumerate() {
        // A shift is believed only if two equations bear it out.
        let least = if matches!(mistake, OutputMistake::Ahead | OutputMistake::Behind) { 2 } else { 1 };
        let mut borne_out = 0;
        for (run, &(good, _)) in runs.iter().zip(&as_written) {
            let (count, fails) = passing(run, views(run)[k].1, (good + 1).max(least))?;
            if fails {
                continue 'mistakes;
            }
            borne_out = borne_out.max(if count > good { count } else { 0 });
        }
        if borne_out >= least {
            let mended =
                runs.iter().map(|run| JudgedRun::new(run.equations.case, views(run)[k].1, run.measurement));
            return Ok(Some((mistake, mended.collect::<Result<_>>()?)));
        }
    }
    Ok(None)
}
