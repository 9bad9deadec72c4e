//! `run`: its figures, its files, its warnings and its limits.

use approx::assert_relative_eq;
use sha2::{Digest, Sha256};

use crate::{command, finish, oracle, oracle_in};

#[test]
fn threads_change_no_bit() {
    for options in ["--set grid.intervals=140", "--precision 128", "--digits 20"] {
        let [one, three] = ["1", "3"].map(|threads| {
            finish(
                command(&format!("run table1-j30 --set time.steps=3 --format json {options}"))
                    .env("RAYON_NUM_THREADS", threads),
            )
            .json()
        });
        assert_eq!(one, three);
    }
}

#[test]
fn the_fingerprint_is_the_hash_of_the_npy_files_numbers() {
    let folder = tempfile::tempdir().unwrap();
    let run = oracle_in(&folder, "run table1-j10 --out levels.npy --format json").json();
    let bytes = std::fs::read(folder.path().join("levels.npy")).unwrap();
    assert_eq!(
        run["fingerprint"],
        format!("{:x}", Sha256::digest(&bytes[bytes.len() - 101 * 11 * 11 * 16..]))
    );
}

#[test]
fn text_holds_all_digits() {
    let folder = tempfile::tempdir().unwrap();
    oracle_in(
        &folder,
        "run constant-growth --set problem.value=1/3 --set time.steps=1 --precision 200 --out levels.txt",
    );
    let text = std::fs::read_to_string(folder.path().join("levels.txt")).unwrap();
    assert!(text.starts_with(&format!("3.{}", "3".repeat(58))), "{text}");
}

/// The figures are those of an independent study in NumPy, to its digits.
#[test]
fn the_witnesses_grow() {
    let norm = |case: &str| oracle(&format!("run {case} --format json")).figure("last_max_norm");
    assert_relative_eq!(norm("constant-growth"), 1.95, epsilon = 0.005);
    assert_relative_eq!(norm("small-data"), 0.649, epsilon = 0.0005);
    assert!(norm("mode-growth") > 1e9 && norm("mode-growth --set scheme.weights=1/2,1/4,1/4") < 1.0);
}

#[test]
fn the_warning_predicts_the_growth() {
    let worst_mode = oracle("run mode-growth --set problem.wave=[4,4] --format json");
    let growth = format!("grows by a factor of about {:.1e}.", worst_mode.figure("last_max_norm"));
    assert!(worst_mode.err.contains(&growth), "{growth}: {}", worst_mode.err);
    assert!(oracle("run mode-growth --set scheme.weights=1/2,0,1/2").err.is_empty());
}

#[test]
fn transient_growth_is_warned_of() {
    let stable = "run mode-growth --set grid.intervals=64 --set problem.wave=[64,64] --set time.steps=26";
    let run = oracle(&format!("{stable} --set scheme.weights=1/4,1/2,1/4 --format json"));
    assert_relative_eq!(run.figure("last_max_norm"), 552.0, epsilon = 0.5);
    assert!(run.err.contains("a factor of 552 by level 26") && !run.err.contains("unstable"), "{}", run.err);
    let midpoint = oracle(&format!("{stable} --set scheme.weights=1/2,0,1/2")).err;
    assert!(midpoint.contains("33 by level 1; the explicit start alone multiplies it by 33"), "{midpoint}");
    assert!(
        oracle(&format!("{stable} --set scheme.weights=1/2,0,1/2 --set scheme.start=exact")).err.is_empty()
    );
}

#[test]
fn an_error_that_may_be_zero_is_a_bound_and_the_levels_are_written() {
    let folder = tempfile::tempdir().unwrap();
    let run =
        "run constant-growth --set problem.theta=0 --set problem.value=1/3 --set time.steps=5 --digits 10";
    assert!(oracle_in(&folder, &format!("{run} --out levels.txt")).out.contains("; it may be zero"));
    let levels = std::fs::read_to_string(folder.path().join("levels.txt")).unwrap();
    assert_eq!(levels.matches("3.33333333333e-01").count(), 6 * 4);
    let json = oracle(&format!("{run} --format json"));
    assert!(json.json()["er_is_bound"] == true && json.figure("er") < 1e-30);
}

#[test]
fn the_warning_extrapolates_random_weights() {
    let decades = |steps: u32| {
        let settings = format!(
            "--set scheme.weights=random --set scheme.seed=1 --set time.step=1 --set time.steps={steps}"
        );
        // The run itself ends at once, for want of the folder.
        let warning = oracle(&format!("run mode-growth {settings} --out /no/such/folder/levels.npy")).err;
        let factor = warning.split_once("about ").and_then(|(_, rest)| rest.split_once(". "));
        factor.unwrap_or_else(|| panic!("{warning}")).0[4..].parse::<f64>().unwrap()
    };
    // The exponent is cut to a whole number, of several hundred or more.
    assert_relative_eq!(decades(100_000_000) / decades(20_000), 5000.0, max_relative = 0.01);
}

#[test]
#[cfg(unix)]
fn control_characters_in_a_name_are_shown_and_not_obeyed() {
    let (folder, name) = (tempfile::tempdir().unwrap(), "a\u{1b}]0;t.toml");
    let run = || finish(command("run").arg(name).current_dir(&folder));
    run().assert_refused(r"a\u{1b}]0;t.toml: no such file");
    std::fs::write(folder.path().join(name), oracle("cases table1-j10").out).unwrap();
    assert!([r"a\u{1b}]0;t.toml", "fingerprint"].iter().all(|part| run().out.contains(part)));
}

#[test]
fn a_relative_error_against_zero_is_absent() {
    let run = oracle("run constant-growth --set problem.value=0 --set time.steps=3 --format json").json();
    assert_eq!((run["er"].as_str(), run.get("relative_er")), (Some("0"), None));
}

#[test]
fn overflow_stops_the_run_and_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("levels.npy"), "old").unwrap();
    oracle_in(&folder, "run constant-growth --set problem.theta=-1 --set time.step=1 --out levels.npy")
        .assert_refused("overflows");
    assert_eq!(std::fs::read_to_string(folder.path().join("levels.npy")).unwrap(), "old");
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn requests_past_the_limits_are_refused() {
    let folder = tempfile::tempdir().unwrap();
    for (options, cause) in [
        ("--precision 8", "16 to 65536"),
        ("--digits 5001", "5000"),
        ("--digits 5 --precision 64", "cannot be used with"),
        ("--set grid.intervals=4097", "from 1 to 4096"),
        ("--set time.steps=1e9", "from 1 to 100000000"),
        ("--set grid.intervals=4096 --precision 65536", "the limit is 1024 MiB"),
        ("--solver spec --set grid.intervals=400", "hours, and its limit is one; use --solver engine"),
        (
            "--solver spec --precision 256 --set grid.intervals=100",
            "hours, and its limit is one; use --solver engine",
        ),
        (
            "--solver spec --set grid.intervals=500 --set time.steps=1",
            "its limit is 2048 MiB; use --solver engine",
        ),
        ("--solver spec --digits 20", "only the engine certifies"),
        ("--digits 20 --out levels.npy", "write a .txt file"),
    ] {
        oracle_in(&folder, &format!("run table1-j10 {options}")).assert_refused(cause);
    }
}
