//! Values with no header, as `fwrite` and Fortran's unformatted `write` leave them.

use std::collections::HashSet;

use super::array::{Array, Shape};
use super::records::Records;
use super::scalar::{Kind, Scalar};
use super::source::{BLOCK_BYTES, Source};
use super::values::Values;
use super::{Expected, Order, Outcome, RawType, Resolution};

/// Random bits have a mean |exponent| of half the largest. Data stay below this share of it.
const PLAUSIBLE: f64 = 0.3;
/// The mean of this many random exponents is below that share in fewer than one file in 10⁴.
const CONVINCING: usize = 32;

/// A type and a number of levels that together have the size of the data.
#[derive(Clone, Copy)]
struct Candidate {
    name: &'static str,
    complex: bool,
    scalar: Scalar,
    count: usize,
}

impl Candidate {
    fn flag(&self) -> String {
        format!("{}{}", self.name, if self.scalar.big_endian { "-be" } else { "" })
    }
}

pub fn fits(bytes: usize, expected: &Expected) -> bool {
    !candidates(bytes, None, expected).is_empty()
}

pub fn read(source: Source, expected: &Expected) -> Outcome<Array> {
    // The bytes of -0.0 are also those of a big-endian 128, and so may pass for the marker of a record.
    let start = source.sample(0, 8)?.into_owned();
    let starts_with_zero = start.starts_with(&(-0f32).to_le_bytes()) || start == (-0f64).to_le_bytes();
    let is_stream = starts_with_zero && fits(source.len(), expected);
    let records = if is_stream { None } else { Records::find(&source)? };
    let mut assumptions = Vec::new();
    let source = match &records {
        Some(records) => {
            let shortest = shortest_kept(records, expected)?;
            if records.bytes(shortest) < records.bytes(0) {
                assumptions.push(format!("skipped the records of fewer than {shortest} bytes as headers"));
            }
            records.joined(&source, shortest)?
        }
        None => source,
    };
    let fitting = candidates(source.len(), records.as_ref().map(|records| records.big_endian), expected);
    let Candidate { name, complex, scalar, count } = match fitting[..] {
        [] => {
            return Err(format!("read as raw binary, the file has {}", misfit(source.len(), expected)).into());
        }
        _ => choose(&fitting, &sample(&source, &fitting)?, expected)?,
    };
    if expected.hints.raw.is_none() {
        let flag = expected.hints.setting("raw", &["TYPE"]);
        assumptions
            .push(format!("took the values as {name}, from the size and the contents; {flag} sets the type"));
    }
    let (format, habit) =
        if records.is_some() { ("Fortran records", Order::Fortran) } else { ("raw binary", Order::C) };
    let scalar = scalar.resolved_in(&source, 0..source.len())?;
    let ending = if scalar.big_endian { ", big-endian" } else { "" };
    Ok(Array {
        values: Values::Binary { source, start: 0, scalar },
        shape: Shape::dense(&[count * expected.side * expected.side], habit, complex),
        resolution: Resolution::binary(scalar.bits()),
        description: format!("{format}, {name}{ending}"),
        assumptions,
    })
}

/// Either the longest records are the levels and the rest are headers, or all records are levels.
fn shortest_kept(records: &Records, expected: &Expected) -> Outcome<usize> {
    let rank = |shortest: usize| {
        let counts = candidates(records.bytes(shortest), None, expected).into_iter().map(|found| found.count);
        counts.filter_map(|count| expected.counts.iter().position(|wanted| *wanted == count)).min()
    };
    let ranked = [records.longest(), 0].into_iter().filter_map(|shortest| Some((rank(shortest)?, shortest)));
    ranked.min_by_key(|(rank, _)| *rank).map(|(_, shortest)| shortest).ok_or_else(|| {
        let sizes = misfit(records.bytes(records.longest()), expected);
        format!("the longest Fortran records hold {sizes}; a record of values must hold nothing else").into()
    })
}

fn candidates(bytes: usize, marked_big_endian: Option<bool>, expected: &Expected) -> Vec<Candidate> {
    let hint = expected.hints.raw;
    let known = hint.and_then(|hint| hint.big_endian).or(marked_big_endian);
    let mut found = Vec::new();
    for (name, RawType { complex, width, .. }) in RawType::NAMED {
        let level = level_bytes(complex, width, expected);
        // Real quadruple numbers are too rare to be guessed.
        let allowed =
            hint.map_or(complex || width < 16, |hint| (hint.complex, hint.width) == (complex, width));
        if allowed && bytes.is_multiple_of(level) && expected.counts.contains(&(bytes / level)) {
            let orders = [false, true].into_iter().filter(|order| known.is_none_or(|known| known == *order));
            let scalars = orders.map(|big_endian| Scalar { kind: Kind::Ieee, width, big_endian });
            found.extend(scalars.map(|scalar| Candidate { name, complex, scalar, count: bytes / level }));
        }
    }
    found
}

fn level_bytes(complex: bool, width: usize, expected: &Expected) -> usize {
    expected.side * expected.side * width * (1 + usize::from(complex))
}

fn misfit(bytes: usize, expected: &Expected) -> String {
    let kind = expected.hints.raw.unwrap_or(RawType::NAMED[0].1);
    let level = level_bytes(kind.complex, kind.width, expected);
    let (levels, needed) = (expected.levels_text(), level.saturating_mul(expected.likely_count()));
    let advice = match bytes.is_multiple_of(level) {
        true => expected.advice(Some(bytes / level)),
        false => "; it is truncated, has a header, or belongs to another case".into(),
    };
    format!("{bytes} bytes, where {levels} take {needed} as {}{advice}", kind.name())
}

/// The first block that is not all zeros. It may hold only the noise or the tails at the edge of the grid,
/// and then the middle of the file serves.
fn sample(source: &Source, fitting: &[Candidate]) -> Outcome<Vec<u8>> {
    let first = source.telling_block(0..source.len(), |block| block.iter().any(|byte| *byte != 0))?;
    let middle = source.sample(source.len() / 64 * 32, BLOCK_BYTES)?;
    let is_telling = fitting.iter().any(|candidate| is_plausible(candidate.scalar, &first));
    Ok(if is_telling || middle.iter().all(|byte| *byte == 0) { first } else { middle.into_owned() })
}

/// The candidate under which the bytes look like data.
fn choose(fitting: &[Candidate], sample: &[u8], expected: &Expected) -> Outcome<Candidate> {
    let flags = |candidates: &[Candidate]| {
        let names: Vec<_> = candidates.iter().map(Candidate::flag).collect();
        expected.hints.setting("raw", &names.iter().map(String::as_str).collect::<Vec<_>>())
    };
    let mut likely = fitting.to_vec();
    likely.retain(|candidate| is_plausible(candidate.scalar, sample));
    if expected.hints.raw.is_some() {
        return Ok(likely.first().copied().unwrap_or(fitting[0]));
    }
    // The same numbers as complex values, or as twice as many real ones.
    let complex: Vec<_> = likely.iter().filter(|found| found.complex).map(|found| found.scalar).collect();
    likely.retain(|candidate| candidate.complex || !complex.contains(&candidate.scalar));
    // Two narrow numbers often look like a wide one. The halves of many wide ones never look like data.
    likely.sort_by_key(|candidate| candidate.scalar.width);
    let is_convincing = |narrowest: &Candidate| {
        let low_halves =
            sample.chunks_exact(narrowest.scalar.width).skip(usize::from(narrowest.scalar.big_endian));
        low_halves.step_by(2).collect::<HashSet<_>>().len() >= CONVINCING
    };
    let chosen = match likely[..] {
        [] => {
            let flag = flags(&fitting[..1]);
            return Err(format!(
                "the size fits raw binary, but the bytes do not look like values; {flag} reads them"
            )
            .into());
        }
        [only] => only,
        [first, ..] if is_convincing(&first) || sample.iter().all(|byte| *byte == 0) => first,
        // Nearly every machine is little-endian.
        [first, second] if first.name == second.name => first,
        _ => {
            return Err(format!("the raw values fit several types; say which with {}", flags(&likely)).into());
        }
    };
    if !chosen.complex && !expected.hints.in_case_file {
        let flag = flags(&[chosen]);
        return Err(format!(
            "the file is half as long as complex levels: it is truncated, or real and needs {flag}"
        )
        .into());
    }
    Ok(chosen)
}

/// Whether the numbers at even places, and those at odd places, have exponents like data and not like noise.
fn is_plausible(scalar: Scalar, sample: &[u8]) -> bool {
    let scalar = scalar.resolved(sample);
    let largest = match scalar.width {
        4 => f32::MAX_EXP,
        8 => f64::MAX_EXP,
        _ => 1 << 14,
    };
    (0..2).all(|parity| {
        let places = (parity..sample.len() / scalar.width).step_by(2);
        let exponents: Vec<_> = places.filter_map(|k| scalar.wide(sample, k).get_exp()).collect();
        let sum: f64 = exponents.iter().map(|exponent| f64::from(exponent.abs())).sum();
        sum <= PLAUSIBLE * f64::from(largest) * exponents.len() as f64
    })
}
