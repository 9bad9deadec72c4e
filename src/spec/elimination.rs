//! Theorem 2.1: the nine cases for level n + 1 are a linear system, solved here by Gaussian elimination.
//!
//! No rows are exchanged. The diagonal entry of each row has modulus |i − 4σα| and the others sum to 4σα, so
//! the matrix is diagonally dominant and no pivot vanishes (`solvability_exists` in `proofs/Theorems.v`).

use super::matrices::Tridiagonal;
use super::nine_cases::terms;
use crate::number::{Field, Matrix};

/// The X with L_A(X) = `right`.
pub fn solve<N: Field>(a: &Tridiagonal<N>, right: &Matrix<N>, bits: u32) -> Matrix<N> {
    // The unknowns are numbered row by row, so neighbours are at most `side` apart. Only that band is stored.
    let (side, size) = (right.side(), right.entries().len());
    let unknown = |(j, m)| j * side + m;
    let at = |row: usize, column: usize| row * (2 * side + 1) + side + column - row;
    let band_after = |k: usize| k + 1..size.min(k + side + 1);

    let mut matrix = vec![N::fraction(0, 1, bits); size * (2 * side + 1)];
    for node in right.nodes() {
        for (coefficient, other) in terms(a, node, side - 1) {
            let entry = at(unknown(node), unknown(other));
            matrix[entry] = coefficient + &matrix[entry];
        }
    }

    // Each unknown is removed from the rows below its own.
    let mut x = right.entries().to_vec();
    for k in 0..size {
        for row in band_after(k) {
            let factor = -(matrix[at(k, k)].inverse() * &matrix[at(row, k)]);
            for column in band_after(k) {
                matrix[at(row, column)] = factor.clone() * &matrix[at(k, column)] + &matrix[at(row, column)];
            }
            x[row] = factor * &x[k] + &x[row];
        }
    }

    // The unknowns are then found from the last to the first.
    for k in (0..size).rev() {
        let rest = band_after(k).fold(x[k].clone(), |sum, n| sum - &(x[n].clone() * &matrix[at(k, n)]));
        x[k] = rest * &matrix[at(k, k)].inverse();
    }
    Matrix::from_fn(side, |j, m| x[unknown((j, m))].clone())
}
