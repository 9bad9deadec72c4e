//! From the numbers of a file to a level, with one rounding at most.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use num_complex::Complex64;
use rug::Rational;

use super::bytes::Bytes;
use super::decimal::Span;
use super::error::ReadResult;
use super::hints::Order;
use super::scalar::Scalar;
use super::shape::{ArrayShape, AxisStep, LevelSlice};
use crate::limits;
use crate::number::{Matrix, Number};

/// A sequence of real numbers.
pub enum Reals {
    Binary(Bytes, Scalar),
    /// Decimals that stand for themselves, and not for an f64.
    Decimal(Arc<String>, Vec<Span>),
}

/// The numbers that a file says are no values.
#[derive(Clone, Default)]
pub struct Missing {
    pub marks: Vec<f64>,
    pub least: Option<f64>,
    pub most: Option<f64>,
}

impl Missing {
    fn require_none(&self, mut numbers: impl Iterator<Item = f64>) -> ReadResult<()> {
        let Self { marks, least, most } = self;
        if marks.is_empty() && least.or(*most).is_none() {
            return Ok(());
        }
        let is_missing = |x: &f64| {
            marks.contains(x) || least.is_some_and(|least| *x < least) || most.is_some_and(|most| *x > most)
        };
        let cause = |x| {
            format!("a value is missing: {x:e} is a fill value, a missing_value or outside the valid range")
        };
        numbers.find(is_missing).map_or(Ok(()), |x| Err(cause(x).into()))
    }
}

/// An array that is a sequence of real numbers, with a fixed distance between neighbours along each axis.
pub struct Strided {
    reals: Reals,
    strides: Vec<usize>,
    /// Whether each real part is followed by its imaginary part.
    complex: bool,
    missing: Missing,
    /// All the bytes, once a level has turned out to be spread over them.
    whole: OnceLock<Vec<u8>>,
}

impl Strided {
    pub fn new(reals: Reals, strides: Vec<usize>, complex: bool) -> Self {
        Self { reals, strides, complex, missing: Missing::default(), whole: OnceLock::new() }
    }

    #[cfg(feature = "hdf5")]
    pub fn refusing(self, missing: Missing) -> Self {
        Self { missing, ..self }
    }

    /// An array without gaps.
    pub fn dense(reals: Reals, shape: &ArrayShape, order: Order) -> Self {
        Self::new(reals, shape.strides(order), shape.complex)
    }

    pub fn distance(&self, step: AxisStep) -> usize {
        self.strides.get(step.axis).map_or(0, |stride| step.by * stride)
    }

    /// One level, correctly rounded to `bits`. Real values get the imaginary part `zero`, which is ±0.
    pub fn level<N: Number>(&self, slice: &LevelSlice, bits: u32, zero: f64) -> ReadResult<Matrix<N>> {
        let first: usize = slice.origin.iter().zip(&self.strides).map(|(index, stride)| index * stride).sum();
        let places = Places {
            side: slice.side,
            row: self.distance(slice.row),
            column: self.distance(slice.column),
            imaginary: slice.imaginary.map(|step| self.distance(step)).or(self.complex.then_some(1)),
        };
        let is_as_in_memory = (places.row, places.column, places.imaginary) == (2 * slice.side, 2, Some(1));
        Ok(match &self.reals {
            Reals::Binary(bytes, Scalar::DOUBLE) if is_as_in_memory && cfg!(target_endian = "little") => {
                let mut values = vec![Complex64::ZERO; slice.side * slice.side];
                bytes.fill(first * Scalar::DOUBLE.width, bytemuck::cast_slice_mut(&mut values))?;
                N::from_doubles(Matrix::with_side(slice.side, values), bits)
            }
            Reals::Binary(bytes, scalar) => {
                let range = first * scalar.width..(first + places.length()) * scalar.width;
                let bytes = self.read(bytes, range, places.length() > 2 * slice.side * slice.side)?;
                self.missing.require_none(places.all().map(|at| scalar.double(&bytes, at)))?;
                let fraction = |at| {
                    let value = scalar.wide(&bytes, at);
                    value.to_rational().ok_or_else(|| value.to_f64())
                };
                match *scalar {
                    Scalar::DOUBLE => places.doubles(bits, zero, |at| Scalar::DOUBLE.double(&bytes, at)),
                    _ if scalar.fits_double() => places.doubles(bits, zero, |at| scalar.double(&bytes, at)),
                    _ => places.level(|at| places.exact(at, bits, fraction)),
                }
            }
            Reals::Decimal(text, spans) => {
                let decimal = |at: usize| spans[first + at].decimal(text);
                let fraction = |at| decimal(at).to_rational().ok_or_else(|| decimal(at).to_f64());
                let double = |at| places.double(at, zero, |at| decimal(at).to_f64());
                // f64 has the same value by its own parser as by way of a fraction, many times sooner.
                places.level(|at| {
                    if N::IS_DOUBLE {
                        N::from_f64(double(at), bits)
                    } else {
                        places.exact(at, bits, fraction)
                    }
                })
            }
        })
    }

    /// Where each level is spread over the array, the array is read once, and not once for each level.
    fn read(&self, bytes: &Bytes, range: Range<usize>, is_spread: bool) -> ReadResult<Cow<'_, [u8]>> {
        if !is_spread {
            return Ok(bytes.read(range)?.into());
        }
        if self.whole.get().is_none() {
            if bytes.len() as u64 > limits::ARRAY_BYTES {
                let (size, limit) = (bytes.len(), limits::ARRAY_BYTES >> 30);
                return Err(format!(
                    "this layout is read into memory, and {size} bytes are over the limit of {limit} GiB; \
                     save a .npy file in C order with time first, which may have any size"
                )
                .into());
            }
            _ = self.whole.set(bytes.read(0..bytes.len())?);
        }
        Ok(self.whole.get().and_then(|whole| whole.get(range)).ok_or("the file is truncated")?.into())
    }
}

/// Where the numbers of a level lie, counted from its first: the value (j, m) at j·`row` + m·`column`.
struct Places {
    side: usize,
    row: usize,
    column: usize,
    /// How far an imaginary part lies after its real part.
    imaginary: Option<usize>,
}

impl Places {
    /// How many numbers lie from the first to the last.
    fn length(&self) -> usize {
        (self.side - 1) * (self.row + self.column) + self.imaginary.unwrap_or(0) + 1
    }

    fn all(&self) -> impl Iterator<Item = usize> {
        let values =
            (0..self.side).flat_map(move |j| (0..self.side).map(move |m| j * self.row + m * self.column));
        values.flat_map(|at| [at, at + self.imaginary.unwrap_or(0)])
    }

    fn level<N>(&self, value: impl Fn(usize) -> N) -> Matrix<N> {
        Matrix::from_fn(self.side, |j, m| value(j * self.row + m * self.column))
    }

    fn double(&self, at: usize, zero: f64, part: impl Fn(usize) -> f64) -> Complex64 {
        Complex64::new(part(at), self.imaginary.map_or(zero, |gap| part(at + gap)))
    }

    fn doubles<N: Number>(&self, bits: u32, zero: f64, part: impl Fn(usize) -> f64) -> Matrix<N> {
        self.level(|at| N::from_f64(self.double(at, zero, &part), bits))
    }

    /// `part` gives a fraction, or else an infinity or NaN. The sum re + i·im is exact, since each part meets a zero.
    fn exact<N: Number>(&self, at: usize, bits: u32, part: impl Fn(usize) -> Result<Rational, f64>) -> N {
        let real = |at| match part(at) {
            Ok(fraction) => N::rational(&fraction, bits),
            Err(special) => N::from_f64(special.into(), bits),
        };
        self.imaginary.map_or_else(|| real(at), |gap| real(at) + &real(at + gap).times_i())
    }
}
