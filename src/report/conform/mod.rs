//! What `conform` prints.

#[cfg(feature = "cli")]
mod machine;
#[cfg(feature = "cli")]
mod replay;
mod shrunk;
mod text;
mod words;

#[cfg(feature = "cli")]
pub use machine::{json, junit};
#[cfg(feature = "cli")]
pub use replay::Replay;
pub use text::{conclusion, line};
