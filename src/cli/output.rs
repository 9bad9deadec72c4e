//! Standard output and standard error. Colour shows only on a terminal, and not under NO_COLOR.

use std::ffi::OsString;
use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anstyle::{AnsiColor, Style};

use crate::error::{Error, Result};
use crate::report::prose::printable;

pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

/// Writes results. A reader that has closed the pipe wants no more, which is no error.
pub fn print(text: &str) -> Result<()> {
    let mut out = anstream::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::input("standard output", error)),
        _ => Ok(()),
    }
}

/// Writes a report, with colour on each verdict that begins a line.
pub fn print_verdicts(text: &str) -> Result<()> {
    let coloured = |line: &str| {
        let styles = [("PASS", GOOD), ("SKIP", DOUBTFUL), ("INCONCLUSIVE", DOUBTFUL), ("FAIL", BAD)];
        let found = styles
            .into_iter()
            .find_map(|(word, style)| Some(format!("{style}{word}{style:#}{}", line.strip_prefix(word)?)));
        found.unwrap_or_else(|| line.into())
    };
    print(&text.split_inclusive('\n').map(coloured).collect::<String>())
}

pub fn print_json(value: &serde_json::Value) -> Result<()> {
    print(&format!("{value:#}\n"))
}

/// Refuses an output file that the solver's command names: as an argument, as a word in one such as `--input=FILE` or a
/// shell's script, or as the program on the PATH.
pub fn refuse_named_by(command: &[OsString], output: &Path) -> Result<()> {
    let place = |path: &Path| fs::canonicalize(path).or_else(|_| std::path::absolute(path)).ok();
    let mut named: Vec<PathBuf> = command.iter().map(PathBuf::from).collect();
    named.extend(
        env::split_paths(&env::var_os("PATH").unwrap_or_default()).map(|folder| folder.join(&command[0])),
    );
    for argument in command.iter().map(|argument| argument.to_string_lossy()) {
        let is_mark = |letter: char| "=\"'`;&|<>(),@".contains(letter);
        named.extend(
            argument.split(is_mark).flat_map(|part| part.split_whitespace().chain([part])).map(PathBuf::from),
        );
    }
    let is_stream = output.exists() && !output.is_file();
    if !is_stream && named.iter().any(|path| place(path) == place(output)) {
        return Err(Error::input(
            output.display(),
            "the solver's command names that file, and this would overwrite it; name another output",
        ));
    }
    Ok(())
}

pub fn warn(message: impl Display) {
    tell(DOUBTFUL, "warning", message);
}

pub fn fail(error: &Error) {
    let advice = match error {
        Error::Overflow { .. } => {
            "; take fewer steps or stable weights, or, in f64, the wider range of --precision BITS"
        }
        _ => "",
    };
    tell(BAD, "error", format!("{error}{advice}"));
}

fn tell(style: Style, label: &str, message: impl Display) {
    // If standard error is closed, nobody is left to tell.
    _ = writeln!(anstream::stderr(), "{style}{label}:{style:#} {}", printable(&message.to_string()));
}
