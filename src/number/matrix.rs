//! Square matrices.

use std::ops::{Index, IndexMut};

use num_complex::Complex64;
use rug::Float;

use super::{Field, Measured, Number};
use crate::error::Error;

/// A node (j, m) of the grid, with j along x.
pub type Node = (usize, usize);

/// A square matrix, stored by rows. A level is indexed `[(j, m)]`, with j along x.
///
/// ```
/// use nls_oracle::{Complex64, Matrix};
///
/// let level = Matrix::from_fn(3, |j, m| Complex64::new(j as f64, m as f64));
/// assert_eq!(level[(2, 1)], Complex64::new(2.0, 1.0));
/// assert_eq!(level.entries()[2 * 3 + 1], level[(2, 1)]);
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Matrix<T> {
    side: usize,
    entries: Vec<T>,
}

impl<T> Matrix<T> {
    /// The matrix with entries `entry(j, m)`, made row by row.
    pub fn from_fn(side: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(side * side);
        for j in 0..side {
            entries.extend((0..side).map(|m| entry(j, m)));
        }
        Self { side, entries }
    }

    /// The matrix with these entries, row by row; an error unless their number is a square.
    pub fn from_entries(entries: Vec<T>) -> Result<Self, Error> {
        let side = entries.len().isqrt();
        if side * side != entries.len() {
            return Err(Error::input("matrix", format!("{} entries do not make a square", entries.len())));
        }
        Ok(Self { side, entries })
    }

    /// The number of rows: J + 1 for a level.
    pub fn side(&self) -> usize {
        self.side
    }

    /// The entries, row by row.
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    /// The matrix of `function` applied to each entry.
    pub fn map<'a, U>(&'a self, function: impl FnMut(&'a T) -> U) -> Matrix<U> {
        Matrix { side: self.side, entries: self.entries.iter().map(function).collect() }
    }

    /// For entries that are known to number `side`².
    pub(crate) fn with_side(side: usize, entries: Vec<T>) -> Self {
        debug_assert_eq!(entries.len(), side * side);
        Self { side, entries }
    }

    pub(crate) fn into_map<U>(self, function: impl FnMut(T) -> U) -> Matrix<U> {
        Matrix { side: self.side, entries: self.entries.into_iter().map(function).collect() }
    }

    pub(crate) fn into_entries(self) -> Vec<T> {
        self.entries
    }

    pub(crate) fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }

    pub(crate) fn row(&self, j: usize) -> &[T] {
        &self.entries[j * self.side..][..self.side]
    }

    /// Every (j, m), row by row.
    #[doc(hidden)]
    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<T> {
        let side = self.side;
        (0..side).flat_map(move |j| (0..side).map(move |m| (j, m)))
    }

    pub(crate) fn transposed(mut self) -> Self {
        for j in 0..self.side {
            for m in 0..j {
                self.entries.swap(j * self.side + m, m * self.side + j);
            }
        }
        self
    }
}

/// Arithmetic entry by entry, on matrices of one size.
#[doc(hidden)]
impl<N: Field> Matrix<N> {
    pub fn plus(&self, other: &Self) -> Self {
        Self::from_fn(self.side, |j, m| self[(j, m)].clone() + &other[(j, m)])
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self::from_fn(self.side, |j, m| self[(j, m)].clone() - &other[(j, m)])
    }

    pub fn times(&self, factor: &N) -> Self {
        self.map(|z| z.clone() * factor)
    }

    /// The largest modulus of a finite matrix, at the precision of its entries.
    pub fn max_norm(&self) -> Float {
        self.entries.iter().map(N::modulus).max_by(Float::total_cmp).unwrap_or_else(|| Float::new(1))
    }
}

impl<N: Number> Matrix<N> {
    /// The root of the sum of the squared moduli, over all nodes.
    pub(crate) fn frobenius(&self) -> N {
        N::frobenius(&self.entries)
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.entries.iter().all(N::is_finite)
    }
}

impl Matrix<Complex64> {
    /// The max norm without leaving f64; infinite if there is a NaN.
    pub(crate) fn largest(&self) -> f64 {
        Measured::norm(self).to_f64()
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    #[inline]
    fn index(&self, (j, m): (usize, usize)) -> &T {
        assert!(m < self.side, "column out of range");
        &self.entries[j * self.side + m]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    #[inline]
    fn index_mut(&mut self, (j, m): (usize, usize)) -> &mut T {
        assert!(m < self.side, "column out of range");
        &mut self.entries[j * self.side + m]
    }
}
