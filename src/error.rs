//! The crate's one error type.

use std::fmt::Display;

/// Why a request could not be carried out.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file, a setting or an argument cannot be used.
    #[error("{origin}{}: {cause}", line.map(|line| format!(":{line}")).unwrap_or_default())]
    Input {
        /// The file, flag or argument at fault.
        origin: String,
        /// The line of the file, counted from 1, where there is one.
        line: Option<usize>,
        /// What is wrong and, where known, what to change.
        cause: String,
    },
    /// The Lyapunov operator has no inverse, or none at the working precision.
    #[error("the Lyapunov operator is singular at the working precision")]
    Singular,
    /// A level left the range of the number type.
    #[error("level {level} overflows the range of the numbers in use")]
    Overflow {
        /// The first level that is not finite.
        level: usize,
    },
    /// The digits asked for cannot be guaranteed.
    #[error("cannot certify {digits} digits: {cause}")]
    Uncertified {
        /// The digits asked for.
        digits: u32,
        /// What keeps the bound wide.
        cause: String,
    },
}

impl Error {
    /// Bad input that belongs to no single line.
    pub(crate) fn input(origin: impl Display, cause: impl Display) -> Self {
        Self::Input { origin: origin.to_string(), line: None, cause: cause.to_string() }
    }

    /// Bad input on one line of a file.
    pub(crate) fn at_line(origin: impl Display, line: usize, cause: impl Display) -> Self {
        Self::Input { origin: origin.to_string(), line: Some(line), cause: cause.to_string() }
    }
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// The name that `typed` probably stands for or, if none is near, all of them.
pub fn suggestion(typed: &str, names: &[impl AsRef<str>]) -> String {
    let last_part = |name: &str| name.rsplit('.').next().unwrap_or(name).to_lowercase();
    let likeness = |name: &str| {
        let whole = strsim::jaro_winkler(&typed.to_lowercase(), name);
        (strsim::jaro_winkler(&last_part(typed), &last_part(name)), whole)
    };
    let names = names.iter().map(AsRef::as_ref);
    let nearest =
        names.clone().map(|name| (likeness(name), name)).reduce(|a, b| if b.0 > a.0 { b } else { a });
    match nearest {
        Some(((likeness, _), name)) if likeness > 0.8 => format!("did you mean {name}?"),
        _ => format!("the choices are {}", names.collect::<Vec<_>>().join(", ")),
    }
}
