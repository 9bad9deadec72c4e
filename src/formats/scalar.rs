//! Real numbers as binary files store them.

use rug::Float;
use rug::float::Special;

use super::bytes::Bytes;
use super::error::ReadResult;
use crate::number::DOUBLE_BITS;

/// Random bits have a mean |exponent| of half the largest. Data stay below this share of it.
const PLAUSIBLE: f64 = 0.3;
/// The largest |exponent| of a round number that someone would type.
const ROUND_EXPONENT: i32 = 32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ScalarKind {
    Signed,
    Unsigned,
    /// IEEE 754, of 2, 4, 8 or 16 bytes.
    Ieee,
    /// x86's 80-bit `long double`, padded to 12 or 16 bytes.
    Extended,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Scalar {
    pub kind: ScalarKind,
    /// In bytes.
    pub width: usize,
    pub big_endian: bool,
}

impl Scalar {
    pub const DOUBLE: Self = Self { kind: ScalarKind::Ieee, width: 8, big_endian: false };

    /// The bits in the significand. Integers count as f64.
    pub fn bits(self) -> u32 {
        match (self.kind, self.width) {
            (ScalarKind::Extended, _) => 64,
            (ScalarKind::Ieee, 2) => 11,
            (ScalarKind::Ieee, 4) => f32::MANTISSA_DIGITS,
            (ScalarKind::Ieee, 16) => 113,
            _ => DOUBLE_BITS,
        }
    }

    /// Whether every number of this type is an f64.
    pub fn fits_double(self) -> bool {
        self.width < 8 || (self.kind, self.width) == (ScalarKind::Ieee, 8)
    }

    /// NumPy's name for this type, or for a pair of it.
    pub fn name(self, complex: bool) -> String {
        let family = match self.kind {
            _ if complex => "complex",
            ScalarKind::Signed => "int",
            ScalarKind::Unsigned => "uint",
            ScalarKind::Ieee | ScalarKind::Extended => "float",
        };
        format!("{family}{}", 8 * self.width * (1 + usize::from(complex)))
    }

    fn numbers(self, data: &[u8]) -> impl Iterator<Item = Float> {
        (0..data.len() / self.width).map(move |index| self.wide(data, index))
    }

    /// Whether the numbers at even places, and those at odd places, have exponents like data and not like noise.
    pub fn is_plausible(self, sample: &[u8]) -> bool {
        let largest = match self.width {
            4 => f32::MAX_EXP,
            8 => f64::MAX_EXP,
            _ => 1 << 14,
        };
        (0..2).all(|parity| {
            let exponents: Vec<_> =
                self.numbers(sample).skip(parity).step_by(2).filter_map(|x| x.get_exp()).collect();
            let sum: f64 = exponents.iter().map(|exponent| f64::from(exponent.abs())).sum();
            sum <= PLAUSIBLE * f64::from(largest) * exponents.len() as f64
        })
    }

    /// Whether a 16-byte number in `data` has a bit set among the 80 that x86's `long double` uses.
    fn uses_low_bits(self, data: &[u8]) -> bool {
        data.chunks_exact(16).any(|bytes| self.word(bytes, 0) << 48 != 0)
    }

    /// Tells the two kinds of 16-byte number apart, which files label alike. An 80-bit number has bit 63 set
    /// exactly when its exponent is not zero; a few quadruple numbers do too, but they then look like noise.
    pub fn resolved(self, sample: &[u8]) -> Self {
        if (self.kind, self.width) != (ScalarKind::Ieee, 16) || !self.uses_low_bits(sample) {
            return self;
        }
        let extended = Self { kind: ScalarKind::Extended, ..self };
        let mut words = sample.chunks_exact(16).map(|bytes| self.word(bytes, 0));
        let is_valid = words.all(|word| (word >> 63 & 1 == 1) == (word >> 64 & 0x7fff != 0));
        if is_valid && (extended.is_plausible(sample) || !self.is_plausible(sample)) {
            extended
        } else {
            self
        }
    }

    /// [`Scalar::resolved`] for all of `bytes`, with a note if that took a guess.
    ///
    /// If no number uses the low 80 bits, they are either 80-bit zeros with anything as padding, or
    /// quadruple numbers with few digits.
    pub fn resolved_in(self, bytes: &Bytes) -> ReadResult<(Self, Option<String>)> {
        const DOUBT: &str =
            "the 16-byte values are either quadruple numbers, or x86 zeros with stray padding";
        if (self.kind, self.width) != (ScalarKind::Ieee, 16) {
            return Ok((self, None));
        }
        if let Some(block) = bytes.find_block(|block| self.uses_low_bits(block))? {
            return Ok((self.resolved(&block), None));
        }
        let is_round =
            |x: Float| x.is_zero() || x.get_exp().is_some_and(|power| power.abs() <= ROUND_EXPONENT);
        if bytes.find_block(|block| !self.numbers(block).all(is_round))?.is_some() {
            return Err(format!("{DOUBT}; save them in double precision").into());
        }
        let has_values = bytes.find_block(|block| self.numbers(block).any(|x| !x.is_zero()))?.is_some();
        Ok((self, has_values.then(|| format!("{DOUBT}: took the first; double precision leaves no doubt"))))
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
        let unused = if self.kind == ScalarKind::Signed { 128 - 8 * self.width } else { 0 };
        (self.word(data, index) << unused) as i128 >> unused
    }

    /// The `index`-th number of `data`, rounded to f64.
    #[inline]
    pub fn double(self, data: &[u8], index: usize) -> f64 {
        match (self.kind, self.width) {
            (ScalarKind::Ieee, 8) => f64::from_le_bytes(self.bytes(data, index)),
            (ScalarKind::Ieee, 4) => f32::from_le_bytes(self.bytes(data, index)).into(),
            (ScalarKind::Signed | ScalarKind::Unsigned, _) => self.integer(data, index) as f64,
            _ => self.wide(data, index).to_f64(),
        }
    }

    /// The `index`-th number of `data`.
    pub fn wide(self, data: &[u8], index: usize) -> Float {
        let (stored_bits, exponent_bits) = match (self.kind, self.width) {
            (ScalarKind::Extended, _) => (64, 15),
            (ScalarKind::Ieee, 16) => (112, 15),
            (ScalarKind::Ieee, 2) => (10, 5),
            (ScalarKind::Signed | ScalarKind::Unsigned, _) => {
                return Float::with_val(64, self.integer(data, index));
            }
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
