//! `nls-oracle conform`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use signal_hook::consts::TERM_SIGNALS;

use super::check::LayoutFlags;
use super::options::GateFormat;
use super::progress::Bar;
use super::{Status, output};
use crate::case::Progress;
use crate::conform::{Attempt, Harness, Patience, Program, Shard, SuiteCase, select};
use crate::error::{Error, Result};
use crate::report::conform::{self, Replay};

/// Run another solver on a suite of small cases, and judge each
#[derive(Debug, clap::Args)]
#[command(after_help = "\
COMMAND runs once a case, without a shell, with a folder DIR as its last argument. It reads
case.json, initial.npy and source.npy there (or case.txt, initial.txt and source.txt), and writes
every level to DIR/levels.npy, or to DIR/levels.* in another format that `check` reads.

Examples:
  nls-oracle conform -- python3 examples/scipy_solver.py
  nls-oracle conform zeros one-cell --keep failed -- ./solver --threads 1
  nls-oracle conform --shard 2/3 --format junit -- ./solver > conform.xml

Exit codes: 0 all cases pass, 1 one fails, crashes or hangs, 2 bad usage or COMMAND cannot start.")]
pub struct ConformArguments {
    /// Cases to run, from `nls-oracle cases`; with none, all
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Leave a case out; may be repeated
    #[arg(long, value_name = "NAME")]
    skip: Vec<String>,
    /// Run part K of N, counted from 1
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// End the solver, and its children, after this long on one case
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Duration,
    /// Keep the folder of each failed case in this folder
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
    /// The largest residual that passes, in units of one rounding [default: as for `check`]
    #[arg(long, value_name = "RATIO", value_parser = positive, allow_negative_numbers = true)]
    tolerance: Option<f64>,
    /// The form of the results
    #[arg(long, default_value = "text")]
    format: GateFormat,
    /// The solver, and its arguments
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
    #[command(flatten)]
    layout: LayoutFlags,
}

fn positive(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value: &f64| *value > 0.0 && value.is_finite())
        .ok_or("expected a positive number")
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    positive(text).map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl ConformArguments {
    pub(super) fn execute(self) -> Result<Status> {
        let cases = select(&self.names, &self.skip, self.shard)?;
        let hints = self.layout.hints();
        let replay = Replay::new(&self.command, self.tolerance, self.layout.flags());
        let (name, arguments) = (self.command[0].clone(), self.command[1..].into());
        let program = Program { name, arguments, timeout: self.timeout, interruption: catch_signals()? };
        let mut harness = Harness {
            program,
            hints,
            tolerance: self.tolerance,
            keep: self.keep,
            patience: Patience::default(),
        };
        let attempts = run(&mut harness, cases, self.format)?;
        match self.format {
            GateFormat::Text => {
                output::print(&conform::conclusion(&attempts, &replay, [output::GOOD, output::BAD]))?
            }
            GateFormat::Json => output::print_json(&conform::json(&attempts, &replay))?,
            GateFormat::Junit => output::print(&conform::junit(&attempts, &replay)?)?,
        }
        Ok(if attempts.iter().all(Attempt::passed) { Status::Agreed } else { Status::Disagreed })
    }
}

/// The solver has a process group of its own, which Ctrl-C does not reach, so we must live to end it.
fn catch_signals() -> Result<Arc<AtomicUsize>> {
    let caught = Arc::new(AtomicUsize::new(0));
    let signals = TERM_SIGNALS.iter();
    #[cfg(unix)]
    let signals = signals.chain(&[signal_hook::consts::SIGHUP]);
    for &signal in signals {
        signal_hook::flag::register_usize(signal, caught.clone(), signal as usize)
            .map_err(|cause| Error::input("signals", cause))?;
    }
    Ok(caught)
}

fn run(harness: &mut Harness, cases: Vec<SuiteCase>, format: GateFormat) -> Result<Vec<Attempt>> {
    let (mut attempts, bar) = (Vec::new(), Bar::new());
    bar.expect(cases.len() as u64);
    for suite_case in cases {
        let Some(attempt) = harness.attempt(suite_case)?.filter(|_| !harness.program.is_interrupted()) else {
            drop(bar);
            // Dying of the signal itself tells a calling shell to stop too.
            let signal = harness.program.interruption.load(Ordering::Relaxed);
            _ = signal_hook::low_level::emulate_default_handler(signal as i32);
            return Err(Error::input("conform", "interrupted"));
        };
        match format {
            GateFormat::Text => output::print(&conform::line(&attempt, [output::GOOD, output::BAD]))?,
            GateFormat::Json | GateFormat::Junit => bar.advance(1),
        }
        attempts.push(attempt);
    }
    Ok(attempts)
}
