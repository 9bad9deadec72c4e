//! MAT-files of versions 5 to 7, after MathWorks' "MAT-File Format".
//!
//! The matfile crate unpacks every variable whole and without a bound. Here only the heads are
//! unpacked, and then the one variable whose shape fits the case.

use std::io::{self, Read};

use flate2::bufread::ZlibDecoder;

use super::array::{Array, Shape};
use super::scalar::{Kind, Scalar};
use super::source::{Source, require_room};
use super::values::Values;
use super::variables::{self, Variable};
use super::{Expected, Order, Outcome, Resolution};
use crate::number::DOUBLE_BITS;

pub const HDF5_ADVICE: &str = "this is a MAT-file of version 7.3 (HDF5), which is not read; \
    save it with save('levels.mat', 'U', '-v7')";

const HEADER_BYTES: usize = 128;
/// The most bytes in a variable's flags, dimensions or name.
const FIELD_BYTES: usize = 4096;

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

pub fn read(source: &Source, expected: &Expected) -> Outcome<Array> {
    let big_endian = match &*source.read(HEADER_BYTES - 2..HEADER_BYTES)? {
        b"IM" => false,
        b"MI" => true,
        _ => return Err("the header of the MAT-file is damaged".into()),
    };
    let chosen = variables::choose(list(source, big_endian)?, expected)?;
    require_room(chosen.shape.numbers().saturating_mul(8))?;
    let mut bytes = Vec::new();
    let single = Elements::open(source, chosen.place, big_endian)
        .and_then(|(mut elements, _)| elements.load(&chosen.shape, &mut bytes))
        .map_err(|fault| format!("variable {}: {}", chosen.name, fault.cause))?;
    let (class, bits) = if single { ("single", f32::MANTISSA_DIGITS) } else { ("double", DOUBLE_BITS) };
    let field = if chosen.shape.complex { "complex" } else { "real" };
    Ok(Array {
        values: Values::doubles(bytes),
        resolution: Resolution::binary(bits),
        description: format!(
            "MAT-file, variable {}, {field} {class}, shape {}",
            chosen.name,
            chosen.shape.text()
        ),
        shape: chosen.shape,
        assumptions: chosen.assumptions,
    })
}

/// The variables, each with the byte at which it starts.
fn list(source: &Source, big_endian: bool) -> Outcome<Vec<Variable<usize>>> {
    let (mut found, mut place) = (Vec::new(), HEADER_BYTES);
    for count in 1.. {
        if place == source.len() {
            break;
        }
        variables::require_few(count)?;
        let describe = || -> Outcome<_> {
            let (mut elements, end) = Elements::open(source, place, big_endian)?;
            let head = elements.head()?;
            Ok((elements.shape(&head)?, head.name, end))
        };
        let (shape, name, end) =
            describe().map_err(|fault| format!("the variable at byte {place}: {}", fault.cause))?;
        // MATLAB keeps the insides of objects in a variable without a name.
        if !name.is_empty() {
            found.push(Variable { name, shape, place });
        }
        place = end;
    }
    Ok(found)
}

/// What stands before an array's values.
#[derive(Default)]
struct Head {
    class: u32,
    flags: u32,
    lengths: Vec<usize>,
    name: String,
}

impl Head {
    fn is_numeric(&self) -> bool {
        NUMERIC.contains(&self.class) && self.flags & LOGICAL == 0
    }

    fn size(&self) -> usize {
        self.lengths.iter().fold(1, |size, length| size.saturating_mul(*length))
    }
}

/// The elements of one variable, unpacked as they are read.
struct Elements<'a> {
    stream: Box<dyn Read + 'a>,
    big_endian: bool,
}

impl<'a> Elements<'a> {
    /// The variable at the byte `place`, and the byte after it.
    fn open(source: &'a Source, place: usize, big_endian: bool) -> Outcome<(Self, usize)> {
        let mut tag = Self { stream: Box::new(source.stream(place)), big_endian };
        let (kind, size) = (tag.word()?, tag.word()?);
        let end = (place + 8).saturating_add(size as usize);
        if end > source.len() {
            return Err(format!("the file is truncated: it has {} bytes, not {end}", source.len()).into());
        }
        let stream: Box<dyn Read> = match kind {
            COMPRESSED => Box::new(ZlibDecoder::new(source.stream(place + 8).take(size.into()))),
            _ => Box::new(source.stream(place).take(u64::from(size) + 8)),
        };
        Ok((Self { stream, big_endian }, end))
    }

    fn word(&mut self) -> io::Result<u32> {
        let mut bytes = [0; 4];
        self.stream.read_exact(&mut bytes)?;
        Ok(if self.big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) })
    }

    /// The next element, which holds numbers: at most `most` of them.
    fn numbers(&mut self, most: usize) -> Outcome<(Scalar, Vec<u8>)> {
        // An element of up to four bytes has its size in the upper half of its type.
        let (kind, size, padded) = match self.word()? {
            kind @ ..=0xffff => {
                self.word().map(|size| (kind, size as usize, u64::from(size).next_multiple_of(8)))?
            }
            packed => (packed & 0xffff, (packed >> 16) as usize, 4),
        };
        let (kind, width) = match kind {
            1 | 3 | 5 => (Kind::Signed, 1 << (kind / 2)),
            2 | 4 | 6 => (Kind::Unsigned, 1 << (kind / 2 - 1)),
            7 => (Kind::Ieee, 4),
            9 => (Kind::Ieee, 8),
            12 => (Kind::Signed, 8),
            13 => (Kind::Unsigned, 8),
            // UTF-8, which some writers use for names.
            16 => (Kind::Unsigned, 1),
            _ => return Err(format!("the file is damaged: {kind} is not a type of number").into()),
        };
        if size % width != 0 || size / width > most {
            return Err(format!("the file is damaged: an element claims {size} bytes").into());
        }
        let mut bytes = Vec::new();
        if self.stream.by_ref().take(padded).read_to_end(&mut bytes)? < size {
            return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into());
        }
        bytes.truncate(size);
        Ok((Scalar { kind, width, big_endian: self.big_endian }, bytes))
    }

    fn integers(&mut self) -> Outcome<Vec<usize>> {
        let (scalar, bytes) = self.numbers(FIELD_BYTES / 8)?;
        Ok((0..bytes.len() / scalar.width).map(|k| scalar.double(&bytes, k) as usize).collect())
    }

    fn head(&mut self) -> Outcome<Head> {
        match (self.word()?, self.word()?) {
            (MATRIX, 0) => return Ok(Head::default()),
            (MATRIX, _) => {}
            _ => return Err("the file is damaged: an array should start here".into()),
        }
        let flags = self.integers()?.first().map_or(0, |flags| *flags as u32);
        let class = flags & 0xff;
        let lengths = if class == OPAQUE { Vec::new() } else { self.integers()? };
        let name = String::from_utf8_lossy(&self.numbers(FIELD_BYTES)?.1).into_owned();
        Ok(Head { class, flags, lengths, name })
    }

    /// The shape of an array of numbers, or of a cell array with a level in each cell.
    fn shape(&mut self, head: &Head) -> Outcome<Result<Shape, String>> {
        Ok(match head.class {
            _ if head.is_numeric() => {
                Ok(Shape::dense(&head.lengths, Order::Fortran, head.flags & COMPLEX != 0))
            }
            CELL if head.size() > 0 && head.lengths.contains(&head.size()) => match self.head()? {
                // Any cell may be complex, whatever the first is.
                cell if cell.is_numeric() => {
                    let level = Shape::dense(&cell.lengths, Order::Fortran, true);
                    Ok(level.repeated(head.size(), cell.size().saturating_mul(2)))
                }
                _ => Err("its first cell is not an array of numbers".into()),
            },
            STRUCT => {
                Err("it is a struct; save its fields with save('levels.mat', '-struct', 'NAME')".into())
            }
            SPARSE => Err("it is sparse; save full(U)".into()),
            _ => Err("it is not an array of numbers".into()),
        })
    }

    /// Appends the variable's values to `out` as f64s, and tells whether any were in single precision.
    fn load(&mut self, shape: &Shape, out: &mut Vec<u8>) -> Outcome<bool> {
        let head = self.head()?;
        let mut single = head.class == SINGLE;
        if head.class == CELL {
            for number in 1..=head.size() {
                let cell = self.head()?;
                if !cell.is_numeric() || !shape.axes[1..].iter().map(|axis| &axis.length).eq(&cell.lengths) {
                    return Err(format!("cell {number} does not hold numbers in the shape of cell 1").into());
                }
                single |= cell.class == SINGLE;
                self.append(&cell, true, out)?;
            }
        } else {
            self.append(&head, shape.complex, out)?;
        }
        // Reading to the end verifies the checksum.
        if io::copy(&mut self.stream.by_ref().take(FIELD_BYTES as u64), &mut io::sink())?
            == FIELD_BYTES as u64
        {
            return Err("the file is damaged: more data follow the values".into());
        }
        Ok(single)
    }

    /// MATLAB stores each part in the smallest type that holds it, whatever the class.
    fn append(&mut self, head: &Head, pairs: bool, out: &mut Vec<u8>) -> Outcome<()> {
        let (start, size, entry_bytes) = (out.len(), head.size(), if pairs { 16 } else { 8 });
        for part in 0..=usize::from(head.flags & COMPLEX != 0) {
            let (scalar, bytes) = self.numbers(size)?;
            if bytes.len() != size * scalar.width {
                return Err("the file is damaged: there are fewer values than the shape needs".into());
            }
            out.resize(start + size * entry_bytes, 0);
            for (k, entry) in out[start..].chunks_exact_mut(entry_bytes).enumerate() {
                let value = scalar.double(&bytes, k);
                if !scalar.fits_double() && scalar.wide(&bytes, k) != value {
                    return Err("an integer is too large for a double; save double(U)".into());
                }
                entry[8 * part..][..8].copy_from_slice(&value.to_le_bytes());
            }
        }
        Ok(())
    }
}
