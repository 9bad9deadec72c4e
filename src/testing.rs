//! What the unit tests share. Every random test is seeded, so a failure replays.

use proptest::test_runner::{Config, RngSeed};
use rug::{Complex, Rational};

use crate::number::{Field, Gaussian, Matrix};
use crate::scheme::split_mix;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

pub fn gaussian(re: impl Into<Rational>, im: impl Into<Rational>) -> Gaussian {
    Gaussian { re: re.into(), im: im.into() }
}

/// A matrix with no symmetry, whose parts are multiples of 1/1024 in [−1, 1] and so exact in every type.
pub fn random_matrix<N: Field>(side: usize, seed: u64, bits: u32) -> Matrix<N> {
    let part = |index: usize| N::fraction((split_mix(seed, index as u64) % 2049) as i64 - 1024, 1024, bits);
    Matrix::from_fn(side, |j, m| part(2 * (j * side + m)).times_i() + &part(2 * (j * side + m) + 1))
}

/// The binary logarithm of ‖found − expected‖/‖expected‖, in the max norm.
pub fn relative_error_bits<N: Field>(found: &Matrix<N>, expected: &Matrix<Complex>) -> f64 {
    let error = expected.minus(&found.map(N::to_complex)).max_norm();
    (error / expected.max_norm()).log2().to_f64()
}
