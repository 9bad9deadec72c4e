//! What `check` prints.

mod diagnosis;
mod figure;
mod words;

use std::fmt;

use serde_json::{Value, json};

use self::diagnosis::advice;
pub use self::diagnosis::{iteration, message};
use self::words::{bound, levels, size};
pub use self::words::{ratio, region, resolution, values};
use super::JSON_FORMAT;
use super::document::{self, Block};
use crate::case::SolverKind;
use crate::check::rounding::DOUBLE_EPSILON;
use crate::check::{Failure, Method, Verdict};
use crate::diagnose::{Diagnosis, Judgement, TrueError};

/// The most nodes that are listed in text, and in JSON.
const NODES_SHOWN: [usize; 2] = [6, 100];

/// Under this share of a solution that is evaluated in f64, a difference from it has no three sure digits.
const DOUBLE_NOISE: f64 = 1e-11;

/// A residual is far above rounding if it is this many times the default tolerance.
const FAR_ABOVE: f64 = 100.0;

/// `pass` or `fail`.
pub fn verdict(judgement: &Judgement) -> &'static str {
    if judgement.passed() { "pass" } else { "fail" }
}

/// The verdict in one line, without the word itself.
pub fn summary(judgement: &Judgement) -> String {
    let tolerance = ratio(judgement.tolerance());
    match &judgement.verdict.failure {
        None => format!("worst ratio {}, tolerance {tolerance}", ratio(judgement.worst_ratio())),
        Some(Failure { ratio: found, region: place, .. }) => {
            format!(
                "first bad level {}, {} (ratio {}, tolerance {tolerance})",
                found.level,
                region(*place),
                ratio(found.value)
            )
        }
    }
}

/// The whole report, which starts with PASS or FAIL.
pub fn blocks(judgement: &Judgement) -> Vec<Block> {
    let mut out = vec![("Case", judgement.case.clone())];
    if let Some(origin) = &judgement.origin {
        out.push(("File", format!("{}: {}", origin.path, origin.description)));
        out.extend(origin.assumptions.iter().map(|assumption| ("Assumed", assumption.clone())));
    }
    out.push(("Method", method(judgement)));
    match &judgement.verdict.failure {
        Some(failure) => {
            out.push(("Where", place(judgement, failure)));
            let (observed, expected) = values(&failure.observed, failure.expected.as_ref());
            let (level, (j, m)) = (failure.ratio.level, failure.nodes[0]);
            out.push(("Observed", format!("U[{level}, {j}, {m}] = {observed}")));
            out.extend(expected.map(|expected| ("Expected", format!("U[{level}, {j}, {m}] = {expected}"))));
            let named = |finding: &Diagnosis| format!("[{}] {}", finding.id(), advice(finding));
            out.extend(judgement.diagnosis.iter().map(|finding| ("Diagnosis", named(finding))));
            out.extend(note(judgement).map(|words| ("Note", words)));
        }
        None => {
            out.extend(meaning(&judgement.verdict).map(|words| ("Meaning", words)));
            out.push(("Reach", reach(judgement)));
        }
    }
    let outcome =
        Block::Outcome { command: "check", verdict: verdict(judgement), summary: summary(judgement) };
    let paragraphs = out.into_iter().map(|(label, words)| Block::Labelled(label, words));
    [outcome, Block::Figure(figure::figure(judgement))].into_iter().chain(paragraphs).collect()
}

/// Where no cause is known, the solver may be a right one of another method, or the tolerance too tight.
fn note(judgement: &Judgement) -> Option<String> {
    let is_open = |finding: &Diagnosis| {
        matches!(
            finding,
            Diagnosis::Unexplained { .. } | Diagnosis::InitialData { steps_pass: Some(false), .. }
        )
    };
    let (worst, default) = (judgement.worst_ratio(), judgement.verdict.rounding.tolerance);
    if !judgement.passed() && worst <= default {
        return Some(format!(
            "The worst ratio is within the default tolerance, {}, so this may be rounding.",
            ratio(default)
        ));
    }
    let measured = judgement.true_error.map(|TrueError { level, error, size }| {
        let error = if error > DOUBLE_NOISE * size { format!("{error:.2e}") } else { "rounding alone".into() };
        format!(" Level {level} differs from the exact solution by {error} in the max norm, where the solution's own norm is {size:.2e}.")
    });
    (judgement.diagnosis.iter().any(is_open) && worst > FAR_ABOVE * default).then(|| {
        format!(
            "These levels do not follow this scheme, and check judges no other.{} For a solver of another \
             method, `nls-oracle converge` tells whether it solves the equation, and at what order.",
            measured.unwrap_or_default()
        )
    })
}

fn method(judgement: &Judgement) -> String {
    let Verdict { selection, resolution: held_at, method, steps, .. } = judgement.verdict;
    let (held, precision) = (levels(selection), resolution(held_at));
    let measured = "a high-precision run, under a tolerance measured by perturbing the case";
    let by_spec = judgement.options.solver == SolverKind::Spec && method != Method::Trajectory;
    let how = match method {
        Method::Residual => format!("The residual of each of {held}, at {precision}."),
        Method::Local if steps + 2 == selection.count() => format!(
            "The residuals of {held}, at {precision}. The first two were taken as given, so this says nothing of \
             the run up to them."
        ),
        Method::Local => format!(
            "The residuals of {steps} steps among {held}, at {precision}. The first two levels of each later stretch \
             were taken as given, so this says nothing of the steps between."
        ),
        Method::Anchored => format!(
            "The residuals of {held}, at {precision}. The first two have none, and were compared with \
             {measured}, which is weaker."
        ),
        Method::Trajectory => format!(
            "A comparison of {held}, at {precision}, with {measured}. This is weaker than the residual, \
             which needs three levels in a row."
        ),
    };
    how + if by_spec { " The specification took the residuals, by the paper's nine cases." } else { "" }
}

fn place(judgement: &Judgement, failure: &Failure) -> String {
    let bad: Vec<_> = judgement.verdict.bad_levels().collect();
    let later = match bad[..] {
        [] | [_] if failure.ratio.level == judgement.verdict.selection.last => {
            "It is the last that was judged.".into()
        }
        [] | [_] => "No other level is bad.".into(),
        [.., last] => format!(
            "{} of the {} levels are bad, up to level {last}; the worst ratio is {}.",
            bad.len(),
            judgement.verdict.ratios.len(),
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
    format!("Level {} is wrong at {nodes}. {later}", failure.ratio.level)
}

/// What a pass promises of the steps that were judged by their residuals.
fn meaning(verdict: &Verdict) -> Option<String> {
    let steps = if verdict.steps == 1 {
        "The one step".into()
    } else {
        format!("Each of the {} steps", verdict.steps)
    };
    verdict.bound.map(|found| {
        format!(
            "{steps} is within {} of the exact step from the same earlier levels, as a share of its level's root \
             mean square. It is the scheme's step for a source within {} of g. The scheme may amplify that, so runs \
             that pass may still drift apart.",
            bound(found.level),
            bound(found.source)
        )
    })
}

fn reach(judgement: &Judgement) -> String {
    let Judgement { verdict, hidden, options, .. } = judgement;
    let mut words = format!(
        "One value off by {} of its level's largest would have failed, away from zeros of u.",
        size(verdict.visible)
    );
    let (mut by_data, by_precision) = (hidden.ids(), hidden.by_precision());
    let is_loose = options.tolerance.is_some_and(|tolerance| tolerance > verdict.rounding.tolerance);
    if !by_precision.is_empty() && (is_loose || verdict.rounding.epsilon > DOUBLE_EPSILON) {
        let faults = by_precision.join(", ");
        words += &match is_loose {
            true => format!(" This --tolerance hides the known faults {faults}."),
            false => {
                format!(" This precision cannot show the known faults {faults}; save f64 to rule them out.")
            }
        };
        by_data.retain(|id| !by_precision.contains(id));
    }
    if !by_data.is_empty() {
        words += &format!(
            " These data may hide the known faults {}, even in f64; `nls-oracle conform` has data that show them.",
            by_data.join(", ")
        );
    }
    words
}

/// The fields of one judgement, which `conform` repeats for each case. An infinite ratio is f64's largest.
pub fn fields(judgement: &Judgement) -> serde_json::Map<String, Value> {
    let (failure, origin) = (judgement.verdict.failure.as_ref(), judgement.origin.as_ref());
    let finding = |finding| json!({ "id": Diagnosis::id(finding), "message": advice(finding) });
    let compared = failure.map(|failure| values(&failure.observed, failure.expected.as_ref()));
    let method = match judgement.verdict.method {
        Method::Residual => "residual",
        Method::Local => "local",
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
        ("levels", json!(judgement.verdict.selection.to_string())),
        ("steps_judged", json!(judgement.verdict.steps)),
        ("smallest_visible_error", json!(failure.is_none().then(|| size(judgement.verdict.visible)))),
        (
            "step_error_bound",
            json!(judgement.verdict.bound.filter(|_| judgement.passed()).map(|found| bound(found.level))),
        ),
        ("intervals", json!(judgement.intervals)),
        ("bits", json!(judgement.bits())),
        ("hidden_faults", json!(judgement.hidden.ids())),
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
    all["note"] = note(judgement).into();
    all
}

/// The judgement as one JUnit test.
#[cfg(feature = "cli")]
pub fn test(name: &str, judgement: &Judgement) -> super::junit::Test {
    use super::junit::{Test, TestResult};
    let outcome =
        if judgement.passed() { TestResult::Passed } else { TestResult::Failed(summary(judgement)) };
    Test { name: name.into(), outcome, details: judgement.to_string(), stderr: String::new(), time: None }
}

impl Judgement {
    /// The report of `check --format json`.
    pub fn to_json(&self) -> String {
        format!("{:#}", json(self))
    }
}

impl fmt::Display for Judgement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&document::text(&blocks(self)))
    }
}
