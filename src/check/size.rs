//! Magnitudes of any range, and the two arithmetics in which a check runs.

use std::ops::{Add, Div, Mul};

use num_complex::Complex64;
use rug::{Complex, Float};

use super::candidate::Store;
use crate::error::Result;
use crate::number::{DOUBLE_BITS, Field, Matrix, Number, nearest};

/// A number ≥ 0, held as its base-2 logarithm: the ε of a 1000-digit file is far below the range of f64.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Size(pub f64);

impl Size {
    pub const ZERO: Self = Self(f64::NEG_INFINITY);
    pub const ONE: Self = Self(0.0);
    pub const INFINITE: Self = Self(f64::INFINITY);

    /// |value|. NaN counts as infinite, so that it can never pass for small.
    pub fn of(value: f64) -> Self {
        if value.is_nan() { Self::INFINITE } else { Self(libm::log2(value.abs())) }
    }

    pub fn to_f64(self) -> f64 {
        libm::exp2(self.0)
    }

    pub fn to_float(self) -> Float {
        Float::with_val(DOUBLE_BITS, self.0).exp2()
    }

    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    pub fn pow(self, exponent: f64) -> Self {
        Self(self.0 * exponent)
    }
}

impl Add for Size {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let (large, small) = (self.max(other), self.min(other));
        if large.0.is_infinite() { large } else { large * (1.0 + (small / large).to_f64()) }
    }
}

/// Zero times anything is zero.
impl Mul for Size {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        if self.min(other) == Self::ZERO { Self::ZERO } else { Self(self.0 + other.0) }
    }
}

impl Mul<f64> for Size {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        self * Self::of(factor)
    }
}

/// Zero over anything is zero, and infinity over anything is infinite.
impl Div for Size {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        if self.0.is_infinite() { self } else { self * other.pow(-1.0) }
    }
}

/// f64 or MPC.
pub trait Working: Number {
    fn read(store: &dyn Store, index: usize, bits: u32) -> Result<Matrix<Self>>;

    fn conjugate(self) -> Self;

    fn size(&self) -> Size;

    /// The max norm.
    fn norm(matrix: &Matrix<Self>) -> Size {
        matrix.entries().iter().map(Self::size).fold(Size::ZERO, Size::max)
    }

    /// The matrix in units of a finite, nonzero `unit`.
    fn in_units(matrix: &Matrix<Self>, unit: Size) -> Matrix<Complex64>;
}

impl Working for Complex64 {
    fn read(store: &dyn Store, index: usize, _: u32) -> Result<Matrix<Self>> {
        store.double(index)
    }

    fn conjugate(self) -> Self {
        self.conj()
    }

    fn size(&self) -> Size {
        Size::of(libm::hypot(self.re, self.im))
    }

    fn norm(matrix: &Matrix<Self>) -> Size {
        let squares = matrix.entries().iter().map(Self::norm_sqr);
        // The sum is there to show a NaN, which a comparison would drop.
        let (largest, sum) = squares.fold((0.0, 0.0), |(a, sum), b| (if b > a { b } else { a }, sum + b));
        if f64::is_normal(sum) && f64::is_normal(largest) {
            return Size::of(largest).pow(0.5);
        }
        matrix.entries().iter().map(Self::size).fold(Size::ZERO, Size::max)
    }

    fn in_units(matrix: &Matrix<Self>, unit: Size) -> Matrix<Complex64> {
        // The reciprocal of a subnormal unit would overflow.
        let root = unit.pow(-0.5).to_f64();
        matrix.map(|z| z.scale(root).scale(root))
    }
}

impl Working for Complex {
    fn read(store: &dyn Store, index: usize, bits: u32) -> Result<Matrix<Self>> {
        store.wide(index, bits)
    }

    fn conjugate(self) -> Self {
        self.conj()
    }

    fn size(&self) -> Size {
        let square = |part: &Float| {
            let (mantissa, exponent) = part.to_f64_exp();
            (Size::of(mantissa) * Size(exponent.into())).pow(2.0)
        };
        if Number::is_finite(self) {
            (square(self.real()) + square(self.imag())).pow(0.5)
        } else {
            Size::INFINITE
        }
    }

    fn in_units(matrix: &Matrix<Self>, unit: Size) -> Matrix<Complex64> {
        let unit = unit.to_float();
        matrix.map(|z| nearest_double(&Self::with_val(DOUBLE_BITS, z / &unit)))
    }
}

pub fn nearest_double(z: &impl Field) -> Complex64 {
    nearest(&z.to_complex())
}
