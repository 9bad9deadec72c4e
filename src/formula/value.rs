//! The arithmetic of formulas: exact for as long as it can be, and at the working precision from there on.

use rug::Rational;

use super::expression::{Function, Operator};
use super::pi_polynomial::PiPolynomial;
use crate::number::{Elementary, Exact, Number};

/// Why an operation has no value.
#[derive(Debug, Clone, Copy)]
pub enum Undefined {
    NotFinite,
    /// A ball's error has no bound under this function.
    Unbounded(&'static str),
}

#[derive(Debug, Clone)]
pub struct Value<N> {
    pub number: N,
    exact: Option<PiPolynomial>,
}

impl<N: Number> Value<N> {
    pub fn exact(value: &Exact, bits: u32) -> Self {
        Self { number: N::exact(value, bits), exact: PiPolynomial::new(value) }
    }

    pub fn rounded(number: N) -> Self {
        Self { number, exact: None }
    }

    /// The result of an operation, rounded afresh if it is known exactly.
    fn new(number: N, exact: Option<PiPolynomial>, bits: u32) -> Self {
        let afresh = exact.as_ref().and_then(PiPolynomial::to_exact).map(|exact| N::exact(&exact, bits));
        Self { number: afresh.unwrap_or(number), exact }
    }

    pub fn negative(&self) -> Self {
        Self { number: -self.number.clone(), exact: self.exact.as_ref().map(PiPolynomial::negative) }
    }

    pub fn binary(&self, operator: Operator, other: &Self, bits: u32) -> Result<Self, Undefined> {
        let (a, b, both) =
            (self.number.clone(), &other.number, self.exact.as_ref().zip(other.exact.as_ref()));
        let (number, exact) = match operator {
            Operator::Add => (a + b, both.and_then(|(a, b)| a.plus(b))),
            Operator::Subtract => (a - b, both.and_then(|(a, b)| a.plus(&b.negative()))),
            Operator::Multiply => (a * b, both.and_then(|(a, b)| a.times(b))),
            Operator::Divide => (a * &inverse(b)?, both.and_then(|(a, b)| a.times(&b.inverse()?))),
            Operator::Power => return self.power(other, bits),
        };
        Ok(Self::new(number, exact, bits))
    }

    /// A whole power is a product, and any other is exp(exponent·log base).
    fn power(&self, exponent: &Self, bits: u32) -> Result<Self, Undefined> {
        let fraction = exponent.exact.as_ref().and_then(|exact| exact.multiple_of(0));
        let Some(whole) = fraction.filter(Rational::is_integer).and_then(|whole| whole.numer().to_i32())
        else {
            if self.number.is_zero() && *exponent.number.to_complex().real() > 0 {
                return Ok(self.clone());
            }
            let log = elementary(&self.number, Elementary::Log)?;
            return elementary(&(log * &exponent.number), Elementary::Exp).map(Self::rounded);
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
        let of = |function| match self.circular(function, bits) {
            Some(value) => Ok(value),
            None => elementary(&self.number, function),
        };
        Ok(Self::rounded(match function {
            Function::Elementary(function) => of(function)?,
            Function::Tan => of(Elementary::Sin)? * &inverse(&of(Elementary::Cos)?)?,
            Function::Sech => inverse(&of(Elementary::Cosh)?)?,
        }))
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

fn inverse<N: Number>(z: &N) -> Result<N, Undefined> {
    if z.is_zero() { Err(Undefined::NotFinite) } else { Ok(z.inverse()) }
}

fn elementary<N: Number>(z: &N, function: Elementary) -> Result<N, Undefined> {
    z.elementary(function).ok_or(Undefined::Unbounded(Function::Elementary(function).name()))
}
