//! NumPy's .npy.

use std::ops::Range;

use ndarray_npy::npy::header::Header;

use super::array::{Array, Shape};
use super::scalar::{Kind, Scalar};
use super::source::Source;
use super::values::Values;
use super::{Order, Outcome, Resolution};

pub const MAGIC: &[u8] = b"\x93NUMPY";

/// Far more than the header of an array of numbers needs.
pub const HEADER_BYTES: usize = 4096;
/// The header's parser takes time exponential in the depth of brackets.
const BRACKETS: usize = 8;

/// What the header says.
pub struct Head {
    pub shape: Shape,
    scalar: Scalar,
    /// The bytes before the values.
    length: usize,
}

impl Head {
    /// The size of header and values together, or `usize::MAX` if it is more.
    pub fn file_bytes(&self) -> usize {
        self.shape.numbers().saturating_mul(self.scalar.width).saturating_add(self.length)
    }
}

/// Reads the header from the first `HEADER_BYTES` of a file.
pub fn head(bytes: &[u8]) -> Outcome<Head> {
    // The parser would allocate whatever length the file claims.
    let length = match *bytes {
        [_, _, _, _, _, _, 1, _, a, b, ..] => 10 + u64::from(u16::from_le_bytes([a, b])),
        [_, _, _, _, _, _, _, _, a, b, c, d, ..] => 12 + u64::from(u32::from_le_bytes([a, b, c, d])),
        _ => return Err("the file is truncated: it ends inside the .npy header".into()),
    };
    if length > HEADER_BYTES as u64 {
        return Err(format!("the .npy header claims {length} bytes; the limit is {HEADER_BYTES}").into());
    }
    let mut bytes =
        bytes.get(..length as usize).ok_or("the file is truncated: it ends inside the .npy header")?;
    if bytes[10..].iter().filter(|byte| b"([{".contains(byte)).count() > BRACKETS {
        return Err(RECORDS.into());
    }
    let header = Header::from_reader(&mut bytes).map_err(|error| {
        let error = error.to_string();
        format!("the .npy header is damaged: {}", error.lines().next().unwrap_or_default().escape_debug())
    })?;
    let (scalar, complex) = element(header.type_descriptor.as_string().ok_or(RECORDS)?)?;
    let order = if header.layout.is_fortran() { Order::Fortran } else { Order::C };
    Ok(Head { shape: Shape::dense(&header.shape, order, complex), scalar, length: length as usize })
}

const RECORDS: &str = "the array holds records with named fields, not numbers; save a complex array";

/// The real type in a NumPy type string such as `<c16`, and whether it comes in pairs.
fn element(code: &str) -> Outcome<(Scalar, bool)> {
    let (letter, size) =
        code.trim_start_matches(['<', '>', '|', '=']).split_at_checked(1).unwrap_or_default();
    let complex = letter == "c";
    let width = size.parse::<usize>().unwrap_or(0) / (1 + usize::from(complex));
    let kind = match (letter, width) {
        ("f" | "c", 2 | 4 | 8 | 16) => Kind::Ieee,
        ("f" | "c", 12) => Kind::Extended,
        ("i", 1 | 2 | 4 | 8) => Kind::Signed,
        ("u", 1 | 2 | 4 | 8) => Kind::Unsigned,
        ("O", _) => {
            return Err("the array holds pickled Python objects, not numbers; \
                 save np.array(levels, dtype=complex), with all levels of one shape"
                .into());
        }
        _ => return Err(format!("the array's type {code:?} is not a real or complex number").into()),
    };
    Ok((Scalar { kind, width, big_endian: code.starts_with('>') }, complex))
}

/// The array that fills `range` of the source.
pub fn read(source: Source, range: Range<usize>, format: &str) -> Outcome<Array> {
    let head = head(&source.sample(range.start, HEADER_BYTES.min(range.len()))?)?;
    let (needed, held, shown) = (head.file_bytes(), range.len(), head.shape.text());
    if needed == usize::MAX {
        return Err(format!("the header claims the shape {shown}, which no file can hold").into());
    }
    if needed > held {
        return Err(format!("the file is truncated: shape {shown} needs {needed} bytes, not {held}").into());
    }
    let shape = match needed == held {
        true => head.shape.clone(),
        false if repeats(&source, &range, &head)? => {
            head.shape.clone().repeated(held / needed, needed / head.scalar.width)
        }
        false => {
            let extra = held - needed;
            return Err(format!(
                "{extra} bytes follow the array of shape {shown}; save all levels as one array"
            )
            .into());
        }
    };
    let start = range.start + head.length;
    let scalar = head.scalar.resolved_in(&source, start..range.start + needed)?;
    let name = match scalar.kind {
        _ if shape.complex => "complex",
        Kind::Signed => "int",
        Kind::Unsigned => "uint",
        Kind::Ieee | Kind::Extended => "float",
    };
    let bits = 8 * scalar.width * (1 + usize::from(shape.complex));
    Ok(Array {
        values: Values::Binary { source, start, scalar },
        resolution: Resolution::binary(scalar.bits()),
        description: format!("{format}, {name}{bits}, shape {}", shape.text()),
        shape,
        assumptions: Vec::new(),
    })
}

/// Whether the file is a series of like arrays, as from calling `np.save` on one open file at each step.
fn repeats(source: &Source, range: &Range<usize>, head: &Head) -> Outcome<bool> {
    let (each, first) = (head.file_bytes(), source.sample(range.start, head.length)?);
    if !range.len().is_multiple_of(each) || !each.is_multiple_of(head.scalar.width) {
        return Ok(false);
    }
    for start in range.clone().step_by(each) {
        if source.sample(start, head.length)? != first {
            return Ok(false);
        }
    }
    Ok(true)
}
