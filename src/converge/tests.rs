use num_complex::Complex64;

use super::grids::{Nodes, Refine, first_grid};
use super::problem::{Continuum, Solution};
use super::trend::{Trend, has_wrong_limit, trend};
use super::{ConvergeOptions, Convergence, DEFAULT_CASE, GridProblem};
use crate::case::Case;
use crate::error::Result;
use crate::number::Matrix;

/// The trend of the errors `model(h)` for h = 1/2, 1/4, …, taken as a study takes it, and the grids that it needs.
fn trend_of(expected: f64, model: impl Fn(f64) -> f64) -> (Trend, usize) {
    let errors: Vec<_> = (1..=5).map(|k| model(libm::scalbn(1.0, -k))).collect();
    match trend(&errors[..4], 1e-11, expected, false) {
        Trend::Unsettled => (trend(&errors, 1e-11, expected, true), 5),
        early => (early, 4),
    }
}

#[test]
fn an_order_that_has_settled_is_judged_at_once() {
    assert_eq!(trend_of(2.0, |h| h * h + h * h * h / 2.0), (Trend::Reached, 4));
    assert_eq!(trend_of(2.0, |h| h * h * h * h), (Trend::Reached, 4));
    assert_eq!(trend_of(2.0, |h| h - h * h / 4.0), (Trend::Lower, 4));
    assert_eq!(trend_of(1.0, |_| 0.3), (Trend::Lower, 4));
    assert_eq!(trend_of(2.0, |_| 1e-15), (Trend::Rounding, 4));
}

#[test]
fn coarse_grids_do_not_count() {
    assert_eq!(trend_of(2.0, |h| if h > 0.3 { f64::INFINITY } else { h * h }).0, Trend::Reached);
    assert_eq!(trend_of(2.0, |h| if h > 0.3 { 1e-3 } else { h * h }).0, Trend::Reached);
    assert_eq!(trend_of(2.0, |h| if h > 0.1 { h * h } else { f64::INFINITY }).0, Trend::BlowsUp);
}

#[test]
fn a_spectral_method_passes() {
    assert_eq!(trend_of(2.0, |h| libm::exp(-0.6 / h)).0, Trend::Reached);
}

#[test]
fn a_lower_order_that_shows_late_never_passes() {
    for size in [0.3, 0.1, 0.03, 0.01, 0.005] {
        assert_ne!(trend_of(2.0, |h| h * h + size * h).0, Trend::Reached, "{size}");
        assert_ne!(trend_of(2.0, |h| h * h + size / 16.0).0, Trend::Reached, "{size}");
        assert_ne!(trend_of(2.0, |h| libm::exp(-0.6 / h) + size * h / 100.0).0, Trend::Reached, "{size}");
    }
}

#[test]
fn a_tiny_error_that_stalls_is_no_failure_and_few_digits_are_no_pass() {
    assert_eq!(trend_of(2.0, |_| 1e-8).0, Trend::Stalls);
    assert_eq!(trend(&[1e-3; 4], 1e-2, 2.0, true), Trend::Stalls);
}

#[test]
fn a_case_too_large_to_refine_is_coarsened_first() {
    let sizes = |name: &str, refine: Refine| -> Vec<_> {
        refine
            .grids(&first_grid(&Case::builtin(name).unwrap().grid, true))
            .iter()
            .map(|grid| (grid.intervals, grid.steps))
            .collect()
    };
    assert_eq!(sizes(DEFAULT_CASE, Refine::Both), [(8, 4), (16, 8), (32, 16), (64, 32), (128, 64)]);
    assert_eq!(sizes("table1-j50", Refine::Both), [(7, 63), (14, 126), (28, 252), (56, 504)]);
    assert_eq!(sizes("table1-j50", Refine::Space), [(7, 504), (14, 504), (28, 504), (56, 504)]);
    assert_eq!(sizes(DEFAULT_CASE, Refine::Time)[..2], [(16, 8), (16, 16)]);
}

#[test]
fn centres_are_interpolated_exactly_on_cosines() {
    let sampled = |side: usize| {
        let cosine =
            |wave: f64, j: usize| libm::cos(wave * std::f64::consts::PI * (j as f64 + 0.5) / side as f64);
        Matrix::from_fn(side, |j, m| Complex64::new(cosine(1.0, j) * cosine(3.0, m), 2.0))
    };
    assert!(Nodes::Centres.restricted(&sampled(10), 5).minus(&sampled(5)).largest() < 1e-14);
}

#[test]
fn each_kind_of_case_is_the_same_problem_as_a_formula() {
    let kinds: [&[&str]; 4] = [
        &[],
        &["problem.kind=constant", "problem.value=[2, -1/3]"],
        &["problem.kind=constant", "problem.value=0"],
        &["problem.kind=mode", "problem.wave=[1, 2]", "problem.amplitude=[1, 2]", "problem.theta=0"],
    ];
    for kind in kinds {
        let case =
            Case::open("table1-j10", &[kind, &["time.start=pi/3", "time.steps=2", "grid.lower=-1"]].concat())
                .unwrap();
        let problem = continuum(&case);
        let posed = problem.on(&case.grid, Nodes::Vertices).unwrap();
        let scheme = case.scheme::<Complex64>(53).unwrap();
        // Each value takes a few dozen roundings, and is of size 3 at most.
        assert!(
            problem.solution(&posed).unwrap().level.minus(&scheme.data.exact(2).unwrap().unwrap()).largest()
                < 1e-13
        );
        assert!(posed.source_halves().unwrap()[2].minus(&scheme.g(1).unwrap()).largest() < 1e-13);
    }
}

fn own_scheme(problem: &GridProblem) -> Result<Vec<Matrix<Complex64>>> {
    problem.case().levels()?.collect()
}

fn study(settings: &[&str], options: ConvergeOptions) -> Convergence {
    Case::open(DEFAULT_CASE, settings).unwrap().converge(options, own_scheme).unwrap()
}

#[test]
fn the_repair_has_order_two() {
    for theta in ["problem.theta=1/4", "problem.theta=-1"] {
        let result = study(&["scheme.nonlinearity=split", theta], ConvergeOptions::default());
        result.assert_passed();
        assert!((result.order().unwrap() - 2.0).abs() < 0.1);
    }
}

#[test]
fn the_papers_scheme_has_order_one_in_time_because_of_f() {
    let result = study(&[], ConvergeOptions::default());
    assert_eq!((result.verdict(), result.diagnosis()), ("fail", vec!["time", "nonlinearity"]), "{result}");
    assert!((result.order().unwrap() - 1.0).abs() < 0.1);
    study(&[], ConvergeOptions::default().order(1.0)).assert_passed();
    study(&[], ConvergeOptions::default().refine(Refine::Time).order(1.0)).assert_passed();
    study(&[], ConvergeOptions::default().refine(Refine::Space)).assert_passed();
}

#[test]
fn a_damping_is_not_blamed_on_f() {
    let damped = |problem: &GridProblem| {
        Result::Ok(own_scheme(problem)?.iter().map(|level| level.map(|z| z * 0.99)).collect::<Vec<_>>())
    };
    let case = Case::open(DEFAULT_CASE, &["scheme.nonlinearity=split"]).unwrap();
    let result = case.converge(ConvergeOptions::default(), damped).unwrap();
    assert_eq!(result.diagnosis().last(), Some(&"constants"), "{result}");
}

#[test]
fn a_study_that_doing_nothing_would_pass_is_refused() {
    let idle = [
        ("2", "u₀"),
        ("2 + exp(2*pi*i*t/0.488)*cos(pi*(x + 1)/4)", "u₀"),
        ("2 + 1e-6*t", "u₀"),
        ("(t - 0.738)*(2 + cos(pi*(x + 1)/4))", "zeros"),
        ("exp(-40*t)*(2 + cos(pi*(x + 1)/4))", "zeros"),
    ];
    for (solution, written) in idle {
        let case = Case::open(DEFAULT_CASE, &[&format!("problem.exact={solution}")]).unwrap();
        for refine in [Refine::Both, Refine::Space] {
            let refusal = case.converge(ConvergeOptions::default().refine(refine), own_scheme).unwrap_err();
            assert!(refusal.to_string().contains(&format!("only writes {written} would pass")), "{refusal}");
        }
    }
}

#[test]
fn the_steps_of_the_cases_for_all_solvers_add_up_to_less_than_their_time() {
    for name in [DEFAULT_CASE, "source-free"] {
        for grid in &Refine::Both.grids(&Case::builtin(name).unwrap().grid)[2..] {
            let (l, steps) = (grid.step.to_f64(), grid.steps);
            for start in [grid.start.to_f64(), 0.0] {
                assert!((0..steps).fold(start, |t, _| t + l) < start + steps as f64 * l);
            }
        }
    }
}

#[test]
fn a_wrong_limit_needs_grids_that_come_to_agree() {
    let still = |error: f64, changes: [f64; 2]| has_wrong_limit([error; 2], &changes);
    assert!(still(1e-3, [2e-3, 5e-4]) && still(1e-3, [1e-15, 2e-15]));
    assert!(!still(1e-3, [1e-4, 2e-4]) && !still(1e-3, [1e-4, 0.9e-4]) && !still(1.0, [0.3, 0.4]));
    // These are the errors and the changes of h² + h/10, which goes to zero.
    let error = |h: f64| h * h + h / 10.0;
    for h in [1.0, 0.1, 0.01, 0.001] {
        let changes = [4.0 * h, 2.0 * h].map(|h| error(h) - error(h / 2.0));
        assert!(!has_wrong_limit([error(2.0 * h), error(h)], &changes));
    }
}

fn continuum(case: &Case) -> Continuum {
    Continuum::of(case, Default::default()).unwrap()
}

/// The solution on the case's own grid.
fn solution(name: &str, settings: &[&str], nodes: Nodes) -> Solution {
    let problem = continuum(&Case::open(name, settings).unwrap());
    problem.solution(&problem.on(&problem.grid, nodes).unwrap()).unwrap()
}

#[test]
fn the_reference_finds_a_standing_wave() {
    // For θ = 0 each mode only turns. For the others, `tests/converge_test.py` holds it to fourth-order solvers.
    let wave = "2 + exp(-10*i*(pi/4)^2*t)*cos(pi*x/4)*cos(3*pi*y/4)";
    for nodes in [Nodes::Vertices, Nodes::Centres] {
        let [reference, exact] = ["initial", "exact"].map(|key| {
            solution("source-free", &["problem.theta=0", &format!("problem.{key}={wave}")], nodes)
        });
        assert!(reference.error.unwrap() < 1e-12 && reference.level.minus(&exact.level).largest() < 1e-12);
    }
}

#[test]
fn the_reference_knows_whether_it_is_good() {
    let error =
        |setting| solution("source-free", &[setting, "grid.intervals=40"], Nodes::Vertices).error.unwrap();
    assert!(error("problem.theta=1/4") < 1e-10 && error("problem.theta=-1") < 1e-10);
    // On the reference's first two grids this wave is a constant.
    assert!(error("problem.initial=2 + cos(494*pi*x)/10") > 1e-2);
}

#[test]
fn a_source_that_is_zero_does_not_coarsen_a_case() {
    let first = |name| continuum(&Case::open(name, &["grid.intervals=32", "time.steps=32"]).unwrap()).grid;
    assert_eq!((first("source-free").intervals, first(DEFAULT_CASE).intervals), (32, 16));
}

#[test]
fn a_right_solver_on_grids_too_coarse_for_the_problem_does_not_fail() {
    let settings =
        ["scheme.nonlinearity=split", "problem.exact=2 + exp(4000*i*t)", "grid.intervals=2", "time.step=1/3"];
    assert_eq!(study(&settings, ConvergeOptions::default()).verdict(), "inconclusive");
}
