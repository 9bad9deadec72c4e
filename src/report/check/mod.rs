//! What `check` prints.

mod diagnosis;
mod words;

use std::fmt;

use serde_json::{Value, json};

use self::diagnosis::advice;
pub use self::diagnosis::{iteration, message};
use self::words::{levels, resolution, size};
pub use self::words::{ratio, region, values};
use super::JSON_FORMAT;
use super::prose::{labelled, printable};
use crate::check::{Failure, Method};
use crate::diagnose::{Diagnosis, Judgement, TrueError};

/// The most nodes that are listed in text, and in JSON.
const NODES_SHOWN: [usize; 2] = [6, 100];

/// Under this share of a solution that is evaluated in f64, a difference from it has no three sure digits.
const DOUBLE_NOISE: f64 = 1e-11;

/// `pass` or `fail`.
pub fn verdict(judgement: &Judgement) -> &'static str {
    if judgement.passed() { "pass" } else { "fail" }
}

/// The verdict in one line, without the word itself.
pub fn summary(judgement: &Judgement) -> String {
    let tolerance = ratio(judgement.tolerance());
    match &judgement.measurement.failure {
        None => format!("worst ratio {}, tolerance {tolerance}", ratio(judgement.worst_ratio())),
        Some(Failure { level, ratio: found, region: place, .. }) => {
            format!(
                "first bad level {level}, {} (ratio {}, tolerance {tolerance})",
                region(*place),
                ratio(*found)
            )
        }
    }
}

/// The report after its first line, as paragraphs under short labels.
pub fn paragraphs(judgement: &Judgement) -> Vec<(&'static str, String)> {
    let mut out = vec![("Case", printable(&judgement.case))];
    if let Some(origin) = &judgement.origin {
        out.push(("File", printable(&format!("{}: {}", origin.path, origin.description))));
        out.extend(origin.assumptions.iter().map(|assumption| ("Assumed", printable(assumption))));
    }
    out.push(("Method", method(judgement)));
    match &judgement.measurement.failure {
        Some(failure) => {
            out.push(("Where", place(judgement, failure)));
            let (observed, expected) = values(&failure.observed, failure.expected.as_ref());
            let (level, (j, m)) = (failure.level, failure.nodes[0]);
            out.push(("Observed", format!("U[{level}, {j}, {m}] = {observed}")));
            out.extend(expected.map(|expected| ("Expected", format!("U[{level}, {j}, {m}] = {expected}"))));
            let named = |finding: &Diagnosis| format!("[{}] {}", finding.id(), advice(finding));
            out.extend(judgement.diagnosis.iter().map(|finding| ("Diagnosis", named(finding))));
            out.extend(other_method(judgement).map(|words| ("Note", words)));
        }
        None => out.push(("Reach", reach(judgement))),
    }
    out
}

/// Where no cause is known, the solver may be a right one of another method.
fn other_method(judgement: &Judgement) -> Option<String> {
    let is_open = |finding: &Diagnosis| {
        matches!(finding, Diagnosis::Unexplained { .. } | Diagnosis::InitialData { steps_pass: false, .. })
    };
    let measured = judgement.true_error.map(|TrueError { level, error, size }| {
        let error = if error > DOUBLE_NOISE * size { format!("{error:.2e}") } else { "rounding alone".into() };
        format!(" Level {level} differs from the exact solution by {error} in the max norm, where the solution's own norm is {size:.2e}.")
    });
    judgement.diagnosis.iter().any(is_open).then(|| {
        format!(
            "These levels do not follow this scheme, and check judges no other.{} For a solver of another \
             method, `nls-oracle converge` tells whether it solves the equation, and at what order.",
            measured.unwrap_or_default()
        )
    })
}

fn method(judgement: &Judgement) -> String {
    let (held, precision) =
        (levels(judgement.measurement.selection), resolution(judgement.measurement.resolution));
    let measured = "a high-precision run, under a tolerance measured by perturbing the case";
    match judgement.measurement.method {
        Method::Residual => format!("The residual of each of {held}, at {precision}."),
        Method::Anchored => format!(
            "The residuals of {held}, at {precision}. The first two have none, and were compared with \
             {measured}, which is weaker."
        ),
        Method::Trajectory => format!(
            "A comparison of {held}, at {precision}, with {measured}. This is weaker than the residual, \
             which needs three levels in a row."
        ),
    }
}

fn place(judgement: &Judgement, failure: &Failure) -> String {
    let bad: Vec<_> = judgement.measurement.bad_levels().collect();
    let later = match bad[..] {
        [] | [_] => "No other level is bad.".into(),
        [.., last] => format!(
            "{} of the {} levels are bad, up to level {last}; the worst ratio is {}.",
            bad.len(),
            judgement.measurement.ratios.len(),
            ratio(judgement.worst_ratio())
        ),
    };
    let shown: Vec<_> =
        failure.nodes.iter().take(NODES_SHOWN[0]).map(|(j, m)| format!("({j}, {m})")).collect();
    let nodes = match failure.nodes.len() {
        1 => format!("one node, (j, m) = {}", shown[0]),
        count => {
            let more = if count > shown.len() { " and more" } else { "" };
            let all = failure.magnitudes.entries().len();
            format!("{count} of {all} nodes; worst first, (j, m) = {}{more}", shown.join(", "))
        }
    };
    format!("Level {} is wrong at {nodes}. {later}", failure.level)
}

fn reach(judgement: &Judgement) -> String {
    let seen = format!(
        "One value off by {} of its level's largest would have failed.",
        size(judgement.measurement.visible)
    );
    if judgement.hidden.is_empty() {
        return seen;
    }
    let faults = judgement.hidden.join(", ");
    if judgement.tolerance() > judgement.measurement.noise.tolerance {
        format!("{seen} This --tolerance hides the known faults {faults}.")
    } else {
        format!("{seen} This precision cannot show the known faults {faults}; save f64 to rule them out.")
    }
}

/// The whole report, which starts with PASS or FAIL.
pub fn text(judgement: &Judgement) -> String {
    let body: String =
        paragraphs(judgement).iter().map(|(label, words)| labelled(label, words) + "\n").collect();
    format!("{}: {}\n\n{body}", verdict(judgement).to_uppercase(), summary(judgement))
}

/// The fields of one judgement, which `conform` repeats for each case. An infinite ratio is f64's largest.
pub fn fields(judgement: &Judgement) -> serde_json::Map<String, Value> {
    let (failure, origin) = (judgement.measurement.failure.as_ref(), judgement.origin.as_ref());
    let finding = |finding| json!({ "id": Diagnosis::id(finding), "message": advice(finding) });
    let compared = failure.map(|failure| values(&failure.observed, failure.expected.as_ref()));
    let method = match judgement.measurement.method {
        Method::Residual => "residual",
        Method::Anchored => "anchored",
        Method::Trajectory => "trajectory",
    };
    let fields = [
        ("verdict", json!(verdict(judgement))),
        ("worst_ratio", json!(judgement.worst_ratio().min(f64::MAX))),
        ("tolerance", json!(judgement.tolerance())),
        ("first_bad_level", json!(judgement.first_bad_level())),
        ("region", json!(failure.map(|failure| region(failure.region)))),
        ("diagnosis", judgement.diagnosis.iter().map(finding).collect()),
        ("nodes", json!(failure.map(|failure| &failure.nodes[..failure.nodes.len().min(NODES_SHOWN[1])]))),
        ("observed", json!(compared.as_ref().map(|(observed, _)| observed))),
        ("expected", json!(compared.as_ref().map(|(_, expected)| expected))),
        ("method", json!(method)),
        ("levels", json!(judgement.measurement.selection.to_string())),
        ("smallest_visible_error", json!(judgement.passed().then(|| size(judgement.measurement.visible)))),
        ("hidden_faults", json!(judgement.hidden)),
        ("assumptions", json!(origin.map_or(&[][..], |origin| &origin.assumptions))),
    ];
    fields.into_iter().map(|(name, value)| (name.into(), value)).collect()
}

pub fn json(judgement: &Judgement) -> Value {
    let file = judgement.origin.as_ref().map(|origin| &origin.path);
    let head = [("format", json!(JSON_FORMAT)), ("case", json!(judgement.case)), ("file", json!(file))];
    let mut all: Value =
        head.into_iter().map(|(name, value)| (name.into(), value)).chain(fields(judgement)).collect();
    let exact = |TrueError { level, error, size }| json!({ "level": level, "error_max": error, "solution_max": size });
    all["against_exact"] = judgement.true_error.map(exact).into();
    all["note"] = other_method(judgement).into();
    all
}

/// The judgement as one JUnit test.
#[cfg(feature = "cli")]
pub fn test(name: &str, judgement: &Judgement) -> super::junit::Test {
    use super::junit::{Test, TestResult};
    let outcome =
        if judgement.passed() { TestResult::Passed } else { TestResult::Failed(summary(judgement)) };
    Test { name: name.into(), outcome, details: text(judgement), stderr: String::new(), time: None }
}

impl fmt::Display for Judgement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&text(self))
    }
}
