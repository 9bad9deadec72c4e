//! Why levels are not the scheme's. `docs/check.md` gives the method.
//!
//! A cause is named only if it explains every step that it touches, in every run, and spoils none that passed.
//! Guesses are tried in f64, whatever the precision of the levels. `judge.rs` is the way in.

mod cause;
mod diagnoser;
mod diagnosis;
mod equation;
mod evidence;
mod faults;
mod fit;
mod hidden;
mod inexact;
mod judge;
mod judgement;
mod least_squares;
mod model;
mod output_mistake;
mod replay;
mod run;
mod search;
mod symptoms;
mod terms;
#[cfg(test)]
mod tests;
mod window;

pub use cause::{Cause, Scope, Slip};
pub use diagnoser::diagnose;
pub use diagnosis::{Diagnosis, OutputMistake, Pattern, Resemblance};
#[cfg(test)]
pub use faults::FAULTS;
#[cfg(test)]
pub use judge::judge;
pub use judge::{CheckOptions, check_file, open_levels, resolution_of, verdict};
pub use judgement::{Judgement, Origin, TrueError};
pub use run::JudgedRun;
pub use terms::Change;
