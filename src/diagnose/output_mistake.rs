//! Slips in saving levels that may well be right.

use num_complex::Complex64;

use crate::case::Problem;
use crate::check::Selection;
use crate::check::candidate::{Candidate, View};
use crate::check::residual::Equations;
use crate::error::Result;
use crate::number::DOUBLE_BITS;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum OutputMistake {
    Transposed,
    Conjugated,
    /// Both of those.
    Adjoint,
    PartsSwapped,
    /// The file holds level n + 1 in the place of level n.
    Ahead,
    /// The file holds level n − 1 in the place of level n.
    Behind,
}

/// The candidate as it would be without each slip that leaves the levels in their places.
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

/// How many levels pass before the first that does not, and whether there is one; at most `most` are tried.
fn passing<P: Problem>(
    equations: &Equations<P, Complex64>,
    tolerance: f64,
    most: usize,
) -> Result<(usize, bool)> {
    let mut count = 0;
    for level in equations.candidate.selection.with_equation().take(most) {
        if equations.residual(level)?.ratio().to_f64() > tolerance {
            return Ok((count, true));
        }
        count += 1;
    }
    Ok((count, false))
}

/// A slip without which the levels pass up to and including the first bad one, and the levels without it.
pub fn find<'a, P: Problem>(
    equations: &Equations<'a, P, Complex64>,
    tolerance: f64,
) -> Result<Option<(OutputMistake, Equations<'a, P, Complex64>)>> {
    let (good, true) = passing(equations, tolerance, usize::MAX)? else { return Ok(None) };
    // A shift is believed only if two equations bear it out.
    let shifts = shifted(equations.candidate).into_iter().map(|slip| (slip, (good + 1).max(2)));
    for ((mistake, candidate), needed) in
        reoriented(equations.candidate).map(|slip| (slip, good + 1)).into_iter().chain(shifts)
    {
        let mended = Equations::new(equations.case, candidate, equations.model.noise, DOUBLE_BITS)?;
        if passing(&mended, tolerance, needed)?.0 == needed {
            return Ok(Some((mistake, mended)));
        }
    }
    Ok(None)
}
