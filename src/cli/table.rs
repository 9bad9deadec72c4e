//! `nls-oracle table`.

use clap::builder::RangedI64ValueParser;

use super::Exit;
use super::options::{Arithmetic, DocumentFormat, Settings};
use super::progress::Bar;
use crate::audit::{DEFAULT_STEP, Grids, Table};
use crate::error::Result;
use crate::limits;
use crate::report::table;

/// Show the paper's Table 1 beside its recomputation, or run its example on other grids
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  nls-oracle table --digits 30
  nls-oracle table --intervals 10,20,40 --step \"h^3/5\"
  nls-oracle table --set scheme.nonlinearity=split")]
pub struct TableArguments {
    /// Run the example with these J, and give the local orders of the relative error
    #[arg(long, value_name = "J,…", value_delimiter = ',', allow_negative_numbers = true)]
    #[arg(value_parser = RangedI64ValueParser::<usize>::new().range(1..=limits::INTERVALS as i64))]
    intervals: Vec<usize>,
    /// l as a formula in h and J, rounded down so that whole steps cover [0, 1]
    #[arg(long, value_name = "FORMULA", default_value = DEFAULT_STEP, requires = "intervals", allow_hyphen_values = true)]
    step: String,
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
        let grids = if self.intervals.is_empty() {
            Grids::Table1
        } else {
            Grids::Chosen(&self.intervals, &self.step)
        };
        let recomputed =
            Table::recompute(grids, &self.settings.as_strs(), self.arithmetic.accuracy()?, &Bar::new())?;
        self.format.print(&table::blocks(&recomputed), &table::json(&recomputed))?;
        Ok(Exit::Agreed)
    }
}
