//! Reading and writing levels. `docs/formats.md` is the manual.
//!
//! A file or a folder gives named arrays, and knows nothing of what they mean. That is decided here:
//!
//! | Step | In |
//! |---|---|
//! | List the arrays, each with a name and a shape, without reading their values | `readers/` |
//! | Follow what the file says of their axes | `axes.rs` |
//! | Join real and imaginary parts, and numbered steps | `grouping.rs` |
//! | Take the array that the user means, or ask | `selection.rs` |
//! | List the ways to read its axes as levels | `layout.rs` |
//! | Take one of them, and say what was assumed | `choice.rs` |
//! | Read a level at a time | `array.rs`, `strided.rs` |

mod array;
#[cfg(feature = "hdf5")]
mod axes;
mod bytes;
mod choice;
#[cfg(feature = "cli")]
mod csv;
mod decimal;
mod digits;
#[cfg(feature = "cli")]
mod draft;
mod encoding;
mod error;
mod grouping;
mod hints;
mod layout;
mod names;
mod packed;
mod readers;
mod rounding;
mod scalar;
mod selection;
mod shape;
mod stack;
#[cfg(feature = "cli")]
mod stream;
mod strided;
#[cfg(all(test, feature = "cli"))]
mod tests;
#[cfg(feature = "cli")]
mod write;

#[cfg(feature = "cli")]
pub use csv::CsvWriter;
#[cfg(feature = "cli")]
pub use draft::{refuse_overwriting, require_writable, write_atomically};
pub use encoding::decode_text;
pub use hints::{Expected, Hints};
#[cfg(feature = "cli")]
pub use hints::{Order, Parts, RawType, TimeAxis};
pub use packed::Packed;
pub use rounding::Resolution;
pub use stack::Stack;
#[cfg(feature = "cli")]
pub use stream::{STREAM, Stream};
#[cfg(feature = "cli")]
pub use write::{LevelWriter, npy_header, npy_values};
