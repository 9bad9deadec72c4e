//! What `converge` prints.

mod figure;

use std::fmt;

use serde_json::{Value, json};

use super::JSON_FORMAT;
use super::document::{self, Block};
use super::prose::{printable, tail};
use crate::converge::{Blame, Convergence, Experiment, NoAnswer, Refine, Study, Trend};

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
        (_, Trend::Reached | Trend::Lower) => format!("order {observed}"),
        (_, Trend::Rounding) if study.uses_changes => "refining changes nothing but the rounding".into(),
        (_, Trend::Rounding) => "the error is at rounding level".into(),
        (_, Trend::BlowsUp) => "the solution blows up, or is not finite".into(),
        (_, Trend::Stalls) => {
            format!("the error stops falling near {}", norm(study.measures().last().unwrap_or(0.0)))
        }
        _ if study.is_unresolved => "the grids are too coarse for this problem".into(),
        _ => format!("the order has not settled, and is {observed} on the finest grids"),
    }
}

/// The verdict in one line, without the word itself.
fn summary(result: &Convergence) -> String {
    let study = result.deciding();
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

impl Experiment {
    /// The stable name, and the description.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Consistency => {
                ("consistency", "h and l both halved, to see that the limit is the solution")
            }
            Self::Time => ("time", "l halved alone"),
            Self::Space => ("space", "h halved alone"),
            Self::Linear => ("linear", "θ = 0, so that f = 0, and no source"),
            Self::Source => ("source", "θ = 0, with a source"),
            Self::Nonlinearity => ("nonlinearity", "constant data and no source, so that f alone acts"),
            Self::Coupling => ("coupling", "f with the Laplacian, and no source"),
        }
    }
}

impl Blame {
    /// The stable name, and the explanation.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Transposed => (
                "transposed",
                "The transpose of the last level is far nearer the solution. The first index runs along x.",
            ),
            Self::Conjugated => ("conjugated", "The conjugate of the last level is far nearer the solution."),
            Self::OtherEquation => (
                "other-equation",
                "The error does not go to zero, so this is not a solver of i·u_t + Δu + u − |u|^(−2θ)·u = g with \
                 ∂u/∂n = 0.",
            ),
            Self::Time => ("time", "The order is lost in time."),
            Self::Space => ("space", "The order is lost in space."),
            Self::Constants => (
                "constants",
                "Even constant data change their shape or size, at θ = 0 with no source. Look at the boundary \
                 condition, ∂u/∂n = 0, at the factor i, for a damping or a rescaling, and at what is saved.",
            ),
            Self::ThetaZero => (
                "theta-zero",
                "At θ = 0, where f(u) = u − |u|^(−2θ)·u vanishes, the solver stops or constant data turn. It may \
                 not read θ, or its f may differ. So the linear part and the source could not be tried alone.",
            ),
            Self::Linear => {
                ("linear", "The linear part, i·u_t + Δu = 0 with ∂u/∂n = 0, loses the order on its own.")
            }
            Self::Source => (
                "source",
                "The linear part keeps the order, and loses it once there is a source. Look at the sign of g, the \
                 time at which it is taken, and how it is joined to the rest of the step.",
            ),
            Self::Nonlinearity => (
                "nonlinearity",
                "The term f(u) = u − |u|^(−2θ)·u loses the order on its own. Look at its signs, its exponent and \
                 the time at which it is taken.",
            ),
            Self::Shared => (
                "shared",
                "The linear part alone and f alone both lose the order. Look at what they share: the time \
                 stepping, the factor i, the number of steps and what is saved.",
            ),
            Self::Coupling => (
                "coupling",
                "The linear part and f each keep the order alone, and lose it together, as in a splitting of too \
                 low an order.",
            ),
        }
    }
}

fn outcome(study: &Study) -> &'static str {
    match study.has_passed() {
        true => "pass",
        false if study.has_failed() => "fail",
        false => "inconclusive",
    }
}

/// What the verdict leaves open, or what to do next.
fn advice(result: &Convergence) -> Option<String> {
    let study = result.deciding();
    let names_part =
        result.blames.iter().any(|blame| !matches!(blame, Blame::Time | Blame::Space | Blame::OtherEquation));
    Some(match (&study.no_answer, study.trend) {
        (Some(why), _) => return why.timed_out().then(|| "If the solver needs longer, raise --timeout.".into()),
        (_, Trend::Reached | Trend::Rounding) if result.ends_as_it_began => {
            "This solution ends as it began, so a solver that does nothing would pass too. Take one that changes in time."
                .into()
        }
        (_, Trend::Reached | Trend::Rounding) => {
            let joint = result.experiments.first().map_or(study, |(_, joint)| joint);
            format!("A fault that moves the last level by less than about {} would not show.", norm(joint.grids.last()?.l2))
        }
        (_, Trend::Lower) if names_part => return None,
        (_, Trend::Lower) => "The experiments do not single out the linear part, the source or f.".into(),
        (_, Trend::BlowsUp) => "An explicit method must take smaller steps of its own, since l falls only as fast as \
                                h. A NaN can also come from f at a zero of u, where f is 0."
            .into(),
        (_, Trend::Stalls) => "That may be the tolerance of an iteration, single precision or the digits that were \
                               saved, or else a very small fault. Tighten these, and save complex128."
            .into(),
        _ if study.is_unresolved => "The solver misses the order, but on these grids so does a scheme that is known \
                                     to have order 2. Take a smoother solution with no zeros, or a shorter time."
            .into(),
        _ => "No finer grid is within the limit. Errors of different orders may be mixed: refine space and time \
              apart, or take a smoother solution."
            .into(),
    })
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
    for (experiment, study) in &result.experiments {
        let words = format!("{}: {} ({})", experiment.words().1, ending(study), outcome(study));
        out.push(Block::Labelled("Tried", words));
    }
    for (id, words) in result.blames.iter().map(|blame| blame.words()) {
        out.push(Block::Labelled("Diagnosis", format!("[{id}] {words}")));
    }
    out.extend(
        advice(result).map(|advice| Block::Labelled(if result.passed() { "Reach" } else { "Note" }, advice)),
    );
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
    let time = result.study.time + result.experiments.iter().map(|(_, study)| study.time).sum();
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
            "change_l2": grid.change.map(|change| change.min(f64::MAX)),
            "order": study.order_at(index),
        })
    });
    grids.collect()
}

pub fn json(result: &Convergence) -> Value {
    let experiment = |(experiment, study): &(Experiment, Study)| json!({ "id": experiment.words().0, "verdict": outcome(study), "order": study.order(), "grids": grids(study) });
    let blame = |blame: &Blame| json!({ "id": blame.words().0, "message": blame.words().1 });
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
        "diagnosis": result.blames.iter().map(blame).collect::<Value>(),
        "experiments": result.experiments.iter().map(experiment).collect::<Value>(),
        "note": advice(result),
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
        self.blames.iter().map(|blame| blame.words().0).collect()
    }
}
