//! The conformance suite: its cases, running a program on them, and test vectors.
//! `docs/conformance.md` gives the protocol.

mod export;
mod features;
mod folder;
mod patience;
#[cfg(feature = "cli")]
mod process;
mod select;
mod suite;
mod suite_case;
#[cfg(feature = "cli")]
mod synthesis;
#[cfg(all(test, feature = "cli"))]
mod tests;
#[cfg(feature = "cli")]
mod trial;
mod vectors;

pub use export::export;
pub use features::Feature;
pub use folder::case_file;
pub use patience::Patience;
#[cfg(feature = "cli")]
pub use process::{Ending, Program, Tail};
pub use select::{Shard, select};
pub use suite::suite;
pub use suite_case::{Samples, SuiteCase, WeightRule};
#[cfg(feature = "cli")]
pub use synthesis::{CommonCause, Synthesis, synthesise};
#[cfg(feature = "cli")]
pub use trial::{Attempt, Breakdown, Harness};
pub use vectors::Vector;

use crate::case::Case;

impl Case<Samples> {
    /// The cases of the conformance suite, for a solver that is called from Rust.
    ///
    /// ```
    /// for case in nls_oracle::Case::suite() {
    ///     let levels = case.levels()?.collect::<Result<Vec<_>, _>>()?; // your solver goes here
    ///     case.check(&levels)?.assert_passed();
    /// }
    /// # Ok::<(), nls_oracle::Error>(())
    /// ```
    pub fn suite() -> Vec<Self> {
        suite().into_iter().map(|suite_case| suite_case.case).collect()
    }
}
