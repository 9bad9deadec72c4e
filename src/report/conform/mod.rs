//! What `conform` prints.

mod json;
#[cfg(feature = "cli")]
mod junit;
#[cfg(feature = "cli")]
mod replay;
mod shrunk;
mod text;
mod words;

#[cfg(feature = "cli")]
pub use replay::Replay;
#[cfg(feature = "cli")]
pub use text::{conclusion, line};
#[cfg(feature = "cli")]
pub use {json::json, junit::junit};
