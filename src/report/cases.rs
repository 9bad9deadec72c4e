//! What `cases` prints.

use serde_json::{Value, json};

use super::JSON_FORMAT;
use super::document::Block;
use super::run::reading;
use crate::case::Case;

/// A built-in case, and its text as a case file.
pub struct Listed {
    pub case: Case,
    pub text: String,
}

impl Listed {
    /// The comment on the first line.
    fn description(&self) -> &str {
        self.text.lines().next().unwrap_or_default().trim_start_matches(['#', ' '])
    }
}

pub fn blocks(cases: &[Listed]) -> Vec<Block> {
    let header = ["Name", "J", "Steps", "What it is"].map(String::from);
    let row = |listed: &Listed| {
        let case = &listed.case;
        [
            case.name.clone(),
            case.intervals().to_string(),
            case.steps().to_string(),
            listed.description().into(),
        ]
    };
    vec![
        Block::Table([header].into_iter().chain(cases.iter().map(row)).map(Vec::from).collect()),
        Block::Paragraph("`nls-oracle cases NAME` prints one as a case file.".into()),
    ]
}

pub fn json(cases: &[Listed]) -> Value {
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
    json!({ "format": JSON_FORMAT, "cases": cases.iter().map(entry).collect::<Vec<_>>() })
}
