//! Case files, `--set` and `cases`.

use crate::{Ran, oracle, oracle_in};

fn run_file(bytes: impl AsRef<[u8]>) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("case.toml"), bytes).unwrap();
    oracle_in(&folder, "run case.toml --format json")
}

fn fingerprint(ran: Ran) -> serde_json::Value {
    ran.json()["fingerprint"].clone()
}

#[test]
fn a_printed_case_is_the_built_in_one_however_it_is_saved() {
    assert!(oracle("cases --format markdown").out.contains("| table1-j50 "));
    let (text, expected) =
        (oracle("cases table1-j10").out, fingerprint(oracle("run table1-j10 --format json")));
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let decimals =
        text.replace("\"1/100\"", "0.01").replace("\"1/4\"", "25e-2").replace("\"2pi\"", "\"4*pi/2\"");
    for bytes in [text.as_bytes(), windows.as_bytes(), &utf16, decimals.as_bytes()] {
        assert_eq!(fingerprint(run_file(bytes)), expected);
    }
}

#[test]
fn a_mistake_is_named_with_its_file_and_line() {
    let text = oracle("cases table1-j10").out;
    for (good, bad, message) in [
        (
            "intervals = 10",
            "intervls = 10",
            "case.toml:7: grid.intervls: unknown key; did you mean grid.intervals?",
        ),
        (
            "intervals = 10",
            "intervals = 0",
            "case.toml:7: grid.intervals: expected a whole number from 1 to 4096, found 0",
        ),
        ("intervals = 10", "intervals = 2.5", "case.toml:7: grid.intervals: expected a whole number"),
        (
            "intervals = 10",
            "intervals = [10]",
            "case.toml:7: grid.intervals: expected a number, found a list",
        ),
        ("intervals = 10", "intervals = ", "case.toml:7: not valid TOML"),
        ("intervals = 10", "intervals\u{a0}= 10", "the line has a non-breaking or wide space"),
        ("\"1/4\"", "“1/4”", "the line has curly quotes"),
        ("intervals = 10", "", "[grid] lacks the key intervals"),
        ("\"2pi\"", "\"-2pi\"", "case.toml:6: grid.upper: must be above grid.lower"),
        ("\"1/100\"", "\"1/0\"", "case.toml:11: time.step: \"1/0\" divides by zero"),
        ("\"1/100\"", "-1", "case.toml:11: time.step: must be positive"),
        ("\"1/100\"", "nan", "case.toml:11: time.step: \"nan\" is not a number"),
        ("\"1/100\"", "\"1e999\"", "case.toml:11: time.step: \"1e999\" is out of range"),
        ("\"1/4\"", "0.5", "case.toml:15: problem.theta: must be below 1/2"),
        (
            "\"two-particles\"",
            "\"two_particles\"",
            "case.toml:16: problem.kind: unknown value \"two_particles\"; did you mean two-particles?",
        ),
        ("format = 1", "format = 2", "case.toml:2: format: this release reads format 1 only"),
        ("[time]", "[times]", "unknown section; did you mean time?"),
    ] {
        run_file(text.replace(good, bad)).assert_refused(message);
    }
}

#[test]
fn a_reading_that_cannot_apply_is_refused() {
    for (settings, cause) in [
        ("scheme.weights=1/2,1/2,1/2", "sum to 3/2"),
        ("scheme.weights=2,-1,0", "a weight lies in [0, 1]"),
        ("scheme.weights=[[1,0,0]]", "one triple for each of 100 steps, found 1"),
        ("scheme.weights=random", "need scheme.seed"),
        ("scheme.seed=1", "applies only where scheme.weights is \"random\""),
        ("scheme.nonlinearity=split --set scheme.weights=paper", "[1/2, 0, 1/2] only"),
        ("scheme.start=given", "lacks the key second"),
        ("problem.kind=mode --set problem.wave=[1,1] --set scheme.start=exact", "needs an exact solution"),
        ("time.steps", "expected section.key=value"),
    ] {
        oracle(&format!("run table1-j10 --set {settings}")).assert_refused(cause);
    }
    oracle("run table1-j11").assert_refused("no such file or built-in case; did you mean table1-j1");
}

#[test]
fn weights_rounded_in_f64_are_taken() {
    assert_eq!(
        oracle(
            "run table1-j10 --set scheme.weights=0.3333333333333333,0.3333333333333333,0.3333333333333333"
        )
        .code,
        0
    );
}

#[test]
fn arrays_are_sought_beside_the_case_file() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join("sub").join(name), text).unwrap();
    std::fs::create_dir(folder.path().join("sub")).unwrap();
    let constant = oracle("cases constant-growth").out.replace("100000", "2");
    write("constant.toml", &constant);
    write(
        "arrays.toml",
        &constant
            .replace("\"constant\"", "\"arrays\"")
            .replace("value = \"3/2\"", "initial = \"u0.txt\"\nsource = \"g.txt\""),
    );
    write("u0.txt", "1.5 1.5\n1.5 1.5\n");
    write("g.txt", "0 0\n0 0\n\n0 0\n0 0\n");
    let run = |arguments: &str| oracle_in(&folder, &format!("run --format json sub/{arguments}"));
    assert_eq!(fingerprint(run("arrays.toml")), fingerprint(run("constant.toml")));
    run("arrays.toml --set scheme.source=averaged").assert_refused("which an array source lacks");
    run("arrays.toml --set grid.intervals=2").assert_refused("u0.txt");
}

/// The errors must fall like h² and l², which they do only if each kind's exact solution is one.
#[test]
fn each_kind_converges_to_its_exact_solution() {
    for kind in [
        "two-particles",
        "constant --set problem.value=[0.3,2]",
        "mode --set problem.wave=[1,2] --set problem.theta=0",
    ] {
        let [coarse, fine] = [16, 32].map(|size| {
            let sizes = format!("--set grid.intervals={size} --set time.steps={0} --set time.step=1/{0}", 20 * size);
            let scheme = "--set scheme.nonlinearity=centred --set scheme.weights=1/2,0,1/2 --set scheme.start=analytic";
            let domain = "--set grid.lower=1 --set grid.upper=9 --set time.start=2 --set problem.theta=-1";
            oracle(&format!("run table1-j10 --format json {sizes} {scheme} {domain} --set problem.kind={kind}")).figure("relative_er")
        });
        assert!((3.8..4.2).contains(&(coarse / fine)), "{kind}: {coarse}, {fine}");
    }
}

#[test]
fn a_list_needs_no_brackets_on_the_command_line() {
    let fingerprint = |wave| {
        oracle(&format!("run mode-growth --format json --set problem.wave={wave}")).json()["fingerprint"]
            .clone()
    };
    assert_eq!(fingerprint("1,2"), fingerprint("[1,2]"));
    assert_ne!(fingerprint("1,2"), fingerprint("2,1"));
}
