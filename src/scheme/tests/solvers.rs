//! The three solvers against each other. Elimination at 1024 bits stands for the truth.

use num_complex::Complex64;
use proptest::prelude::*;
use rug::{Complex, Rational};

use crate::error::Error;
use crate::number::{Field, Gaussian, Matrix};
use crate::scheme::elimination::solve;
use crate::scheme::{CosineSolver, RefinementSolver, Solver, Tridiagonal, lyapunov};
use crate::testing::{gaussian, random_matrix, relative_error_bits, seeded};

const TRUTH: u32 = 1024;
/// Four transforms of up to six terms each, and a division, lose fewer bits than this.
const LOST: f64 = 8.0;

fn power_of_two<N: Field>(exponent: i32, bits: u32) -> N {
    N::rational(&(Rational::from(1) << exponent), bits)
}

fn by_elimination(shift: Complex, exponent: i32, side: usize, seed: u64) -> Matrix<Complex> {
    let w = Tridiagonal::new(shift / 2, power_of_two(exponent, TRUTH)).to_matrix(side, TRUTH);
    solve(&w, &random_matrix(side, seed, TRUTH)).unwrap()
}

/// The bits by which ‖R‖ exceeds ‖X‖. The solvers' errors are in proportion to ‖R‖.
fn shrinkage(x: &Matrix<Complex>) -> f64 {
    -x.max_norm().log2().to_f64().min(0.0)
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_solvers_agree_on_a(side in 2..7usize, exponent in -40..80, bits in 24..400u32, seed: u64) {
        let truth = by_elimination(Complex::with_val(TRUTH, (0, 1)), exponent, side, seed);
        let lost = LOST + shrinkage(&truth);
        let double = CosineSolver::<Complex64>::new(side - 1, 53).solve(&power_of_two(exponent, 53), &random_matrix(side, seed, 53));
        prop_assert!(relative_error_bits(&double, &truth) < lost - 53.0);
        let (sigma_alpha, right) = (power_of_two::<Complex>(exponent, bits), random_matrix(side, seed, bits));
        let wide = CosineSolver::new(side - 1, bits).solve(&sigma_alpha, &right);
        prop_assert!(relative_error_bits(&wide, &truth) < lost - f64::from(bits));
        let refined = RefinementSolver::new(side - 1, bits).solve(&sigma_alpha, &right);
        prop_assert!(relative_error_bits(&refined, &truth) < lost - f64::from(bits));
    }

    #[test]
    fn the_solvers_agree_on_a_real_w_with_a_complex_right_side(side in 2..7usize, exponent in -10..10, seed: u64) {
        let truth = by_elimination(Complex::with_val(TRUTH, -1), exponent, side, seed);
        let (factor, right) = (power_of_two(exponent, 53), random_matrix(side, seed, 53));
        let fast = CosineSolver::new(side - 1, 53).solve_shifted(&-Complex64::ONE, &factor, &right);
        prop_assert!(relative_error_bits(&fast, &truth) < LOST + shrinkage(&truth) - 53.0);
    }

    #[test]
    fn elimination_inverts_any_complex_w(side in 1..4usize, seed: u32) {
        let [w, x] = [0, 1].map(|k| random_matrix::<Gaussian>(side, u64::from(seed) + k, 0));
        prop_assert_eq!(solve(&w, &lyapunov::apply(&w, &x)?), Ok(x));
    }
}

#[test]
fn w_acts_on_j_and_its_plain_transpose_on_m() {
    let matrix = |entries: [(i8, i8); 4]| {
        Matrix::from_entries(entries.map(|(re, im)| gaussian(re, im)).to_vec()).unwrap()
    };
    let (w, x) = (matrix([(0, 0), (0, 1), (0, 0), (0, 0)]), matrix([(1, 0), (2, 0), (3, 0), (4, 0)]));
    assert_eq!(lyapunov::apply(&w, &x), Ok(matrix([(0, 5), (0, 4), (0, 4), (0, 0)])));
}

/// The long division is called directly, since the solver would hide its failure behind the cosine solver.
#[test]
fn long_division_is_accurate_on_any_scale() {
    for (side, exponent, scale) in [(2, 0, 0), (5, -3, 3000), (6, 24, -3000), (14, 2, 0)] {
        let right = random_matrix::<Complex>(side, 5, 200).map(|z| z.clone() << scale);
        let wide_right = right.map(|z| Complex::with_val(TRUTH, z));
        let truth = CosineSolver::new(side - 1, TRUTH).solve(&power_of_two(exponent, TRUTH), &wide_right);
        let (solver, sigma_alpha) =
            (RefinementSolver::new(side - 1, 200), power_of_two::<Complex>(exponent, 200));
        let divided = solver.divide(sigma_alpha.real(), &right.map(|z| z)).unwrap();
        // It stops at a remainder of a quarter of R's last place, and rounding X adds half of X's.
        assert!(
            relative_error_bits(&divided, &truth) < shrinkage(&truth.map(|z| z.clone() >> scale)) - 199.0,
            "side {side}"
        );
        assert_eq!(solver.solve(&sigma_alpha, &right), divided);
    }
}

#[test]
fn past_its_range_the_refinement_leaves_the_work_to_the_cosine_solver() {
    let (sigma_alpha, right) = (power_of_two::<Complex>(25, 200), random_matrix(5, 5, 200));
    let direct = CosineSolver::new(4, 200).solve(&sigma_alpha, &right);
    assert_eq!(RefinementSolver::new(4, 200).solve(&sigma_alpha, &right), direct);
}

#[test]
fn refinement_keeps_zero_and_passes_on_infinity() {
    let (solver, one) = (RefinementSolver::new(2, 64), Complex::with_val(64, 1));
    let zero = Matrix::from_fn(3, |_, _| Complex::new(64));
    assert_eq!(solver.solve(&one, &zero), zero);
    let spoilt =
        Matrix::from_fn(3, |j, m| Complex::with_val(64, if j + m == 0 { f64::INFINITY } else { 1.0 }));
    assert!(!solver.solve(&one, &spoilt).is_finite());
}

#[test]
fn a_singular_operator_is_an_error_at_every_precision() {
    // D has the eigenvalue 0, and a third of it is rounded.
    fn solve_d<N: Field>(side: usize, bits: u32) -> Option<Error> {
        let d = Tridiagonal::new(N::fraction(0, 1, bits), N::fraction(1, 3, bits)).to_matrix(side, bits);
        solve(&d, &random_matrix(side, 1, bits)).err()
    }
    for side in 2..6 {
        for error in
            [solve_d::<Gaussian>(side, 0), solve_d::<Complex64>(side, 53), solve_d::<Complex>(side, 100)]
        {
            assert_eq!(error, Some(Error::Singular));
        }
    }
}

#[test]
fn a_pivot_is_lost_at_4_epsilon_times_the_size() {
    // The Kronecker matrix is diag(2, 1 + d, 1 + d, 2d), of size 4, so 2d must exceed 16·2⁻⁵²·2.
    let solves = |d: f64| {
        let w = Matrix::from_fn(2, |j, m| Complex64::from([1.0, 0.0, d][j + m]));
        solve(&w, &w).is_ok()
    };
    assert!(!solves(16.0 * f64::EPSILON) && solves(17.0 * f64::EPSILON));
}

#[test]
fn elimination_refuses_what_it_cannot_take() {
    let filled = |side: usize, value: f64| Matrix::from_fn(side, |_, _| Complex64::from(value));
    let cause = |w, right| solve(&w, &right).unwrap_err().to_string();
    assert!(cause(filled(2, 1.0), filled(3, 1.0)).contains("W has side 2 and its operand has side 3"));
    assert!(cause(filled(49, 1.0), filled(49, 1.0)).contains("the limit is 48"));
    assert!(cause(filled(48, 1.0), filled(48, f64::NAN)).contains("infinite or NaN"));
    assert!(lyapunov::apply(&filled(2, 1.0), &filled(3, 1.0)).is_err());
}
