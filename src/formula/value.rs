//! The arithmetic of formulas: exact for as long as it can be, and at the working precision from there on.

use std::cmp::Ordering;

use rug::Rational;

use super::expression::{Function, Operator};
use super::pi_polynomial::PiPolynomial;
use crate::number::{Elementary, Exact, Magnitude, Number};

/// Why an operation has no value.
#[derive(Debug, Clone, Copy)]
pub enum Undefined {
    NotFinite,
    /// A ball's error has no bound under this operation.
    Unbounded(&'static str),
}

/// Which parts of a value may be other than zero. A disc cannot show that a value lies on an axis, as a branch cut does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Support {
    re: bool,
    im: bool,
}

impl Support {
    const REAL: Self = Self { re: true, im: false };
    const IMAGINARY: Self = Self { re: false, im: true };
    const BOTH: Self = Self { re: true, im: true };

    fn plus(self, other: Self) -> Self {
        Self { re: self.re | other.re, im: self.im | other.im }
    }

    /// Also that of a quotient.
    fn times(self, other: Self) -> Self {
        Self { re: self.re & other.re | self.im & other.im, im: self.re & other.im | self.im & other.re }
    }
}

#[derive(Debug, Clone)]
pub struct Value<N> {
    pub number: N,
    exact: Option<PiPolynomial>,
    support: Support,
}

impl<N: Number> Value<N> {
    pub fn exact(value: &Exact, bits: u32) -> Self {
        Self { exact: PiPolynomial::new(value), ..Self::rounded(N::exact(value, bits), Support::REAL) }
    }

    pub fn i(bits: u32) -> Self {
        Self::rounded(N::fraction(1, 1, bits).times_i(), Support::IMAGINARY)
    }

    /// A number with no error shows its support itself.
    fn rounded(number: N, mut support: Support) -> Self {
        if number.error_bound() == Some(Magnitude::ZERO) {
            let z = number.to_complex();
            support = Support { re: !z.real().is_zero(), im: !z.imag().is_zero() };
        }
        Self { number, exact: None, support }
    }

    pub fn negative(&self) -> Self {
        Self { number: -self.number.clone(), exact: self.exact.as_ref().map(PiPolynomial::negative), ..*self }
    }

    /// The sign of the real part, unless the error leaves it in doubt.
    fn sign(&self) -> Option<Ordering> {
        let (z, error) = (self.number.to_complex(), self.number.error_bound().unwrap_or(Magnitude::ZERO));
        z.real().cmp0().filter(|_| error == Magnitude::ZERO || *z.real().as_abs() > error.to_float())
    }

    /// The result is rounded afresh if it is known exactly.
    pub fn binary(&self, operator: Operator, other: &Self, bits: u32) -> Result<Self, Undefined> {
        let (a, b, both) =
            (self.number.clone(), &other.number, self.exact.as_ref().zip(other.exact.as_ref()));
        let (sum, product) = (self.support.plus(other.support), self.support.times(other.support));
        let (number, exact, support) = match operator {
            Operator::Add => (a + b, both.and_then(|(a, b)| a.plus(b)), sum),
            Operator::Subtract => (a - b, both.and_then(|(a, b)| a.plus(&b.negative())), sum),
            Operator::Multiply => (a * b, both.and_then(|(a, b)| a.times(b)), product),
            Operator::Divide => (a * &inverse(b)?, both.and_then(|(a, b)| a.times(&b.inverse()?)), product),
            Operator::Power => return self.power(other, bits),
        };
        let afresh = exact.as_ref().and_then(PiPolynomial::to_exact).map(|exact| N::exact(&exact, bits));
        Ok(Self { exact, ..Self::rounded(afresh.unwrap_or(number), support) })
    }

    /// A whole power is a product, and any other is exp(exponent·log base).
    fn power(&self, exponent: &Self, bits: u32) -> Result<Self, Undefined> {
        let fraction = exponent.exact.as_ref().and_then(|exact| exact.multiple_of(0));
        let Some(whole) = fraction.filter(Rational::is_integer).and_then(|whole| whole.numer().to_i32())
        else {
            if self.number.is_zero() {
                let sign = exponent.sign().ok_or(Undefined::Unbounded("power"))?;
                return if sign.is_gt() { Ok(self.clone()) } else { Err(Undefined::NotFinite) };
            }
            let log = self.elementary(Elementary::Log, bits)?;
            return log.binary(Operator::Multiply, exponent, bits)?.elementary(Elementary::Exp, bits);
        };
        let (one, size) = (Self::exact(&Exact::fraction(1, 1), bits), whole.unsigned_abs());
        let mut power = one.clone();
        for bit in (0..u32::BITS - size.leading_zeros()).rev() {
            power = power.binary(Operator::Multiply, &power, bits)?;
            if (size >> bit) & 1 == 1 {
                power = power.binary(Operator::Multiply, self, bits)?;
            }
        }
        if whole < 0 { one.binary(Operator::Divide, &power, bits) } else { Ok(power) }
    }

    pub fn call(&self, function: Function, bits: u32) -> Result<Self, Undefined> {
        let of = |function| self.elementary(function, bits);
        match function {
            Function::Elementary(function) => of(function),
            Function::Tan => of(Elementary::Sin)?.binary(Operator::Divide, &of(Elementary::Cos)?, bits),
            Function::Sech => {
                of(Elementary::Cosh).and_then(|cosh| Ok(Self::rounded(inverse(&cosh.number)?, cosh.support)))
            }
        }
    }

    fn elementary(&self, function: Elementary, bits: u32) -> Result<Self, Undefined> {
        use Elementary::{Abs, Conj, Cos, Cosh, Exp, Log, Sin, Sinh, Sqrt, Tanh};
        // Only a ball needs the sign, which takes long to find in f64.
        let is_real =
            |sign| !self.support.im && self.number.error_bound().is_some() && self.sign() == Some(sign);
        let reflected = || (-self.number.clone()).elementary(function);
        let number =
            self.circular(function, bits).or_else(|| self.number.elementary(function)).or_else(|| {
                match function {
                    Sqrt if is_real(Ordering::Less) => Some(reflected()?.times_i()),
                    Log if is_real(Ordering::Less) => {
                        Some(N::exact(&Exact::pi_times(1), bits).times_i() + &reflected()?)
                    }
                    _ => None,
                }
            });
        let support = match function {
            Abs => Support::REAL,
            Sin | Sinh | Tanh | Conj => self.support,
            Cos | Cosh if self.support != Support::BOTH => Support::REAL,
            Exp if !self.support.im => Support::REAL,
            Sqrt | Log if is_real(Ordering::Greater) => Support::REAL,
            Sqrt if is_real(Ordering::Less) => Support::IMAGINARY,
            _ => Support::BOTH,
        };
        Ok(Self::rounded(number.ok_or(Undefined::Unbounded(Function::Elementary(function).name()))?, support))
    }

    /// The cosine or sine of a rational multiple of π, whose zeros are exact.
    fn circular(&self, function: Elementary, bits: u32) -> Option<N> {
        let multiple = || self.exact.as_ref()?.multiple_of(1);
        let half_turns = match function {
            Elementary::Cos => multiple()?,
            Elementary::Sin => multiple()? - Rational::from((1, 2)),
            _ => return None,
        };
        let (numerator, denominator) = half_turns.into_numer_denom();
        let denominator = denominator.to_u32()?;
        Some(N::cos_pi((numerator % (2 * i64::from(denominator))).to_i64()?, denominator, bits))
    }
}

/// A ball that may hold 0 has no inverse, or a factor 0 would hide that.
fn inverse<N: Number>(z: &N) -> Result<N, Undefined> {
    if z.is_zero() {
        return Err(Undefined::NotFinite);
    }
    let inverse = z.inverse();
    if inverse.error_bound() == Some(Magnitude::INFINITE) {
        Err(Undefined::Unbounded("division"))
    } else {
        Ok(inverse)
    }
}
