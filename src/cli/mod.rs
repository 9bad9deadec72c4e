//! The command line: arguments, progress and exit codes. No mathematics.

mod audit;
mod cases;
mod check;
mod conform;
mod converge;
mod options;
mod output;
mod progress;
mod run;
mod table;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::Result;

/// How a command that did its work ends. Bad usage or input is an `Error`, and exit code 2.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Exit {
    Agreed = 0,
    Disagreed = 1,
}

const BAD_INPUT: u8 = 2;

/// Reference solver, audit and test oracle for the Lyapunov-equation scheme of Chteoui, Ben Mabrouk
/// and Ounaies for the 2-D nonlinear Schrödinger equation.
#[derive(Debug, Parser)]
#[command(
    name = "nls-oracle",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  nls-oracle audit
  nls-oracle run table1-j10 --out levels.npy
  nls-oracle check table1-j10 levels.npy

Exit codes: 0 agreed or done, 1 disagreed, 2 bad usage or input."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    Audit(audit::AuditArguments),
    Table(table::TableArguments),
    Run(run::RunArguments),
    Cases(cases::CasesArguments),
    Check(check::CheckArguments),
    Conform(conform::ConformArguments),
    Converge(converge::ConvergeArguments),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(nls-oracle completions bash)")]
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
}

impl Command {
    fn execute(self) -> Result<Exit> {
        match self {
            Self::Audit(arguments) => arguments.execute(),
            Self::Table(arguments) => arguments.execute(),
            Self::Run(arguments) => arguments.execute(),
            Self::Cases(arguments) => arguments.execute(),
            Self::Check(arguments) => arguments.execute(),
            Self::Conform(arguments) => arguments.execute(),
            Self::Converge(arguments) => arguments.execute(),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "nls-oracle", &mut script);
                output::print(&String::from_utf8_lossy(&script)).map(|()| Exit::Agreed)
            }
        }
    }
}

/// The whole program.
pub fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// The program with these arguments, its name first. Gives the exit code.
pub fn run(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> u8 {
    match Arguments::parse_from(arguments).command.execute() {
        Ok(status) => status as u8,
        Err(error) => {
            output::fail(&error);
            BAD_INPUT
        }
    }
}
