//! Every entry of the tables of faults and terms, put into a run, must be found again.

use num_complex::Complex64;

use super::cause::{Cause, Scope, Slip};
use super::faults::FAULTS;
use super::model::CaseModel;
use super::replay::replay;
use super::terms::TERMS;
use super::{Diagnosis, Pattern, Resemblance, symptoms, window};
use crate::check::tests::{Lopsided, lopsided};
use crate::diagnose::Judgement;
use crate::number::DOUBLE_BITS;
use crate::{Case, CheckOptions, Matrix};

/// The judgement of a run with `causes`; `None` if its steps cannot be solved by correction.
fn judged(case: &Case<Lopsided>, causes: &[Cause]) -> Option<Judgement> {
    let scheme = case.scheme::<Complex64>(DOUBLE_BITS).unwrap();
    let mut levels = vec![scheme.data.initial.clone()];
    let keep = |level: &Matrix<Complex64>| levels.push(level.clone());
    replay(&CaseModel::new(case).unwrap(), &scheme.data.initial, causes, case.steps(), keep)?;
    let [default, by_spec] = [CheckOptions::default(), CheckOptions::default().by_spec()]
        .map(|options| case.check_with(&levels, options).unwrap());
    assert_eq!(
        (default.first_bad_level(), default.diagnosis()),
        (by_spec.first_bad_level(), by_spec.diagnosis())
    );
    Some(default)
}

fn named(judgement: &Judgement) -> Vec<Cause> {
    let causes = |finding: &Diagnosis| match finding {
        Diagnosis::Cause { cause, twins, .. } => [&[*cause], &twins[..]].concat(),
        _ => panic!("{judgement}"),
    };
    judgement.diagnosis.iter().flat_map(causes).collect()
}

const OTHER_READING: [&str; 5] = [
    "scheme.weights=0.3,0.3,0.4",
    "scheme.matrices=gathered",
    "scheme.nonlinearity=centred",
    "scheme.source=averaged",
    "scheme.start=analytic",
];

#[test]
fn without_a_fault_the_model_is_the_scheme_in_every_reading() {
    let others =
        ["scheme.matrices=printed", "scheme.nonlinearity=split", "scheme.start=exact", "problem.theta=-1"];
    for setting in OTHER_READING.iter().chain(&others) {
        judged(&lopsided(&[setting]), &[]).unwrap().assert_passed();
    }
}

#[test]
fn every_known_fault_is_named() {
    let (default, other) = (lopsided(&["time.steps=64"]), lopsided(&OTHER_READING));
    let mut unsolved = Vec::new();
    for fault in FAULTS {
        let fails = |case| {
            let judgement = judged(case, &[Cause::known(fault, Scope::Throughout)]);
            unsolved.extend(judgement.is_none().then_some(fault.id));
            judgement.filter(|judgement| !judgement.passed())
        };
        match [&default, &other].into_iter().find_map(fails) {
            Some(judgement) => assert_eq!(named(&judgement)[0].id(), fault.id, "{}: {judgement}", fault.what),
            None => assert_eq!(unsolved.last(), Some(&fault.id), "{} changes nothing", fault.what),
        }
    }
    // These change L_A too much to be solved by correction. tests/check/faults.rs has them.
    unsolved.dedup();
    assert_eq!(unsolved, ["sign-of-i", "doubled-shift", "conjugate-transpose"]);
}

#[test]
fn a_setting_makes_its_fault_the_scheme() {
    for (fault, setting) in FAULTS.iter().filter_map(|fault| Some((fault, fault.setting?))) {
        let (case, meant) = (lopsided(&[]), lopsided(&[setting]));
        let levels: Vec<_> = meant.levels().unwrap().map(Result::unwrap).collect();
        let judgement = case.check(&levels).unwrap();
        if judgement.passed() {
            judged(&case, &[Cause::known(fault, Scope::Throughout)]).unwrap().assert_passed();
        } else {
            assert!(judgement.to_string().replace("\n           ", " ").contains(setting), "{judgement}");
        }
    }
}

#[test]
fn a_fault_is_placed_in_its_part_of_the_step() {
    let half_sigma = FAULTS.iter().find(|fault| fault.id == "half-sigma").unwrap();
    for scope in Scope::ALL.into_iter().filter(|&scope| scope != Scope::PaperWeights) {
        let cause = named(&judged(&lopsided(&[]), &[Cause::known(half_sigma, scope)]).unwrap())[0];
        assert_eq!((cause.id(), cause.scope), ("half-sigma", scope));
    }
}

#[test]
fn every_term_is_fitted() {
    const CHANGE: f64 = 3e-4;
    // Under a constant γ, a factor and an offset would be the same.
    let case = lopsided(&["scheme.weights=random", "scheme.seed=1"]);
    for term in TERMS {
        let judgement =
            judged(&case, &[Cause { slip: Slip::Fitted(term, CHANGE), scope: Scope::Throughout }]).unwrap();
        let [Cause { slip: Slip::Fitted(found, change), .. }] = named(&judgement)[..] else {
            panic!("{judgement}")
        };
        assert_eq!(found.name, term.name);
        // The residual is known to 1e-14, and the weakest term moves it by 1e-3 for each unit of change.
        approx::assert_abs_diff_eq!(change, CHANGE, epsilon = 1e-10);
    }
}

#[test]
fn several_wrong_coefficients_are_described_and_none_is_blamed() {
    for group in [&[4, 9][..], &[7, 16, 28], &[3, 9, 11, 26, 27, 29]] {
        let cause =
            |&k: &usize| Cause { slip: Slip::Fitted(&TERMS[k], 1e-8 * k as f64), scope: Scope::NotInStart };
        let judgement = judged(&lopsided(&[]), &group.iter().map(cause).collect::<Vec<_>>()).unwrap();
        let is_described = matches!(
            judgement.diagnosis[..],
            [Diagnosis::Unexplained { resemblance: Resemblance::SeveralCoefficients, .. }]
        );
        assert!(is_described, "{judgement}");
    }
}

#[test]
fn a_known_fault_and_a_wrong_theta_are_both_named() {
    let half_sigma = FAULTS.iter().find(|fault| fault.id == "half-sigma").unwrap();
    let theta = TERMS.iter().find(|term| term.name == "θ").unwrap();
    let causes = [Slip::Known(half_sigma), Slip::Fitted(theta, -0.07)]
        .map(|slip| Cause { slip, scope: Scope::Throughout });
    let judgement = judged(&lopsided(&[]), &causes).unwrap();
    assert_eq!(judgement.diagnosis(), ["half-sigma", "wrong-coefficient"]);
    assert!(judgement.to_string().contains("θ is the scheme's - 0.07"), "{judgement}");
}

#[test]
fn the_docs_list_every_fault() {
    let docs = include_str!("../../docs/check.md");
    for fault in FAULTS {
        assert!(docs.contains(&format!("| `{}` |", fault.id)), "{}", fault.id);
    }
}

#[test]
fn patterns_of_bad_levels() {
    assert_eq!(symptoms::pattern(&[1], 9), Pattern::Start);
    assert_eq!(symptoms::pattern(&[1], 1), Pattern::Other);
    assert_eq!(symptoms::pattern(&[4], 9), Pattern::Once(4));
    assert_eq!(symptoms::pattern(&[4, 5, 6], 9), Pattern::Echo(4));
    assert_eq!(symptoms::pattern(&[8, 9], 9), Pattern::Echo(8));
    assert_eq!(symptoms::pattern(&[1, 2, 3], 3), Pattern::Other);
    assert_eq!(symptoms::pattern(&[3, 5, 6, 9], 9), Pattern::From(3));
    assert_eq!(symptoms::pattern(&[3, 6, 9], 9), Pattern::Other);
    assert_eq!(symptoms::pattern(&[2, 3, 4, 5, 6], 6), Pattern::Other);
}

#[test]
fn values_that_differ_by_rounding_or_sign_are_one() {
    assert_eq!(window::distinct([1.1, -1.1, 1.1 + 1e-9, 1.11, 0.0]), 3);
}
