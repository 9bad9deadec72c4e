//! Real numbers as binary files store them.

use std::io;
use std::ops::Range;

use rug::Float;
use rug::float::Special;

use super::source::Source;
use crate::number::DOUBLE_BITS;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Signed,
    Unsigned,
    /// IEEE 754, of 2, 4, 8 or 16 bytes.
    Ieee,
    /// x86's 80-bit `long double`, padded to 12 or 16 bytes.
    Extended,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Scalar {
    pub kind: Kind,
    /// In bytes.
    pub width: usize,
    pub big_endian: bool,
}

impl Scalar {
    pub const DOUBLE: Self = Self { kind: Kind::Ieee, width: 8, big_endian: false };

    /// The bits in the significand. Integers count as f64.
    pub fn bits(self) -> u32 {
        match (self.kind, self.width) {
            (Kind::Extended, _) => 64,
            (Kind::Ieee, 2) => 11,
            (Kind::Ieee, 4) => f32::MANTISSA_DIGITS,
            (Kind::Ieee, 16) => 113,
            _ => DOUBLE_BITS,
        }
    }

    /// Whether every number of this type is an f64.
    pub fn fits_double(self) -> bool {
        self.width < 8 || (self.kind, self.width) == (Kind::Ieee, 8)
    }

    /// Tells the two kinds of 16-byte number apart, which files label alike.
    ///
    /// An 80-bit number has bit 63 set exactly when its exponent is not zero. Quadruple numbers
    /// with a short significand pass that test too, with all of their low 80 bits zero.
    pub fn resolved(self, sample: &[u8]) -> Self {
        if self.kind != Kind::Ieee || self.width != 16 || self.big_endian {
            return self;
        }
        let words = || sample.chunks_exact(16).map(|bytes| self.word(bytes, 0));
        let extended = words().all(|word| (word >> 63 & 1 == 1) == (word >> 64 & 0x7fff != 0));
        let short = words().all(|word| word << 48 == 0);
        if extended && !short { Self { kind: Kind::Extended, ..self } } else { self }
    }

    /// [`Scalar::resolved`] for the numbers in `range`, which may start with many zeros.
    pub fn resolved_in(self, source: &Source, range: Range<usize>) -> io::Result<Self> {
        if self.width != 16 {
            return Ok(self);
        }
        let has_low_bits = |block: &[u8]| block.chunks_exact(16).any(|bytes| bytes[..10] != [0; 10]);
        Ok(self.resolved(&source.telling_block(range, has_low_bits)?))
    }

    #[inline]
    fn bytes<const WIDTH: usize>(self, data: &[u8], index: usize) -> [u8; WIDTH] {
        let mut bytes = [0; WIDTH];
        bytes.copy_from_slice(&data[index * WIDTH..][..WIDTH]);
        if self.big_endian {
            bytes.reverse();
        }
        bytes
    }

    fn word(self, data: &[u8], index: usize) -> u128 {
        let bytes = data[index * self.width..][..self.width].iter();
        let append = |word, byte: &u8| word << 8 | u128::from(*byte);
        if self.big_endian { bytes.fold(0, append) } else { bytes.rev().fold(0, append) }
    }

    fn integer(self, data: &[u8], index: usize) -> i128 {
        let unused = if self.kind == Kind::Signed { 128 - 8 * self.width } else { 0 };
        (self.word(data, index) << unused) as i128 >> unused
    }

    /// The `index`-th number of `data`, rounded to f64.
    #[inline]
    pub fn double(self, data: &[u8], index: usize) -> f64 {
        match (self.kind, self.width) {
            (Kind::Ieee, 8) => f64::from_le_bytes(self.bytes(data, index)),
            (Kind::Ieee, 4) => f32::from_le_bytes(self.bytes(data, index)).into(),
            (Kind::Signed | Kind::Unsigned, _) => self.integer(data, index) as f64,
            _ => self.wide(data, index).to_f64(),
        }
    }

    /// The `index`-th number of `data`.
    pub fn wide(self, data: &[u8], index: usize) -> Float {
        let (stored_bits, exponent_bits) = match (self.kind, self.width) {
            (Kind::Extended, _) => (64, 15),
            (Kind::Ieee, 16) => (112, 15),
            (Kind::Ieee, 2) => (10, 5),
            (Kind::Signed | Kind::Unsigned, _) => return Float::with_val(64, self.integer(data, index)),
            _ => return Float::with_val(DOUBLE_BITS, self.double(data, index)),
        };
        let (word, bits) = (self.word(data, index), self.bits());
        let (leading, top) = (1u128 << (bits - 1), (1i32 << exponent_bits) - 1);
        let (fraction, exponent) = (word & (leading - 1), (word >> stored_bits) as i32 & top);
        let size = if exponent == top {
            Float::with_val(bits, if fraction == 0 { Special::Infinity } else { Special::Nan })
        } else {
            let significand = if exponent == 0 { fraction } else { fraction | leading };
            Float::with_val(bits, significand) << (exponent.max(1) - top / 2 - (bits as i32 - 1))
        };
        if word >> (stored_bits + exponent_bits) & 1 == 1 { -size } else { size }
    }
}
