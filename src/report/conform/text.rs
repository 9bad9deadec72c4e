//! The report of `conform`, for a reader.

use std::collections::HashSet;
use std::fmt;

use super::{shrunk, words};
use crate::conform::{Attempt, CommonCause, Conformance, Status};
use crate::diagnose::{Diagnosis, Judgement, Resemblance};
use crate::number::DOUBLE_BITS;
use crate::protocol::Breakdown;
use crate::report::check;
use crate::report::document::{self, Block};
use crate::report::prose::{self, printable};

/// The most cases that a diagnosis names.
const CASES_SHOWN: usize = 4;

pub fn summary(attempt: &Attempt) -> String {
    match &attempt.outcome {
        Ok(_) if attempt.regression.is_some() => {
            format!("right, but {}", attempt.regression.as_deref().unwrap_or_default())
        }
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
    let telling = found.with_status(Status::Failed).filter(|attempt| {
        are_telling
            && attempt.regression.is_none()
            && !matches!(attempt.outcome, Err(Breakdown::Malformed(_)))
    });
    (!features.is_empty()).then_some(shared).into_iter().chain(telling.map(purpose)).collect()
}

pub fn purpose(attempt: &Attempt) -> String {
    format!("The case {} is there to catch {}.", attempt.case.name(), attempt.case.problem.catches)
}

/// How far the passes go, and how to go further.
fn reach(found: &Conformance) -> Option<String> {
    let bits =
        found.with_status(Status::Passed).flat_map(|attempt| &attempt.outcome).map(Judgement::bits).min()?;
    let further = match (found.options.up_to, &found.options.baseline) {
        (None, _) => {
            "A fast solver takes other paths on large grids, so add --up-to with the J that you run."
        }
        (_, None) => "--seed draws other sizes and data, and --baseline fails a loss of accuracy.",
        _ => "--seed draws other sizes and data, and `check` judges a long run.",
    };
    let coarse = (bits < DOUBLE_BITS).then(|| {
        format!(
            "At {bits} bits the file holds less than an f64 does, so a fault under its rounding goes unseen. \
             Write complex128, or 17 significant digits."
        )
    });
    let whole = format!(
        "The cases go up to J = {}, and were judged at {bits} bits. {further}",
        found.largest_intervals()
    );
    Some(found.passed().then_some(whole).into_iter().chain(coarse).collect::<Vec<_>>().join(" "))
        .filter(|words| !words.is_empty())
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
    let regressed: Vec<_> = found
        .attempts
        .iter()
        .filter_map(|attempt| Some((attempt.case.name(), attempt.regression.as_ref()?)))
        .collect();
    if let Some((name, first)) = regressed.first() {
        let words = format!(
            "{} of the cases are right, but not accurate enough. In {name}, {first}.",
            regressed.len()
        );
        out.push(Block::Labelled("Regressed", words));
    }
    out.extend(shrunk::blocks(found));
    out.extend(found.causes().iter().map(|cause| Block::Labelled("Diagnosis", diagnosis(found, cause))));
    out.extend(clues(found).into_iter().map(|clue| Block::Labelled("Clue", clue)));
    out.extend(reach(found).map(|words| Block::Labelled("Reach", words)));
    out
}

impl fmt::Display for Conformance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = Block::Lines(self.attempts.iter().map(line).collect());
        out.write_str(&document::text(&[conclusion(self), vec![lines]].concat()))
    }
}
