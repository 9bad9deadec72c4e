//! The numbers that the scheme is written against.
//!
//! Every number is complex; a real one has imaginary part zero. Constructors take the precision
//! in bits, which the types of fixed precision ignore.

mod big;
mod double;
mod exact;
mod gaussian;
mod matrix;
mod power;

use std::fmt::Debug;
use std::ops::{Add, Mul, Neg, Sub};

use num_complex::Complex64;
use rug::{Complex, Float, Rational};

pub use big::{modulus_power, root_sum_of_squares};
pub use double::{DOUBLE_BITS, nearest};
pub use exact::Exact;
pub use gaussian::Gaussian;
pub use matrix::Matrix;
pub use power::Power;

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
    /// The side from which a matrix is worth sharing between threads.
    #[doc(hidden)]
    const PARALLEL_SIDE: usize = 12;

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

    /// The modulus, to 64 bits.
    #[doc(hidden)]
    fn magnitude(&self) -> Float {
        Float::with_val(64, self.to_complex().abs_ref())
    }
}

/// A floating-point complex number: [`Complex64`], or [`rug::Complex`] at any precision.
pub trait Number: Field {
    /// An input number, to within one unit in the last place.
    fn exact(value: &Exact, bits: u32) -> Self;

    /// The number nearest to `value`, which is taken as exact.
    fn from_f64(value: Complex64, bits: u32) -> Self;

    /// cos(π·numerator/denominator), correctly rounded, so that its zeros are exact.
    fn cos_pi(numerator: i64, denominator: u32, bits: u32) -> Self;

    /// exp(i·x) for a real x.
    #[must_use]
    fn cis(&self) -> Self;

    /// |u|^(−2θ) for a nonzero u.
    #[doc(hidden)]
    fn modulus_power(&self, power: &Power<Self>) -> Self;

    /// |u|^(−2θ)·u, and 0 at 0.
    #[doc(hidden)]
    fn singular(&self, power: &Power<Self>) -> Self {
        if self.is_zero() { self.clone() } else { self.clone().scaled(&self.modulus_power(power)) }
    }

    /// The root of the sum of the squared moduli of a nonempty list.
    #[doc(hidden)]
    fn frobenius(entries: &[Self]) -> Self;

    /// The larger of two real numbers.
    #[doc(hidden)]
    fn larger(self, other: Self) -> Self;

    /// Whether neither part is infinite or NaN.
    fn is_finite(&self) -> bool;
}
