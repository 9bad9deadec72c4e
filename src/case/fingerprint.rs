//! A hash of every bit of a run. `docs/cases.md` defines it.

use rug::Float;
use sha2::{Digest, Sha256};

use crate::number::{Matrix, Number, Significand};

/// SHA-256 of the levels so far.
#[derive(Debug, Default)]
pub struct Fingerprint(Sha256);

impl Fingerprint {
    pub fn add<N: Number>(&mut self, level: &Matrix<N>) {
        let mut bytes = Vec::new();
        for row in level.entries().chunks(level.side()) {
            bytes.clear();
            for z in row {
                if N::IS_DOUBLE {
                    let double = z.to_double();
                    // These are the bytes that a .npy file holds.
                    bytes.extend([double.re, double.im].map(f64::to_le_bytes).as_flattened());
                } else {
                    let wide = z.to_complex();
                    [wide.real(), wide.imag()].into_iter().for_each(|part| push_wide(&mut bytes, part));
                }
            }
            self.0.update(&bytes);
        }
    }

    pub fn finish(self) -> String {
        format!("{:x}", self.0.finalize())
    }
}

/// Writes a number as ±odd·2^exponent, which does not depend on the size of GMP's limbs.
fn push_wide(bytes: &mut Vec<u8>, x: &Float) {
    let written = Significand::read(x, |digits| {
        let (sign, exponent) = (if x.is_sign_negative() { -1i8 } else { 1 }, digits.lowest_one());
        let length = ((digits.end - exponent) as u32).div_ceil(8);
        bytes.extend(sign.to_le_bytes());
        bytes.extend((exponent as i32).to_le_bytes());
        bytes.extend(length.to_le_bytes());
        let end = bytes.len() + length as usize;
        (exponent..digits.end).step_by(64).for_each(|place| bytes.extend(digits.word(place).to_le_bytes()));
        bytes.truncate(end);
    });
    written.unwrap_or_else(|| bytes.extend([0; 9]));
}
