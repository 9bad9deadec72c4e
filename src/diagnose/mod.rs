//! Why levels are not the scheme's. `docs/check.md` gives the method.
//!
//! A cause is named only if it explains every step that it touches, in every run, and spoils none that passed.
//! Guesses are tried in f64, whatever the precision of the levels. `checking.rs` and `monitor.rs`
//! are the ways in.

mod cause;
mod checking;
mod diagnosis;
mod equation;
mod evidence;
mod faults;
mod fit;
mod hidden;
mod inexact;
mod judgement;
mod least_squares;
mod model;
mod monitor;
mod order;
mod output_mistake;
mod replay;
mod review;
mod run;
mod search;
#[cfg(feature = "cli")]
mod stream;
mod symptoms;
mod terms;
#[cfg(test)]
mod tests;
mod thresholds;
mod window;

pub use cause::{Cause, Scope, Slip};
#[cfg(feature = "cli")]
pub use checking::{check, open_levels};
pub use diagnosis::{Diagnosis, OutputMistake, Pattern, Resemblance};
#[cfg(all(test, feature = "cli"))]
pub use faults::FAULTS;
pub use judgement::{Judgement, Origin, TrueError};
pub use monitor::Monitor;
pub use order::diagnose;
pub use review::Review;
pub use run::JudgedRun;
#[cfg(feature = "cli")]
pub use stream::check_stream;
pub use terms::Change;
