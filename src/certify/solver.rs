//! The implicit step on balls: any approximate solution, with an error bound from its residual.

use super::ball::Ball;
use crate::engine::threads::{Spare, for_each};
use crate::engine::{CachedLevel, LinearSolver, RefinementSolver};
use crate::number::{Field, Magnitude, Matrix};
use crate::spec::Tridiagonal;

/// Encloses the solution of L_A(X) = R for every R and σα in their balls.
pub struct BallSolver {
    pub approximate: RefinementSolver,
    pub bits: u32,
    /// Whether the exact R equals its transpose, so that the residual is needed on only half the nodes.
    pub is_symmetric: bool,
}

/// K = √(1 + 16σ²α²) + 4|σα| ≥ ‖L_A⁻¹‖ in the max norm.
pub fn inverse_norm(sigma_alpha: Magnitude) -> Magnitude {
    let four_times = sigma_alpha * 4.0;
    (four_times * four_times + 1.0.into()).sqrt() + four_times
}

impl LinearSolver<Ball> for BallSolver {
    fn solve(&self, sigma_alpha: &Ball, right: Matrix<Ball>) -> Matrix<Ball> {
        let midpoints = self.approximate.solve(&sigma_alpha.mid, right.map(|z| z.mid.clone()));
        let solution = CachedLevel::symmetric_if(self.is_symmetric, midpoints.into_map(Ball::point));
        let a = Tridiagonal::new(Ball::fraction(1, 2, self.bits).times_i(), sigma_alpha.clone());
        let (l_a, side) = (solution.lyapunov_entries(&a), right.side());
        let mut residuals = vec![Magnitude::ZERO; side];
        for_each::<Ball, _>(side, residuals.iter_mut().enumerate(), |(j, worst)| {
            let mut spare = Spare::default();
            for k in (j * side..).take(side).filter(|&k| !solution.copies(k)) {
                let residual = l_a(&mut spare, k) - &right.entries()[k];
                *worst = worst.max(residual.size());
                spare.put(residual);
            }
        });
        // ‖X − X̃‖ ≤ K·‖R − L_A(X̃)‖
        let radius =
            inverse_norm(sigma_alpha.size()) * residuals.into_iter().fold(Magnitude::ZERO, Magnitude::max);
        drop(l_a);
        solution.values.into_map(|entry| Ball { radius, ..entry })
    }
}
