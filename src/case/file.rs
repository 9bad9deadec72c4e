//! From a case file to a case. `docs/cases.md` describes the format.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use rug::Rational;

use super::builtin::{builtin_names, builtin_text};
#[cfg(feature = "cli")]
use super::builtin::{table_name, table_text};
use super::definition::Case;
use super::entries::Entries;
use super::{problem_keys, scheme_keys};
use crate::error::{Error, Result, suggestion};
use crate::formats::decode_text;
use crate::limits;
use crate::number::Exact;
use crate::spec::Grid;

/// The case file that a folder stands for, as in those of `conform` and `cases --export`.
const FOLDER_CASE: &str = "case.toml";

impl Case {
    /// A case file, a built-in case, or a folder with a `case.toml`; `settings` are `section.key=value`.
    pub fn open(file_or_name: impl AsRef<Path>, settings: &[&str]) -> Result<Self> {
        open(file_or_name.as_ref(), settings)
    }

    /// A built-in case, such as `table1-j10`.
    pub fn builtin(name: &str) -> Result<Self> {
        builtin_case(name, &[])
    }

    /// A case from the text of a case file. Its arrays are sought in the working directory.
    pub fn from_toml(text: &str) -> Result<Self> {
        parse("case", text, Path::new(""), &[])
    }

    /// The case file and its arrays, which no output may replace.
    #[cfg(feature = "cli")]
    pub(crate) fn input_files(&self) -> impl Iterator<Item = &Path> {
        self.problem.array_files().map(|file| file.path.as_path()).chain([Path::new(&self.name)])
    }
}

/// The paper's example with any J and number of steps.
#[cfg(feature = "cli")]
pub fn table_row(intervals: usize, steps: usize, settings: &[&str]) -> Result<Case> {
    parse(&table_name(intervals), &table_text(intervals, steps), Path::new(""), settings)
}

/// A built-in case, whatever files the working directory holds.
pub fn builtin_case(name: &str, settings: &[&str]) -> Result<Case> {
    parse(name, &builtin_text(name)?, Path::new(""), settings)
}

fn open(path: &Path, settings: &[&str]) -> Result<Case> {
    let name = path.display().to_string();
    if !path.is_file()
        && let Ok(text) = builtin_text(&name)
    {
        return parse(&name, &text, Path::new(""), settings);
    }
    if path.join(FOLDER_CASE).is_file() {
        return open(&path.join(FOLDER_CASE), settings);
    }
    if path.ends_with("case.json") && path.with_file_name(FOLDER_CASE).is_file() {
        return Err(Error::input(
            name,
            format!("this file is for solvers; name its folder, or {FOLDER_CASE} there"),
        ));
    }
    if !path.exists() {
        let cause = format!("no such file or built-in case; {}", suggestion(&name, &builtin_names()));
        return Err(Error::input(name, cause));
    }
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limits::CASE_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::input(&name, cause))?;
    if bytes.starts_with(b"\x93NUMPY") {
        return Err(Error::input(
            name,
            "this is a NumPy array, where a case file or a built-in name belongs",
        ));
    }
    if bytes.len() as u64 > limits::CASE_FILE_BYTES {
        return Err(Error::input(
            name,
            format!("a case file may have at most {} MiB", limits::CASE_FILE_BYTES >> 20),
        ));
    }
    parse(&name, &decode_text(path, &bytes)?, path.parent().unwrap_or(Path::new("")), settings)
}

/// The case in `text`, whose arrays are sought from `folder`.
pub fn parse(name: &str, text: &str, folder: &Path, settings: &[&str]) -> Result<Case> {
    let entries = Entries::read(name, text, settings)?;
    let (grid, theta) = (grid(&entries)?, theta(&entries)?);
    let reading = scheme_keys::reading(&entries, grid.steps)?;
    let problem = problem_keys::kind(&entries, &grid, &theta, &reading, folder)?;
    Ok(Case { name: name.into(), grid, theta, reading, problem })
}

fn grid(entries: &Entries) -> Result<Grid> {
    let count = |key: &str, most: usize| Ok(entries.require(key)?.whole(1..=most as u64)? as usize);
    let (upper, step) = (entries.require("grid.upper")?, entries.require("time.step")?);
    let grid = Grid {
        lower: entries.require("grid.lower")?.exact()?,
        upper: upper.exact()?,
        intervals: count("grid.intervals", limits::INTERVALS)?,
        start: entries.get("time.start").map_or(Ok(Exact::default()), |start| start.exact())?,
        step: step.exact()?,
        steps: count("time.steps", limits::STEPS)?,
    };
    if !grid.spacing().is_positive() {
        return Err(upper.error(format!("must be above grid.lower, which is {}", grid.lower)));
    }
    if !grid.step.is_positive() {
        return Err(step.error("must be positive"));
    }
    Ok(grid)
}

fn theta(entries: &Entries) -> Result<Exact> {
    let entry = entries.require("problem.theta")?;
    let theta = entry.exact()?;
    if !Exact::fraction(1, 2).minus(&theta).is_positive() {
        return Err(
            entry.error("must be below 1/2: from there on |u|^(-2 theta) u does not tend to 0 with u")
        );
    }
    if Exact::from(Rational::from(limits::LOWEST_THETA)).minus(&theta).is_positive() {
        return Err(entry.error(format!("must be at least {}", limits::LOWEST_THETA)));
    }
    Ok(theta)
}
