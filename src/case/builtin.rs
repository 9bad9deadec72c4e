//! The built-in cases, as the text of case files.

use crate::error::{Error, Result, suggestion};

/// J and 1/l in the rows of Table 1.
pub const TABLE_ROWS: [(usize, usize); 7] =
    [(10, 100), (16, 120), (20, 200), (24, 220), (30, 280), (40, 400), (50, 500)];

/// The audit's witnesses, and the problems of `converge`. Each text opens with a comment that says what it is.
const WITNESSES: [(&str, &str); 8] = [
    ("constant-growth", include_str!("builtin/constant-growth.toml")),
    ("small-data", include_str!("builtin/small-data.toml")),
    ("mode-growth", include_str!("builtin/mode-growth.toml")),
    ("ripple", include_str!("builtin/ripple.toml")),
    ("cycling-weights", include_str!("builtin/cycling-weights.toml")),
    ("manufactured", include_str!("builtin/manufactured.toml")),
    ("general", include_str!("builtin/general.toml")),
    ("source-free", include_str!("builtin/source-free.toml")),
];

pub fn table_name(intervals: usize) -> String {
    format!("table1-j{intervals}")
}

/// The paper's example on [0, 1] with these J and 1/l.
pub fn table_text(intervals: usize, steps: usize) -> String {
    include_str!("builtin/table1.toml.in")
        .replace("{J}", &intervals.to_string())
        .replace("{N}", &steps.to_string())
}

pub fn builtin_names() -> Vec<String> {
    TABLE_ROWS.iter().map(|row| table_name(row.0)).chain(WITNESSES.map(|(name, _)| name.into())).collect()
}

pub fn builtin_text(name: &str) -> Result<String> {
    let row = TABLE_ROWS.iter().find(|row| table_name(row.0) == name).map(|row| table_text(row.0, row.1));
    let witness = || WITNESSES.iter().find(|witness| witness.0 == name).map(|witness| witness.1.to_owned());
    row.or_else(witness).ok_or_else(|| {
        Error::input(name, format!("no such built-in case; {}", suggestion(name, &builtin_names())))
    })
}
