//! `nls-oracle check` as a user runs it, on text files of several precisions.

use std::process::Command;

use nls_oracle::{Case, Complex64, Matrix};
use serde_json::{Value, json};

type Levels = Vec<Matrix<Complex64>>;

fn levels(settings: &[&str]) -> Levels {
    Case::open("table1-j10", settings).unwrap().levels().unwrap().map(Result::unwrap).collect()
}

fn in_full(part: f64) -> String {
    format!("{part:.16e}")
}

/// The exit code, and all that is printed, for levels saved with `print`.
fn check(levels: &[Matrix<Complex64>], print: fn(f64) -> String, flags: &str) -> (i32, String) {
    let row = |row: &[Complex64]| {
        row.iter().map(|z| format!("{} {} ", print(z.re), print(z.im))).collect::<String>() + "\n"
    };
    let text: String =
        levels.iter().flat_map(|level| level.entries().chunks(level.side())).map(row).collect();
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("levels.txt"), text).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_nls-oracle"));
    command.args(["check", "table1-j10", "levels.txt"]).args(flags.split_whitespace());
    let output = command.current_dir(&folder).env_remove("CLICOLOR_FORCE").output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn report(levels: &[Matrix<Complex64>], print: fn(f64) -> String, flags: &str) -> Value {
    let (code, text) = check(levels, print, &format!("{flags} --format json"));
    let report: Value = serde_json::from_str(&text).expect(&text);
    assert_eq!(report["verdict"], ["pass", "fail"][code as usize]);
    report
}

#[test]
fn json_has_the_promised_fields() {
    let mut levels = levels(&[]);
    let pass = report(&levels, in_full, "");
    let fields =
        |report: &Value, names: &str| names.split(' ').map(|name| report[name].clone()).collect::<Value>();
    let names = "format tolerance first_bad_level region nodes method levels";
    assert_eq!(fields(&pass, names), json!([1, 108.0, null, null, null, "residual", "0:100"]));
    assert_eq!(fields(&pass, "diagnosis hidden_faults smallest_visible_error"), json!([[], [], "8.0e-14"]));

    let right = std::mem::replace(&mut levels[100][(2, 7)], Complex64::new(0.5, -0.25));
    let fail = report(&levels, in_full, "");
    assert_eq!(fields(&fail, names), json!([1, 108.0, 100, "node (2, 7)", [[2, 7]], "residual", "0:100"]));
    assert_eq!(fail["observed"], "5.00000e-1 - 2.50000e-1i");
    assert_eq!(fail["expected"], format!("{:.5e} - {:.5e}i", right.re, -right.im));

    levels[3][(0, 0)].re = f64::NAN;
    let not_finite = report(&levels, in_full, "");
    assert_eq!(fields(&not_finite, "worst_ratio first_bad_level expected"), json!([f64::MAX, 3, null]));
}

#[test]
fn expected_is_what_the_scheme_makes_in_every_form_of_step() {
    let spoilt = [("scheme.nonlinearity=split", 0.5), ("scheme.start=exact", 0.5), ("time.step=3", 0.5)];
    for (setting, error) in
        spoilt.into_iter().chain([("time.step=3", 1e20), ("scheme.nonlinearity=split", 1e60)])
    {
        let mut levels = levels(&[setting, "time.steps=1"]);
        let right = levels[1][(4, 5)];
        levels[1][(4, 5)] += error;
        let fail = report(&levels, in_full, &format!("--set {setting} --set time.steps=1"));
        let sign = if right.im < 0.0 { '-' } else { '+' };
        assert_eq!(fail["expected"], format!("{:.5e} {sign} {:.5e}i", right.re, right.im.abs()), "{setting}");
    }
}

/// With σ = 2·10¹² a step of the highest mode is U² = −U⁰, to twelve digits. A solve in f64 gets five of them.
#[test]
fn expected_keeps_its_digits_when_sigma_is_huge() {
    let settings = "grid.lower=0 grid.upper=1e-6 time.steps=2 problem.kind=mode problem.wave=10,10 problem.theta=0 \
        problem.amplitude=0.6,0.7 scheme.weights=1/2,0,1/2 scheme.start=exact";
    let settings: Vec<&str> = settings.split(' ').collect();
    let mut levels = levels(&settings);
    levels[2] = levels[0].map(|z| -z);
    levels[2][(4, 5)] += 0.5;
    let fail = report(&levels, in_full, &format!("--set {}", settings.join(" --set ")));
    assert_eq!(fail["expected"], "6.00000e-1 + 7.00000e-1i");
}

#[test]
fn a_failure_reads_as_an_answer() {
    let (code, text) = check(&levels(&["scheme.matrices=gathered"]), in_full, "");
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let parts = [
        "FAIL: first bad level 1, everywhere (ratio 7.8e12, tolerance 108)",
        "Level 1 is wrong at 121 of 121 nodes; worst first, (j, m) = (5, 5),",
        "100 of the 101 levels are bad, up to level 100",
        "Observed U[1, 5, 5] = 1.00002e0 - 1.06466e-2i Expected U[1, 5, 5] = 1.00000e0 - 4.91873e-3i",
        "[alpha-for-gamma] It looks as if C has σα beside its diagonal",
        "Level n-1 takes σγ. If it is meant, add --set scheme.matrices=gathered.",
    ];
    assert!(code == 1 && parts.iter().all(|part| text.contains(part)), "{text}");
}

#[test]
fn junit_holds_the_verdict() {
    let (code, xml) = check(&levels(&["scheme.matrices=printed"]), in_full, "--format junit");
    assert!(code == 1 && xml.contains("failures=\"1\"") && xml.contains("[plus-psi]"), "{xml}");
    let (code, xml) = check(&levels(&[]), in_full, "--set time.steps=100 --format junit");
    assert!(xml.contains(r#"<testcase name="table1-j10 levels.txt time.steps=100""#), "{xml}");
    assert!(code == 0 && xml.contains("tests=\"1\"") && !xml.contains("<failure"), "{xml}");
}

#[test]
fn fixed_decimals_pass_although_f_magnifies_their_rounding() {
    for settings in [&["problem.theta=0.25"][..], &["problem.theta=0.45"], &["scheme.nonlinearity=split"]] {
        let prints: [fn(f64) -> String; 2] = [|part| format!("{part:.7}"), |part| format!("{part:.12}")];
        for print in prints {
            assert_eq!(
                report(&levels(settings), print, &format!("--set {}", settings[0]))["verdict"],
                "pass"
            );
        }
    }
}

#[test]
fn a_coarse_file_shows_a_fault_or_is_refused_or_says_what_it_hides() {
    let (good, centred) = (levels(&[]), levels(&["scheme.nonlinearity=centred"]));
    assert_eq!(report(&centred, |part| format!("{part:.6}"), "")["diagnosis"][0]["id"], "f-not-averaged");

    let six_digits = |part: f64| format!("{part:.5e}");
    let hidden = &report(&good, six_digits, "")["hidden_faults"];
    let hides = |id: &str| hidden.as_array().unwrap().contains(&json!(id));
    assert!(hides("source-time") && !hides("plus-psi") && !hides("source-transposed"), "{hidden}");

    let (code, text) = check(&levels(&["scheme.source=averaged"]), six_digits, "");
    assert!(code == 2 && text.contains("too coarse") && text.contains("source-time"), "{text}");
    let (code, text) = check(&good, |part| format!("{part:.3}"), "");
    assert!(code == 2 && text.contains("levels.txt: too coarse"), "{text}");
}

#[test]
fn levels_say_what_the_file_holds() {
    let all = levels(&[]);
    assert_eq!(report(&all[1..], in_full, "--levels 1:100")["method"], "residual");
    assert_eq!(report(&all[5..9], in_full, "--levels 5:8")["method"], "anchored");
    assert_eq!(report(&all[100..], in_full, "")["method"], "trajectory");
    assert_eq!(report(&all[5..9], in_full, "--levels 6:9")["verdict"], "fail");
    for (flags, cause) in
        [("", "--levels"), ("--levels 2:101", "no level 101"), ("--levels 9:1", "comes after")]
    {
        let (code, text) = check(&all[1..], in_full, flags);
        assert!(code == 2 && text.contains(cause), "{text}");
    }
}
