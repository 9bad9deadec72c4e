//! How finely a file holds its values.

use crate::number::DOUBLE_BITS;

/// The precision of a file.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Resolution {
    /// A working precision that holds the values; never less than that of f64.
    pub bits: u32,
    /// log₂ of ε, the largest relative spacing of the values: −52 for f64.
    pub relative: f64,
    /// log₂ of the last place, for a fixed number of decimals.
    pub absolute: Option<f64>,
}

impl Resolution {
    /// Binary floating point with a significand of `bits` bits.
    pub fn binary(bits: u32) -> Self {
        Self { bits: bits.max(DOUBLE_BITS), relative: 1.0 - f64::from(bits), absolute: None }
    }
}
