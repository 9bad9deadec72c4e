//! `nls-oracle table`.

use super::options::{Arithmetic, DocumentFormat, Settings};
use super::progress::Bar;
use super::{Status, output};
use crate::audit::Table;
use crate::error::Result;
use crate::report::{document, table};

/// Show the paper's Table 1 beside its recomputation
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  nls-oracle table --digits 30
  nls-oracle table --set scheme.nonlinearity=split")]
pub struct Arguments {
    #[command(flatten)]
    arithmetic: Arithmetic,
    #[command(flatten)]
    settings: Settings,
    /// The form of the results
    #[arg(long, default_value = "text")]
    format: DocumentFormat,
}

impl Arguments {
    pub(super) fn execute(self) -> Result<Status> {
        let recomputed = Table::recompute(&self.settings.as_strs(), self.arithmetic.accuracy(), &Bar::new())?;
        match self.format {
            DocumentFormat::Text => output::print(&document::text(&table::blocks(&recomputed)))?,
            DocumentFormat::Markdown => output::print(&document::markdown(&table::blocks(&recomputed)))?,
            DocumentFormat::Json => output::print_json(&table::json(&recomputed))?,
        }
        Ok(Status::Agreed)
    }
}
