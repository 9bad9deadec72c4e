//! Every fault fails the suite.

use std::sync::LazyLock;
use std::time::Duration;

use rayon::prelude::*;

use super::solver::Solver;
use super::{VECTORS, distance};
use crate::conform::{Attempt, Feature, Patience, Tail, Vector, synthesise};
use crate::diagnose::{CheckOptions, FAULTS};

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

/// Further faults, each with what it is.
const FURTHER: [(&str, &str); 23] = [
    ("one-edge", "a coefficient on the edge m = J is off by 1e-9"),
    ("one-corner", "the corner (J, 0) is off by 1e-10 of its value"),
    ("else-if-at-the-ends", "one column of D cannot hold both doubled entries"),
    ("no-interior-no-solve", "the solve returns early if there is no interior"),
    ("middle-node-missed", "f is taken in pairs from both ends of a row"),
    ("block-remainder", "f is left out past the first block of 32 nodes"),
    ("fifty-sweeps", "the solve is 50 sweeps of Jacobi's iteration"),
    ("absolute-tolerance", "an iteration stops at a change of 1e-15"),
    ("alternating-directions", "the solve is split by axis"),
    ("division-by-alpha", "the equation is divided by σα"),
    ("kept-factorisation", "the solve keeps the α of step 0"),
    ("cache-keyed-on-alpha", "B and C are rebuilt only when α changes"),
    ("shift-overflow-64", "2^(n+3) is an unsigned 64-bit integer"),
    ("byte-counter", "the source is indexed by a byte"),
    ("inexact-zeros", "f is taken of 6e-17 in place of 0"),
    ("f-cut-off", "f is 0 where the modulus is under 1e-14"),
    ("f-smoothed", "1e-20 is added to the modulus"),
    ("zeros-in-first-level-only", "f(0) is set apart in U⁰ only"),
    ("built-in-theta", "θ is always 1/4"),
    ("theta-without-sign", "θ loses its sign"),
    ("whole-exponent", "a positive exponent is cut to a whole number"),
    ("clipped-values", "values are clipped at 1e4"),
    ("step-in-single", "l is read in single precision"),
];

/// One solver on the whole suite.
struct Run {
    fault: &'static str,
    attempts: Vec<Attempt>,
    /// How many vectors it misses by more than their tolerance.
    missed: usize,
}

impl Run {
    fn new(fault: &'static str) -> Self {
        let mut patience = Patience::default();
        let attempt = |vector: &Vector| {
            let suite_case = vector.suite_case.clone();
            let levels = match fault {
                "other-reading" => {
                    let mut split = suite_case.case.clone();
                    split.reading.nonlinearity = crate::spec::Nonlinearity::Split;
                    split.reading.weights = crate::spec::Weights::Constant(crate::spec::Triple::midpoint());
                    split.levels().unwrap().map(Result::unwrap).collect()
                }
                _ => Solver { suite_case: &suite_case, fault }.levels(),
            };
            let outcome = Ok(patience
                .judge(CheckOptions::default(), |options| suite_case.case.check_with(&levels, options))
                .unwrap());
            let attempt =
                Attempt { suite_case, outcome, time: Duration::ZERO, tail: Tail::default(), kept: None };
            (attempt, usize::from(distance(vector, &levels) > vector.tolerance))
        };
        let (attempts, missed): (_, Vec<_>) = VECTORS.iter().map(attempt).unzip();
        Self { fault, attempts, missed: missed.iter().sum() }
    }

    fn cases(&self, passed: bool) -> Vec<&str> {
        self.attempts
            .iter()
            .filter(|attempt| attempt.passed() == passed)
            .map(|attempt| attempt.suite_case.name())
            .collect()
    }

    fn diagnosis(&self) -> &'static str {
        synthesise(&self.attempts).themes.first().map_or("", |theme| theme.id())
    }
}

/// A fault that `check` learns is run here at once, and passes the suite until the solver has it too.
static KNOWN: LazyLock<Vec<Run>> = LazyLock::new(|| {
    let mut ids: Vec<_> = FAULTS.iter().map(|fault| fault.id).chain(OTHER_KNOWN).collect();
    ids.dedup();
    LazyLock::force(&VECTORS);
    ids.into_par_iter().map(Run::new).collect()
});

static OTHERS: LazyLock<Vec<Run>> = LazyLock::new(|| {
    LazyLock::force(&VECTORS);
    FURTHER.par_iter().map(|(fault, _)| Run::new(fault)).collect()
});

#[test]
fn the_solver_without_a_fault_passes_with_room_to_spare() {
    for vector in VECTORS.iter() {
        let levels = Solver { suite_case: &vector.suite_case, fault: "" }.levels();
        let judgement = vector.suite_case.case.check(&levels).unwrap();
        assert!(judgement.worst_ratio() < judgement.tolerance() / 10.0, "{judgement}");
        assert!(distance(vector, &levels) < vector.tolerance / 10.0, "{}", vector.suite_case.name());
    }
}

#[test]
fn every_fault_fails_the_suite_and_misses_a_vector() {
    for run in KNOWN.iter().chain(&*OTHERS) {
        assert!(!run.cases(false).is_empty(), "{} passes the suite", run.fault);
        assert!(run.missed > 0, "{} meets every vector", run.fault);
    }
}

#[test]
fn the_diagnosis_leads_with_the_known_fault() {
    let wrong: Vec<_> =
        KNOWN.iter().map(|run| (run.fault, run.diagnosis())).filter(|(fault, id)| fault != id).collect();
    assert_eq!(wrong, []);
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
        let run = KNOWN.iter().chain(&*OTHERS).find(|run| run.fault == *fault).unwrap();
        !synthesise(&run.attempts).features.contains(feature)
    };
    assert_eq!(clues.into_iter().filter(is_missed).collect::<Vec<_>>(), []);
}
