//! Checking levels as they arrive.

use std::io::Read;

use super::checking::check;
use super::diagnosis::Diagnosis;
use super::judgement::{Judgement, Origin};
use super::monitor::Monitor;
use super::review::Review;
use crate::case::{Case, Problem, Progress};
use crate::check::{Candidate, CheckOptions};
use crate::error::{Error, Result};
use crate::formats::{Hints, STREAM, Stream};
use crate::limits;

/// Stops at the first bad level. Levels that need a reference run cannot be judged alone, and are collected first.
pub fn check_stream<P: Problem>(
    case: &Case<P>,
    reader: impl Read,
    hints: Hints,
    options: CheckOptions,
    progress: &dyn Progress,
) -> Result<Judgement> {
    let count = options.selections(case.steps())?[0].count();
    let (selection, side) = (options.selection(case.steps(), count, STREAM)?, case.intervals() + 1);
    let mut stream = Stream::open(reader, side, count, hints)?;
    let judgement = if options.is_local || selection.with_equation().count() == count {
        let mut monitor = Monitor::new(case, options);
        monitor.name = STREAM.into();
        progress.expect(count as u64);
        let mut numbers = selection.levels();
        while let Some((level, n)) = stream.next_level()?.zip(numbers.next())
            && monitor.push(n, level, level.resolution())?
        {
            progress.advance(1);
        }
        monitor.finish()?
    } else {
        let limit = limits::LEVEL_BYTES;
        let cause = format!(
            "levels that need a reference run are held in memory, up to {} MiB; add --local",
            limit >> 20
        );
        let levels = stream.all_levels(limit)?.ok_or_else(|| Error::input(STREAM, cause))?;
        let candidate = Candidate { store: &levels, selection, resolution: levels.resolution() };
        check(Review { case, candidate, options, name: STREAM }, progress)?
    };
    // Other bytes than those of complex128 would be wrong from the first value on, and that is no fault of a solver.
    let is_garbled = |found: &Diagnosis| {
        matches!(
            found,
            Diagnosis::InitialData { factor: None, is_rounded_to_single: false, .. }
                | Diagnosis::NotFinite { level: 0, .. }
        )
    };
    if stream.is_untyped() && judgement.diagnosis.iter().any(is_garbled) {
        let cause =
            "read as raw complex128, level 0 is not the initial data; send .npy, or give the type with --raw";
        return Err(Error::input(STREAM, cause));
    }
    let origin =
        Origin { path: "-".into(), description: stream.description(), assumptions: stream.assumptions() };
    Ok(Judgement { origin: Some(origin), ..judgement })
}
