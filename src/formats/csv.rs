//! Writing a table of numbers as CSV, a line at a time.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::draft::{Draft, cannot_write};
use crate::error::Result;

/// The file appears on [`CsvWriter::finish`]. No cell may hold a comma, a quote or a line break.
pub struct CsvWriter {
    path: PathBuf,
    draft: Draft,
}

impl CsvWriter {
    pub fn create(path: &Path) -> Result<Self> {
        Ok(Self {
            path: path.into(),
            draft: Draft::create(path).map_err(|error| cannot_write(path, &error))?,
        })
    }

    pub fn push(&mut self, cells: impl Iterator<Item = String>) -> Result<()> {
        let line = cells.collect::<Vec<_>>().join(",");
        writeln!(self.draft.out, "{line}").map_err(|error| cannot_write(&self.path, &error))
    }

    pub fn finish(self) -> Result<()> {
        self.draft.publish().map_err(|error| cannot_write(&self.path, &error))
    }
}
