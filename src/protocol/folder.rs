//! The folder that a program is given. It is written a level at a time, so memory does not grow with the steps.

use std::borrow::Borrow;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use num_complex::Complex64;
use serde_json::{Map, Value};

use super::description::{case_json, case_text, line};
use super::interruption::Interruption;
use crate::case::{Case, Problem};
use crate::error::{Error, Result};
use crate::formats::{npy_header, npy_values};
use crate::number::Matrix;

/// A folder that is being filled. A new file takes the place of whatever has its name, and no link is followed.
pub struct Folder {
    path: PathBuf,
    interruption: Interruption,
    /// The files so far, in the order in which they were made.
    pub names: Vec<String>,
}

pub fn cannot_write(folder: &Path) -> impl Fn(io::Error) -> Error + use<> {
    let folder = folder.to_owned();
    move |error| Error::input(folder.display(), format!("cannot write to this folder: {error}"))
}

impl Folder {
    pub fn create(path: &Path, interruption: Interruption) -> Result<Self> {
        // A program may have put a file or a link in the folder's place.
        _ = fs::remove_file(path);
        fs::create_dir_all(path).map_err(cannot_write(path))?;
        Ok(Self { path: path.into(), interruption, names: Vec::new() })
    }

    fn open(&mut self, name: String) -> Result<File> {
        let path = self.path.join(&name);
        self.names.push(name);
        // If neither works on something that is there, creating the file reports it.
        _ = fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path));
        File::create_new(path).map_err(cannot_write(&self.path))
    }

    pub fn file(&mut self, name: &str, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.open(name.into())?.write_all(bytes.as_ref()).map_err(cannot_write(&self.path))
    }

    /// `case.json` with these fields, `case.txt` under this one-word name, and `case.toml`.
    pub fn describe<P: Problem>(
        &mut self,
        case: &Case<P>,
        fields: Map<String, Value>,
        name: &str,
        toml: &str,
    ) -> Result<()> {
        self.file("case.json", case_json(fields))?;
        self.file("case.txt", case_text(name, case))?;
        self.file("case.toml", toml)
    }

    /// `stem.npy` and its twin `stem.txt`, with no time axis unless there is a `count`.
    /// A signal ends it between two levels.
    pub fn array(
        &mut self,
        stem: &str,
        side: usize,
        count: Option<usize>,
        levels: impl IntoIterator<Item = Result<impl Borrow<Matrix<Complex64>>>>,
    ) -> Result<()> {
        let mut binary = BufWriter::new(self.open(format!("{stem}.npy"))?);
        let mut text = BufWriter::new(self.open(format!("{stem}.txt"))?);
        let failed = cannot_write(&self.path);
        npy_header(side, count, &mut binary).map_err(&failed)?;
        for level in levels {
            self.interruption.check()?;
            let level = level?;
            let level = level.borrow();
            npy_values(level, &mut binary).map_err(&failed)?;
            for row in level.entries().chunks(side) {
                text.write_all(line(row.iter().flat_map(|z| [z.re, z.im])).as_bytes()).map_err(&failed)?;
            }
        }
        binary.flush().and_then(|()| text.flush()).map_err(failed)
    }

    /// The same files for `count` levels of zeros. The .npy file is sparse, and the text is short.
    pub fn zeros(&mut self, stem: &str, side: usize, count: usize) -> Result<()> {
        let (mut binary, mut text) = (self.open(format!("{stem}.npy"))?, self.open(format!("{stem}.txt"))?);
        let (failed, bytes) =
            (cannot_write(&self.path), (count * side * side * size_of::<Complex64>()) as u64);
        npy_header(side, Some(count), &mut binary)
            .and_then(|()| binary.set_len(binary.metadata()?.len() + bytes))
            .map_err(&failed)?;
        let level = ("0 ".repeat(2 * side - 1) + "0\n").repeat(side);
        (0..count).try_for_each(|_| {
            self.interruption.check().and_then(|()| text.write_all(level.as_bytes()).map_err(&failed))
        })
    }
}
