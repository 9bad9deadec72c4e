//! What `conform` prints.

mod words;

use std::collections::HashSet;

use anstyle::Style;
use serde_json::{Map, Value, json};

pub use self::words::Replay;
use super::document::{self, Block};
use super::junit::{self, Test, TestResult};
use super::{JSON_FORMAT, check};
use crate::conform::{Attempt, Breakdown, CommonCause, Synthesis, synthesise};
use crate::error::Result;
use crate::number::DOUBLE_BITS;

/// The most cases that a diagnosis names.
const CASES_SHOWN: usize = 4;

/// The fields of `check` that are null for a case with nothing to judge, and those that are empty lists.
const ABSENT: [&str; 10] = [
    "worst_ratio",
    "tolerance",
    "first_bad_level",
    "region",
    "nodes",
    "observed",
    "expected",
    "method",
    "levels",
    "smallest_visible_error",
];
const EMPTY: [&str; 2] = ["hidden_faults", "assumptions"];

fn verdict(passed: bool) -> &'static str {
    if passed { "pass" } else { "fail" }
}

/// PASS in the first style, or FAIL in the second.
fn stamp(passed: bool, styles: [Style; 2]) -> String {
    let style = styles[usize::from(!passed)];
    format!("{style}{}{style:#}", verdict(passed).to_uppercase())
}

fn summary(attempt: &Attempt) -> String {
    match &attempt.outcome {
        Ok(judgement) if judgement.passed() => check::summary(judgement),
        Ok(judgement) => {
            let mut ids = judgement.diagnosis();
            ids.dedup();
            format!("{} [{}]", check::summary(judgement), ids.join(", "))
        }
        Err(breakdown) => format!("{} [{}]", words::breakdown(breakdown), breakdown.id()),
    }
}

/// The line of one case.
pub fn line(attempt: &Attempt, styles: [Style; 2]) -> String {
    format!("{}  {:<18} {}\n", stamp(attempt.passed(), styles), attempt.suite_case.name(), summary(attempt))
}

fn theme(theme: &CommonCause) -> String {
    let witness = theme.witness.suite_case.name();
    let others: Vec<_> = theme.cases.iter().copied().filter(|&name| name != witness).collect();
    let seen = match others.len() {
        0 => format!("In {witness}."),
        1..CASES_SHOWN => format!("In {witness}, and also in {}.", others.join(", ")),
        count => format!("In {witness}, and in {count} more cases."),
    };
    format!("[{}] {seen} {}", theme.id(), words::cause(theme.cause))
}

/// What the failures have in common and, where they are few, what each is there to catch.
fn clues(attempts: &[Attempt], synthesis: &Synthesis) -> Vec<String> {
    let features: Vec<_> = synthesis.features.iter().map(words::feature).collect();
    let shared = format!("Every case that fails, and none that passes, has {}.", features.join(", and "));
    let failed: Vec<_> = attempts.iter().filter(|attempt| !attempt.passed()).collect();
    let are_telling = failed.len() <= CASES_SHOWN && failed.len() < attempts.len();
    let purposes = failed
        .into_iter()
        .filter(|attempt| are_telling && !matches!(attempt.outcome, Err(Breakdown::Malformed(_))))
        .map(purpose);
    (!features.is_empty()).then_some(shared).into_iter().chain(purposes).collect()
}

fn purpose(attempt: &Attempt) -> String {
    format!("The case {} is there to catch {}.", attempt.suite_case.name(), attempt.suite_case.catches)
}

/// A warning if a pass was judged at less than the precision of f64, and so under a wider tolerance.
fn coarseness(attempts: &[Attempt]) -> Option<String> {
    let passes = attempts
        .iter()
        .filter(|attempt| attempt.passed())
        .filter_map(|attempt| attempt.outcome.as_ref().ok());
    let is_coarse = |relative: f64| relative > 1.0 - f64::from(DOUBLE_BITS);
    let coarse = passes
        .filter(|pass| {
            is_coarse(pass.measurement.resolution.relative) || pass.measurement.resolution.absolute.is_some()
        })
        .count();
    (coarse > 0).then(|| {
        format!(
            "In {coarse} of the passes the file holds less than an f64 does, so a fault under its rounding goes \
             unseen. Write complex128, or 17 significant digits."
        )
    })
}

/// The end of standard error in each case that broke down, less repeats.
fn last_words(attempts: &[Attempt]) -> Vec<String> {
    let (mut shown, mut said) = (Vec::new(), HashSet::new());
    for attempt in attempts.iter().filter(|attempt| attempt.outcome.is_err()) {
        let (name, tail) = (attempt.suite_case.name(), words::tail(&attempt.tail.stderr));
        // A solver tends to say the same on every case, but for the path of its folder.
        let gist: String = tail.split_whitespace().filter(|word| !word.contains(name)).collect();
        if !tail.is_empty() && said.insert(gist) {
            shown
                .push(format!("The end of standard error in {name}:\n{}\n", textwrap::indent(&tail, "  | ")));
        }
    }
    shown
}

/// What follows the lines of the cases.
pub fn conclusion(attempts: &[Attempt], replay: &Replay, styles: [Style; 2]) -> String {
    let (all, failed) = (attempts.len(), attempts.iter().filter(|attempt| !attempt.passed()).count());
    let count = if failed == 0 {
        format!("{all} of {all} cases passed")
    } else {
        format!("{failed} of {all} cases failed")
    };
    let synthesis = synthesise(attempts);
    let mut blocks: Vec<_> =
        synthesis.themes.iter().map(|found| Block::Labelled("Diagnosis", theme(found))).collect();
    blocks.extend(clues(attempts, &synthesis).into_iter().map(|clue| Block::Labelled("Clue", clue)));
    blocks.extend(coarseness(attempts).map(|warning| Block::Labelled("Reach", warning)));
    let mut commands: Vec<_> =
        synthesis.themes.iter().filter_map(|found| replay.command(found.witness)).collect();
    commands.dedup();
    if !commands.is_empty() {
        let kept = "The folder of each failed case is kept. To see a cause again:";
        blocks.extend([Block::Labelled("Next", kept.into()), Block::Commands(commands)]);
    } else if failed > 0 {
        blocks.push(Block::Labelled("Next", "Add --keep DIR to keep the folder of each failed case.".into()));
    }

    let mut parts = last_words(attempts);
    parts.push(format!("{}: {count}\n", stamp(failed == 0, styles)));
    parts.extend((!blocks.is_empty()).then(|| document::text(&blocks)));
    format!("\n{}", parts.join("\n"))
}

fn case_json(attempt: &Attempt, replay: &Replay) -> Map<String, Value> {
    let mut fields = Map::from_iter([("name".into(), attempt.suite_case.name().into())]);
    let causes: Vec<_> = match &attempt.outcome {
        Ok(judgement) => {
            fields.extend(check::fields(judgement));
            judgement.diagnosis.iter().map(|finding| (finding.id(), Ok(finding))).collect()
        }
        Err(breakdown) => {
            fields.insert("verdict".into(), verdict(false).into());
            fields.extend(ABSENT.map(|name| (name.into(), Value::Null)));
            fields.extend(EMPTY.map(|name| (name.into(), json!([]))));
            vec![(breakdown.id(), Err(breakdown))]
        }
    };
    let diagnosis = causes.into_iter().map(|(id, cause)| json!({ "id": id, "message": words::cause(cause) }));
    let more = [
        ("diagnosis", diagnosis.collect()),
        ("catches", json!(attempt.suite_case.catches)),
        ("stderr", json!(words::tail(&attempt.tail.stderr))),
        ("kept", json!(attempt.kept.as_ref().map(|kept| kept.to_string_lossy()))),
        ("replay", json!(replay.command(attempt))),
    ];
    fields.extend(more.map(|(name, value)| (name.into(), value)));
    fields
}

/// It holds no times and no temporary paths, so a solver that repeats itself gets the same bytes.
pub fn json(attempts: &[Attempt], replay: &Replay) -> Value {
    let synthesis = synthesise(attempts);
    let theme = |theme: &CommonCause| json!({ "id": theme.id(), "message": words::cause(theme.cause), "cases": theme.cases });
    json!({
        "format": JSON_FORMAT,
        "verdict": verdict(attempts.iter().all(Attempt::passed)),
        "diagnosis": synthesis.themes.iter().map(theme).collect::<Value>(),
        "clues": clues(attempts, &synthesis),
        "cases": attempts.iter().map(|attempt| case_json(attempt, replay)).collect::<Value>(),
    })
}

pub fn junit(attempts: &[Attempt], replay: &Replay) -> Result<String> {
    let test = |attempt: &Attempt| {
        let (outcome, report) = match &attempt.outcome {
            Ok(judgement) if judgement.passed() => (TestResult::Passed, check::text(judgement)),
            Ok(judgement) => (TestResult::Failed(summary(attempt)), check::text(judgement)),
            Err(breakdown) => (TestResult::Broken(summary(attempt)), words::cause(Err(breakdown)) + "\n"),
        };
        let again = replay.command(attempt).map(|command| format!("$ {command}\n")).unwrap_or_default();
        Test {
            name: attempt.suite_case.name().into(),
            outcome,
            details: format!("{report}\n{}\n{again}", purpose(attempt)),
            stderr: words::tail(&attempt.tail.stderr),
            time: Some(attempt.time),
        }
    };
    junit::xml("conform", attempts.iter().map(test))
}
