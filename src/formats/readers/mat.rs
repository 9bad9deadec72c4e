//! MAT-files of versions 5 to 7, after MathWorks' "MAT-File Format".
//!
//! The matfile crate unpacks every variable whole and without a bound, and skips cells and structs.
//! Here an array of numbers is unpacked only when it is chosen.

use std::io::{self, Read};
use std::ops::Range;

use flate2::bufread::ZlibDecoder;

use crate::formats::array::{Array, Contents, Variable, require_few};
use crate::formats::bytes::Bytes;
use crate::formats::error::{ReadError, ReadResult};
use crate::formats::hints::Order;
use crate::formats::rounding::RoundingEvidence;
use crate::formats::scalar::{Scalar, ScalarKind};
use crate::formats::shape::ArrayShape;
use crate::limits;
use crate::number::DOUBLE_BITS;

const HEADER_BYTES: usize = 128;
/// The most bytes in an array's flags, dimensions and name together.
const HEAD_BYTES: usize = 4096;

// Types of element.
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
// Classes of array.
const CELL: u32 = 1;
const STRUCT: u32 = 2;
const SPARSE: u32 = 5;
const SINGLE: u32 = 7;
const NUMERIC: std::ops::RangeInclusive<u32> = 6..=15;
const OPAQUE: u32 = 17;
// Flags of an array.
const COMPLEX: u32 = 0x800;
const LOGICAL: u32 = 0x200;

pub fn recognises(start: &[u8]) -> bool {
    start.starts_with(b"MATLAB 5.0 MAT-file")
        || matches!(start.get(HEADER_BYTES - 4..HEADER_BYTES), Some(b"\0\x01IM" | b"\x01\0MI"))
}

/// Cells and structs are unpacked to see what they hold, but no more than `most` bytes of them.
pub fn list(bytes: &Bytes, mut most: usize) -> ReadResult<Contents> {
    let big_endian = match &bytes.read(HEADER_BYTES - 2..HEADER_BYTES)?[..] {
        b"IM" => false,
        b"MI" => true,
        _ => return Err("the header of the MAT-file is damaged".into()),
    };
    let (mut file, mut found) = (Elements { bytes: bytes.clone(), at: HEADER_BYTES, big_endian }, Vec::new());
    while file.at < bytes.len() {
        let place = file.at;
        let held = file.next_variable(&mut most);
        found.extend(held.map_err(|error| error.within(format!("the variable at byte {place}")))?);
        require_few(found.len())?;
    }
    // MATLAB keeps the insides of objects in a variable without a name.
    for nameless in found.iter_mut().filter(|variable| variable.name.is_empty()) {
        *nameless = Variable::aside("(objects)", "it holds the insides of MATLAB's objects");
    }
    Ok(Contents::new("MAT-file", found))
}

/// What stands before an array's values.
#[derive(Clone, Default)]
struct MatHeader {
    class: u32,
    flags: u32,
    lengths: Vec<usize>,
    name: String,
}

impl MatHeader {
    fn is_numeric(&self) -> bool {
        NUMERIC.contains(&self.class) && self.flags & LOGICAL == 0
    }

    fn shape(&self) -> ArrayShape {
        ArrayShape::new(&self.lengths, Order::Fortran, self.flags & COMPLEX != 0)
    }
}

/// Elements one after the other, each a type, a size and its data.
#[derive(Clone)]
struct Elements {
    bytes: Bytes,
    at: usize,
    big_endian: bool,
}

fn damaged(cause: impl std::fmt::Display) -> ReadError {
    format!("the file is damaged: {cause}").into()
}

impl Elements {
    fn over(&self, bytes: Bytes) -> Self {
        Self { bytes, at: 0, big_endian: self.big_endian }
    }

    /// The type of the next element, and the place of its data.
    fn next(&mut self) -> io::Result<(u32, Range<usize>)> {
        let (tag, at) = (self.bytes.read(self.at..self.at + 8)?, self.at);
        let word = Scalar { kind: ScalarKind::Unsigned, width: 4, big_endian: self.big_endian };
        let [kind, size] = [0, 1].map(|k| word.double(&tag, k) as usize);
        // An element of up to four bytes has its size in the upper half of its type.
        if kind > 0xffff {
            self.at += 8;
            return Ok((kind as u32 & 0xffff, at + 4..at + 4 + (kind >> 16)));
        }
        self.at +=
            8 + if [COMPRESSED, MATRIX].contains(&(kind as u32)) { size } else { size.next_multiple_of(8) };
        Ok((kind as u32, at + 8..at + 8 + size))
    }

    /// The next element, which holds numbers.
    fn numbers(&mut self) -> ReadResult<(Scalar, Bytes)> {
        let (kind, range) = self.next()?;
        let (kind, width) = match kind {
            1 | 3 | 5 => (ScalarKind::Signed, 1 << (kind / 2)),
            2 | 4 | 6 => (ScalarKind::Unsigned, 1 << (kind / 2 - 1)),
            7 => (ScalarKind::Ieee, 4),
            9 => (ScalarKind::Ieee, 8),
            12 => (ScalarKind::Signed, 8),
            13 => (ScalarKind::Unsigned, 8),
            // UTF-8, which some writers use for names.
            16 => (ScalarKind::Unsigned, 1),
            _ => return Err(damaged(format!("{kind} is not a type of number"))),
        };
        Ok((Scalar { kind, width, big_endian: self.big_endian }, self.bytes.slice(range)?))
    }

    fn integers(&mut self) -> ReadResult<Vec<usize>> {
        let (scalar, bytes) = self.numbers()?;
        let bytes = bytes.sample(0, HEAD_BYTES)?;
        Ok((0..bytes.len() / scalar.width).map(|k| scalar.double(&bytes, k) as usize).collect())
    }

    /// The header of the next array, and the elements after that header.
    fn array(&mut self) -> ReadResult<(MatHeader, Self)> {
        let (MATRIX, range) = self.next()? else { return Err(damaged("an array should start here")) };
        // Of a compressed array, only the start may be at hand.
        let mut body = self.over(self.bytes.slice(range.start..range.end.min(self.bytes.len()))?);
        if range.is_empty() {
            return Ok((MatHeader::default(), body));
        }
        let flags = body.integers()?.first().map_or(0, |flags| *flags as u32);
        let class = flags & 0xff;
        let lengths = if class == OPAQUE { Vec::new() } else { body.integers()? };
        let name = String::from_utf8_lossy(&body.numbers()?.1.sample(0, HEAD_BYTES)?).into_owned();
        Ok((MatHeader { class, flags, lengths, name }, body))
    }

    /// The arrays in the next variable of the file.
    fn next_variable(&mut self, most: &mut usize) -> ReadResult<Vec<Variable>> {
        let mut start = self.clone();
        let (kind, range) = self.next()?;
        self.bytes.require_length(range.end)?;
        if kind != COMPRESSED {
            let (header, body) = start.array()?;
            return Ok(body.variables(&header, header.name.clone(), 0));
        }
        let (packed, mut head) = (self.bytes.slice(range)?, Vec::new());
        ZlibDecoder::new(packed.stream()).take(HEAD_BYTES as u64).read_to_end(&mut head)?;
        let (header, body) = self.over(Bytes::from_vec(head)).array()?;
        // Unpacking to the end verifies the checksum.
        let unpack = move |most| start.over(Bytes::unpack(ZlibDecoder::new(packed.stream()), most)?).array();
        let name = header.name.clone();
        if header.is_numeric() {
            let most = header.shape().reals().saturating_mul(8).saturating_add(HEAD_BYTES);
            return Ok(vec![Variable::new(name, header.shape(), move || unpack(most)?.1.values(&header))]);
        }
        let whole = if [CELL, STRUCT].contains(&header.class) { unpack(*most) } else { Ok((header, body)) };
        Ok(match whole {
            Ok((header, body)) => {
                *most = most.saturating_sub(body.bytes.len());
                body.variables(&header, name, 0)
            }
            Err(error) => vec![Variable::unusable(name, error)],
        })
    }

    /// The arrays in what follows `header`. Damage there spoils no other variable.
    fn variables(mut self, header: &MatHeader, name: String, depth: usize) -> Vec<Variable> {
        let found = match header.class {
            _ if header.is_numeric() => {
                let header = header.clone();
                Ok(vec![Variable::new(&name, header.shape(), move || self.clone().values(&header))])
            }
            CELL | STRUCT if depth == limits::NESTING => Err("it is nested too deeply".into()),
            CELL if header.lengths.contains(&header.shape().size()) => {
                let names = (1..=header.shape().size()).map(|k| format!("{name}{{{k}}}"));
                self.members(names, depth).map(|cells| Variable::cells(&name, cells))
            }
            STRUCT => self.fields(header, &name, depth),
            SPARSE => Err("it is sparse; save full(U)".into()),
            _ => Err("it is not an array of numbers".into()),
        };
        found.unwrap_or_else(|error| vec![Variable::unusable(name, error)])
    }

    fn fields(&mut self, header: &MatHeader, name: &str, depth: usize) -> ReadResult<Vec<Variable>> {
        let width = self.integers()?.first().map_or(1, |width| (*width).max(1));
        let field = |padded: &[u8]| String::from_utf8_lossy(padded).trim_end_matches('\0').to_owned();
        let fields: Vec<_> = self.numbers()?.1.sample(0, 1 << 20)?.chunks(width).map(field).collect();
        let size = header.shape().size();
        let names = (0..size.saturating_mul(fields.len())).map(|k| match size {
            1 => format!("{name}.{}", fields[k]),
            _ => format!("{name}({}).{}", k / fields.len() + 1, fields[k % fields.len()]),
        });
        self.members(names, depth)
    }

    /// The arrays in the cells or fields that come next.
    fn members(&mut self, names: impl Iterator<Item = String>, depth: usize) -> ReadResult<Vec<Variable>> {
        let mut found = Vec::new();
        for name in names {
            let (header, body) = self.array()?;
            found.extend(body.variables(&header, name, depth + 1));
            require_few(found.len())?;
        }
        Ok(found)
    }

    /// The values after `header`. MATLAB stores each part in the smallest type that holds it, whatever the class.
    fn values(mut self, header: &MatHeader) -> ReadResult<Array> {
        let (shape, complex) = (ArrayShape { complex: false, ..header.shape() }, header.shape().complex);
        let mut part = || match self.numbers()? {
            (scalar, bytes) if bytes.len() == shape.size().saturating_mul(scalar.width) => {
                Array::binary(bytes, scalar, &shape, Order::Fortran)
            }
            _ => Err(damaged("there are more or fewer values than the shape needs")),
        };
        let array = if complex { Array::from_parts(part()?, part()?) } else { part()? };
        let (class, bits) =
            if header.class == SINGLE { ("single", f32::MANTISSA_DIGITS) } else { ("double", DOUBLE_BITS) };
        let element = format!("{} {class}", if complex { "complex" } else { "real" });
        Ok(Array::new(array.values, RoundingEvidence::binary(bits), Some(element)))
    }
}
