//! What the tests of the readers share.

mod binary;
mod fixtures;
#[cfg(feature = "hdf5")]
mod hdf5;
mod precision;
mod properties;
mod tables;
mod text;
mod variables;

use std::path::{Path, PathBuf};

use num_complex::Complex64;
use tempfile::TempDir;

use super::{Expected, Hints, Stack};
use crate::error::Result;
use crate::number::Matrix;

const SIDE: usize = 3;
const COUNT: usize = 4;

/// The values of every fixture, as numerators and denominators of re and im, for k = 9n + 3j + m + 1.
fn fractions(k: usize) -> [(i32, i32); 2] {
    let k = k as i32;
    [(k - 12, 7), (if k % 2 == 0 { 1 } else { -1 }, k.pow(3) + 2)]
}

/// The first `count` of them, in C order.
fn values(count: usize) -> Vec<Complex64> {
    let parts = (1..=count).map(|k| fractions(k).map(|(above, below)| f64::from(above) / f64::from(below)));
    parts.map(|[re, im]| Complex64::new(re, im)).collect()
}

fn sample() -> Vec<Complex64> {
    values(COUNT * SIDE * SIDE)
}

fn initial() -> Matrix<Complex64> {
    Matrix::from_entries(values(SIDE * SIDE)).unwrap()
}

fn expecting(side: usize, counts: &[usize]) -> Expected {
    Expected { side, counts: counts.to_vec(), hints: Hints::default() }
}

/// A whole run, or its last level.
fn run() -> Expected {
    expecting(SIDE, &[COUNT, 1])
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/arrays").join(name)
}

/// A file that lasts as long as its folder.
fn scratch(name: &str, bytes: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join(name);
    std::fs::write(&path, bytes).unwrap();
    (folder, path)
}

fn open(bytes: impl AsRef<[u8]>, expected: &Expected) -> Result<Stack> {
    Stack::open(&scratch("levels", bytes).1, expected)
}

/// All levels, in C order.
fn contents(stack: &Stack) -> Vec<Complex64> {
    (0..stack.len()).flat_map(|n| stack.level::<Complex64>(n, 53).unwrap().entries().to_vec()).collect()
}

#[track_caller]
fn assert_refused(outcome: Result<Stack>, cause: &str) {
    let message = outcome.expect_err(cause).to_string();
    assert!(message.contains(cause), "{message:?} lacks {cause:?}");
}

/// `each(k, line)` for every line of the text.
fn each_line(text: &str, each: impl Fn(usize, &str) -> String) -> String {
    text.lines().enumerate().map(|(k, line)| each(k, line) + "\n").collect()
}

/// One level, as the data of a case file.
fn data() -> Expected {
    Expected { hints: Hints { in_case_file: true, ..Hints::default() }, ..expecting(SIDE, &[1]) }
}

fn npy(code: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if fortran { "True" } else { "False" };
    let header =
        format!("{:117}\n", format!("{{'descr': '{code}', 'fortran_order': {order}, 'shape': {shape}, }}"));
    [b"\x93NUMPY\x01\0\x76\0", header.as_bytes(), data].concat()
}

fn bytes(values: &[Complex64]) -> Vec<u8> {
    values.iter().flat_map(|z| [z.re, z.im]).flat_map(f64::to_le_bytes).collect()
}

fn open_guided(bytes: impl AsRef<[u8]>, expected: &Expected) -> Result<Stack> {
    Stack::open_guided(&scratch("levels", bytes).1, expected, Some(&initial()))
}

#[track_caller]
fn assert_noted(stack: &Stack, words: &str) {
    assert!(stack.assumptions().iter().any(|note| note.contains(words)), "{:?}", stack.assumptions());
}

/// A line for each row of the sample.
fn lines(separator: &str, print: impl Fn(Complex64) -> String) -> String {
    let line = |row: &[Complex64]| row.iter().map(|z| print(*z)).collect::<Vec<_>>().join(separator) + "\n";
    sample().chunks(SIDE).map(line).collect()
}
