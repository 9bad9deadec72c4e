//! Table 1 as the paper prints it.

use rug::Rational;
use rug::ops::Pow;

use crate::number::Exact;

const PRINTED: &str = include_str!("../../fixtures/table1-printed.csv");

/// A printed figure. The table cuts digits off, so it stands for all that have it as their leading digits.
#[derive(Debug, Clone)]
pub struct PrintedNumber {
    pub text: String,
    pub value: f64,
    /// One in the last digit.
    unit: f64,
}

/// The reals from `low` to `high`.
#[derive(Debug, Clone, Copy)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl PrintedNumber {
    /// Reads a decimal such as `-20.15` or `7.50e-4`; NaN stands for anything else.
    pub fn read(text: &str) -> Self {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let places = mantissa.split_once('.').map_or(0, |(_, places)| places.len() as i32);
        let unit = Exact::from(Rational::from(10).pow(exponent.parse().unwrap_or(0) - places)).to_f64();
        Self { text: text.into(), value: text.parse().unwrap_or(f64::NAN), unit }
    }

    /// `value` cut to three significant digits, as the table would print it.
    pub fn cut(value: f64) -> Self {
        // Rounding to 13 digits first keeps a value such as 7.5e-4 from being cut to 7.49e-4.
        let long = format!("{value:.12e}");
        let (mantissa, exponent) = long.split_once('e').unwrap_or(("NaN", "0"));
        Self::read(&format!("{}e{exponent}", &mantissa[..mantissa.len().saturating_sub(10)]))
    }

    /// The values that are cut to this figure.
    pub fn interval(&self) -> Interval {
        let beyond = self.value + self.unit.copysign(self.value);
        Interval { low: self.value.min(beyond), high: self.value.max(beyond) }
    }

    /// The values that are cut or rounded to this figure.
    pub fn generous_interval(&self) -> Interval {
        let (cut, half) = (self.interval(), self.unit / 2.0);
        Interval { low: cut.low.min(self.value - half), high: cut.high.max(self.value + half) }
    }
}

impl Interval {
    pub fn point(value: f64) -> Self {
        Self { low: value, high: value }
    }

    pub fn meets(self, other: Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    /// The quotient of two positive intervals.
    pub fn over(self, other: Self) -> Self {
        Self { low: self.low / other.high, high: self.high / other.low }
    }
}

#[derive(Debug, Clone)]
pub struct PrintedRow {
    pub intervals: usize,
    /// 1/l.
    pub steps: usize,
    /// log l / log h.
    pub log_ratio: PrintedNumber,
    pub er: PrintedNumber,
    pub relative_er: PrintedNumber,
    /// Er/(l² + h²).
    pub er_over_steps: PrintedNumber,
}

pub fn printed_rows() -> Vec<PrintedRow> {
    let row = |line: &str| {
        let mut cells = line.split(',');
        let (intervals, steps) = (cells.next()?.parse().ok()?, cells.next()?.parse().ok()?);
        let mut figure = || cells.next().map(PrintedNumber::read);
        Some(PrintedRow {
            intervals,
            steps,
            log_ratio: figure()?,
            er: figure()?,
            relative_er: figure()?,
            er_over_steps: figure()?,
        })
    };
    PRINTED.lines().filter_map(row).collect()
}
