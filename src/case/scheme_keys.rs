//! The `[scheme]` section of a case file.

use std::fmt;

use rug::Rational;

use super::entries::Entries;
use super::entry::{Entry, EntryValue};
use crate::error::Result;
use crate::spec::{Matrices, Nonlinearity, Reading, SourceTime, Start, Triple, Weights};

/// Weights computed in f64 may miss their range and sum by a few units of 2⁻⁵³.
const WEIGHT_SLACK_BITS: u32 = 50;

/// A key with a few named values.
pub trait Choice: Copy + PartialEq + Default + 'static {
    /// Each value under its name in a case file.
    const NAMED: &[(&str, Self)];

    fn name(self) -> &'static str {
        Self::NAMED.iter().find(|(_, value)| *value == self).map_or("", |(name, _)| name)
    }
}

impl Choice for Matrices {
    const NAMED: &[(&str, Self)] =
        &[("derived", Self::Derived), ("printed", Self::Printed), ("gathered", Self::Gathered)];
}

impl Choice for Nonlinearity {
    const NAMED: &[(&str, Self)] =
        &[("averaged", Self::Averaged), ("centred", Self::Centred), ("split", Self::Split)];
}

impl Choice for SourceTime {
    const NAMED: &[(&str, Self)] = &[("current", Self::Current), ("averaged", Self::Averaged)];
}

impl Choice for Start {
    const NAMED: &[(&str, Self)] = &[
        ("taylor", Self::Taylor),
        ("analytic", Self::Analytic),
        ("exact", Self::Exact),
        ("given", Self::Given),
    ];
}

impl fmt::Display for Triple {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "({}, {}, {})", self.alpha, self.beta, self.gamma)
    }
}

pub fn reading(entries: &Entries, steps: usize) -> Result<Reading> {
    let nonlinearity = choice(entries, "scheme.nonlinearity")?;
    let midpoint = Weights::Constant(Triple::midpoint());
    let weights = match (entries.get("scheme.weights"), nonlinearity) {
        (None, Nonlinearity::Split) => midpoint,
        (None, _) => Weights::Paper,
        (Some(entry), Nonlinearity::Split) => match weights(entries, entry, steps)? {
            Weights::List(triples) if triples.iter().all(|triple| *triple == Triple::midpoint()) => midpoint,
            weights if weights == midpoint => midpoint,
            _ => return Err(entry.error("the split scheme takes the weights [1/2, 0, 1/2] only")),
        },
        (Some(entry), _) => weights(entries, entry, steps)?,
    };
    if !matches!(weights, Weights::Random(_)) {
        entries.refuse_unused("scheme.seed", "scheme.weights", &["random"])?;
    }
    Ok(Reading {
        weights,
        nonlinearity,
        matrices: choice(entries, "scheme.matrices")?,
        source: choice(entries, "scheme.source")?,
        start: choice(entries, "scheme.start")?,
    })
}

fn choice<C: Choice>(entries: &Entries, key: &str) -> Result<C> {
    let names: Vec<&str> = C::NAMED.iter().map(|(name, _)| *name).collect();
    entries.get(key).map_or(Ok(C::default()), |entry| Ok(C::NAMED[entry.one_of(&names)?].1))
}

fn weights(entries: &Entries, entry: &Entry, steps: usize) -> Result<Weights> {
    match &entry.value {
        EntryValue::List(items) if items.iter().any(|item| matches!(item.value, EntryValue::List(_))) => {
            if items.len() != steps {
                return Err(entry
                    .error(format!("expected one triple for each of {steps} steps, found {}", items.len())));
            }
            Ok(Weights::List(items.iter().map(triple).collect::<Result<_>>()?))
        }
        EntryValue::List(_) => Ok(Weights::Constant(triple(entry)?)),
        _ => match (entry.one_of(&["paper", "exchanged", "random"])?, entries.get("scheme.seed")) {
            (0, _) => Ok(Weights::Paper),
            (1, _) => Ok(Weights::Exchanged),
            (_, Some(seed)) => Ok(Weights::Random(seed.whole(0..=u64::MAX)?)),
            (_, None) => Err(entry.error("random weights need scheme.seed, a whole number")),
        },
    }
}

fn triple(entry: &Entry) -> Result<Triple> {
    let slack = Rational::from(1) >> WEIGHT_SLACK_BITS;
    let [alpha, beta, gamma] = entry.items("[alpha, beta, gamma]", |item| match item.rational()? {
        weight if weight < -slack.clone() || weight > slack.clone() + 1 => {
            Err(item.error(format!("a weight lies in [0, 1], and {weight} does not")))
        }
        weight => Ok(weight),
    })?;
    let sum = alpha.clone() + &beta + &gamma;
    if (sum.clone() - 1u8).abs() > slack {
        return Err(entry.error(format!("the three weights sum to {sum}, not to 1")));
    }
    Ok(Triple { alpha, beta, gamma })
}
