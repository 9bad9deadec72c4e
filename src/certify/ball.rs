//! A number with a rigorous bound on its error. The scheme runs on these unchanged.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use num_complex::Complex64;
use rug::float::Round;
use rug::ops::{AddAssignRound, MulAssignRound, SubAssignRound};
use rug::{Complex, Rational};

use super::bound::Bound;
use super::modulus;
use crate::number::{Exact, Field, Number, Power, Sealed, root_sum_of_squares};

const NEAREST: (Round, Round) = (Round::Nearest, Round::Nearest);

/// A disc that holds the value in exact arithmetic. `mid` is what plain MPC arithmetic gives.
#[derive(Debug, Clone)]
pub struct Ball {
    pub mid: Complex,
    pub radius: Bound,
}

impl Ball {
    pub fn point(mid: Complex) -> Self {
        Self { mid, radius: Bound::ZERO }
    }

    /// At least the modulus of every number in the disc.
    pub fn size(&self) -> Bound {
        Bound::above(&self.mid) + self.radius
    }

    /// One unit in the last place of the larger part: more than both parts' rounding together, underflow included.
    #[inline]
    fn last_place(mid: &Complex) -> Bound {
        let exponent = mid.real().get_exp().max(mid.imag().get_exp()).unwrap_or(i32::MIN);
        let place = i64::from(exponent) - i64::from(mid.real().prec());
        Bound::power_of_two(place.max(modulus::UNDERFLOW))
    }

    /// The result of an operation that was rounded to nearest in these directions.
    #[inline]
    fn rounded(mid: Complex, directions: (Ordering, Ordering), radius: Bound) -> Self {
        let is_exact = directions == (Ordering::Equal, Ordering::Equal);
        Self { radius: if is_exact { radius } else { radius + Self::last_place(&mid) }, mid }
    }

    /// The same where the directions are unknown.
    fn inexact(mid: Complex, radius: Bound) -> Self {
        Self { radius: radius + Self::last_place(&mid), mid }
    }

    /// |xy − ab| ≤ |a|·s + (|b| + s)·r, for x within r of a and y within s of b.
    #[inline]
    fn product_radius(&self, other: &Self) -> Bound {
        let times = |radius: Bound, size: &dyn Fn() -> Bound| {
            if radius == Bound::ZERO { radius } else { radius * size() }
        };
        times(other.radius, &|| Bound::above(&self.mid)) + times(self.radius, &|| other.size())
    }
}

impl Add<&Self> for Ball {
    type Output = Self;

    fn add(mut self, other: &Self) -> Self {
        let directions = self.mid.add_assign_round(&other.mid, NEAREST);
        Self::rounded(self.mid, directions, self.radius + other.radius)
    }
}

impl Sub<&Self> for Ball {
    type Output = Self;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "the radii of a difference add")]
    fn sub(mut self, other: &Self) -> Self {
        let directions = self.mid.sub_assign_round(&other.mid, NEAREST);
        Self::rounded(self.mid, directions, self.radius + other.radius)
    }
}

impl Mul<&Self> for Ball {
    type Output = Self;

    fn mul(mut self, other: &Self) -> Self {
        let radius = self.product_radius(other);
        let directions = self.mid.mul_assign_round(&other.mid, NEAREST);
        Self::rounded(self.mid, directions, radius)
    }
}

impl Neg for Ball {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mid: -self.mid, ..self }
    }
}

impl Sealed for Ball {}

impl Field for Ball {
    fn rational(value: &Rational, bits: u32) -> Self {
        let (mid, directions) = Complex::with_val_round(bits, value, NEAREST);
        Self::rounded(mid, directions, Bound::ZERO)
    }

    fn times_i(self) -> Self {
        Self { mid: self.mid.times_i(), ..self }
    }

    fn scaled(mut self, real: &Self) -> Self {
        let radius = self.product_radius(real);
        let (re, im) = self.mid.as_mut_real_imag();
        let directions = [re, im].map(|part| part.mul_assign_round(real.mid.real(), Round::Nearest));
        Self::rounded(self.mid, directions.into(), radius)
    }

    /// |1/x − 1/a| ≤ t/(|a|(1 − t)), where t = r/|a|.
    fn inverse(&self) -> Self {
        let reciprocal = Bound::above(&self.mid).reciprocal();
        let relative = self.radius * reciprocal;
        Self::inexact(self.mid.inverse(), reciprocal * relative * relative.geometric_sum())
    }

    fn is_zero(&self) -> bool {
        self.radius == Bound::ZERO && Field::is_zero(&self.mid)
    }

    fn precision(&self) -> Option<u32> {
        self.mid.precision()
    }

    fn to_complex(&self) -> Complex {
        self.mid.clone()
    }
}

impl Number for Ball {
    fn exact(value: &Exact, bits: u32) -> Self {
        match value.as_rational() {
            Some(rational) => Self::rational(rational, bits),
            None => Self::inexact(Complex::exact(value, bits), Bound::ZERO),
        }
    }

    fn from_f64(value: Complex64, bits: u32) -> Self {
        let (mid, directions) = Complex::with_val_round(bits, (value.re, value.im), NEAREST);
        Self::rounded(mid, directions, Bound::ZERO)
    }

    fn cos_pi(numerator: i64, denominator: u32, bits: u32) -> Self {
        let mid = Complex::cos_pi(numerator, denominator, bits);
        // At a multiple of π/2 the cosine is 0 or ±1.
        if (2 * numerator) % i64::from(denominator) == 0 {
            Self::point(mid)
        } else {
            Self::inexact(mid, Bound::ZERO)
        }
    }

    /// An arc is no shorter than its chord, and no chord is longer than 2.
    fn cis(&self) -> Self {
        if self.is_zero() {
            return Self::point(self.mid.cis());
        }
        Self::inexact(self.mid.cis(), self.radius.min(2.0.into()))
    }

    fn modulus_power(&self, power: &Power<Self>) -> Self {
        modulus::power(self, power)
    }

    fn singular(&self, power: &Power<Self>) -> Self {
        modulus::singular(self, power)
    }

    fn frobenius(entries: &[Self]) -> Self {
        let mid = root_sum_of_squares(entries.iter().map(|entry| &entry.mid));
        if entries.iter().all(Self::is_zero) {
            return Self::point(mid);
        }
        let count = Bound::from(entries.len() as f64);
        let widest = entries.iter().fold(Bound::ZERO, |widest, entry| widest.max(entry.radius));
        // Each term meets at most 2·count + 2 roundings, and may underflow.
        let log_error = Bound::new(2.0 * entries.len() as f64 + 2.0, 1 - i64::from(mid.real().prec()));
        let rounding = Bound::above(&mid) * log_error * log_error.geometric_sum();
        let underflow = count * Bound::power_of_two(modulus::UNDERFLOW / 2 + 1);
        Self { mid, radius: count.sqrt() * widest + rounding + underflow }
    }

    fn larger(self, other: Self) -> Self {
        Self { radius: self.radius.max(other.radius), mid: self.mid.larger(other.mid) }
    }

    fn is_finite(&self) -> bool {
        self.mid.is_finite()
    }
}
