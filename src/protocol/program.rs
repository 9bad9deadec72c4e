//! A solver that is another program: a folder is written, the program runs on it, and what it left is read.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::time::Duration;

use tempfile::TempDir;

use super::breakdown::Breakdown;
use super::folder::{Folder, cannot_write};
use super::interruption::Interruption;
use super::process::FinishedRun;
use crate::error::{Error, Result};

/// A command, and how long it may take.
#[derive(Debug, Clone)]
pub struct Program {
    pub name: OsString,
    pub arguments: Vec<OsString>,
    pub timeout: Duration,
    pub interruption: Interruption,
}

/// What came of one folder.
pub struct Reply<T> {
    pub answer: std::result::Result<T, Breakdown>,
    pub run: FinishedRun,
    /// Holds the folder, and removes it when dropped.
    pub scratch: TempDir,
}

impl Program {
    /// Runs the program on a temporary folder `name` somewhere in `parent`, which `write` fills. `read` is given the
    /// file of levels. An error is never the fault of the solver's results.
    pub fn solve<T>(
        &self,
        parent: &Path,
        name: &str,
        write: impl FnOnce(&mut Folder) -> Result<()>,
        read: impl FnOnce(&Path) -> Result<T>,
    ) -> Result<Reply<T>> {
        let scratch = fs::create_dir_all(parent)
            .and_then(|()| TempDir::with_prefix_in("nls-oracle-", std::path::absolute(parent)?))
            .map_err(cannot_write(parent))?;
        let folder = scratch.path().join(name);
        write(&mut Folder::create(&folder, self.interruption.clone())?)?;
        let run = self.run(&folder)?;
        let file = run.breakdown.clone().map_or_else(|| levels_file(&folder), Err);
        let answer = file.and_then(|file| {
            read(&folder.join(&file)).map_err(|error| match error {
                // Results name the file alone, so that they are the same from run to run.
                Error::Input { line, cause, .. } => Error::Input { origin: file, line, cause }.into(),
                other => other.into(),
            })
        });
        Ok(Reply { answer, run, scratch })
    }
}

/// `levels.npy`, or else the one file or folder that is named `levels` with any extension or none.
fn levels_file(folder: &Path) -> std::result::Result<String, Breakdown> {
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
