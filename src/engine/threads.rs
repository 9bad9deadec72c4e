//! Sharing a matrix between threads. Each entry is made alone, so no bit depends on their number.
//!
//! Rayon is handed the work as `&dyn Fn`. Otherwise it is compiled anew for every closure, and the build is long.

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
    build_with(side, |_, j, m| entry(j, m))
}

/// The same, with spare numbers that last through a task.
pub fn build_with<N: Field>(
    side: usize,
    entry: impl Fn(&mut Spare<N>, usize, usize) -> N + Sync,
) -> Matrix<N> {
    if is_shared::<N>(side) {
        return shared(side, vec![(); side * side], &|spare, (), k| entry(spare, k / side, k % side));
    }
    let mut spare = Spare::default();
    Matrix::from_fn(side, |j, m| entry(&mut spare, j, m))
}

/// Makes each entry from the old one, in its memory. `entry` also gets its place in [`Matrix::entries`].
pub fn update<N: Field>(matrix: Matrix<N>, entry: impl Fn(&mut Spare<N>, N, usize) -> N + Sync) -> Matrix<N> {
    let (side, old) = (matrix.side(), matrix.into_entries());
    if is_shared::<N>(side) {
        return shared(side, old, &entry);
    }
    let mut spare = Spare::default();
    Matrix::with_side(side, old.into_iter().enumerate().map(|(k, z)| entry(&mut spare, z, k)).collect())
}

fn shared<Old: Send, N: Field>(
    side: usize,
    old: Vec<Old>,
    entry: &(dyn Fn(&mut Spare<N>, Old, usize) -> N + Sync),
) -> Matrix<N> {
    let old = old.into_par_iter().enumerate().with_min_len(side);
    Matrix::with_side(side, old.map_init(Spare::default, |spare, (k, z)| entry(spare, z, k)).collect())
}

/// Does some work on each part of a matrix of N.
pub fn for_each<N, Part: Send>(side: usize, parts: impl Iterator<Item = Part>, work: impl Fn(Part) + Sync) {
    if is_shared::<N>(side) {
        parts.collect::<Vec<_>>().into_par_iter().for_each(&work as &(dyn Fn(Part) + Sync));
    } else {
        parts.for_each(work);
    }
}

/// [`Matrix::minus`] on several threads, in the memory of `left`.
pub fn difference<N: Field>(left: Matrix<N>, right: &Matrix<N>) -> Matrix<N> {
    update(left, |_, z, k| z - &right.entries()[k])
}
