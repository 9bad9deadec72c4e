//! The sizes of levels in f64 and in MPC, over the whole range of each.

use num_complex::Complex64;
use rug::Complex;

use super::double::modulus;
use super::{DOUBLE_BITS, Field, Magnitude, Matrix, Number, SAFE_SQUARES, vectorised};

/// A row's squares go into this many sums, however wide the vectors are, so that every machine has the same bits.
const LANES: usize = 8;

/// Two norms of a level. Both are infinite if it has a NaN.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Norms {
    /// The max norm.
    pub largest: Magnitude,
    /// The root mean square, with the weights of the trapezoid rule.
    pub rms: Magnitude,
}

/// The trapezoid rule's weight for one of the indices 0 … `last`, times `last`.
fn trapezoid(index: usize, last: usize) -> f64 {
    if index == 0 || index == last { 0.5 } else { 1.0 }
}

fn norms_by_sizes<N: Measured>(level: &Matrix<N>) -> Norms {
    let (last, mut largest, mut sum) = (level.side() - 1, Magnitude::ZERO, Magnitude::ZERO);
    for (j, m) in level.nodes() {
        let size = level[(j, m)].size();
        (largest, sum) = (largest.max(size), sum + size * size * (trapezoid(j, last) * trapezoid(m, last)));
    }
    Norms { largest, rms: sum.sqrt() / Magnitude::from(last as f64) }
}

#[inline(always)]
fn add_squares(values: &[Complex64], sums: &mut [f64; LANES], largest: &mut [f64; LANES]) {
    for ((z, sum), largest) in values.iter().zip(sums).zip(largest) {
        let square = z.norm_sqr();
        (*sum, *largest) = (*sum + square, if square > *largest { square } else { *largest });
    }
}

/// f64 or MPC.
pub trait Measured: Number {
    /// The modulus.
    fn size(&self) -> Magnitude;

    fn norms(level: &Matrix<Self>) -> Norms {
        norms_by_sizes(level)
    }

    /// The max norm.
    fn norm(level: &Matrix<Self>) -> Magnitude {
        Self::norms(level).largest
    }

    /// The level in units of a finite, nonzero `unit`.
    fn in_units(level: &Matrix<Self>, unit: Magnitude) -> Matrix<Complex64>;
}

impl Measured for Complex64 {
    fn size(&self) -> Magnitude {
        modulus(self).into()
    }

    fn norms(level: &Matrix<Self>) -> Norms {
        let (last, mut largest, mut sum) = (level.side() - 1, [0.0; LANES], 0.0);
        vectorised(
            #[inline(always)]
            || {
                for (j, row) in level.entries().chunks(last + 1).enumerate() {
                    let ((chunks, rest), mut sums) = (row.as_chunks::<LANES>(), [0.0; LANES]);
                    chunks.iter().for_each(|chunk| add_squares(chunk, &mut sums, &mut largest));
                    add_squares(rest, &mut sums, &mut largest);
                    let ends = row[0].norm_sqr() + row[last].norm_sqr();
                    sum += trapezoid(j, last) * (sums.iter().sum::<f64>() - 0.5 * ends);
                }
            },
        );
        let largest = largest.into_iter().fold(0.0, f64::max);
        // A NaN shows in the sum, although a comparison drops it.
        if !SAFE_SQUARES.contains(&sum) {
            return norms_by_sizes(level);
        }
        Norms { largest: largest.sqrt().into(), rms: (sum.sqrt() / last as f64).into() }
    }

    fn in_units(level: &Matrix<Self>, unit: Magnitude) -> Matrix<Complex64> {
        // The reciprocal of a subnormal unit would overflow.
        let root = unit.pow(-0.5).to_f64();
        level.map(|z| z.scale(root).scale(root))
    }
}

impl Measured for Complex {
    fn size(&self) -> Magnitude {
        Magnitude::above(self)
    }

    fn in_units(level: &Matrix<Self>, unit: Magnitude) -> Matrix<Complex64> {
        let unit = unit.to_float();
        level.map(|z| Self::with_val(DOUBLE_BITS, z / &unit).to_double())
    }
}
