//! Fortran's sequential unformatted files, where each record stands between two copies of its length.

use std::io::{self, Read};
use std::ops::Range;

use crate::formats::bytes::Bytes;
use crate::formats::error::ReadResult;
use crate::formats::scalar::{Scalar, ScalarKind};

/// Zeros would pass for empty records, so only a few may stand in a row.
const EMPTY_RECORDS: usize = 8;

/// The records of a file.
pub struct Records {
    pub big_endian: bool,
    pieces: Vec<Subrecord>,
}

/// The data between two markers. A record of 2 GiB or more has several.
struct Subrecord {
    bytes: Range<usize>,
    record_length: usize,
}

impl Records {
    /// `None` if the file does not start with a record.
    pub fn find(file: &Bytes) -> ReadResult<Option<Self>> {
        let mut broken = None;
        for (width, big_endian) in [(4, false), (4, true), (8, false), (8, true)] {
            let marker = Scalar { kind: ScalarKind::Signed, width, big_endian };
            let (pieces, end) = walk(file, marker)?;
            let has_data = !pieces.is_empty();
            if end == file.len() && has_data {
                return Ok(Some(Self { big_endian, pieces }));
            }
            // One record that has lost just its markers' worth of bytes has the size of a stream.
            let claims_all =
                file.read(0..width).is_ok_and(|bytes| marker.double(&bytes, 0) == file.len() as f64);
            broken = broken.or(((end > 0 && has_data) || claims_all).then_some(end));
        }
        match broken {
            Some(end) => Err(format!("the Fortran record at byte {end} is truncated or damaged").into()),
            None => Ok(None),
        }
    }

    pub fn longest(&self) -> usize {
        self.pieces.iter().map(|piece| piece.record_length).max().unwrap_or(0)
    }

    fn kept(&self, shortest: usize) -> impl Iterator<Item = &Range<usize>> {
        self.pieces.iter().filter(move |piece| piece.record_length >= shortest).map(|piece| &piece.bytes)
    }

    /// The bytes in the records of at least `shortest` bytes.
    pub fn bytes(&self, shortest: usize) -> usize {
        self.kept(shortest).map(Range::len).sum()
    }

    /// Those records, one after the other.
    pub fn joined(&self, file: &Bytes, shortest: usize) -> ReadResult<Bytes> {
        let (mut stream, mut position) = (file.stream(), 0);
        Ok(Bytes::collect(|out| {
            for piece in self.kept(shortest) {
                stream.seek_relative((piece.start - position) as i64)?;
                io::copy(&mut stream.by_ref().take(piece.len() as u64), out)?;
                position = piece.end;
            }
            Ok(())
        })?)
    }
}

/// The whole records from the start of the file on, and the byte after them.
fn walk(file: &Bytes, marker: Scalar) -> io::Result<(Vec<Subrecord>, usize)> {
    let (mut pieces, mut position, mut stream) = (Vec::new(), 0, file.stream());
    let (mut whole, mut end, mut empty, mut bytes) = (0, 0, 0, vec![0; marker.width]);
    while let Some(room) = (file.len() - position).checked_sub(2 * marker.width) {
        stream.read_exact(&mut bytes)?;
        let before = marker.double(&bytes, 0);
        let length = before.abs() as usize;
        empty = if length == 0 { empty + 1 } else { 0 };
        if empty > EMPTY_RECORDS || length > room {
            break;
        }
        stream.seek_relative(length as i64)?;
        stream.read_exact(&mut bytes)?;
        if marker.double(&bytes, 0).abs() != before.abs() {
            break;
        }
        let start = position + marker.width;
        pieces.extend((length > 0).then_some(Subrecord { bytes: start..start + length, record_length: 0 }));
        position += length + 2 * marker.width;
        // A negative length says that the record goes on in the next piece.
        if before >= 0.0 {
            let total = pieces[whole..].iter().map(|piece| piece.bytes.len()).sum();
            pieces[whole..].iter_mut().for_each(|piece| piece.record_length = total);
            (whole, end) = (pieces.len(), position);
        }
    }
    Ok((pieces, end))
}
