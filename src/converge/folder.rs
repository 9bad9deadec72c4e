//! A solver that is another program: the protocol of `conform`, with more in the folder.

use std::path::Path;

use super::grids::Nodes;
use super::problem::GridProblem;
use super::study::{LastLevel, NoAnswer};
use crate::error::{Error, Result};
use crate::formats::{Expected, Hints, Stack};
use crate::number::DOUBLE_BITS;
use crate::protocol::{Folder, Program, Reply};

/// Runs the program on a folder of its own.
pub fn solve_by_program(
    program: &Program,
    hints: &Hints,
    problem: &GridProblem,
) -> Result<std::result::Result<LastLevel, NoAnswer>> {
    let (write, read) =
        (|folder: &mut Folder| write(folder, problem), |file: &Path| read(file, hints, problem));
    let Reply { answer, run, .. } = program.solve(&std::env::temp_dir(), "converge", write, read)?;
    Ok(answer.map_err(|breakdown| NoAnswer::new(problem, breakdown, run.tail().stderr)))
}

fn write(folder: &mut Folder, problem: &GridProblem) -> Result<()> {
    let (side, steps, source) = (problem.initial().side(), problem.case().steps(), problem.source()?);
    folder.describe(problem.case(), problem.fields(), "converge", &problem.case_file)?;
    folder.array("initial", side, None, [Ok(problem.initial())])?;
    if !problem.has_source {
        return folder
            .zeros("source", side, steps)
            .and_then(|()| folder.zeros("source-halves", side, 2 * steps + 1));
    }
    folder.array("source", side, Some(steps), (0..steps).map(|n| source(2 * n)))?;
    folder.array("source-halves", side, Some(2 * steps + 1), (0..=2 * steps).map(source))
}

fn read(file: &Path, hints: &Hints, problem: &GridProblem) -> Result<LastLevel> {
    let open = |side: usize| {
        let expected = Expected { side, counts: vec![1, problem.case().steps() + 1], hints: hints.clone() };
        let initial = Some(problem.initial()).filter(|initial| initial.side() == side);
        let stack = Stack::open_guided(file, &expected, initial)?;
        Ok(LastLevel { level: stack.level(stack.len() - 1, DOUBLE_BITS)?, resolution: stack.resolution() })
    };
    let (side, intervals) = (problem.initial().side(), problem.case().intervals());
    let (other_side, other) =
        if side == intervals { (side + 1, Nodes::Vertices) } else { (intervals, Nodes::Centres) };
    open(side).map_err(|error| {
        let cause = format!("a level has side {other_side}, not {side}; use --nodes {}", other.name());
        if open(other_side).is_ok() { Error::input(file.display(), cause) } else { error }
    })
}
