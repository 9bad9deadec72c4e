//! The paper's bounds on L_A, in exact arithmetic.

use quickcheck::{Gen, QuickCheck};
use rug::Rational;

use crate::number::{Field, Gaussian, Matrix};
use crate::scheme::elimination::solve;
use crate::scheme::{Matrices, Operators, Tridiagonal, Triple};
use crate::testing::{gaussian, random_matrix};

fn check<F: quickcheck::Testable>(property: F) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 2026)).tests(40).quickcheck(property);
}

/// A with α = 1/2 and σ = 2^exponent, and its σα.
fn a_matrix(exponent: i8) -> (Tridiagonal<Gaussian>, Rational) {
    let sigma = Rational::from(1) << i32::from(exponent);
    (Operators::new(&gaussian(&sigma, 0), &Triple::midpoint(), Matrices::Derived, 0).a, sigma / 2u8)
}

fn squared_norm(x: &Matrix<Gaussian>) -> Rational {
    x.entries().iter().map(Gaussian::modulus_squared).max().unwrap()
}

/// ‖L_A(X) − iX‖² against (8σα‖X‖)².
fn against_the_bound(x: &Matrix<Gaussian>, exponent: i8) -> std::cmp::Ordering {
    let (a, sigma_alpha) = a_matrix(exponent);
    let distance = squared_norm(&a.lyapunov(x).minus(&x.map(|z| z.clone().times_i())));
    distance.cmp(&((sigma_alpha * 8u8).square() * squared_norm(x)))
}

#[test]
fn the_distance_from_i_never_exceeds_8_sigma_alpha() {
    fn property(size: u8, exponent: i8, seed: u64) -> bool {
        against_the_bound(&random_matrix(usize::from(size % 7) + 2, seed, 0), exponent).is_le()
    }
    check(property as fn(u8, i8, u64) -> bool);
}

#[test]
fn the_chessboard_attains_it() {
    fn property(size: u8, exponent: i8) -> bool {
        let chessboard = Matrix::from_fn(usize::from(size % 7) + 2, |j, m| {
            gaussian(if (j + m) % 2 == 0 { 1 } else { -1 }, 0)
        });
        against_the_bound(&chessboard, exponent).is_eq()
    }
    check(property as fn(u8, i8) -> bool);
}

#[test]
fn l_a_is_invertible_for_sigma_up_to_2_to_the_127() {
    fn property(size: u8, exponent: i8, seed: u64) -> bool {
        let (side, a) = (usize::from(size % 3) + 2, a_matrix(exponent).0);
        let x = random_matrix(side, seed, 0);
        solve(&a.to_matrix(side, 0), &a.lyapunov(&x)) == Ok(x)
    }
    assert!(property(2, i8::MAX, 0));
    check(property as fn(u8, i8, u64) -> bool);
}
