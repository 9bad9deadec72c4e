//! Causes, clues and a solver's output, as text.

use crate::conform::Feature;
use crate::diagnose::Diagnosis;
use crate::protocol::{Breakdown, WeightRule};
use crate::report::check::message;
use crate::report::prose::printable;

/// A cause in full sentences.
pub fn cause(cause: Result<&Diagnosis, &Breakdown>) -> String {
    let broken = match cause {
        // The suite has one reading.
        Ok(diagnosis) => return message(diagnosis, false),
        Err(broken) => broken,
    };
    let advice = match broken {
        Breakdown::Timeout(_) => " If it needs longer, raise --timeout.",
        Breakdown::NoOutput => " The folder is the solver's last argument, and not its working directory.",
        _ => "",
    };
    format!("There is nothing to judge: {}.{advice}", printable(&broken.to_string()).trim_end_matches('.'))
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
