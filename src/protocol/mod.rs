//! Running someone's solver, as a program on a folder or as a closure. `docs/conformance.md` gives the protocol.

mod breakdown;
mod closure;
mod description;
#[cfg(feature = "cli")]
mod folder;
mod interruption;
#[cfg(feature = "cli")]
mod process;
#[cfg(feature = "cli")]
mod program;
#[cfg(feature = "cli")]
mod signals;

pub use breakdown::{Breakdown, Tail};
pub use closure::call;
#[cfg(feature = "cli")]
pub use description::FORMAT;
pub use description::{WeightRule, case_toml, fields, paper_weights};
#[cfg(feature = "cli")]
pub use folder::{Folder, cannot_write};
pub use interruption::Interruption;
#[cfg(feature = "cli")]
pub use program::{Program, Reply};
#[cfg(feature = "cli")]
pub use signals::interruptible;
