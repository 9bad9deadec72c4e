//! `audit`, `run` and `cases`, as a user runs them.

#![cfg(feature = "cli")]

mod audit;
mod case_files;
mod experiments;
mod outputs;
mod run;

use std::process::Command;

use tempfile::TempDir;

struct Ran {
    code: i32,
    out: String,
    err: String,
}

impl Ran {
    fn json(&self) -> serde_json::Value {
        assert_eq!(self.code, 0, "{}", self.err);
        serde_json::from_str(&self.out).unwrap()
    }

    /// A figure, which JSON holds as a decimal string.
    fn figure(&self, field: &str) -> f64 {
        self.json()[field].as_str().unwrap().parse().unwrap()
    }

    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        assert!(
            self.code == 2 && self.out.is_empty() && self.err.contains(cause),
            "exit {}: {}",
            self.code,
            self.err
        );
    }
}

/// The program with these arguments, which are split at spaces.
fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nls-oracle"));
    command.args(arguments.split_whitespace()).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

fn finish(command: &mut Command) -> Ran {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn oracle(arguments: &str) -> Ran {
    finish(&mut command(arguments))
}

fn oracle_in(folder: &TempDir, arguments: &str) -> Ran {
    finish(command(arguments).current_dir(folder))
}

#[test]
fn every_command_has_an_example_in_its_help() {
    for name in ["audit", "table", "run", "check", "conform", "cases", "completions"] {
        let help = oracle(&format!("{name} --help")).out;
        assert!(
            help.split_once("Example")
                .is_some_and(|(_, examples)| examples.contains(&format!("nls-oracle {name}"))),
            "{help}"
        );
    }
    assert!(oracle("completions bash").out.contains("--digits"));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let ran = finish(command("cases").stdout(writer));
    assert_eq!((ran.code, ran.err.as_str()), (0, ""));
}

#[test]
fn colour_shows_only_where_it_is_wanted() {
    let has_colour = |variables: &[(&str, &str)]| {
        finish(command("audit bound-b").envs(variables.iter().copied())).out.contains('\u{1b}')
    };
    assert!(has_colour(&[("CLICOLOR_FORCE", "1")]));
    assert!(!has_colour(&[]) && !has_colour(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}
