//! Reading and writing levels. `docs/formats.md` describes the formats.
//!
//! Each reader turns a file into an [`array::Array`]: real numbers in the file's own order, with
//! the axes that the file declares. `layout` lists the ways to read those axes as levels, and
//! `choice` takes one.

mod array;
mod choice;
mod encoding;
mod format;
mod hints;
mod layout;
mod mat;
mod npy;
mod npz;
mod raw;
mod records;
mod resolution;
mod scalar;
mod source;
mod stack;
#[cfg(test)]
mod tests;
mod text;
mod values;
mod variables;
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
    fn at_line(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }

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
            std::io::ErrorKind::InvalidData | std::io::ErrorKind::InvalidInput => {
                format!("the file is damaged: {error}").into()
            }
            _ => format!("cannot read it: {error}").into(),
        }
    }
}

type Outcome<T> = Result<T, Fault>;

/// Text from a file, shortened and escaped for a message.
fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(64).collect();
    format!("{shown:?}{}", if shown.len() < text.len() { "..." } else { "" })
}

/// "1 line", "2 lines".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
