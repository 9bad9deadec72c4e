//! What `cases` prints.

use std::path::Path;

use serde_json::{Value, json};

use super::JSON_FORMAT;
use super::document::Block;
use super::run::reading;
use crate::case::{Case, Problem};
use crate::conform::{SuiteCase, Vector};

/// A built-in case, and its text as a case file.
pub struct Listed {
    pub case: Case,
    pub text: String,
}

impl Listed {
    /// The comment on the first line.
    pub fn description(&self) -> &str {
        self.text.lines().next().unwrap_or_default().trim_start_matches(['#', ' '])
    }
}

fn table(header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Block {
    Block::Table([header.iter().map(|&title| title.into()).collect()].into_iter().chain(rows).collect())
}

/// A case's name, J and steps, and then `rest`.
fn row<P: Problem>(case: &Case<P>, rest: &[&str]) -> Vec<String> {
    let sizes = [case.name.clone(), case.intervals().to_string(), case.steps().to_string()];
    sizes.into_iter().chain(rest.iter().map(|&cell| cell.into())).collect()
}

pub fn blocks(cases: &[Listed], suite: &[SuiteCase]) -> Vec<Block> {
    let mut blocks = Vec::new();
    if !cases.is_empty() {
        let rows = cases.iter().map(|listed| row(&listed.case, &[listed.description()]));
        blocks.push(table(&["Name", "J", "Steps", "What it is"], rows));
        blocks.push(Block::Paragraph("`nls-oracle cases NAME` prints one as a case file.".into()));
    }
    if !suite.is_empty() {
        let rows = suite.iter().map(|case| row(case, &[&case.problem.catches]));
        blocks.push(table(&["Conformance case", "J", "Steps", "What it is there to catch"], rows));
        let advice = "`nls-oracle conform` runs a solver on these. `nls-oracle cases --export DIR` writes them \
                      as folders, which `run` and `check` take as cases.";
        blocks.push(Block::Paragraph(advice.into()));
    }
    blocks
}

pub fn exported(vectors: &[Vector], folder: &Path) -> Vec<Block> {
    let rows = vectors.iter().map(|vector| {
        row(&vector.case, &[&format!("{:.1e}", vector.largest()), &format!("{:.1e}", vector.tolerance)])
    });
    let manifest = folder.join("manifest.json").display().to_string();
    vec![
        table(&["Exported", "J", "Steps", "Largest value", "Tolerance"], rows),
        Block::Paragraph(format!(
            "Each value should be within the tolerance of expected.npy. See {manifest}."
        )),
    ]
}

pub fn json(cases: &[Listed], suite: &[SuiteCase]) -> Value {
    let entry = |listed: &Listed| {
        let case = &listed.case;
        json!({
            "name": case.name,
            "description": listed.description(),
            "intervals": case.intervals(),
            "steps": case.steps(),
            "h": case.h(),
            "l": case.l(),
            "theta": case.theta(),
            "scheme": reading(&case.reading),
            "toml": listed.text,
        })
    };
    let member = |case: &SuiteCase| {
        json!({
            "name": case.name,
            "catches": case.problem.catches,
            "intervals": case.intervals(),
            "steps": case.steps(),
            "h": case.h(),
            "l": case.l(),
            "theta": case.theta(),
            "weight_rule": case.rule().name(),
        })
    };
    json!({
        "format": JSON_FORMAT,
        "cases": cases.iter().map(entry).collect::<Value>(),
        "suite": suite.iter().map(member).collect::<Value>(),
    })
}
