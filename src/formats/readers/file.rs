//! Telling a file's format from its contents.

use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use super::{mat, npy, npz, raw, text};
use crate::formats::array::Contents;
use crate::formats::bytes::Bytes;
use crate::formats::encoding;
use crate::formats::error::ReadResult;
use crate::formats::hints::Expected;

/// Enough bytes to tell text from binary.
const SAMPLE_BYTES: usize = 4096;

/// Formats that are not read: how each starts, and what to do.
const FOREIGN: [(&[u8], &str); 8] = [
    (b"# vtk DataFile", VTK),
    (b"<VTKFile", VTK),
    (b"<?xml", "this is XML, such as VTK or XDMF, which is not read; save the levels as .npy, HDF5 or text"),
    (
        b"Octave-1-",
        "this is Octave's own binary format, which is not read; use save('-v7', 'levels.mat', 'U')",
    ),
    (b"\x80\x04\x95", PICKLE),
    (b"\x80\x05\x95", PICKLE),
    (b"\xd0\xcf\x11\xe0\xa1\xb1", "this is an Excel workbook, which is not read; save it as CSV"),
    (b"version https://git-lfs", "this is a Git LFS pointer; fetch the file with `git lfs pull`"),
];
const VTK: &str = "this is a VTK file, which is not read; save the levels as .npy, HDF5 or text";
const PICKLE: &str = "this is a Python pickle, which is not read; save the levels with np.save";

/// The arrays in the bytes of the file at `path`.
pub fn list(mut bytes: Bytes, path: &Path, expected: &Expected) -> ReadResult<Contents> {
    let mut name = Path::new(path.file_name().unwrap_or_default());
    if expected.hints.raw.is_none() && bytes.sample(0, 3)? == b"\x1f\x8b\x08" {
        bytes = Bytes::unpack(MultiGzDecoder::new(bytes.stream()), expected.most_bytes())?;
        name = Path::new(name.file_stem().unwrap_or_default());
    }
    let start = bytes.sample(0, SAMPLE_BYTES)?;
    if start.is_empty() {
        return Err("the file is empty".into());
    }
    // HDF5 may follow a block of the writer's own, of 512 bytes times a power of two. That block may hold anything.
    let mut places =
        [0].into_iter().chain((9..usize::BITS).map(|power| 1 << power)).take_while(|at| *at < bytes.len());
    let is_hdf5 = places.any(|at| bytes.sample(at, 8).is_ok_and(|magic| magic == b"\x89HDF\r\n\x1a\n"));
    if is_hdf5 || start.starts_with(b"MATLAB 7.3") || matches!(start[..], [b'C', b'D', b'F', 1 | 2 | 5, ..]) {
        return hdf5_or_netcdf(&bytes, &start, expected.side);
    }
    if let Some((_, advice)) = FOREIGN.iter().find(|(magic, _)| start.starts_with(magic)) {
        return Err((*advice).into());
    }
    if start.starts_with(npy::MAGIC) {
        return npy::list(&bytes, expected.side);
    }
    if start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06") {
        return npz::list(&bytes);
    }
    if mat::recognises(&start) {
        return mat::list(&bytes, expected.most_bytes());
    }
    if expected.hints.raw.is_some() {
        return raw::list(bytes, expected);
    }
    let is_text = encoding::looks_like_text(&start);
    if is_text && let Some(contents) = text::list(&bytes, expected)? {
        return Ok(contents);
    }
    // Without this a damaged header could pass for values.
    match name.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "npy" | "npz" => {
            Err("the file does not start as NumPy's files do: it is truncated, damaged or misnamed".into())
        }
        "mat" => {
            Err("the file is damaged, or a MAT-file of version 4, which is not read; save it with -v7".into())
        }
        "h5" | "hdf5" | "nc" => {
            Err("the file does not start as HDF5 and NetCDF do: it is truncated, damaged or misnamed".into())
        }
        // A few binary values may happen to be printable.
        _ if is_text && (start.is_ascii() || !raw::fits(bytes.len(), expected)) => {
            Err("the file holds no line of numbers".into())
        }
        _ => raw::list(bytes, expected),
    }
}

#[cfg(feature = "hdf5")]
fn hdf5_or_netcdf(bytes: &Bytes, start: &[u8], side: usize) -> ReadResult<Contents> {
    match *start {
        [b'C', b'D', b'F', version, ..] => super::netcdf::list(bytes, version, side),
        _ => super::hdf5::list(bytes, start, side),
    }
}

#[cfg(not(feature = "hdf5"))]
fn hdf5_or_netcdf(_: &Bytes, _: &[u8], _: usize) -> ReadResult<Contents> {
    Err("this is HDF5, NetCDF or a MAT-file of version 7.3, and nls-oracle was built without its feature \
         `hdf5`; turn that on, or save a .npy file"
        .into())
}
