//! What the releases 55138fc and f0bcf05 promised. Their binaries wrote the files in `fixtures/release`.
//! `python/tests/release_test.py` has the Python package's promises.
//!
//! Later work may add to these files, and may change an entry only to correct a wrong result.

mod api;
#[cfg(all(feature = "cli", unix))]
mod command;
mod solvers;
