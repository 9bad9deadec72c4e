//! Does a solver of any method solve the equation, and at what order? `docs/converge.md` gives the method.

mod comparison;
mod convergence;
mod coverage;
mod experiments;
#[cfg(feature = "cli")]
mod folder;
mod grids;
mod place;
mod problem;
mod reference;
mod study;
#[cfg(all(test, feature = "cli"))]
mod tests;
mod trend;

#[cfg(feature = "cli")]
pub use convergence::DEFAULT_CASE;
pub use convergence::{ConvergeOptions, Convergence, converge};
pub use experiments::{Blame, Experiment};
#[cfg(feature = "cli")]
pub use folder::solve_by_program;
pub use grids::{Nodes, Refine};
pub use problem::GridProblem;
pub use study::{Doubt, GridErrors, NoAnswer, Study};
pub use trend::Trend;
