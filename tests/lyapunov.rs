//! The public Lyapunov operator, for a general W.

use nls_oracle::lyapunov::{self, solve};
use nls_oracle::number::{Gaussian, random_matrix};
use nls_oracle::rug::Complex;
use nls_oracle::spec::Tridiagonal;
use nls_oracle::{Complex64, Error, Field, Matrix};

#[test]
fn elimination_inverts_a_complex_w_exactly() {
    for (side, seed) in (1..4).flat_map(|side| (0..10).map(move |seed| (side, 2 * seed))) {
        let [w, x] = [0, 1].map(|k| random_matrix::<Gaussian>(side, seed + k, 0));
        assert_eq!(solve(&w, &lyapunov::apply(&w, &x).unwrap()), Ok(x));
    }
}

#[test]
fn w_acts_on_j_and_its_plain_transpose_on_m() {
    let matrix = |entries: [(i8, i8); 4]| {
        Matrix::from_entries(entries.map(|(re, im)| Gaussian { re: re.into(), im: im.into() }).to_vec())
            .unwrap()
    };
    let (w, x) = (matrix([(0, 0), (0, 1), (0, 0), (0, 0)]), matrix([(1, 0), (2, 0), (3, 0), (4, 0)]));
    assert_eq!(lyapunov::apply(&w, &x), Ok(matrix([(0, 5), (0, 4), (0, 4), (0, 0)])));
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
