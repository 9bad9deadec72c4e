//! Verdicts, reports, selection and kept folders.

use std::fs;

use super::{ORACLE, Place, SOLVE, finish, names};

fn faulty(setting: &str) -> String {
    format!("{SOLVE} --set {setting}")
}

#[test]
fn a_correct_solver_passes_every_listed_case() {
    let place = Place::new();
    let ran = place.conform("--format json", SOLVE);
    let listed: serde_json::Value = serde_json::from_str(&place.oracle("cases --format json").out).unwrap();
    assert_eq!((ran.code, ran.err.as_str()), (0, ""));
    assert_eq!(names(&ran.json()["cases"]), names(&listed["suite"]));
    place.oracle("cases").assert_says(0, "zeros 6 4 f(0) as ∞·0");
}

#[test]
fn one_diagnosis_is_drawn_from_all_failures() {
    let ran = Place::new().conform("nine-cases zeros cubic linear", &faulty("scheme.nonlinearity=centred"));
    ran.assert_says(1, "PASS linear");
    ran.assert_says(1, "FAIL: 3 of 4 cases failed Stage nonlinearity:");
    ran.assert_says(
        1,
        "Smallest J = 1, 1 step, h = 0.29, l = 0.031, θ = 0.35, weights (0.55, 0.15, 0.3), no source.",
    );
    ran.assert_says(1, "Diagnosis [f-not-averaged] In nine-cases, and also in zeros, cubic.");
    assert!(
        ran.out.matches("Diagnosis").count() == 1
            && !ran.out.contains("--set")
            && !ran.out.contains('\u{1b}')
    );
}

#[test]
fn json_is_the_same_from_run_to_run_and_has_the_same_fields_in_every_case() {
    let script =
        format!("case $1 in *zeros) ;; *cubic) {SOLVE};; *) {};; esac", faulty("scheme.matrices=printed"));
    let run = || Place::new().conform("nine-cases zeros cubic --format json", &script);
    let (first, second) = (run(), run());
    assert_eq!(first.out, second.out);
    let report = first.json();
    let keys =
        |k: usize| report["cases"][k].as_object().unwrap().keys().collect::<std::collections::BTreeSet<_>>();
    assert_eq!((keys(0), keys(1)), (keys(2), keys(2)));
    // +ψ would fail `cubic` too, so it is not named.
    assert_eq!(
        [0, 1].map(|k| report["diagnosis"][k]["id"].as_str()),
        [Some("no-output"), Some("unexplained")]
    );
    assert_eq!(report["cases"][0]["first_bad_level"], 1);

    let junit = Place::new().conform("nine-cases zeros cubic --format junit", &script);
    assert!(
        [r#"tests="3""#, r#"failures="1""#, r#"errors="1""#, "first bad level 1"]
            .iter()
            .all(|part| junit.out.contains(part))
    );
}

#[test]
fn output_that_cannot_be_judged_fails_the_case() {
    let as_text = r#""$ORACLE" run "$1" --out "$1/levels.txt""#;
    let cases = [
        (": > levels.npy".into(), "wrote no levels.npy"),
        (r#": > "$1/levels.npy""#.into(), "levels.npy: the file is empty"),
        (r#"echo words > "$1/levels""#.into(), "[malformed-output]"),
        (
            format!(r#"{SOLVE}; head -c 300 "$1/levels.npy" > cut; mv cut "$1/levels.npy""#),
            "[malformed-output]",
        ),
        (r#"cp "$1/source.npy" "$1/levels.npy""#.into(), "4 levels; write every level"),
        (r#"cp "$1/initial.npy" "$1/levels.npy""#.into(), "1 level; write every level"),
        (r#"mkfifo "$1/levels.npy""#.into(), "not a regular file"),
        (format!(r#"{as_text}; : > "$1/levels.csv""#), "wrote levels.csv and levels.txt"),
        (r#"rm -r "$1""#.into(), "[no-output]"),
    ];
    for (script, words) in cases {
        let ran = Place::new().conform("zeros --keep kept", &format!("echo said >&2; {script}"));
        ran.assert_says(1, words);
        ran.assert_says(1, "| said");
    }
    Place::new().conform("zeros", as_text).assert_says(0, "PASS zeros");
    Place::new().conform("zeros", &format!(r#"{SOLVE}; : > "$1/levels.png""#)).assert_says(0, "PASS zeros");
}

#[test]
fn a_coarse_file_passes_with_a_warning() {
    let ran = Place::new().conform("cubic", r#""$ORACLE" run "$1" --digits 8 --out "$1/levels.txt""#);
    ran.assert_says(0, "holds less than an f64 does");
    assert!(!Place::new().conform("cubic", SOLVE).out.contains("holds less"));
}

#[test]
fn overwriting_the_inputs_fools_neither_the_verdict_nor_the_kept_folder() {
    let place = Place::new();
    assert_eq!(place.oracle("cases nine-cases linear --export other").code, 0);
    let script = format!(r#"for file in other/linear/*; do ln -sf "$PWD/$file" "$1"; done; {SOLVE}"#);
    let untouched = fs::read(place.path("other/linear/initial.npy")).unwrap();
    place.conform("nine-cases --keep kept", &script).assert_says(1, "first bad level 0");
    for name in ["case.json", "case.toml", "initial.npy", "source.txt"] {
        let read = |folder: &str| fs::read(place.path(&format!("{folder}/nine-cases/{name}"))).unwrap();
        assert_eq!(read("kept"), read("other"));
    }
    assert_eq!(fs::read(place.path("other/linear/initial.npy")).unwrap(), untouched);
}

#[test]
fn the_printed_command_repeats_a_kept_failure() {
    let place = Place::new();
    let script =
        format!("echo hello; case $1 in *cubic) {SOLVE};; *) {};; esac", faulty("scheme.matrices=printed"));
    for folder in ["it's/zeros", "it's/zeros.2"] {
        let flags = "--keep it's --tolerance 500 --time-axis first --format json";
        let case = &place.conform(&format!("zeros cubic {flags}"), &script).json()["cases"][0];
        assert_eq!(case["kept"], folder);
        assert!(fs::read_to_string(place.path(folder).join("stdout.log")).unwrap().starts_with("hello"));
        let line = case["replay"].as_str().unwrap().replacen("nls-oracle", r#""$0""#, 1) + " --format json";
        let again =
            finish(std::process::Command::new("sh").args(["-c", &line, ORACLE]).current_dir(&place.0)).json();
        assert_eq!((&again["worst_ratio"], again["tolerance"].as_f64()), (&case["worst_ratio"], Some(500.0)));
    }
    let mut kept: Vec<_> =
        fs::read_dir(place.path("it's")).unwrap().map(|entry| entry.unwrap().file_name()).collect();
    kept.sort();
    assert_eq!(kept, ["shrunk-linear", "shrunk-linear.2", "zeros", "zeros.2"]);
    place
        .oracle("check it's/shrunk-linear it's/shrunk-linear/levels.npy")
        .assert_says(1, "first bad level 1");
    place.conform("zeros --keep crashed", "exit 1").assert_says(1, "$ sh -c 'exit 1' solver crashed/zeros");
    place.oracle("run crashed/zeros/case.json").assert_says(2, "name its folder");
}

#[test]
fn the_tolerance_is_the_users_to_set() {
    let slightly_off = faulty("problem.theta=0.250000001");
    Place::new().conform("zeros", &slightly_off).assert_says(1, "FAIL zeros");
    Place::new().conform("zeros --tolerance 1e9", &slightly_off).assert_says(0, "PASS zeros");
}

#[test]
fn shards_part_the_chosen_cases() {
    let chosen =
        |flags: &str| names(&Place::new().conform(&format!("{flags} --format json"), "true").json()["cases"]);
    let (mut whole, mut parts) = (chosen("--skip zeros"), Vec::new());
    (1..=3).for_each(|part| parts.extend(chosen(&format!("--skip zeros --shard {part}/3"))));
    whole.sort();
    parts.sort();
    assert!(whole == parts && whole.len() > 3 && !whole.contains(&"zeros".into()));
}

#[test]
fn bad_usage_runs_nothing() {
    let place = Place::new();
    fs::write(place.path("file"), "").unwrap();
    let refusals = [
        ("zerso", "did you mean zeros?"),
        ("--skip cubik", "did you mean cubic?"),
        ("zeros --skip zeros", "no case is left"),
        ("zeros --shard 2/2", "is empty"),
        ("--shard 0/2", "K from 1 to N"),
        ("--timeout 0", "positive"),
        ("--timeout -1", "positive"),
        ("--tolerance nan", "positive"),
        ("--keep file", "cannot write"),
    ];
    for (flags, words) in refusals {
        place.conform(flags, ": > ran").assert_says(2, words);
    }
    place.oracle("conform ./solver").assert_says(2, "-- <COMMAND>");
    assert!(!place.path("ran").exists());
}
