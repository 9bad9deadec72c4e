//! The `[problem]` section of a case file.

use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use super::entries::Entries;
use super::entry::{Entry, EntryValue};
use super::formulas::Formulas;
use super::kinds::{ArrayFile, Kind, ProblemKind};
use crate::error::{Result, suggestion};
use crate::formats::{Expected, Hints, Stack};
use crate::number::Exact;
use crate::spec::{Grid, Reading, SourceTime, Start};

/// Each kind, with the keys that it takes.
const KINDS: [(&str, &[&str]); 5] = [
    ("two-particles", &[]),
    ("constant", &["problem.value"]),
    ("mode", &["problem.amplitude", "problem.wave"]),
    ("arrays", &["problem.initial", "problem.source"]),
    ("formula", &["problem.initial", "problem.source", "problem.exact"]),
];

pub fn kind(entries: &Entries, grid: &Grid, theta: &Exact, reading: &Reading, folder: &Path) -> Result<Kind> {
    let (name, own) = KINDS[entries.require("problem.kind")?.one_of(&KINDS.map(|kind| kind.0))?];
    for key in KINDS.iter().flat_map(|kind| kind.1).filter(|key| !own.contains(key)) {
        let takers: Vec<_> = KINDS.iter().filter(|kind| kind.1.contains(key)).map(|kind| kind.0).collect();
        entries.refuse_unused(key, "problem.kind", &takers)?;
    }
    let array = |entry: &Entry, counts: &[usize]| array_file(entry, folder, grid.intervals + 1, counts);
    let variant = match name {
        "two-particles" => ProblemKind::TwoParticles,
        "constant" => ProblemKind::Constant(entries.require("problem.value")?.complex()?),
        "mode" => ProblemKind::Mode {
            amplitude: entries
                .get("problem.amplitude")
                .map_or(Ok([Exact::fraction(1, 1), Exact::default()]), Entry::complex)?,
            wave: entries
                .require("problem.wave")?
                .items("[p, q]", |wave| Ok(wave.whole(0..=u32::MAX.into())? as usize))?,
        },
        "formula" => ProblemKind::Formula(Formulas::read(entries, grid, theta, reading.start)?.into()),
        _ => ProblemKind::Arrays {
            initial: array(entries.require("problem.initial")?, &[1])?,
            source: entries.get("problem.source").map(|source| array(source, &[grid.steps])).transpose()?,
        },
    };
    let second = match reading.start {
        Start::Given => Some(array(entries.require("problem.second")?, &[1])?),
        _ => entries.refuse_unused("problem.second", "scheme.start", &["given"]).map(|()| None)?,
    };
    let kind = Kind { variant, theta: theta.clone(), second };
    require_data_for(reading, &kind, entries)?;
    Ok(kind)
}

/// Refuses a reading that asks for more than the problem knows.
fn require_data_for(reading: &Reading, kind: &Kind, entries: &Entries) -> Result<()> {
    let refuse = |key: &str, cause: &str| Err(entries.require(key)?.error(cause));
    match (&kind.variant, reading.start, reading.source) {
        (ProblemKind::Arrays { source: Some(_), .. }, _, SourceTime::Averaged) => refuse(
            "scheme.source",
            "\"averaged\" needs g one step before the start, which an array source lacks",
        ),
        (ProblemKind::Arrays { .. }, Start::Analytic, _) => refuse(
            "scheme.start",
            "\"analytic\" needs the true Laplacian of u0, which arrays lack; use \"taylor\"",
        ),
        (_, Start::Exact, _) if !kind.has_exact_solution() => {
            refuse("scheme.start", "\"exact\" needs an exact solution, and none is known for this problem")
        }
        _ => Ok(()),
    }
}

/// `"u0.npy"`, or `{ file = "u0.mat", variable = "U" }` and the like.
fn array_file(entry: &Entry, folder: &Path, side: usize, counts: &[usize]) -> Result<ArrayFile> {
    fn hint<T: FromStr<Err = String>>(entry: &Entry) -> Result<Option<T>> {
        entry.text("a name")?.parse().map(Some).map_err(|cause| entry.error(cause))
    }
    let mut hints = Hints { in_case_file: true, ..Hints::default() };
    let mut file = entry;
    if let EntryValue::Table(keys) = &entry.value {
        for key in keys {
            match key.key.rsplit('.').next().unwrap_or_default() {
                "file" => file = key,
                "variable" => hints.variable = Some(key.text("a name")?.into()),
                "time_axis" => hints.time_axis = hint(key)?,
                "order" => hints.order = hint(key)?,
                "parts" => hints.parts = hint(key)?,
                "raw" => hints.raw = hint(key)?,
                other => {
                    let known = ["file", "variable", "time_axis", "order", "parts", "raw"];
                    return Err(key.error(format!("unknown key; {}", suggestion(other, &known))));
                }
            }
        }
    }
    // A name typed on the command line means what it means to the shell.
    let folder = if entry.is_setting() { Path::new("") } else { folder };
    let path = folder.join(file.text("a file name, or a table with the key `file`")?);
    let stack = Stack::open(&path, &Expected { side, counts: counts.to_vec(), hints });
    Ok(ArrayFile { stack: Arc::new(stack.map_err(|error| entry.error(error))?), path })
}
