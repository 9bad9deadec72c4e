//! `conform` and `cases --export`, as a user runs them. The solvers here are shell scripts.

#![cfg(all(feature = "cli", unix))]

mod export;
mod processes;
mod verdicts;

use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const ORACLE: &str = env!("CARGO_BIN_EXE_nls-oracle");
/// A correct solver. In a script, `$1` is the case's folder.
const SOLVE: &str = r#""$ORACLE" run "$1" --out "$1/levels.npy""#;

struct Ran {
    code: i32,
    out: String,
    err: String,
}

impl Ran {
    fn json(&self) -> Value {
        let report: Value =
            serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.err));
        assert_eq!(report["verdict"], ["pass", "fail"][self.code as usize]);
        report
    }

    #[track_caller]
    fn assert_says(&self, code: i32, words: &str) {
        let text = if code == 2 { &self.err } else { &self.out };
        let unwrapped = text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(
            self.code == code && unwrapped.contains(words),
            "exit {}: {}{}",
            self.code,
            self.out,
            self.err
        );
    }
}

/// A working directory, with a temporary folder of its own inside.
struct Place(TempDir);

impl Place {
    fn new() -> Self {
        let place = Self(tempfile::tempdir().unwrap());
        std::fs::create_dir(place.path("scratch space")).unwrap();
        place
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The program with these arguments, which are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(ORACLE);
        command.args(arguments.split_whitespace()).current_dir(&self.0).stdin(Stdio::null());
        command.env("ORACLE", ORACLE).env("TMPDIR", self.path("scratch space")).env_remove("CLICOLOR_FORCE");
        command
    }

    fn script(&self, arguments: &str, script: &str) -> Command {
        let mut command = self.command(&format!("conform {arguments} -- sh -c"));
        command.args([script, "solver"]);
        command
    }

    fn oracle(&self, arguments: &str) -> Ran {
        finish(&mut self.command(arguments))
    }

    fn conform(&self, arguments: &str, script: &str) -> Ran {
        let ran = finish(&mut self.script(arguments, script));
        self.assert_tidy();
        ran
    }

    fn assert_tidy(&self) {
        assert_eq!(std::fs::read_dir(self.path("scratch space")).unwrap().count(), 0);
    }
}

fn finish(command: &mut Command) -> Ran {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn names(cases: &Value) -> Vec<String> {
    cases.as_array().unwrap().iter().map(|case| case["name"].as_str().unwrap().into()).collect()
}
