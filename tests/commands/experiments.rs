//! A reader's own experiments: `table` on chosen grids, and the levels, the history and the page of `run`.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use serde_json::Value;
use tempfile::TempDir;

use crate::{oracle, oracle_in};

fn column(table: &Value, field: &str) -> Vec<Value> {
    table["rows"].as_array().unwrap().iter().map(|row| row[field].clone()).collect()
}

fn read(folder: &TempDir, name: &str) -> String {
    std::fs::read_to_string(folder.path().join(name)).unwrap()
}

/// The header and the lines of the history of a run.
fn history(arguments: &str) -> (String, Vec<Vec<f64>>) {
    let folder = tempfile::tempdir().unwrap();
    let ran = oracle_in(&folder, &format!("run {arguments} --history h.csv"));
    assert_eq!(ran.code, 0, "{}", ran.err);
    let text = read(&folder, "h.csv");
    let (header, lines) = text.split_once('\n').unwrap();
    let numbers = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    (header.into(), lines.lines().map(numbers).collect())
}

#[test]
fn chosen_grids_give_the_runs_and_their_local_orders() {
    let table = oracle("table --intervals 10,20,7 --format json").json();
    assert_eq!(column(&table, "steps"), [100, 200, 70]);
    let errors = ["table1-j10", "table1-j20"].map(|name| oracle(&format!("run {name} --format json")));
    assert_eq!(column(&table, "er")[..2], errors.each_ref().map(|ran| ran.json()["er"].clone()));
    let orders = column(&table, "order");
    assert!(orders[0].is_null());
    let expected = libm::log2(errors[0].figure("relative_er") / errors[1].figure("relative_er"));
    assert_relative_eq!(orders[1].as_f64().unwrap(), expected, max_relative = 1e-12);
    assert!(column(&oracle("table --intervals 4,4 --format json").json(), "order")[1].is_null());
}

#[test]
fn a_step_is_rounded_down_to_cover_the_unit_interval() {
    for (step, steps) in [("h^3/5", [3, 21]), ("h/(4*pi)", [10, 20]), ("1/49", [49, 49]), ("3*h", [1, 1])] {
        let table = oracle(&format!("table --intervals 10,20 --step {step} --format json")).json();
        assert_eq!(column(&table, "steps"), steps, "{step}");
    }
}

#[test]
fn bad_grids_and_steps_are_refused() {
    for (arguments, cause) in [
        ("--intervals 0", "--intervals"),
        ("--intervals 10,5000", "--intervals"),
        ("--step h", "--intervals"),
        ("--intervals 10 --step x", "unknown name \"x\""),
        ("--intervals 10 --step h^", "column 3"),
        ("--intervals 10 --step -h", "at J = 10 it is -1.257e0"),
        ("--intervals 10 --step 0", "at J = 10"),
        ("--intervals 10 --step sqrt(-h)", "complex"),
        ("--intervals 10,4000 --step h^4", "at J = 4000"),
        ("--intervals 10 --step 1/(J-10)", "no finite value at J = 10"),
    ] {
        oracle(&format!("table {arguments}")).assert_refused(cause);
    }
}

#[test]
fn exchanged_weights_are_the_papers_with_alpha_and_gamma_exchanged() {
    let fingerprint = |weights: &str| {
        let ran = oracle(&format!(
            "run table1-j10 --set time.steps=2 --set scheme.weights={weights} --format json"
        ));
        ran.json()["fingerprint"].clone()
    };
    assert_eq!(fingerprint("exchanged"), fingerprint("[[0.5,0.125,0.375],[0.5,0.1875,0.3125]]"));
}

#[test]
fn chosen_levels_are_written_and_the_summary_stays() {
    let folder = tempfile::tempdir().unwrap();
    let whole = oracle_in(&folder, "run table1-j10 --out all.txt").out;
    assert_eq!(oracle_in(&folder, "run table1-j10 --levels 3:100:40 --out some.txt").out, whole);
    let (all, some) = (read(&folder, "all.txt"), read(&folder, "some.txt"));
    let all: Vec<&str> = all.trim_end().split("\n\n").collect();
    assert_eq!(some.trim_end().split("\n\n").collect::<Vec<_>>(), [all[3], all[43], all[83]]);
    for (levels, digits) in [("0", ""), ("98:100", "--digits 15")] {
        assert_eq!(
            oracle_in(&folder, &format!("run table1-j10 --levels {levels} --out u.npy {digits}")).code,
            0
        );
    }
    assert_eq!(oracle_in(&folder, "check table1-j10 u.npy --levels 98:100").code, 0);
    oracle_in(&folder, "run table1-j10 --levels 0:101 --out u.npy").assert_refused("no level 101");
}

#[test]
fn the_history_of_a_mode_has_its_known_mass_and_energy() {
    // For cos(x)·cos(2y) on [0, π]² the trapezoid rule is exact, and θ = −1 makes the potential a polynomial.
    let mode =
        "mode-growth --set problem.wave=1,2 --set grid.intervals=8 --set problem.theta=-1 --set time.steps=3";
    let (h, mass) = (PI / 8.0, PI * PI / 4.0);
    let rate = (4.0 - 2.0 * libm::cos(h) - 2.0 * libm::cos(2.0 * h)) / (h * h);
    let energy = rate * mass - mass + 9.0 * PI * PI / 64.0 / 2.0;
    for arithmetic in ["", "--precision 100", "--digits 14", "--solver spec"] {
        let (header, lines) = history(&format!("{mode} {arithmetic}"));
        assert_eq!((header.as_str(), lines.len()), ("n,t,mass,energy,max_norm", 4));
        assert_eq!(lines[3][..2], [3.0, 0.03]);
        // Fourteen digits are asked for, and a sum of 81 terms keeps as many in f64.
        assert_relative_eq!(lines[0][2..], [mass, energy, 1.0][..], max_relative = 1e-13);
    }
}

#[test]
fn the_largest_error_in_the_history_is_er() {
    for arithmetic in ["", "--digits 8"] {
        let (header, lines) = history(&format!("table1-j10 {arithmetic}"));
        let summary = oracle(&format!("run table1-j10 {arithmetic} --format json"));
        assert_eq!((header.as_str(), lines[0][5]), ("n,t,mass,energy,max_norm,error", 0.0));
        assert_eq!(lines.iter().map(|line| line[5]).fold(0.0, f64::max), summary.figure("er"));
        assert_relative_eq!(lines[100][4], summary.figure("last_max_norm"), max_relative = f64::EPSILON);
    }
}

#[test]
fn the_page_has_two_levels_and_a_curve_for_each_column() {
    let folder = tempfile::tempdir().unwrap();
    let tiny = "small-data --set problem.value=1e-160 --set problem.theta=0";
    for (arguments, plots) in
        [("table1-j10", 6), ("ripple", 5), ("mode-growth --precision 64 --set time.step=1", 6), (tiny, 6)]
    {
        assert_eq!(
            oracle_in(&folder, &format!("run {arguments} --set time.steps=3000 --html run.html")).code,
            0
        );
        let page = read(&folder, "run.html");
        assert!(page.contains("|U| at level 3000") && !page.contains("<script"), "{arguments}");
        assert_eq!(page.matches("<svg").count(), plots, "{arguments}");
    }
}

#[test]
fn no_output_replaces_the_case_or_another_output() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("case.toml"), oracle("cases table1-j10").out).unwrap();
    for (arguments, cause) in [
        ("--history case.toml", "would overwrite it"),
        ("--html case.toml", "would overwrite it"),
        ("--out u.csv --history ./u.csv", "two outputs"),
        ("--out u.csv --html missing/run.html", "its folder does not exist"),
    ] {
        oracle_in(&folder, &format!("run case.toml {arguments}")).assert_refused(cause);
    }
    assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
}
