//! Complex arithmetic, exact or rounded.

use std::fmt::Debug;
use std::ops::{Add, Mul, Neg, Sub};

use num_complex::Complex64;
use rug::{Complex, Float, Rational};

/// Keeps the two traits open to new methods: only this crate implements them.
pub trait Sealed {}

/// Complex arithmetic: all that the linear part of the scheme needs.
pub trait Field:
    Sealed
    + Clone
    + Debug
    + Send
    + Sync
    + 'static
    + for<'a> Add<&'a Self, Output = Self>
    + for<'a> Sub<&'a Self, Output = Self>
    + for<'a> Mul<&'a Self, Output = Self>
    + Neg<Output = Self>
{
    /// The number nearest to `value`.
    fn rational(value: &Rational, bits: u32) -> Self;

    /// The number nearest to `numerator / denominator`. Panics if the denominator is zero.
    fn fraction(numerator: i64, denominator: i64, bits: u32) -> Self {
        Self::rational(&Rational::from((numerator, denominator)), bits)
    }

    /// i times the number, exactly.
    #[must_use]
    fn times_i(self) -> Self;

    /// The product with a number that is known to be real.
    #[must_use]
    fn scaled(self, real: &Self) -> Self {
        self * real
    }

    /// a + b, in the memory of this number.
    #[doc(hidden)]
    fn into_sum(mut self, a: &Self, b: &Self) -> Self {
        self.clone_from(a);
        self + b
    }

    /// a·b, in the memory of this number.
    #[doc(hidden)]
    fn into_product(mut self, a: &Self, b: &Self) -> Self {
        self.clone_from(a);
        self * b
    }

    /// a·real, in the memory of this number.
    #[doc(hidden)]
    fn into_scaled(mut self, a: &Self, real: &Self) -> Self {
        self.clone_from(a);
        self.scaled(real)
    }

    /// Twice the number.
    #[doc(hidden)]
    #[inline]
    fn doubled(&self) -> Self {
        self.clone() + self
    }

    /// The reciprocal of a nonzero number.
    #[must_use]
    fn inverse(&self) -> Self;

    /// Whether the number is exactly zero.
    fn is_zero(&self) -> bool;

    /// The precision in bits, or `None` if the arithmetic is exact.
    #[doc(hidden)]
    fn precision(&self) -> Option<u32>;

    /// The value as an MPC number; exact for the floating-point types.
    fn to_complex(&self) -> Complex;

    /// Each part rounded to the nearest f64.
    #[doc(hidden)]
    fn to_double(&self) -> Complex64 {
        let z = self.to_complex();
        Complex64::new(z.real().to_f64(), z.imag().to_f64())
    }

    /// |z|, at the number's own precision.
    #[doc(hidden)]
    fn modulus(&self) -> Float {
        self.to_complex().abs().into_real_imag().0
    }
}
