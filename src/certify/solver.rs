//! The implicit step on balls: any approximate solution, with an error bound from its residual.

use super::ball::Ball;
use crate::engine::equation::lyapunov_entries;
use crate::engine::threads::{Spare, for_each};
use crate::engine::{LinearSolver, RefinementSolver, neighbour_sums};
use crate::number::{Field, Magnitude, Matrix};
use crate::spec::Tridiagonal;

/// Encloses the solution of L_A(X) = R for every R and σα in their balls.
pub struct BallSolver {
    pub approximate: RefinementSolver,
    pub bits: u32,
}

/// K = √(1 + 16σ²α²) + 4|σα| ≥ ‖L_A⁻¹‖ in the max norm.
pub fn inverse_norm(sigma_alpha: Magnitude) -> Magnitude {
    let four_times = sigma_alpha * 4.0;
    (four_times * four_times + 1.0.into()).sqrt() + four_times
}

impl LinearSolver<Ball> for BallSolver {
    fn solve(&self, sigma_alpha: &Ball, right: Matrix<Ball>) -> Matrix<Ball> {
        let mut solution =
            self.approximate.solve(&sigma_alpha.mid, right.map(|z| z.mid.clone())).into_map(Ball::point);
        let a = Tridiagonal::new(Ball::fraction(1, 2, self.bits).times_i(), sigma_alpha.clone());
        let (around, side) = (neighbour_sums(&solution), right.side());
        let l_a = lyapunov_entries(&a, &solution, &around);
        let mut residuals = vec![Magnitude::ZERO; side];
        for_each::<Ball, _>(side, residuals.iter_mut().enumerate(), |(j, worst)| {
            let mut spare = Spare::default();
            for m in 0..side {
                let residual = l_a(&mut spare, j * side + m) - &right[(j, m)];
                *worst = worst.max(residual.size());
                spare.put(residual);
            }
        });
        // ‖X − X̃‖ ≤ K·‖R − L_A(X̃)‖
        let radius =
            inverse_norm(sigma_alpha.size()) * residuals.into_iter().fold(Magnitude::ZERO, Magnitude::max);
        drop(l_a);
        solution.entries_mut().iter_mut().for_each(|entry| entry.radius = radius);
        solution
    }
}
