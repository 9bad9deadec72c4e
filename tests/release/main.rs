//! What release 55138fc promised. Its binary wrote the files in `fixtures/release`.
//!
//! Later work may add to these files, and may change an entry only to correct a wrong result.

mod api;
#[cfg(all(feature = "cli", unix))]
mod command;
