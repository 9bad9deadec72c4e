//! Is this run the scheme? The residual, the tolerance and the place. `docs/check.md` gives the method.
//!
//! The scheme amplifies rounding, so two correct runs drift apart. Each level is therefore judged by
//! the residual of its own equation, with the candidate's own earlier levels put in. `Case::check` is in
//! `diagnose`, which adds the cause.

pub mod arithmetic;
pub mod candidate;
pub mod locate;
pub mod perturbation;
pub mod region;
pub mod residual;
pub mod rounding;
mod scan;
pub mod selection;
#[cfg(test)]
pub mod tests;
pub mod tolerances;
mod trajectory;
pub mod verdict;

pub use locate::Failure;
pub use region::{Line, Region};
pub use selection::Selection;
pub use verdict::{Measurement, Method};
