//! NumPy's .npy.

use ndarray_npy::npy::header::Header;

use crate::formats::array::{Array, Contents, Variable};
use crate::formats::bytes::Bytes;
use crate::formats::error::ReadResult;
use crate::formats::hints::Order;
use crate::formats::scalar::{Scalar, ScalarKind};
use crate::formats::shape::ArrayShape;

pub const MAGIC: &[u8] = b"\x93NUMPY";

/// Far more than the header of an array of numbers needs.
pub const HEADER_BYTES: usize = 4096;
/// The header's parser takes time exponential in the depth of brackets.
const BRACKETS: usize = 8;
const RECORDS: &str = "the array holds records with named fields, not numbers; save a complex array";
const CUT_HEADER: &str = "the file is truncated: it ends inside the .npy header";

/// NumPy's other spellings of types whose size is the same everywhere.
#[rustfmt::skip]
const SYNONYMS: [(&str, &str); 14] = [
    ("D", "c16"), ("F", "c8"), ("d", "f8"), ("f", "f4"), ("e", "f2"), ("q", "i8"), ("i", "i4"), ("h", "i2"),
    ("complex128", "c16"), ("complex64", "c8"), ("float64", "f8"), ("float32", "f4"), ("int64", "i8"), ("int32", "i4"),
];

#[derive(Clone)]
pub struct NpyHeader {
    pub shape: ArrayShape,
    pub scalar: Scalar,
    /// The bytes before the values.
    length: usize,
}

impl NpyHeader {
    /// Reads the header from the first `HEADER_BYTES` of a file.
    pub fn parse(bytes: &[u8]) -> ReadResult<Self> {
        // The parser would allocate whatever length the file claims.
        let (start, length) = match *bytes {
            [_, _, _, _, _, _, 1, _, a, b, ..] => (10, 10 + u64::from(u16::from_le_bytes([a, b]))),
            [_, _, _, _, _, _, _, _, a, b, c, d, ..] => {
                (12, 12 + u64::from(u32::from_le_bytes([a, b, c, d])))
            }
            _ => return Err(CUT_HEADER.into()),
        };
        if length > HEADER_BYTES as u64 {
            return Err(format!("the .npy header claims {length} bytes; the limit is {HEADER_BYTES}").into());
        }
        let mut bytes = bytes.get(..length as usize).ok_or(CUT_HEADER)?.to_vec();
        if bytes[start..].iter().filter(|byte| b"([{".contains(byte)).count() > BRACKETS {
            return Err(RECORDS.into());
        }
        // Python 2 wrote a long integer as 5L.
        for k in start + 1..bytes.len() {
            if bytes[k] == b'L' && bytes[k - 1].is_ascii_digit() {
                bytes[k] = b' ';
            }
        }
        let header = Header::from_reader(&mut &bytes[..]).map_err(|error| {
            let error = error.to_string();
            format!("the .npy header is damaged: {}", error.lines().next().unwrap_or_default().escape_debug())
        })?;
        let (scalar, complex) = element(header.type_descriptor.as_string().ok_or(RECORDS)?)?;
        let order = if header.layout.is_fortran() { Order::Fortran } else { Order::C };
        Ok(Self { shape: ArrayShape::new(&header.shape, order, complex), scalar, length: bytes.len() })
    }

    /// The size of header and values together, or `usize::MAX` if it is more.
    pub fn file_bytes(&self) -> usize {
        self.shape.reals().saturating_mul(self.scalar.width).saturating_add(self.length)
    }

    /// The values of a file that starts with this header.
    pub fn array(&self, file: &Bytes) -> ReadResult<Array> {
        Array::binary(
            file.slice(self.length..self.file_bytes())?,
            self.scalar,
            &self.shape,
            self.shape.flattening,
        )
    }
}

/// The real type in a NumPy type string such as `<c16`, and whether it comes in pairs.
pub fn element(code: &str) -> ReadResult<(Scalar, bool)> {
    let bare = code.trim_start_matches(['<', '>', '|', '=']);
    let bare = SYNONYMS.iter().find(|(synonym, _)| *synonym == bare).map_or(bare, |(_, usual)| usual);
    let (letter, size) = bare.split_at_checked(1).unwrap_or_default();
    let complex = letter == "c";
    let width = size.parse::<usize>().unwrap_or(0) / (1 + usize::from(complex));
    let kind = match (letter, width) {
        ("f" | "c", 2 | 4 | 8 | 16) => ScalarKind::Ieee,
        ("f" | "c", 12) => ScalarKind::Extended,
        ("i", 1 | 2 | 4 | 8) => ScalarKind::Signed,
        ("u", 1 | 2 | 4 | 8) => ScalarKind::Unsigned,
        ("O", _) => {
            return Err("the array holds pickled Python objects, not numbers; \
                 save np.array(levels, dtype=complex), with all levels of one shape"
                .into());
        }
        _ => return Err(format!("the array's type {code:?} is not a real or complex number").into()),
    };
    Ok((Scalar { kind, width, big_endian: code.starts_with('>') }, complex))
}

/// The one array of the file, or the series that calling `np.save` on one open file at each step leaves.
pub fn list(bytes: &Bytes, side: usize) -> ReadResult<Contents> {
    let (mut arrays, mut rest) = (Vec::new(), bytes.clone());
    loop {
        let header = NpyHeader::parse(&rest.sample(0, HEADER_BYTES)?)?;
        let (shape, needed, held) = (header.shape.clone(), header.file_bytes(), rest.len());
        if needed == usize::MAX {
            return Err(format!("the header claims the shape {shape}, which no file can hold").into());
        }
        if needed > held {
            return Err(
                format!("the file is truncated: shape {shape} needs {needed} bytes, not {held}").into()
            );
        }
        let (name, file) = (format!("array {}", arrays.len() + 1), rest.clone());
        arrays.push(Variable::new(name, shape.clone(), move || header.array(&file)));
        rest = rest.slice(needed..held)?;
        match rest.len() {
            0 => break,
            _ if rest.sample(0, MAGIC.len())? == MAGIC => {}
            extra => return Err(format!("{extra} bytes follow the array of shape {shape}").into()),
        }
    }
    // Times and coordinates may stand between the levels.
    let is_large = |array: &Variable| array.shape.as_ref().is_ok_and(|shape| shape.size() >= side * side);
    let mut notes = Vec::new();
    if arrays.iter().any(is_large) && !arrays.iter().all(is_large) {
        arrays.retain(is_large);
        notes.push("skipped the arrays that are smaller than a level".into());
    }
    let variable =
        if arrays.len() == 1 { arrays.remove(0).renamed("") } else { Variable::series("", arrays) };
    Ok(Contents::new("NumPy .npy", vec![variable.with_notes(notes)]))
}
