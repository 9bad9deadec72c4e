//! `nls-oracle cases`.

use super::options::PlainFormat;
use super::{Status, output};
use crate::case::{Case, builtin_names, builtin_text};
use crate::error::Result;
use crate::report::cases::{self, Listed};
use crate::report::document;

/// List the built-in cases, or print one as a case file
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  nls-oracle cases
  nls-oracle cases table1-j10 > my-case.toml")]
pub struct Arguments {
    /// The case to print
    name: Option<String>,
    /// The form of the results
    #[arg(long, default_value = "text")]
    format: PlainFormat,
}

impl Arguments {
    pub(super) fn execute(self) -> Result<Status> {
        let names = self.name.clone().map_or_else(builtin_names, |name| vec![name]);
        let read = |name: &String| Ok(Listed { case: Case::builtin(name)?, text: builtin_text(name)? });
        let listed = names.iter().map(read).collect::<Result<Vec<_>>>()?;
        match (self.format, self.name) {
            (PlainFormat::Json, _) => output::print_json(&cases::json(&listed))?,
            (PlainFormat::Text, Some(_)) => output::print(&listed[0].text)?,
            (PlainFormat::Text, None) => output::print(&document::text(&cases::blocks(&listed)))?,
        }
        Ok(Status::Agreed)
    }
}
