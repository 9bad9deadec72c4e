//! Section 3: whether the levels stay bounded, and small data small.

use crate::audit::measure::{listed, short};
use crate::audit::runs::{History, Runs, largest};
use crate::audit::{Basis, Claim, Finding, Support, Trial, Truth};
use crate::error::Result;
use crate::figure::{Axis, Figure, Mark, Panel, Series};

pub const BOUNDEDNESS: Claim = Claim {
    id: "boundedness",
    gist: "The solution stays bounded for all n",
    statement: "If U⁰ is bounded, then Uⁿ is bounded independently of n.",
    place: "Lemma 3.2",
    support: Support::Proved,
    theorems: &[
        "boundedness_fails_for_constant",
        "boundedness_fails_beyond_one",
        "boundedness_fails_for_mode",
        "boundedness_fails_for_mode_paper_start",
        "boundedness_fails_for_paper_weights",
    ],
    check: boundedness,
};

pub const LYAPUNOV_CRITERION: Claim = Claim {
    id: "lyapunov-criterion",
    gist: "Small data stay small for all n",
    statement: "For every ε > 0 there is an η > 0 such that ‖U⁰‖ ≤ η keeps ‖Uⁿ‖ ≤ ε for all n.",
    place: "§3, eq. 16: in the proof of Lemma 3.2",
    support: Support::Proved,
    theorems: &["lyapunov_criterion_fails"],
    check: lyapunov_criterion,
};

/// With this step the witnesses grow soon enough to be certified. The theorems cover shorter ones.
const STEP: &str = "time.step=1/10";
/// A run that stays within this factor of its data counts as bounded.
const BOUNDED: f64 = 10.0;
/// One that grows by this factor counts as unbounded. That it never stops is for the proofs to show.
const UNBOUNDED: f64 = 1e6;
/// The ε of the criterion.
const EPSILON: f64 = 0.1;
/// The most points in the plot of a run.
const POINTS: usize = 200;

/// The run from the constant 3/2.
pub fn constant_data(runs: &Runs, settings: &[&str]) -> Result<History> {
    runs.history("constant-growth", &[&[STEP, "time.steps=6000"], settings].concat())
}

/// The run from one cosine mode.
pub fn one_mode(runs: &Runs, settings: &[&str]) -> Result<History> {
    runs.history("mode-growth", &[&[STEP, "time.steps=300"], settings].concat())
}

pub fn stays_bounded(input: &str, History { command, norms }: &History) -> Trial {
    let steps = norms.len() - 1;
    let (first, last) = (norms[0], norms[steps]);
    let truth = Truth::measured(largest(norms.to_vec()) <= BOUNDED * first, last > UNBOUNDED * first);
    Trial::new(input, truth, format!("‖Uⁿ‖ goes from {} to {} in {steps} steps", short(first), short(last)))
        .run_by([command.clone()])
}

fn boundedness(runs: &Runs) -> Result<Finding> {
    let (constant, mode) = (constant_data(runs, &[])?, one_mode(runs, &[])?);
    let exchanged = one_mode(runs, &["scheme.weights=1/2,1/4,1/4"])?;
    let trials = vec![
        stays_bounded("The constant 3/2, with θ = 1/4 and the paper's weights", &constant),
        stays_bounded("One cosine mode, with θ = 0, J = 4 and the weights (1/4, 1/4, 1/2)", &mode),
    ];
    let control = stays_bounded("The same mode with α and γ exchanged", &exchanged);
    let headline = format!(
        "constant data of size 3/2 grow to {}; modes grow too when γ > α",
        short(largest(constant.norms.clone()))
    );
    let method = "Two witnesses are run with l = 1/10, and followed in the max norm. The equation itself keeps |u| fixed in both.";
    Ok(Finding::new(Basis::Certified, method, headline, trials, control.should_be(true))
        .note(
            "On constant data the weights and h drop out, so no choice of weights helps. The scheme is then forward \
             Euler on a rotation, up to a defect of fixed size and alternating sign, and Euler's method spirals outward.",
        )
        .note(
            "With θ = 0 and constant weights with γ > α, every mode but the constant has a root outside the unit \
             circle, for every h and l. The paper's weights have γ > α at every step.",
        )
        .figure(Figure {
            caption: "Both witnesses grow without limit, although the equation keeps their modulus. The mode does not grow once α exceeds γ.".into(),
            panels: vec![
                growth_chart("Constant data, θ = 1/4", &[("the paper's weights", &constant)]),
                growth_chart("One mode, θ = 0", &[("γ > α", &mode), ("α > γ", &exchanged)]),
            ],
        }))
}

fn growth_chart(title: &str, histories: &[(&str, &History)]) -> Panel {
    let curve = |(label, History { norms, .. }): &(&str, &History)| {
        let points = norms.iter().enumerate().step_by(norms.len().div_ceil(POINTS));
        Series::new(label, Mark::Line, points.map(|(n, &norm)| (n as f64, norm)))
    };
    let series = histories.iter().map(curve).collect();
    Panel::Chart {
        title: title.into(),
        x: Axis::Linear("step n"),
        y: Axis::Log("max norm of level n"),
        series,
    }
}

/// The runs from constant data of three sizes η, the smallest last.
pub fn small_data(runs: &Runs, settings: &[&str]) -> Result<[History; 3]> {
    let history =
        |size: &str| runs.history("small-data", &[&[STEP, "time.steps=100", size], settings].concat());
    Ok([history("problem.value=1e-3")?, history("problem.value=1e-10")?, history("problem.value=1e-30")?])
}

/// Whether the runs stay under ε once η is small.
pub fn stays_small(input: &str, histories: &[History; 3]) -> Trial {
    let peaks = histories.each_ref().map(|history| largest(history.norms.clone()));
    // The criterion asks that the largest norm tend to 0 with η, at any rate.
    let confirms = peaks.is_sorted_by(|a, b| *b < a / 1000.0);
    let sizes = listed(histories.iter().map(|history| short(history.norms[0])));
    let measured = format!("data of size {sizes} reach {}", listed(peaks.map(short)));
    Trial::new(input, Truth::measured(confirms, peaks.iter().all(|&peak| peak > EPSILON)), measured)
        .run_by(histories.iter().map(|history| format!("{} --history history.csv", history.command)))
}

fn lyapunov_criterion(runs: &Runs) -> Result<Finding> {
    let histories = small_data(runs, &[])?;
    let trial = stays_small("θ = 1/4, against ε = 1/10", &histories);
    let control = stays_small("θ = 0, where f vanishes", &small_data(runs, &["problem.theta=0"])?);
    let method = "Constant data are run for 100 steps of l = 1/10, and followed in the max norm.";
    let [.., smallest] = histories;
    let headline = format!("data of size 1e-30 reach {}", short(largest(smallest.norms)));
    Ok(Finding::new(Basis::Certified, method, headline, vec![trial], control.should_be(true))
        .note("Near 0, |f(u)| is about |u|^(1−2θ), far more than |u|, so each step lifts small data. The equation itself keeps |u| fixed.")
        .note(
            "The paper's argument lets h shrink with η. The criterion is about one scheme, so the theorem keeps h and l \
             fixed, however small they are.",
        ))
}
