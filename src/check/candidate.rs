//! Levels that are stored, in a file or in memory, and feeding them to the judge.

use num_complex::Complex64;
use rug::Complex;

use super::judge::Judge;
use super::options::CheckOptions;
use super::selection::Selection;
use super::trajectory;
use super::verdict::{Method, Verdict};
use crate::case::{Case, Problem, Progress};
use crate::error::Result;
use crate::formats::{Packed, Resolution, Stack};
use crate::number::{DOUBLE_BITS, Matrix, Number};

/// Where levels are kept.
pub trait Store {
    fn double(&self, index: usize) -> Result<Matrix<Complex64>>;
    fn wide(&self, index: usize, bits: u32) -> Result<Matrix<Complex>>;
}

impl Store for Stack {
    fn double(&self, index: usize) -> Result<Matrix<Complex64>> {
        self.level(index, DOUBLE_BITS)
    }

    fn wide(&self, index: usize, bits: u32) -> Result<Matrix<Complex>> {
        self.level(index, bits)
    }
}

impl Store for Packed {
    fn double(&self, index: usize) -> Result<Matrix<Complex64>> {
        Ok(self.doubles(index))
    }

    fn wide(&self, index: usize, bits: u32) -> Result<Matrix<Complex>> {
        Ok(self.wides(index, bits))
    }
}

impl<N: Number> Store for &[Matrix<N>] {
    fn double(&self, index: usize) -> Result<Matrix<Complex64>> {
        Ok(self[index].map(N::to_double))
    }

    fn wide(&self, index: usize, bits: u32) -> Result<Matrix<Complex>> {
        Ok(self[index].map(|z| Complex::with_val(bits, z.to_complex())))
    }
}

impl<N: Number> Store for Vec<Matrix<N>> {
    fn double(&self, index: usize) -> Result<Matrix<Complex64>> {
        self.as_slice().double(index)
    }

    fn wide(&self, index: usize, bits: u32) -> Result<Matrix<Complex>> {
        self.as_slice().wide(index, bits)
    }
}

/// The precision of levels in memory, which is that of the last.
pub fn resolution_of<N: Number>(levels: &[Matrix<N>]) -> Resolution {
    let entries = levels.last().into_iter().flat_map(Matrix::entries);
    Resolution::binary(entries.filter_map(N::precision).max().unwrap_or(DOUBLE_BITS))
}

/// The levels under judgement.
#[derive(Clone, Copy)]
pub struct Candidate<'a> {
    pub store: &'a dyn Store,
    pub selection: Selection,
    pub resolution: Resolution,
}

impl Candidate<'_> {
    /// Judges each level by its residual, and compares those that have none with a reference run.
    pub fn verdict<P: Problem>(
        self,
        case: &Case<P>,
        options: CheckOptions,
        progress: &dyn Progress,
    ) -> Result<Verdict> {
        let (mut judge, nodes) =
            (Judge::new(case, self.resolution, options)?, (case.intervals() as u64 + 1).pow(2));
        progress.expect(nodes * self.selection.count() as u64);
        for (index, number) in self.selection.levels().enumerate() {
            judge.push(number, self.store, index)?;
            progress.advance(nodes);
        }
        let mut verdict = Verdict { selection: self.selection, ..judge.verdict };
        if verdict.method == Method::Local && !options.is_local {
            trajectory::compare(case, self, &mut verdict, options, progress)?;
        }
        Ok(verdict)
    }
}
