//! What the caller knows about a file before it is opened.

use std::str::FromStr;

use super::error::counted;

/// The user's answers to what a file leaves open.
#[derive(Debug, Clone, Default)]
pub struct Hints {
    /// The array to take from a file that holds several, or `RE,IM` for its two parts.
    pub variable: Option<String>,
    pub time_axis: Option<TimeAxis>,
    pub order: Option<Order>,
    pub parts: Option<Parts>,
    pub raw: Option<RawType>,
    /// Whether messages should name keys of a case file, in place of flags.
    pub in_case_file: bool,
    /// Whether the command takes whole runs only, and so has no `--levels` to offer.
    pub needs_every_level: bool,
}

impl Hints {
    /// How the user sets `key` to one of `values`.
    pub(super) fn setting(&self, key: &str, values: &[&str]) -> String {
        let spell = |value| match self.in_case_file {
            true => format!("`{key} = \"{value}\"`"),
            false => format!("`--{} {value}`", key.replace('_', "-")),
        };
        let choices = values.iter().map(spell).collect::<Vec<_>>().join(" or ");
        if self.in_case_file { format!("{choices} (in a table {{ file = ..., ... }})") } else { choices }
    }
}

/// What a file must hold.
#[derive(Debug, Clone)]
pub struct Expected {
    /// J + 1.
    pub side: usize,
    /// The acceptable numbers of levels, the most likely first.
    pub counts: Vec<usize>,
    pub hints: Hints,
}

impl Expected {
    pub(super) fn likely_count(&self) -> usize {
        self.counts.first().copied().unwrap_or(1)
    }

    /// Such as "101 levels of 11 x 11 values".
    pub(super) fn levels_text(&self) -> String {
        match (self.likely_count(), self.side) {
            (1, side) => format!("{side} x {side} values"),
            (count, side) => format!("{count} levels of {side} x {side} values"),
        }
    }

    /// The end of a message about a file that holds `count` levels of the right size.
    pub(super) fn advice(&self, count: Option<usize>) -> String {
        let is_a_part = !self.hints.in_case_file && count < Some(self.likely_count());
        let flag = match is_a_part {
            true if self.hints.needs_every_level => "; write every level, from 0",
            true => ", so say which with `--levels FIRST:LAST[:STRIDE]`",
            false => "",
        };
        count.map(|count| format!("; it holds {}{flag}", counted(count, "level"))).unwrap_or_default()
    }

    /// Where a compressed stream or a pipe is cut off: 1 KiB a value, and 16 MiB for whatever else it holds.
    pub(super) fn most_bytes(&self) -> usize {
        let count = self.counts.iter().max().unwrap_or(&1);
        count.saturating_mul(self.side * self.side).saturating_mul(1 << 10).saturating_add(16 << 20)
    }
}

/// Where the level number stands among an array's indices.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TimeAxis {
    /// `[n, j, m]`.
    First,
    /// `[j, m, n]`.
    Last,
}

/// Which index runs fastest in a file that does not say.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// The last index.
    C,
    /// The first index.
    Fortran,
}

/// How many real parts come before their imaginary parts, in a file of real numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Parts {
    /// re, im, re, im, …
    Value,
    Row,
    Level,
    Run,
}

impl Parts {
    /// A run of one level is that level.
    pub(super) fn among(self, count: usize) -> Self {
        if (self, count) == (Self::Run, 1) { Self::Level } else { self }
    }
}

/// The type of the values in a raw binary file.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RawType {
    pub(super) complex: bool,
    /// The bytes in one real number.
    pub(super) width: usize,
    /// `None` leaves the byte order to be inferred.
    pub(super) big_endian: Option<bool>,
}

impl RawType {
    /// The types, the most likely first.
    pub(super) const NAMED: [(&str, Self); 6] = [
        ("complex128", Self::new(true, 8)),
        ("complex64", Self::new(true, 4)),
        ("float64", Self::new(false, 8)),
        ("float32", Self::new(false, 4)),
        ("complex256", Self::new(true, 16)),
        ("float128", Self::new(false, 16)),
    ];

    pub(super) fn name(self) -> &'static str {
        let plain = Self { big_endian: None, ..self };
        Self::NAMED.iter().find(|(_, named)| *named == plain).map_or("", |(name, _)| name)
    }

    const fn new(complex: bool, width: usize) -> Self {
        Self { complex, width, big_endian: None }
    }
}

impl std::fmt::Display for RawType {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let order = self.big_endian.map_or("", |is_big| if is_big { "-be" } else { "-le" });
        write!(out, "{}{order}", self.name())
    }
}

fn choose<T: Copy>(text: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    found.map(|(_, value)| *value).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(name, _)| *name).collect();
        format!("{text:?} is not one of {}", names.join(", "))
    })
}

impl FromStr for TimeAxis {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        choose(text, &[("first", Self::First), ("last", Self::Last)])
    }
}

impl FromStr for Order {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        choose(text, &[("c", Self::C), ("fortran", Self::Fortran), ("f", Self::Fortran)])
    }
}

impl FromStr for Parts {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        choose(
            text,
            &[("value", Self::Value), ("row", Self::Row), ("level", Self::Level), ("run", Self::Run)],
        )
    }
}

impl FromStr for RawType {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.trim().to_lowercase();
        let (name, big_endian) = match lower.rsplit_once('-') {
            Some((name, "be")) => (name, Some(true)),
            Some((name, "le")) => (name, Some(false)),
            _ => (text, None),
        };
        let named = choose(name, &Self::NAMED).map_err(|cause| format!("{cause} (-le or -be may follow)"))?;
        Ok(Self { big_endian, ..named })
    }
}
