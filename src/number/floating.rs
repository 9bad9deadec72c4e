//! What floating-point numbers offer beyond arithmetic: cosines, and the power in f.

use num_complex::Complex64;

use super::elementary::Elementary;
use super::exact::Exact;
use super::field::Field;
use super::magnitude::Magnitude;
use super::matrix::Matrix;

/// A floating-point complex number: [`Complex64`], or [`rug::Complex`] at any precision.
pub trait Number: Field {
    /// Whether this is f64, which files and fingerprints hold as its own bytes.
    #[doc(hidden)]
    const IS_DOUBLE: bool = false;

    /// An input number, to within one unit in the last place.
    fn exact(value: &Exact, bits: u32) -> Self;

    /// The number nearest to `value`, which is taken as exact.
    fn from_f64(value: Complex64, bits: u32) -> Self;

    /// [`Number::from_f64`] at every node.
    #[doc(hidden)]
    fn from_doubles(level: Matrix<Complex64>, bits: u32) -> Matrix<Self> {
        level.into_map(|z| Self::from_f64(z, bits))
    }

    /// cos(π·numerator/denominator), correctly rounded, so that its zeros are exact.
    fn cos_pi(numerator: i64, denominator: u32, bits: u32) -> Self;

    /// exp(i·x) for a real x.
    #[must_use]
    fn cis(&self) -> Self;

    /// The function's value; `None` only for a number that carries an error bound and would lose it.
    #[doc(hidden)]
    fn elementary(&self, function: Elementary) -> Option<Self>;

    /// The bound on the error, for a number that carries one.
    #[doc(hidden)]
    fn error_bound(&self) -> Option<Magnitude> {
        None
    }

    /// |u|^(−2θ) for a nonzero u.
    #[doc(hidden)]
    fn modulus_power(&self, power: &Power<Self>) -> Self;

    /// |u|^(−2θ)·u, and 0 at 0.
    #[doc(hidden)]
    fn singular_term(&self, power: &Power<Self>) -> Self {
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

/// The largest numerator and denominator for which a root beats a general power.
const SIMPLE: u32 = 20;

/// θ, prepared once for many evaluations of |u|^(−2θ) = (|u|²)^(−θ).
#[derive(Debug, Clone)]
pub struct Power<N> {
    /// −θ.
    pub(crate) exponent: N,
    /// −θ in lowest terms, if it is a simple fraction.
    pub(crate) fraction: Option<(i32, u32)>,
}

impl<N: Number> Power<N> {
    pub fn new(theta: &Exact, bits: u32) -> Self {
        let fraction = theta
            .as_rational()
            .and_then(|theta| Some((theta.numer().to_i32()?.checked_neg()?, theta.denom().to_u32()?)))
            .filter(|(numerator, denominator)| numerator.unsigned_abs().max(*denominator) <= SIMPLE);
        Self { exponent: -N::exact(theta, bits), fraction }
    }
}
