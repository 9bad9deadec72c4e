//! Section 3: whether the levels stay bounded, and small data small.

use crate::audit::figure::{Axis, Figure, Mark, Panel, Series};
use crate::audit::measure::{listed, short};
use crate::audit::runs::{History, Runs};
use crate::audit::{Basis, Claim, Finding, Trial, Truth};
use crate::case::{Transfer, builtin_case};
use crate::error::Result;

pub const BOUNDEDNESS: Claim = Claim {
    id: "boundedness",
    statement: "If U⁰ is bounded, then Uⁿ is bounded independently of n.",
    place: "Lemma 3.2",
    theorems: &[
        "boundedness_fails_for_constant",
        "boundedness_fails_beyond_one",
        "boundedness_fails_for_mode",
        "boundedness_fails_for_mode_paper_start",
    ],
    check: boundedness,
};

pub const LYAPUNOV_CRITERION: Claim = Claim {
    id: "lyapunov-criterion",
    statement: "For every ε > 0 there is an η > 0 such that ‖U⁰‖ ≤ η keeps ‖Uⁿ‖ ≤ ε for all n.",
    place: "Section 3, proof of Lemma 3.2",
    theorems: &["lyapunov_criterion_fails"],
    check: lyapunov_criterion,
};

pub const MILLION_STEPS: &str = "time.steps=1000000";
/// A run that stays within this factor of its data counts as bounded.
const BOUNDED: f64 = 10.0;
/// One that grows by this factor counts as unbounded. That it never stops is for the proofs to show.
const UNBOUNDED: f64 = 1e6;
/// The ε of the criterion.
const EPSILON: f64 = 0.1;

pub fn stays_bounded(input: &str, history: &History) -> Trial {
    let (first, (steps, last)) = (history.first(), history.last());
    let truth = Truth::measured(history.largest <= BOUNDED * first, last > UNBOUNDED * first);
    Trial::new(input, truth, format!("‖Uⁿ‖ goes from {} to {} in {steps} steps", short(first), short(last)))
}

fn boundedness(runs: &Runs) -> Result<Finding> {
    let constant = runs.history("constant-growth", &[MILLION_STEPS])?;
    let mode = runs.history("mode-growth", &[])?;
    let swapped = runs.history("mode-growth", &["scheme.weights=1/2,1/4,1/4"])?;
    let trials = vec![
        stays_bounded("The constant 3/2, with θ = 1/4, l = 1/100 and the paper's weights", &constant),
        stays_bounded("One cosine mode, with θ = 0, J = 4, l = 1/100 and the weights (1/4, 1/4, 1/2)", &mode),
    ];
    let control = stays_bounded("The same mode with α and γ exchanged", &swapped);
    // The mode cos(πj) has the eigenvalue 4/h² under −Δₕ.
    let case = builtin_case("mode-growth", &[])?;
    let root = Transfer::of_weights(&case.reading.weights.at(0), 8.0 * case.l() / (case.h() * case.h()))
        .log_growth();
    let headline =
        format!("constant data of size 3/2 grows to {}; so do modes when γ > α", short(constant.last().1));
    let method = "Two witnesses are run in f64 from the Taylor start, and followed in the max norm. The equation itself keeps |u| fixed in both.";
    Ok(Finding::new(Basis::Sampled, method, headline, trials, control.should_be(true))
        .note(
            "On constant data the weights and h drop out, and the scheme is forward Euler on a rotation, up to a \
             defect of fixed size and alternating sign. Euler's method spirals outward.",
        )
        .note(format!(
            "With θ = 0 and constant weights with γ > α, every mode but the constant has a root outside the unit \
             circle, for every h and l. Here that root predicts a factor of {}. The paper's weights have γ > α at \
             every step.",
            short(libm::exp(root * case.steps() as f64))
        ))
        .command(&constant.command)
        .command(&mode.command)
        .figure(Figure {
            caption: "Both witnesses grow without limit, although the equation keeps their modulus. The mode does not grow once α exceeds γ.".into(),
            panels: vec![
                growth_chart("Constant data, θ = 1/4", &[("the paper's weights", &constant)]),
                growth_chart("One mode, θ = 0", &[("γ > α", &mode), ("α > γ", &swapped)]),
            ],
        }))
}

fn growth_chart(title: &str, histories: &[(&str, &History)]) -> Panel {
    let series = histories
        .iter()
        .map(|(label, history)| Series::new(label, Mark::Line, history.norms.clone()))
        .collect();
    Panel::Chart {
        title: title.into(),
        x: Axis::Linear("step n"),
        y: Axis::Log("max norm of level n"),
        series,
    }
}

/// Whether constant data of size η stay under ε once η is small.
pub fn stays_small(input: &str, runs: &Runs, settings: &[&str]) -> Result<(Trial, History)> {
    let history = |size: &str| runs.history("small-data", &[&[size], settings].concat());
    let histories =
        [history("problem.value=1e-3")?, history("problem.value=1e-10")?, history("problem.value=1e-30")?];
    // The criterion asks that the largest norm tend to 0 with η, at any rate.
    let confirms = histories.is_sorted_by(|a, b| b.largest < a.largest / 1000.0);
    let refutes = histories.iter().all(|history| history.largest > EPSILON);
    let sizes = |size: fn(&History) -> f64| listed(histories.iter().map(|history| short(size(history))));
    let measured =
        format!("data of size {} reach {}", sizes(History::first), sizes(|history| history.largest));
    let [.., smallest] = histories;
    Ok((Trial::new(input, Truth::measured(confirms, refutes), measured), smallest))
}

fn lyapunov_criterion(runs: &Runs) -> Result<Finding> {
    let (trial, smallest) = stays_small("θ = 1/4, against ε = 1/10", runs, &[])?;
    let (control, _) = stays_small("θ = 0, where f vanishes", runs, &["problem.theta=0"])?;
    let method = "Constant data are run for 100000 steps of l = 1/100 in f64, from the Taylor start, and followed in the max norm.";
    let headline = format!("data of size 1e-30 reach {:.3}", smallest.largest);
    Ok(Finding::new(Basis::Sampled, method, headline, vec![trial], control.should_be(true))
        .note("Near 0, |f(u)| is about |u|^(1−2θ), far more than |u|, so each step lifts small data. The equation itself keeps |u| fixed.")
        .command(smallest.command))
}
