//! Sizes and error bounds: f64 with an exponent that cannot run out, since the ε of a 1000-digit number is far
//! below the range of f64. Sums, products, quotients and roots are rounded up, so they are true upper bounds.

use std::cmp::Ordering;
use std::num::FpCategory;
use std::ops::{Add, Div, Mul};

use rug::{Complex, Float};

use super::Significand;

/// The exponent that stands for infinity; its negative stands for zero. MPFR's own stop at 2³⁰.
const BEYOND: i64 = 1 << 40;
/// A term this many binary places below another is less than its last bit.
const NEGLIGIBLE: i64 = 60;
/// The bits of an f64 below its exponent.
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;

/// `frexp` of a positive value that is not subnormal, with no branch: every operation on a ball takes several.
#[inline]
fn split(value: f64) -> (f64, i32) {
    let shift = (value.to_bits() >> FRACTION_BITS) as i64 - (0.5f64.to_bits() >> FRACTION_BITS) as i64;
    (f64::from_bits(value.to_bits().wrapping_add_signed(-shift << FRACTION_BITS)), shift as i32)
}

/// mantissa·2^exponent ≥ 0, with the mantissa in [1/2, 1), so that the derived order is the true one.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Magnitude {
    exponent: i64,
    mantissa: f64,
}

impl Magnitude {
    pub const ZERO: Self = Self { exponent: -BEYOND, mantissa: 0.0 };
    pub const ONE: Self = Self::power_of_two(0);
    pub const INFINITE: Self = Self { exponent: BEYOND, mantissa: 0.5 };

    /// value·2^exponent, exactly, for a value ≥ 0. NaN counts as infinite, so that it can never pass for small.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        match value.classify() {
            FpCategory::Normal => Self::within_range(split(value), exponent),
            FpCategory::Subnormal => Self::within_range(libm::frexp(value), exponent),
            FpCategory::Zero => Self::ZERO,
            FpCategory::Infinite | FpCategory::Nan => Self::INFINITE,
        }
    }

    #[inline]
    fn within_range((mantissa, shift): (f64, i32), exponent: i64) -> Self {
        match exponent + i64::from(shift) {
            exponent if exponent < BEYOND / 2 => Self { exponent: exponent.max(-BEYOND / 2), mantissa },
            _ => Self::INFINITE,
        }
    }

    /// The next bound above value·2^exponent, for a value near 1.
    #[inline]
    fn next_above(value: f64, exponent: i64) -> Self {
        Self::within_range(split(f64::from_bits(value.to_bits() + 1)), exponent)
    }

    /// The bound in units of 2^exponent, for an exponent no less than its own. A negligible bound is rounded up.
    #[inline]
    fn in_units(self, exponent: i64) -> f64 {
        let gap = (exponent - self.exponent).min(NEGLIGIBLE) as u64;
        self.mantissa * f64::from_bits(1f64.to_bits() - (gap << FRACTION_BITS))
    }

    /// 2^exponent.
    #[inline]
    pub const fn power_of_two(exponent: i64) -> Self {
        Self { exponent: exponent + 1, mantissa: 0.5 }
    }

    /// At least |x|.
    #[inline]
    pub fn above_real(x: &Float) -> Self {
        let rounded_up = |digits: Significand| {
            let place = digits.end - i64::from(f64::MANTISSA_DIGITS);
            let leading = digits.word(place) + u64::from(digits.lowest_one() < place);
            Self::within_range(split(leading as i64 as f64), place)
        };
        Significand::read(x, rounded_up).unwrap_or(if x.is_zero() { Self::ZERO } else { Self::INFINITE })
    }

    /// At least |z|, and within a factor 1 + 2⁻⁴⁸ of it.
    #[inline]
    pub fn above(z: &Complex) -> Self {
        match (Self::above_real(z.real()), Self::above_real(z.imag())) {
            (part, Self::ZERO) | (Self::ZERO, part) => part,
            (re, im) => (re * re + im * im).sqrt(),
        }
    }

    /// At least 1/|z|, where this bound is `Magnitude::above(z)`.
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
        Self::next_above(even.sqrt(), self.exponent.div_euclid(2))
    }

    pub fn max(self, other: Self) -> Self {
        if self.partial_cmp(&other) == Some(Ordering::Less) { other } else { self }
    }

    pub fn min(self, other: Self) -> Self {
        if self.partial_cmp(&other) == Some(Ordering::Less) { self } else { other }
    }

    /// The binary logarithm. This and the next three are for estimates, and are not rounded up.
    pub fn log2(self) -> f64 {
        if self == Self::INFINITE { f64::INFINITY } else { libm::log2(self.mantissa) + self.exponent as f64 }
    }

    pub fn from_log2(logarithm: f64) -> Self {
        if logarithm.is_infinite() {
            return libm::exp2(logarithm).into();
        }
        Self::new(libm::exp2(logarithm.fract()), logarithm.clamp(-BEYOND as f64, BEYOND as f64) as i64)
    }

    pub fn pow(self, exponent: f64) -> Self {
        Self::from_log2(self.log2() * exponent)
    }

    pub fn to_f64(self) -> f64 {
        libm::scalbn(self.mantissa, self.exponent.clamp(i32::MIN.into(), i32::MAX.into()) as i32)
    }

    /// The bound as an MPFR number that is no smaller.
    pub fn to_float(self) -> Float {
        let least = i64::from(rug::float::exp_min());
        Float::with_val(f64::MANTISSA_DIGITS, self.mantissa)
            << self.exponent.clamp(least, i32::MAX.into()) as i32
    }
}

/// |value|.
impl From<f64> for Magnitude {
    #[inline]
    fn from(value: f64) -> Self {
        Self::new(value.abs(), 0)
    }
}

impl Add for Magnitude {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        match (self, other) {
            (term, Self::ZERO) | (Self::ZERO, term) => term,
            _ => {
                let exponent = self.exponent.max(other.exponent);
                Self::next_above(self.in_units(exponent) + other.in_units(exponent), exponent)
            }
        }
    }
}

impl Mul for Magnitude {
    type Output = Self;

    /// Zero times infinity is zero: an infinite bound is on a finite number. No other factor is small enough
    /// to bring infinity's exponent back into range.
    #[inline]
    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self::ZERO, _) | (_, Self::ZERO) => Self::ZERO,
            _ => Self::next_above(self.mantissa * other.mantissa, self.exponent + other.exponent),
        }
    }
}

impl Mul<f64> for Magnitude {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        self * Self::from(factor)
    }
}

impl Div for Magnitude {
    type Output = Self;

    /// Zero over anything is zero, and infinity over anything is infinite.
    fn div(self, other: Self) -> Self {
        match (self, other) {
            (Self::ZERO | Self::INFINITE, _) => self,
            (_, Self::INFINITE) => Self::ZERO,
            _ => Self::new((self.mantissa / other.mantissa).next_up(), self.exponent - other.exponent),
        }
    }
}
