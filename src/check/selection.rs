//! Which levels a file holds.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};

/// The levels `first`, `first + stride`, … up to and including `last`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Selection {
    pub first: usize,
    pub last: usize,
    pub stride: usize,
}

impl Selection {
    pub fn consecutive(first: usize, last: usize) -> Self {
        Self { first, last, stride: 1 }
    }

    pub fn new(first: usize, last: usize, stride: usize) -> std::result::Result<Self, String> {
        if stride == 0 {
            return Err("the stride must be at least 1".into());
        }
        match last.checked_sub(first) {
            None => Err(format!("the first level, {first}, comes after the last, {last}")),
            Some(0) => Ok(Self::consecutive(first, last)),
            Some(span) => Ok(Self { first, last: last - span % stride, stride }),
        }
    }

    pub fn count(self) -> usize {
        (self.last - self.first) / self.stride + 1
    }

    pub fn levels(self) -> impl Iterator<Item = usize> {
        (self.first..=self.last).step_by(self.stride)
    }

    /// The place of a level in the file.
    pub fn index(self, level: usize) -> Option<usize> {
        let offset = level.checked_sub(self.first)?;
        (level <= self.last && offset % self.stride == 0).then_some(offset / self.stride)
    }

    /// Whether the file holds all that the equation of a level needs. The case supplies level 0.
    pub fn has_equation(self, level: usize) -> bool {
        let is_known = |level: usize| level == 0 || self.index(level).is_some();
        self.index(level).is_some() && (level.saturating_sub(2)..level).all(is_known)
    }

    pub fn with_equation(self) -> impl Iterator<Item = usize> {
        self.levels().filter(move |&level| self.has_equation(level))
    }

    pub fn require_within(self, steps: usize) -> Result<Self> {
        match self.last {
            0 => Err(Error::input(
                "levels",
                "level 0 alone is the initial data, and shows nothing of a solver",
            )),
            last if last > steps => {
                Err(Error::input("levels", format!("the case has levels 0 to {steps}, and no level {last}")))
            }
            _ => Ok(self),
        }
    }
}

impl FromStr for Selection {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let numbers: Option<Vec<usize>> = text.split(':').map(|part| part.trim().parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[level]) => Self::new(level, level, 1),
            Some(&[first, last]) => Self::new(first, last, 1),
            Some(&[first, last, stride]) => Self::new(first, last, stride),
            _ => Err("expected FIRST:LAST or FIRST:LAST:STRIDE in whole numbers, such as 0:100:10".into()),
        }
    }
}

impl fmt::Display for Selection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.first, self.last)?;
        if self.stride == 1 { Ok(()) } else { write!(out, ":{}", self.stride) }
    }
}
