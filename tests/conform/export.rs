//! Test vectors.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use sha2::{Digest, Sha256};

use super::{Place, finish};

/// The vectors in `fixtures/vectors`.
const COMMITTED: &str = "nine-cases one-cell zeros";

/// Every file under a folder, but for hidden ones.
fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            found.extend(files(&entry.path()).into_iter().map(|(inner, bytes)| (name.join(inner), bytes)));
        } else if !name.to_string_lossy().starts_with('.') {
            found.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    found
}

#[test]
fn the_committed_vectors_are_made_again_bit_for_bit() {
    let (place, committed) = (Place::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/vectors"));
    if std::env::var_os("NLS_ORACLE_UPDATE").is_some() {
        assert_eq!(
            finish(place.command(&format!("cases {COMMITTED} --force --export")).arg(&committed)).code,
            0
        );
    }
    place.oracle(&format!("cases {COMMITTED} --export made")).assert_says(0, "made/manifest.json");
    assert!(
        files(&place.path("made")) == files(&committed),
        "fixtures/vectors is out of date; run `make docs`"
    );
}

#[test]
fn the_manifest_vouches_for_every_file_and_the_expected_levels_pass() {
    let place = Place::new();
    let printed = place.oracle("cases zeros paper-weights table1-j10 --export a/b --format json").out;
    let mut found = files(&place.path("a/b"));
    assert_eq!(found.remove(Path::new("manifest.json")).unwrap(), printed.as_bytes());
    for case in serde_json::from_str::<Value>(&printed).unwrap()["cases"].as_array().unwrap() {
        let name = case["name"].as_str().unwrap();
        for (file, checksum) in case["sha256"].as_object().unwrap() {
            assert_eq!(
                *checksum,
                format!("{:x}", Sha256::digest(found.remove(&Path::new(name).join(file)).unwrap()))
            );
        }
        for expected in ["expected.npy", "expected.txt"] {
            let report =
                place.oracle(&format!("check a/b/{name} a/b/{name}/{expected} --format json")).json();
            // Levels that are rounded once are off by half a unit, and the check's own arithmetic adds a little.
            assert!(report["worst_ratio"].as_f64().unwrap() < 2.0, "{report}");
        }
    }
    assert!(found.is_empty());
}

#[test]
fn exporting_replaces_nothing_unless_forced() {
    let place = Place::new();
    assert_eq!([0, 1].map(|_| place.oracle("cases zeros --export out").code), [0, 0]);
    fs::write(place.path("out/zeros/case.json"), "mine").unwrap();
    fs::write(place.path("out/notes"), "mine").unwrap();
    let before = files(&place.path("out"));
    place
        .oracle("cases zeros cubic --export out")
        .assert_says(2, "case.json: is there with other contents (the first of 2)");
    assert!(files(&place.path("out")) == before && !place.path("out/cubic").exists());

    assert_eq!(place.oracle("cases zeros cubic --export out --force").code, 0);
    assert_ne!(fs::read(place.path("out/zeros/case.json")).unwrap(), b"mine");
    assert_eq!(fs::read(place.path("out/notes")).unwrap(), b"mine");
    place.oracle("cases zeros --export out/notes").assert_says(2, "cannot write");
    place.oracle("cases zerso --export out").assert_says(2, "did you mean zeros?");
}
