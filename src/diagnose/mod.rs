//! Why a candidate failed. A cause is named only if the residual collapses under it.
//!
//! Guesses are tried in f64, whatever the file's precision.

mod cause;
mod diagnoser;
mod diagnosis;
mod equation;
mod evidence;
mod faults;
mod fit;
mod hidden;
mod judge;
mod judgement;
mod least_squares;
mod model;
mod output_mistake;
mod replay;
mod rounding;
mod search;
mod steps;
mod suspects;
mod symptoms;
mod terms;
#[cfg(test)]
mod tests;
mod weights;
mod window;

pub use cause::{Cause, Scope, Slip};
pub use diagnosis::{Diagnosis, Pattern};
pub use evidence::Review;
#[cfg(test)]
pub use faults::FAULTS;
#[cfg(test)]
pub use judge::judge;
pub use judge::{CheckOptions, check_file};
pub use judgement::Judgement;
pub use output_mistake::OutputMistake;
pub use suspects::Suspects;
pub use terms::Change;
