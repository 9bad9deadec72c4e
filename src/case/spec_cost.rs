//! What a run of the specification would cost. A step takes (J + 1)⁴ products and holds 2(J + 1)³ numbers.

use super::definition::{Case, wide_bytes};
use super::problem::Problem;
use crate::error::{Error, Result};
use crate::limits::{SPEC_BYTES, SPEC_SECONDS};
use crate::spec::Weights;

/// Refuses a run that would take hours or too much memory. `wide_bits` is `None` for f64.
///
/// The times are rough figures for one core of a recent machine. They are fixed, so that every machine refuses
/// the same runs.
pub fn require_affordable<P: Problem>(case: &Case<P>, wide_bits: Option<u32>) -> Result<()> {
    let (side, steps) = (case.intervals() as f64 + 1.0, case.steps() as f64);
    let (product_seconds, number_bytes) = match wide_bits {
        None => (3e-9, 16),
        Some(bits) => (4e-7 + 4e-8 * libm::pow(f64::from(bits) / 256.0, 1.6), wide_bytes(bits)),
    };
    // Each node has about 50 more products. The paper's weights of step n are fractions of n bits.
    let products = side * side * (side * side + 50.0);
    let weights_seconds = 3e-6
        + if matches!(case.reading.weights, Weights::Paper | Weights::Exchanged) {
            2e-10 * steps
        } else {
            0.0
        };
    let seconds = steps * (products * product_seconds + weights_seconds);
    let bytes = 2.0 * side * side * side * number_bytes as f64;
    let cost = if bytes > SPEC_BYTES as f64 {
        format!("hold {:.0} MiB, and its limit is {} MiB", bytes / f64::from(1 << 20), SPEC_BYTES >> 20)
    } else if seconds > SPEC_SECONDS {
        format!("take about {:.0} hours, and its limit is one", (seconds / 3600.0).ceil())
    } else {
        return Ok(());
    };
    Err(Error::input(&case.name, format!("the spec solver would {cost}; use --solver engine, the default")))
}
