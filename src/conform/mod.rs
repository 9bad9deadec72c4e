//! The suite for someone's solver, shrinking a failure, and test vectors.
//! `docs/conformance.md` describes them.

mod answer;
mod attempt;
mod closure;
mod conformance;
#[cfg(feature = "cli")]
mod export;
mod features;
mod gate;
#[cfg(feature = "cli")]
mod harness;
mod observe;
mod options;
mod samples;
mod shrink;
mod sizes;
mod stage;
mod suite;
mod suite_case;
#[cfg(all(test, feature = "cli"))]
mod tests;
#[cfg(feature = "cli")]
mod vectors;

pub use attempt::{Attempt, Status};
pub use closure::{conform, conform_packed, conform_with};
pub use conformance::{CommonCause, Conformance};
#[cfg(feature = "cli")]
pub use export::export;
pub use features::Feature;
#[cfg(feature = "cli")]
pub use harness::Harness;
pub use options::ConformOptions;
#[cfg(feature = "cli")]
pub use options::Shard;
pub use samples::Samples;
pub use shrink::{NotRun, Shrunk};
pub use stage::Stage;
#[cfg(feature = "cli")]
pub use suite::suite;
#[cfg(feature = "cli")]
pub use suite_case::SuiteCase;
#[cfg(feature = "cli")]
pub use vectors::Vector;
