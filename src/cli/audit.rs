//! `nls-oracle audit`.

use std::path::PathBuf;

use super::progress::Bar;
use super::{Exit, output};
use crate::audit::{Verdict, judge};
use crate::error::Result;
use crate::formats::write_atomically;
use crate::report::html::{Words, page};
use crate::report::{audit, document};

/// Compute a verdict on each claim of the paper
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  nls-oracle audit
  nls-oracle audit boundedness table-errors
  nls-oracle audit --html audit.html

A refuted claim is a finding, and exits 0. An undecided claim or a misbehaving control exits 1.")]
pub struct AuditArguments {
    /// Claims to show in full; with none, a summary of all
    #[arg(value_name = "ID")]
    ids: Vec<String>,
    /// Also write the report, with plots, as one self-contained page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// The form of the results
    #[arg(long, default_value = "text")]
    format: AuditFormat,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum AuditFormat {
    Text,
    Json,
    Markdown,
    Junit,
}

impl AuditArguments {
    pub(super) fn execute(self) -> Result<Exit> {
        let judged = judge(&self.ids, &Bar::new())?;
        if let Some(path) = &self.html {
            write_atomically(path, page(&audit::document(&judged), Words::Formulas)?)?;
        }
        match self.format {
            AuditFormat::Text => {
                output::print(&document::text(&audit::screen(&judged, self.ids.is_empty())))?
            }
            AuditFormat::Json => output::print_json(&audit::json(&judged))?,
            AuditFormat::Junit => output::print(&audit::junit(&judged)?)?,
            AuditFormat::Markdown => output::print(&document::markdown(&audit::document(&judged)))?,
        }
        let is_decided = judged.iter().all(|judged| judged.finding.verdict() != Verdict::Undecided);
        Ok(if is_decided { Exit::Agreed } else { Exit::Disagreed })
    }
}
