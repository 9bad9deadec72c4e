//! Any precision, on MPFR and MPC. A result has the precision of its left operand.

use num_complex::Complex64;
use rug::float::Special;
use rug::ops::Pow;
use rug::{Assign, Complex, Float, Rational};

use super::in_place::{assign_product, assign_scaled, assign_sum};
use super::{Elementary, Exact, Field, Number, Power, Sealed};

fn real(value: Float) -> Complex {
    Complex::from(value)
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
        super::elementary::inverse(self)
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
    fn singular_term(&self, power: &Power<Self>) -> Self {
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
