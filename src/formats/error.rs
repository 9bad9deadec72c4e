//! Why a file cannot be read.

use std::fmt::Display;
use std::io;
use std::path::Path;

use crate::error::Error;

/// A cause and its line. The file's name is added last, by [`ReadError::in_file`].
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ReadError {
    line: Option<usize>,
    cause: String,
}

pub type ReadResult<T> = Result<T, ReadError>;

impl ReadError {
    pub fn at_line(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }

    /// The error as one of a part of the file, such as a variable.
    pub fn within(self, part: impl Display) -> Self {
        Self { cause: format!("{part}: {}", self.cause), ..self }
    }

    /// The error of one file in a folder.
    pub fn in_member(self, name: &str) -> Self {
        let line = self.line.map(|line| format!(", line {line}")).unwrap_or_default();
        format!("{}{line}: {}", quoted(name), self.cause).into()
    }

    pub fn in_file(self, path: &Path) -> Error {
        Error::Input { origin: path.display().to_string(), line: self.line, cause: self.cause }
    }
}

impl From<String> for ReadError {
    fn from(cause: String) -> Self {
        Self { line: None, cause }
    }
}

impl From<&str> for ReadError {
    fn from(cause: &str) -> Self {
        cause.to_owned().into()
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => "the file is truncated".into(),
            io::ErrorKind::NotFound => "no such file".into(),
            io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput => {
                format!("the file is damaged: {error}").into()
            }
            _ => format!("cannot read it: {error}").into(),
        }
    }
}

/// Text from a file, shortened and escaped for a message.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(64).collect();
    format!("{shown:?}{}", if shown.len() < text.len() { "..." } else { "" })
}

/// "1 line", "2 lines".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
