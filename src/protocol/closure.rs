//! A solver that is a function in this process.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::breakdown::Breakdown;
use crate::number::Matrix;

/// The solver's levels, if they have this side and number one of `counts`. An error or a panic is a crash.
pub fn call<N, E: Display>(
    solver: impl FnOnce() -> Result<Vec<Matrix<N>>, E>,
    side: usize,
    counts: &[usize],
) -> Result<Vec<Matrix<N>>, Breakdown> {
    let levels = catch_unwind(AssertUnwindSafe(solver))
        .map_err(|_| Breakdown::Crash("panicked".into()))?
        .map_err(|error| Breakdown::Crash(format!("gave an error: {error}")))?;
    let (count, found) = (levels.len(), levels.iter().map(Matrix::side).find(|&found| found != side));
    if counts.contains(&count) && found.is_none() {
        return Ok(levels);
    }
    let (found, wanted) = (found.unwrap_or(side), super::description::joined(counts, " or "));
    Err(Breakdown::Malformed(format!(
        "the solver gave {count} levels of side {found}, not {wanted} of side {side}"
    )))
}
