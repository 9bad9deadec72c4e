//! Running someone's solver: the protocol, the suite, shrinking a failure, and test vectors.
//! `docs/conformance.md` describes them.

mod attempt;
mod closure;
mod conformance;
mod export;
mod features;
pub mod folder;
#[cfg(feature = "cli")]
mod harness;
mod observe;
#[cfg(feature = "cli")]
mod process;
mod select;
mod shrink;
mod stage;
mod suite;
mod suite_case;
#[cfg(test)]
mod tests;
mod vectors;

pub use attempt::{Attempt, Breakdown, Status};
pub use closure::conform;
pub use conformance::{CommonCause, Conformance};
pub use export::export;
pub use features::Feature;
pub use folder::case_file;
#[cfg(feature = "cli")]
pub use harness::{Harness, levels_file};
#[cfg(feature = "cli")]
pub use process::Program;
pub use select::{Shard, select};
pub use shrink::Shrunk;
pub use stage::Stage;
pub use suite::suite;
pub use suite_case::{Samples, SuiteCase, WeightRule, fields};
pub use vectors::Vector;
