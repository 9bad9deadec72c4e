//! Causes, clues and a solver's output, as text.

use crate::conform::Feature;
use crate::diagnose::Diagnosis;
use crate::protocol::{Breakdown, WeightRule};
use crate::report::check::message;
use crate::report::prose::printable;

/// How much of the end of a solver's output is shown: lines, and characters of each.
const TAIL: [usize; 2] = [12, 240];

/// A cause in full sentences.
pub fn cause(cause: Result<&Diagnosis, &Breakdown>) -> String {
    let broken = match cause {
        Ok(diagnosis) => return without_settings(&message(diagnosis)),
        Err(broken) => broken,
    };
    let advice = match broken {
        Breakdown::Timeout(_) => " If it needs longer, raise --timeout.",
        Breakdown::NoOutput => " The folder is the solver's last argument, and not its working directory.",
        _ => "",
    };
    format!("There is nothing to judge: {}.{advice}", printable(&broken.to_string()).trim_end_matches('.'))
}

/// The suite has one reading, so the sentence that offers `--set` does not apply.
fn without_settings(text: &str) -> String {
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
