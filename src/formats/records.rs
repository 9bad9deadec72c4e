//! Fortran's sequential unformatted files, where each record stands between two copies of its length.

use std::io::{self, Read};
use std::ops::Range;

use super::Outcome;
use super::scalar::{Kind, Scalar};
use super::source::{Source, require_room};

/// The records of a file.
pub struct Records {
    pub big_endian: bool,
    pieces: Vec<Piece>,
}

/// The data between two markers. A record of 2 GiB or more has several.
struct Piece {
    bytes: Range<usize>,
    record_length: usize,
}

impl Records {
    /// `None` if the file does not start with a record.
    pub fn find(source: &Source) -> Outcome<Option<Self>> {
        let mut broken = None;
        for (width, big_endian) in [(4, false), (4, true), (8, false), (8, true)] {
            let marker = Scalar { kind: Kind::Signed, width, big_endian };
            let (pieces, end) = walk(source, marker)?;
            if end == source.len() {
                return Ok(Some(Self { big_endian, pieces }));
            }
            // One record that has lost just its markers' worth of bytes has the size of a stream.
            let claims_all =
                source.read(0..width).is_ok_and(|bytes| marker.double(&bytes, 0) == source.len() as f64);
            broken = broken.or((end > 0 || claims_all).then_some(end));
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
    pub fn joined(&self, source: &Source, shortest: usize) -> Outcome<Source> {
        require_room(self.bytes(shortest))?;
        let (mut bytes, mut stream, mut position) = (Vec::new(), source.stream(0), 0);
        for piece in self.kept(shortest) {
            stream.seek_relative((piece.start - position) as i64)?;
            stream.by_ref().take(piece.len() as u64).read_to_end(&mut bytes)?;
            position = piece.end;
        }
        Ok(Source::Memory(bytes))
    }
}

/// The whole records from the start of the file on, and the byte after them.
fn walk(source: &Source, marker: Scalar) -> io::Result<(Vec<Piece>, usize)> {
    let (mut pieces, mut position, mut stream) = (Vec::new(), 0, source.stream(0));
    let (mut whole, mut end, mut bytes) = (0, 0, vec![0; marker.width]);
    while let Some(room) = (source.len() - position).checked_sub(2 * marker.width) {
        stream.read_exact(&mut bytes)?;
        let before = marker.double(&bytes, 0);
        let length = before.abs() as usize;
        // Zeros would pass for empty records.
        if length == 0 || length > room {
            break;
        }
        stream.seek_relative(length as i64)?;
        stream.read_exact(&mut bytes)?;
        if marker.double(&bytes, 0).abs() != before.abs() {
            break;
        }
        pieces.push(Piece {
            bytes: position + marker.width..position + marker.width + length,
            record_length: 0,
        });
        position += length + 2 * marker.width;
        // A negative length says that the record goes on in the next piece.
        if before > 0.0 {
            let total = pieces[whole..].iter().map(|piece| piece.bytes.len()).sum();
            pieces[whole..].iter_mut().for_each(|piece| piece.record_length = total);
            (whole, end) = (pieces.len(), position);
        }
    }
    Ok((pieces, end))
}
