//! Results as words: text, JSON, Markdown, JUnit and HTML.

#[cfg(feature = "cli")]
pub mod audit;
#[cfg(feature = "cli")]
pub mod cases;
pub mod check;
pub mod conform;
pub mod converge;
pub mod document;
pub mod figures;
#[cfg(feature = "cli")]
pub mod html;
#[cfg(feature = "cli")]
pub mod junit;
#[cfg(feature = "cli")]
mod markdown;
#[cfg(feature = "cli")]
mod plot;
pub mod prose;
#[cfg(feature = "cli")]
pub mod run;
#[cfg(feature = "cli")]
pub mod table;
#[cfg(all(test, feature = "cli"))]
mod tests;
#[cfg(feature = "cli")]
mod verdicts;

/// The version of the JSON output, in its field `format`.
pub const JSON_FORMAT: u32 = 1;
