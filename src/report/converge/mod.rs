//! What `converge` prints.

mod figure;
mod words;

use std::fmt;

use serde_json::{Value, json};

use self::words::Named;
use super::JSON_FORMAT;
use super::document::{self, Block};
use super::prose::{printable, tail};
use crate::converge::{Convergence, Doubt, Experiment, NoAnswer, Refine, Study, Trend};

fn order(order: Option<f64>) -> String {
    order.map_or("-".into(), |order| format!("{:.2}", (order * 100.0).round() / 100.0 + 0.0))
}

fn norm(value: f64) -> String {
    if value.is_finite() { format!("{value:.2e}") } else { "not finite".into() }
}

/// How a study ended, in a few words.
fn ending(study: &Study) -> String {
    let observed = order(study.order());
    match (&study.no_answer, study.trend) {
        (Some(NoAnswer { intervals, steps, breakdown, .. }), _) => {
            printable(&format!("at J = {intervals} with {steps} steps, {breakdown}"))
        }
        (_, Trend::Reached | Trend::Lower | Trend::Rounding) if study.is_probe() => {
            format!("off by {}", norm(study.measures().last().unwrap_or(0.0)))
        }
        (_, Trend::Reached | Trend::Lower) => format!("order {observed}"),
        (_, Trend::Rounding) if study.uses_changes => "refining changes nothing but the rounding".into(),
        (_, Trend::Rounding) => "the error is at rounding level".into(),
        (_, Trend::Jumps) => "the error jumps on the finest grid".into(),
        (_, Trend::BlowsUp) => "the solution blows up, or is not finite".into(),
        (_, Trend::Stalls) => {
            format!("the error stops falling near {}", norm(study.measures().last().unwrap_or(0.0)))
        }
        _ if study.doubt == Some(Doubt::Unresolved) => "the grids are too coarse for this problem".into(),
        _ if study.doubt == Some(Doubt::Reference) => {
            "our reference is not good enough for this problem".into()
        }
        _ => format!("the order has not settled, and is {observed} on the finest grids"),
    }
}

/// The verdict in one line, without the word itself.
fn summary(result: &Convergence) -> String {
    let study = result.deciding();
    if let Some((kind @ Experiment::Amplitude(_), _)) = result.overturning() {
        return format!("on {}: {}", words::experiment(*kind).words, ending(study));
    }
    let direction = match (study.refine, result.options.refine) {
        (Refine::Both, Refine::Both) => "",
        (Refine::Both, _) => "as h and l are both halved, ",
        (Refine::Space, _) => "in space, ",
        (Refine::Time, _) => "in time, ",
    };
    format!("{direction}{}; expected order {}", ending(study), result.options.order)
}

/// The errors, under a row of titles.
fn table(study: &Study) -> Vec<Vec<String>> {
    let row = |cells: [String; 6]| {
        let mut cells = Vec::from(cells);
        if !study.uses_changes {
            cells.remove(4);
        }
        cells
    };
    let rows = study.grids.iter().enumerate().map(|(index, grid)| {
        let (intervals, steps) = (grid.intervals.to_string(), grid.steps.to_string());
        let change = grid.change.map_or("-".into(), norm);
        row([intervals, steps, norm(grid.l2), norm(grid.max), change, order(study.order_at(index))])
    });
    let titles = row(["J", "Steps", "L2 error", "Max error", "L2 change", "Order"].map(String::from));
    [titles].into_iter().chain(rows).collect()
}

fn outcome(study: &Study) -> &'static str {
    study.outcome().map_or("inconclusive", |has_passed| if has_passed { "pass" } else { "fail" })
}

/// What the verdict leaves open, or what to do next.
fn notes(result: &Convergence) -> Vec<String> {
    if result.passed() { words::reach(result) } else { Vec::from_iter(words::advice(result)) }
}

/// The whole report.
pub fn blocks(result: &Convergence) -> Vec<Block> {
    let mut out =
        vec![Block::Outcome { command: "converge", verdict: result.verdict(), summary: summary(result) }];
    if !result.study.grids.is_empty() {
        out.extend([Block::Figure(figure::figure(result)), Block::Table(table(&result.study))]);
    }
    let (theta, nodes) = (&result.theta, result.options.nodes.name());
    out.push(Block::Labelled("Case", format!("{}, with θ = {theta}, at the {nodes}", result.case)));
    if let Some(error) = result.study.reference_error {
        let words =
            format!("Our own cosine-spectral solution, with an estimated L2 error of {}.", norm(error));
        out.push(Block::Labelled("Reference", words));
    }
    for (experiment, study) in &result.evidence.studies {
        let words =
            format!("{}: {} ({})", words::experiment(*experiment).words, ending(study), outcome(study));
        out.push(Block::Labelled("Tried", words));
    }
    out.extend(words::facts(result).into_iter().map(|fact| Block::Labelled("Seen", fact)));
    for Named { id, words } in result.evidence.blames.iter().map(words::blame) {
        out.push(Block::Labelled("Diagnosis", format!("[{id}] {words}")));
    }
    let (label, notes) = (if result.passed() { "Reach" } else { "Note" }, notes(result).join(" "));
    out.extend((!notes.is_empty()).then_some(Block::Labelled(label, notes)));
    let stderr = last_words(result);
    out.extend((!stderr.is_empty()).then(|| Block::Quote("The end of standard error".into(), stderr)));
    out
}

/// The end of the standard error of a solver that gave no level.
fn last_words(result: &Convergence) -> String {
    result.deciding().no_answer.as_ref().map(|why| tail(&why.stderr)).unwrap_or_default()
}

/// The study as one JUnit test. Only a pass is a success.
#[cfg(feature = "cli")]
pub fn test(name: String, result: &Convergence) -> super::junit::Test {
    use super::junit::{Test, TestResult};
    let message = format!("{}: {}", result.verdict(), summary(result));
    let outcome = match result.passed() {
        true => TestResult::Passed,
        false if result.deciding().has_failed() => TestResult::Failed(message),
        false => TestResult::Broken(message),
    };
    let time = result.study.time + result.evidence.studies.iter().map(|(_, study)| study.time).sum();
    Test { name, outcome, details: result.to_string(), stderr: last_words(result), time: Some(time) }
}

/// An error that is not finite is f64's largest.
fn grids(study: &Study) -> Value {
    let grids = study.grids.iter().enumerate().map(|(index, grid)| {
        json!({
            "intervals": grid.intervals,
            "steps": grid.steps,
            "error_l2": grid.l2.min(f64::MAX),
            "error_max": grid.max.min(f64::MAX),
            "change_l2": grid.change.filter(|_| study.uses_changes).map(|change| change.min(f64::MAX)),
            "order": study.order_at(index),
        })
    });
    grids.collect()
}

pub fn json(result: &Convergence) -> Value {
    let experiment = |(experiment, study): &(Experiment, Study)| json!({ "id": words::experiment(*experiment).id, "verdict": outcome(study), "order": study.order(), "grids": grids(study) });
    let (blames, covered) = (result.evidence.blames.iter().map(words::blame), &result.coverage);
    json!({
        "format": JSON_FORMAT,
        "case": result.case,
        "verdict": result.verdict(),
        "order": result.order(),
        "expected_order": result.options.order,
        "summary": summary(result),
        "theta": result.theta.to_f64(),
        "nodes": result.options.nodes.name(),
        "refine": result.options.refine.name(),
        "grids": grids(&result.study),
        "diagnosis": blames.map(|Named { id, words }| json!({ "id": id, "message": words })).collect::<Value>(),
        "experiments": result.evidence.studies.iter().map(experiment).collect::<Value>(),
        "note": Some([words::facts(result), notes(result)].concat().join(" ")).filter(|note| !note.is_empty()),
        "reference_error": result.study.reference_error,
        "covered": {
            "amplitudes": [covered.least, covered.largest],
            "probed_amplitudes": result.amplitudes().collect::<Value>(),
            "highest_mode": covered.highest_mode,
            "side": covered.width,
            "duration": covered.duration,
            "source": covered.has_source,
            "periodic": covered.is_periodic,
        },
        "stderr": last_words(result),
    })
}

impl fmt::Display for Convergence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&document::text(&blocks(self)))
    }
}

impl Convergence {
    /// Panics unless the solver passed, with the report as the message.
    #[track_caller]
    pub fn assert_passed(&self) {
        assert!(self.passed(), "{self}");
    }

    /// The stable ids of what loses the order, such as `"time"` and `"source"`. `docs/converge.md` lists them.
    pub fn diagnosis(&self) -> Vec<&'static str> {
        self.evidence.blames.iter().map(|blame| words::blame(blame).id).collect()
    }
}

impl Convergence {
    /// The report of `converge --format json`.
    pub fn to_json(&self) -> String {
        format!("{:#}", json(self))
    }
}
