//! Writing files so that they appear whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use ndarray_npy::npy::header::{Header, Layout};
use rug::Float;
use tempfile::NamedTempFile;

use super::array::shape_text;
use crate::error::{Error, Result};
use crate::number::{Field, Matrix};

/// Replaces the file at `path` with `bytes`, or leaves it as it was.
pub fn write_atomically(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    let write = || {
        let mut draft = Draft::create(path)?;
        draft.out.write_all(bytes.as_ref())?;
        draft.publish()
    };
    write().map_err(|error| cannot_write(path, &error))
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::NotFound => Error::input(path.display(), "cannot write it: its folder does not exist"),
        // The full message would name the temporary file.
        io::ErrorKind::PermissionDenied => Error::input(path.display(), "cannot write it: permission denied"),
        _ => Error::input(path.display(), format!("cannot write it: {error}")),
    }
}

/// A temporary file beside its target, removed unless it is published.
#[derive(Debug)]
struct Draft {
    out: BufWriter<NamedTempFile>,
    target: PathBuf,
    /// A device or a pipe, such as /dev/stdout, which must be written to and not replaced.
    special: bool,
}

impl Draft {
    fn create(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(io::Error::other("it is a folder"));
        }
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Self {
                out: BufWriter::new(NamedTempFile::new()?),
                target: path.into(),
                special: true,
            });
        }
        // A symbolic link keeps pointing at the file.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().unwrap_or(&target);
        // Opened like any new file, so that it gets the usual permissions and not tempfile's private ones.
        let file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self { out: BufWriter::new(file), target, special: false })
    }

    fn publish(self) -> io::Result<()> {
        let file = self.out.into_inner()?;
        if self.special {
            return io::copy(&mut file.reopen()?, &mut fs::File::create(&self.target)?).map(drop);
        }
        file.as_file().sync_all()?;
        file.persist(&self.target)?;
        Ok(())
    }
}

/// Writes levels one at a time. The file appears on [`LevelWriter::finish`].
#[derive(Debug)]
pub struct LevelWriter {
    path: PathBuf,
    draft: Draft,
    binary: bool,
    separator: &'static str,
    digits: Option<usize>,
    side: usize,
    count: usize,
    written: usize,
}

impl LevelWriter {
    /// Starts a .npy file of complex128 or a text file, by the extension. With no `count`, the file holds
    /// one level and has no time axis.
    pub fn create(path: &Path, side: usize, count: Option<usize>) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let (binary, separator) = match extension.as_str() {
            "npy" => (true, ""),
            "csv" => (false, ","),
            "tsv" => (false, "\t"),
            "txt" | "dat" | "" => (false, " "),
            _ => {
                let cause =
                    "levels are written as .npy, or as text (.txt, .dat, .csv, .tsv); change the extension";
                return Err(Error::input(path.display(), cause));
            }
        };
        let mut draft = Draft::create(path).map_err(|error| cannot_write(path, &error))?;
        if binary {
            let shape = count.into_iter().chain([side; 2]).collect();
            npy_header(shape, &mut draft.out).map_err(|error| cannot_write(path, &error))?;
        }
        let count = count.unwrap_or(1);
        Ok(Self { path: path.into(), draft, binary, separator, digits: None, side, count, written: 0 })
    }

    /// Rounds text to this many significant digits, in place of all that reading it back needs.
    #[must_use]
    pub fn with_digits(self, digits: u32) -> Self {
        Self { digits: Some(digits.max(1) as usize), ..self }
    }

    pub fn push<N: Field>(&mut self, level: &Matrix<N>) -> Result<()> {
        if level.side() != self.side || self.written == self.count {
            return Err(self.misfit());
        }
        self.written += 1;
        let written = if self.binary { self.push_binary(level) } else { self.push_text(level) };
        written.map_err(|error| cannot_write(&self.path, &error))
    }

    pub fn finish(self) -> Result<()> {
        if self.written != self.count {
            return Err(self.misfit());
        }
        self.draft.publish().map_err(|error| cannot_write(&self.path, &error))
    }

    fn misfit(&self) -> Error {
        let shape = shape_text([self.count, self.side, self.side]);
        Error::input(self.path.display(), format!("the levels to write do not make the shape {shape}"))
    }

    fn push_binary<N: Field>(&mut self, level: &Matrix<N>) -> io::Result<()> {
        for entry in level.entries() {
            // Passing f64 through MPFR would take longer than the run itself.
            let parts = match (entry as &dyn std::any::Any).downcast_ref::<num_complex::Complex64>() {
                Some(z) => [z.re, z.im],
                None => {
                    let z = entry.to_complex();
                    let parts = [z.real(), z.imag()];
                    if parts.iter().any(|part| part.is_finite() && part.to_f64().is_infinite()) {
                        return Err(io::Error::other("a value is too large for complex128; write text"));
                    }
                    parts.map(Float::to_f64)
                }
            };
            self.draft.out.write_all(parts.map(f64::to_le_bytes).as_flattened())?;
        }
        Ok(())
    }

    /// A line for each j, with the columns re, im, re, im, … and nothing else, so that `fscanf`,
    /// Fortran's `read` and `loadtxt` take it as it is.
    fn push_text<N: Field>(&mut self, level: &Matrix<N>) -> io::Result<()> {
        if self.written > 1 {
            writeln!(self.draft.out)?;
        }
        for j in 0..self.side {
            let entries = level.row(j).iter().map(|entry| entry.to_complex().into_real_imag());
            let parts: Vec<_> =
                entries.flat_map(<[Float; 2]>::from).map(|part| self.decimal(&part)).collect();
            writeln!(self.draft.out, "{}", parts.join(self.separator))?;
        }
        Ok(())
    }

    fn decimal(&self, value: &Float) -> String {
        // With no count given, MPFR takes as many digits as tell any two numbers of that precision apart.
        let (negative, digits, exponent) = value.to_sign_string_exp(10, self.digits);
        let sign = if negative { "-" } else { "" };
        match exponent {
            Some(exponent) => format!("{sign}{}.{}e{:+03}", &digits[..1], &digits[1..], exponent - 1),
            None => format!("{sign}{digits}"),
        }
    }
}

fn npy_header(shape: Vec<usize>, out: &mut impl Write) -> io::Result<()> {
    let type_descriptor = "'<c16'".parse().map_err(io::Error::other)?;
    Header { type_descriptor, layout: Layout::Standard, shape }.write(out).map_err(io::Error::other)
}
