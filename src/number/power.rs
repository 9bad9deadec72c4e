//! The exponent of the nonlinearity, prepared once for many evaluations.

use super::{Exact, Number};

/// The largest numerator and denominator for which a root beats a general power.
const SIMPLE: u32 = 20;

/// The exponent in |u|^(−2θ) = (|u|²)^(−θ).
#[derive(Debug, Clone)]
pub struct Power<N> {
    /// −θ.
    pub(crate) exponent: N,
    /// −θ in lowest terms, if it is a simple fraction.
    pub(crate) fraction: Option<(i32, u32)>,
}

impl<N: Number> Power<N> {
    pub(crate) fn new(theta: &Exact, bits: u32) -> Self {
        let fraction = theta
            .as_rational()
            .and_then(|theta| Some((theta.numer().to_i32()?.checked_neg()?, theta.denom().to_u32()?)))
            .filter(|(numerator, denominator)| numerator.unsigned_abs().max(*denominator) <= SIMPLE);
        Self { exponent: -N::exact(theta, bits), fraction }
    }
}
