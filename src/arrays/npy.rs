//! NumPy's .npy.

use ndarray_npy::npy::header::Header;

use super::array::{Array, Source, Values, dense, shape_text};
use super::scalar::{Kind, Scalar};
use super::{Order, Outcome, Resolution};

pub const MAGIC: &[u8] = b"\x93NUMPY";

/// Far more than the header of an array of numbers needs.
pub const HEADER_BYTES: usize = 4096;
/// The header's parser takes time exponential in the depth of brackets.
const BRACKETS: usize = 8;

/// What the header says.
pub struct Head {
    pub shape: Vec<usize>,
    pub complex: bool,
    order: Order,
    scalar: Scalar,
    /// The bytes before the values.
    length: usize,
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
    let mut bytes = bytes.get(..length as usize).ok_or("the file is truncated: it ends inside the .npy header")?;
    if bytes[10..].iter().filter(|byte| b"([{".contains(byte)).count() > BRACKETS {
        return Err(RECORDS.into());
    }
    let header = Header::from_reader(&mut bytes).map_err(|error| {
        let error = error.to_string();
        format!("the .npy header is damaged: {}", error.lines().next().unwrap_or_default())
    })?;
    let (scalar, complex) = element(header.type_descriptor.as_string().ok_or(RECORDS)?)?;
    let order = if header.layout.is_fortran() { Order::Fortran } else { Order::C };
    Ok(Head { shape: header.shape, complex, order, scalar, length: length as usize })
}

const RECORDS: &str = "the array holds records with named fields, not numbers; save a complex array";

/// The real type in a NumPy type string such as `<c16`, and whether it comes in pairs.
fn element(code: &str) -> Outcome<(Scalar, bool)> {
    let (letter, size) = code.trim_start_matches(['<', '>', '|', '=']).split_at_checked(1).unwrap_or_default();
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

pub fn read(source: Source, format: &str) -> Outcome<Array> {
    let Head { shape, complex, order, scalar, length } = head(&source.sample(0, HEADER_BYTES)?)?;
    let (unit, shown) = (1 + usize::from(complex), shape_text(shape.iter().copied()));
    let needed = shape.iter().try_fold(unit * scalar.width, |bytes, length| bytes.checked_mul(*length));
    let held = source.len() - length;
    match needed {
        None => return Err(format!("the header claims the shape {shown}, which no file can hold").into()),
        Some(needed) if needed > held => {
            return Err(format!("the file is truncated: shape {shown} needs {needed} bytes, not {held}").into());
        }
        Some(needed) if needed < held => {
            return Err(format!("{} bytes follow the array of shape {shown}", held - needed).into());
        }
        Some(_) => {}
    }
    let scalar = scalar.resolved(&source.sample(length, 1 << 20)?);
    let name = match scalar.kind {
        _ if complex => "complex",
        Kind::Signed => "int",
        Kind::Unsigned => "uint",
        Kind::Ieee | Kind::Extended => "float",
    };
    Ok(Array {
        values: Values { source, start: length, scalar },
        axes: dense(&shape, order, unit),
        imaginary: complex.then_some(1),
        resolution: Resolution::binary(scalar.bits()),
        description: format!("{format}, {name}{}, shape {shown}", 8 * unit * scalar.width),
    })
}
