//! From the numbers of a file to a level, with one rounding at most.

use std::any::TypeId;

use num_complex::Complex64;
use rug::Float;

use super::Outcome;
use super::layout::Layout;
use super::scalar::Scalar;
use super::source::{Source, require_room};
use super::text::{Decimal, Span};
use crate::number::{Matrix, Number};

/// A sequence of real numbers.
#[derive(Debug)]
pub enum Values {
    /// The first number is at the byte `start`.
    Binary { source: Source, start: usize, scalar: Scalar },
    /// Decimals that stand for themselves, and not for an f64.
    Decimal { text: String, spans: Vec<Span> },
}

impl Values {
    /// Little-endian f64s.
    pub fn doubles(bytes: Vec<u8>) -> Self {
        Self::Binary { source: Source::Memory(bytes), start: 0, scalar: Scalar::DOUBLE }
    }

    /// Moves the file into memory if each level is spread over it, so that it is read once and not once a level.
    pub fn prepare(&mut self, layout: &Layout) -> Outcome<()> {
        if let Self::Binary { source: source @ Source::File { .. }, .. } = self
            && layout.extent() > 2 * layout.side * layout.side
        {
            require_room(source.len())?;
            *source = Source::Memory(source.read(0..source.len())?.into_owned());
        }
        Ok(())
    }

    pub fn level<N: Number>(&self, layout: &Layout, index: usize, bits: u32) -> Outcome<Matrix<N>> {
        let first = index * layout.time.stride;
        Ok(match self {
            Self::Binary { source, start, scalar } => {
                let start = start + first * scalar.width;
                let bytes = source.read(start..start + layout.extent() * scalar.width)?;
                match *scalar {
                    Scalar::DOUBLE => rounded(layout, bits, |at| Scalar::DOUBLE.double(&bytes, at)),
                    _ if scalar.fits_double() => rounded(layout, bits, |at| scalar.double(&bytes, at)),
                    _ => summed(layout, |at| from_float(&scalar.wide(&bytes, at), bits)),
                }
            }
            Self::Decimal { text, spans } => {
                let decimal = |at: usize| spans[first + at].decimal(text);
                if TypeId::of::<N>() == TypeId::of::<Complex64>() {
                    // The same value as by way of a fraction, many times sooner.
                    rounded(layout, bits, |at| decimal(at).to_f64())
                } else {
                    summed(layout, |at| from_decimal(&decimal(at), bits))
                }
            }
        })
    }
}

fn rounded<N: Number>(layout: &Layout, bits: u32, part: impl Fn(usize) -> f64) -> Matrix<N> {
    Matrix::from_fn(layout.side, |j, m| {
        let at = j * layout.row + m * layout.column;
        N::from_f64(Complex64::new(part(at), layout.imaginary.map_or(0.0, |gap| part(at + gap))), bits)
    })
}

/// re + i·im. The sum is exact, since each part meets a zero.
fn summed<N: Number>(layout: &Layout, part: impl Fn(usize) -> N) -> Matrix<N> {
    Matrix::from_fn(layout.side, |j, m| {
        let at = j * layout.row + m * layout.column;
        match layout.imaginary {
            Some(gap) => part(at) + &part(at + gap).times_i(),
            None => part(at),
        }
    })
}

fn from_float<N: Number>(value: &Float, bits: u32) -> N {
    match value.to_rational() {
        Some(rational) => N::rational(&rational, bits),
        None => N::from_f64(value.to_f64().into(), bits),
    }
}

fn from_decimal<N: Number>(value: &Decimal, bits: u32) -> N {
    match value.to_rational() {
        Some(rational) => N::rational(&rational, bits),
        None => N::from_f64(value.to_f64().into(), bits),
    }
}
