//! Which weights make the linear scheme stable.

use crate::audit::figure::{Axis, Figure, Mark, Panel, Series};
use crate::audit::runs::Runs;
use crate::audit::{Basis, Claim, Finding, Trial};
use crate::case::{Transfer, is_stable};
use crate::error::Result;
use crate::spec::{Triple, Weights};

pub const STABLE_WEIGHTS: Claim = Claim {
    id: "stable-weights",
    statement: "For θ = 0 and constant weights, no root of a mode leaves the unit disc exactly when α > γ and β ≤ 1/2, or \
        α = γ and s²(β² − 4α²) ≤ 4. Here s is 2l times the mode's eigenvalue under −Δₕ, at most 8σ.",
    place: "Not in the paper",
    theorems: &[],
    check: stable_weights,
};

/// The weights are sampled in multiples of one over this.
const PARTS: u64 = 20;
const MODES: [f64; 5] = [0.1, 1.0, 3.0, 10.0, 100.0];

fn triangle() -> impl Iterator<Item = Triple> {
    (0..=PARTS).flat_map(|a| (0..=PARTS - a).map(move |c| Triple::in_proportion(a, PARTS - a - c, c)))
}

fn agrees(input: &str, criterion: fn(&Triple, f64) -> bool) -> Trial {
    let samples = || triangle().flat_map(|weights| MODES.map(|s| (weights.clone(), s)));
    let wrong = samples()
        .filter(|(weights, s)| criterion(weights, *s) == Transfer::of_weights(weights, *s).grows())
        .count();
    Trial::new(input, wrong == 0, format!("wrong in {wrong} of {} samples", samples().count()))
}

fn figure() -> Figure {
    let point = |weights: Triple| (weights.alpha.to_f64(), weights.gamma.to_f64());
    let is_always_stable =
        |weights: &Triple| MODES.iter().all(|&s| !Transfer::of_weights(weights, s).grows());
    let stable: Vec<(f64, f64)> = triangle().filter(is_always_stable).map(point).collect();
    // The samples come column by column, so the outline is their lower ends and then their upper ends.
    let columns = || stable.chunk_by(|a, b| a.0 == b.0);
    let outline =
        columns().map(|column| column[0]).chain(columns().rev().map(|column| column[column.len() - 1]));
    let series = vec![
        Series::new("stable for every h and l", Mark::Region, outline),
        Series::new("the paper's, n = 0, 1, …", Mark::Dots, (0..8).map(|n| point(Weights::Paper.at(n)))),
        Series::new("the repair's", Mark::Dots, [point(Triple::midpoint())]),
        Series::new("", Mark::Guide, [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (0.0, 0.0)]),
    ];
    Figure {
        caption: "The triangle of weights, with β = 1 − α − γ. The paper's weights start at (3/8, 1/2) and move left, away from the stable region.".into(),
        panels: vec![Panel::Chart { title: "Constant weights, θ = 0".into(), x: Axis::Linear("α"), y: Axis::Linear("γ"), series }],
    }
}

fn stable_weights(_: &Runs) -> Result<Finding> {
    let (trial, control) = (
        agrees("The criterion", is_stable),
        agrees("α ≥ γ alone", |weights, _| weights.alpha >= weights.gamma),
    );
    let step = |a, b, c| Transfer::of_weights(&Triple::in_proportion(a, b, c), 4.0);
    let cycle = libm::exp(step(1, 0, 1).then(step(1, 2, 1)).then(step(1, 2, 1)).log_growth());
    let method = "The roots of (i − sα)z² − sβz − (i + sγ) = 0 are taken in f64 from the scheme's own matrices, for all weights in twentieths and s from 0.1 to 100.";
    let headline = "constant weights with α ≥ γ and β ≤ 1/2 are stable".into();
    Ok(Finding::new(Basis::Sampled, method, headline, vec![trial], control.should_be(false))
        .note("Our advice: keep the weights constant, with α ≥ γ and β ≤ 1/2. Of these, (1/2, 0, 1/2) neither damps nor amplifies any mode. This settles the linear part only: the growth through f̂ needs the repair.")
        .note(format!(
            "Weights that vary, as Remark 4.1 suggests, are not covered. Cycling the stable triples (1/2, 0, 1/2), \
             (1/4, 1/2, 1/4), (1/4, 1/2, 1/4) at s = 4 grows by {cycle:.4} a cycle."
        ))
        .figure(figure()))
}
