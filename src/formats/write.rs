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
        let shape = shape_text(&[self.count, self.side, self.side]);
        Error::input(self.path.display(), format!("the levels to write do not make the shape {shape}"))
    }

    fn push_binary<N: Field>(&mut self, level: &Matrix<N>) -> io::Result<()> {
        let rounded;
        // Passing f64 through MPFR would take longer than the run itself.
        let level: &Matrix<Complex64> = match (level as &dyn std::any::Any).downcast_ref() {
            Some(level) => level,
            None => {
                rounded = self.in_double(level)?;
                &rounded
            }
        };
        let mut values = level.entries().iter().map(|z| [z.re, z.im].map(f64::to_le_bytes));
        values.try_for_each(|bytes| self.draft.out.write_all(bytes.as_flattened()))
    }

    /// The level in f64, unless its largest value would overflow there, or lose digits by underflow.
    fn in_double<N: Field>(&self, level: &Matrix<N>) -> io::Result<Matrix<Complex64>> {
        let (mut overflows, mut largest) = (false, 0.0);
        let rounded = level.map(|entry| {
            let [re, im] = <[Float; 2]>::from(entry.to_complex().into_real_imag()).map(|part| {
                let double = part.to_f64();
                overflows |= part.is_finite() && double.is_infinite();
                largest = double.abs().max(largest);
                double
            });
            Complex64::new(re, im)
        });
        let underflows = largest < f64::MIN_POSITIVE && !level.entries().iter().all(N::is_zero);
        if overflows || underflows {
            let (level, size) = (self.written - 1, if overflows { "large" } else { "small" });
            return Err(io::Error::other(format!("level {level} is too {size} for complex128; write text")));
        }
        Ok(rounded)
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
