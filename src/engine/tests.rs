//! The engine's two solvers, against the specification's elimination at 1024 bits.

use num_complex::Complex64;
use proptest::prelude::*;
use rug::{Complex, Rational};

use super::{CosineSolver, LinearSolver, RefinementSolver};
use crate::number::{Field, Matrix, random_matrix};
use crate::spec::{Tridiagonal, elimination};
use crate::testing::{relative_error_bits, seeded};

const TRUTH: u32 = 1024;
/// Four transforms of up to six terms each, and a division, lose fewer bits than this.
const LOST: f64 = 8.0;

fn power_of_two<N: Field>(exponent: i32, bits: u32) -> N {
    N::rational(&(Rational::from(1) << exponent), bits)
}

/// The bits by which ‖R‖ exceeds ‖X‖. The solvers' errors are in proportion to ‖R‖.
fn shrinkage(x: &Matrix<Complex>) -> f64 {
    -x.max_norm().log2().to_f64().min(0.0)
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn the_solvers_agree_on_a(side in 2..7usize, exponent in -40..80, bits in 24..400u32, seed: u64) {
        let a = Tridiagonal::new(Complex::with_val(TRUTH, (0, 0.5)), power_of_two(exponent, TRUTH));
        let truth = elimination::solve(&a, &random_matrix(side, seed, TRUTH), TRUTH);
        let lost = LOST + shrinkage(&truth);
        let double = CosineSolver::<Complex64>::new(side - 1, 53).solve(&power_of_two(exponent, 53), random_matrix(side, seed, 53));
        prop_assert!(relative_error_bits(&double, &truth) < lost - 53.0);
        let (sigma_alpha, right) = (power_of_two::<Complex>(exponent, bits), random_matrix(side, seed, bits));
        let wide = CosineSolver::new(side - 1, bits).solve(&sigma_alpha, right.clone());
        prop_assert!(relative_error_bits(&wide, &truth) < lost - f64::from(bits));
        let refined = RefinementSolver::new(side - 1, bits).solve(&sigma_alpha, right.clone());
        prop_assert!(relative_error_bits(&refined, &truth) < lost - f64::from(bits));
    }

}

/// The long division is called directly, since the solver would hide its failure behind the cosine solver.
#[test]
fn long_division_is_accurate_on_any_scale() {
    for (side, exponent, scale) in [(2, 0, 0), (5, -3, 3000), (6, 24, -3000), (14, 2, 0)] {
        let right = random_matrix::<Complex>(side, 5, 200).map(|z| z.clone() << scale);
        let wide_right = right.map(|z| Complex::with_val(TRUTH, z));
        let truth = CosineSolver::new(side - 1, TRUTH).solve(&power_of_two(exponent, TRUTH), wide_right);
        let (solver, sigma_alpha) =
            (RefinementSolver::new(side - 1, 200), power_of_two::<Complex>(exponent, 200));
        let mut divided = right.clone();
        solver.divide(sigma_alpha.real(), &mut divided).unwrap();
        // It stops at a remainder of a quarter of R's last place, and rounding X adds half of X's.
        assert!(
            relative_error_bits(&divided, &truth) < shrinkage(&truth.map(|z| z.clone() >> scale)) - 199.0,
            "side {side}"
        );
        assert_eq!(solver.solve(&sigma_alpha, right.clone()), divided);
    }
}

#[test]
fn past_its_range_the_refinement_leaves_the_work_to_the_cosine_solver() {
    let (sigma_alpha, right) = (power_of_two::<Complex>(25, 200), random_matrix(5, 5, 200));
    let direct = CosineSolver::new(4, 200).solve(&sigma_alpha, right.clone());
    assert_eq!(RefinementSolver::new(4, 200).solve(&sigma_alpha, right.clone()), direct);
}

#[test]
fn refinement_keeps_zero_and_passes_on_infinity() {
    let (solver, one) = (RefinementSolver::new(2, 64), Complex::with_val(64, 1));
    let zero = Matrix::from_fn(3, |_, _| Complex::new(64));
    assert_eq!(solver.solve(&one, zero.clone()), zero);
    let spoilt =
        Matrix::from_fn(3, |j, m| Complex::with_val(64, if j + m == 0 { f64::INFINITY } else { 1.0 }));
    assert!(!solver.solve(&one, spoilt).is_finite());
}
