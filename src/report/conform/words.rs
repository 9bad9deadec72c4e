//! Breakdowns, clues, a solver's output and commands, as text.

use std::ffi::OsString;

use crate::conform::{Attempt, Breakdown, Ending, Feature, WeightRule};
use crate::diagnose::Diagnosis;
use crate::report::check::{message, printable};

/// How much of the end of a solver's output is shown: lines, and characters of each.
const TAIL: [usize; 2] = [12, 240];

pub fn breakdown(breakdown: &Breakdown) -> String {
    match breakdown {
        Breakdown::Ended(Ending::Exited(status)) => match status.code() {
            Some(code) => format!("the solver exited with code {code}"),
            None => format!("the solver was ended by {}", status.to_string().replace("signal:", "signal")),
        },
        Breakdown::Ended(Ending::TimedOut(limit)) => {
            format!("the solver timed out after {} s, and was ended", limit.as_secs_f64())
        }
        Breakdown::Ended(Ending::Interrupted) => "the run was interrupted".into(),
        Breakdown::NoOutput => "the solver wrote no levels.npy, and no other levels.*, in its folder".into(),
        Breakdown::Ambiguous(names) => {
            printable(&format!("the solver wrote {}; write one of them", names.join(" and ")))
        }
        Breakdown::Malformed(error) => {
            // The reader may offer `--levels`, which `conform` does not have.
            let cause = printable(&error.to_string());
            cause
                .split_once(", so say which")
                .map_or(cause.clone(), |(held, _)| format!("{held}; write every level, from 0"))
        }
    }
}

/// A cause in full sentences.
pub fn cause(cause: Result<&Diagnosis, &Breakdown>) -> String {
    let broken = match cause {
        Ok(finding) => return without_settings(&message(finding)),
        Err(broken) => broken,
    };
    let advice = match broken {
        Breakdown::Ended(Ending::TimedOut(_)) => " If it needs longer, raise --timeout.",
        Breakdown::NoOutput => " The folder is the solver's last argument, and not its working directory.",
        _ => "",
    };
    format!("There is nothing to judge: {}.{advice}", breakdown(broken).trim_end_matches('.'))
}

/// The suite has one reading, so the sentence that offers `--set` does not apply.
pub fn without_settings(text: &str) -> String {
    text.split_inclusive(". ")
        .filter(|sentence| !sentence.contains("--set "))
        .collect::<String>()
        .trim_end()
        .into()
}

pub fn feature(feature: &Feature) -> String {
    match *feature {
        Feature::Source(true) => "a source".into(),
        Feature::Source(false) => "no source".into(),
        Feature::OddIntervals(true) => "an odd J".into(),
        Feature::OddIntervals(false) => "an even J".into(),
        Feature::Weights(WeightRule::Paper) => "the paper's weights".into(),
        Feature::Weights(rule) => format!("{} weights other than the paper's", rule.name()),
        Feature::ChangingWeights => "weights that change from step to step".into(),
        Feature::ZeroAlpha => "a step with α = 0".into(),
        Feature::Zeros => "zeros in U⁰".into(),
        Feature::NegativeTheta => "a negative θ".into(),
        Feature::ThetaOtherThan(theta) => format!("a θ other than {theta}"),
        Feature::IntervalsFrom(least) => format!("J of {least} or more"),
        Feature::IntervalsUpTo(most) => format!("J of {most} or less"),
        Feature::StepsFrom(least) => format!("{least} steps or more"),
        Feature::SigmaFrom(least) => format!("σ of about {least:.1e} or more"),
    }
}

/// The last lines of a stream, with nothing left in them that a terminal would obey.
pub fn tail(bytes: &[u8]) -> String {
    let (text, [count, width]) = (String::from_utf8_lossy(bytes), TAIL);
    let lines: Vec<_> = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).collect();
    let shown = |line: &&str| {
        let cut = line.char_indices().rev().nth(width - 1).map_or(0, |(at, _)| at);
        format!("{}{}", if cut > 0 { "..." } else { "" }, printable(&line[cut..].replace('\t', "    ")))
    };
    lines[lines.len().saturating_sub(count)..].iter().map(shown).collect::<Vec<_>>().join("\n")
}

/// What it takes to repeat a kept failure by hand.
pub struct Replay {
    solver: Vec<String>,
    check_flags: Vec<String>,
}

impl Replay {
    pub fn new(command: &[OsString], tolerance: Option<f64>, mut check_flags: Vec<String>) -> Self {
        check_flags.extend(tolerance.map(|tolerance| format!("--tolerance={tolerance:e}")));
        Self { solver: command.iter().map(|word| word.to_string_lossy().into()).collect(), check_flags }
    }

    /// For a POSIX shell: `check` on the levels that were kept or, if there are none, the solver on the folder.
    pub fn command(&self, attempt: &Attempt) -> Option<String> {
        let kept = attempt.kept.as_ref()?;
        // A path must not look like a flag.
        let folder =
            format!("{}{}", if kept.to_string_lossy().starts_with('-') { "./" } else { "" }, kept.display());
        let words = match attempt.outcome.as_ref().ok().and_then(|judgement| judgement.origin.as_ref()) {
            Some(origin) => {
                let file = format!("{folder}/{}", origin.path);
                [&["nls-oracle".into(), "check".into(), folder, file], &self.check_flags[..]].concat()
            }
            None => [&self.solver[..], &[folder]].concat(),
        };
        shlex::try_join(words.iter().map(String::as_str)).ok().map(|line| printable(&line))
    }
}
