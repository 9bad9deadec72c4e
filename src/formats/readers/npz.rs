//! NumPy's .npz: a zip archive of .npy files.

use std::io::{self, BufReader, Read};
use std::sync::{Arc, Mutex, PoisonError};

use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::npy::{self, NpyHeader};
use crate::formats::array::{Array, Contents, Variable, require_few};
use crate::formats::bytes::{ByteStream, Bytes};
use crate::formats::error::{ReadError, ReadResult};

type Archive = Mutex<ZipArchive<BufReader<ByteStream>>>;

impl From<ZipError> for ReadError {
    fn from(error: ZipError) -> Self {
        match error {
            ZipError::CompressionMethodNotSupported(_) | ZipError::UnsupportedArchive(_) => {
                format!("it cannot be unpacked ({error}); save it with np.savez").into()
            }
            _ => format!("the .npz archive is truncated or damaged ({error})").into(),
        }
    }
}

pub fn list(bytes: &Bytes) -> ReadResult<Contents> {
    let mut archive = ZipArchive::new(bytes.stream())?;
    require_few(archive.len())?;
    let (mut headers, mut others) = (Vec::new(), Vec::new());
    for index in 0..archive.len() {
        let file = archive.by_index_raw(index)?.name()?.to_string();
        let mut header = || {
            let mut start = Vec::new();
            archive.by_index(index)?.take(npy::HEADER_BYTES as u64).read_to_end(&mut start)?;
            NpyHeader::parse(&start)
        };
        match file.strip_suffix(".npy") {
            Some(name) => headers.push((index, name.to_owned(), header())),
            None if file.ends_with('/') => {}
            None => others.push(Variable::aside(file, "it is not a .npy file")),
        }
    }
    if headers.is_empty() {
        return Err("this zip archive holds no .npy array; if it is a workbook, save it as CSV".into());
    }
    let archive = Arc::new(Mutex::new(archive));
    let variable = |(index, name, header): (usize, String, ReadResult<NpyHeader>)| match header {
        Ok(header) => {
            let (archive, bytes) = (archive.clone(), bytes.clone());
            Variable::new(name, header.shape.clone(), move || load(&archive, &bytes, index, &header))
        }
        Err(error) => Variable::unusable(name, error),
    };
    Ok(Contents::new("NumPy .npz", headers.into_iter().map(variable).chain(others).collect()))
}

fn load(archive: &Archive, bytes: &Bytes, index: usize, header: &NpyHeader) -> ReadResult<Array> {
    let mut archive = archive.lock().unwrap_or_else(PoisonError::into_inner);
    let (mut member, needed) = (archive.by_index(index)?, header.file_bytes());
    if member.size() != needed as u64 {
        let (shape, size) = (&header.shape, member.size());
        return Err(format!("it is damaged: shape {shape} needs {needed} bytes, not {size}").into());
    }
    match member.data_start().filter(|_| member.compression() == CompressionMethod::Stored) {
        Some(start) => {
            // Reading to the end verifies the checksum.
            let length = io::copy(&mut member, &mut io::sink())?;
            header.array(&bytes.slice(start as usize..(start + length) as usize)?)
        }
        None => header.array(&Bytes::unpack(member, needed)?),
    }
}
