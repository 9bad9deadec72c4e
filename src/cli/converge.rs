//! `nls-oracle converge`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use super::check::LayoutFlags;
use super::conform::seconds;
use super::options::{GateFormat, Settings};
use super::progress::Activity;
use super::{Exit, output};
use crate::case::Case;
use crate::converge::{ConvergeOptions, Convergence, DEFAULT_CASE, Nodes, Refine, solve_by_program};
use crate::error::Result;
use crate::formats::{refuse_overwriting, write_atomically};
use crate::protocol::{Program, interruptible};
use crate::report::html::{Words, page};
use crate::report::{converge, junit};

/// Run a solver of any method on finer and finer grids, and judge its order
#[derive(Debug, clap::Args)]
#[command(mut_arg("order", |array_order| array_order.long("array-order")))]
#[command(after_help = "\
COMMAND runs once a grid, without a shell, with a folder DIR as its last argument. It solves
i u_t + Δu + u - |u|^(-2θ) u = g with du/dn = 0 on the walls. It reads case.json, initial.npy and
source-halves.npy there (or their .txt twins), and writes its last level, or all, to DIR/levels.npy,
or to DIR/levels.* in another format that `check` reads.

Examples:
  nls-oracle converge -- python3 examples/split_step.py
  nls-oracle converge --set problem.theta=-1 --nodes centres --html order.html -- ./solver
  nls-oracle converge source-free -- ./periodic-solver-with-no-source
  nls-oracle converge my-case.toml --refine space --order 4 -- ./solver

Exit codes: 0 pass, 1 fail or inconclusive, 2 bad usage or COMMAND cannot start.")]
pub struct ConvergeArguments {
    /// A case with an exact solution, or with no source
    #[arg(default_value = DEFAULT_CASE)]
    case: PathBuf,
    /// The order that the method should have; a higher one passes too
    #[arg(long = "order", value_name = "P", default_value = "2", allow_negative_numbers = true)]
    expected_order: f64,
    /// Where the solver keeps its values
    #[arg(long, default_value = "vertices")]
    nodes: Nodes,
    /// Which steps are halved from one grid to the next
    #[arg(long, default_value = "both")]
    refine: Refine,
    /// Also write the report, with a log-log plot, as one self-contained page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// End the solver, and its children, after this long on one grid
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Duration,
    #[command(flatten)]
    settings: Settings,
    /// The form of the results
    #[arg(long, default_value = "text")]
    format: GateFormat,
    /// The solver, and its arguments
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
    #[command(flatten)]
    layout: LayoutFlags,
}

impl ConvergeArguments {
    pub(super) fn execute(self) -> Result<Exit> {
        let case = Case::open(&self.case, &self.settings.as_strs())?;
        let options =
            ConvergeOptions::default().order(self.expected_order).nodes(self.nodes).refine(self.refine);
        if let Some(html) = &self.html {
            refuse_overwriting(html, case.input_files())?;
            output::refuse_named_by(&self.command, html)?;
        }
        let result = interruptible(|interruption| {
            let (name, arguments) = (self.command[0].clone(), self.command[1..].into());
            let program =
                Program { name, arguments, timeout: self.timeout, interruption: interruption.clone() };
            let (hints, activity, mut runs) = (self.layout.hints(), Activity::new(), 0);
            Convergence::of(&case, options, interruption, &mut |problem| {
                runs += 1;
                let (intervals, steps) = (problem.case().intervals(), problem.case().steps());
                activity.show(format!("run {runs}: J = {intervals}, {steps} steps"));
                solve_by_program(&program, &hints, problem)
            })
        })?;
        match self.format {
            GateFormat::Text => output::print_verdicts(&result.to_string())?,
            GateFormat::Json => output::print_json(&converge::json(&result))?,
            GateFormat::Junit => {
                // Some readers keep only the first of two tests with one name.
                let (nodes, refine) = (self.nodes.name(), self.refine.name());
                let study =
                    format!("{} order={} nodes={nodes} refine={refine}", case.name, self.expected_order);
                let name = [vec![&*study], self.settings.as_strs()].concat().join(" ");
                output::print(&junit::xml("converge", [converge::test(name, &result)])?)?
            }
        }
        if let Some(path) = &self.html {
            write_atomically(path, page(&converge::blocks(&result), Words::Plain)?)?;
        }
        Ok(if result.passed() { Exit::Agreed } else { Exit::Disagreed })
    }
}
