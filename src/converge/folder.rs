//! A solver that is another program: the protocol of `conform`, with more in the folder.

use std::path::Path;

use super::grids::Nodes;
use super::problem::GridProblem;
use super::study::{LastLevel, NoAnswer};
use crate::conform::folder::{File, cannot_write, case_json, case_text, fill, twins};
use crate::conform::{Breakdown, Program, levels_file};
use crate::error::{Error, Result};
use crate::formats::{Expected, Hints, Stack};
use crate::number::DOUBLE_BITS;

fn inputs(problem: &GridProblem) -> Result<Vec<File>> {
    let halves = problem.source_halves()?;
    let at_steps: Vec<_> = halves.iter().step_by(2).take(problem.case().steps()).cloned().collect();
    let mut files = vec![
        ("case.json".into(), case_json(problem.fields()).into()),
        ("case.txt".into(), case_text("converge", problem.case()).into()),
        ("case.toml".into(), problem.case_file.clone().into()),
    ];
    files.extend(twins("initial", None, std::slice::from_ref(problem.initial()))?);
    files.extend(twins("source", Some(at_steps.len()), &at_steps)?);
    files.extend(twins("source-halves", Some(halves.len()), &halves)?);
    Ok(files)
}

/// Runs the program on a folder of its own.
pub fn solve_by_program(
    program: &Program,
    hints: &Hints,
    problem: &GridProblem,
) -> Result<std::result::Result<LastLevel, NoAnswer>> {
    let scratch =
        tempfile::TempDir::with_prefix("nls-oracle-").map_err(cannot_write(&std::env::temp_dir()))?;
    fill(scratch.path(), &inputs(problem)?)?;
    let run = program.run(scratch.path())?;
    let answer = run.breakdown.clone().map_or_else(|| read(scratch.path(), hints, problem), Err);
    Ok(answer.map_err(|breakdown| NoAnswer { breakdown, stderr: run.tail().stderr }))
}

fn read(folder: &Path, hints: &Hints, problem: &GridProblem) -> std::result::Result<LastLevel, Breakdown> {
    let name = levels_file(folder)?;
    let open = |side: usize| {
        let expected = Expected { side, counts: vec![1, problem.case().steps() + 1], hints: hints.clone() };
        let stack = Stack::open_guided(
            &folder.join(&name),
            &expected,
            Some(problem.initial()).filter(|initial| initial.side() == side),
        )?;
        Ok(LastLevel { level: stack.level(stack.len() - 1, DOUBLE_BITS)?, resolution: stack.resolution() })
    };
    let (side, intervals) = (problem.initial().side(), problem.case().intervals());
    let (other_side, other) =
        if side == intervals { (side + 1, Nodes::Vertices) } else { (intervals, Nodes::Centres) };
    open(side).map_err(|error| {
        Breakdown::from(match error {
            _ if open(other_side).is_ok() => Error::input(
                &name,
                format!("a level has side {other_side}, not {side}; use --nodes {}", other.name()),
            ),
            Error::Input { line, cause, .. } => Error::Input { origin: name.clone(), line, cause },
            other => other,
        })
    })
}
