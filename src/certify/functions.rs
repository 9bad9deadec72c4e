//! The functions that the scheme needs beyond arithmetic, on balls.

use num_complex::Complex64;
use rug::Complex;

use super::ball::{Ball, NEAREST, UNDERFLOW};
use super::{elementary, nonlinearity};
use crate::number::{Elementary, Exact, Field, Magnitude, Number, Power, root_sum_of_squares};

impl Number for Ball {
    fn exact(value: &Exact, bits: u32) -> Self {
        match value.as_rational() {
            Some(rational) => Self::rational(rational, bits),
            None => Self::inexact(Complex::exact(value, bits), Magnitude::ZERO),
        }
    }

    fn from_f64(value: Complex64, bits: u32) -> Self {
        let (mid, directions) = Complex::with_val_round(bits, (value.re, value.im), NEAREST);
        Self::rounded(mid, directions, Magnitude::ZERO)
    }

    fn cos_pi(numerator: i64, denominator: u32, bits: u32) -> Self {
        let mid = Complex::cos_pi(numerator, denominator, bits);
        // At a multiple of π/2 the cosine is 0 or ±1.
        if (2 * numerator) % i64::from(denominator) == 0 {
            Self::point(mid)
        } else {
            Self::inexact(mid, Magnitude::ZERO)
        }
    }

    /// An arc is no shorter than its chord, and no chord is longer than 2.
    fn cis(&self) -> Self {
        if self.is_zero() {
            return Self::point(self.mid.cis());
        }
        Self::inexact(self.mid.cis(), self.radius.min(2.0.into()))
    }

    fn elementary(&self, function: Elementary) -> Option<Self> {
        elementary::enclosure(self, function)
    }

    fn error_bound(&self) -> Option<Magnitude> {
        Some(self.radius)
    }

    fn modulus_power(&self, power: &Power<Self>) -> Self {
        nonlinearity::power(self, power)
    }

    fn singular_term(&self, power: &Power<Self>) -> Self {
        nonlinearity::singular_term(self, power)
    }

    fn frobenius(entries: &[Self]) -> Self {
        let mid = root_sum_of_squares(entries.iter().map(|entry| &entry.mid));
        if entries.iter().all(Self::is_zero) {
            return Self::point(mid);
        }
        let count = Magnitude::from(entries.len() as f64);
        let widest = entries.iter().fold(Magnitude::ZERO, |widest, entry| widest.max(entry.radius));
        // Each term meets at most 2·count + 2 roundings, and may underflow.
        let log_error = Magnitude::new(2.0 * entries.len() as f64 + 2.0, 1 - i64::from(mid.real().prec()));
        let rounding = Magnitude::above(&mid) * log_error * log_error.geometric_sum();
        let underflow = count * Magnitude::power_of_two(UNDERFLOW / 2 + 1);
        Self { mid, radius: count.sqrt() * widest + rounding + underflow }
    }

    fn larger(self, other: Self) -> Self {
        Self { radius: self.radius.max(other.radius), mid: self.mid.larger(other.mid) }
    }

    fn is_finite(&self) -> bool {
        self.mid.is_finite()
    }
}
