//! The suite, for a solver that is another program.

use std::fs;
use std::path::{Path, PathBuf};

use super::answer::Answer;
use super::attempt::{Attempt, Solver};
use super::suite_case::SuiteCase;
use crate::check::CheckOptions;
use crate::diagnose::{Origin, open_levels};
use crate::error::Result;
use crate::formats::Hints;
use crate::protocol::{Folder, Program, Reply, cannot_write};

/// A program, and how to judge it.
#[derive(Debug, Clone)]
pub struct Harness {
    pub program: Program,
    pub hints: Hints,
    pub tolerance: Option<f64>,
    /// Where to keep the folders of failures.
    pub keep: Option<PathBuf>,
}

impl Solver for Harness {
    fn solve(&mut self, case: SuiteCase) -> Result<Attempt> {
        // A folder that may be kept starts on the file system where it would stay.
        let parent = self.keep.clone().unwrap_or_else(std::env::temp_dir);
        let Reply { answer, run, scratch } = self.program.solve(
            &parent,
            case.name(),
            |folder| case.write(folder),
            |file| self.read(&case, file),
        )?;
        let scratch = self.keep.as_ref().map(|_| scratch);
        Ok(Attempt { time: run.time, tail: run.tail(), scratch, ..Attempt::new(case, answer) })
    }

    /// Moves the folder under a name that is free, with its inputs as they were given.
    fn keep(&mut self, attempt: &mut Attempt) -> Result<()> {
        let (Some(parent), Some(scratch)) = (&self.keep, attempt.scratch.take()) else { return Ok(()) };
        let name = attempt.case.name();
        let path = scratch.path().join(name);
        let mut folder = Folder::create(&path, self.program.interruption.clone())?;
        attempt.case.write(&mut folder)?;
        folder.file("stdout.log", &attempt.tail.stdout)?;
        folder.file("stderr.log", &attempt.tail.stderr)?;
        let mut target = parent.join(name);
        for copy in 2.. {
            if target.symlink_metadata().is_err() {
                break;
            }
            target = parent.join(format!("{name}.{copy}"));
        }
        fs::rename(path, &target).map_err(cannot_write(parent))?;
        attempt.kept = Some(target);
        Ok(())
    }
}

impl Harness {
    /// The case is the one in memory, whatever has become of the files that the program was given.
    fn read(&self, case: &SuiteCase, file: &Path) -> Result<Answer> {
        let options = CheckOptions::default().levels(0..=case.steps(), 1);
        let hints = Hints { needs_every_level: true, ..self.hints.clone() };
        let (stack, _, origin) = open_levels(case, file, hints, options)?;
        let path = file.file_name().unwrap_or_default().to_string_lossy().into();
        Answer::new(case, &stack, stack.resolution(), Some(Origin { path, ..origin }), self.tolerance)
    }
}
