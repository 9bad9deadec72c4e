//! Complex rationals, in which identities of the linear part hold exactly or not at all.

use std::ops::{Add, Mul, Neg, Sub};

use rug::{Complex, Rational};

use super::{Field, Sealed};

/// The bits to which a value is rounded for display.
const DISPLAY_BITS: u32 = 128;

/// re + i·im.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Gaussian {
    pub re: Rational,
    pub im: Rational,
}

impl Gaussian {
    pub fn modulus_squared(&self) -> Rational {
        self.re.clone().square() + self.im.clone().square()
    }
}

impl Add<&Self> for Gaussian {
    type Output = Self;
    fn add(self, other: &Self) -> Self {
        Self { re: self.re + &other.re, im: self.im + &other.im }
    }
}

impl Sub<&Self> for Gaussian {
    type Output = Self;
    fn sub(self, other: &Self) -> Self {
        Self { re: self.re - &other.re, im: self.im - &other.im }
    }
}

impl Mul<&Self> for Gaussian {
    type Output = Self;
    fn mul(self, other: &Self) -> Self {
        let re = self.re.clone() * &other.re - self.im.clone() * &other.im;
        Self { re, im: self.re * &other.im + self.im * &other.re }
    }
}

impl Neg for Gaussian {
    type Output = Self;
    fn neg(self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
}

impl Sealed for Gaussian {}

impl Field for Gaussian {
    fn rational(value: &Rational, _: u32) -> Self {
        Self { re: value.clone(), im: Rational::new() }
    }

    fn times_i(self) -> Self {
        Self { re: -self.im, im: self.re }
    }

    fn inverse(&self) -> Self {
        let square = self.modulus_squared();
        Self { re: self.re.clone() / &square, im: -self.im.clone() / square }
    }

    fn is_zero(&self) -> bool {
        self.re.is_zero() && self.im.is_zero()
    }

    fn precision(&self) -> Option<u32> {
        None
    }

    fn to_complex(&self) -> Complex {
        Complex::with_val(DISPLAY_BITS, (&self.re, &self.im))
    }
}
