mod coverage;
mod faults;
mod linear;
mod shrinking;
mod solver;

use std::path::Path;
use std::sync::{LazyLock, Mutex};

use super::{Vector, suite};
use crate::number::Magnitude;
use crate::number::Measured;

static VECTORS: LazyLock<Vec<Vector>> =
    LazyLock::new(|| suite().into_iter().map(|suite_case| Vector::new(suite_case).unwrap()).collect());

/// The largest modulus of a difference from the expected levels; infinite for a NaN.
fn distance(vector: &Vector, levels: &[super::suite_case::Level]) -> f64 {
    let distances =
        levels.iter().zip(&vector.expected).map(|(level, expected)| Measured::norm(&level.minus(expected)));
    distances.map(Magnitude::to_f64).fold(0.0, f64::max)
}

/// Compares the table between two marks in the manual with `rows`, or rewrites it under NLS_ORACLE_UPDATE.
fn assert_documented(mark: &str, header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) {
    static MANUAL: Mutex<()> = Mutex::new(());
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let rows: String = rows.into_iter().map(line).collect();
    let table = format!("\n| {} |\n|{}\n{rows}\n", header.join(" | "), "---|".repeat(header.len()));

    let (_alone, path) = (MANUAL.lock(), Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/conformance.md"));
    let (text, open) = (std::fs::read_to_string(&path).unwrap(), format!("<!-- generated: {mark} -->\n"));
    let (before, rest) = text.split_once(&open).unwrap();
    let (found, after) = rest.split_at(rest.find("<!-- end -->").unwrap());
    if std::env::var_os("NLS_ORACLE_UPDATE").is_some() {
        std::fs::write(path, [before, &open, &table, after].concat()).unwrap();
    } else {
        assert!(
            found == table,
            "docs/conformance.md is out of date; run `make docs`. The table is now{table}"
        );
    }
}
