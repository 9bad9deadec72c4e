//! The bytes of a file, or of something unpacked from one.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use super::error::ReadResult;
use crate::limits;

/// How much of a file is looked at to tell its type of number. A multiple of every type's size.
pub const BLOCK_BYTES: usize = 1 << 16;
/// Unpacked data beyond this size go to a temporary file, which has no name and so cannot be left behind.
const MEMORY_BYTES: usize = 16 << 20;

trait Seekable: Read + Seek + Send {}

impl<T: Read + Seek + Send> Seekable for T {}

/// A range of bytes that can be read in any order. Clones share the open file.
#[derive(Clone)]
pub struct Bytes {
    file: Arc<Mutex<dyn Seekable>>,
    start: usize,
    length: usize,
}

impl Bytes {
    /// Opens a file. A pipe cannot be read twice, so up to `most` bytes of it are copied.
    pub fn open(path: &Path, most: usize) -> ReadResult<Self> {
        let file = File::open(path)?;
        if file.metadata()?.is_file() { Ok(Self::new(file)?) } else { Self::unpack(file, most) }
    }

    pub fn from_vec(bytes: Vec<u8>) -> Self {
        Self { start: 0, length: bytes.len(), file: Arc::new(Mutex::new(io::Cursor::new(bytes))) }
    }

    fn new(mut file: impl Seekable + 'static) -> io::Result<Self> {
        let length = usize::try_from(file.seek(SeekFrom::End(0))?).map_err(io::Error::other)?;
        Ok(Self { file: Arc::new(Mutex::new(file)), start: 0, length })
    }

    /// All that `write` writes.
    pub fn collect(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Self> {
        let mut out = BufWriter::new(tempfile::spooled_tempfile(MEMORY_BYTES));
        write(&mut out)?;
        Self::new(out.into_inner()?)
    }

    /// All that `stream` yields, if that is at most `most` bytes.
    pub fn unpack(stream: impl Read, most: usize) -> ReadResult<Self> {
        let most = limits::ARRAY_BYTES.min(most as u64);
        let bytes = Self::collect(|out| io::copy(&mut stream.take(most + 1), out).map(drop))?;
        if bytes.len() as u64 > most {
            return Err(format!("the data run past {most} bytes, the most that is read for this case").into());
        }
        Ok(bytes)
    }

    pub fn len(&self) -> usize {
        self.length
    }

    /// Refuses a file that is shorter than it says.
    pub fn require_length(&self, needed: usize) -> ReadResult<()> {
        let cause = || format!("the file is truncated: it has {} bytes, not {needed}", self.length).into();
        if needed > self.length { Err(cause()) } else { Ok(()) }
    }

    /// A part of the bytes, which is not read yet.
    pub fn slice(&self, range: Range<usize>) -> io::Result<Self> {
        if range.start > range.end || range.end > self.length {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        Ok(Self { file: self.file.clone(), start: self.start + range.start, length: range.len() })
    }

    pub fn read(&self, range: Range<usize>) -> io::Result<Vec<u8>> {
        let (length, mut bytes) = (self.slice(range.clone())?.length, Vec::new());
        bytes.try_reserve_exact(length)?;
        bytes.resize(length, 0);
        self.fill(range.start, &mut bytes).map(|()| bytes)
    }

    /// Fills `buffer` with the bytes from `start` on.
    pub fn fill(&self, start: usize, buffer: &mut [u8]) -> io::Result<()> {
        let Self { start, .. } = self.slice(start..start + buffer.len())?;
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(start as u64))?;
        file.read_exact(buffer)
    }

    /// Up to `length` bytes from `start` on.
    pub fn sample(&self, start: usize, length: usize) -> io::Result<Vec<u8>> {
        self.read(start.min(self.length)..self.length.min(start.saturating_add(length)))
    }

    /// The first block of which `is_wanted` holds.
    pub fn find_block(&self, is_wanted: impl Fn(&[u8]) -> bool) -> io::Result<Option<Vec<u8>>> {
        let mut blocks = (0..self.length).step_by(BLOCK_BYTES).map(|start| self.sample(start, BLOCK_BYTES));
        blocks.find(|block| block.as_deref().map_or(true, &is_wanted)).transpose()
    }

    pub fn stream(&self) -> BufReader<ByteStream> {
        BufReader::new(ByteStream { bytes: self.clone(), position: 0 })
    }
}

/// [`Bytes`] with a position of their own.
pub struct ByteStream {
    bytes: Bytes,
    position: usize,
}

impl Read for ByteStream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = self.bytes.sample(self.position, buffer.len())?;
        buffer[..bytes.len()].copy_from_slice(&bytes);
        self.position += bytes.len();
        Ok(bytes.len())
    }
}

impl Seek for ByteStream {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        let position = match target {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => (self.bytes.len() as u64).checked_add_signed(offset),
            SeekFrom::Current(offset) => (self.position as u64).checked_add_signed(offset),
        };
        let position = position.and_then(|position| usize::try_from(position).ok());
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position as u64)
    }
}
