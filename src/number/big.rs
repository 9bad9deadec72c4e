//! Any precision, on MPFR and MPC. A result has the precision of its left operand.

use std::cmp::Ordering;

use num_complex::Complex64;
use rug::float::{Round, Special};
use rug::ops::{AssignRound, Pow};
use rug::{Assign, Complex, Float, Rational};

use super::{Elementary, Exact, Field, Number, Power, Sealed, Significand};

fn real(value: Float) -> Complex {
    Complex::from(value)
}

/// The signs of the rounding errors in the two parts of a result.
pub type Directions = (Ordering, Ordering);

/// Makes `spare` the number of this precision that is nearest to `value`.
#[inline]
pub fn assign_part<Value>(spare: &mut Float, bits: u32, value: Value) -> Ordering
where
    Float: AssignRound<Value, Round = Round, Ordering = Ordering>,
{
    if spare.prec() != bits {
        spare.set_prec(bits);
    }
    spare.assign_round(value, Round::Nearest)
}

/// Makes `spare` a + b.
#[inline]
pub fn assign_sum(spare: &mut Complex, a: &Complex, b: &Complex) -> Directions {
    let (re, im) = spare.as_mut_real_imag();
    (
        assign_part(re, a.real().prec(), a.real() + b.real()),
        assign_part(im, a.imag().prec(), a.imag() + b.imag()),
    )
}

/// Makes `spare` a·real.
#[inline]
pub fn assign_scaled(spare: &mut Complex, a: &Complex, real: &Complex) -> Directions {
    let (re, im) = spare.as_mut_real_imag();
    (
        assign_part(re, a.real().prec(), a.real() * real.real()),
        assign_part(im, a.imag().prec(), a.imag() * real.real()),
    )
}

/// Makes `spare` a·b. The centre of each stencil has the imaginary part 0, 1 or −1, which needs no product.
#[inline]
pub fn assign_product(spare: &mut Complex, a: &Complex, b: &Complex) -> Directions {
    let (x, y) = (a.real(), a.imag());
    // MPC has its own rules for zeros and infinities.
    let is_plain = x.is_normal() && y.is_normal() && b.real().is_normal();
    let is_unit = Significand::read(b.imag(), |digits| (digits.lowest_one(), digits.end)) == Some((0, 1));
    let (re, im) = spare.as_mut_real_imag();
    match (is_plain && is_unit, b.imag().is_sign_positive()) {
        (true, true) => {
            (assign_part(re, x.prec(), x * b.real() - y), assign_part(im, y.prec(), y * b.real() + x))
        }
        (true, false) => {
            (assign_part(re, x.prec(), x * b.real() + y), assign_part(im, y.prec(), y * b.real() - x))
        }
        _ if is_plain && b.imag().is_zero() => assign_scaled(spare, a, b),
        _ => {
            if spare.prec() != a.prec() {
                spare.set_prec(a.prec());
            }
            spare.assign_round(a * b, (Round::Nearest, Round::Nearest))
        }
    }
}

/// (|u|²)^exponent, where `fraction` is the exponent if it is simple. The certificate counts its roundings.
pub fn modulus_power(u: &Complex, exponent: &Complex, fraction: Option<(i32, u32)>) -> Complex {
    // At a few limbs, MPFR's product can be faster than its square.
    let [square, mut spare] = [u.real(), u.imag()].map(|part| Float::with_val(part.prec(), part * part));
    let square = square + &spare;
    spare.assign(Special::Zero);
    // Roots are many times cheaper than a general power.
    let power = match fraction {
        Some((-1, 4)) => square.sqrt().sqrt().recip(),
        Some((numerator, 1)) => square.pow(numerator),
        Some((numerator, 2)) => square.sqrt().pow(numerator),
        Some((numerator, denominator)) => square.root(denominator).pow(numerator),
        None => square.pow(exponent.real()),
    };
    Complex::from((power, spare))
}

/// The Frobenius norm of some entries, summed in order.
pub fn root_sum_of_squares<'a>(entries: impl Iterator<Item = &'a Complex>) -> Complex {
    let mut parts = entries.flat_map(|z| [z.real(), z.imag()]).peekable();
    let mut sum = Float::new(parts.peek().map_or(1, |part| part.prec()));
    let mut square = sum.clone();
    for part in parts {
        square.assign(part * part);
        sum += &square;
    }
    real(sum.sqrt())
}

impl Sealed for Complex {}

impl Field for Complex {
    fn rational(value: &Rational, bits: u32) -> Self {
        Self::with_val(bits, value)
    }

    fn times_i(self) -> Self {
        let (re, im) = self.into_real_imag();
        Self::from((-im, re))
    }

    fn scaled(mut self, real: &Self) -> Self {
        *self.mut_real() *= real.real();
        *self.mut_imag() *= real.real();
        self
    }

    fn into_sum(mut self, a: &Self, b: &Self) -> Self {
        assign_sum(&mut self, a, b);
        self
    }

    fn into_product(mut self, a: &Self, b: &Self) -> Self {
        assign_product(&mut self, a, b);
        self
    }

    fn into_scaled(mut self, a: &Self, real: &Self) -> Self {
        assign_scaled(&mut self, a, real);
        self
    }

    fn inverse(&self) -> Self {
        self.clone().recip()
    }

    fn is_zero(&self) -> bool {
        self.real().is_zero() && self.imag().is_zero()
    }

    fn precision(&self) -> Option<u32> {
        Some(self.real().prec())
    }

    fn to_complex(&self) -> Complex {
        self.clone()
    }
}

impl Number for Complex {
    fn exact(value: &Exact, bits: u32) -> Self {
        real(value.to_float(bits))
    }

    fn from_f64(value: Complex64, bits: u32) -> Self {
        Self::with_val(bits, (value.re, value.im))
    }

    fn cos_pi(numerator: i64, denominator: u32, bits: u32) -> Self {
        // MPFR's cosu(x, u) is cos(2πx/u).
        let half_turns = Float::with_val(64, numerator) >> 1u32;
        real(Float::with_val(bits, half_turns.cos_u_ref(denominator)))
    }

    fn cis(&self) -> Self {
        let (sin, cos) = self.real().clone().sin_cos(self.real().clone());
        Self::from((cos, sin))
    }

    fn elementary(&self, function: Elementary) -> Option<Self> {
        Some(function.of_wide(self))
    }

    fn modulus_power(&self, power: &Power<Self>) -> Self {
        modulus_power(self, &power.exponent, power.fraction)
    }

    /// The product is made in the memory of the power.
    fn singular(&self, power: &Power<Self>) -> Self {
        if Field::is_zero(self) {
            return self.clone();
        }
        let (factor, mut im) = self.modulus_power(power).into_real_imag();
        im.assign(self.imag() * &factor);
        Self::from((factor * self.real(), im))
    }

    fn frobenius(entries: &[Self]) -> Self {
        root_sum_of_squares(entries.iter())
    }

    fn larger(self, other: Self) -> Self {
        if self.real() >= other.real() { self } else { other }
    }

    fn is_finite(&self) -> bool {
        self.real().is_finite() && self.imag().is_finite()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn parts() -> impl Strategy<Value = (f64, f64)> {
        let part =
            || prop_oneof![-9.0..9.0, prop::sample::select(vec![0.0, -0.0, 1.0, -1.0, 2.0, f64::INFINITY])];
        (part(), part())
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn the_short_products_are_those_of_mpc(a in parts(), b in parts(), bits in 2..200u32) {
            let (a, b) = (Complex::with_val(bits, a) / 3u8, Complex::with_val(bits, b));
            let (expected, directions) = Complex::with_val_round(bits, &a * &b, (Round::Nearest, Round::Nearest));
            let mut found = Complex::new(7);
            prop_assert_eq!(assign_product(&mut found, &a, &b), directions);
            // The text shows the precision, and the sign of a zero.
            prop_assert_eq!(format!("{found:x}"), format!("{expected:x}"));
        }
    }
}
