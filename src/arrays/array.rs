//! An array as a file holds it, before its axes are given a meaning.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::scalar::Scalar;
use super::{Order, Resolution};

/// The bytes of a file, or of something unpacked from one.
#[derive(Debug)]
pub enum Source {
    File { file: Mutex<File>, length: usize },
    Memory(Vec<u8>),
}

impl Source {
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
                let mut bytes = vec![0; range.len()];
                file.seek(SeekFrom::Start(range.start as u64))?;
                file.read_exact(&mut bytes)?;
                Ok(Cow::Owned(bytes))
            }
        }
    }

    /// Up to `length` bytes from `start` on.
    pub fn sample(&self, start: usize, length: usize) -> io::Result<Cow<'_, [u8]>> {
        self.read(start.min(self.len())..self.len().min(start + length))
    }
}

/// A sequence of real numbers.
#[derive(Debug)]
pub struct Values {
    pub source: Source,
    /// The byte at which the first number starts.
    pub start: usize,
    pub scalar: Scalar,
}

/// One index of an array. Strides count real numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Axis {
    pub length: usize,
    pub stride: usize,
}

/// The axes of a dense array whose entries are `unit` real numbers each.
pub fn dense(shape: &[usize], order: Order, unit: usize) -> Vec<Axis> {
    let stride = |faster: &[usize]| faster.iter().fold(unit, |stride, length| stride.saturating_mul(*length));
    let axis = |(k, &length): (usize, &usize)| match order {
        Order::C => Axis { length, stride: stride(&shape[k + 1..]) },
        Order::Fortran => Axis { length, stride: stride(&shape[..k]) },
    };
    shape.iter().enumerate().map(axis).collect()
}

#[derive(Debug)]
pub struct Array {
    pub values: Values,
    pub axes: Vec<Axis>,
    /// How far an imaginary part lies after its real part.
    pub imaginary: Option<usize>,
    pub resolution: Resolution,
    pub description: String,
}

/// A shape as NumPy prints it.
pub fn shape_text(shape: impl IntoIterator<Item = usize>) -> String {
    let lengths: Vec<_> = shape.into_iter().map(|length| length.to_string()).collect();
    format!("({})", lengths.join(", "))
}
