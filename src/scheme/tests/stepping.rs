//! Whole runs, against the difference equation written out anew on the nine cases.

use proptest::prelude::*;
use rug::ops::Pow;
use rug::{Complex, Float};

use crate::case::{Case, table_row};
use crate::error::{Error, Result};
use crate::number::{Field, Matrix, Number};
use crate::scheme::stencil::linear_part;
use crate::scheme::{
    Choice, Data, Matrices, Mesh, Nonlinearity, Problem, Reading, Source, Start, Triple, Weights,
};
use crate::testing::{random_matrix, relative_error_bits, seeded};

const BITS: u32 = 192;
const STEPS: usize = 4;

/// Unrelated random matrices for everything that a reading may ask for. U⁰ has a zero.
#[derive(Debug, Clone, Copy)]
struct Noise(u64);

impl Noise {
    fn matrix<N: Field>(self, side: usize, role: isize, bits: u32) -> Matrix<N> {
        random_matrix(side, self.0.wrapping_add_signed(role as i64), bits)
    }
}

impl Problem for Noise {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>> {
        let (noise, side, bits) = (*self, mesh.side(), mesh.bits());
        let mut initial = noise.matrix(side, 100, bits);
        initial[(0, 1)] = N::fraction(0, 1, bits);
        Ok(Data::new(initial)
            .with_laplacian(noise.matrix(side, 200, bits))
            .with_second(noise.matrix(side, 300, bits))
            .with_exact(move |n| Ok(noise.matrix(side, 400 + n, bits)))
            .with_source(move |n| Ok(noise.matrix(side, n, bits))))
    }
}

/// On [0, 3]² with l = 1/8.
fn case(intervals: usize, theta: f64, reading: Reading, seed: u64) -> Case<Noise> {
    let settings =
        ["grid.lower=0", "grid.upper=3", &format!("time.steps={STEPS}"), &format!("problem.theta={theta}")];
    Case { reading, ..table_row(intervals, 8, &settings).unwrap() }.with_problem(Noise(seed))
}

/// 1 − |u|^(−2θ), or 0 at 0.
fn rate(u: &Complex, theta: f64) -> Float {
    let modulus = u.clone().abs().real().clone();
    if modulus.is_zero() { modulus } else { 1 - modulus.pow(-2.0 * theta) }
}

/// The largest residual of any step.
fn residual(case: &Case<Noise>, levels: &[Matrix<Complex>]) -> f64 {
    let (side, theta, reading) = (case.intervals() + 1, case.theta(), &case.reading);
    let noise = |role: isize| case.problem.matrix::<Complex>(side, role, BITS);
    let f = |u: &Complex| u.clone() * rate(u, theta);
    let flow =
        |u: &Complex, sign: i8| u.clone() * Complex::with_val(BITS, (0, rate(u, theta) * sign / 8)).exp();
    let per_h_squared = Complex::with_val(BITS, case.intervals().pow(2)) / 9;
    let zero = levels[0].map(|_| Complex::new(BITS));
    let laplacian = match reading.start {
        Start::Analytic => noise(200),
        _ => linear_part(
            &per_h_squared,
            &Triple::in_proportion(0, 1, 0),
            Matrices::Derived,
            [&zero, &levels[0], &zero],
            BITS,
        ),
    };
    let slope = |at| f(&levels[0][at]) + &laplacian[at] - &noise(0)[at];
    let before = Matrix::from_fn(side, |j, m| &levels[0][(j, m)] - slope((j, m)).times_i() / 8u8);
    let step = |n: usize| {
        let (next, now, old) = (&levels[n + 1], &levels[n], if n == 0 { &before } else { &levels[n - 1] });
        let (new, older) = match reading.nonlinearity {
            Nonlinearity::Split => (next.map(|u| flow(u, -1)), old.map(|u| flow(u, 1))),
            _ => (next.clone(), old.clone()),
        };
        let linear = linear_part(
            &(per_h_squared.clone() / 4),
            &reading.weights.at(n, BITS),
            reading.matrices,
            [&new, now, &older],
            BITS,
        );
        let sources =
            [noise(n as isize), noise(n as isize - isize::from(reading.source == Source::Averaged))];
        let forcing = |at| match reading.nonlinearity {
            Nonlinearity::Averaged => f(&now[at]) + f(&old[at]),
            Nonlinearity::Centred => f(&now[at]) * 2u8,
            Nonlinearity::Split => Complex::new(BITS),
        } - &sources[0][at] - &sources[1][at];
        let size = next.max_norm().max(&now.max_norm()).to_f64();
        Matrix::from_fn(side, |j, m| forcing((j, m)) / 8u8 + &linear[(j, m)]).max_norm().to_f64() / size
    };
    match reading.start {
        Start::Exact => assert_eq!(levels[1], noise(401)),
        Start::Given => assert_eq!(levels[1], noise(300)),
        _ => {}
    }
    (usize::from(matches!(reading.start, Start::Exact | Start::Given))..STEPS).map(step).fold(0.0, f64::max)
}

fn choice<C: Choice + std::fmt::Debug>() -> impl Strategy<Value = C> {
    (0..C::NAMED.len()).prop_map(|index| C::NAMED[index].1)
}

fn readings() -> impl Strategy<Value = Reading> {
    let weights = prop_oneof![
        Just(Weights::Paper),
        any::<u64>().prop_map(Weights::Random),
        Just(Weights::Constant(Triple::in_proportion(0, 1, 2))),
        Just(Weights::List([0, 1, 0, 5].map(|alpha| Triple::in_proportion(alpha, 1, 1)).into())),
    ];
    (weights, choice(), choice(), choice(), choice()).prop_map(
        |(weights, matrices, nonlinearity, source, start)| {
            let weights = if nonlinearity == Nonlinearity::Split {
                Weights::Constant(Triple::midpoint())
            } else {
                weights
            };
            Reading { weights, matrices, nonlinearity, source, start }
        },
    )
}

/// Dyadic, so that the f64 is the number. They reach each way of taking the power.
fn thetas() -> impl Strategy<Value = f64> {
    prop::sample::select(vec![0.25, 0.0, -0.5, -1.0, 0.375, 0.4921875])
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn every_reading_solves_its_equation(intervals in 1..5usize, theta in thetas(), reading in readings(), seed: u64) {
        let case = case(intervals, theta, reading, seed);
        let levels = case.levels_at(BITS)?.collect::<Result<Vec<_>>>()?;
        prop_assert_eq!(levels.len(), STEPS + 1);
        // 192 bits are 57 digits; the cubic term of a level of size 100 costs four.
        prop_assert!(residual(&case, &levels) < 1e-50);
        // Four steps amplify f64's rounding by at most about 2⁴ each.
        let double = case.levels()?.last().unwrap()?;
        prop_assert!(relative_error_bits(&double, &levels[STEPS]) < -36.0);
    }

    #[test]
    fn a_step_obeys_the_proved_bound(intervals in 1..9usize, theta in thetas(), seed: u64) {
        let case = case(intervals, theta, Reading { weights: Weights::Random(seed), ..Reading::default() }, seed);
        let norms = case.levels()?.map(|level| level.unwrap().max_norm().to_f64()).collect::<Vec<_>>();
        let (sigma, l) = (2.0 * case.l() / (case.h() * case.h()), case.l());
        let f = |norm: f64| norm + libm::pow(norm, 1.0 - 2.0 * theta);
        for n in 1..STEPS {
            let [alpha, beta, gamma] = case.weights(n).unwrap().map(|weight| 4.0 * sigma * weight);
            let right = 2.0 * beta * norms[n] + (1.0 + 2.0 * gamma) * norms[n - 1] + l * (f(norms[n]) + f(norms[n - 1]));
            prop_assert!(norms[n + 1] <= (libm::hypot(1.0, alpha) + alpha) * (right + 2.0 * l * 2f64.sqrt()));
        }
    }
}

#[test]
fn an_explicit_step_keeps_distant_zeros_exact() {
    struct Spike;
    impl Problem for Spike {
        fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>> {
            Ok(Data::new(Matrix::from_fn(mesh.side(), |j, m| {
                N::fraction(i64::from(j + m == 0), 1, mesh.bits())
            })))
        }
    }
    let case = table_row(9, 2, &["scheme.weights=0,1,0"]).unwrap().with_problem(Spike);
    let last = case.levels().unwrap().last().unwrap().unwrap();
    assert!(last.nodes().all(|(j, m)| j + m <= 3 || last[(j, m)].is_zero()) && !last[(1, 1)].is_zero());
}

#[test]
fn a_run_ends_at_its_first_overflow() {
    let case =
        crate::case::builtin_case("constant-growth", &["problem.theta=-1", "problem.value=1e60"]).unwrap();
    let outcomes: Vec<_> = case.levels().unwrap().map(|level| level.map(drop)).collect();
    assert_eq!(outcomes, [Ok(()), Err(Error::Overflow { level: 1 })]);
}

#[test]
fn a_problem_of_the_wrong_size_or_without_its_start_is_refused() {
    struct Sized(usize, usize);
    impl Problem for Sized {
        fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>> {
            let (source, bits) = (self.1, mesh.bits());
            Ok(Data::new(random_matrix(self.0, 0, bits))
                .with_source(move |_| Ok(random_matrix(source, 0, bits))))
        }
    }
    let cause = |start, problem| {
        let case = case(2, 0.25, Reading { start, ..Reading::default() }, 0).with_problem(problem);
        case.levels().err().unwrap().to_string()
    };
    assert!(cause(Start::Taylor, Sized(4, 4)).contains("side 4, not J + 1 = 3"));
    assert!(cause(Start::Taylor, Sized(3, 2)).contains("side 2, not J + 1 = 3"));
    assert!(cause(Start::Exact, Sized(3, 3)).contains("needs an exact solution"));
    assert!(cause(Start::Given, Sized(3, 3)).contains("needs a second level"));
    assert!(cause(Start::Analytic, Sized(3, 3)).contains("needs the true"));
}

#[test]
fn the_mesh_places_its_nodes_and_exact_zeros() {
    let grid = table_row(6, 4, &["grid.lower=-1", "grid.upper=2", "time.start=7"]).unwrap().grid;
    let mesh = Mesh::<crate::Complex64>::new(&grid, 53);
    assert_eq!(
        [mesh.x(0), mesh.x(5), mesh.t(-1), mesh.t(2), mesh.sigma].map(|z| z.re),
        [-1.0, 1.5, 6.75, 7.5, 2.0]
    );
    assert_eq!(
        [(1, 3), (1, 2), (2, 2), (5, 6), (25, 16)].map(|(wave, j)| mesh.cosine(wave, j).re),
        [0.0, 0.5, -0.5, -1.0, -0.5]
    );
    let far = usize::MAX / 12 * 12 - 12;
    assert_eq!(mesh.cosine(far + 1, far + 2).re, 0.5);
    let odd = Mesh::<crate::Complex64>::new(&table_row(3, 4, &[]).unwrap().grid, 53);
    assert_eq!([odd.cosine(6, 1), odd.cosine(1, 6), odd.cosine(5, far + 1)].map(|z| z.re), [1.0, 1.0, 0.5]);
}

#[test]
fn an_exact_solution_can_be_forgotten() {
    let mut data = table_row(2, 1, &[]).unwrap().scheme::<crate::Complex64>(53).unwrap().data;
    assert!(data.exact(0).unwrap().is_some());
    data.forget_exact();
    assert_eq!(data.exact(0), Ok(None));
}
