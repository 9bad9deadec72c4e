//! The command: fingerprints, flags, exit codes, JSON fields and exported vectors.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use sha2::{Digest, Sha256};

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/release")
}

/// The lines below the heading of a fixture, from each release that has it.
fn pinned(name: &str) -> Vec<String> {
    let files = ["", "f0bcf05"].map(|release| std::fs::read_to_string(fixtures().join(release).join(name)));
    let lines: Vec<_> =
        files.iter().flatten().flat_map(|text| text.lines().skip(1)).map(String::from).collect();
    assert!(!lines.is_empty());
    lines
}

fn oracle(folder: &Path, arguments: &str) -> Output {
    // `make cross-check` names a build for another architecture.
    let program = std::env::var_os("NLS_ORACLE").unwrap_or(env!("CARGO_BIN_EXE_nls-oracle").into());
    let mut command = Command::new(&program);
    command.args(arguments.split(' ')).current_dir(folder).env("ORACLE", &program).output().unwrap()
}

fn json(output: &Output) -> Value {
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"))
}

#[test]
fn every_reading_keeps_its_fingerprints() {
    for line in pinned("fingerprints.txt") {
        let words: Vec<_> = line.splitn(5, ' ').collect();
        for (precision, pinned) in ["f64", "24", "113", "256"].iter().zip(&words) {
            let arguments = format!("run {} --precision {precision} --format json", words[4]);
            let run = json(&oracle(&fixtures(), &arguments));
            assert_eq!(&run["fingerprint"].as_str().unwrap()[..16], *pinned, "{arguments}");
        }
    }
}

#[test]
fn certified_rows_keep_their_precisions_and_fingerprints() {
    for line in pinned("certified.txt") {
        let words: Vec<_> = line.splitn(3, ' ').collect();
        let run = json(&oracle(&fixtures(), &format!("run {} --format json", words[2])));
        assert_eq!([&run["precision"], &run["fingerprint"]], [words[0], words[1]], "{line}");
    }
}

#[test]
fn every_flag_is_still_there() {
    for line in pinned("flags.txt") {
        let (command, flags) = line.split_once(' ').unwrap();
        let help = String::from_utf8(oracle(&fixtures(), &format!("{command} --help")).stdout).unwrap();
        let lines = help.lines().map(str::trim_start).filter(|line| line.starts_with('-'));
        let offered: BTreeSet<_> = lines.flat_map(|line| line.split(' ').take(2)).collect();
        assert!(flags.split(' ').all(|flag| offered.contains(flag)), "{line}\n{help}");
    }
}

/// Every leaf of a JSON value, as in `.rows[].er:string`.
fn fields(value: &Value, path: &str) -> BTreeSet<String> {
    let kind = match value {
        Value::Object(object) => {
            return object.iter().flat_map(|(key, value)| fields(value, &format!("{path}.{key}"))).collect();
        }
        Value::Array(items) if !items.is_empty() => {
            let inside = items.iter().flat_map(|item| fields(item, &format!("{path}[]")));
            return inside.chain([format!("{path}:list")]).collect();
        }
        Value::Array(_) => "list",
        Value::String(_) => "string",
        Value::Number(_) => "number",
        Value::Bool(_) => "boolean",
        Value::Null => "null",
    };
    [format!("{path}:{kind}")].into()
}

#[test]
fn commands_keep_their_exit_codes_and_json_fields() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["small.toml", "formula.toml", "initial.toml", "solver.sh", "method.sh"] {
        std::fs::copy(fixtures().join(name), folder.path().join(name)).unwrap();
    }
    for entry in pinned("commands.txt").chunk_by(|_, next| next.starts_with(' ')) {
        let (code, arguments) = entry[0].split_once(' ').unwrap();
        let output = oracle(folder.path(), arguments);
        assert_eq!(output.status.code(), code.parse().ok(), "{arguments}: {output:?}");
        if entry.len() > 1 {
            let found = fields(&json(&output), "");
            let promised = entry[1..].iter().flat_map(|line| line.split_whitespace());
            let missing: Vec<_> = promised.filter(|field| !found.contains(*field)).collect();
            assert!(missing.is_empty(), "{arguments} lacks {missing:?}");
        }
    }
}

#[test]
fn exported_vectors_keep_their_bytes() {
    let folder = tempfile::tempdir().unwrap();
    assert!(oracle(folder.path(), "cases --export .").status.success());
    for line in pinned("vectors.txt") {
        let (name, pinned) = line.split_once(' ').unwrap();
        let checksum = |path: PathBuf| {
            let file = path.file_name().unwrap().to_str().unwrap().to_owned();
            (file, Sha256::digest(std::fs::read(path).unwrap()))
        };
        let files = std::fs::read_dir(folder.path().join(name)).unwrap();
        let mut checksums: BTreeMap<_, _> = files.map(|entry| checksum(entry.unwrap().path())).collect();
        assert!(checksums.remove("tolerance.txt").is_some());
        let listing: String = checksums.iter().map(|(file, sum)| format!("{file} {sum:x}\n")).collect();
        assert_eq!(format!("{:x}", Sha256::digest(listing)), pinned, "{name}");
    }
}
