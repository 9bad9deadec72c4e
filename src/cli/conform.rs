//! `nls-oracle conform`.

use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::check::LayoutFlags;
use super::options::GateFormat;
use super::progress::Bar;
use super::{Exit, output};
use crate::case::Progress;
use crate::conform::{ConformOptions, Conformance, Harness, Shard};
use crate::error::{Error, Result};
use crate::formats::decode_text;
use crate::limits;
use crate::protocol::{Program, interruptible};
use crate::report::conform::{self, Replay};
use crate::report::document;

/// Run another solver on a suite of small cases and a ladder of sizes, and judge each
#[derive(Debug, clap::Args)]
#[command(after_help = "\
COMMAND runs once a case, without a shell, with a folder DIR as its last argument. It reads
case.json, initial.npy and source.npy there (or case.txt, initial.txt and source.txt), and writes
every level to DIR/levels.npy, or to DIR/levels.* in another format that `check` reads. After a
failure it runs up to 40 more times, or 80 for an added case, on simpler cases that place the fault.

Examples:
  nls-oracle conform -- python3 examples/scipy_solver.py
  nls-oracle conform zeros one-cell --keep failed -- ./solver --threads 1
  nls-oracle conform --up-to 1024 --baseline conform.json -- ./solver
  nls-oracle conform --shard 2/3 --format junit -- ./solver > conform.xml

Exit codes: 0 all cases pass, 1 one fails, crashes or hangs, 2 bad usage or COMMAND cannot start.")]
pub struct ConformArguments {
    /// Cases to run: names from `nls-oracle cases`, size-J, case files or folders; with none, the suite
    #[arg(value_name = "NAME|CASE")]
    names: Vec<String>,
    /// Add short cases on random data, at a ladder of sizes up to and including J
    #[arg(long, value_name = "J")]
    up_to: Option<usize>,
    /// Draw other sizes and data for the ladder [default: 0]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Fail a case that has got worse since the run of which this is the JSON report
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Fail a case whose levels have fewer bits; f64 has 53
    #[arg(long, value_name = "N")]
    min_bits: Option<u32>,
    /// Run nothing more after a failure
    #[arg(long)]
    no_shrink: bool,
    /// Leave a case out; may be repeated
    #[arg(long, value_name = "NAME")]
    skip: Vec<String>,
    /// Run part K of N, counted from 1
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// End the solver, and its children, after this long on one case
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Duration,
    /// Keep the folder of each failed case, and of the smallest, in this folder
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

pub(super) fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    positive(text).map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn read_text(path: &Path) -> Result<String> {
    let (mut bytes, most) = (Vec::new(), limits::CASE_FILE_BYTES);
    let read = File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut bytes));
    match read.map_err(|cause| Error::input(path.display(), cause))? as u64 {
        length if length > most => {
            Err(Error::input(path.display(), format!("a baseline may have at most {} MiB", most >> 20)))
        }
        _ => decode_text(path, &bytes),
    }
}

impl ConformArguments {
    pub(super) fn execute(self) -> Result<Exit> {
        let Self { shard, up_to, seed, tolerance, min_bits, no_shrink, .. } = self;
        let baseline = self
            .baseline
            .map(|path| read_text(&path).map(|text| (path.display().to_string(), text)))
            .transpose()?;
        let options = ConformOptions {
            names: self.names,
            skipped: self.skip,
            shard,
            up_to,
            seed,
            tolerance,
            baseline,
            min_bits,
            no_shrink,
        };
        let plan = options.plan()?;
        let replay = Replay::new(&self.command, self.tolerance, self.layout.flags());
        let found = interruptible(|interruption| {
            let (name, arguments) = (self.command[0].clone(), self.command[1..].into());
            let program = Program { name, arguments, timeout: self.timeout, interruption };
            let mut harness =
                Harness { program, hints: self.layout.hints(), tolerance: self.tolerance, keep: self.keep };
            let bar = Bar::new();
            bar.expect(plan.0.len() as u64);
            Conformance::run(&mut harness, &options, plan, &mut |attempt| {
                if let GateFormat::Text = self.format {
                    return output::print_verdicts(&(conform::line(attempt) + "\n"));
                }
                bar.advance(1);
                Ok(())
            })
        })?;
        match self.format {
            GateFormat::Text => {
                let blocks = [conform::conclusion(&found), replay.next_steps(&found)].concat();
                output::print_verdicts(&format!("\n{}", document::text(&blocks)))?
            }
            GateFormat::Json => {
                output::print_json(&conform::json(&found, &|attempt| replay.command(attempt)))?
            }
            GateFormat::Junit => output::print(&conform::junit(&found, &replay)?)?,
        }
        Ok(if found.passed() { Exit::Agreed } else { Exit::Disagreed })
    }
}
