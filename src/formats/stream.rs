//! Levels that are read once, as they arrive: raw binary, one .npy array, or a .npy array for each level.

use std::io::{self, Chain, Cursor, Read};

use super::error::{ReadResult, counted};
use super::hints::{Hints, Order, Parts, RawType, TimeAxis};
use super::packed::{Packed, Packing, ieee};
use super::readers::npy::{HEADER_BYTES, MAGIC, NpyHeader};
use crate::error::{Error, Result};

/// What an error calls the stream.
pub const STREAM: &str = "standard input";

pub struct Stream<R> {
    reader: Chain<Cursor<Vec<u8>>, R>,
    /// The last level that was read, whose memory serves for the next.
    level: Packed,
    /// How many levels are to come before the next .npy header. Raw binary has none.
    until_header: Option<usize>,
    /// How many levels have been read, and how many there must be.
    read: usize,
    count: usize,
    hints: Hints,
}

fn named<T>(result: ReadResult<T>) -> Result<T> {
    result.map_err(|error| error.in_file(STREAM.as_ref()))
}

/// Up to `length` more bytes. Fewer come only at the end.
fn append(reader: impl Read, length: usize, bytes: &mut Vec<u8>) -> io::Result<usize> {
    bytes.reserve(length);
    reader.take(length as u64).read_to_end(bytes)
}

impl<R: Read> Stream<R> {
    /// A stream of `count` levels with this side.
    pub fn open(mut reader: R, side: usize, count: usize, hints: Hints) -> Result<Self> {
        if hints.variable.is_some() || hints.parts.is_some_and(|parts| parts != Parts::Value) {
            return Err(Error::input(
                STREAM,
                "a stream holds whole complex values, and takes no --variable or --parts",
            ));
        }
        let mut start = Vec::new();
        named(append(&mut reader, MAGIC.len(), &mut start).map_err(Into::into))?;
        let RawType { width, big_endian, .. } = hints.raw.unwrap_or(RawType::NAMED[0].1);
        let is_by_columns = hints.order == Some(Order::Fortran);
        let packing =
            Packing { scalar: ieee(width, big_endian == Some(true)), is_complex: true, is_by_columns };
        let (level, until_header) =
            (Packed { bytes: Vec::new(), packing, side }, (start == MAGIC).then_some(0));
        if until_header.is_none() && hints.time_axis == Some(TimeAxis::Last) && !is_by_columns {
            return Err(Error::input(STREAM, "with time last, only --order fortran sends a level at a time"));
        }
        Ok(Self { reader: Cursor::new(start).chain(reader), level, until_header, read: 0, count, hints })
    }

    /// The next level, or `None` after the last if nothing follows it.
    pub fn next_level(&mut self) -> Result<Option<&Packed>> {
        let has_level = named(self.advance())?;
        Ok(has_level.then_some(&self.level))
    }

    /// All the levels, if they take at most `most` bytes.
    pub fn all_levels(&mut self, most: usize) -> Result<Option<Packed>> {
        let mut bytes = Vec::new();
        while named(self.advance())? {
            if self.level.bytes.len().saturating_mul(self.count) > most {
                return Ok(None);
            }
            bytes.append(&mut self.level.bytes);
        }
        Ok(Some(Packed { bytes, ..self.level.clone() }))
    }

    fn advance(&mut self) -> ReadResult<bool> {
        if self.read == self.count {
            let is_at_end = append(&mut self.reader, 1, &mut Vec::new())? == 0;
            let cause = || format!("more follows the {} that were expected", counted(self.count, "level"));
            return if is_at_end { Ok(false) } else { Err(cause().into()) };
        }
        if self.until_header == Some(0) {
            self.read_header()?;
        }
        let Packed { bytes, packing, side } = &mut self.level;
        let size = packing.level_bytes(*side);
        bytes.clear();
        if append(&mut self.reader, size, bytes)? < size {
            return Err(self.early_end().into());
        }
        if self.read == 0 {
            packing.scalar = packing.scalar.resolved(&bytes[..size.min(1 << 16)]);
        }
        (self.read, self.until_header) = (self.read + 1, self.until_header.map(|left| left - 1));
        Ok(true)
    }

    fn early_end(&self) -> String {
        format!("it ended after {} of the {} that were expected", self.read, counted(self.count, "level"))
    }

    fn read_header(&mut self) -> ReadResult<()> {
        // The header is one line, and its length stands in the two or four bytes after the version.
        let mut bytes = Vec::new();
        if append(&mut self.reader, 12, &mut bytes)? < 12 {
            return Err(self.early_end().into());
        }
        if !bytes.starts_with(MAGIC) {
            return Err(format!("no .npy array follows {}", counted(self.read, "level")).into());
        }
        let length = usize::from(u16::from_le_bytes([bytes[8], bytes[9]]));
        append(
            &mut self.reader,
            length.saturating_sub(if bytes[6] == 1 { 2 } else { 0 }).min(HEADER_BYTES),
            &mut bytes,
        )?;
        let NpyHeader { shape, scalar, .. } = NpyHeader::parse(&bytes)?;
        let (is_by_columns, side) = (shape.flattening == Order::Fortran, self.level.side);
        let slowest = if is_by_columns { TimeAxis::Last } else { TimeAxis::First };
        let levels = match (&shape.lengths[..], is_by_columns) {
            (&[rows, columns], _) if [rows, columns] == [side; 2] => 1,
            (&[levels, rows, columns], false) | (&[rows, columns, levels], true)
                if [rows, columns] == [side; 2]
                    && self.hints.time_axis.is_none_or(|axis| axis == slowest) =>
            {
                levels
            }
            _ => 0,
        };
        if levels == 0 || levels > self.count - self.read {
            let wanted = counted(self.count - self.read, "level");
            return Err(format!(
                "an array of shape {shape} does not send up to {wanted} of {side} x {side} values in turn"
            )
            .into());
        }
        let (old, new) = (self.level.packing, Packing { scalar, is_complex: shape.complex, is_by_columns });
        let kind = |packing: Packing| (packing.scalar.width, packing.scalar.big_endian, packing.is_complex);
        if self.read > 0
            && (kind(new) != kind(old) || new.scalar.kind != old.scalar.kind && scalar.width < 16)
        {
            return Err(format!("the type changes after {}", counted(self.read, "level")).into());
        }
        self.level.packing = if self.read > 0 { Packing { is_by_columns, ..old } } else { new };
        self.until_header = Some(levels);
        Ok(())
    }

    /// What was read, such as "raw binary, complex128".
    pub fn description(&self) -> String {
        let Packing { scalar, is_complex, .. } = self.level.packing;
        format!(
            "{}, {}",
            if self.until_header.is_some() { "NumPy .npy" } else { "raw binary" },
            scalar.name(is_complex)
        )
    }

    /// Whether nothing has said what type the values have.
    pub fn is_untyped(&self) -> bool {
        self.until_header.is_none() && self.hints.raw.is_none()
    }

    /// The choices made where the stream left something open.
    pub fn assumptions(&self) -> Vec<String> {
        let of_type =
            self.is_untyped().then_some("took the values as complex128; `--raw TYPE` sets the type");
        let is_open = self.until_header.is_none() && self.hints.order.is_none();
        let of_order = is_open.then_some("took m to run fastest; `--order fortran` takes j");
        of_type.into_iter().chain(of_order).map(String::from).collect()
    }
}
