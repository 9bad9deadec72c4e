//! The real and complex numbers on one line.

use std::ops::Range;

use crate::formats::decimal::{self, Span};
use crate::formats::hints::Expected;
use crate::limits;

/// What may stand between values. Brackets and quotes come with lists and CSV.
const SEPARATORS: [&str; 14] =
    [" ", "\n", ",", "\t", ";", "\"", "'", "[", "]", "{", "}", "|", "\u{a0}", "\u{c}"];
const COMMENTS: [&str; 4] = ["#", "%", "!", "//"];
/// What a spreadsheet puts in a cell that has no value. These start no comment.
const CELL_ERRORS: [&str; 6] = ["#N/A", "#DIV/0!", "#NAME?", "#NUM!", "#REF!", "#VALUE!"];
const UNITS: [&str; 5] = ["im", "i", "j", "I", "J"];
/// What may open a value. NumPy 2 names the type in `repr`.
const OPENINGS: [&str; 5] = ["(", "np.complex128(", "np.complex64(", "np.float64(", "np.float32("];

/// How a text writes its numbers.
#[derive(Debug, Clone, Copy)]
pub struct Dialect {
    /// The decimal mark.
    mark: u8,
    /// The most values that repeat counts, such as Fortran's `4*0.`, may bring a text to.
    most_repeated: usize,
}

impl Dialect {
    pub const POINT: Self = Self { mark: b'.', most_repeated: 0 };

    /// With room for a few numbers for each value of the case.
    pub fn for_case(expected: &Expected) -> Self {
        let values = (expected.likely_count() + 1).saturating_mul(expected.side.pow(2));
        Self { most_repeated: values.saturating_mul(8).min(limits::TEXT_BYTES / 8), ..Self::POINT }
    }

    pub fn with_mark(self, mark: u8) -> Self {
        Self { mark, ..self }
    }
}

/// One value of a line. The default stands for a field that is no number.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct TextValue {
    pub re: Span,
    pub im: Option<Span>,
}

impl TextValue {
    pub fn is_number(self) -> bool {
        self != Self::default()
    }

    /// The value if it is real, and otherwise NaN.
    pub fn real_value(self, text: &str) -> f64 {
        if self.im.is_some() || !self.is_number() { f64::NAN } else { self.re.decimal(text).to_f64() }
    }
}

/// A line that is not all numbers.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StrayWords {
    /// The first field that is not a number.
    pub first: Range<usize>,
    pub count: usize,
    /// Whether a number is past the limits.
    pub oversized: bool,
}

/// Appends the values in `line` of the text to `entries`, and describes whatever else it holds.
pub fn read(
    text: &str,
    line: Range<usize>,
    dialect: Dialect,
    entries: &mut Vec<TextValue>,
) -> Option<StrayWords> {
    let mut scanner = LineScanner {
        bytes: &text.as_bytes()[..line.end],
        at: line.start,
        mark: dialect.mark,
        oversized: false,
    };
    let (mut words, mut all_real) = (None::<StrayWords>, true);
    loop {
        while scanner.take(&SEPARATORS) {}
        if scanner.is_at_end() {
            return words.map(|words| StrayWords { oversized: scanner.oversized, ..words });
        }
        let start = scanner.at;
        let room = dialect.most_repeated.saturating_sub(entries.len());
        let repeated = scanner.attempt(|scanner| Some((scanner.repeat_count(room)?, scanner.entry()?)));
        let found = repeated.or_else(|| Some((1, scanner.entry()?)));
        match found.filter(|(_, entry)| scanner.ends_field(entry, all_real)) {
            Some((count, entry)) => {
                all_real &= entry.im.is_none();
                entries.extend(std::iter::repeat_n(entry, count));
            }
            None => {
                scanner.at = scanner.at.max(start + 1);
                while scanner.at < line.end && !scanner.sees(&SEPARATORS) {
                    scanner.at += 1;
                }
                words
                    .get_or_insert(StrayWords { first: start..scanner.at, count: 0, oversized: false })
                    .count += 1;
            }
        }
    }
}

struct LineScanner<'a> {
    bytes: &'a [u8],
    at: usize,
    /// The decimal mark.
    mark: u8,
    oversized: bool,
}

impl LineScanner<'_> {
    #[inline]
    fn find(&self, choices: &[&str]) -> Option<usize> {
        let rest = &self.bytes[self.at..];
        let first = rest.first()?;
        let mut choices = choices.iter().map(|choice| choice.as_bytes());
        choices.find(|choice| choice[0] == *first && rest.starts_with(choice)).map(<[u8]>::len)
    }

    #[inline]
    fn sees(&self, choices: &[&str]) -> bool {
        self.find(choices).is_some()
    }

    #[inline]
    fn take(&mut self, choices: &[&str]) -> bool {
        self.find(choices).map(|length| self.at += length).is_some()
    }

    fn skip_spaces(&mut self) {
        while self.take(&[" ", "\u{a0}", "\n"]) {}
    }

    fn is_at_end(&self) -> bool {
        self.at == self.bytes.len() || (self.sees(&COMMENTS) && !self.sees(&CELL_ERRORS))
    }

    /// Runs `step`, and goes back if it finds nothing.
    fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.at;
        step(self).or_else(|| {
            self.at = start;
            None
        })
    }

    fn ends_field(&self, entry: &TextValue, after_reals: bool) -> bool {
        match self.bytes[self.at..] {
            // With decimal commas, 1,5,2 is no pair of numbers.
            [b',', b'0'..=b'9', ..] if self.mark == b',' => false,
            // Fortran's fields of fixed width may touch. A date such as 2016-01-02 has no decimal mark.
            [b'-' | b'+', ..] => {
                after_reals
                    && entry.im.is_none()
                    && self.bytes[entry.re.start as usize..self.at].contains(&self.mark)
            }
            _ => self.is_at_end() || self.sees(&SEPARATORS) || self.bytes[self.at - 1] == b')',
        }
    }

    /// The `4*` of `4*0.`, if the count is at most `most`.
    fn repeat_count(&mut self, most: usize) -> Option<usize> {
        let rest = &self.bytes[self.at..];
        let length = rest.iter().position(|byte| !byte.is_ascii_digit()).filter(|end| rest[*end] == b'*')?;
        self.at += length + 1;
        str::from_utf8(&rest[..length]).ok()?.parse().ok().filter(|count| (1..=most).contains(count))
    }

    /// Whether the sign is a minus, if there is a sign.
    fn sign(&mut self) -> Option<bool> {
        if self.take(&["-", "−"]) { Some(true) } else { self.take(&["+"]).then_some(false) }
    }

    fn real(&mut self) -> Option<Span> {
        let negative = self.sign().unwrap_or(false);
        let (decimal, length) = decimal::scan(&self.bytes[self.at..], &[self.mark])?;
        let start = self.at as u32;
        self.at += length;
        if length > limits::VALUE_LENGTH
            || decimal.exponent.is_some_and(|power| power.abs() > limits::VALUE_EXPONENT)
        {
            self.oversized = true;
            return None;
        }
        Some(Span { start, length: length as u16, negative })
    }

    fn unit(&mut self) -> Option<()> {
        self.attempt(|scanner| {
            scanner.skip_spaces();
            scanner.take(&["*"]);
            scanner.skip_spaces();
            // The next value may be "inf".
            (scanner.take(&UNITS) && !scanner.bytes.get(scanner.at).is_some_and(u8::is_ascii_alphanumeric))
                .then_some(())
        })
    }

    /// `+bi`, `+ bim`, `+-bj` or `+ i*b`.
    fn imaginary_term(&mut self) -> Option<Span> {
        self.skip_spaces();
        let minus = self.sign()?;
        self.skip_spaces();
        let span =
            self.attempt(|scanner| scanner.real().filter(|_| scanner.unit().is_some())).or_else(|| {
                self.take(&UNITS).then_some(())?;
                self.take(&["*", " "]);
                self.real()
            })?;
        Some(Span { negative: span.negative != minus, ..span })
    }

    /// `a`, `bi` or `a+bi`.
    fn sum(&mut self) -> Option<TextValue> {
        let first = self.real()?;
        Some(match self.unit() {
            Some(()) => TextValue { re: Span::default(), im: Some(first) },
            None => TextValue { re: first, im: self.attempt(Self::imaginary_term) },
        })
    }

    /// A sum, bare or in parentheses, or `(a,b)`.
    fn entry(&mut self) -> Option<TextValue> {
        let is_bare = self.sees(&["("]);
        if !self.take(&OPENINGS) {
            return self.sum();
        }
        self.skip_spaces();
        let mut entry = self.sum()?;
        self.skip_spaces();
        if entry.im.is_none() && self.take(&[",", ";"]) {
            self.skip_spaces();
            entry.im = Some(self.real()?);
            self.skip_spaces();
        }
        // (1,5) is a pair, and a spreadsheet's (1.5) is negative, so no real is taken from bare parentheses.
        (self.take(&[")"]) && (entry.im.is_some() || !is_bare)).then_some(entry)
    }
}
