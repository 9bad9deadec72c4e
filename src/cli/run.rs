//! `nls-oracle run`.

use std::path::PathBuf;

use super::options::{Arithmetic, DocumentFormat, Settings};
use super::progress::Bar;
use super::{Exit, output};
use crate::case::{Accuracy, Case, Outputs, Recorder, instability, transient};
use crate::certify;
use crate::check::Selection;
use crate::error::{Error, Result};
use crate::formats::{refuse_overwriting, require_writable, write_atomically};
use crate::report::html::{Words, page};
use crate::report::run;

/// Run the reference solver on a case
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  nls-oracle run table1-j10 --out levels.npy
  nls-oracle run table1-j10 --levels 0:100:10 --out levels.npy
  nls-oracle run table1-j30 --history history.csv --html run.html
  nls-oracle run table1-j10 --solver spec --precision 256
  nls-oracle run my-case.toml --digits 30 --set scheme.weights=1/2,0,1/2 --out levels.txt")]
pub struct RunArguments {
    /// A case file, or a name from `nls-oracle cases`
    case: PathBuf,
    #[command(flatten)]
    arithmetic: Arithmetic,
    /// Write the levels: .npy as complex128, or .txt, .dat, .csv or .tsv with all digits
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The levels that --out writes, if not all
    #[arg(long, value_name = "FIRST:LAST[:STRIDE]")]
    levels: Option<Selection>,
    /// Write the mass, the energy, the max norm and the error of every level, as CSV
    #[arg(long, value_name = "FILE")]
    history: Option<PathBuf>,
    /// Write a page with |U| at the first and the last level, and the curves of the history
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    /// The form of the results
    #[arg(long, default_value = "text")]
    format: DocumentFormat,
}

impl RunArguments {
    /// Refuses, before the run, a file that cannot be written or that would replace an input or another output.
    fn outputs(&self, case: &Case) -> Result<Outputs> {
        let mut written = Vec::new();
        for path in [&self.out, &self.history, &self.html].into_iter().flatten() {
            refuse_overwriting(path, case.input_files())?;
            let file = require_writable(path)?;
            if file.is_some() && written.contains(&file) {
                return Err(Error::input(path.display(), "two outputs name this file; give each its own"));
            }
            written.push(file);
        }
        let Selection { first, last, stride } = match self.levels {
            Some(levels) if levels.last > 0 => levels.require_within(case.steps())?,
            levels => levels.unwrap_or(Selection::consecutive(0, case.steps())),
        };
        if self.levels.is_some() && self.out.is_none() {
            output::warn("--levels chooses what --out writes, and has no effect without it");
        }
        let levels = self.out.clone().map(|path| (path, (first..=last).step_by(stride)));
        Ok(Outputs { levels, history: self.history.clone(), has_page: self.html.is_some() })
    }

    pub(super) fn execute(self) -> Result<Exit> {
        let (case, accuracy) =
            (Case::open(&self.case, &self.settings.as_strs())?, self.arithmetic.accuracy()?);
        let is_npy =
            |out: &&PathBuf| out.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("npy"));
        if let (Some(out), Some(digits)) = (self.out.as_ref().filter(is_npy), accuracy.digits())
            && digits > f64::DIGITS
        {
            let cause =
                format!("complex128 holds {} certified digits, not {digits}; write a .txt file", f64::DIGITS);
            return Err(Error::input(out.display(), cause));
        }
        case.problem.assumptions().for_each(output::warn);
        let decades = instability(&case);
        decades.map(run::instability).into_iter().for_each(output::warn);
        transient(&case, decades).map(run::transient).into_iter().for_each(output::warn);
        let outputs = self.outputs(&case)?;
        let summary = match accuracy {
            Accuracy::Working(precision, solver) => {
                let mut recorder = Recorder::new(&case, &outputs, None)?;
                let errors = case.run(precision, solver, Some(&mut recorder), &Bar::new())?;
                recorder.finish(precision, errors)?
            }
            Accuracy::Digits(digits) => certify::run(&case, digits, &outputs, &Bar::new())?,
        };
        if let Some(path) = &self.html {
            write_atomically(path, page(&run::page_blocks(&case, accuracy, &summary), Words::Plain)?)?;
        }
        self.format.print(&run::blocks(&case, accuracy, &summary), &run::json(&case, accuracy, &summary))?;
        Ok(Exit::Agreed)
    }
}
