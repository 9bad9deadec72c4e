//! NumPy's .npz: a zip archive of .npy files.

use std::io::{self, Read};

use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::array::Array;
use super::source::{Source, require_room};
use super::variables::{self, Variable};
use super::{Expected, Fault, Outcome, npy};

impl From<ZipError> for Fault {
    fn from(error: ZipError) -> Self {
        format!("the .npz archive is truncated or damaged ({error})").into()
    }
}

pub fn read(source: Source, expected: &Expected) -> Outcome<Array> {
    let mut archive = ZipArchive::new(source.stream(0))?;
    variables::require_few(archive.len())?;
    let mut found = Vec::new();
    for index in 0..archive.len() {
        let member = archive.by_index(index)?;
        let Some(name) = member.name()?.strip_suffix(".npy").map(str::to_owned) else { continue };
        let mut start = Vec::new();
        member.take(npy::HEADER_BYTES as u64).read_to_end(&mut start)?;
        let head = npy::head(&start).map_err(|fault| fault.cause);
        let bytes = head.as_ref().map_or(0, npy::Head::file_bytes);
        found.push(Variable { name, shape: head.map(|head| head.shape), place: (index, bytes) });
    }
    if found.is_empty() {
        return Err("this zip archive holds no .npy array; if it is a workbook, save it as CSV".into());
    }
    let chosen = variables::choose(found, expected)?;
    let (index, bytes) = chosen.place;
    let mut member = archive.by_index(index)?;
    if member.size() != bytes as u64 {
        let (name, shape, size) = (chosen.name, chosen.shape.text(), member.size());
        return Err(
            format!("variable {name} is damaged: shape {shape} needs {bytes} bytes, not {size}").into()
        );
    }
    let format = format!("NumPy .npz, variable {}", chosen.name);
    let array = match member.data_start().filter(|_| member.compression() == CompressionMethod::Stored) {
        Some(start) => {
            // Reading to the end verifies the checksum.
            if io::copy(&mut member, &mut io::sink())? != bytes as u64 {
                return Err(io::Error::from(io::ErrorKind::UnexpectedEof).into());
            }
            drop(member);
            npy::read(source, start as usize..start as usize + bytes, &format)?
        }
        None => {
            require_room(bytes)?;
            let unpacked = Source::unpack(member, bytes)?;
            let all = 0..unpacked.len();
            npy::read(unpacked, all, &format)?
        }
    };
    Ok(Array { assumptions: chosen.assumptions, ..array })
}
