//! The matrices A, B and C, and the Lyapunov operator L_W(X) = WX + XWᵀ.

use super::{Matrices, Triple};
use crate::error::Error;
use crate::number::{Field, Matrix};

/// L_W(X) = WX + XWᵀ for any square W; an error if X has another size.
///
/// ```
/// use nls_oracle::{Complex64, Matrix, lyapunov};
///
/// let w = Matrix::from_fn(2, |j, m| Complex64::new(if j == m { 1.5 } else { 0.0 }, 0.0));
/// let x = Matrix::from_fn(2, |j, m| Complex64::new(j as f64, m as f64));
/// assert_eq!(lyapunov::apply(&w, &x)?, x.map(|entry| entry * 3.0));
/// # Ok::<(), nls_oracle::Error>(())
/// ```
pub fn apply<N: Field>(w: &Matrix<N>, x: &Matrix<N>) -> Result<Matrix<N>, Error> {
    require_same_side(w, x)?;
    Ok(Matrix::from_fn(x.side(), |j, m| {
        let term = |k: usize| w[(j, k)].clone() * &x[(k, m)] + &(x[(j, k)].clone() * &w[(m, k)]);
        (1..x.side()).fold(term(0), |sum, k| sum + &term(k))
    }))
}

pub(super) fn require_same_side<N>(w: &Matrix<N>, x: &Matrix<N>) -> Result<(), Error> {
    if w.side() == x.side() {
        return Ok(());
    }
    Err(Error::input(
        "Lyapunov operator",
        format!("W has side {} and its operand has side {}", w.side(), x.side()),
    ))
}

/// The two neighbours of an index in 0 … last. The Neumann condition mirrors the one that is missing.
#[inline]
pub fn neighbours(index: usize, last: usize) -> (usize, usize) {
    (index.abs_diff(1), last - last.abs_diff(index + 1))
}

/// The shape of A, B and C: constant diagonals, with the entries (0, 1) and (J, J − 1) doubled.
#[derive(Debug, Clone)]
pub struct Tridiagonal<N> {
    pub diagonal: N,
    /// Real.
    pub beside: N,
}

impl<N: Field> Tridiagonal<N> {
    /// shift·I + factor·D, where D is the second difference with mirrored ends.
    pub fn new(shift: N, factor: N) -> Self {
        Self { diagonal: shift - &(factor.clone() + &factor), beside: factor }
    }

    pub fn to_matrix(&self, side: usize, bits: u32) -> Matrix<N> {
        Matrix::from_fn(side, |j, k| match j.abs_diff(k) {
            0 => self.diagonal.clone(),
            1 if j == 0 || j == side - 1 => self.beside.clone() + &self.beside,
            1 => self.beside.clone(),
            _ => N::fraction(0, 1, bits),
        })
    }

    /// Entry (j, m) of L_W(X) as a function, without the products with W's zeros.
    pub fn lyapunov_entries(&self, x: &Matrix<N>) -> impl Fn(usize, usize) -> N + Sync {
        let (centre, last) = (self.diagonal.clone() + &self.diagonal, x.side() - 1);
        move |j, m| {
            let ((west, east), (south, north)) = (neighbours(j, last), neighbours(m, last));
            // Opposite neighbours are added first, so that mirrored data give mirrored bits.
            let around = (x[(west, m)].clone() + &x[(east, m)]) + &(x[(j, south)].clone() + &x[(j, north)]);
            around.scaled(&self.beside) + &(x[(j, m)].clone() * &centre)
        }
    }

    /// L_W(X).
    pub fn lyapunov(&self, x: &Matrix<N>) -> Matrix<N> {
        Matrix::build(x.side(), self.lyapunov_entries(x))
    }
}

/// The matrices of L_A(Uⁿ⁺¹) + L_B(Uⁿ) + L_C(Uⁿ⁻¹) + F = 0.
#[derive(Debug, Clone)]
pub struct Operators<N> {
    pub a: Tridiagonal<N>,
    pub b: Tridiagonal<N>,
    pub c: Tridiagonal<N>,
}

impl<N: Field> Operators<N> {
    pub fn new(sigma: &N, weights: &Triple, matrices: Matrices, bits: u32) -> Self {
        let sigma_times = |weight: &rug::Rational| N::rational(weight, bits).scaled(sigma);
        let half_i = N::fraction(1, 2, bits).times_i();
        let a = Tridiagonal::new(half_i.clone(), sigma_times(&weights.alpha)); // A = (i/2)I + σαD
        let b = Tridiagonal::new(N::fraction(0, 1, bits), sigma_times(&weights.beta)); // B = σβD
        let c = Tridiagonal::new(-half_i, sigma_times(&weights.gamma)); // C = −(i/2)I + σγD
        let c = match matrices {
            Matrices::Derived => c,
            Matrices::Printed => Tridiagonal { diagonal: -c.diagonal, ..c },
            Matrices::Gathered => Tridiagonal { beside: a.beside.clone(), ..c },
        };
        Self { a, b, c }
    }
}

/// A way to make the implicit step.
pub trait Solver<N>: Send + Sync {
    /// The X with L_A(X) = right, where A = (i/2)I + σα·D and σα > 0.
    fn solve(&self, sigma_alpha: &N, right: &Matrix<N>) -> Matrix<N>;
}
