//! `nls-oracle run`.

use std::path::PathBuf;

use super::options::{Arithmetic, DocumentFormat, Settings};
use super::progress::Bar;
use super::{Exit, output};
use crate::case::{Accuracy, Case, Recorder, instability, transient};
use crate::certify;
use crate::error::{Error, Result};
use crate::formats::{LevelWriter, refuse_overwriting};
use crate::report::run;

/// Run the reference solver on a case
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  nls-oracle run table1-j10 --out levels.npy
  nls-oracle run table1-j10 --solver spec --precision 256
  nls-oracle run my-case.toml --digits 30 --set scheme.weights=1/2,0,1/2 --out levels.txt")]
pub struct RunArguments {
    /// A case file, or a name from `nls-oracle cases`
    case: PathBuf,
    #[command(flatten)]
    arithmetic: Arithmetic,
    /// Write all levels: .npy as complex128, or .txt, .dat, .csv or .tsv with all digits
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    /// The form of the results
    #[arg(long, default_value = "text")]
    format: DocumentFormat,
}

impl RunArguments {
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
        if let Some(out) = &self.out {
            refuse_overwriting(out, case.input_files())?;
        }
        case.problem.assumptions().for_each(output::warn);
        let decades = instability(&case);
        decades.map(run::instability).into_iter().for_each(output::warn);
        transient(&case, decades).map(run::transient).into_iter().for_each(output::warn);
        let create = |path: &PathBuf| LevelWriter::create(path, case.intervals() + 1, Some(case.steps() + 1));
        let create = || self.out.as_ref().map(create).transpose();
        let summary = match accuracy {
            Accuracy::Working(precision, solver) => {
                let mut recorder = Recorder::new(case.steps(), create()?);
                let errors = case.run(precision, solver, Some(&mut recorder), &Bar::new())?;
                recorder.finish(precision, errors)?
            }
            Accuracy::Digits(digits) => certify::run(&case, digits, create, &Bar::new())?,
        };
        self.format.print(&run::blocks(&case, accuracy, &summary), &run::json(&case, accuracy, &summary))?;
        Ok(Exit::Agreed)
    }
}
