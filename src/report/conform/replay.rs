//! The commands that repeat a kept failure.

use std::ffi::OsString;

use crate::conform::{Attempt, Conformance, Status};
use crate::report::document::Block;
use crate::report::prose::printable;

/// What it takes to repeat a kept failure by hand.
pub struct Replay {
    solver: Vec<String>,
    check_flags: Vec<String>,
}

impl Replay {
    pub fn new(command: &[OsString], tolerance: Option<f64>, mut check_flags: Vec<String>) -> Self {
        check_flags.extend(tolerance.map(|tolerance| format!("--tolerance={tolerance:e}")));
        Self { solver: command.iter().map(|word| word.to_string_lossy().into()).collect(), check_flags }
    }

    /// For a POSIX shell: `check` on the levels that were kept or, if there are none, the solver on the folder.
    pub fn command(&self, attempt: &Attempt) -> Option<String> {
        let kept = attempt.kept.as_ref()?;
        // A path must not look like a flag.
        let folder =
            format!("{}{}", if kept.to_string_lossy().starts_with('-') { "./" } else { "" }, kept.display());
        let words = match attempt.outcome.as_ref().ok().and_then(|judgement| judgement.origin.as_ref()) {
            Some(origin) => {
                let file = format!("{folder}/{}", origin.path);
                [&["nls-oracle".into(), "check".into(), folder, file], &self.check_flags[..]].concat()
            }
            None => [&self.solver[..], &[folder]].concat(),
        };
        shlex::try_join(words.iter().map(String::as_str)).ok().map(|line| printable(&line))
    }

    /// The end of the text report.
    pub fn next_steps(&self, found: &Conformance) -> Vec<Block> {
        let causes = found.causes();
        let witnesses = found.smallest().into_iter().chain(causes.iter().map(|cause| cause.attempts[0]));
        let mut commands: Vec<_> = witnesses.filter_map(|attempt| self.command(attempt)).collect();
        commands.dedup();
        let next = |words: &str| Block::Labelled("Next", words.into());
        match (found.count(Status::Failed), commands.len()) {
            (0, _) => Vec::new(),
            (_, 0) => {
                vec![next("Add --keep DIR to keep the folder of each failed case, and of the smallest.")]
            }
            _ => vec![
                next("The folder of each failed case is kept. To see a failure again:"),
                Block::Commands(commands),
            ],
        }
    }
}
