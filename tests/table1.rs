//! Table 1, printed beside recomputed. The snapshots are in `snapshots/`, and `fixtures/table1-reference.csv`
//! holds the values of an independent program on Arb.

#![cfg(feature = "cli")]

use nls_oracle::rug::Float;
use serde_json::Value;

fn oracle(arguments: &str) -> String {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_nls-oracle"));
    let output = command.args(arguments.split(' ')).env_remove("CLICOLOR_FORCE").output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn json(arguments: &str) -> Value {
    serde_json::from_str(&oracle(&format!("{arguments} --format json"))).unwrap()
}

fn number(text: &str) -> Float {
    Float::with_val(256, Float::parse(text).unwrap())
}

/// The largest relative difference from the reference, row by row.
fn differences(rows: &[Value]) -> Vec<f64> {
    let reference = include_str!("../fixtures/table1-reference.csv").lines().skip(1);
    let row = |(line, row): (&str, &Value)| {
        let cells: Vec<&str> = line.split(',').collect();
        assert_eq!([row["intervals"].to_string(), row["steps"].to_string()], cells[..2]);
        let difference = |field: &str, cell: &str| {
            (number(row[field].as_str().unwrap()) / number(cell) - 1u8).abs().to_f64()
        };
        difference("er", cells[2]).max(difference("relative_er", cells[3]))
    };
    reference.zip(rows).map(row).collect()
}

#[test]
fn table1_at_256_bits_every_row_matches_to_40_digits() {
    let table = json("table --precision 256");
    assert!(differences(table["rows"].as_array().unwrap()).iter().all(|&difference| difference < 1e-40));
    let line = |row: &Value| format!("{} {} {}\n", row["intervals"], row["er"], row["relative_er"]);
    snapshot("table-default-256", &table["rows"].as_array().unwrap().iter().map(line).collect::<String>());
}

#[test]
fn table1_in_f64_every_row_matches_as_far_as_rounding_allows() {
    let differences = differences(json("table")["rows"].as_array().unwrap());
    // The first row loses a few digits. The last amplifies rounding about 1e7 times.
    assert!(
        differences.len() == 7
            && differences[0] < 1e-12
            && differences.iter().all(|&difference| difference < 1e-7),
        "{differences:?}"
    );
}

#[test]
fn table1_certified_digits_are_the_references() {
    let run = json("run table1-j16 --digits 42");
    assert_eq!(
        (&run["digits"], &run["er"]),
        (&42.into(), &"4.70911571127227782908101180623875629055379e-2".into())
    );
}

#[test]
fn table1_first_row_from_the_spec_matches_to_40_digits() {
    let differences = differences(&[json("run table1-j10 --solver spec --precision 256")]);
    assert!(differences[0] < 1e-40, "{differences:?}");
}

#[test]
fn table1_from_the_spec_is_the_engines_under_other_readings() {
    for reading in ["scheme.start=analytic", "scheme.nonlinearity=split"] {
        let table = |solver| oracle(&format!("table --set time.steps=2 --set {reading} --solver {solver}"));
        assert_eq!(table("spec").replace("by the spec solver, ", ""), table("engine"));
    }
}

fn snapshot(name: &str, text: &str) {
    insta::with_settings!({ snapshot_path => "../snapshots", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn table1_prints_beside_the_papers_figures() {
    snapshot("table-default-f64", &oracle("table"));
    snapshot("table-printed-f64", &oracle("table --set scheme.matrices=printed --format markdown"));
    snapshot("table-printed-256", &oracle("table --set scheme.matrices=printed --precision 256"));
}
