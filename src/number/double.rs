//! f64. Only IEEE operations, MPFR and the pure-Rust `libm` are used, so every machine gives the same bits.

use num_complex::Complex64;
use rug::{Complex, Float, Rational};

use super::{Elementary, Exact, Field, Matrix, Number, Power, Sealed};

/// The precision of f64.
pub const DOUBLE_BITS: u32 = f64::MANTISSA_DIGITS;

/// Sums of squares in this range have lost nothing to overflow or underflow.
pub const SAFE_SQUARES: std::ops::Range<f64> = 1e-280..1e280;

pub(super) fn modulus(z: &Complex64) -> f64 {
    let square = z.norm_sqr();
    if SAFE_SQUARES.contains(&square) { square.sqrt() } else { libm::hypot(z.re, z.im) }
}

impl Sealed for Complex64 {}

impl Field for Complex64 {
    fn rational(value: &Rational, _: u32) -> Self {
        Float::with_val(DOUBLE_BITS, value).to_f64().into()
    }

    #[inline]
    fn times_i(self) -> Self {
        Self::new(-self.im, self.re)
    }

    #[inline]
    fn scaled(self, real: &Self) -> Self {
        self.scale(real.re)
    }

    /// Smith's method, which squares nothing and so does not overflow.
    #[inline]
    fn inverse(&self) -> Self {
        if self.re.abs() >= self.im.abs() {
            let ratio = self.im / self.re;
            Self::new(1.0, -ratio).unscale(self.re + self.im * ratio)
        } else {
            let ratio = self.re / self.im;
            Self::new(ratio, -1.0).unscale(self.im + self.re * ratio)
        }
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.re == 0.0 && self.im == 0.0
    }

    fn precision(&self) -> Option<u32> {
        Some(DOUBLE_BITS)
    }

    fn to_complex(&self) -> Complex {
        Complex::with_val(DOUBLE_BITS, (self.re, self.im))
    }

    #[inline]
    fn to_double(&self) -> Complex64 {
        *self
    }
}

impl Number for Complex64 {
    const IS_DOUBLE: bool = true;

    fn exact(value: &Exact, _: u32) -> Self {
        value.to_f64().into()
    }

    #[inline]
    fn from_f64(value: Complex64, _: u32) -> Self {
        value
    }

    fn from_doubles(level: Matrix<Self>, _: u32) -> Matrix<Self> {
        level
    }

    fn cos_pi(numerator: i64, denominator: u32, _: u32) -> Self {
        Complex::cos_pi(numerator, denominator, DOUBLE_BITS).to_double()
    }

    fn cis(&self) -> Self {
        let (sin, cos) = libm::sincos(self.re);
        Self::new(cos, sin)
    }

    fn elementary(&self, function: Elementary) -> Option<Self> {
        Some(function.of_double(*self))
    }

    #[inline]
    fn modulus_power(&self, power: &Power<Self>) -> Self {
        Self::from(match power.fraction {
            Some((0, 1)) => 1.0,
            Some((-1, 4)) => 1.0 / modulus(self).sqrt(),
            Some((1, 2)) => modulus(self),
            Some((1, 1)) => self.norm_sqr(),
            _ => libm::pow(modulus(self), 2.0 * power.exponent.re),
        })
    }

    #[inline]
    fn singular_term(&self, power: &Power<Self>) -> Self {
        if self.is_zero() {
            *self
        } else if self.l1_norm() < f64::MIN_POSITIVE {
            // For a subnormal u the power may overflow although the product does not.
            let wide = Power { exponent: power.exponent.to_complex(), fraction: power.fraction };
            self.to_complex().singular_term(&wide).to_double()
        } else {
            self.scaled(&self.modulus_power(power))
        }
    }

    fn frobenius(entries: &[Self]) -> Self {
        let squares: f64 = entries.iter().map(Self::norm_sqr).sum();
        if SAFE_SQUARES.contains(&squares) {
            return squares.sqrt().into();
        }
        entries.iter().fold(0.0, |norm, z| libm::hypot(norm, modulus(z))).into()
    }

    fn larger(self, other: Self) -> Self {
        if self.re >= other.re { self } else { other }
    }

    #[inline]
    fn is_finite(&self) -> bool {
        self.re.is_finite() && self.im.is_finite()
    }
}
