//! One value of a case, with the place that it came from, read as the type that its key needs.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rug::Rational;

use crate::error::{Error, Result, suggestion};
use crate::number::Exact;

/// A TOML value. Numbers stay as they were typed, so that 0.01 is 1/100.
#[derive(Debug, Clone)]
pub enum EntryValue {
    Text(String),
    List(Vec<Entry>),
    Table(Vec<Entry>),
    /// A type that no key takes.
    Other(&'static str),
}

#[derive(Debug, Clone)]
pub struct Entry {
    /// The dotted key, such as `grid.intervals`.
    pub key: Arc<str>,
    pub value: EntryValue,
    /// The file, or the `--set` argument.
    pub origin: Arc<str>,
    /// `None` for a `--set` argument.
    pub line: Option<usize>,
}

impl Entry {
    pub fn error(&self, cause: impl Display) -> Error {
        Error::Input {
            origin: self.origin.to_string(),
            line: self.line,
            cause: format!("{}: {cause}", self.key),
        }
    }

    pub fn is_setting(&self) -> bool {
        self.line.is_none()
    }

    /// The value as text; `wanted` says what belongs here.
    pub fn text(&self, wanted: &str) -> Result<&str> {
        let found = match &self.value {
            EntryValue::Text(text) => return Ok(text),
            EntryValue::List(_) => "a list",
            EntryValue::Table(_) => "a table",
            EntryValue::Other(name) => name,
        };
        Err(self.error(format!("expected {wanted}, found {found}")))
    }

    pub fn exact(&self) -> Result<Exact> {
        Exact::read(self.text("a number")?).map_err(|cause| self.error(cause))
    }

    pub fn rational(&self) -> Result<Rational> {
        self.exact()?.as_rational().cloned().ok_or_else(|| self.error("a multiple of pi cannot stand here"))
    }

    /// A number, or `[re, im]`.
    pub fn complex(&self) -> Result<[Exact; 2]> {
        match self.value {
            EntryValue::List(_) => self.items::<2, _>("[re, im]", Self::exact),
            _ => Ok([self.exact()?, Exact::default()]),
        }
    }

    pub fn whole(&self, range: RangeInclusive<u64>) -> Result<u64> {
        let value = self.rational()?;
        let whole = value.numer().to_u64().filter(|whole| value.is_integer() && range.contains(whole));
        let (typed, (least, most)) = (self.text("a number")?, range.into_inner());
        whole.ok_or_else(|| {
            self.error(format!("expected a whole number from {least} to {most}, found {typed}"))
        })
    }

    /// A list of exactly `N` items, of the form `shape`.
    pub fn items<const N: usize, T>(&self, shape: &str, read: impl Fn(&Self) -> Result<T>) -> Result<[T; N]> {
        let EntryValue::List(items) = &self.value else {
            return Err(self.error(format!("expected {shape}")));
        };
        let read: Vec<T> = items.iter().map(read).collect::<Result<_>>()?;
        read.try_into().map_err(|_| self.error(format!("expected {shape}, found a list of {}", items.len())))
    }

    /// The place of the value among `names`.
    pub fn one_of(&self, names: &[&str]) -> Result<usize> {
        let text = self.text("a name")?;
        let place = names.iter().position(|name| *name == text);
        place.ok_or_else(|| self.error(format!("unknown value {text:?}; {}", suggestion(text, names))))
    }
}
