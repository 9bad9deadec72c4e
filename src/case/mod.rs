//! Cases: a grid, a problem and a reading of the scheme, and whole runs of them.

mod builtin;
mod definition;
mod entries;
mod entry;
mod file;
mod fingerprint;
mod formulas;
mod history;
mod kinds;
mod problem;
mod problem_keys;
mod recorder;
mod run;
mod scheme_keys;
mod spec_cost;
mod stability;
mod walk;

pub use builtin::{builtin_names, builtin_text};
pub use definition::{Case, rounded_weights};
pub use file::{builtin_case, parse as parse_case, table_row};
pub use formulas::Formulas;
pub use history::Measures;
pub use kinds::{Kind, ProblemKind};
pub use problem::{Internal, Problem};
pub use recorder::{Outputs, Pictures, Recorder, RunSummary};
pub use run::{Accuracy, Precision, SolverKind};
pub use scheme_keys::Choice;
pub use stability::{Transient, instability, is_stable, transient};
pub use walk::{ErrorNorms, Progress, Run, walk};

pub use crate::error::suggestion;
