//! The engine, held to the specification: under every reading, from J = 1, with α = 0, zeros and large σ, in
//! f64 and in MPC. That covers the residual of `check`, which is the engine's too.

use nls_oracle::engine::equation::{level_before, settled_from, weights_at};
use nls_oracle::engine::{self, CachedLevel, Checking, CosineSolver, RefinementSolver};
use nls_oracle::number::random_matrix;
use nls_oracle::rug::{Complex, Float};
use nls_oracle::spec::nine_cases::nine_cases;
use nls_oracle::spec::repair::flow;
use nls_oracle::spec::{
    Matrices, Nonlinearity, Reading, Scheme, SourceTime, Start, Triple, Weights, variants,
};
use nls_oracle::{Case, Complex64, Data, Error, Field, Levels, Matrix, Mesh, Number, Problem};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

const STEPS: usize = 3;
const WIDE: u32 = 320;

/// Unrelated random matrices for everything that a reading may ask for. U⁰ is zero along an edge.
#[derive(Debug, Clone, Copy)]
struct Random(u64);

impl Problem for Random {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>, Error> {
        let (seed, side, bits) = (self.0, mesh.side(), mesh.bits());
        let matrix = move |role: isize| random_matrix::<N>(side, seed.wrapping_add_signed(role as i64), bits);
        let mut initial = matrix(100);
        (0..side).for_each(|m| initial[(0, m)] = N::fraction(0, 1, bits));
        Ok(Data::new(initial)
            .with_laplacian(matrix(200))
            .with_second(matrix(300))
            .with_exact(move |n| Ok(matrix(400 + n)))
            .with_source(move |n| Ok(matrix(n))))
    }
}

/// A case with l = 1/8, and a reading of it.
#[derive(Debug, Clone)]
struct Sample {
    case: Case<Random>,
    reading: Reading,
}

impl Sample {
    fn scheme<N: Number>(&self, bits: u32) -> Scheme<N> {
        Scheme { reading: self.reading.clone(), ..self.case.scheme(bits).unwrap() }
    }

    fn in_f64(&self) -> Levels<Complex64> {
        engine::levels(self.scheme(53), CosineSolver::new(self.case.intervals(), 53)).unwrap()
    }

    fn in_mpc(&self, bits: u32) -> Levels<Complex> {
        engine::levels(self.scheme(bits), RefinementSolver::new(self.case.intervals(), bits)).unwrap()
    }
}

fn readings() -> impl Strategy<Value = Reading> {
    let weights = prop_oneof![
        Just(Weights::Paper),
        any::<u64>().prop_map(Weights::Random),
        Just(Weights::Constant(Triple::in_proportion(0, 1, 2))),
        Just(Weights::List([1, 0, 5].map(|alpha| Triple::in_proportion(alpha, 1, 1)).into())),
    ];
    let choices = (
        select(vec![Matrices::Derived, Matrices::Printed, Matrices::Gathered]),
        select(vec![Nonlinearity::Averaged, Nonlinearity::Centred, Nonlinearity::Split]),
        select(vec![SourceTime::Current, SourceTime::Averaged]),
        select(vec![Start::Taylor, Start::Analytic, Start::Exact, Start::Given]),
    );
    (weights, choices).prop_map(|(weights, (matrices, nonlinearity, source, start))| {
        let weights =
            if nonlinearity == Nonlinearity::Split { Weights::Constant(Triple::midpoint()) } else { weights };
        Reading { weights, matrices, nonlinearity, source, start }
    })
}

/// σ runs from 1e-5 to 1e9 over the widths. The θ reach each way of taking the power, and J = 12 the threads.
fn samples(widths: &[&'static str]) -> impl Strategy<Value = Sample> + use<> {
    let sizes = (select(vec![1, 1, 2, 2, 3, 4, 5, 7, 12]), select(widths.to_vec()));
    let thetas = select(vec!["1/4", "0", "-1/2", "-1", "3/8", "0.49"]);
    (sizes, thetas, readings(), any::<u64>()).prop_map(|((intervals, width), theta, reading, seed)| {
        let settings = format!(
            "grid.lower=0 grid.upper={width} grid.intervals={intervals} time.step=1/8 time.steps={STEPS} problem.theta={theta}"
        );
        let case = Case::open("table1-j10", &settings.split(' ').collect::<Vec<_>>()).unwrap();
        Sample { case: case.with_problem(Random(seed)), reading }
    })
}

fn spec_levels<N: Number>(scheme: &Scheme<N>) -> Vec<Matrix<N>> {
    let mut levels = Vec::new();
    let keep = |n, level: &Matrix<N>| {
        assert_eq!(n, levels.len());
        levels.push(level.clone());
        Ok(())
    };
    variants::run(scheme, keep).unwrap();
    levels
}

/// Each of the engine's steps, and its residual of a wrong level, against the specification's from the same levels.
fn assert_steps_match<N: Checking>(sample: &Sample, levels: Levels<N>, bits: u32) {
    let (case, scheme) = (&sample.case, sample.scheme::<N>(bits));
    let mut levels: Vec<_> = levels.map(Result::unwrap).collect();
    levels.insert(0, level_before(&scheme, &levels[0]).unwrap());
    let (sigma, l) = (2.0 * case.l() / (case.h() * case.h()), N::fraction(1, 8, bits));
    let is_split = sample.reading.nonlinearity == Nonlinearity::Split;
    for n in usize::from(matches!(sample.reading.start, Start::Exact | Start::Given))..STEPS {
        let [old, now, next] = [0, 1, 2].map(|k| &levels[n + k]);
        let expected = variants::step(&scheme, n, now, old).unwrap();
        // Both make under 64 roundings of the step's terms, and ‖L_A⁻¹‖ ≤ 2J.
        let norms = [old, now, next].map(|level| level.max_norm() + 1u8);
        let power = |norm: &Float| (norm.clone().ln() * (1.0 - 2.0 * case.theta())).exp();
        let terms = norms
            .iter()
            .fold(Float::new(64), |sum, norm| sum + norm.clone() * (1.0 + 8.0 * sigma) + power(norm));
        let mut allowed = (terms * (128 * case.intervals())) >> bits;
        if is_split {
            // The flow magnifies an error by up to 1 + l·|u|^(−2θ)·2|θ|.
            let moduli = next.entries().iter().map(Field::modulus).filter(|modulus| !modulus.is_zero());
            allowed *= moduli
                .fold(Float::with_val(64, 1), |most, modulus| most.max(&(power(&modulus) / modulus)))
                + 1u8;
        }
        assert!(next.minus(&expected).max_norm() <= allowed, "step {n} at {bits} bits");

        let wrong = random_matrix::<N>(now.side(), 7, bits);
        let back = |level: &Matrix<N>| {
            level.map(|u| if is_split { flow(u, &-l.clone(), &scheme.theta) } else { u.clone() })
        };
        let expected = nine_cases(&scheme.operators(n).a, &back(&wrong).minus(&back(&expected)), bits);
        let held = [&wrong, now, old].map(|level| CachedLevel::new(level.clone()));
        let earliest = n as isize - isize::from(sample.reading.source == SourceTime::Averaged);
        let sources: Vec<_> = (earliest..=n as isize).map(|n| scheme.g(n).unwrap()).collect();
        let by_engine = N::residual(&scheme, n, held.each_ref(), &sources).unwrap();
        for found in [by_engine, variants::residual(&scheme, n, [&wrong, now, old]).unwrap()] {
            let error = found.minus(&expected).max_norm();
            assert!(error <= allowed.clone() * (1.0 + 8.0 * sigma), "residual {n} at {bits} bits");
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() })]

    #[test]
    fn each_step_and_its_residual_match(sample in samples(&["200", "3", "0.1", "1e-4"]), bits in 40..300u32) {
        if sample.in_f64().all(|level| level.is_ok()) {
            assert_steps_match(&sample, sample.in_f64(), 53);
        }
        assert_steps_match(&sample, sample.in_mpc(bits), bits);
    }

    #[test]
    fn whole_runs_match(sample in samples(&["200", "12"])) {
        let (rough, fine) = (spec_levels(&sample.scheme::<Complex64>(53)), spec_levels(&sample.scheme::<Complex>(WIDE)));
        prop_assert_eq!([rough.len(), sample.in_f64().count(), sample.in_mpc(WIDE).count()], [STEPS + 1; 3]);
        // With σ ≤ 1/4, the start and three steps lose under 4 bits each.
        for (n, (in_f64, in_mpc)) in sample.in_f64().zip(sample.in_mpc(WIDE)).enumerate() {
            prop_assert!(in_f64?.minus(&rough[n]).max_norm() <= rough[n].max_norm() >> (53 - 16));
            prop_assert!(in_mpc?.minus(&fine[n]).max_norm() <= fine[n].max_norm() >> (WIDE - 16));
        }
    }

    #[test]
    fn the_default_reading_is_the_plain_loop(sample in samples(&["12"])) {
        let reading = Reading { weights: sample.reading.weights.clone(), ..Reading::default() };
        let scheme = Sample { reading, ..sample }.scheme::<Complex64>(53);
        let mut expected = spec_levels(&scheme).into_iter().enumerate();
        scheme.run(|n, level| {
            assert_eq!(expected.next(), Some((n, level.clone())));
            Ok(())
        })?;
        prop_assert!(expected.next().is_none());
    }
}

#[test]
fn both_keep_the_nodal_lines_of_a_mode_at_zero() {
    let case =
        Case::open("mode-growth", &["problem.theta=0.45", "problem.wave=[1,2]", "time.steps=5"]).unwrap();
    let (spec, engine) = (
        spec_levels(&case.scheme::<Complex64>(53).unwrap()).remove(5),
        case.levels().unwrap().last().unwrap().unwrap(),
    );
    assert!((0..5).all(|m| spec[(2, m)].is_zero() && engine[(2, m)].is_zero()));
    assert!(spec.minus(&engine).max_norm() < 1e-14);
}

#[test]
fn an_explicit_step_keeps_distant_zeros_exact() {
    struct Spike;
    impl Problem for Spike {
        fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>, Error> {
            Ok(Data::new(Matrix::from_fn(mesh.side(), |j, m| {
                N::fraction(i64::from(j + m == 0), 1, mesh.bits())
            })))
        }
    }
    let case =
        Case::open("table1-j10", &["scheme.weights=0,1,0", "time.steps=2"]).unwrap().with_problem(Spike);
    for last in [
        case.levels().unwrap().last().unwrap().unwrap(),
        spec_levels(&case.scheme::<Complex64>(53).unwrap()).remove(2),
    ] {
        assert!(last.nodes().all(|(j, m)| j + m <= 3 || last[(j, m)].is_zero()) && !last[(1, 1)].is_zero());
    }
}

#[test]
fn a_run_ends_at_its_first_overflow() {
    let case = Case::open("constant-growth", &["problem.theta=-1", "problem.value=1e60"]).unwrap();
    let outcomes: Vec<_> = case.levels().unwrap().map(|level| level.map(drop)).collect();
    assert_eq!(outcomes, [Ok(()), Err(Error::Overflow { level: 1 })]);
}

#[test]
fn the_engines_weights_round_as_the_true_ones_do() {
    for (n, bits) in (0..300).flat_map(|n| [(n, 53), (n, 256)]) {
        let rounded =
            |Triple { alpha, beta, gamma }| [alpha, beta, gamma].map(|weight| Float::with_val(bits, weight));
        assert_eq!(rounded(weights_at(&Weights::Paper, n, bits)), rounded(Weights::Paper.at(n)));
    }
    assert_eq!(settled_from(&Weights::Paper, 53), 58);
}
