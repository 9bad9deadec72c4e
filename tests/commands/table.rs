//! Table 1 against values from an independent program on Arb.

use nls_oracle::rug::Float;
use serde_json::Value;

use crate::oracle;

fn number(text: &str) -> Float {
    Float::with_val(256, Float::parse(text).unwrap())
}

/// The largest relative difference from the reference, row by row.
fn differences(table: &Value) -> Vec<f64> {
    let reference = include_str!("../../fixtures/table1-reference.csv").lines().skip(1);
    let row = |(line, row): (&str, &Value)| {
        let cells: Vec<&str> = line.split(',').collect();
        assert_eq!([row["intervals"].to_string(), row["steps"].to_string()], cells[..2]);
        let difference = |field: &str, cell: &str| {
            (number(row[field].as_str().unwrap()) / number(cell) - 1u8).abs().to_f64()
        };
        difference("er", cells[2]).max(difference("relative_er", cells[3]))
    };
    let differences: Vec<f64> = reference.zip(table["rows"].as_array().unwrap()).map(row).collect();
    assert_eq!(differences.len(), 7);
    differences
}

#[test]
fn at_256_bits_every_row_matches_to_40_digits() {
    let table = oracle("table --precision 256 --format json").json();
    assert!(differences(&table).iter().all(|&difference| difference < 1e-40));
    let line = |row: &Value| format!("{} {} {}\n", row["intervals"], row["er"], row["relative_er"]);
    snapshot("table-default-256", &table["rows"].as_array().unwrap().iter().map(line).collect::<String>());
}

#[test]
fn in_f64_every_row_matches_as_far_as_rounding_allows() {
    let differences = differences(&oracle("table --format json").json());
    // The first row loses a few digits. The last amplifies rounding about 1e7 times.
    assert!(
        differences[0] < 1e-12 && differences.iter().all(|&difference| difference < 1e-7),
        "{differences:?}"
    );
}

#[test]
fn certified_digits_are_the_references() {
    let run = oracle("run table1-j16 --digits 42 --format json").json();
    assert_eq!(
        (&run["digits"], &run["er"]),
        (&42.into(), &"4.70911571127227782908101180623875629055379e-2".into())
    );
}

fn snapshot(name: &str, text: &str) {
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn the_tables_print_as_before() {
    snapshot("table-default-f64", &oracle("table").out);
    snapshot("table-printed-f64", &oracle("table --set scheme.matrices=printed --format markdown").out);
    snapshot("table-printed-256", &oracle("table --set scheme.matrices=printed --precision 256").out);
}
