//! The lines of a text, sorted into rows of numbers and the rest.

use std::collections::BTreeMap;
use std::ops::Range;

use super::line::{self, Dialect, StrayWords, TextValue};
use crate::formats::error::{ReadError, ReadResult, quoted};
use crate::limits;

/// A line of numbers.
#[derive(Debug, Clone)]
pub struct NumberLine {
    /// Counted from 1.
    pub line: usize,
    pub entries: Range<usize>,
}

/// A line with something else on it: a title, a header, or a damaged row.
#[derive(Debug)]
pub struct WordLine {
    pub line: usize,
    pub place: Range<usize>,
    pub numbers: usize,
    pub words: StrayWords,
}

#[derive(Debug, Default)]
pub struct Sheet {
    pub entries: Vec<TextValue>,
    pub rows: Vec<NumberLine>,
    pub word_lines: Vec<WordLine>,
}

/// Each line's number and place.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, Range<usize>)> + Clone {
    let places = text.split('\n').scan(0, |start, line| {
        let place = *start..*start + line.len();
        *start = place.end + 1;
        Some(place)
    });
    (1..).zip(places)
}

/// [`lines`], but one that is broken after the comma of `(re,im)`, as Fortran may, goes on in the next.
fn joined_lines(text: &str) -> impl Iterator<Item = (usize, Range<usize>)> {
    let is_broken = |place: &Range<usize>| {
        let line = text[place.clone()].trim_end();
        line.ends_with([',', ';'])
            && line.rfind('(') > line.rfind(')')
            && line.trim_start().starts_with(|c: char| c.is_ascii_digit() || "(-.".contains(c))
    };
    let mut lines = lines(text);
    std::iter::from_fn(move || {
        let (line, mut last) = lines.next()?;
        let start = last.start;
        while is_broken(&last)
            && let Some((_, next)) = lines.next()
        {
            last = next;
        }
        Some((line, start..last.end))
    })
}

/// What `read` gives with the decimal mark of the text: a point, or a comma if no number has a point.
pub fn with_decimal_mark<T>(
    text: &str,
    dialect: Dialect,
    read: impl Fn(Dialect) -> T,
    sheet: fn(&T) -> &Sheet,
) -> T {
    let points = read(dialect);
    if sheet(&points).has_mark(text, b'.') || !text.contains(',') {
        return points;
    }
    let commas = read(dialect.with_mark(b','));
    let keeps_rows = 2 * sheet(&commas).rows.len() >= sheet(&points).rows.len();
    if keeps_rows && sheet(&commas).has_mark(text, b',') { commas } else { points }
}

impl Sheet {
    /// Reads the whole text, with the decimal mark that it uses.
    pub fn read(text: &str, dialect: Dialect) -> ReadResult<Self> {
        let read = |dialect| Self::of_lines(text, joined_lines(text), dialect);
        let sheet = with_decimal_mark(text, dialect, read, |sheet| sheet);
        // 1,5 may be two whole numbers. 1,05 and 1,4142 are not, nor is anything between semicolons.
        let is_fraction =
            |entry: &TextValue| matches!(entry.re.decimal(text).places, [b'0', _, ..] | [_, _, _, ..]);
        let is_plain = |entry: &TextValue| entry.im.is_none() && !is_fraction(entry);
        if sheet.entries.iter().all(is_plain)
            && !text.contains([';', '\t', '"'])
            && sheet.has_mark(text, b',')
        {
            let cause = "the commas may be decimal marks or separators; write decimal points, or semicolons between values";
            return Err(ReadError::at_line(sheet.rows[0].line, cause));
        }
        Ok(sheet)
    }

    fn has_mark(&self, text: &str, mark: u8) -> bool {
        let mut spans = self.entries.iter().flat_map(|entry| [entry.re, entry.im.unwrap_or_default()]);
        spans.any(|span| span.bytes(text).contains(&mark))
    }

    /// The length of the rows that hold most of the numbers.
    pub fn width(&self) -> usize {
        let mut held = BTreeMap::<usize, usize>::new();
        for row in &self.rows {
            *held.entry(row.entries.len()).or_default() += row.entries.len();
        }
        held.into_iter().max_by_key(|(_, entries)| *entries).map_or(0, |(width, _)| width)
    }

    pub fn of_lines(
        text: &str,
        lines: impl Iterator<Item = (usize, Range<usize>)>,
        dialect: Dialect,
    ) -> Self {
        let mut sheet = Self::default();
        for (line, place) in lines {
            let start = sheet.entries.len();
            match line::read(text, place.clone(), dialect, &mut sheet.entries) {
                Some(words) => {
                    sheet.word_lines.push(WordLine {
                        line,
                        place,
                        numbers: sheet.entries.len() - start,
                        words,
                    });
                    sheet.entries.truncate(start);
                }
                None if sheet.entries.len() > start => {
                    sheet.rows.push(NumberLine { line, entries: start..sheet.entries.len() })
                }
                None => {}
            }
        }
        sheet
    }
}

impl WordLine {
    /// Whether the line starts as a number does.
    pub fn starts_numeric(&self, text: &str) -> bool {
        let line = text[self.place.clone()].trim_start_matches([' ', '\t', '"', '(', '[', '+', '-', '.']);
        line.starts_with(|c: char| c.is_ascii_digit() || c == '*')
    }

    /// The error of this line, taken as a row.
    pub fn error(&self, text: &str) -> ReadError {
        let field = String::from_utf8_lossy(&text.as_bytes()[self.words.first.clone()]);
        let column = 1 + String::from_utf8_lossy(&text.as_bytes()[self.place.start..self.words.first.start])
            .chars()
            .count();
        let cause = if self.words.oversized {
            let (length, exponent) = (limits::VALUE_LENGTH, limits::VALUE_EXPONENT);
            format!("is past the limits of {length} characters a number and exponents up to {exponent}")
        } else if field.contains("***") {
            "is a Fortran field that was too narrow for its value; write with ES25.16E3".into()
        } else if field == "..." || field == "…" {
            "stands for values that were left out in printing; save the array instead".into()
        } else {
            "is not a number".into()
        };
        ReadError::at_line(self.line, format!("{} at column {column} {cause}", quoted(&field)))
    }
}
