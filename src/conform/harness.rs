//! A solver that is another program: a case's folder is written, the program runs, and what it left is read.

use std::fs;
use std::path::{Path, PathBuf};

use super::attempt::{Answer, Attempt, Breakdown, Solver, Status, Tail};
use super::folder::{self, cannot_write};
use super::process::Program;
use super::suite_case::SuiteCase;
use crate::check::tolerances::CONFIRMING_BITS;
use crate::diagnose::{CheckOptions, Origin, open_levels};
use crate::error::{Error, Result};
use crate::formats::Hints;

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
        let scratch = fs::create_dir_all(&parent)
            .and_then(|()| tempfile::TempDir::with_prefix_in("nls-oracle-", std::path::absolute(&parent)?))
            .map_err(cannot_write(&parent))?;
        let folder = scratch.path().join(case.name());
        folder::fill(&folder, &folder::inputs(&case)?)?;

        let run = self.program.run(&folder)?;
        let answer = run.breakdown.clone().map_or_else(|| self.read(&case, &folder), Err);
        let attempt = Attempt { time: run.time, ..Attempt::judged(case, answer, self.tolerance) };
        Ok(match attempt.status() {
            Status::Failed => {
                Attempt { tail: run.tail(), scratch: self.keep.as_ref().map(|_| scratch), ..attempt }
            }
            _ => attempt,
        })
    }

    /// Moves the folder under a name that is free, with its inputs as they were given.
    fn keep(&mut self, attempt: &mut Attempt) -> Result<()> {
        let (Some(parent), Some(scratch)) = (&self.keep, attempt.scratch.take()) else { return Ok(()) };
        let (name, Tail { stdout, stderr }) = (attempt.case.name(), attempt.tail.clone());
        let (folder, mut files) = (scratch.path().join(name), folder::inputs(&attempt.case)?);
        files.extend([("stdout.log".into(), stdout), ("stderr.log".into(), stderr)]);
        // The program may have put a file or a link in the folder's place.
        _ = fs::remove_file(&folder);
        folder::fill(&folder, &files)?;
        let mut target = parent.join(name);
        for copy in 2.. {
            if target.symlink_metadata().is_err() {
                break;
            }
            target = parent.join(format!("{name}.{copy}"));
        }
        fs::rename(folder, &target).map_err(cannot_write(parent))?;
        attempt.kept = Some(target);
        Ok(())
    }
}

impl Harness {
    /// The case is the one in memory, whatever has become of the files that the program was given.
    fn read(&self, case: &SuiteCase, folder: &Path) -> std::result::Result<Answer, Breakdown> {
        let name = levels_file(folder)?;
        let read = || {
            let options = CheckOptions::default().levels(0..=case.steps(), 1);
            let (stack, _, origin) = open_levels(case, &folder.join(&name), self.hints.clone(), options)?;
            let (resolution, origin) = (stack.resolution(), Some(Origin { path: name.clone(), ..origin }));
            case.require_room(resolution.bits)?;
            let levels = (0..stack.len()).map(|n| stack.level(n, resolution.bits + CONFIRMING_BITS));
            Ok(Answer { levels: levels.collect::<Result<_>>()?, resolution, origin })
        };
        read().map_err(|error| match error {
            // Results name the file alone, so that they are the same from run to run.
            Error::Input { line, cause, .. } => {
                // The reader may offer `--levels`, which `conform` does not have.
                let whole = cause
                    .split_once(", so say which")
                    .map(|(held, _)| format!("{held}; write every level, from 0"));
                Error::Input { origin: name.clone(), line, cause: whole.unwrap_or(cause) }.into()
            }
            other => other.into(),
        })
    }
}

/// `levels.npy`, or else the one file or folder that is named `levels` with any extension or none.
pub fn levels_file(folder: &Path) -> std::result::Result<String, Breakdown> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.retain(|name| name.split('.').next() == Some("levels"));
    names.sort();
    let name = match &names[..] {
        [] => return Err(Breakdown::NoOutput),
        [only] => only.clone(),
        _ if names.contains(&"levels.npy".into()) => "levels.npy".into(),
        _ => {
            return Err(Breakdown::Malformed(format!(
                "the solver wrote {}; write one of them",
                names.join(" and ")
            )));
        }
    };
    // Opening a named pipe would wait for ever.
    let is_plain = folder.join(&name).is_file() || folder.join(&name).is_dir();
    if is_plain { Ok(name) } else { Err(Error::input(name, "it is not a regular file").into()) }
}
