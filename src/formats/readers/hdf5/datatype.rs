//! The types of value that are read. The library keeps only the size of a float, so its fields are checked here.

use hdf5_reader::io::Cursor;

use crate::formats::error::ReadResult;
use crate::formats::names;
use crate::formats::scalar::{Scalar, ScalarKind};

pub const NO_NUMBERS: &str = "it is not an array of real or complex numbers";

// Classes of type.
const INTEGER: u32 = 0;
const FLOAT: u32 = 1;
const COMPOUND: u32 = 6;
pub const REFERENCE: u32 = 7;
const COMPLEX: u32 = 11;

/// A real number, or a real and an imaginary part.
#[derive(Clone)]
pub struct ValueType {
    pub scalar: Scalar,
    /// The bytes at which the parts start.
    pub offsets: Vec<usize>,
    /// In bytes, with any padding.
    pub size: usize,
}

/// What every description of a type starts with.
pub struct TypeHead {
    pub class: u32,
    version: u32,
    flags: u32,
    size: usize,
}

impl TypeHead {
    pub fn read(cursor: &mut Cursor) -> ReadResult<Self> {
        let (word, size) = (cursor.read_u32_le()?, cursor.read_u32_le()? as usize);
        Ok(Self { class: word & 15, version: word >> 4 & 15, flags: word >> 8, size })
    }

    /// The number whose fields come next.
    fn scalar(&self, cursor: &mut Cursor) -> ReadResult<Scalar> {
        let Self { class, flags, size: width, .. } = *self;
        if ![INTEGER, FLOAT].contains(&class) {
            return Err(NO_NUMBERS.into());
        }
        let (offset, precision) = (cursor.read_u16_le()?, usize::from(cursor.read_u16_le()?));
        let kind = if class == FLOAT {
            let (fields, bias) = (cursor.read_bytes(4)?, cursor.read_u32_le()?);
            // The sign, the exponent and the significand fill the number from the top, and the order is not VAX's.
            let is = |exponent: u8, significand: u8, has_hidden_bit: bool| {
                (fields, bias) == (&[significand, exponent, 0, significand], (1 << (exponent - 1)) - 1)
                    && (flags >> 8 & 255, precision)
                        == ((exponent + significand).into(), usize::from(exponent + significand) + 1)
                    && (flags >> 4 & 7 == 2) == has_hidden_bit
            };
            match width {
                2 => is(5, 10, true).then_some(ScalarKind::Ieee),
                4 => is(8, 23, true).then_some(ScalarKind::Ieee),
                8 => is(11, 52, true).then_some(ScalarKind::Ieee),
                16 if is(15, 112, true) => Some(ScalarKind::Ieee),
                12 | 16 => is(15, 64, false).then_some(ScalarKind::Extended),
                _ => None,
            }
        } else {
            let is_whole = [1, 2, 4, 8].contains(&width) && precision == 8 * width;
            is_whole.then_some(if flags & 8 == 0 { ScalarKind::Unsigned } else { ScalarKind::Signed })
        };
        let unknown = || {
            let what =
                if class == FLOAT { "float type is not IEEE's" } else { "integer type is not a usual one" };
            format!("its {what} ({precision} bits in {width} bytes); save it as float64 or complex128").into()
        };
        kind.filter(|_| offset == 0)
            .map(|kind| Scalar { kind, width, big_endian: flags & 1 == 1 })
            .ok_or_else(unknown)
    }

    /// The name, the place and the type of the next field of a compound.
    fn field(&self, cursor: &mut Cursor) -> ReadResult<(String, usize, Scalar)> {
        let name = cursor.read_null_terminated_string()?;
        if self.version < 3 {
            cursor.skip(7 - name.len() % 8)?;
        }
        let offset =
            cursor.read_uvar(if self.version < 3 { 4 } else { self.size.max(1).ilog(256) as usize + 1 })?;
        // In version 1 a field may be an array.
        if self.version == 1 && cursor.read_bytes(28)?[0] > 0 {
            return Err(NO_NUMBERS.into());
        }
        Ok((name, offset as usize, Self::read(cursor)?.scalar(cursor)?))
    }
}

impl ValueType {
    pub fn parse(description: &[u8]) -> ReadResult<Self> {
        let cursor = &mut Cursor::new(description);
        let head = TypeHead::read(cursor)?;
        let (scalar, offsets) = match (head.class, head.flags) {
            (COMPOUND, 2) => {
                let (a, b) = (head.field(cursor)?, head.field(cursor)?);
                let mut orders = [(&a, &b), (&b, &a)].into_iter();
                let pair =
                    orders.find(|(re, im)| names::imaginary_partners(&re.0).contains(&im.0) && re.2 == im.2);
                pair.map(|(re, im)| (re.2, vec![re.1, im.1])).ok_or(NO_NUMBERS)?
            }
            // Both parts have one type, and are not polar.
            (COMPLEX, 1) => (TypeHead::read(cursor)?.scalar(cursor)?, vec![0, head.size / 2]),
            _ => (head.scalar(cursor)?, vec![0]),
        };
        let fits = offsets.iter().all(|offset| offset + scalar.width <= head.size);
        Ok(fits.then_some(Self { scalar, offsets, size: head.size }).ok_or(NO_NUMBERS)?)
    }

    /// The parts of the stored values without padding, the real one first.
    pub fn parts(&self, stored: Vec<u8>) -> Vec<u8> {
        let width = self.scalar.width;
        if self.offsets.iter().copied().eq((0..self.size).step_by(width)) && self.size.is_multiple_of(width) {
            return stored;
        }
        let parts = stored
            .chunks_exact(self.size)
            .flat_map(|value| self.offsets.iter().map(|at| &value[*at..][..width]));
        parts.flatten().copied().collect()
    }

    pub fn doubles(&self, stored: &[u8]) -> Vec<f64> {
        let parts = self.parts(stored.to_vec());
        (0..parts.len() / self.scalar.width).map(|k| self.scalar.double(&parts, k)).collect()
    }
}
