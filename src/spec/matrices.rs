//! Section 2: 2l times the difference equation, gathered by time level, is the Lyapunov equation
//!
//! L_A(Uⁿ⁺¹) + L_B(Uⁿ) + L_C(Uⁿ⁻¹) + 2l·f̂ = 2l·g(tₙ).

use super::weights::Triple;
use crate::number::{Field, Matrix};

/// The shape of A, B and C: three constant diagonals, but with the entries (0, 1) and (J, J − 1) doubled.
#[derive(Debug, Clone)]
pub struct Tridiagonal<N> {
    pub diagonal: N,
    /// The entry on either side of the diagonal, which is a real number.
    pub beside: N,
}

impl<N: Field> Tridiagonal<N> {
    /// shift·I + factor·D, where D is the second difference (1, −2, 1).
    pub fn new(shift: N, factor: N) -> Self {
        Self { diagonal: shift - &factor.doubled(), beside: factor }
    }

    /// The matrix written out, with J + 1 rows.
    pub fn to_matrix(&self, side: usize, bits: u32) -> Matrix<N> {
        Matrix::from_fn(side, |j, k| match j.abs_diff(k) {
            0 => self.diagonal.clone(),
            1 if j == 0 || j == side - 1 => self.beside.doubled(),
            1 => self.beside.clone(),
            _ => N::fraction(0, 1, bits),
        })
    }
}

/// The matrices of one step.
#[derive(Debug, Clone)]
pub struct Operators<N> {
    pub a: Tridiagonal<N>,
    pub b: Tridiagonal<N>,
    pub c: Tridiagonal<N>,
}

impl<N: Field> Operators<N> {
    /// The paper prints +ψ on the diagonal of C. Its difference equation gives −ψ, which is what stands here.
    pub fn new(sigma: &N, weights: &Triple, bits: u32) -> Self {
        let sigma_times = |weight| N::rational(weight, bits).scaled(sigma);
        let (half_i, zero) = (N::fraction(1, 2, bits).times_i(), N::fraction(0, 1, bits));
        Self {
            a: Tridiagonal::new(half_i.clone(), sigma_times(&weights.alpha)), // diagonal φ = (i − 4σα)/2
            b: Tridiagonal::new(zero, sigma_times(&weights.beta)),            // diagonal −2σβ
            c: Tridiagonal::new(-half_i, sigma_times(&weights.gamma)),        // diagonal −ψ = −(i + 4σγ)/2
        }
    }
}

/// The Lyapunov operator L_W(X) = WX + XWᵀ.
pub fn lyapunov<N: Field>(w: &Matrix<N>, x: &Matrix<N>) -> Matrix<N> {
    Matrix::from_fn(x.side(), |j, m| {
        let term = |k: usize| w[(j, k)].clone() * &x[(k, m)] + &(x[(j, k)].clone() * &w[(m, k)]);
        (1..x.side()).fold(term(0), |sum, k| sum + &term(k))
    })
}
