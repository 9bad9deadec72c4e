//! `nls-oracle check`.

use std::path::PathBuf;

use super::options::{GateFormat, Settings};
use super::progress::Bar;
use super::{Exit, output};
use crate::case::{Case, SolverKind};
use crate::check::{Candidate, CheckOptions, Selection, reference_seconds};
use crate::diagnose::{self, Judgement, Review, check_stream, open_levels};
use crate::error::Result;
use crate::formats::{Hints, Order, Parts, RawType, TimeAxis, refuse_overwriting, write_atomically};
use crate::report::html::{Words, page};
use crate::report::{check, junit};

/// Judge another solver's levels, and say where and why they are wrong
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  nls-oracle check table1-j10 levels.npy
  nls-oracle check my-case.toml run.mat --variable U --levels 0:100:10 --format json
  nls-oracle check my-case.toml window.npy --levels 1990:2000 --local
  ./solver --pipe | nls-oracle check my-case.toml - --raw complex128

Exit codes: 0 the levels pass, 1 they fail, 2 bad usage or input.")]
pub struct CheckArguments {
    /// A case file, or a name from `nls-oracle cases`
    case: PathBuf,
    /// The levels U[n, j, m]: .npy, .npz, .mat, HDF5, NetCDF, raw binary, text, or a folder of such files; or
    /// `-` for raw or .npy levels on standard input, which are judged as they arrive
    file: PathBuf,
    /// The levels that the file holds, LAST included [default: all, or the last alone]
    #[arg(long, value_name = "FIRST:LAST[:STRIDE]", allow_hyphen_values = true)]
    levels: Option<Selection>,
    /// Judge a window by its residuals alone: no reference run, and its first two levels are taken as given
    #[arg(long)]
    local: bool,
    /// The largest residual that passes, in units of one rounding [default: 68 + 4J in f64]
    #[arg(long, value_name = "RATIO", allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// Which code takes the residual
    #[arg(long, default_value = "engine")]
    solver: SolverKind,
    /// Also write the report, with plots, as one self-contained page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    /// The form of the results
    #[arg(long, default_value = "text")]
    format: GateFormat,
    #[command(flatten)]
    layout: LayoutFlags,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Where the file leaves it open")]
pub(super) struct LayoutFlags {
    /// The array or column to take where there are several, or RE,IM for its two parts
    #[arg(long, value_name = "NAME")]
    variable: Option<String>,
    /// Whether the indices are [n, j, m] or [j, m, n]
    #[arg(long, value_name = "first|last")]
    time_axis: Option<TimeAxis>,
    /// Whether the last index (c) or the first (fortran) runs fastest in raw binary, text or HDF5
    #[arg(long, value_name = "c|fortran")]
    order: Option<Order>,
    /// How many real parts come before their imaginary parts: those of one value, row, level or run
    #[arg(long, value_name = "value|row|level|run")]
    parts: Option<Parts>,
    /// The type in a raw binary file, such as complex128, complex64 or float64-be
    #[arg(long, value_name = "TYPE")]
    raw: Option<RawType>,
}

impl LayoutFlags {
    pub(super) fn hints(&self) -> Hints {
        let Self { time_axis, order, parts, raw, .. } = *self;
        Hints { variable: self.variable.clone(), time_axis, order, parts, raw, ..Hints::default() }
    }

    /// The flags that were given, for a command that we print.
    pub(super) fn flags(&self) -> Vec<String> {
        let flags = [
            self.variable.as_ref().map(|name| format!("--variable={name}")),
            self.time_axis.map(|axis| format!("--time-axis={axis:?}").to_lowercase()),
            self.order.map(|order| format!("--order={order:?}").to_lowercase()),
            self.parts.map(|parts| format!("--parts={parts:?}").to_lowercase()),
            self.raw.map(|raw| format!("--raw={raw}")),
        ];
        flags.into_iter().flatten().collect()
    }
}

/// A reference run that takes longer than this is announced.
const LONG_SECONDS: f64 = 10.0;

impl CheckArguments {
    fn judge(&self, case: &Case) -> Result<Judgement> {
        let Self { levels, tolerance, solver, local: is_local, .. } = *self;
        let (options, hints) = (CheckOptions { levels, tolerance, solver, is_local }, self.layout.hints());
        let announce = |selection: Selection| {
            let seconds = if is_local { 0.0 } else { reference_seconds(case.intervals(), selection) };
            let time = if seconds < 120.0 {
                format!("{seconds:.0} seconds")
            } else {
                format!("{:.0} minutes", seconds / 60.0)
            };
            if seconds > LONG_SECONDS {
                output::warn(format!(
                    "the levels {selection} need a reference run, of about {time}; --local judges three or more \
                     levels in a row without one"
                ));
            }
        };
        if self.file.as_os_str() == "-" {
            announce(options.selections(case.steps())?[0]);
            return check_stream(case, std::io::stdin().lock(), hints, options, &Bar::new());
        }
        let (stack, selection, origin) = open_levels(case, &self.file, hints, options)?;
        announce(selection);
        let candidate = Candidate { store: &stack, selection, resolution: stack.resolution() };
        let judgement =
            diagnose::check(Review { case, candidate, options, name: &origin.path }, &Bar::new())?;
        Ok(Judgement { origin: Some(origin), ..judgement })
    }

    pub(super) fn execute(self) -> Result<Exit> {
        let case = Case::open(&self.case, &self.settings.as_strs())?;
        if let Some(html) = &self.html {
            refuse_overwriting(html, case.input_files().chain([self.file.as_path()]))?;
        }
        case.problem.assumptions().for_each(output::warn);
        let judgement = self.judge(&case)?;
        if let Some(path) = &self.html {
            write_atomically(path, page(&check::blocks(&judgement), Words::Plain)?)?;
        }
        match self.format {
            GateFormat::Text => output::print_verdicts(&judgement.to_string())?,
            GateFormat::Json => output::print_json(&check::json(&judgement))?,
            GateFormat::Junit => {
                // Some readers keep only the first of two tests with one name.
                let levels = self.levels.map(|levels| levels.to_string());
                let words = [case.name.clone(), self.file.display().to_string()].into_iter().chain(levels);
                let name = words
                    .chain(self.settings.as_strs().into_iter().map(String::from))
                    .collect::<Vec<_>>()
                    .join(" ");
                output::print(&junit::xml("check", [check::test(&name, &judgement)])?)?
            }
        }
        Ok(if judgement.passed() { Exit::Agreed } else { Exit::Disagreed })
    }
}
