//! Cases: a grid, a problem and a reading of the scheme, and whole runs of them.

mod builtin;
mod definition;
mod entries;
mod entry;
mod file;
#[cfg(feature = "cli")]
mod fingerprint;
mod formulas;
#[cfg(feature = "cli")]
mod history;
mod kinds;
mod problem;
mod problem_keys;
#[cfg(feature = "cli")]
mod recorder;
mod run;
mod scheme_keys;
mod spec_cost;
#[cfg(feature = "cli")]
mod stability;
mod walk;

pub use builtin::builtin_names;
#[cfg(feature = "cli")]
pub use builtin::builtin_text;
pub use definition::{Case, rounded_weights};
pub use file::parse as parse_case;
#[cfg(feature = "cli")]
pub use file::{builtin_case, table_row};
pub use formulas::Formulas;
#[cfg(feature = "cli")]
pub use history::Measures;
pub use kinds::{Kind, ProblemKind};
pub use problem::{Internal, Problem};
#[cfg(feature = "cli")]
pub use recorder::{Outputs, Pictures, Recorder, RunSummary};
#[cfg(feature = "cli")]
pub use run::Accuracy;
#[cfg(feature = "cli")]
pub use run::Precision;
pub use run::SolverKind;
pub use scheme_keys::Choice;
#[cfg(feature = "cli")]
pub use stability::{Transient, instability, is_stable, transient};
pub use walk::{ErrorNorms, Progress, Run, walk};

#[cfg(feature = "cli")]
pub use crate::error::suggestion;
