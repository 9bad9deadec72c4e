//! Sharing a matrix between threads. Each entry is made alone, so no bit depends on their number.

use std::mem::needs_drop;

use rayon::prelude::*;

use crate::number::{Field, Matrix};

/// Whether a matrix of this side is worth sharing. Numbers that own memory are about a hundred times slower.
fn is_shared<N>(side: usize) -> bool {
    side >= if needs_drop::<N>() { 8 } else { 128 } && rayon::current_num_threads() > 1
}

/// Numbers that are done with, whose memory serves for the next results.
pub struct Spare<N>(Vec<N>);

impl<N: Field> Spare<N> {
    #[inline]
    pub fn sum(&mut self, a: &N, b: &N) -> N {
        self.take().map_or_else(|| a.clone() + b, |spare| spare.into_sum(a, b))
    }

    #[inline]
    pub fn product(&mut self, a: &N, b: &N) -> N {
        self.take().map_or_else(|| a.clone() * b, |spare| spare.into_product(a, b))
    }

    #[inline]
    pub fn scaled(&mut self, a: &N, real: &N) -> N {
        self.take().map_or_else(|| a.clone().scaled(real), |spare| spare.into_scaled(a, real))
    }

    #[inline]
    fn take(&mut self) -> Option<N> {
        if needs_drop::<N>() { self.0.pop() } else { None }
    }

    #[inline]
    pub fn put(&mut self, number: N) {
        if needs_drop::<N>() {
            self.0.push(number);
        }
    }
}

impl<N> Default for Spare<N> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// [`Matrix::from_fn`] on several threads.
pub fn build<N: Field>(side: usize, entry: impl Fn(usize, usize) -> N + Sync) -> Matrix<N> {
    build_with(side, |(), j, m| entry(j, m))
}

/// The same, where `entry` works in some scratch space, which is made once for each task.
pub fn build_with<N: Field, S: Default>(
    side: usize,
    entry: impl Fn(&mut S, usize, usize) -> N + Sync,
) -> Matrix<N> {
    if !is_shared::<N>(side) {
        let mut scratch = S::default();
        return Matrix::from_fn(side, |j, m| entry(&mut scratch, j, m));
    }
    let nodes = (0..side * side).into_par_iter().with_min_len(side);
    Matrix::with_side(
        side,
        nodes.map_init(S::default, |scratch, k| entry(scratch, k / side, k % side)).collect(),
    )
}

/// Does some work on each part of a matrix of N.
pub fn for_each<N, Part: Send>(
    side: usize,
    parts: impl Iterator<Item = Part>,
    work: impl Fn(Part) + Sync + Send,
) {
    if is_shared::<N>(side) {
        parts.collect::<Vec<_>>().into_par_iter().for_each(work);
    } else {
        parts.for_each(work);
    }
}

/// Replaces each entry, in its own memory. `entry` also gets scratch space, and its place in [`Matrix::entries`].
pub fn update<N: Field, S: Default>(
    matrix: Matrix<N>,
    entry: impl Fn(&mut S, N, usize) -> N + Sync,
) -> Matrix<N> {
    let (side, old) = (matrix.side(), matrix.into_entries());
    let entries = if is_shared::<N>(side) {
        let old = old.into_par_iter().enumerate().with_min_len(side);
        old.map_init(S::default, |scratch, (k, z)| entry(scratch, z, k)).collect()
    } else {
        let mut scratch = S::default();
        old.into_iter().enumerate().map(|(k, z)| entry(&mut scratch, z, k)).collect()
    };
    Matrix::with_side(side, entries)
}

/// [`Matrix::minus`] on several threads, in the memory of `left`.
pub fn difference<N: Field>(left: Matrix<N>, right: &Matrix<N>) -> Matrix<N> {
    update(left, |(), z, k| z - &right.entries()[k])
}
