//! Table 1 as the paper prints it, in exact arithmetic.

use rug::Rational;
use rug::ops::Pow;

use crate::number::Exact;

const PRINTED: &str = include_str!("../../fixtures/table1-printed.csv");
/// A figure of the audit is right to one part in this many. An Er has the fewest digits, being far below the levels.
const CERTIFIED_PARTS: u32 = 10_000_000;

/// A printed figure. The table cuts digits off, so it stands for all that have it as their leading digits.
#[derive(Debug, Clone)]
pub struct PrintedNumber {
    pub text: String,
    pub value: Rational,
    /// One in the last digit, with the figure's sign.
    unit: Rational,
}

/// The reals from `low` to `high`.
#[derive(Debug, Clone)]
pub struct Interval {
    pub low: Rational,
    pub high: Rational,
}

impl PrintedNumber {
    /// Reads a decimal such as `-20.15` or `7.50e-4`.
    fn read(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let places = mantissa.split_once('.').map_or(0, |(_, places)| places.len() as i32);
        let value = Exact::read(text).ok()?.as_rational()?.clone();
        let unit = Rational::from(10).pow(exponent.parse::<i32>().ok()? - places) * value.cmp0() as i8;
        Some(Self { text: text.into(), value, unit })
    }

    /// A positive `value` cut to three significant digits, as the table would print it.
    pub fn cut(value: f64) -> Option<Self> {
        let long = format!("{value:.16e}");
        Self::read(&format!("{}e{}", long.get(..4)?, long.split_once('e')?.1))
    }

    /// The values that are cut to this figure.
    pub fn interval(&self) -> Interval {
        Interval::between(self.value.clone(), self.value.clone() + &self.unit)
    }

    /// The values that are cut or rounded to this figure.
    pub fn generous_interval(&self) -> Interval {
        Interval::between(self.value.clone() - self.unit.clone() / 2u8, self.value.clone() + &self.unit)
    }
}

impl Interval {
    fn between(a: Rational, b: Rational) -> Self {
        Self { low: a.clone().min(b.clone()), high: a.max(b) }
    }

    pub fn point(value: impl Into<Rational>) -> Self {
        let value = value.into();
        Self { low: value.clone(), high: value }
    }

    /// The values that a certified figure may stand for.
    pub fn around(figure: f64) -> Self {
        let value = Rational::from_f64(figure).unwrap_or_default();
        let slack = value.clone() / CERTIFIED_PARTS;
        Self::between(value.clone() - &slack, value + slack)
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    /// The quotient of two positive intervals.
    pub fn over(self, other: &Self) -> Self {
        Self { low: self.low / &other.high, high: self.high / &other.low }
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

impl PrintedRow {
    /// The row with these errors in it, cut to three digits.
    pub fn with_errors(&self, er: f64, relative_er: f64) -> Option<Self> {
        Some(Self {
            er: PrintedNumber::cut(er)?,
            relative_er: PrintedNumber::cut(relative_er)?,
            ..self.clone()
        })
    }
}

pub fn printed_rows() -> Vec<PrintedRow> {
    let row = |line: &str| {
        let mut cells = line.split(',');
        let (intervals, steps) = (cells.next()?.parse().ok()?, cells.next()?.parse().ok()?);
        let mut figure = || PrintedNumber::read(cells.next()?);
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

/// J and 1/l, row by row.
pub fn table_sizes() -> Vec<(usize, usize)> {
    printed_rows().iter().map(|row| (row.intervals, row.steps)).collect()
}
