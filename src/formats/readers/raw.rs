//! Values with no header, as `fwrite` and Fortran's unformatted `write` leave them.

use std::collections::HashSet;

use super::records::Records;
use crate::formats::array::{Array, Contents, Variable};
use crate::formats::bytes::{BLOCK_BYTES, Bytes};
use crate::formats::error::ReadResult;
use crate::formats::hints::{Expected, Order, Parts, RawType};
use crate::formats::scalar::{Scalar, ScalarKind};
use crate::formats::shape::ArrayShape;

/// The mean of this many random exponents looks like data in fewer than one file in 10⁴.
const CONVINCING: usize = 32;

/// A type and a number of levels that together have the size of the data.
#[derive(Clone, Copy)]
struct RawGuess {
    name: &'static str,
    complex: bool,
    scalar: Scalar,
    count: usize,
}

impl RawGuess {
    fn flag(&self) -> String {
        format!("{}{}", self.name, if self.scalar.big_endian { "-be" } else { "" })
    }
}

pub fn fits(bytes: usize, expected: &Expected) -> bool {
    !guesses(bytes, None, expected).is_empty()
}

pub fn list(file: Bytes, expected: &Expected) -> ReadResult<Contents> {
    // The bytes of 0.0 are also an empty record, and those of -0.0 the marker of one of 128 bytes.
    let start = file.sample(0, 8)?;
    let starts_with_zero = start.starts_with(&(-0f32).to_le_bytes())
        || [0f64, -0.0].iter().any(|zero| start == zero.to_le_bytes());
    let is_stream = starts_with_zero && fits(file.len(), expected);
    let records = if is_stream { None } else { Records::find(&file)? };
    let mut notes = Vec::new();
    let file = match &records {
        Some(records) => {
            let shortest = shortest_kept(records, expected)?;
            if records.bytes(shortest) < records.bytes(0) {
                notes.push(format!("skipped the records of fewer than {shortest} bytes as headers"));
            }
            records.joined(&file, shortest)?
        }
        None => file,
    };
    let fitting = guesses(file.len(), records.as_ref().map(|records| records.big_endian), expected);
    let RawGuess { name, complex, scalar, count } = match fitting[..] {
        [] => {
            return Err(format!("read as raw binary, the file has {}", misfit(file.len(), expected)).into());
        }
        _ => choose(&fitting, &sample(&file, &fitting)?, expected)?,
    };
    if expected.hints.raw.is_none() {
        let flag = expected.hints.setting("raw", &["TYPE"]);
        notes
            .push(format!("took the values as {name}, from the size and the contents; {flag} sets the type"));
    }
    let (format, flattening) =
        if records.is_some() { ("Fortran records", Order::Fortran) } else { ("raw binary", Order::C) };
    // The file does not say where the imaginary parts are, unless the user has named a complex type.
    let is_typed = expected.hints.raw.is_some_and(|hint| hint.complex);
    let reals = (count * expected.side * expected.side) << usize::from(complex);
    let shape = ArrayShape {
        parts: is_typed.then_some(Parts::Value),
        ..ArrayShape::new(&[reals], flattening, false)
    };
    let element = format!("{name}{}", if scalar.big_endian { ", big-endian" } else { "" });
    let variable = Variable::new("", shape.clone(), move || {
        Ok(Array {
            element: Some(element.clone()),
            ..Array::binary(file.clone(), scalar, &shape, flattening)?
        })
    });
    Ok(Contents::new(format, vec![variable.with_notes(notes)]))
}

/// Either the longest records are the levels and the rest are headers, or all records are levels.
fn shortest_kept(records: &Records, expected: &Expected) -> ReadResult<usize> {
    let rank = |shortest: usize| {
        let counts = guesses(records.bytes(shortest), None, expected).into_iter().map(|found| found.count);
        counts.filter_map(|count| expected.counts.iter().position(|wanted| *wanted == count)).min()
    };
    let ranked = [records.longest(), 0].into_iter().filter_map(|shortest| Some((rank(shortest)?, shortest)));
    ranked.min_by_key(|(rank, _)| *rank).map(|(_, shortest)| shortest).ok_or_else(|| {
        let sizes = misfit(records.bytes(records.longest()), expected);
        format!(
            "the longest Fortran records together hold {sizes}; a record of values must hold nothing else"
        )
        .into()
    })
}

fn guesses(bytes: usize, marked_big_endian: Option<bool>, expected: &Expected) -> Vec<RawGuess> {
    let hint = expected.hints.raw;
    let known = hint.and_then(|hint| hint.big_endian).or(marked_big_endian);
    let mut found = Vec::new();
    for (name, RawType { complex, width, .. }) in RawType::NAMED {
        let level = level_bytes(complex, width, expected);
        // Real quadruple numbers are too rare to be guessed. A real type may be that of both parts.
        let allowed =
            hint.map_or(complex || width < 16, |hint| hint.width == width && (complex || !hint.complex));
        if allowed && bytes.is_multiple_of(level) && expected.counts.contains(&(bytes / level)) {
            let orders = [false, true].into_iter().filter(|order| known.is_none_or(|known| known == *order));
            let scalars = orders.map(|big_endian| Scalar { kind: ScalarKind::Ieee, width, big_endian });
            found.extend(scalars.map(|scalar| RawGuess { name, complex, scalar, count: bytes / level }));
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
fn sample(file: &Bytes, fitting: &[RawGuess]) -> ReadResult<Vec<u8>> {
    let first = file.find_block(|block| block.iter().any(|byte| *byte != 0))?.unwrap_or_default();
    let middle = file.sample(file.len() / 64 * 32, BLOCK_BYTES)?;
    let is_telling = fitting.iter().any(|guess| is_plausible(guess.scalar, &first));
    Ok(if is_telling || middle.iter().all(|byte| *byte == 0) { first } else { middle })
}

/// The guess under which the bytes look like data.
fn choose(fitting: &[RawGuess], sample: &[u8], expected: &Expected) -> ReadResult<RawGuess> {
    let flags = |guesses: &[RawGuess]| {
        let names: Vec<_> = guesses.iter().map(RawGuess::flag).collect();
        expected.hints.setting("raw", &names.iter().map(String::as_str).collect::<Vec<_>>())
    };
    let mut likely = fitting.to_vec();
    likely.retain(|guess| is_plausible(guess.scalar, sample));
    if expected.hints.raw.is_some() {
        return Ok(likely.first().copied().unwrap_or(fitting[0]));
    }
    // The same numbers as complex values, or as twice as many real ones.
    let complex: Vec<_> = likely.iter().filter(|found| found.complex).map(|found| found.scalar).collect();
    likely.retain(|guess| guess.complex || !complex.contains(&guess.scalar));
    // Two narrow numbers often look like a wide one. The halves of many wide ones never look like data.
    likely.sort_by_key(|guess| guess.scalar.width);
    let is_convincing = |narrowest: &RawGuess| {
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

fn is_plausible(scalar: Scalar, sample: &[u8]) -> bool {
    scalar.resolved(sample).is_plausible(sample)
}
