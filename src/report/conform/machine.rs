//! The report of `conform` as JSON and as JUnit.

use serde_json::{Map, Value, json};

use super::replay::Replay;
use super::text::{clues, conclusion, message, purpose, summary};
use super::{shrunk, words};
use crate::conform::{Attempt, CommonCause, Conformance, Status};
use crate::error::Result;
use crate::report::junit::{self, Test, TestResult};
use crate::report::{JSON_FORMAT, check, document, prose};

/// The fields of `check` that are null for a case with nothing to judge, and those that are empty lists.
const ABSENT: [&str; 12] = [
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
    "step_error_bound",
    "bits",
];
const EMPTY: [&str; 2] = ["hidden_faults", "assumptions"];

fn case_json(attempt: &Attempt, replay: &Replay) -> Map<String, Value> {
    let mut fields = Map::from_iter([("name".into(), attempt.case.name().into())]);
    let causes: Vec<_> = match &attempt.outcome {
        Ok(judgement) => {
            fields.extend(check::fields(judgement));
            judgement.diagnosis.iter().map(|diagnosis| (diagnosis.id(), Ok(diagnosis))).collect()
        }
        Err(breakdown) => {
            fields.insert("verdict".into(), "fail".into());
            fields.extend(ABSENT.map(|name| (name.into(), Value::Null)));
            fields.insert("intervals".into(), attempt.case.intervals().into());
            fields.extend(EMPTY.map(|name| (name.into(), json!([]))));
            vec![(breakdown.id(), Err(breakdown))]
        }
    };
    let reason = attempt.refusal().map(|refusal| refusal.to_string());
    if reason.is_some() {
        fields["verdict"] = "skipped".into();
    }
    let diagnosis = causes.into_iter().map(|(id, cause)| json!({ "id": id, "message": words::cause(cause) }));
    let more = [
        ("diagnosis", diagnosis.collect()),
        ("reason", json!(reason)),
        ("catches", json!(attempt.case.problem.catches)),
        ("stderr", json!(prose::tail(&attempt.tail.stderr))),
        ("kept", json!(attempt.kept.as_ref().map(|kept| kept.to_string_lossy()))),
        ("replay", json!(replay.command(attempt))),
    ];
    fields.extend(more.map(|(name, value)| (name.into(), value)));
    fields
}

/// It holds no times and no temporary paths, so a solver that repeats itself gets the same bytes.
pub fn json(found: &Conformance, replay: &Replay) -> Value {
    let cause = |cause: &CommonCause| {
        let cases: Vec<_> = cause.attempts.iter().map(|attempt| attempt.case.name()).collect();
        json!({ "id": cause.id(), "message": message(found, cause), "cases": cases })
    };
    let smallest = found.smallest().map(|attempt| {
        attempt.case.fields().into_iter().chain(case_json(attempt, replay)).collect::<Value>()
    });
    let observations = found.shrunk.iter().flat_map(|shrunk| &shrunk.observations);
    json!({
        "format": JSON_FORMAT,
        "verdict": if found.passed() { "pass" } else { "fail" },
        "stage": found.stage(),
        "smallest": smallest,
        "observations": observations.map(|seen| json!({ "message": seen.words, "table": seen.table })).collect::<Value>(),
        "repeats_itself": found.shrunk.as_ref().filter(|_| !found.experiments.is_empty()).map(|shrunk| shrunk.repeats_itself),
        "further_runs": found.experiments.len(),
        "diagnosis": found.causes().iter().map(cause).collect::<Value>(),
        "clues": clues(found),
        "cases": found.attempts.iter().map(|attempt| case_json(attempt, replay)).collect::<Value>(),
    })
}

pub fn junit(found: &Conformance, replay: &Replay) -> Result<String> {
    let lead = document::text(&shrunk::blocks(found));
    let test = |attempt: &Attempt| {
        let (outcome, report) = match (&attempt.outcome, attempt.status()) {
            (Err(breakdown), _) => {
                (TestResult::Broken(summary(attempt)), words::cause(Err(breakdown)) + "\n")
            }
            (Ok(judgement), Status::Passed) => (TestResult::Passed, judgement.to_string()),
            (Ok(judgement), Status::Failed) => {
                (TestResult::Failed(summary(attempt)), format!("{lead}\n{judgement}"))
            }
            // A reader of this file alone must not take a suite that could not be judged for a pass.
            (Ok(_), Status::Skipped) if !found.passed() && found.count(Status::Failed) == 0 => {
                (TestResult::Broken(summary(attempt)), format!("\n{}", document::text(&conclusion(found))))
            }
            (Ok(_), Status::Skipped) => (TestResult::Skipped(summary(attempt)), String::new()),
        };
        let again = replay.command(attempt).map(|command| format!("$ {command}\n")).unwrap_or_default();
        Test {
            name: attempt.case.name().into(),
            outcome,
            details: format!("{report}\n{}\n{again}", purpose(attempt)),
            stderr: prose::tail(&attempt.tail.stderr),
            time: Some(attempt.time),
        }
    };
    junit::xml("conform", found.attempts.iter().map(test))
}
