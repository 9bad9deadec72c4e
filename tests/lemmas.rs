//! The paper's four lemma-level statements, checked on the specification in f64 and in MPC.
//!
//! Norms are max norms, and every random test is seeded. `cargo test lemma` runs this file.

use approx::{assert_abs_diff_eq, relative_eq};
use nls_oracle::number::{Gaussian, Power, random_matrix};
use nls_oracle::rug::{Complex, Rational};
use nls_oracle::spec::difference::{difference_form, f_hat, f_of, laplacian};
use nls_oracle::spec::nine_cases::nine_cases;
use nls_oracle::spec::{Operators, Tridiagonal, Triple, elimination};
use nls_oracle::{Case, Complex64, Field, Matrix, Number};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use quickcheck::{Gen, QuickCheck};

const F64: u32 = 53;
const MPC: u32 = 128;

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..Config::default() }
}

fn norm<N: Field>(x: &Matrix<N>) -> f64 {
    x.max_norm().to_f64()
}

fn power_of_two<N: Field>(exponent: i32, bits: u32) -> N {
    N::rational(&(Rational::from(1) << exponent), bits)
}

/// The matrix A for σα = 2^exponent.
fn a_matrix<N: Field>(exponent: i32, bits: u32) -> Tridiagonal<N> {
    Operators::new(&power_of_two(exponent + 1, bits), &Triple::midpoint(), bits).a
}

/// Section 2: ‖L_A − iI‖ ≤ C·h^ε when l ≤ h^(2+ε). The norm is in fact exactly 8σα, which is 16α·l/h²:
/// no X exceeds that, and a chessboard attains it.
#[test]
fn lemma_l_a_is_within_8_sigma_alpha_of_i() {
    fn holds<N: Field>(side: usize, exponent: i32, seed: u64, bits: u32) -> bool {
        let (a, i) = (a_matrix::<N>(exponent, bits), N::fraction(1, 1, bits).times_i());
        let gain = |x: &Matrix<N>| norm(&nine_cases(&a, x, bits).minus(&x.times(&i))) / norm(x);
        let chessboard =
            Matrix::from_fn(side, |j, m| N::fraction(if (j + m) % 2 == 0 { 1 } else { -1 }, 1, bits));
        // The entries are short binary fractions, so only the moduli are rounded.
        let (bound, rounding) = (libm::ldexp(8.0, exponent), 4.0 * f64::EPSILON);
        gain(&random_matrix(side, seed, bits)) <= bound * (1.0 + rounding)
            && relative_eq!(gain(&chessboard), bound, epsilon = 0.0, max_relative = rounding)
    }
    fn property(size: u8, exponent: i8, seed: u64) -> bool {
        let (side, exponent) = (usize::from(size % 7) + 2, i32::from(exponent % 40));
        holds::<Complex64>(side, exponent, seed, F64) && holds::<Complex>(side, exponent, seed, MPC)
    }
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 2026)).quickcheck(property as fn(u8, i8, u64) -> bool);
}

/// The error of solving L_A(X) = R for a known X, and ‖X‖/‖R‖.
fn inversion<N: Field>(side: usize, exponent: i32, seed: u64, bits: u32) -> (f64, f64) {
    let (a, x) = (a_matrix::<N>(exponent, bits), random_matrix(side, seed, bits));
    let right = nine_cases(&a, &x, bits);
    (norm(&elimination::solve(&a, &right, bits).minus(&x)), norm(&x) / norm(&right))
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Lemma 2.1 and Theorem 2.1: L_A is invertible. The paper needs small h and l, but it is true of all, and
    /// ‖L_A⁻¹‖ ≤ K = √(1 + 16σ²α²) + 4σα.
    #[test]
    fn lemma_2_1_l_a_is_invertible(side in 2..7usize, exponent in -30..30, seed: u64) {
        let four_sigma_alpha = libm::ldexp(4.0, exponent);
        let k = libm::hypot(1.0, four_sigma_alpha) + four_sigma_alpha;
        let (in_f64, in_mpc) = (inversion::<Complex64>(side, exponent, seed, F64), inversion::<Complex>(side, exponent, seed, MPC));
        for ((error, gain), bits) in [(in_f64, F64), (in_mpc, MPC)] {
            // Each row meets at most 64 roundings of ‖L_A‖ = K, and ‖L_A⁻¹‖ ≤ 2J too.
            prop_assert!(error <= libm::ldexp(64.0 * k * 2.0 * side as f64, -(bits as i32)));
            prop_assert!(gain <= k * (1.0 + 4.0 * f64::EPSILON));
        }
        // In exact arithmetic nothing is lost, however large σα is.
        prop_assert_eq!(inversion::<Gaussian>(side.min(4), 4 * exponent, seed, 0).0, 0.0);
    }
}

/// A smooth function on [0, π]², with ∂u/∂n = 0, that is put into the scheme with θ = 1/4.
#[derive(Clone)]
struct Smooth {
    weights: Triple,
    /// Whether f enters as f̂, or else as f(Uⁿ).
    averages_f: bool,
    /// Adds 16x²(2x − 3π), whose third derivative does not vanish on the boundary.
    has_cubic: bool,
    seed: u64,
}

impl Smooth {
    /// u = Σ a·exp(iωt)·cos(px)·cos(qy), with each term times `factor(ω, p² + q²)`.
    fn modes<N: Number>(&self, last: usize, t: &N, bits: u32, factor: impl Fn(i64, i64) -> N) -> Matrix<N> {
        let whole = |k: i64| N::fraction(k, 1, bits);
        let random = |k: usize| random_matrix::<N>(2, self.seed, bits).entries()[k].clone() + &whole(2);
        // The first term keeps u clear of 0.
        let terms =
            [(whole(12), 1, 0, 0), (random(0), -2, 1, 2), (random(1), 3, 3, 1)].map(|(a, omega, p, q)| {
                let cosines =
                    |wave: i64| (0..=last as i64).map(|j| N::cos_pi(wave * j, last as u32, bits)).collect();
                let (along_x, along_y): (Vec<N>, Vec<N>) = (cosines(p), cosines(q));
                let amplitude = a * &(whole(omega) * t).cis() * &factor(omega, p * p + q * q);
                Matrix::from_fn(last + 1, |j, m| amplitude.clone() * &along_x[j] * &along_y[m])
            });
        terms[0].plus(&terms[1]).plus(&terms[2])
    }

    /// The truncation error at t = 0, for l = 2^−k. With `exact_in_space`, that of time alone.
    fn truncation_error<N: Number>(&self, last: usize, k: i32, exact_in_space: bool, bits: u32) -> f64 {
        let whole = |k: i64| N::fraction(k, 1, bits);
        let (pi, theta) = (N::exact(&"pi".parse().unwrap(), bits), Power::new(&"1/4".parse().unwrap(), bits));
        let (h, l) = (pi.clone() * &N::fraction(1, last as i64, bits), power_of_two::<N>(-k, bits));
        let cubic = |polynomial: &dyn Fn(N) -> N| {
            let share = N::fraction(self.has_cubic.into(), 1, bits);
            Matrix::from_fn(last + 1, |j, _| polynomial(whole(j as i64) * &h) * &share)
        };
        let steady = cubic(&|x| (whole(2) * &x - &(whole(3) * &pi)) * &x * &x * &whole(16));
        let [next, now, old] =
            [1, 0, -1].map(|n| self.modes(last, &(whole(n) * &l), bits, |_, _| whole(1)).plus(&steady));

        let f = if self.averages_f { f_hat(&now, &old, &theta, bits) } else { f_of(&now, &theta) };
        let scheme = difference_form([&h, &l], &self.weights, [&next, &now, &old], bits).plus(&f);
        let true_laplacian = self
            .modes(last, &whole(0), bits, |_, squares| whole(-squares))
            .plus(&cubic(&|x| (whole(6) * &x - &(whole(3) * &pi)) * &whole(32)));
        let equation = self
            .modes(last, &whole(0), bits, |omega, _| whole(-omega))
            .plus(&if exact_in_space { laplacian(&h, &now) } else { true_laplacian })
            .plus(&f_of(&now, &theta));
        norm(&scheme.minus(&equation))
    }

    /// The observed order as (J, k) goes from the first pair to the second, in f64 and in MPC.
    fn orders(&self, steps: [(usize, i32); 2], exact_in_space: bool) -> [f64; 2] {
        let order = |error: &dyn Fn(usize, i32) -> f64| {
            libm::log2(error(steps[0].0, steps[0].1) / error(steps[1].0, steps[1].1))
        };
        [
            order(&|last, k| self.truncation_error::<Complex64>(last, k, exact_in_space, F64)),
            order(&|last, k| self.truncation_error::<Complex>(last, k, exact_in_space, MPC)),
        ]
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    /// Lemma 3.1: the truncation error is O(h² + l²). In h that holds if the third normal derivative of u vanishes
    /// on the boundary. Otherwise the order there is 1.
    #[test]
    fn lemma_3_1_the_truncation_order_in_space_is_2(seed: u64) {
        let smooth = Smooth { weights: Triple::in_proportion(3, 1, 4), averages_f: true, has_cubic: false, seed };
        // At J = 32 the next term in h is about 1% of the first, and l = 2⁻²⁴ adds less.
        for order in smooth.orders([(32, 24), (64, 24)], false) {
            assert_abs_diff_eq!(order, 2.0, epsilon = 0.02);
        }
        // The cubic is large, so that here too the term in h² is about 1% of the first.
        for order in (Smooth { has_cubic: true, ..smooth }).orders([(64, 20), (128, 20)], false) {
            assert_abs_diff_eq!(order, 1.0, epsilon = 0.02);
        }
    }

    /// In l the lemma fails: f̂ is centred at tₙ − l/2, so the order is 1 even for α = γ. With f(Uⁿ) for f̂ it is 2,
    /// but only for α = γ.
    #[test]
    fn lemma_3_1_the_truncation_order_in_time_is_1(seed: u64) {
        for ([alpha, beta, gamma], averages_f, expected) in [([1, 2, 1], true, 1.0), ([3, 1, 4], false, 1.0), ([1, 2, 1], false, 2.0)] {
            let smooth = Smooth { weights: Triple::in_proportion(alpha, beta, gamma), averages_f, has_cubic: false, seed };
            // At l = 2⁻¹² the next term is under 1% of the first.
            for order in smooth.orders([(4, 12), (4, 13)], true) {
                assert_abs_diff_eq!(order, expected, epsilon = 0.02);
            }
        }
    }
}

/// The norm of each level, from the specification.
fn norms<N: Number>(case: &Case, bits: u32) -> Vec<f64> {
    let mut norms = Vec::new();
    let keep = |_, level: &Matrix<N>| {
        norms.push(norm(level));
        Ok(())
    };
    case.scheme(bits).unwrap().run(keep).unwrap();
    norms
}

/// ‖Uⁿ⁺¹‖ after one step from random levels of size 2^exponent, as a share of the proved bound.
fn share_of_bound<N: Number>(case: &Case, exponent: i32, seed: u64, bits: u32) -> f64 {
    let level =
        |seed| random_matrix::<N>(case.intervals() + 1, seed, bits).times(&power_of_two(exponent, bits));
    let (now, old) = (level(seed), level(!seed));
    let next = case.scheme(bits).unwrap().step(0, &now, &old).unwrap();
    let [alpha, beta, gamma] =
        case.weights(0).unwrap().map(|weight| weight * 2.0 * case.l() / (case.h() * case.h()));
    let f = |size: f64| size + libm::pow(size, 1.0 - 2.0 * case.theta());
    let known = 8.0 * beta * norm(&now)
        + (1.0 + 8.0 * gamma) * norm(&old)
        + case.l() * (f(norm(&now)) + f(norm(&old)));
    norm(&next) / ((libm::hypot(1.0, 4.0 * alpha) + 4.0 * alpha) * known)
}

proptest! {
    #![proptest_config(seeded(100))]

    /// Lemma 3.2, the part that holds: ‖Uⁿ⁺¹‖ ≤ K·(8σβ‖Uⁿ‖ + (1 + 8σγ)‖Uⁿ⁻¹‖ + l·F(Uⁿ) + l·F(Uⁿ⁻¹)),
    /// where F(U) = ‖U‖ + ‖U‖^(1−2θ).
    #[test]
    fn lemma_3_2_one_step_is_bounded(intervals in 1..7usize, theta in -100..50, step in -5..2, exponent in -40..40, seed: u64) {
        let settings = format!(
            "grid.intervals={intervals} problem.theta={theta}/100 time.step=1e{step} scheme.weights=random scheme.seed={seed}"
        );
        let case = Case::open("constant-growth", &settings.split(' ').collect::<Vec<_>>())?;
        prop_assert!(share_of_bound::<Complex64>(&case, exponent, seed, F64) <= 1.0);
        prop_assert!(share_of_bound::<Complex>(&case, exponent, seed, MPC) <= 1.0);
    }
}

/// Lemma 3.2 claims Lyapunov boundedness, a bound that is the same for all n. There is none. The equation keeps the
/// modulus of both witnesses, and the scheme takes it past a million: constant data, and a linear mode with γ > α.
#[test]
fn lemma_3_2_boundedness_for_all_n_fails() {
    let last_norms = |name: &str, settings: &[&str]| {
        let case = Case::open(name, settings).unwrap();
        [norms::<Complex64>(&case, F64), norms::<Complex>(&case, MPC)].map(|norms| norms[case.steps()])
    };
    let mode = ["time.step=1/4", "time.steps=80"];
    for [in_f64, in_mpc] in [
        last_norms("constant-growth", &["time.step=1/4", "time.steps=1000"]),
        last_norms("mode-growth", &mode),
    ] {
        // The two precisions agree, so rounding is not what grows.
        assert!(in_mpc > 1e6 && relative_eq!(in_f64, in_mpc, max_relative = 1e-9), "{in_f64} {in_mpc}");
    }
    let exchanged = last_norms("mode-growth", &[mode[0], mode[1], "scheme.weights=1/2,1/4,1/4"]);
    assert!(exchanged.iter().all(|&norm| norm < 1.0), "with α > γ the mode decays");
}
