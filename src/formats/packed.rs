//! Levels whose type and order are known, as they come from a stream or from another language's memory.

use num_complex::Complex64;
use rug::Complex;

use super::error::ReadResult;
use super::readers::npy::element;
use super::rounding::Resolution;
use super::scalar::Scalar;
#[cfg(feature = "cli")]
use super::scalar::ScalarKind;
use crate::error::{Error, Result};
use crate::number::Matrix;

/// How the values of a level are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Packing {
    pub scalar: Scalar,
    pub is_complex: bool,
    /// Whether j runs fastest.
    pub is_by_columns: bool,
}

impl Packing {
    pub fn level_bytes(self, side: usize) -> usize {
        side * side * self.scalar.width * (1 + usize::from(self.is_complex))
    }
}

/// Whole levels, one after another.
#[derive(Debug, Clone)]
pub struct Packed {
    pub(super) bytes: Vec<u8>,
    pub(super) packing: Packing,
    pub(super) side: usize,
}

impl Packed {
    /// Levels in C order, of a NumPy type such as `<c16`.
    pub fn new(bytes: Vec<u8>, numpy_type: &str, side: usize) -> Result<Self> {
        let read = || {
            let (scalar, is_complex) = element(numpy_type)?;
            let packing = Packing {
                scalar: scalar.resolved(&bytes[..bytes.len().min(1 << 16)]),
                is_complex,
                is_by_columns: false,
            };
            ReadResult::Ok(packing)
        };
        let packing = read().map_err(|error| error.in_file("levels".as_ref()))?;
        if side == 0 || !bytes.len().is_multiple_of(packing.level_bytes(side)) {
            return Err(Error::input(
                "levels",
                format!("found {} bytes, which are no whole levels", bytes.len()),
            ));
        }
        Ok(Self { bytes, packing, side })
    }

    /// J + 1.
    pub fn side(&self) -> usize {
        self.side
    }

    /// The number of levels.
    pub fn count(&self) -> usize {
        self.bytes.len() / self.packing.level_bytes(self.side)
    }

    /// The precision of the type.
    pub fn resolution(&self) -> Resolution {
        Resolution::binary(self.packing.scalar.bits())
    }

    /// `value` makes one from the bytes of its real part and those of its imaginary part, which may be absent.
    fn level<T>(&self, index: usize, value: impl Fn(&[u8], Option<&[u8]>) -> T) -> Matrix<T> {
        let (Packing { scalar, is_complex, is_by_columns }, size) =
            (self.packing, self.packing.level_bytes(self.side));
        let values = self.bytes[index * size..][..size].chunks_exact(size / (self.side * self.side));
        let values = values.map(|bytes| value(bytes, is_complex.then(|| &bytes[scalar.width..])));
        let level = Matrix::with_side(self.side, values.collect());
        if is_by_columns { level.transposed() } else { level }
    }

    /// One level in f64.
    pub fn doubles(&self, index: usize) -> Matrix<Complex64> {
        let scalar = self.packing.scalar;
        let double = |bytes: &[u8]| f64::from_le_bytes(std::array::from_fn(|k| bytes[k]));
        match scalar {
            // With the type spelt out, the loop is a plain copy.
            Scalar::DOUBLE => self.level(index, |re, im| {
                Complex64::new(double(&re[..8]), im.map_or(0.0, |im| double(&im[..8])))
            }),
            _ => self.level(index, |re, im| {
                Complex64::new(scalar.double(re, 0), im.map_or(0.0, |im| scalar.double(im, 0)))
            }),
        }
    }

    pub(crate) fn wides(&self, index: usize, bits: u32) -> Matrix<Complex> {
        let scalar = self.packing.scalar;
        self.level(index, |re, im| match im {
            Some(im) => Complex::with_val(bits, (scalar.wide(re, 0), scalar.wide(im, 0))),
            None => Complex::with_val(bits, scalar.wide(re, 0)),
        })
    }
}

/// The type of raw values with parts of this many bytes.
#[cfg(feature = "cli")]
pub(super) fn ieee(width: usize, big_endian: bool) -> Scalar {
    Scalar { kind: ScalarKind::Ieee, width, big_endian }
}
