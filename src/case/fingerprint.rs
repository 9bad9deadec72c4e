//! A hash of every bit of a run. `docs/cases.md` defines it.

use std::any::Any;

use num_complex::Complex64;
use rug::Complex;
use rug::integer::Order;
use sha2::{Digest, Sha256};

use crate::number::{Matrix, Number};

/// SHA-256 of the levels so far.
#[derive(Debug, Default)]
pub struct Fingerprint(Sha256);

impl Fingerprint {
    pub fn add<N: Number>(&mut self, level: &Matrix<N>) {
        match (level as &dyn Any).downcast_ref() {
            Some(double) => self.add_double(double),
            None => level.entries().iter().for_each(|z| self.add_wide(&z.to_complex())),
        }
    }

    /// Adds the bytes that a .npy file holds for this level.
    fn add_double(&mut self, level: &Matrix<Complex64>) {
        let mut bytes = Vec::with_capacity(16 * level.entries().len());
        for z in level.entries() {
            bytes.extend_from_slice(&z.re.to_le_bytes());
            bytes.extend_from_slice(&z.im.to_le_bytes());
        }
        self.0.update(bytes);
    }

    /// Adds each part as odd·2^exponent, which does not depend on the size of GMP's limbs.
    fn add_wide(&mut self, z: &Complex) {
        for part in [z.real(), z.imag()] {
            let (whole, exponent) = part.to_integer_exp().unwrap_or_default();
            let (zeros, exponent) =
                whole.find_one(0).map_or((0, 0), |zeros| (zeros, exponent + zeros as i32));
            let sign = whole.cmp0() as i8;
            let odd = (whole >> zeros).to_digits::<u8>(Order::Lsf);
            self.0.update(sign.to_le_bytes());
            self.0.update(exponent.to_le_bytes());
            self.0.update((odd.len() as u32).to_le_bytes());
            self.0.update(odd);
        }
    }

    pub fn finish(self) -> String {
        format!("{:x}", self.0.finalize())
    }
}
