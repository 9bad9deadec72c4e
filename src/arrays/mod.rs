//! Reading and writing levels. `docs/formats.md` describes the formats.
//!
//! Each reader turns a file into an [`array::Array`]: real numbers in the file's own order, with
//! the axes that the file declares. `layout` then decides which axis is which.

mod array;
mod encoding;
mod hints;
mod layout;
mod npy;
mod resolution;
mod scalar;
mod stack;
mod write;

pub use encoding::decode_text;
pub use hints::{Expected, Hints, Order, RawType, TimeAxis};
pub use resolution::Resolution;
pub use stack::Stack;
pub use write::{LevelWriter, write_atomically};

/// Why a file cannot be read. [`Stack::open`] adds the file's name.
#[derive(Debug, PartialEq, Eq)]
struct Fault {
    line: Option<usize>,
    cause: String,
}

impl Fault {
    fn in_file(self, path: &std::path::Path) -> crate::Error {
        crate::Error::Input { origin: path.display().to_string(), line: self.line, cause: self.cause }
    }
}

impl From<String> for Fault {
    fn from(cause: String) -> Self {
        Self { line: None, cause }
    }
}

impl From<&str> for Fault {
    fn from(cause: &str) -> Self {
        cause.to_owned().into()
    }
}

impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::UnexpectedEof => "the file is truncated".into(),
            std::io::ErrorKind::NotFound => "no such file".into(),
            _ => format!("cannot read it: {error}").into(),
        }
    }
}

type Outcome<T> = Result<T, Fault>;
