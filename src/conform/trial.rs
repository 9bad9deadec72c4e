//! One case: its folder is written, the program runs, and what it left is judged.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::folder::{self, File, cannot_write};
use super::{Ending, Patience, Program, SuiteCase, Tail};
use crate::diagnose::{CheckOptions, Judgement, check_file};
use crate::error::{Error, Result};
use crate::formats::Hints;

/// Why there are no levels to judge.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Breakdown {
    /// The program did not exit with 0.
    Ended(Ending),
    NoOutput,
    /// Several files could be the levels.
    Ambiguous(Vec<String>),
    /// The file cannot be read as all levels of the case, or is too coarse to judge.
    Malformed(Error),
}

/// How a program did on one case.
#[derive(Debug, Clone)]
pub struct Attempt {
    pub suite_case: SuiteCase,
    pub outcome: std::result::Result<Judgement, Breakdown>,
    /// The program's own time.
    pub time: Duration,
    /// Empty after a pass.
    pub tail: Tail,
    /// Where the folder of a failure was kept.
    pub kept: Option<PathBuf>,
}

impl Attempt {
    pub fn passed(&self) -> bool {
        self.outcome.as_ref().is_ok_and(Judgement::passed)
    }
}

/// A program, and how to judge it.
#[derive(Debug, Clone)]
pub struct Harness {
    pub program: Program,
    pub hints: Hints,
    pub tolerance: Option<f64>,
    /// Where to keep the folders of failures.
    pub keep: Option<PathBuf>,
    pub patience: Patience,
}

impl Harness {
    /// `None` if the run was interrupted. An error is never the fault of the program's results.
    pub fn attempt(&mut self, suite_case: SuiteCase) -> Result<Option<Attempt>> {
        // A folder that may be kept starts on the file system where it would stay.
        let parent = self.keep.clone().unwrap_or_else(std::env::temp_dir);
        let scratch = fs::create_dir_all(&parent)
            .and_then(|()| tempfile::TempDir::with_prefix_in("nls-oracle-", std::path::absolute(&parent)?))
            .map_err(cannot_write(&parent))?;
        let (folder, inputs) = (scratch.path().join(suite_case.name()), folder::inputs(&suite_case)?);
        folder::fill(&folder, &inputs)?;

        let run = self.program.run(&folder)?;
        let outcome = match run.ending {
            Ending::Interrupted => return Ok(None),
            Ending::Exited(status) if status.success() => self.judge(&suite_case, &folder),
            ending => Err(Breakdown::Ended(ending)),
        };
        let mut attempt = Attempt { suite_case, outcome, time: run.time, tail: Tail::default(), kept: None };
        if !attempt.passed() {
            attempt.tail = run.tail();
            if self.keep.is_some() {
                attempt.kept = Some(keep(&folder, &parent, &attempt, inputs)?);
            }
        }
        Ok(Some(attempt))
    }

    /// The case is the one in memory, whatever has become of the files that the program was given.
    fn judge(&mut self, suite_case: &SuiteCase, folder: &Path) -> std::result::Result<Judgement, Breakdown> {
        let (case, name) = (&suite_case.case, levels_file(folder)?);
        let path = folder.join(&name);
        // Opening a named pipe would wait for ever.
        if !path.is_file() && !path.is_dir() {
            return Err(Breakdown::Malformed(Error::input(name, "it is not a regular file")));
        }
        let options = CheckOptions {
            levels: Some([0, case.steps(), 1]),
            tolerance: self.tolerance,
            ..CheckOptions::default()
        };
        // Results name the file alone, so that they are the same from run to run.
        match self
            .patience
            .judge(options, |options| check_file(case, &path, self.hints.clone(), options, &()))
        {
            Ok(mut judgement) => {
                judgement.origin.iter_mut().for_each(|origin| origin.path.clone_from(&name));
                Ok(judgement)
            }
            Err(Error::Input { line, cause, .. }) => {
                Err(Breakdown::Malformed(Error::Input { origin: name, line, cause }))
            }
            Err(other) => Err(Breakdown::Malformed(other)),
        }
    }
}

/// `levels.npy`, or else the one file or folder that is named `levels` with any extension or none.
fn levels_file(folder: &Path) -> std::result::Result<String, Breakdown> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.retain(|name| name.split('.').next() == Some("levels"));
    names.sort();
    match &names[..] {
        [] => Err(Breakdown::NoOutput),
        [only] => Ok(only.clone()),
        _ => names.iter().find(|name| *name == "levels.npy").cloned().ok_or(Breakdown::Ambiguous(names)),
    }
}

/// Moves the folder into `parent` under a name that is free, with its inputs as they were given.
fn keep(folder: &Path, parent: &Path, attempt: &Attempt, mut files: Vec<File>) -> Result<PathBuf> {
    let Tail { stdout, stderr } = attempt.tail.clone();
    files.extend([("stdout.log".into(), stdout), ("stderr.log".into(), stderr)]);
    // The program may have put a file or a link in the folder's place.
    _ = fs::remove_file(folder);
    folder::fill(folder, &files)?;
    let name = attempt.suite_case.name();
    let mut target = parent.join(name);
    for copy in 2.. {
        if target.symlink_metadata().is_err() {
            break;
        }
        target = parent.join(format!("{name}.{copy}"));
    }
    fs::rename(folder, &target).map_err(cannot_write(parent))?;
    Ok(target)
}
