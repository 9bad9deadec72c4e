//! The numbers of a case, held without rounding.

use std::fmt;
use std::str::FromStr;

use rug::float::Constant;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use crate::error::Error;
use crate::limits;

/// An exact real number: a fraction plus a fractional multiple of π.
///
/// ```
/// use nls_oracle::Exact;
///
/// assert_eq!("0.01".parse::<Exact>()?, "1/100".parse()?);
/// assert_eq!("-3pi/6".parse::<Exact>()?.to_f64(), -std::f64::consts::FRAC_PI_2);
/// # Ok::<(), nls_oracle::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Exact {
    rational: Rational,
    pi: Rational,
}

impl Exact {
    pub(crate) fn fraction(numerator: i64, denominator: i64) -> Self {
        Rational::from((numerator, denominator)).into()
    }

    pub(crate) fn pi_times(multiple: impl Into<Rational>) -> Self {
        Self { rational: Rational::new(), pi: multiple.into() }
    }

    pub(crate) fn as_rational(&self) -> Option<&Rational> {
        self.pi.is_zero().then_some(&self.rational)
    }

    /// The fraction, and the multiple of π.
    pub(crate) fn parts(&self) -> [&Rational; 2] {
        [&self.rational, &self.pi]
    }

    /// The number as an operand of a formula.
    pub(crate) fn as_formula(&self) -> String {
        match (self.rational.is_zero(), self.pi.is_zero()) {
            (_, true) => format!("({})", self.rational),
            (true, false) => format!("({}*pi)", self.pi),
            (false, false) => format!("({} + {}*pi)", self.rational, self.pi),
        }
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        Self { rational: self.rational.clone() + &other.rational, pi: self.pi.clone() + &other.pi }
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.plus(&other.times(-1))
    }

    pub(crate) fn times(&self, factor: impl Into<Rational>) -> Self {
        let factor = factor.into();
        Self { rational: self.rational.clone() * &factor, pi: factor * &self.pi }
    }

    pub(crate) fn is_positive(&self) -> bool {
        self.to_float(f64::MANTISSA_DIGITS) > 0
    }

    /// The value, to within one unit in the last place.
    pub(crate) fn to_float(&self, bits: u32) -> Float {
        if let Some(rational) = self.as_rational() {
            return Float::with_val(bits, rational);
        }
        // The two parts may cancel, but never wholly, since π is irrational.
        let mut guard = 128;
        loop {
            let multiple = Float::with_val(bits + guard, Constant::Pi) * &self.pi;
            let sum = multiple.clone() + &self.rational;
            if sum.clone().abs() << (guard / 2) > multiple.abs() {
                return Float::with_val(bits, sum);
            }
            guard *= 2;
        }
    }

    /// The value as an f64, to within one unit in the last place.
    pub fn to_f64(&self) -> f64 {
        self.to_float(f64::MANTISSA_DIGITS).to_f64()
    }

    /// Reads `7`, `-0.25`, `1e-3`, `1/100`, `pi`, `-2pi` or `3*pi/4`; the error is the bare cause.
    pub(crate) fn read(text: &str) -> Result<Self, String> {
        if text.len() > limits::NUMBER_LENGTH {
            return Err(format!("a number may have at most {} characters", limits::NUMBER_LENGTH));
        }
        let plain = text.to_lowercase().replace('π', "pi").replace('−', "-");
        let (above, below) = plain.split_once('/').unwrap_or((&plain, "1"));
        let multiple = above.trim().strip_suffix("pi").map(|factor| match factor.trim() {
            "" | "+" => "1",
            "-" => "-1",
            factor => factor.strip_suffix('*').unwrap_or(factor),
        });
        let (Some(numerator), Some(denominator)) = (decimal(multiple.unwrap_or(above)), decimal(below))
        else {
            return Err(format!("{text:?} is not a number; write it like 7, 0.01, 1e-3, 1/100 or 3pi/4"));
        };
        if denominator.is_zero() {
            return Err(format!("{text:?} divides by zero"));
        }
        let value = numerator / denominator;
        let (size, largest) = (value.clone().abs(), Integer::from(10).pow(limits::DECIMAL_EXPONENT));
        if size > largest || (!size.is_zero() && size * largest < 1) {
            return Err(format!(
                "{text:?} is out of range: sizes run from 1e-{0} to 1e{0}",
                limits::DECIMAL_EXPONENT
            ));
        }
        Ok(if multiple.is_some() { Self::pi_times(value) } else { value.into() })
    }
}

/// A signed decimal with an optional exponent of at most four digits.
fn decimal(text: &str) -> Option<Rational> {
    let (mantissa, exponent) = text.trim().split_once('e').unwrap_or((text.trim(), "0"));
    let exponent = exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() < 10_000)?;
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, places) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, places].concat();
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let size = Rational::from(10).pow(exponent - places.len() as i32) * digits.parse::<Integer>().ok()?;
    Some(if mantissa.starts_with('-') { -size } else { size })
}

impl From<Rational> for Exact {
    fn from(rational: Rational) -> Self {
        Self { rational, pi: Rational::new() }
    }
}

impl FromStr for Exact {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::read(text).map_err(|cause| Error::input("number", cause))
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.pi.is_zero() {
            return write!(out, "{}", self.rational);
        }
        if !self.rational.is_zero() {
            write!(out, "{} + ", self.rational)?;
        }
        match self.pi.numer().to_i8() {
            Some(1) => write!(out, "pi")?,
            Some(-1) => write!(out, "-pi")?,
            _ => write!(out, "{}pi", self.pi.numer())?,
        }
        if self.pi.is_integer() { Ok(()) } else { write!(out, "/{}", self.pi.denom()) }
    }
}
