//! A case as `case.json`, `case.txt` and `case.toml`, with the same bytes on every machine.

use std::fmt::Display;

use serde_json::{Map, Value, json};

use crate::case::{Case, Choice, Problem, rounded_weights};
use crate::number::Exact;
use crate::spec::{Grid, Reading, Triple, Weights};

/// The version of the protocol, in `case.json`, `case.txt` and the manifest.
pub const FORMAT: u32 = 1;

/// What the weights of a case have in common.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WeightRule {
    /// The paper's formula, rounded to f64.
    Paper,
    Constant,
    Varying,
}

impl WeightRule {
    pub fn of(weights: &[[f64; 3]]) -> Self {
        if weights.iter().copied().eq((0..weights.len()).map(paper_weights)) {
            Self::Paper
        } else if weights.iter().all(|triple| *triple == weights[0]) {
            Self::Constant
        } else {
            Self::Varying
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Constant => "constant",
            Self::Varying => "varying",
        }
    }
}

pub fn paper_weights(n: usize) -> [f64; 3] {
    rounded_weights(&Weights::Paper, n)
}

/// The fields of `case.json` for any case.
pub fn fields<P: Problem>(case: &Case<P>, catches: &str) -> Map<String, Value> {
    let weights = case.all_weights();
    let fields = [
        ("format", json!(FORMAT)),
        ("name", json!(case.name)),
        ("catches", json!(catches)),
        ("intervals", json!(case.intervals())),
        ("steps", json!(case.steps())),
        ("h", json!(case.h())),
        ("l", json!(case.l())),
        ("theta", json!(case.theta())),
        ("weight_rule", json!(WeightRule::of(&weights).name())),
        ("weights", json!(weights)),
    ];
    fields.into_iter().map(|(name, value)| (name.into(), value)).collect()
}

/// 17 digits give every f64 back. Fortran's list-directed read gives a meaning to commas and slashes.
#[cfg(feature = "cli")]
pub(super) fn line(values: impl IntoIterator<Item = f64>) -> String {
    joined(values.into_iter().map(|value| format!("{value:.16e}")), " ") + "\n"
}

pub(super) fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

#[cfg(feature = "cli")]
pub(super) fn case_json(fields: Map<String, Value>) -> String {
    let fields = Value::Object(fields);
    // In ASCII, since Python's `open` decodes by the locale.
    let escaped = |unit: u16| {
        char::from_u32(unit.into()).filter(char::is_ascii).map_or(format!("\\u{unit:04x}"), String::from)
    };
    format!("{fields:#}\n").encode_utf16().map(escaped).collect()
}

/// The name must be one word.
#[cfg(feature = "cli")]
pub(super) fn case_text<P: Problem>(name: &str, case: &Case<P>) -> String {
    let weights = case.all_weights();
    let rule = WeightRule::of(&weights).name();
    let (sizes, numbers) =
        (joined([case.intervals(), case.steps()], " "), line([case.h(), case.l(), case.theta()]));
    let weights: String = weights.into_iter().map(line).collect();
    format!("{FORMAT} {name}\n{sizes}\n{numbers}{rule}\n{weights}")
}

/// A case file with every number exact. `problem` is the lines of its table after θ.
///
/// It ends in the table `scheme`, which leaves out what is the default so that `--set` can change the reading.
pub fn case_toml(grid: &Grid, theta: &Exact, problem: &str, reading: &Reading) -> String {
    fn choice<C: Choice>(key: &str, value: C) -> String {
        if value == C::default() { String::new() } else { format!("{key} = \"{}\"\n", value.name()) }
    }
    let Grid { lower, upper, intervals, start, step, steps } = grid;
    let lower = if *lower == Exact::default() { "0".into() } else { format!("\"{lower}\"") };
    let start = if *start == Exact::default() { String::new() } else { format!("start = \"{start}\"\n") };
    let triple = |Triple { alpha, beta, gamma }: &Triple| format!(r#"["{alpha}", "{beta}", "{gamma}"]"#);
    let mut scheme = match &reading.weights {
        Weights::Paper => String::new(),
        Weights::Exchanged => "weights = \"exchanged\"\n".into(),
        Weights::Constant(constant) => format!("weights = {}\n", triple(constant)),
        Weights::List(triples) => {
            format!("weights = [\n  {},\n]\n", joined(triples.iter().map(triple), ",\n  "))
        }
        Weights::Random(seed) => format!("weights = \"random\"\nseed = \"{seed}\"\n"),
    };
    scheme.extend([
        choice("matrices", reading.matrices),
        choice("nonlinearity", reading.nonlinearity),
        choice("source", reading.source),
        choice("start", reading.start),
    ]);
    format!(
        r#"format = 1

[grid]
lower = {lower}
upper = "{upper}"
intervals = {intervals}

[time]
{start}step = "{step}"
steps = {steps}

[problem]
theta = "{theta}"
{problem}

[scheme]
{scheme}"#
    )
}
