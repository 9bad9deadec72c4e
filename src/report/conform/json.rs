//! The report of `conform` as JSON.

use serde_json::{Map, Value, json};

use super::text::{clues, message};
use super::words;
use crate::conform::{Attempt, CommonCause, Conformance, Status};
use crate::report::{JSON_FORMAT, check, prose};

/// The command that repeats an attempt, if there is one.
type Replay<'a> = &'a dyn Fn(&Attempt) -> Option<String>;

/// The fields of `check` that are null for a case with nothing to judge, and those that are empty lists.
const ABSENT: [&str; 13] = [
    "steps_judged",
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

fn case_json(attempt: &Attempt, replay: Replay) -> Map<String, Value> {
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
    fields["verdict"] = match attempt.status() {
        Status::Passed => "pass",
        Status::Failed => "fail",
        Status::Skipped => "skipped",
    }
    .into();
    let diagnosis = causes.into_iter().map(|(id, cause)| json!({ "id": id, "message": words::cause(cause) }));
    let more = [
        ("diagnosis", diagnosis.collect()),
        ("reason", json!(attempt.regression.clone().or(reason))),
        ("catches", json!(attempt.case.problem.catches)),
        ("stderr", json!(prose::tail(&attempt.tail.stderr))),
        ("kept", json!(attempt.kept.as_ref().map(|kept| kept.to_string_lossy()))),
        ("replay", json!(replay(attempt))),
    ];
    fields.extend(more.map(|(name, value)| (name.into(), value)));
    fields
}

/// It holds no times and no temporary paths, so a solver that repeats itself gets the same bytes.
pub fn json(found: &Conformance, replay: Replay) -> Value {
    let cause = |cause: &CommonCause| {
        let cases: Vec<_> = cause.attempts.iter().map(|attempt| attempt.case.name()).collect();
        json!({ "id": cause.id(), "message": message(found, cause), "cases": cases })
    };
    let smallest = found.smallest().map(|attempt| {
        attempt.case.fields().into_iter().chain(case_json(attempt, replay)).collect::<Value>()
    });
    let observations = found.shrunk.iter().flat_map(|shrunk| &shrunk.observations);
    let regression = |attempt: &Attempt| {
        Some(json!({ "name": attempt.case.name(), "message": attempt.regression.as_ref()? }))
    };
    let is_gated = found.options.baseline.is_some() || found.options.min_bits.is_some();
    let sizes = found.shrunk.iter().flat_map(|shrunk| &shrunk.sizes);
    json!({
        "format": JSON_FORMAT,
        "verdict": if found.passed() { "pass" } else { "fail" },
        "largest_intervals": found.largest_intervals(),
        "seed": found.options.seed.unwrap_or(0),
        "regressions": is_gated.then(|| found.attempts.iter().filter_map(regression).collect::<Value>()),
        "stage": found.stage(),
        "smallest": smallest,
        "nearby_sizes": sizes.map(|(intervals, passes)| json!({ "intervals": intervals, "passes": passes })).collect::<Value>(),
        "observations": observations.map(|seen| json!({ "message": seen.words, "table": seen.table })).collect::<Value>(),
        "repeats_itself": found.shrunk.as_ref().filter(|_| found.further_runs > 0).map(|shrunk| shrunk.repeats_itself),
        "further_runs": found.further_runs,
        "diagnosis": found.causes().iter().map(cause).collect::<Value>(),
        "clues": clues(found),
        "cases": found.attempts.iter().map(|attempt| case_json(attempt, replay)).collect::<Value>(),
    })
}

impl Conformance {
    /// The report of `conform --format json`, which serves a later run as its baseline.
    pub fn to_json(&self) -> String {
        format!("{:#}", json(self, &|_| None))
    }
}
