//! The parts of the specification, against each other and against values worked out by hand.

use nls_oracle::number::{Gaussian, Power, random_matrix, split_mix};
use nls_oracle::rug::Rational;
use nls_oracle::spec::difference::{difference_form, f, f_hat};
use nls_oracle::spec::nine_cases::nine_cases;
use nls_oracle::spec::repair::flow;
use nls_oracle::spec::{
    Matrices, Operators, Reading, Scheme, Start, Triple, Weights, lyapunov, next_level, variants,
};
use nls_oracle::{Case, Complex64, Data, Error, Field, Matrix, Mesh, Number, Problem};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

proptest! {
    #![proptest_config(Config { cases: 40, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() })]

    /// In exact arithmetic, the level that the nine cases give solves both the matrix form and the difference equation.
    #[test]
    fn the_three_forms_are_one_equation(
        side in 2..6usize,
        [h, l] in [(1..50i64, 1..50i64), (1..50i64, 1..50i64)],
        [alpha, beta, gamma] in [0..9u64, 0..9, 1..9],
        seed: u32,
    ) {
        let [h, l] = [h, l].map(|(above, below)| Gaussian::fraction(above, below, 0));
        let weights = Triple::in_proportion(alpha, beta, gamma);
        let operators = Operators::new(&(l.doubled() * &(h.clone() * &h).inverse()), &weights, 0);
        let [forcing, now, old] = [0, 1, 2].map(|k| random_matrix(side, u64::from(seed) + k, 0));
        let next = next_level(&operators, &forcing, &now, &old, 0);
        prop_assert_eq!(difference_form([&h, &l], &weights, [&next, &now, &old], 0).times(&l.doubled()), forcing);
        for (w, level) in [(operators.a, next), (operators.b, now), (operators.c, old)] {
            prop_assert_eq!(nine_cases(&w, &level, 0), lyapunov(&w.to_matrix(side, 0), &level));
        }
    }
}

#[test]
fn f_and_its_flow_by_hand() {
    let (theta, u) = (Power::new(&"1/4".parse().unwrap(), 53), Complex64::new(0.0, 4.0));
    assert_eq!([u, Complex64::ZERO].map(|u| f(&u, &theta)), [u / 2.0, Complex64::ZERO]);
    let [now, old] = [u, 16.0.into()].map(|value| Matrix::from_fn(1, |_, _| value));
    assert_eq!(f_hat(&now, &old, &theta, 53)[(0, 0)], Complex64::new(6.0, 1.0));
    // The value turns at the rate 1/2.
    assert!((flow(&u, &std::f64::consts::PI.into(), &theta) + 4.0).l1_norm() < 1e-15);
    assert_eq!(flow(&Complex64::ZERO, &Complex64::ONE, &theta), Complex64::ZERO);
}

#[test]
fn the_matrix_c_by_hand_under_each_reading() {
    // σ = 8 and the weights (1/8, 1/4, 5/8) make σα = 1, σγ = 5 and ψ = 10 + i/2.
    let c = |matrices| {
        let operators = Operators::new(&Complex64::from(8.0), &Triple::in_proportion(1, 2, 5), 53);
        let c = variants::as_read(operators, matrices).c;
        (c.diagonal, c.beside.re)
    };
    let psi = Complex64::new(10.0, 0.5);
    assert_eq!(
        [Matrices::Derived, Matrices::Printed, Matrices::Gathered].map(c),
        [(-psi, 5.0), (psi, 5.0), (-psi, 1.0)]
    );
}

#[test]
fn the_papers_weights_start_at_step_0() {
    assert_eq!(
        [0, 2].map(|n| Weights::Paper.at(n)),
        [Triple::in_proportion(3, 1, 4), Triple::in_proportion(9, 7, 16)]
    );
    assert_eq!(Weights::Paper.at(997).alpha - Rational::from((1, 4)), Rational::from(1) >> 1000);
}

#[test]
fn random_weights_are_fixed_for_good() {
    // SplitMix64's published outputs for the seed 0.
    assert_eq!(
        [0, 1, 2].map(|index| split_mix(0, index)),
        [0xe220_a839_7b1d_cdaf, 0x6e78_9e6a_a1b9_65f4, 0x06c4_5d18_8009_454f]
    );
    let expected = Triple::in_proportion(0x7b1d_cdaf, 0xe220_a839 - 0x7b1d_cdaf, (1 << 32) - 0xe220_a839);
    assert_eq!(Weights::Random(0).at(0), expected);
}

#[test]
fn the_mesh_places_its_nodes_and_exact_zeros() {
    let mesh =
        |settings: &[&str]| Case::open("table1-j10", settings).unwrap().scheme::<Complex64>(53).unwrap().mesh;
    let (even, odd) = (
        mesh(&["grid.intervals=6", "grid.lower=-1", "grid.upper=2", "time.start=7", "time.step=1/4"]),
        mesh(&["grid.intervals=3"]),
    );
    assert_eq!([even.x(0), even.x(5), even.t(-1), even.t(2)].map(|z| z.re), [-1.0, 1.5, 6.75, 7.5]);
    let cosines = [(1, 3), (1, 2), (2, 2), (5, 6), (25, 16)].map(|(wave, j)| even.cosine(wave, j).re);
    assert_eq!(cosines, [0.0, 0.5, -0.5, -1.0, -0.5]);
    let far = usize::MAX / 12 * 12 - 12;
    assert_eq!(even.cosine(far + 1, far + 2).re, 0.5);
    assert_eq!([odd.cosine(6, 1), odd.cosine(1, 6), odd.cosine(5, far + 1)].map(|z| z.re), [1.0, 1.0, 0.5]);
}

#[test]
fn a_problem_of_the_wrong_size_or_without_its_start_is_refused() {
    struct Sized(usize, usize);
    impl Problem for Sized {
        fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>, Error> {
            let (source, bits) = (self.1, mesh.bits());
            Ok(Data::new(random_matrix(self.0, 0, bits))
                .with_source(move |_| Ok(random_matrix(source, 0, bits))))
        }
    }
    let cause = |start, problem| {
        let case = Case::open("table1-j10", &["grid.intervals=2"]).unwrap().with_problem(problem);
        let run = |scheme: Scheme<Complex64>| {
            variants::run(&Scheme { reading: Reading { start, ..Reading::default() }, ..scheme }, |_, _| {
                Ok(())
            })
        };
        case.scheme(53).and_then(run).unwrap_err().to_string()
    };
    assert!(cause(Start::Taylor, Sized(4, 4)).contains("side 4, not J + 1 = 3"));
    assert!(cause(Start::Taylor, Sized(3, 2)).contains("side 2, not J + 1 = 3"));
    assert!(cause(Start::Exact, Sized(3, 3)).contains("needs an exact solution"));
    assert!(cause(Start::Given, Sized(3, 3)).contains("needs a second level"));
    assert!(cause(Start::Analytic, Sized(3, 3)).contains("needs the true"));
}
