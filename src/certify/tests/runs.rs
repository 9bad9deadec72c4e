//! Whole runs: the bound contains the true error, and certified digits are right.

use proptest::prelude::*;
use rug::{Complex, Float};

use crate::case::{Case, Internal, Outputs, Precision, Problem, Run, SolverKind, builtin_case, table_row};
use crate::certify::enclosures::{Enclosures, Norm};
use crate::certify::forecast::{LostBits, lost_bits};
use crate::certify::search::keeps_max_norm;
use crate::certify::symmetry::lasting_zeros;
use crate::certify::weighted::widest;
use crate::certify::{Ball, errors, narrowness, run};
use crate::error::Error;
use crate::number::{Field, Magnitude, Matrix, Number};
use crate::spec::{Data, Matrices, Mesh, Triple, Weights};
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
        "scheme.weights=1/2,0,1/2",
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

/// All levels of a run. Only a power of a huge value may stop it early, by leaving MPFR's range.
fn levels_of<N: Number>(run: impl Run<N>) -> Vec<Matrix<N>> {
    let (mut levels, steps) = (Vec::new(), run.scheme().mesh.grid.steps);
    let outcome = run.for_each_level(|_, _, level| {
        levels.push(level.clone());
        Ok(())
    });
    match outcome {
        Ok(()) => assert_eq!(levels.len(), steps + 1),
        Err(Error::Overflow { .. }) => assert!(levels.last().unwrap().max_norm().get_exp() > Some(1 << 24)),
        Err(error) => panic!("{error}"),
    }
    levels
}

fn enclosures<P: Problem>(case: &Case<P>, bits: u32, norm: Norm) -> Vec<Matrix<Ball>> {
    levels_of(Enclosures::new(case, case.steps(), bits, norm, &lasting_zeros(case).unwrap()).unwrap())
}

/// The levels of the specification, in plain arithmetic.
fn truth<P: Problem>(case: &Case<P>) -> Vec<Matrix<Complex>> {
    levels_of(case.scheme(TRUTH).unwrap())
}

/// The truth is taken to have kept half its bits. Where it has not, a ball of a few hundred bits has kept none.
fn assert_encloses(balls: &[Matrix<Ball>], truth: &[Matrix<Complex>]) {
    for (balls, truth) in balls.iter().zip(truth) {
        let slack = Magnitude::above_real(&(truth.max_norm() >> (TRUTH / 2)));
        for (ball, truth) in balls.entries().iter().zip(truth.entries()) {
            let error = Magnitude::above(&(truth.clone() - &ball.mid));
            assert!(error <= ball.radius + slack, "{ball:?} misses {truth:?}");
        }
    }
}

/// Data with no symmetry, whose moduli lie about `centre` and no nearer to zero than a tenth of that.
#[derive(Debug)]
struct Rough {
    seed: u64,
    centre: f64,
}

impl Problem for Rough {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>, Error> {
        let (one, scale) = (N::fraction(8, 5, mesh.bits()), N::from_f64(self.centre.into(), mesh.bits()));
        let level = crate::number::random_matrix::<N>(mesh.side(), self.seed, mesh.bits());
        Ok(Data::new(level.map(|z| (z.clone() + &one).scaled(&scale))))
    }
}

/// The same data plus their transpose, and whether the run is told of that.
#[derive(Debug)]
struct Symmetric<'a>(&'a Rough, bool);

impl Problem for Symmetric<'_> {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>, Error> {
        let level = self.0.data(mesh)?.initial;
        Ok(Data::new(level.plus(&level.clone().transposed())))
    }

    fn is_symmetric(&self, _: Internal) -> bool {
        self.1
    }
}

fn long_cases() -> impl Strategy<Value = Case<Rough>> {
    let theta = prop::sample::select(vec!["0", "1/4", "0.45", "-1"]);
    let step = prop::sample::select(vec!["1/100", "1/10", "1"]);
    let scheme = prop::sample::select(vec![
        "scheme.nonlinearity=split",
        "scheme.nonlinearity=split",
        "scheme.nonlinearity=centred",
        "scheme.weights=paper",
        "scheme.weights=0,0,1",
        "scheme.weights=0,1,0",
    ]);
    let rough = (0..1000u64, prop::sample::select(vec![1e-3, 1.0, 3.0]));
    (1..4usize, theta, step, scheme, rough).prop_map(|(intervals, theta, step, scheme, (seed, centre))| {
        let (theta, step) = (format!("problem.theta={theta}"), format!("time.step={step}"));
        let settings = [&theta, &step, scheme, "grid.lower=0", "grid.upper=3"];
        table_row(intervals, 40, &settings).unwrap().with_problem(Rough { seed, centre })
    })
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn the_bound_contains_the_true_error(case in cases(), bits in 16..70u32) {
        let truth = truth(&case);
        assert_encloses(&enclosures(&case, bits, Norm::Max), &truth);
        if case.reading.matrices == Matrices::Derived {
            assert_encloses(&enclosures(&case, bits, Norm::Weighted), &truth);
        }
    }

    #[test]
    fn the_weighted_bound_contains_the_true_error_of_a_long_run(case in long_cases(), bits in 24..90u32) {
        assert_encloses(&enclosures(&case, bits, Norm::Weighted), &truth(&case));
    }

    #[test]
    fn a_run_on_half_the_nodes_bounds_the_error_at_all(mut case in long_cases(), bits in 24..90u32) {
        case.grid.steps = 6;
        let [half, whole] = [true, false].map(|is_told| case.copy_with(Symmetric(&case.problem, is_told)));
        for norm in [Norm::Max, Norm::Weighted] {
            assert_encloses(&enclosures(&half, bits, norm), &truth(&whole));
        }
    }
}

#[test]
fn the_weighted_norm_refuses_what_its_theorems_do_not_cover() {
    let mut negative = table_row(2, 3, &[]).unwrap();
    negative.reading.weights =
        Weights::Constant(Triple { alpha: 1.into(), beta: (-1).into(), gamma: 1.into() });
    let misprinted =
        ["scheme.matrices=printed", "scheme.matrices=gathered"].map(|set| table_row(2, 3, &[set]).unwrap());
    for case in misprinted.iter().chain([&negative]) {
        let outcome =
            Enclosures::new(case, 3, 64, Norm::Weighted, &[]).unwrap().for_each_level(|_, _, _| Ok(()));
        assert!(matches!(outcome, Err(Error::Uncertified { .. })), "{:?}", case.reading);
    }
}

#[test]
fn the_digits_asked_for_are_within_the_limit() {
    let case = table_row(2, 1, &[]).unwrap();
    assert!(
        [0, 5001].iter().all(|digits| matches!(case.certified_levels(*digits), Err(Error::Input { .. })))
    );
}

fn widest_bits<P: Problem>(case: &Case<P>, bits: u32, norm: Norm) -> f64 {
    widest(&enclosures(case, bits, norm)[case.steps()]).log2()
}

/// Each of these magnifies an error through one term of the bound, so that the bound fails without that term.
#[test]
fn the_weighted_bound_follows_a_true_growth() {
    for (settings, centre) in [
        (&["problem.theta=0", "scheme.weights=0,0,1", "time.step=1"][..], 1.0),
        (&["problem.theta=0", "scheme.weights=0,1,0", "time.step=1"], 1.0),
        (&["problem.theta=-1", "scheme.nonlinearity=split", "time.step=1"], 3.0),
        (&["problem.theta=1/4", "scheme.nonlinearity=split", "time.step=1"], 1e-3),
    ] {
        let settings = [settings, &["grid.lower=0", "grid.upper=3"]].concat();
        let case = table_row(3, 40, &settings).unwrap().with_problem(Rough { seed: 1, centre });
        let (balls, truth) = (enclosures(&case, 400, Norm::Weighted), truth(&case));
        let error = truth[40].minus(&balls[40].map(|z| z.mid.clone())).max_norm();
        assert!(error.log2() > -380.0 && widest(&balls[40]) < Magnitude::ONE, "{settings:?}");
        assert_encloses(&balls, &truth);
    }
}

#[test]
fn the_weighted_bound_starts_at_level_2_and_takes_each_steps_own_weights() {
    // Step 4 alone is explicit, and 8σ is about 2¹⁶.
    let weights = (0..7).map(|n| if n == 4 { Triple::in_proportion(0, 1, 0) } else { Triple::midpoint() });
    let mut case = table_row(2, 7, &["problem.theta=0", "time.step=160000"]).unwrap();
    case.reading.weights = Weights::List(weights.collect());
    let case = case.with_problem(Rough { seed: 1, centre: 1.0 });
    let [max, weighted] = [Norm::Max, Norm::Weighted]
        .map(|norm| Vec::from_iter(enclosures(&case, 200, norm).iter().map(widest)));
    assert_eq!(max[..3], weighted[..3]);
    let gain = |level: usize| weighted[level].log2() - weighted[level - 1].log2();
    assert!(gain(3) < 4.0 && gain(4) < 4.0 && gain(5) > 12.0, "{weighted:?}");
}

#[test]
fn the_max_norm_is_kept_unless_the_other_saves_a_limb() {
    let kept = |weights: Weights| {
        [73.0, 74.0, 256.0, 257.0].map(|max| keeps_max_norm(LostBits { max, weighted: 10.0 }, &weights))
    };
    assert_eq!(kept(Weights::Random(0)), [true, false, false, false]);
    assert_eq!(kept(Weights::Paper), [true, true, true, false]);
}

#[test]
fn a_long_run_of_the_repair_loses_few_bits() {
    for theta in ["problem.theta=0", "problem.theta=1/4"] {
        let settings = [theta, "scheme.nonlinearity=split", "time.step=1/100", "grid.upper=-6"];
        let case = table_row(2, 1000, &settings).unwrap().with_problem(Rough { seed: 2, centre: 1.0 });
        assert!(widest_bits(&case, 256, Norm::Weighted) < -220.0, "{theta}");
        assert_eq!(run(&case, 10, &Outputs::default(), &()).unwrap().precision, Precision::Bits(128));
    }
}

#[test]
fn the_bound_holds_against_plain_arithmetic_and_is_of_use() {
    let case = table_row(4, 30, &[]).unwrap();
    let truth = case.levels_at(400).unwrap().last().unwrap().unwrap();
    let error = relative_error_bits(&enclosures(&case, 60, Norm::Max)[30], &truth);
    let [max, weighted] = [Norm::Max, Norm::Weighted].map(|norm| widest_bits(&case, 60, norm));
    assert!(error < max.min(weighted) && max.min(weighted) < -30.0, "{error} {max} {weighted}");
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
        let forecast = lost_bits(&case, &[], 1e4).unwrap();
        for (forecast, norm) in [(forecast.max, Norm::Max), (forecast.weighted, Norm::Weighted)] {
            let lost = widest_bits(&case, 512, norm) + 512.0;
            // The search allows 32 spare bits, and a forecast that is too high wastes time.
            assert!(
                lost < forecast + 8.0 && forecast < 1.5 * lost,
                "{settings:?}, {norm:?}: forecast {forecast}, lost {lost}"
            );
        }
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
        let outcome = run(&case, digits, &Outputs::default(), &()).unwrap();
        let (er, true_norm) =
            (outcome.errors.unwrap().er, case.levels_at(TRUTH).unwrap().last().unwrap().unwrap().max_norm());
        let bits = f64::from(digits) * std::f64::consts::LOG2_10;
        let is_right =
            |found: &Float, truth: &Float| ((truth.clone() - found) / truth).abs().log2() < -bits - 2.0;
        assert!(is_right(&er, &true_er(&case)) && is_right(&outcome.last_norm, &true_norm));
        assert_eq!(errors(&case, digits, &()).unwrap().0.unwrap().er, er);
        let certified: Vec<crate::Matrix<Complex>> = case.certified_levels(digits).unwrap();
        assert_eq!(certified.len(), case.steps() + 1);
        assert!(
            certified
                .iter()
                .zip(truth(&case))
                .all(|(level, truth)| relative_error_bits(level, &truth) < -bits)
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

#[test]
fn an_error_that_the_last_precision_cannot_resolve_is_a_bound() {
    // Er is near 2⁻²⁰³⁰, which 2048 bits tell from zero but do not give to seven digits.
    let case =
        builtin_case("constant-growth", &["time.steps=2", "time.step=1e-300", "problem.value=1.00001"])
            .unwrap();
    let (errors, precision) = errors(&case, 7, &()).unwrap();
    assert_eq!((errors.unwrap().is_bound, precision), (true, Precision::Bits(2048)));
}

fn refusal(case: &Case) -> String {
    match errors(case, 10, &()) {
        Err(error @ Error::Uncertified { .. }) => error.to_string(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_run_that_no_precision_serves_says_why() {
    let long = builtin_case("constant-growth", &["grid.upper=-6.28"]).unwrap();
    assert!(refusal(&long).contains("take fewer steps"), "{}", refusal(&long));
}

#[test]
fn an_error_that_may_be_zero_is_a_bound_at_the_first_precision() {
    let exact =
        builtin_case("constant-growth", &["time.steps=9", "problem.theta=0", "problem.value=1/3"]).unwrap();
    let (errors, precision) = errors(&exact, 10, &()).unwrap();
    assert_eq!(precision, Precision::Bits(128));
    assert!(errors.is_some_and(|errors| errors.is_bound && errors.er > 0 && errors.er < 1e-30));
}

/// factor·(x + iy) about the centre of the grid, with the constant `source` in the last of 30 steps.
struct Vortex {
    factor: (i64, i64),
    source: i64,
}

impl Problem for Vortex {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>, Error> {
        let offset = |k: usize| (2 * k as i64 - mesh.intervals() as i64) * self.factor.0;
        let part = |k: usize| N::fraction(offset(k), self.factor.1, mesh.bits());
        let initial = Matrix::from_fn(mesh.side(), |j, m| part(m).times_i() + &part(j));
        let (source, side, bits) = (self.source, mesh.side(), mesh.bits());
        let g = move |n| Ok(Matrix::from_fn(side, |_, _| N::fraction(source * i64::from(n == 29), 1, bits)));
        Ok(Data::new(initial).with_source(g))
    }
}

fn vortex(factor: (i64, i64), source: i64, settings: &[&str]) -> Case<Vortex> {
    table_row(4, 30, settings).unwrap().with_problem(Vortex { factor, source })
}

#[test]
fn an_exact_symmetry_keeps_the_centre_of_a_vortex_at_zero() {
    for settings in [&[][..], &["scheme.nonlinearity=split"], &["scheme.matrices=printed"]] {
        let case = vortex((1, 4), 0, settings);
        assert_eq!(lasting_zeros(&case).unwrap(), [(2, 2)]);
        // Plain arithmetic may lose half its bits at each step, which leaves enough at level 3.
        let (certified, plain) = (case.certified_levels(30).unwrap(), case.levels_at(TRUTH).unwrap().nth(3));
        assert!(Field::is_zero(&certified[30][(2, 2)]));
        assert!(relative_error_bits(&certified[3], &plain.unwrap().unwrap()) < -100.0);
    }
}

#[test]
fn a_symmetry_that_is_broken_or_inexact_is_not_used() {
    assert!(lasting_zeros(&vortex((1, 4), 1, &[])).unwrap().is_empty());
    let rounded = vortex((1, 3), 0, &["problem.theta=0.45"]);
    assert!(lasting_zeros(&rounded).unwrap().is_empty());
    let cause = rounded.certified_levels(10).unwrap_err().to_string();
    assert!(cause.contains("node (2, 2) of level 1 cannot be told from zero"), "{cause}");
}

#[test]
fn the_nodal_lines_of_a_mode_are_known() {
    let mode = table_row(2, 6, &["problem.theta=0.45", "problem.kind=mode", "problem.wave=[1,0]"]).unwrap();
    assert!(mode.certified_levels(10).is_ok());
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
    run(&case, 5, &Outputs { levels: Some((path.clone(), (0..=1).step_by(1))), ..Outputs::default() }, &())
        .unwrap();
    assert!(std::fs::read_to_string(&path).unwrap().starts_with("3.333333e-01 "));
}
