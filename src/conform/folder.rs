//! The files of a case's folder. They are made in memory, with the same bytes on every machine.

use std::fmt::Display;
use std::path::Path;
use std::{fs, io};

use serde_json::{Map, Value};

use super::suite_case::{FORMAT, Level, SuiteCase, WeightRule};
use crate::case::{Case, Problem};
use crate::error::{Error, Result};
use crate::formats::npy_bytes;
use crate::spec::{Triple, Weights};

/// A file's name, with `/` between folders, and its contents.
pub type File = (String, Vec<u8>);

/// What a solver is given.
pub fn inputs(case: &SuiteCase) -> Result<Vec<File>> {
    let samples = &case.problem;
    let descriptions = [
        ("case.json", case_json(case.fields())),
        ("case.txt", case_text(&case.name, case)),
        ("case.toml", case_file(case)),
    ];
    let mut files = Vec::from(descriptions.map(|(name, text)| (name.into(), text.into())));
    files.extend(twins("initial", None, std::slice::from_ref(&samples.initial))?);
    files.extend(twins("source", Some(samples.source.len()), &samples.source)?);
    Ok(files)
}

/// Puts new files into `folder`, in place of whatever has their names. A link is not followed.
pub fn fill(folder: &Path, files: &[File]) -> Result<()> {
    let write = |(name, bytes): &File| {
        let path = folder.join(name);
        // If neither works on something that is there, creating the file reports it.
        _ = fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path));
        io::Write::write_all(&mut fs::File::create_new(path)?, bytes)
    };
    fs::create_dir_all(folder).and_then(|()| files.iter().try_for_each(write)).map_err(cannot_write(folder))
}

pub fn cannot_write(folder: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::input(folder.display(), format!("cannot write to this folder: {error}"))
}

/// `stem.npy` and `stem.txt`. With no `count`, the array has no time axis.
pub fn twins(stem: &str, count: Option<usize>, levels: &[Level]) -> Result<[File; 2]> {
    let (side, binary) = (levels[0].side(), npy_bytes(count, levels)?);
    let rows = levels.iter().flat_map(|level| level.entries().chunks(side));
    let text: String = rows.map(|row| line(row.iter().flat_map(|z| [z.re, z.im]))).collect();
    Ok([(format!("{stem}.npy"), binary), (format!("{stem}.txt"), text.into())])
}

/// 17 digits give every f64 back. Fortran's list-directed read gives a meaning to commas and slashes.
fn line(values: impl IntoIterator<Item = f64>) -> String {
    joined(values.into_iter().map(|value| format!("{value:.16e}")), " ") + "\n"
}

fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

pub fn case_json(fields: Map<String, Value>) -> String {
    let fields = Value::Object(fields);
    // In ASCII, since Python's `open` decodes by the locale.
    let escaped = |unit: u16| {
        char::from_u32(unit.into()).filter(char::is_ascii).map_or(format!("\\u{unit:04x}"), String::from)
    };
    format!("{fields:#}\n").encode_utf16().map(escaped).collect()
}

/// The name must be one word.
pub fn case_text<P: Problem>(name: &str, case: &Case<P>) -> String {
    let weights = case.all_weights();
    let rule = WeightRule::of(&weights).name();
    let (sizes, numbers) =
        (joined([case.intervals(), case.steps()], " "), line([case.h(), case.l(), case.theta()]));
    let weights: String = weights.into_iter().map(line).collect();
    format!("{FORMAT} {name}\n{sizes}\n{numbers}{rule}\n{weights}")
}

/// The case for `run` and `check`, with each f64 as the fraction that it is.
pub fn case_file(case: &SuiteCase) -> String {
    let catches = &case.problem.catches;
    let triple = |Triple { alpha, beta, gamma }: &Triple| format!(r#"["{alpha}", "{beta}", "{gamma}"]"#);
    let weights = match &case.reading.weights {
        Weights::Constant(constant) => triple(constant),
        Weights::List(triples) => format!("[\n  {},\n]", joined(triples.iter().map(triple), ",\n  ")),
        // A suite case lists random weights.
        Weights::Paper | Weights::Random(_) => r#""paper""#.into(),
    };
    let (name, theta, grid) = (&case.name, &case.theta, &case.grid);
    format!(
        r#"# {name}: {catches}
# `nls-oracle cases {name} --export DIR` writes this file with its arrays.
format = 1

[grid]
lower = 0
upper = "{}"
intervals = {}

[time]
step = "{}"
steps = {}

[problem]
theta = "{theta}"
kind = "arrays"
initial = "initial.npy"
source = "source.npy"

[scheme]
weights = {weights}
"#,
        grid.upper, grid.intervals, grid.step, grid.steps
    )
}
