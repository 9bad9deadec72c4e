//! Telling a file's format from its contents.

use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use super::array::Array;
use super::source::Source;
use super::{Expected, Outcome, encoding, mat, npy, npz, raw, text};

/// Enough bytes to tell text from binary.
const SAMPLE_BYTES: usize = 4096;

/// Formats that are not read: how each starts, and what to do.
const FOREIGN: [(&[u8], &str); 8] = [
    (b"MATLAB 7.3", mat::HDF5_ADVICE),
    (b"\x89HDF\r\n", "this is an HDF5 file, which is not read; save a .npy file, or a .mat file with -v7"),
    (
        b"HDF5-based Julia",
        "this is a JLD2 file, which is not read; save it with NPZ.jl's npzwrite, or with write",
    ),
    (
        b"Octave-1-",
        "this is Octave's own binary format, which is not read; use save('-v7', 'levels.mat', 'U')",
    ),
    (b"\x80\x04\x95", PICKLE),
    (b"\x80\x05\x95", PICKLE),
    (b"\xd0\xcf\x11\xe0\xa1\xb1", "this is an Excel workbook, which is not read; save it as CSV"),
    (b"version https://git-lfs", "this is a Git LFS pointer; fetch the file with `git lfs pull`"),
];
const PICKLE: &str = "this is a Python pickle, which is not read; save the levels with np.save";

pub fn read(path: &Path, expected: &Expected) -> Outcome<Array> {
    let mut source = Source::open(path, expected.most_bytes())?;
    let mut name = Path::new(path.file_name().unwrap_or_default());
    if expected.hints.raw.is_none() && source.sample(0, 3)?.starts_with(b"\x1f\x8b\x08") {
        source = Source::unpack(MultiGzDecoder::new(source.stream(0)), expected.most_bytes())?;
        name = Path::new(name.file_stem().unwrap_or_default());
    }
    let start = source.sample(0, SAMPLE_BYTES)?.into_owned();
    if start.is_empty() {
        return Err("the file is empty".into());
    }
    if let Some((_, advice)) = FOREIGN.iter().find(|(magic, _)| start.starts_with(magic)) {
        return Err((*advice).into());
    }
    if start.starts_with(npy::MAGIC) {
        let all = 0..source.len();
        return npy::read(source, all, "NumPy .npy");
    }
    if start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06") {
        return npz::read(source, expected);
    }
    if mat::recognises(&start) {
        return mat::read(&source, expected);
    }
    if expected.hints.raw.is_some() {
        return raw::read(source, expected);
    }
    let is_text = encoding::looks_like_text(&start);
    if is_text && let Some(array) = text::read(&source, expected)? {
        return Ok(array);
    }
    // Without this a damaged header could pass for values.
    match name.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "npy" | "npz" => {
            Err("the file does not start as NumPy's files do: it is truncated, damaged or misnamed".into())
        }
        "mat" => {
            Err("the file is damaged, or a MAT-file of version 4, which is not read; save it with -v7".into())
        }
        // A few binary values may happen to be printable.
        _ if is_text && (start.is_ascii() || !raw::fits(source.len(), expected)) => {
            Err("the file holds no line of numbers".into())
        }
        _ => raw::read(source, expected),
    }
}
