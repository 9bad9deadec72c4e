//! `nls-oracle cases`.

use std::path::{Path, PathBuf};

use super::options::DocumentFormat;
use super::progress::Bar;
use super::{Exit, output};
use crate::case::{Case, Progress, builtin_names, builtin_text, suggestion};
use crate::conform::{self, SuiteCase, Vector};
use crate::error::{Error, Result};
use crate::limits;
use crate::report::cases::{self, Listed};

/// List the cases, print one as a case file, or export test vectors
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  nls-oracle cases
  nls-oracle cases table1-j10 > my-case.toml
  nls-oracle cases --export vectors
  nls-oracle cases zeros one-cell --export vectors
  nls-oracle cases my-case.toml --export vectors")]
pub struct CasesArguments {
    /// The case to print, or the names and case files to export [default with --export: the conformance suite]
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Write a folder for each case, with its expected levels and their tolerance, and a manifest
    #[arg(long, value_name = "DIR")]
    export: Option<PathBuf>,
    /// Replace files in DIR that have other contents
    #[arg(long, requires = "export")]
    force: bool,
    /// The form of the results
    #[arg(long, default_value = "text")]
    format: DocumentFormat,
}

/// An export is made in memory, so its source is limited.
fn own_case(file: &Path) -> Result<SuiteCase> {
    let case = SuiteCase::of_file(file)?;
    if (case.intervals() as u64 + 1).pow(2) * case.steps() as u64 > limits::FOLDER_VALUES && case.has_source()
    {
        let cause = format!("an exported source may have at most {} values", limits::FOLDER_VALUES);
        return Err(Error::input(file.display(), cause));
    }
    Ok(case)
}

impl CasesArguments {
    pub(super) fn execute(self) -> Result<Exit> {
        let (mut builtin, mut suite) = (builtin_names(), conform::suite());
        let known: Vec<&str> =
            builtin.iter().map(String::as_str).chain(suite.iter().map(SuiteCase::name)).collect();
        let (files, unknown): (Vec<_>, Vec<_>) =
            (self.names.iter().filter(|name| !known.contains(&name.as_str())))
                .partition(|name| self.export.is_some() && Path::new(name).is_file());
        if let Some(name) = unknown.first() {
            return Err(Error::input(
                name.escape_debug(),
                format!("no such built-in case; {}", suggestion(name, &known)),
            ));
        }
        if !self.names.is_empty() || self.export.is_some() {
            builtin.retain(|name| self.names.contains(name));
        }
        suite.retain(|case| self.names.is_empty() || self.names.contains(&case.name));
        for file in files {
            let own = own_case(Path::new(file))?;
            if suite.iter().any(|other| other.name() == own.name()) || builtin.contains(&own.name) {
                return Err(Error::input(file, format!("another case is exported as {} too", own.name())));
            }
            suite.push(own);
        }
        let read = |name: &String| Ok(Listed { case: Case::builtin(name)?, text: builtin_text(name)? });
        let listed = builtin.iter().map(read).collect::<Result<Vec<_>>>()?;

        match (&self.export, self.format, &listed[..], &suite[..]) {
            (Some(folder), ..) => self.export(folder, &listed, suite)?,
            (None, DocumentFormat::Text, [one], []) => output::print(&one.text)?,
            (None, DocumentFormat::Text, [], [one]) => output::print(&one.case_file())?,
            (None, format, ..) => {
                format.print(&cases::blocks(&listed, &suite), &cases::json(&listed, &suite))?
            }
        }
        Ok(Exit::Agreed)
    }

    fn export(&self, folder: &Path, listed: &[Listed], mut suite_cases: Vec<SuiteCase>) -> Result<()> {
        for listed in listed {
            suite_cases.push(SuiteCase::rounded(&listed.case, listed.description())?);
        }
        let bar = Bar::new();
        bar.expect(suite_cases.len() as u64);
        let vectors = suite_cases.into_iter().map(|case| Vector::new(case).inspect(|_| bar.advance(1)));
        let vectors = vectors.collect::<Result<Vec<_>>>()?;
        drop(bar);
        let manifest = conform::export(&vectors, folder, self.force)?;
        self.format.print(&cases::exported(&vectors, folder), &manifest)
    }
}
