//! The options that several commands share.

use clap::{Args, ValueEnum};

use super::output;
use crate::case::{Accuracy, Precision, SolverKind};
use crate::error::{Error, Result};
use crate::limits;
use crate::report::document::{self, Block};

#[derive(Debug, Args)]
pub struct Settings {
    /// Override a key of the case; may be repeated
    #[arg(long = "set", value_name = "SECTION.KEY=VALUE")]
    settings: Vec<String>,
}

impl Settings {
    pub fn as_strs(&self) -> Vec<&str> {
        self.settings.iter().map(String::as_str).collect()
    }
}

#[derive(Debug, Args)]
pub struct Arithmetic {
    /// The working precision, with no guarantee on the result
    #[arg(long, value_name = "f64|BITS", default_value = "f64", allow_negative_numbers = true)]
    precision: Precision,
    /// Guarantee this many significant digits, at whatever precision that takes
    #[arg(long, value_name = "N", conflicts_with = "precision", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(limits::DIGITS)))]
    digits: Option<u32>,
    /// Which implementation makes the levels
    #[arg(long, default_value = "engine")]
    solver: SolverKind,
}

impl Arithmetic {
    pub fn accuracy(&self) -> Result<Accuracy> {
        match (self.digits, self.solver) {
            (None, solver) => Ok(Accuracy::Working(self.precision, solver)),
            (Some(digits), SolverKind::Engine) => Ok(Accuracy::Digits(digits)),
            (Some(_), SolverKind::Spec) => Err(Error::input(
                "--digits",
                "only the engine certifies digits; with --solver spec, use --precision BITS",
            )),
        }
    }
}

/// The formats of a command that a CI job gates on.
#[derive(Debug, Clone, Copy, ValueEnum)]
pub enum GateFormat {
    Text,
    Json,
    Junit,
}

/// The formats of a command whose results may go into a document.
#[derive(Debug, Clone, Copy, ValueEnum)]
pub enum DocumentFormat {
    Text,
    Json,
    Markdown,
}

impl DocumentFormat {
    pub fn print(self, blocks: &[Block], json: &serde_json::Value) -> Result<()> {
        match self {
            Self::Text => output::print(&document::text(blocks)),
            Self::Json => output::print_json(json),
            Self::Markdown => output::print(&document::markdown(blocks)),
        }
    }
}
