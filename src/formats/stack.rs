//! The levels in a file.

use std::path::{Path, PathBuf};

use num_complex::Complex64;

use super::array::Array;
use super::layout::Layout;
use super::{Expected, Outcome, Resolution, choice, format};
use crate::error::{Error, Result};
use crate::number::{Matrix, Number};

/// A file of levels whose shape fits the case.
#[derive(Debug)]
pub struct Stack {
    path: PathBuf,
    array: Array,
    layout: Layout,
}

impl Stack {
    /// Opens a file in any format, which is told from its contents.
    pub fn open(path: &Path, expected: &Expected) -> Result<Self> {
        Self::open_guided(path, expected, None)
    }

    /// [`Stack::open`] for a file that should start with `initial`. Where the file leaves its order or its
    /// time axis open, the reading is taken under which it does.
    pub fn open_guided(
        path: &Path,
        expected: &Expected,
        initial: Option<&Matrix<Complex64>>,
    ) -> Result<Self> {
        let open = || -> Outcome<Self> {
            let mut array = format::read(path, expected)?;
            let layout = choice::settle(&mut array, expected, initial)?;
            Ok(Self { path: path.into(), array, layout })
        };
        open().map_err(|fault| fault.in_file(path))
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

    /// The choices made where the file left something open.
    pub fn assumptions(&self) -> &[String] {
        &self.array.assumptions
    }

    /// One level, correctly rounded to `bits`. NaN and infinity come through as they are.
    pub fn level<N: Number>(&self, index: usize, bits: u32) -> Result<Matrix<N>> {
        if index >= self.len() {
            return Err(Error::input(self.path.display(), format!("the file holds no level {index}")));
        }
        self.array.values.level(&self.layout, index, bits).map_err(|fault| fault.in_file(&self.path))
    }
}
