//! Seeded random numbers, the same on every machine.

use super::field::Field;
use super::matrix::Matrix;

/// Output `index` of SplitMix64, counted from 0. Stored cases depend on every bit of it.
pub fn split_mix(seed: u64, index: u64) -> u64 {
    let state = seed.wrapping_add((index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let once = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let twice = (once ^ (once >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    twice ^ (twice >> 31)
}

/// A matrix with no symmetry, whose parts are multiples of 1/16 in [−1, 1] and so exact in every type.
pub fn random_matrix<N: Field>(side: usize, seed: u64, bits: u32) -> Matrix<N> {
    let part = |index: usize| N::fraction((split_mix(seed, index as u64) % 33) as i64 - 16, 16, bits);
    Matrix::from_fn(side, |j, m| part(2 * (j * side + m) + 1).times_i() + &part(2 * (j * side + m)))
}
