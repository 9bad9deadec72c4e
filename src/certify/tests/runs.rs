//! Whole runs: the bound contains the true error, and certified digits are right.

use proptest::prelude::*;
use rug::{Complex, Float};

use crate::case::{Case, Precision, SolverKind, builtin_case, table_row};
use crate::certify::forecast::lost_bits;
use crate::certify::search::{enclosures, narrowness};
use crate::certify::{errors, levels, run};
use crate::error::Error;
use crate::formats::LevelWriter;
use crate::number::Magnitude;
use crate::testing::{relative_error_bits, seeded};

/// Where f is only Hölder, each step may keep just a fiftieth of the bits.
const TRUTH: u32 = 1500;

fn cases() -> impl Strategy<Value = Case> {
    let pick = |key: &'static str, values: &[&'static str]| {
        prop::sample::select(values.to_vec()).prop_map(move |value| format!("{key}={value}"))
    };
    let settings = [
        pick("problem.theta", &["1/4", "0.49", "9/20", "0", "-1", "-2.3", "pi/9"]),
        // The longest step makes σ about 100.
        pick("time.step", &["1/1000", "1/10", "3", "500"]),
        pick("scheme.matrices", &["derived", "derived", "printed", "gathered"]),
        pick("scheme.source", &["current", "averaged"]),
        pick("scheme.start", &["taylor", "analytic"]),
    ];
    let scheme = prop::sample::select(vec![
        "scheme.nonlinearity=split",
        "scheme.nonlinearity=centred",
        "scheme.weights=0,1/3,2/3",
        "scheme.weights=paper",
    ]);
    let problem = prop::sample::select(vec![
        vec![],
        vec!["problem.kind=mode", "problem.wave=[1,2]", "problem.amplitude=[0.3,0.7]"],
        vec!["problem.kind=constant", "problem.value=1e-30"],
    ]);
    (1..5usize, settings, scheme, problem).prop_map(|(intervals, settings, scheme, problem)| {
        table_row(intervals, 3, &[&settings.each_ref().map(String::as_str)[..], &[scheme], &problem].concat())
            .unwrap()
    })
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn the_bound_contains_the_true_error(case in cases(), bits in 16..70u32) {
        for (balls, truth) in enclosures(&case, bits)?.zip(enclosures(&case, TRUTH)?) {
            // A low precision may send the cubic term's rounding out of range.
            let (Ok(balls), Ok(truth)) = (balls, truth) else { break };
            for (ball, truth) in balls.entries().iter().zip(truth.entries()) {
                let error = Magnitude::above(&(truth.mid.clone() - &ball.mid));
                prop_assert!(error <= ball.radius + truth.radius, "{ball:?} misses {truth:?}");
            }
        }
    }
}

fn widest_bits(case: &Case, bits: u32) -> f64 {
    let last = enclosures(case, bits).unwrap().last().unwrap().unwrap();
    last.entries().iter().fold(Magnitude::ZERO, |widest, z| widest.max(z.radius)).log2()
}

#[test]
fn the_bound_holds_against_plain_arithmetic_and_is_of_use() {
    let case = table_row(4, 30, &[]).unwrap();
    let truth = case.levels_at(400).unwrap().last().unwrap().unwrap();
    let error = relative_error_bits(&enclosures(&case, 60).unwrap().last().unwrap().unwrap(), &truth);
    assert!(error < widest_bits(&case, 60) && widest_bits(&case, 60) < -30.0);
}

#[test]
fn the_forecast_is_near_the_bound() {
    for settings in [
        &[][..],
        &["time.step=1"],
        &["problem.theta=-1"],
        &["problem.theta=0.45"],
        &["problem.kind=mode", "problem.wave=[1,2]"],
    ] {
        let case = table_row(4, 30, settings).unwrap();
        let (forecast, lost) = (lost_bits(&case, 1e4).unwrap(), widest_bits(&case, 512) + 512.0);
        // The search allows 32 spare bits, and a forecast that is too high wastes time.
        assert!(
            lost < forecast + 8.0 && forecast < 1.5 * lost,
            "{settings:?}: forecast {forecast}, lost {lost}"
        );
    }
}

fn true_er(case: &Case) -> Float {
    case.run(Precision::Bits(TRUTH), SolverKind::Engine, None, &()).unwrap().unwrap().er
}

#[test]
fn certified_digits_are_right() {
    for (case, digits) in [
        (table_row(4, 20, &[]), 1),
        (table_row(3, 40, &["time.step=1"]), 30),
        (table_row(5, 6, &["problem.theta=0.49"]), 120),
    ] {
        let case = case.unwrap();
        let outcome = run(&case, digits, || Ok(None), &()).unwrap();
        let (er, true_norm) =
            (outcome.errors.unwrap().er, case.levels_at(TRUTH).unwrap().last().unwrap().unwrap().max_norm());
        let bits = f64::from(digits) * std::f64::consts::LOG2_10;
        let is_right =
            |found: &Float, truth: &Float| ((truth.clone() - found) / truth).abs().log2() < -bits - 2.0;
        assert!(is_right(&er, &true_er(&case)) && is_right(&outcome.last_norm, &true_norm));
        assert_eq!(errors(&case, digits, &()).unwrap().0.unwrap().er, er);
        let certified: Vec<crate::Matrix<Complex>> = levels(&case, digits).unwrap();
        assert_eq!(certified.len(), case.steps() + 1);
        assert!(
            certified
                .iter()
                .zip(case.levels_at(TRUTH).unwrap())
                .all(|(level, truth)| relative_error_bits(level, &truth.unwrap()) < -bits)
        );
    }
}

#[test]
fn an_error_far_below_the_levels_raises_the_precision() {
    let case = builtin_case("constant-growth", &["time.steps=2", "time.step=1e-60"]).unwrap();
    let (errors, precision) = errors(&case, 20, &()).unwrap();
    // Er is near 2⁻⁴⁰⁰, so 128 and 256 bits must fail.
    assert_eq!(precision, Precision::Bits(512));
    assert!((errors.unwrap().er / true_er(&case) - 1u8).abs() < 1e-20);
}

fn refusal(case: &Case) -> String {
    match errors(case, 10, &()) {
        Err(error @ Error::Uncertified { .. }) => error.to_string(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_case_that_cannot_be_certified_says_why() {
    let exact =
        builtin_case("constant-growth", &["time.steps=2", "problem.theta=0", "problem.value=1/3"]).unwrap();
    assert!(
        refusal(&exact).contains("at 4096 bits the error against the exact solution"),
        "{}",
        refusal(&exact)
    );
    let long = builtin_case("constant-growth", &["grid.upper=-6.28"]).unwrap();
    assert!(refusal(&long).contains("take fewer steps"), "{}", refusal(&long));
}

#[test]
fn a_zero_that_only_symmetry_keeps_is_named() {
    struct Odd;
    impl crate::Problem for Odd {
        fn data<N: crate::Number>(&self, mesh: &crate::Mesh<N>) -> Result<crate::Data<N>, Error> {
            Ok(crate::Data::new(crate::Matrix::from_fn(mesh.side(), |j, _| mesh.cosine(1, j))))
        }
    }
    let case = table_row(2, 6, &["problem.theta=0.45"]).unwrap().with_problem(Odd);
    let cause = levels(&case, 10).unwrap_err().to_string();
    assert!(cause.contains("node (1, 0) of level 1 cannot be told from zero"), "{cause}");
    let known = table_row(2, 6, &["problem.theta=0.45", "problem.kind=mode", "problem.wave=[1,0]"]).unwrap();
    assert!(levels(&known, 10).is_ok());
}

#[test]
fn a_radius_may_take_a_quarter_of_the_last_digit() {
    let (is_narrow, mid) = (narrowness(3), Complex::with_val(20, (6, -8)));
    assert!(is_narrow(0.00249.into(), &mid) && !is_narrow(0.00251.into(), &mid));
    assert!(is_narrow(Magnitude::ZERO, &Complex::new(20)) && !is_narrow(1e-300.into(), &Complex::new(20)));
}

#[test]
fn written_levels_have_two_spare_digits() {
    let folder = tempfile::tempdir().unwrap();
    let case = builtin_case("constant-growth", &["time.steps=1", "problem.value=1/3"]).unwrap();
    let path = folder.path().join("levels.txt");
    run(&case, 5, || LevelWriter::create(&path, 2, Some(2)).map(Some), &()).unwrap();
    assert!(std::fs::read_to_string(&path).unwrap().starts_with("3.333333e-01 "));
}
