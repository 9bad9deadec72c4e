//! The levels under judgement, from a file or from memory.

use super::arithmetic::{Store, Working};
use super::selection::Selection;
use crate::error::Result;
use crate::formats::Resolution;
use crate::number::Matrix;

/// A way to undo a mistake in writing the levels. The default changes nothing.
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

impl<'a> Candidate<'a> {
    pub fn new(store: &'a dyn Store, selection: Selection, resolution: Resolution) -> Self {
        Self { store, selection, resolution, view: View::default() }
    }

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
