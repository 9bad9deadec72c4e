//! Sharing a matrix between threads. Each entry is made alone, so no bit depends on their number.

use rayon::prelude::*;

use crate::number::{Field, Matrix};

/// The side from which a matrix is worth sharing. Numbers that own memory are about a hundred times slower.
pub const fn parallel_side<N>() -> usize {
    if std::mem::needs_drop::<N>() { 12 } else { 128 }
}

/// [`Matrix::from_fn`] on several threads.
pub fn build<N: Field>(side: usize, entry: impl Fn(usize, usize) -> N + Sync) -> Matrix<N> {
    if side < parallel_side::<N>() {
        return Matrix::from_fn(side, entry);
    }
    let nodes = (0..side * side).into_par_iter().with_min_len(side);
    Matrix::with_side(side, nodes.map(|k| entry(k / side, k % side)).collect())
}

/// [`Matrix::minus`] on several threads.
pub fn difference<N: Field>(left: &Matrix<N>, right: &Matrix<N>) -> Matrix<N> {
    build(left.side(), |j, m| left[(j, m)].clone() - &right[(j, m)])
}
