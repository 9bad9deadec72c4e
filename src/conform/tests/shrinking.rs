//! Shrinking, for solvers that do not simply run every case.

use std::cell::Cell;

use super::solver::FaultySolver;
use crate::conform::suite_case::{Inputs, Level};
use crate::conform::{Conformance, Status, SuiteCase, conform};
use crate::number::{Matrix, split_mix};
use crate::protocol::WeightRule;

type Answer = Result<Vec<Level>, &'static str>;

fn solve(case: &SuiteCase, fault: &str) -> Answer {
    Ok(FaultySolver { case, fault }.levels())
}

/// The result, and how often the solver ran after the suite.
fn counted(solver: impl Fn(&SuiteCase, usize) -> Answer) -> (Conformance, usize) {
    let runs = Cell::new(0);
    let found = conform(|case| solver(case, runs.replace(runs.get() + 1))).unwrap();
    let further = runs.get() - found.attempts.len();
    (found, further)
}

#[test]
fn nothing_more_is_run_after_a_pass_or_a_crash() {
    let (passed, further) = counted(|case, _| solve(case, ""));
    assert_eq!((passed.passed(), passed.stage(), further), (true, None, 0));
    let (crashed, further) =
        counted(|case, _| if case.name() == "zeros" { Err("no") } else { solve(case, "") });
    assert_eq!((crashed.diagnosis(), crashed.stage(), further), (vec!["crash"], None, 0));
    let (stopped, further) =
        counted(|case, run| if run >= 21 { Err("no") } else { solve(case, "source-sign") });
    assert_eq!((stopped.diagnosis(), stopped.stage(), further), (vec!["source-sign"], None, 1));
}

#[test]
fn a_solver_that_cannot_run_a_small_grid_still_gets_its_stage() {
    let (found, _) =
        counted(|case, _| if case.intervals() < 3 { panic!("too small") } else { solve(case, "f-sign") });
    assert_eq!((found.stage(), found.diagnosis()), (Some("nonlinearity"), vec!["f-sign", "crash"]));
    assert_eq!(found.smallest().unwrap().case.intervals(), 3);
}

#[test]
fn a_solver_with_only_the_papers_weights_still_gets_its_stage() {
    let with_papers = |case: &SuiteCase| SuiteCase::new("", "", Inputs::of(case).unwrap().with_weights(None));
    for (fault, stage) in [
        ("", "weights"),
        ("half-sigma", "linear"),
        ("source-sign", "source"),
        ("f-of-average", "nonlinearity"),
        ("source-time", "history"),
    ] {
        assert_eq!(counted(|case, _| solve(&with_papers(case), fault)).0.stage(), Some(stage), "{fault}");
        let refusing =
            counted(|case, _| if case.rule() == WeightRule::Paper { solve(case, fault) } else { Err("no") })
                .0;
        assert_eq!(refusing.stage(), Some(stage).filter(|_| !fault.is_empty()), "{fault}");
    }
}

#[test]
fn a_solver_that_does_not_repeat_itself_is_told_so_and_gets_no_wrong_stage() {
    for seed in 0..4 {
        let (found, further) =
            counted(|case, run| solve(case, ["", "source-sign"][split_mix(seed, run as u64) as usize % 2]));
        assert!(matches!(found.stage(), None | Some("source")) && further <= 40, "{found}");
        assert!(
            found.to_string().contains("does not repeat") && found.diagnosis() == ["unexplained"],
            "{found}"
        );
    }
}

#[test]
fn single_precision_passes_with_one_case_skipped_and_a_fault_in_it_fails() {
    let in_single = |fault: &'static str| {
        let rounded = |level: &Level| level.map(|z| rug::Complex::with_val(24, (z.re, z.im)));
        conform(|case| {
            solve(case, fault).map(|levels| levels.iter().map(rounded).collect::<Vec<Matrix<_>>>())
        })
        .unwrap()
    };
    let correct = in_single("single-precision");
    correct.assert_passed();
    assert_eq!(
        Vec::from_iter(correct.with_status(Status::Skipped).map(|attempt| attempt.case.name())),
        ["large-sigma"]
    );
    assert_eq!(in_single("f-not-averaged").diagnosis(), ["f-not-averaged"]);
}

#[test]
fn levels_too_coarse_for_most_cases_do_not_pass() {
    let rounded = |level: &Level| level.map(|z| rug::Complex::with_val(8, (z.re, z.im)));
    let found = conform(|case| solve(case, "").map(|levels| levels.iter().map(rounded).collect())).unwrap();
    assert!(!found.passed(), "{found}");
}
