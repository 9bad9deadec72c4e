//! What the time stepping asks of a solver.

use crate::number::Matrix;

/// A way to make the implicit part of a step.
pub trait LinearSolver<N>: Send + Sync {
    /// The X with L_A(X) = right, where A = (i/2)I + σα·D and σα > 0.
    fn solve(&self, sigma_alpha: &N, right: Matrix<N>) -> Matrix<N>;
}
