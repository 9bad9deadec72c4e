//! The `audit` command on a few quick claims, and the two pages. The library's tests run the whole audit.

use std::collections::HashMap;

use crate::{oracle, oracle_in};

/// The library's tests keep this page current.
const REPORT: &str = include_str!("../../docs/audit.md");

/// Each command of the report, with the paragraph that it follows and the whole section of its claim.
fn report_commands() -> impl Iterator<Item = (&'static str, &'static str, &'static str)> {
    REPORT.split("\n### ").skip(1).flat_map(|section| {
        let blocks: Vec<&str> = section.split("\n\n").collect();
        let commands = |pair: &[&'static str]| {
            let before = pair[0];
            pair[1].lines().filter_map(move |line| Some((line.strip_prefix("nls-oracle ")?, before, section)))
        };
        // A claim's last block begins with its `audit` command, and belongs to no trial.
        let of_trials = blocks.windows(2).filter(|pair| !pair[1].contains("nls-oracle audit"));
        of_trials.flat_map(commands).collect::<Vec<_>>()
    })
}

/// The numbers in a text.
fn numbers(text: &str) -> Vec<f64> {
    text.split([' ', ',', ';', ':']).filter_map(|word| word.trim_end_matches('.').parse().ok()).collect()
}

/// What a trial quotes of its command: the relative errors, the largest max norm of a history, or the last max norm.
fn figures_of(command: &str) -> Vec<f64> {
    let folder = tempfile::tempdir().unwrap();
    let json = oracle_in(&folder, &format!("{command} --format json")).json();
    let figure = |value: &serde_json::Value| value.as_str().unwrap().parse().unwrap();
    match (json["rows"].as_array(), std::fs::read_to_string(folder.path().join("history.csv"))) {
        (Some(rows), _) => rows.iter().map(|row| figure(&row["relative_er"])).collect(),
        (_, Ok(history)) => vec![history.lines().skip(1).map(|line| numbers(line)[4]).fold(0.0, f64::max)],
        _ if command.contains("manufactured") => vec![figure(&json["relative_er"])],
        _ => vec![figure(&json["last_max_norm"])],
    }
}

#[test]
fn the_command_of_every_trial_gives_its_figures() {
    let mut known = HashMap::new();
    for (command, trial, section) in report_commands() {
        // Two trials share their runs with a table or with the trial before them, where the figures stand.
        let quoted = numbers(if trial.contains("interior:") || trial.contains("The column") {
            section
        } else {
            trial
        });
        for figure in known.entry(command).or_insert_with(|| figures_of(command)) {
            // The report has three digits, and the command six.
            let is_quoted = quoted.iter().any(|number| format!("{number:.2e}") == format!("{figure:.2e}"));
            assert!(is_quoted, "`{command}` gives {figure:e}, which is not in: {trial}");
        }
    }
    assert!(
        ["run ripple", "run cycling-weights", "exchanged"]
            .iter()
            .all(|words| known.keys().any(|key| key.contains(words)))
    );
}

#[test]
fn every_other_command_of_the_report_runs_as_a_shell_would_pass_it() {
    let commands = REPORT.lines().filter_map(|line| line.strip_prefix("nls-oracle "));
    for command in commands.filter(|command| !command.starts_with("audit")) {
        assert!(!command.contains(['[', '(', '*', '"', '\'']), "a shell would change {command}");
        // Certifying the runs behind the notes would take minutes.
        if report_commands().all(|(of_trial, ..)| of_trial != command) {
            assert_eq!(oracle(&command.replace("--digits 6", "")).code, 0, "{command}");
        }
    }
}

#[test]
fn a_refuted_claim_is_a_finding_and_exits_0() {
    let json = oracle("audit order-symmetric bound-c near-identity stable-weights --format json").json();
    let verdicts: Vec<_> = json["claims"]
        .as_array()
        .unwrap()
        .iter()
        .map(|claim| format!("{} {}", claim["id"], claim["verdict"]))
        .collect();
    assert_eq!(
        verdicts,
        [r#""near-identity" "holds""#, r#""order-symmetric" "refuted""#, r#""bound-c" "corrected""#]
    );
    assert_eq!((&json["format"], &json["repair"][0]["id"]), (&1.into(), &"stable-weights".into()));
    assert!(json["claims"][1]["evidence"].as_str().unwrap().contains("order 1.00 inside"));
}

#[test]
fn one_claim_is_shown_in_full() {
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("audit-principal-part", oracle("audit principal-part").out);
    });
    assert!(oracle("audit bound-b --format junit").out.contains(r#"<testcase name="bound-b""#));
}

#[test]
fn an_unknown_claim_gets_a_suggestion() {
    oracle("audit boundednes").assert_refused("did you mean boundedness?");
}

#[test]
fn a_page_that_cannot_be_written_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    oracle_in(&folder, "audit bound-b --html missing/audit.html")
        .assert_refused("missing/audit.html: cannot write it");
}

#[test]
fn the_checks_page_has_both_plots_and_keeps_names_as_text() {
    let (folder, name) = (tempfile::tempdir().unwrap(), "<b>u_t&.npy");
    oracle_in(&folder, &format!("run table1-j10 --set scheme.matrices=printed --out {name}"));
    for (settings, code, plots) in [("", 1, 2), ("--set scheme.matrices=printed", 0, 1)] {
        assert_eq!(
            oracle_in(&folder, &format!("check table1-j10 {name} --html page.html {settings}")).code,
            code
        );
        let page = std::fs::read_to_string(folder.path().join("page.html")).unwrap();
        assert!(page.contains("&lt;b&gt;u_t&amp;.npy") && !page.contains("<b>"));
        assert_eq!(page.matches("<svg").count(), plots);
    }
}
