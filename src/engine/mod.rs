//! The scheme of [`spec`](crate::spec), made fast: a cosine solve, refinement, caches and threads.
//!
//! `tests/engine_matches_spec.rs` holds it to the specification. Its order of operations fixes every
//! fingerprint, so a change here must leave each bit as it is.

mod cached;
mod cosine;
pub mod equation;
mod fixed_point;
mod levels;
mod refinement;
mod residual;
mod solver;
#[cfg(test)]
mod tests;
pub mod threads;

pub use cached::CachedLevel;
pub use cosine::CosineSolver;
pub use levels::{Levels, levels};
pub use refinement::RefinementSolver;
pub use residual::Checking;
pub use solver::LinearSolver;
