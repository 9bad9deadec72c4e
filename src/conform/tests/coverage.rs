//! The suite holds what it promises, and its vectors are right.

use num_complex::Complex64;

use super::{VECTORS, assert_documented};
use crate::case::Case;
use crate::conform::{SuiteCase, Vector, suite};
use crate::number::{Field, Matrix, Number};
use crate::protocol::{Folder, WeightRule};

#[test]
fn the_suite_spans_the_parameters() {
    let suite = suite();
    let has = |test: &dyn Fn(&SuiteCase) -> bool| suite.iter().any(test);
    assert!([1, 2, 7, 16].iter().all(|&intervals| has(&|one| one.intervals() == intervals)));
    assert!(has(&|one| one.sigma() > 1000.0) && has(&|one| one.sigma() < 0.01));
    assert!(has(&|one| one.all_weights().iter().all(|[alpha, ..]| *alpha == 0.0)));
    assert!(has(&|one| one.rule() == WeightRule::Varying));
    assert!(!has(&|one| one.initial().unwrap().transposed() == one.initial().unwrap()));
    assert!(has(&|one| one.rule() == WeightRule::Paper && one.steps() > 64));
    assert!(has(&|one| one.has_source()) && has(&|one| !one.has_source()));
    assert!([-1.0, 0.0, 0.25, 0.49].iter().all(|&theta| has(&|one| one.theta() == theta)));
}

#[test]
fn a_slip_of_1e_11_in_any_of_the_nine_cases_is_caught() {
    let case = &suite()[0];
    let (right, last): (Vec<_>, _) = (case.levels().unwrap().map(Result::unwrap).collect(), case.intervals());
    for node in [0, 1, last].into_iter().flat_map(|j| [0, 2, last].map(|m| (j, m))) {
        let mut levels = right.clone();
        levels[2][node] *= 1.0 + 1e-11;
        assert_eq!(case.check(&levels).unwrap().verdict.failure.unwrap().nodes, [node]);
    }
}

#[test]
fn f64_arithmetic_behind_wider_numbers_is_caught() {
    let case = &suite()[0];
    let widened = |level: Matrix<Complex64>| level.map(|&z| rug::Complex::from_f64(z, 113));
    let levels: Vec<_> = case.levels().unwrap().map(Result::unwrap).map(widened).collect();
    assert_eq!(case.check(&levels).unwrap().diagnosis(), ["double-precision"]);
}

#[test]
fn a_folder_means_exactly_the_case_in_memory() {
    let scratch = tempfile::tempdir().unwrap();
    for suite_case in suite() {
        suite_case.write(&mut Folder::create(scratch.path(), Default::default()).unwrap()).unwrap();
        let (read, case) = (Case::open(scratch.path(), &[]).unwrap(), suite_case);
        assert_eq!((&read.grid, &read.theta, &read.reading), (&case.grid, &case.theta, &case.reading));
        assert_eq!(read.initial().unwrap(), case.initial().unwrap());
        assert!(read.sources().unwrap().map(Result::unwrap).eq(case.sources().unwrap().map(Result::unwrap)));

        // The numbers that a solver reads are the oracle's own, and not their roundings.
        let json: serde_json::Value =
            serde_json::from_slice(&std::fs::read(scratch.path().join("case.json")).unwrap()).unwrap();
        let exactly = |number: &serde_json::Value| rug::Rational::from_f64(number.as_f64().unwrap()).unwrap();
        let numbers = ["h", "l", "theta"].map(|key| exactly(&json[key]).into());
        assert_eq!([case.grid.spacing(), case.grid.step.clone(), case.theta.clone()], numbers);
        for n in 0..case.steps() {
            let triple = case.reading.weights.at(n);
            assert_eq!(
                [triple.alpha, triple.beta, triple.gamma],
                [0, 1, 2].map(|k| exactly(&json["weights"][n][k]))
            );
        }
    }
}

#[test]
fn expected_levels_are_a_wide_run_rounded_once() {
    for vector in VECTORS.iter() {
        let wide = vector.case.levels_at(700).unwrap().map(|level| level.unwrap().map(Field::to_double));
        assert!(wide.eq(vector.expected.iter().cloned()), "{}", vector.case.name());
        // A solve in single precision errs by 6e-8 of a level.
        assert!(vector.tolerance < 1e-8 * vector.largest(), "{}", vector.case.name());
    }
}

#[test]
fn a_case_that_amplifies_rounding_too_much_makes_no_vector() {
    let case = Case::open("mode-growth", &["time.step=1", "time.steps=60", "problem.wave=[0, 0]"]).unwrap();
    let refusal = Vector::new(SuiteCase::rounded(&case, "").unwrap()).unwrap_err();
    assert!(refusal.to_string().contains("would test nothing"), "{refusal}");
}

#[test]
fn the_manual_lists_the_suite() {
    let row = |suite_case: &SuiteCase| {
        let (case, sigma) = (suite_case, format!("{:.1e}", suite_case.sigma()).parse::<f64>().unwrap());
        let numbers = [case.intervals() as f64, case.steps() as f64, sigma, case.theta()];
        let words = [suite_case.rule().name().into(), suite_case.problem.catches.clone()];
        [&[format!("`{}`", case.name)][..], &numbers.map(|number| number.to_string()), &words].concat()
    };
    let header = ["Case", "J", "Steps", "σ", "θ", "Weights", "What it is there to catch"];
    assert_documented("suite", &header, suite().iter().map(row));
}
