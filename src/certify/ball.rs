//! A number with a rigorous bound on its error. The scheme runs on these unchanged.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use rug::float::Round;
use rug::ops::{AddAssignRound, MulAssignRound, SubAssignRound};
use rug::{Complex, Rational};

use crate::number::{Directions, Field, Magnitude, Sealed, assign_product, assign_scaled, assign_sum};

pub const NEAREST: (Round, Round) = (Round::Nearest, Round::Nearest);
/// A rounding that underflows is wrong by less than 2 to this power.
pub const UNDERFLOW: i64 = -(1 << 30) + 2;

/// A disc that holds the value in exact arithmetic. `mid` is what plain MPC arithmetic gives.
#[derive(Debug)]
pub struct Ball {
    pub mid: Complex,
    pub radius: Magnitude,
}

impl Ball {
    pub fn point(mid: Complex) -> Self {
        Self { mid, radius: Magnitude::ZERO }
    }

    /// At least the modulus of every number in the disc.
    pub fn size(&self) -> Magnitude {
        Magnitude::above(&self.mid) + self.radius
    }

    /// At least 1/|z| for every z in the disc: 1/(|a|(1 − t)), where t = r/|a|.
    pub fn reciprocal_size(&self) -> Magnitude {
        let reciprocal = Magnitude::above(&self.mid).reciprocal();
        reciprocal * (self.radius * reciprocal).geometric_sum()
    }

    /// One unit in the last place of the larger part: more than both parts' rounding together, underflow included.
    #[inline]
    fn last_place(mid: &Complex) -> Magnitude {
        let exponent = mid.real().get_exp().max(mid.imag().get_exp()).unwrap_or(i32::MIN);
        let place = i64::from(exponent) - i64::from(mid.real().prec());
        Magnitude::power_of_two(place.max(UNDERFLOW))
    }

    /// The result of an operation that was rounded to nearest in these directions.
    #[inline]
    pub fn rounded(mid: Complex, directions: Directions, radius: Magnitude) -> Self {
        let is_exact = directions == (Ordering::Equal, Ordering::Equal);
        Self { radius: if is_exact { radius } else { radius + Self::last_place(&mid) }, mid }
    }

    /// The same where the directions are unknown.
    pub fn inexact(mid: Complex, radius: Magnitude) -> Self {
        Self { radius: radius + Self::last_place(&mid), mid }
    }

    /// |xy − ab| ≤ |a|·s + (|b| + s)·r, for x within r of a and y within s of b.
    #[inline]
    fn product_radius(&self, other: &Self) -> Magnitude {
        let times = |radius: Magnitude, size: &dyn Fn() -> Magnitude| {
            if radius == Magnitude::ZERO { radius } else { radius * size() }
        };
        times(other.radius, &|| Magnitude::above(&self.mid)) + times(self.radius, &|| other.size())
    }
}

/// A derived `clone_from` would not reuse the memory.
impl Clone for Ball {
    fn clone(&self) -> Self {
        Self { mid: self.mid.clone(), radius: self.radius }
    }

    fn clone_from(&mut self, source: &Self) {
        self.mid.clone_from(&source.mid);
        self.radius = source.radius;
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
        Self::rounded(mid, directions, Magnitude::ZERO)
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

    fn into_sum(mut self, a: &Self, b: &Self) -> Self {
        let directions = assign_sum(&mut self.mid, &a.mid, &b.mid);
        Self::rounded(self.mid, directions, a.radius + b.radius)
    }

    fn into_product(mut self, a: &Self, b: &Self) -> Self {
        let directions = assign_product(&mut self.mid, &a.mid, &b.mid);
        Self::rounded(self.mid, directions, a.product_radius(b))
    }

    fn into_scaled(mut self, a: &Self, real: &Self) -> Self {
        let directions = assign_scaled(&mut self.mid, &a.mid, &real.mid);
        Self::rounded(self.mid, directions, a.product_radius(real))
    }

    /// |1/x − 1/a| ≤ t/(|a|(1 − t)), where t = r/|a|.
    fn inverse(&self) -> Self {
        let reciprocal = Magnitude::above(&self.mid).reciprocal();
        let relative = self.radius * reciprocal;
        Self::inexact(self.mid.inverse(), reciprocal * relative * relative.geometric_sum())
    }

    fn is_zero(&self) -> bool {
        self.radius == Magnitude::ZERO && Field::is_zero(&self.mid)
    }

    fn precision(&self) -> Option<u32> {
        self.mid.precision()
    }

    fn to_complex(&self) -> Complex {
        self.mid.clone()
    }
}
