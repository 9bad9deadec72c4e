//! Every fault fails the suite.

use std::sync::LazyLock;

use rayon::prelude::*;

use super::solver::FaultySolver;
use super::{VECTORS, distance};
use crate::check::{Candidate, CheckOptions, Selection, Verdict};
use crate::conform::{Conformance, Feature, conform};
use crate::diagnose::FAULTS;

/// What `check` names outside its table of faults, as far as a solver that reads its data can have it.
const OTHER_KNOWN: [&str; 11] = [
    "transposed",
    "conjugated",
    "transposed-and-conjugated",
    "parts-swapped",
    "levels-shifted",
    "real-part-only",
    "level-not-written",
    "initial-data",
    "single-precision",
    "not-finite",
    "wrong-coefficient",
];

/// Faults that the suite was designed for besides, each with its stage and the first id of its diagnosis.
const FURTHER: [(&str, &str, &str); 23] = [
    ("one-edge", "linear", "wrong-coefficient"),
    ("one-corner", "linear", "unexplained"),
    ("else-if-at-the-ends", "linear", "unexplained"),
    ("no-interior-no-solve", "linear", "unexplained"),
    ("middle-node-missed", "nonlinearity", "unexplained"),
    ("block-remainder", "nonlinearity", "unexplained"),
    ("fifty-sweeps", "linear", "unexplained"),
    ("absolute-tolerance", "linear", "unexplained"),
    ("alternating-directions", "linear", "unexplained"),
    ("division-by-alpha", "linear", "not-finite"),
    ("kept-factorisation", "weights", "frozen-weights"),
    ("cache-keyed-on-alpha", "weights", "other-weights"),
    ("shift-overflow-64", "weights", "shift-overflow"),
    ("byte-counter", "history", "unexplained"),
    ("inexact-zeros", "nonlinearity", "unexplained"),
    ("f-cut-off", "nonlinearity", "unexplained"),
    ("f-smoothed", "nonlinearity", "unexplained"),
    ("zeros-in-first-level-only", "nonlinearity", "not-finite"),
    ("built-in-theta", "linear", "unexplained"),
    ("theta-without-sign", "nonlinearity", "unexplained"),
    ("whole-exponent", "nonlinearity", "unexplained"),
    ("clipped-values", "linear", "unexplained"),
    ("step-in-single", "linear", "unexplained"),
];

fn run(fault: &'static str) -> (&'static str, Conformance) {
    (fault, conform(|case| Ok::<_, String>(FaultySolver { case, fault }.levels())).unwrap())
}

/// A fault that `check` learns is run here at once, and passes the suite until the solver has it too.
static KNOWN: LazyLock<Vec<(&str, Conformance)>> = LazyLock::new(|| {
    let mut ids: Vec<_> = FAULTS.iter().map(|fault| fault.id).chain(OTHER_KNOWN).collect();
    ids.dedup();
    ids.into_par_iter().map(run).collect()
});

static OTHERS: LazyLock<Vec<(&str, Conformance)>> =
    LazyLock::new(|| FURTHER.par_iter().map(|further| run(further.0)).collect());

#[test]
fn the_specifications_residual_gives_the_same_verdicts() {
    let right = [run("")];
    let attempts: Vec<_> =
        right.iter().chain(&*KNOWN).chain(&*OTHERS).flat_map(|(_, found)| &found.attempts).collect();
    attempts.par_iter().for_each(|attempt| {
        let (default, held) =
            (&attempt.outcome.as_ref().unwrap().verdict, attempt.levels.as_ref().unwrap().candidate());
        let selection = held.selection;
        // The first bad level settles a verdict.
        let selection = Selection { last: attempt.first_bad_level().unwrap_or(selection.last), ..selection };
        let candidate = Candidate { selection, ..held };
        let by_spec = candidate.verdict(&attempt.case, CheckOptions::default().by_spec(), &()).unwrap();
        let outcome = |verdict: &Verdict| (verdict.passed(), verdict.bad_levels().next());
        assert_eq!(outcome(&by_spec), outcome(default), "{}", attempt.case.name());
    });
}

#[test]
fn the_solver_without_a_fault_passes_with_room_to_spare() {
    for vector in VECTORS.iter() {
        let levels = FaultySolver { case: &vector.case, fault: "" }.levels();
        let judgement = vector.case.check(&levels).unwrap();
        assert!(judgement.worst_ratio() < judgement.tolerance() / 10.0, "{judgement}");
        assert!(distance(vector, &levels) < vector.tolerance / 10.0, "{}", vector.case.name());
    }
}

#[test]
fn every_fault_fails_the_suite_and_misses_a_vector() {
    for (fault, found) in KNOWN.iter().chain(&*OTHERS) {
        assert!(!found.passed() && found.further_runs <= 40, "{fault}: {found}");
        let levels = |k: usize| {
            Vec::from_iter((0..=found.attempts[k].case.steps()).map(|n| found.attempts[k].level(n).unwrap()))
        };
        let misses = |(k, vector)| distance(vector, &levels(k)) > vector.tolerance;
        assert!(VECTORS.iter().enumerate().any(misses), "{fault} meets every vector");
    }
}

#[test]
fn the_diagnosis_leads_with_the_known_fault() {
    let wrong: Vec<_> = KNOWN
        .iter()
        .map(|(fault, found)| (fault, found.diagnosis()))
        .filter(|(fault, ids)| ids[0] != **fault)
        .collect();
    assert_eq!(wrong, []);
}

#[test]
fn a_further_fault_gets_its_stage_and_no_wrong_cause() {
    let found =
        OTHERS.iter().map(|(fault, found)| (*fault, found.stage().unwrap_or_default(), found.diagnosis()[0]));
    assert_eq!(Vec::from_iter(found.filter(|found| !FURTHER.contains(found))), []);
}

#[test]
fn what_the_failures_share_points_at_an_unknown_fault() {
    let clues = [
        ("division-by-alpha", Feature::ZeroAlpha),
        ("block-remainder", Feature::IntervalsFrom(33)),
        ("no-interior-no-solve", Feature::IntervalsUpTo(1)),
        ("byte-counter", Feature::StepsFrom(260)),
        ("theta-without-sign", Feature::NegativeTheta),
        ("kept-factorisation", Feature::ChangingWeights),
        ("built-in-theta", Feature::ThetaOtherThan(0.25)),
        ("not-finite", Feature::Zeros),
    ];
    let is_missed = |(fault, feature): &(&str, Feature)| {
        !KNOWN.iter().chain(&*OTHERS).find(|run| run.0 == *fault).unwrap().1.features().contains(feature)
    };
    assert_eq!(clues.into_iter().filter(is_missed).collect::<Vec<_>>(), []);
}

#[test]
fn the_smallest_case_is_the_least_that_can_show_the_fault() {
    for (fault, sizes) in [
        ("plus-psi", [1, 1]),
        ("block-remainder", [32, 1]),
        ("shift-overflow", [1, 29]),
        ("byte-counter", [1, 257]),
    ] {
        let found = &KNOWN.iter().chain(&*OTHERS).find(|run| run.0 == fault).unwrap().1;
        let case = &found.smallest().unwrap().case;
        assert_eq!([case.intervals(), case.steps()], sizes, "{found}");
    }
}
