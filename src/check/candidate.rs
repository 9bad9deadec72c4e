//! The levels under judgement, from a file or from memory.

use std::any::Any;

use num_complex::Complex64;
use rug::Complex;

use super::Selection;
use super::size::{Working, nearest_double};
use crate::arrays::{Resolution, Stack};
use crate::error::Result;
use crate::number::{Matrix, Number};

/// Where levels are kept.
pub trait Store {
    fn double(&self, index: usize) -> Result<Matrix<Complex64>>;
    fn wide(&self, index: usize, bits: u32) -> Result<Matrix<Complex>>;
}

impl Store for Stack {
    fn double(&self, index: usize) -> Result<Matrix<Complex64>> {
        self.level(index, crate::number::DOUBLE_BITS)
    }

    fn wide(&self, index: usize, bits: u32) -> Result<Matrix<Complex>> {
        self.level(index, bits)
    }
}

impl<N: Number> Store for &[Matrix<N>] {
    fn double(&self, index: usize) -> Result<Matrix<Complex64>> {
        let level = &self[index];
        Ok((level as &dyn Any).downcast_ref().cloned().unwrap_or_else(|| level.map(nearest_double)))
    }

    fn wide(&self, index: usize, bits: u32) -> Result<Matrix<Complex>> {
        Ok(self[index].map(|z| Complex::with_val(bits, z.to_complex())))
    }
}

/// A way to undo a slip in saving. The default changes nothing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct View {
    pub transposed: bool,
    pub conjugated: bool,
    pub parts_swapped: bool,
    /// How many levels stand in the file before the first.
    pub skipped: usize,
}

#[derive(Clone, Copy)]
pub struct Candidate<'a> {
    pub store: &'a dyn Store,
    pub selection: Selection,
    pub resolution: Resolution,
    pub view: View,
}

impl Candidate<'_> {
    /// Level `n`, if it is held.
    pub fn level<N: Working>(&self, n: usize, bits: u32) -> Result<Option<Matrix<N>>> {
        let Some(index) = self.selection.index(n) else { return Ok(None) };
        let mut level = N::read(self.store, index + self.view.skipped, bits)?;
        if self.view.transposed {
            level = level.transposed();
        }
        if self.view.conjugated {
            level = level.into_map(N::conjugate);
        }
        if self.view.parts_swapped {
            level = level.into_map(|z| z.conjugate().times_i());
        }
        Ok(Some(level))
    }
}
