//! The part that leads the report of a failure: the stage, the smallest case, and what the solver did there.

use crate::conform::{Attempt, Conformance, NotRun, Shrunk, Stage, Status};
use crate::protocol::WeightRule;
use crate::report::check::{region, values};
use crate::report::document::Block;

fn stage(found: &Conformance, shrunk: &Shrunk) -> String {
    let meaning = match shrunk.stage {
        Some(Stage::Data) => "level 0 does not come back as it was given.",
        Some(Stage::Linear) => "one step is wrong already with θ = 0, so that f = 0, and no source.",
        Some(Stage::Source) => "one step with θ = 0 is right without a source, and wrong with one.",
        Some(Stage::Nonlinearity) => "one step is right with θ = 0, and wrong with f.",
        Some(Stage::History) if shrunk.takes_weights => {
            "one step is right, and several are wrong even with constant weights."
        }
        Some(Stage::History) => {
            "one step is right, and several are wrong. The solver seems to have only the paper's weights, so the fault may also be in those."
        }
        Some(Stage::Weights) if shrunk.takes_weights => {
            "the steps are right with constant weights, and wrong with weights that vary."
        }
        Some(Stage::Weights) => "the steps are right with the paper's weights, and wrong with the case's.",
        None if shrunk.not_run == Some(NotRun::TurnedOff) => "shrinking is turned off.",
        None if shrunk.not_run == Some(NotRun::Timeout) => "nothing more is run after a timeout.",
        None if shrunk.not_run == Some(NotRun::TooLarge) => {
            "the case is too large to shrink; try it with fewer steps."
        }
        None if !shrunk.repeats_itself => {
            "the fault comes and goes, so a simpler stage may have passed by chance."
        }
        None => "the simpler cases did not settle it.",
    };
    let unsteady = if shrunk.repeats_itself {
        ""
    } else {
        " The solver does not repeat itself on the same case: look for a race between threads, or for memory that is not set."
    };
    let broken = found.experiments.last().filter(|_| shrunk.stage.is_none() || shrunk.stopped_by.is_some());
    let broken = broken.and_then(|attempt| {
        Some(format!(" On a simpler case ({}) {}.", sizes(attempt), attempt.outcome.as_ref().err()?))
    });
    format!("{}: {meaning}{unsteady}{}", found.stage().unwrap_or("unknown"), broken.unwrap_or_default())
}

fn sizes(Attempt { case, .. }: &Attempt) -> String {
    let weights = match (case.rule(), case.weights(0)) {
        (WeightRule::Constant, Some([alpha, beta, gamma])) => format!("weights ({alpha}, {beta}, {gamma})"),
        (WeightRule::Paper, _) => "the paper's weights".into(),
        _ => "weights that vary".into(),
    };
    let (steps, source) =
        (if case.steps() == 1 { "step" } else { "steps" }, if case.has_source() { "a" } else { "no" });
    let numbers = format!("h = {}, l = {}, θ = {}", case.h(), case.l(), case.theta());
    format!("J = {}, {} {steps}, {numbers}, {weights}, {source} source", case.intervals(), case.steps())
}

/// Where the origin is wrong, and whether the other cases agree.
fn place(found: &Conformance, origin: &Attempt) -> Option<String> {
    let first = origin.failure()?;
    let others: Vec<_> = found
        .with_status(Status::Failed)
        .filter(|other| !std::ptr::eq(*other, origin))
        .filter_map(Attempt::failure)
        .collect();
    let agreeing = others
        .iter()
        .filter(|other| other.ratio.level == first.ratio.level && other.region == first.region)
        .count();
    let rest = match (others.len(), agreeing) {
        (0, _) => String::new(),
        (all, _) if all == agreeing => " So it is in every other case that fails.".into(),
        (_, 0) => " The other cases go wrong in other places.".into(),
        (all, _) => format!(" So it is in {agreeing} of the {all} other cases that fail."),
    };
    Some(format!(
        "In {}, the first bad level is {}: {}.{rest}",
        origin.case.name(),
        first.ratio.level,
        region(first.region)
    ))
}

/// Nothing unless a case gave wrong levels.
pub fn blocks(found: &Conformance) -> Vec<Block> {
    let (Some(shrunk), Some(smallest)) = (&found.shrunk, found.smallest()) else { return Vec::new() };
    let origin = &found.attempts[shrunk.origin];
    let made = if shrunk.smallest.is_some() { "It is made from" } else { "It is" };
    let mut out = vec![
        Block::Labelled("Stage", stage(found, shrunk)),
        Block::Labelled("Smallest", format!("{}. {made} the case {}.", sizes(smallest), origin.case.name())),
    ];
    let near = |passes: bool| {
        let sizes =
            shrunk.sizes.iter().filter(|&(_, &found)| found == passes).map(|(size, _)| size.to_string());
        Some(sizes.collect::<Vec<_>>().join(", ")).filter(|sizes| !sizes.is_empty())
    };
    if let (Some(passing), Some(failing)) = (near(true), near(false)) {
        out.push(Block::Labelled(
            "Sizes",
            format!("That case passes at J = {passing}, and fails at J = {failing}."),
        ));
    }
    if let Some(failure) = smallest.failure() {
        let ((j, m), (observed, expected)) =
            (failure.nodes[0], values(&failure.observed, failure.expected.as_ref()));
        let value = |label, value: &String| {
            Block::Labelled(label, format!("U[{}, {j}, {m}] = {value}", failure.ratio.level))
        };
        out.push(value("Solver", &observed));
        out.extend(expected.map(|expected| value("Scheme", &expected)));
    }
    out.extend(place(found, origin).map(|place| Block::Labelled("Where", place)));
    for observation in &shrunk.observations {
        out.push(Block::Labelled("Measured", observation.words.clone()));
        out.extend((!observation.table.is_empty()).then(|| Block::Detail(observation.table.clone())));
    }
    out
}
