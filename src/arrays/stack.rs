//! The levels in a file.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use num_complex::Complex64;
use rug::Float;

use super::array::{Array, Source};
use super::layout::{self, Layout};
use super::{Expected, Fault, Outcome, Resolution, npy};
use crate::error::{Error, Result};
use crate::number::{DOUBLE_BITS, Matrix, Number};

/// A file of levels whose shape fits the case.
#[derive(Debug)]
pub struct Stack {
    path: PathBuf,
    side: usize,
    array: Array,
    layout: Layout,
    assumptions: Vec<String>,
}

impl Stack {
    /// Opens a file in any format, which is told from its contents.
    pub fn open(path: &Path, expected: &Expected) -> Result<Self> {
        Self::read(path, expected).map_err(|fault| fault.in_file(path))
    }

    fn read(path: &Path, expected: &Expected) -> Outcome<Self> {
        let file = File::open(path)?;
        let source = Source::File { length: file.metadata()?.len() as usize, file: Mutex::new(file) };
        if !source.sample(0, 8)?.starts_with(npy::MAGIC) {
            return Err("this is not a .npy file".into());
        }
        let array = npy::read(source, "NumPy .npy")?;
        let layout = layout::fit(&array, expected)?;
        Ok(Self { path: path.into(), side: expected.side, array, layout, assumptions: Vec::new() })
    }

    /// The number of levels, which is one of the expected counts.
    pub fn len(&self) -> usize {
        self.layout.time.length
    }

    pub fn resolution(&self) -> Resolution {
        self.array.resolution
    }

    /// What was read, such as "NumPy .npy, complex128, shape (101, 11, 11)".
    pub fn description(&self) -> String {
        self.array.description.clone()
    }

    /// The choices made that a hint could change.
    pub fn assumptions(&self) -> &[String] {
        &self.assumptions
    }

    /// One level, exact if `bits` reaches the resolution's. NaN and infinity come through as they are.
    pub fn level<N: Number>(&self, index: usize, bits: u32) -> Result<Matrix<N>> {
        if index >= self.len() {
            return Err(Error::input(self.path.display(), format!("the file holds no level {index}")));
        }
        let Layout { time, row, column, imaginary } = self.layout;
        let (values, scalar) = (&self.array.values, self.array.values.scalar);
        let start = values.start + index * time.stride * scalar.width;
        let span = (self.side - 1) * (row + column) + imaginary.unwrap_or(0) + 1;
        let bytes = values.source.read(start..start + span * scalar.width);
        let bytes = bytes.map_err(|error| Fault::from(error).in_file(&self.path))?;
        Ok(Matrix::from_fn(self.side, |j, m| {
            let at = j * row + m * column;
            if scalar.bits() > DOUBLE_BITS {
                let re: N = real(&scalar.wide(&bytes, at), bits);
                let im = imaginary.map(|gap| real::<N>(&scalar.wide(&bytes, at + gap), bits).times_i());
                return im.iter().fold(re, |re, im| re + im);
            }
            let im = imaginary.map_or(0.0, |gap| scalar.double(&bytes, at + gap));
            N::from_f64(Complex64::new(scalar.double(&bytes, at), im), bits)
        }))
    }
}

fn real<N: Number>(value: &Float, bits: u32) -> N {
    match value.to_rational() {
        Some(rational) => N::rational(&rational, bits),
        None => N::from_f64(value.to_f64().into(), bits),
    }
}
