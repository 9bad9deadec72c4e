//! The fast solver: L_A is diagonal in the basis cos(πpj/J)·cos(πqm/J).

use rayon::prelude::*;

use super::solver::LinearSolver;
use super::threads::{build, parallel_side};
use crate::number::{Matrix, Number};

/// Solves L_A(X) = R in O(J³), for every σα.
#[derive(Debug, Clone)]
pub struct CosineSolver<N> {
    /// cos(πk/J) for k = 0 … 2J − 1.
    cosines: Vec<N>,
    /// D's eigenvalues, −4·sin²(πp/2J).
    eigenvalues: Vec<N>,
    bits: u32,
}

impl<N: Number> CosineSolver<N> {
    pub fn new(intervals: usize, bits: u32) -> Self {
        let (last, period) = (intervals as i64, intervals as u32);
        let eigenvalue = |p: i64| {
            let sine = N::cos_pi(last - p, 2 * period, bits);
            N::fraction(-4, 1, bits).scaled(&sine).scaled(&sine)
        };
        Self {
            cosines: (0..2 * last).map(|k| N::cos_pi(k, period, bits)).collect(),
            eigenvalues: (0..=last).map(eigenvalue).collect(),
            bits,
        }
    }

    /// The amplitude of each cosine mode (p, q), up to a factor. Doing this twice multiplies X by (J/2)².
    pub fn modes(&self, x: &Matrix<N>) -> Matrix<N> {
        self.transform(&self.transform(x))
    }

    /// Σⱼ cos(πpj/J)·X[j, m] with the end terms halved, transposed.
    fn transform(&self, x: &Matrix<N>) -> Matrix<N> {
        let (side, last) = (x.side(), x.side() - 1);
        // Rows j and J − j share a cosine up to the sign (−1)ᵖ, so they are folded first.
        let (half, one) = (N::fraction(1, 2, self.bits), N::fraction(1, 1, self.bits));
        let fold = |combine: fn(N, &N) -> N| -> Vec<N> {
            let mut folded = Vec::with_capacity((last / 2 + 1) * side);
            for j in 0..=last / 2 {
                let weight = if j == 0 || 2 * j == last { &half } else { &one };
                let pairs = x.row(j).iter().zip(x.row(last - j));
                folded.extend(pairs.map(|(low, high)| combine(low.clone(), high).scaled(weight)));
            }
            folded
        };
        let folded = [fold(|low, high| low + high), fold(|low, high| low - high)];
        let fill_row = |(p, sums): (usize, &mut [N])| {
            let mut angle = 0;
            for row in folded[p % 2].chunks_exact(side) {
                let cosine = self.cosines[angle].clone();
                for (sum, entry) in sums.iter_mut().zip(row) {
                    *sum = entry.clone().scaled(&cosine) + sum;
                }
                angle = if angle + p < 2 * last { angle + p } else { angle + p - 2 * last };
            }
        };
        let zero = N::fraction(0, 1, self.bits);
        let mut result = x.map(|_| zero.clone());
        if side < parallel_side::<N>() {
            result.entries_mut().chunks_mut(side).enumerate().for_each(fill_row);
        } else {
            result.entries_mut().par_chunks_mut(side).enumerate().for_each(fill_row);
        }
        result.transposed()
    }
}

impl<N: Number> LinearSolver<N> for CosineSolver<N> {
    fn solve(&self, sigma_alpha: &N, right: &Matrix<N>) -> Matrix<N> {
        let (last, i) = (right.side() as i64 - 1, N::fraction(1, 1, self.bits).times_i());
        let scale = N::fraction(4, last * last, self.bits);
        let modes = self.modes(right);
        let solved = build(right.side(), |p, q| {
            // L_A's eigenvalues are i + σα(λₚ + λ_q), never 0.
            let eigenvalue = (self.eigenvalues[p].clone() + &self.eigenvalues[q]).scaled(sigma_alpha) + &i;
            eigenvalue.inverse().scaled(&scale) * &modes[(p, q)]
        });
        self.modes(&solved)
    }
}
