//! `nls-oracle table`.

use super::Exit;
use super::options::{Arithmetic, DocumentFormat, Settings};
use super::progress::Bar;
use crate::audit::Table;
use crate::error::Result;
use crate::report::table;

/// Show the paper's Table 1 beside its recomputation
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  nls-oracle table --digits 30
  nls-oracle table --set scheme.nonlinearity=split")]
pub struct TableArguments {
    #[command(flatten)]
    arithmetic: Arithmetic,
    #[command(flatten)]
    settings: Settings,
    /// The form of the results
    #[arg(long, default_value = "text")]
    format: DocumentFormat,
}

impl TableArguments {
    pub(super) fn execute(self) -> Result<Exit> {
        let recomputed =
            Table::recompute(&self.settings.as_strs(), self.arithmetic.accuracy()?, &Bar::new())?;
        self.format.print(&table::blocks(&recomputed), &table::json(&recomputed))?;
        Ok(Exit::Agreed)
    }
}
