//! The two arithmetics in which a check runs, and reading levels into them.

use std::any::Any;

use num_complex::Complex64;
use rug::Complex;

use crate::error::Result;
use crate::formats::Stack;
use crate::number::{DOUBLE_BITS, Magnitude, Matrix, Number, nearest};

/// Where levels are kept: in a file, or in memory.
pub trait Store {
    fn double(&self, index: usize) -> Result<Matrix<Complex64>>;
    fn wide(&self, index: usize, bits: u32) -> Result<Matrix<Complex>>;
}

impl Store for Stack {
    fn double(&self, index: usize) -> Result<Matrix<Complex64>> {
        self.level(index, DOUBLE_BITS)
    }

    fn wide(&self, index: usize, bits: u32) -> Result<Matrix<Complex>> {
        self.level(index, bits)
    }
}

impl<N: Number> Store for &[Matrix<N>] {
    fn double(&self, index: usize) -> Result<Matrix<Complex64>> {
        let level = &self[index];
        Ok((level as &dyn Any).downcast_ref().cloned().unwrap_or_else(|| level.map(nearest)))
    }

    fn wide(&self, index: usize, bits: u32) -> Result<Matrix<Complex>> {
        Ok(self[index].map(|z| Complex::with_val(bits, z.to_complex())))
    }
}

/// f64 or MPC.
pub trait Working: Number {
    fn read(store: &dyn Store, index: usize, bits: u32) -> Result<Matrix<Self>>;

    fn conjugate(self) -> Self;

    fn size(&self) -> Magnitude;

    /// The max norm.
    fn norm(matrix: &Matrix<Self>) -> Magnitude {
        matrix.entries().iter().map(Self::size).fold(Magnitude::ZERO, Magnitude::max)
    }

    /// The matrix in units of a finite, nonzero `unit`.
    fn in_units(matrix: &Matrix<Self>, unit: Magnitude) -> Matrix<Complex64>;
}

impl Working for Complex64 {
    fn read(store: &dyn Store, index: usize, _: u32) -> Result<Matrix<Self>> {
        store.double(index)
    }

    fn conjugate(self) -> Self {
        self.conj()
    }

    fn size(&self) -> Magnitude {
        Magnitude::from(libm::hypot(self.re, self.im))
    }

    fn norm(matrix: &Matrix<Self>) -> Magnitude {
        let squares = matrix.entries().iter().map(Self::norm_sqr);
        // The sum is there to show a NaN, which a comparison would drop.
        let (largest, sum) = squares.fold((0.0, 0.0), |(a, sum), b| (if b > a { b } else { a }, sum + b));
        if f64::is_normal(sum) && f64::is_normal(largest) {
            return Magnitude::from(largest.sqrt());
        }
        matrix.entries().iter().map(Self::size).fold(Magnitude::ZERO, Magnitude::max)
    }

    fn in_units(matrix: &Matrix<Self>, unit: Magnitude) -> Matrix<Complex64> {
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

    fn size(&self) -> Magnitude {
        Magnitude::above(self)
    }

    fn in_units(matrix: &Matrix<Self>, unit: Magnitude) -> Matrix<Complex64> {
        let unit = unit.to_float();
        matrix.map(|z| nearest(&Self::with_val(DOUBLE_BITS, z / &unit)))
    }
}
