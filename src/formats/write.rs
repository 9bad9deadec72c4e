//! Writing levels, as .npy or as text.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ndarray_npy::npy::header::{Header, Layout};
use num_complex::Complex64;
use rug::Float;

use super::draft::{Draft, cannot_write};
use super::shape::shape_text;
use crate::error::{Error, Result};
use crate::number::{Field, Matrix};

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
            npy_header(side, count, &mut draft.out).map_err(|error| cannot_write(path, &error))?;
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
        let shape = shape_text(&[self.count, self.side, self.side]);
        Error::input(self.path.display(), format!("the levels to write do not make the shape {shape}"))
    }

    /// Refuses a level whose largest value would overflow in f64, or lose digits by underflow.
    fn push_binary<N: Field>(&mut self, level: &Matrix<N>) -> io::Result<()> {
        let rounded = level.map(N::to_double);
        let largest = rounded.entries().iter().fold(0.0, |most, z| z.re.abs().max(z.im.abs()).max(most));
        if !largest.is_normal() && rounded.map(Field::to_complex) != level.map(N::to_complex) {
            let (level, size) = (self.written - 1, if largest > 1.0 { "large" } else { "small" });
            return Err(io::Error::other(format!("level {level} is too {size} for complex128; write text")));
        }
        npy_values(&rounded, &mut self.draft.out)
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

/// The start of a .npy file of complex128. With no `count`, it has no time axis.
pub fn npy_header(side: usize, count: Option<usize>, out: &mut impl Write) -> io::Result<()> {
    let type_descriptor = "'<c16'".parse().map_err(io::Error::other)?;
    let shape = count.into_iter().chain([side; 2]).collect();
    Header { type_descriptor, layout: Layout::Standard, shape }.write(out).map_err(io::Error::other)
}

/// One level, as it follows that.
pub fn npy_values(level: &Matrix<Complex64>, out: &mut impl Write) -> io::Result<()> {
    level.entries().iter().try_for_each(|z| out.write_all([z.re, z.im].map(f64::to_le_bytes).as_flattened()))
}
