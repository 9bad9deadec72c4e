//! Bytes on disk or in memory.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use super::Outcome;
use crate::limits;

/// How much of a file is looked at to tell its type of number. A multiple of every type's size.
pub const BLOCK_BYTES: usize = 1 << 16;

/// The bytes of a file, or of something unpacked from one.
#[derive(Debug)]
pub enum Source {
    File { file: Mutex<File>, length: usize },
    Memory(Vec<u8>),
}

impl Source {
    /// Opens a file. A pipe cannot be read twice, so up to `most` bytes of it go into memory.
    pub fn open(path: &Path, most: usize) -> Outcome<Self> {
        if path.is_dir() {
            return Err("this is a folder; name a file".into());
        }
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Self::unpack(file, most);
        }
        let length = usize::try_from(metadata.len()).map_err(io::Error::other)?;
        Ok(Self::File { length, file: Mutex::new(file) })
    }

    /// All that `stream` yields. Memory grows with what arrives, not with what a header claims.
    pub fn unpack(stream: impl Read, most: usize) -> Outcome<Self> {
        let (most, mut bytes) = (limits::ARRAY_BYTES.min(most as u64), Vec::new());
        if stream.take(most + 1).read_to_end(&mut bytes)? as u64 > most {
            return Err(format!("the data run past {most} bytes, the most that is read for this case").into());
        }
        Ok(Self::Memory(bytes))
    }

    pub fn len(&self) -> usize {
        match self {
            Self::File { length, .. } => *length,
            Self::Memory(bytes) => bytes.len(),
        }
    }

    pub fn read(&self, range: Range<usize>) -> io::Result<Cow<'_, [u8]>> {
        match self {
            _ if range.end > self.len() => Err(io::ErrorKind::UnexpectedEof.into()),
            Self::Memory(bytes) => Ok(Cow::Borrowed(&bytes[range])),
            Self::File { file, .. } => {
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                let mut bytes = Vec::new();
                bytes.try_reserve_exact(range.len())?;
                file.seek(SeekFrom::Start(range.start as u64))?;
                if (&*file).take(range.len() as u64).read_to_end(&mut bytes)? < range.len() {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
                Ok(Cow::Owned(bytes))
            }
        }
    }

    /// Up to `length` bytes from `start` on.
    pub fn sample(&self, start: usize, length: usize) -> io::Result<Cow<'_, [u8]>> {
        self.read(start.min(self.len())..self.len().min(start.saturating_add(length)))
    }

    /// The first block of `range` that `tells` something, or else the last.
    pub fn telling_block(&self, range: Range<usize>, tells: impl Fn(&[u8]) -> bool) -> io::Result<Vec<u8>> {
        let mut block = Cow::default();
        for start in range.clone().step_by(BLOCK_BYTES) {
            block = self.read(start..range.end.min(start + BLOCK_BYTES))?;
            if tells(&block) {
                break;
            }
        }
        Ok(block.into_owned())
    }

    /// The bytes from `position` on, as a stream.
    pub fn stream(&self, position: usize) -> BufReader<Cursor<'_>> {
        BufReader::new(Cursor { source: self, position })
    }
}

/// Refuses to hold more than the limit in memory.
pub fn require_room(bytes: usize) -> Outcome<()> {
    if bytes as u64 <= limits::ARRAY_BYTES {
        return Ok(());
    }
    let limit = limits::ARRAY_BYTES >> 30;
    Err(format!(
        "this layout is read into memory, and {bytes} bytes are over the limit of {limit} GiB; \
         save a .npy file in C order with time first, which may have any size"
    )
    .into())
}

/// A place in a [`Source`].
pub struct Cursor<'a> {
    source: &'a Source,
    position: usize,
}

impl Read for Cursor<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.source.sample(self.position, buffer.len())?;
        buffer[..bytes.len()].copy_from_slice(&bytes);
        self.position += bytes.len();
        Ok(bytes.len())
    }
}

impl Seek for Cursor<'_> {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let position = match target {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => (self.source.len() as u64).checked_add_signed(offset),
            SeekFrom::Current(offset) => (self.position as u64).checked_add_signed(offset),
        };
        let position = position.and_then(|position| usize::try_from(position).ok());
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position as u64)
    }
}
