//! The suite for someone's solver, shrinking a failure, and test vectors.
//! `docs/conformance.md` describes them.

mod attempt;
mod closure;
mod conformance;
mod export;
mod features;
#[cfg(feature = "cli")]
mod harness;
mod observe;
mod select;
mod shrink;
mod stage;
mod suite;
mod suite_case;
#[cfg(test)]
mod tests;
mod vectors;

pub use attempt::{Attempt, Status};
pub use closure::conform;
pub use conformance::{CommonCause, Conformance};
pub use export::export;
pub use features::Feature;
#[cfg(feature = "cli")]
pub use harness::Harness;
pub use select::{Shard, select};
pub use shrink::Shrunk;
pub use stage::Stage;
pub use suite::suite;
pub use suite_case::{Samples, SuiteCase};
pub use vectors::Vector;
