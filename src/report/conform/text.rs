//! The report of `conform`, for a reader.

use std::collections::HashSet;
use std::fmt;

use super::{shrunk, words};
use crate::conform::{Attempt, CommonCause, Conformance, Status};
use crate::diagnose::{Diagnosis, Resemblance};
use crate::number::DOUBLE_BITS;
use crate::protocol::Breakdown;
use crate::report::check;
use crate::report::document::{self, Block};
use crate::report::prose::{self, printable};

/// The most cases that a diagnosis names.
const CASES_SHOWN: usize = 4;

pub fn summary(attempt: &Attempt) -> String {
    match &attempt.outcome {
        Ok(judgement) => match attempt.refusal() {
            Some(cause) => format!("skipped, as too coarse to judge: {cause}"),
            None => check::summary(judgement),
        },
        Err(breakdown) => format!("{} [{}]", printable(&breakdown.to_string()), breakdown.id()),
    }
}

/// The line of one case.
pub fn line(attempt: &Attempt) -> String {
    let stamp = match attempt.status() {
        Status::Passed => "PASS",
        Status::Failed => "FAIL",
        Status::Skipped => "SKIP",
    };
    format!("{stamp}  {:<18} {}", attempt.case.name(), summary(attempt))
}

/// A statement that is true of all its cases, or else of the first.
pub fn message(found: &Conformance, cause: &CommonCause) -> String {
    let Ok(Diagnosis::Unexplained { .. }) = cause.cause else { return words::cause(cause.cause) };
    let advice = match found.iteration() {
        Some(Resemblance::Iteration { tolerance, hidden_error, hidden_faults }) => {
            check::iteration(*tolerance, *hidden_error, hidden_faults)
        }
        _ => "Go by the stage and the place.".into(),
    };
    format!(
        "No known fault, and no change of one coefficient, explains every case that fails and none that passes. {advice}"
    )
}

fn diagnosis(found: &Conformance, cause: &CommonCause) -> String {
    let names: Vec<_> = cause.attempts.iter().map(|attempt| attempt.case.name()).collect();
    let seen = match names.len() - 1 {
        0 => format!("In {}.", names[0]),
        1..CASES_SHOWN => format!("In {}, and also in {}.", names[0], names[1..].join(", ")),
        count => format!("In {}, and in {count} more cases.", names[0]),
    };
    format!("[{}] {seen} {}", cause.id(), message(found, cause))
}

/// What the failures have in common and, where they are few, what each is there to catch.
pub fn clues(found: &Conformance) -> Vec<String> {
    let features: Vec<_> = found.features().iter().map(words::feature).collect();
    let shared = format!("Every case that fails, and none that passes, has {}.", features.join(", and "));
    let are_telling = found.count(Status::Failed) <= CASES_SHOWN && found.count(Status::Passed) > 0;
    let telling = found
        .with_status(Status::Failed)
        .filter(|attempt| are_telling && !matches!(attempt.outcome, Err(Breakdown::Malformed(_))));
    (!features.is_empty()).then_some(shared).into_iter().chain(telling.map(purpose)).collect()
}

pub fn purpose(attempt: &Attempt) -> String {
    format!("The case {} is there to catch {}.", attempt.case.name(), attempt.case.problem.catches)
}

/// A warning if a pass was judged at less than the precision of f64, and so under a wider tolerance.
fn coarseness(found: &Conformance) -> Option<String> {
    let resolutions = found
        .with_status(Status::Passed)
        .flat_map(|attempt| &attempt.outcome)
        .map(|pass| pass.verdict.resolution);
    let coarse = resolutions
        .filter(|held| held.relative > 1.0 - f64::from(DOUBLE_BITS) || held.absolute.is_some())
        .count();
    (coarse > 0).then(|| {
        format!(
            "In {coarse} of the passes the file holds less than an f64 does, so a fault under its rounding goes \
             unseen. Write complex128, or 17 significant digits."
        )
    })
}

/// The end of standard error in each case that broke down, less repeats.
fn last_words(attempts: &[Attempt]) -> Vec<Block> {
    let (mut shown, mut said) = (Vec::new(), HashSet::new());
    for attempt in attempts.iter().filter(|attempt| attempt.outcome.is_err()) {
        let (name, tail) = (attempt.case.name(), prose::tail(&attempt.tail.stderr));
        // A solver tends to say the same on every case, but for the path of its folder.
        let gist: String = tail.split_whitespace().filter(|word| !word.contains(name)).collect();
        if !tail.is_empty() && said.insert(gist) {
            shown.push(Block::Quote(format!("The end of standard error in {name}"), tail));
        }
    }
    shown
}

/// What follows the lines of the cases.
pub fn conclusion(found: &Conformance) -> Vec<Block> {
    let [passed, failed, skipped] =
        [Status::Passed, Status::Failed, Status::Skipped].map(|status| found.count(status));
    let all = found.attempts.len();
    let mut summary = match (found.passed(), failed) {
        (true, _) => format!("{passed} of {all} cases passed"),
        (false, 0) => format!("only {passed} of {all} cases could be judged"),
        (false, _) => format!("{failed} of {all} cases failed"),
    };
    if skipped > 0 {
        summary += &format!(", and {skipped} skipped");
    }
    let mut out = last_words(&found.attempts);
    out.push(Block::Outcome {
        command: "conform",
        verdict: if found.passed() { "pass" } else { "fail" },
        summary,
    });
    out.extend(shrunk::blocks(found));
    out.extend(found.causes().iter().map(|cause| Block::Labelled("Diagnosis", diagnosis(found, cause))));
    out.extend(clues(found).into_iter().map(|clue| Block::Labelled("Clue", clue)));
    out.extend(coarseness(found).map(|warning| Block::Labelled("Reach", warning)));
    out
}

impl fmt::Display for Conformance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = Block::Lines(self.attempts.iter().map(line).collect());
        out.write_str(&document::text(&[conclusion(self), vec![lines]].concat()))
    }
}
