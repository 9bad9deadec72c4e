//! Is this run the scheme? The whole verdict is made here. `docs/check.md` gives the method.
//!
//! The scheme amplifies rounding, so two correct runs drift apart. Each level is therefore judged by the residual
//! of its own equation, with the solver's own earlier levels put in.
//!
//! | File | Job |
//! |---|---|
//! | `judge.rs` | The judge of one step, which everything feeds |
//! | `residual.rs` | The residual of a level |
//! | `rounding.rs`, `tolerances.rs`, `single.rs` | How large rounding may make it |
//! | `formulas.rs` | Whether f64 can evaluate the case's formulas |
//! | `bound.rs` | How far the step may then be from the exact one |
//! | `verdict.rs` | Pass, fail or refuse |
//!
//! A pass on consecutive levels rests on those. The other files place a failure, and judge levels with gaps.

mod bound;
mod candidate;
mod formulas;
mod judge;
mod locate;
mod options;
pub mod perturbation;
mod refusal;
mod region;
pub mod residual;
pub mod rounding;
mod selection;
mod single;
#[cfg(test)]
pub mod tests;
pub mod tolerances;
mod trajectory;
mod verdict;

pub use candidate::{Candidate, Store, resolution_of};
pub use judge::Judge;
pub use locate::Failure;
pub use options::CheckOptions;
pub use refusal::Refusal;
pub use region::{Line, Region};
pub use selection::Selection;
pub use single::is_rough;
#[cfg(feature = "cli")]
pub use trajectory::reference_seconds;
pub use verdict::{Method, Ratio, Verdict};
