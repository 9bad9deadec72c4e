//! How a solver fails to give levels.

use std::fmt;
use std::time::Duration;

use crate::error::Error;

/// Why there are no levels to judge.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Breakdown {
    /// How the solver ended, as in "exited with code 3".
    Crash(String),
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    Timeout(Duration),
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    NoOutput,
    /// Why the output cannot be read as the levels that are wanted.
    Malformed(String),
}

impl Breakdown {
    /// Its stable name.
    pub fn id(&self) -> &'static str {
        match self {
            Self::Crash(_) => "crash",
            Self::Timeout(_) => "timeout",
            Self::NoOutput => "no-output",
            Self::Malformed(_) => "malformed-output",
        }
    }
}

impl fmt::Display for Breakdown {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Crash(how) => write!(out, "the solver {how}"),
            Self::Timeout(limit) => {
                write!(out, "the solver timed out after {} s, and was ended", limit.as_secs_f64())
            }
            Self::NoOutput => {
                write!(out, "the solver wrote no levels.npy, and no other levels.*, in its folder")
            }
            Self::Malformed(cause) => write!(out, "{cause}"),
        }
    }
}

impl From<Error> for Breakdown {
    fn from(error: Error) -> Self {
        Self::Malformed(error.to_string())
    }
}

/// The ends of a program's two output streams.
#[derive(Debug, Clone, Default)]
pub struct Tail {
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}
