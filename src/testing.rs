//! What the unit tests share. Every random test is seeded, so a failure replays.

use proptest::test_runner::{Config, RngSeed};
use rug::Complex;

use crate::number::{Field, Matrix};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

/// The binary logarithm of ‖found − expected‖/‖expected‖, in the max norm.
pub fn relative_error_bits<N: Field>(found: &Matrix<N>, expected: &Matrix<Complex>) -> f64 {
    let error = expected.minus(&found.map(N::to_complex)).max_norm();
    (error / expected.max_norm()).log2().to_f64()
}
