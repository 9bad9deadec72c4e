//! Upper bounds: f64 with an exponent that cannot run out, and every operation rounded up.

use std::cmp::Ordering;
use std::ops::{Add, Mul};

use rug::float::Round;
use rug::{Complex, Float};

/// The exponent that stands for infinity; its negative stands for zero. MPFR's own stop at 2³⁰.
const BEYOND: i64 = 1 << 40;
/// A term this many binary places below another is less than its last bit.
const NEGLIGIBLE: i64 = 60;

/// mantissa·2^exponent ≥ 0, with the mantissa in [1/2, 1), so that the derived order is the true one.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Bound {
    exponent: i64,
    mantissa: f64,
}

impl Bound {
    pub const ZERO: Self = Self { exponent: -BEYOND, mantissa: 0.0 };
    pub const INFINITE: Self = Self { exponent: BEYOND, mantissa: 0.5 };

    /// value·2^exponent, exactly, for a value ≥ 0.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        let (mantissa, shift) = libm::frexp(value);
        match exponent + i64::from(shift) {
            _ if value == 0.0 => Self::ZERO,
            exponent if value.is_finite() && exponent < BEYOND / 2 => {
                Self { exponent: exponent.max(-BEYOND / 2), mantissa }
            }
            _ => Self::INFINITE,
        }
    }

    /// 2^exponent.
    #[inline]
    pub fn power_of_two(exponent: i64) -> Self {
        Self { exponent: exponent + 1, mantissa: 0.5 }
    }

    /// At least |x|.
    #[inline]
    pub fn above_real(x: &Float) -> Self {
        if x.is_zero() {
            return Self::ZERO;
        }
        let (mantissa, exponent) = x.to_f64_exp_round(Round::AwayZero);
        Self::new(mantissa.abs(), exponent.into())
    }

    /// At least |z|, and within a factor 1 + 2⁻⁴⁸ of it.
    #[inline]
    pub fn above(z: &Complex) -> Self {
        match (Self::above_real(z.real()), Self::above_real(z.imag())) {
            (part, Self::ZERO) | (Self::ZERO, part) => part,
            (re, im) => (re * re + im * im).sqrt(),
        }
    }

    /// At least 1/|z|, where this bound is `Bound::above(z)`.
    pub fn reciprocal(self) -> Self {
        const SLACK: f64 = 1.0 + 32.0 * f64::EPSILON;
        Self::new(SLACK / self.mantissa, -self.exponent)
    }

    /// At least 1/(1 − t), which is at least exp(t); infinite from t = 1 on.
    pub fn geometric_sum(self) -> Self {
        let t = libm::scalbn(self.mantissa, self.exponent.clamp(-NEGLIGIBLE, 2) as i32);
        Self::new((1.0 / (1.0 - t).next_down().max(0.0)).next_up(), 0)
    }

    #[inline]
    pub fn sqrt(self) -> Self {
        if self == Self::ZERO || self == Self::INFINITE {
            return self;
        }
        let even = self.mantissa * (1 + self.exponent.rem_euclid(2)) as f64;
        Self::new(even.sqrt().next_up(), self.exponent.div_euclid(2))
    }

    pub fn max(self, other: Self) -> Self {
        if self.partial_cmp(&other) == Some(Ordering::Less) { other } else { self }
    }

    pub fn min(self, other: Self) -> Self {
        if self.partial_cmp(&other) == Some(Ordering::Less) { self } else { other }
    }

    /// The binary logarithm, for estimates.
    pub fn log2(self) -> f64 {
        libm::log2(self.mantissa) + self.exponent as f64
    }

    /// The bound as an MPFR number that is no smaller.
    pub fn to_float(self) -> Float {
        let least = i64::from(rug::float::exp_min());
        Float::with_val(f64::MANTISSA_DIGITS, self.mantissa)
            << self.exponent.clamp(least, i32::MAX.into()) as i32
    }
}

impl From<f64> for Bound {
    fn from(value: f64) -> Self {
        Self::new(value, 0)
    }
}

impl Add for Bound {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        if small == Self::ZERO {
            return large;
        }
        let gap = (large.exponent - small.exponent).min(NEGLIGIBLE);
        Self::new((large.mantissa + small.mantissa / (1u64 << gap) as f64).next_up(), large.exponent)
    }
}

impl Mul for Bound {
    type Output = Self;

    /// Zero times infinity is zero: an infinite bound is on a finite number. No other factor is small enough
    /// to bring infinity's exponent back into range.
    #[inline]
    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self::ZERO, _) | (_, Self::ZERO) => Self::ZERO,
            _ => Self::new((self.mantissa * other.mantissa).next_up(), self.exponent + other.exponent),
        }
    }
}
