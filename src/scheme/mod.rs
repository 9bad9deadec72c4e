//! The scheme of Chteoui, Ben Mabrouk and Ounaies, "Lyapunov-Sylvester Operators for Numerical
//! Solutions of NLS Equation", section 2, written once for every [`Number`](crate::Number).

mod cosine;
pub mod elimination;
pub mod lyapunov;
mod mesh;
pub mod nonlinearity;
mod problem;
mod reading;
mod refinement;
pub mod stencil;
mod step;
mod stepping;
#[cfg(test)]
mod tests;
mod weights;

pub use cosine::CosineSolver;
pub use lyapunov::{Operators, Solver, Tridiagonal};
pub use mesh::{Grid, Mesh};
pub use problem::{Data, Problem};
pub use reading::{Choice, Matrices, Nonlinearity, Reading, Source, Start};
pub use refinement::RefinementSolver;
pub use step::Scheme;
pub use stepping::Levels;
pub use weights::{Triple, Weights, split_mix};
