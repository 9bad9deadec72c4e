//! Weights that vary, which weights make the linear scheme stable, and what that does not promise.

use rug::Rational;

use super::boundedness::stays_bounded;
use super::consistency::{ORDER_METHOD, order};
use super::inverses::{a_matrix, solves};
use crate::audit::measure::{listed, real, short};
use crate::audit::runs::{Runs, command, largest};
use crate::audit::truncation::Probe;
use crate::audit::{Basis, Claim, Finding, Support, Trial};
use crate::case::is_stable;
use crate::error::Result;
use crate::figure::{Axis, Figure, Mark, Panel, Series};
use crate::number::{Field, Gaussian};
use crate::spec::Nonlinearity::Averaged;
use crate::spec::{Operators, Triple, Weights};

pub const STABLE_WEIGHTS: Claim = Claim {
    id: "stable-weights",
    gist: "Fixed α ≥ γ, β ≤ 1/2 leave no growing root",
    statement: "For θ = 0 and constant weights, no root of a mode leaves the unit disc exactly when α > γ and β ≤ 1/2, or \
        α = γ and s²(β² − 4α²) ≤ 4. Here s is 2l times the mode's eigenvalue under −Δₕ, at most 8σ.",
    place: super::OURS,
    support: Support::Proved,
    theorems: &["stable_weights"],
    check: stable_weights,
};

pub const VARYING_WEIGHTS: Claim = Claim {
    id: "varying-weights",
    gist: "The weights may vary, even at random",
    statement: "The weights may vary from step to step, even at random: the scheme is solvable and consistent for any \
        sequence of them. Its stability is the claim of Lemma 3.2.",
    place: "Remark 4.1",
    support: Support::Proved,
    theorems: &["solvability_exists", "solvability_unique", "order_general", "order_general_solution"],
    check: varying_weights,
};

pub const CYCLING_WEIGHTS: Claim = Claim {
    id: "cycling-weights",
    gist: "A cycle of stable weights can be unstable",
    statement: "For θ = 0 and l = h²/2, weights that are each stable when held constant can be unstable in a cycle.",
    place: super::OURS,
    support: Support::Proved,
    theorems: &["varying_weights_can_grow"],
    check: cycling_weights,
};

/// The weights are taken in multiples of one over this.
const PARTS: u64 = 20;

fn triangle() -> impl Iterator<Item = Triple> {
    (0..=PARTS).flat_map(|a| (0..=PARTS - a).map(move |c| Triple::in_proportion(a, PARTS - a - c, c)))
}

/// The values of s.
fn modes() -> [Rational; 5] {
    [(1, 10), (1, 1), (3, 1), (10, 1), (100, 1)].map(Rational::from)
}

/// Whether both roots of az² + bz + c lie in the closed unit disc, by the test of Schur and Cohn.
fn has_roots_in_disc(weights: &Triple, s: &Rational) -> bool {
    // On a mode whose neighbours sum to zero, L_W is twice the diagonal of W, and s = 4σ.
    let Operators { a, b, c } = Operators::new(&real(s.clone() / 4u8), weights, 0);
    let [a, b, c] = [a, b, c].map(|w| w.diagonal);
    let conjugate = |z: &Gaussian| Gaussian { re: z.re.clone(), im: -z.im.clone() };
    let (gap, reduced) =
        (a.modulus_squared() - c.modulus_squared(), conjugate(&a) * &b - &(conjugate(&b) * &c));
    if gap == 0 {
        reduced.is_zero() && b.modulus_squared() <= a.modulus_squared() * 4u8
    } else {
        gap > 0 && reduced.modulus_squared() <= gap.square()
    }
}

fn agrees(input: &str, criterion: fn(&Triple, &Rational) -> bool) -> Trial {
    let samples = || triangle().flat_map(|weights| modes().map(|s| (weights.clone(), s)));
    let wrong =
        samples().filter(|(weights, s)| criterion(weights, s) != has_roots_in_disc(weights, s)).count();
    Trial::new(input, wrong == 0, format!("wrong in {wrong} of {} cases", samples().count()))
}

fn figure() -> Figure {
    let point = |weights: Triple| (weights.alpha.to_f64(), weights.gamma.to_f64());
    let is_always_stable = |weights: &Triple| modes().iter().all(|s| has_roots_in_disc(weights, s));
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

fn stable_weights(runs: &Runs) -> Result<Finding> {
    let trial = agrees("The criterion", is_stable);
    let control =
        agrees("The criterion without its conditions on β", |weights, _| weights.alpha >= weights.gamma);
    // One cell of the grid with J = 64 holds its highest mode.
    let cell = ["grid.intervals=1", "grid.upper=pi/64", "problem.wave=[1,1]", "time.steps=27"];
    let peak = |weights: &str| {
        Result::Ok(short(largest(runs.history("mode-growth", &[&cell[..], &[weights]].concat())?.norms)))
    };
    let edge = "scheme.weights=1/4,1/2,1/4";
    let method = "The roots of (i − sα)z² − sβz − (i + sγ) = 0 are placed by the test of Schur and Cohn on the scheme's \
        own matrices, for all weights in twentieths and five values of s from 1/10 to 100.";
    let headline = "no mode grows exponentially, but one may grow much for a time".into();
    Ok(Finding::new(Basis::Exact, method, headline, vec![trial], control.should_be(false))
        .note(
            "Our advice: keep the weights constant, at (1/2, 0, 1/2), whose steps neither damp nor amplify any mode. \
             Other weights with α ≥ γ and β ≤ 1/2 promise only that no mode of the linear scheme grows exponentially.",
        )
        .note(format!(
            "They do not promise a bound that is the same on every grid. On [0, π]² with J = 64 and l = 1/100, the \
             weights (1/4, 1/2, 1/4) multiply the highest mode by {} in 27 steps. With (1/2, 0, 1/2) the factor is {}, \
             all of it from the explicit start. Both figures are certified, and `run` warns of such growth.",
            peak(edge)?,
            peak("scheme.weights=1/2,0,1/2")?
        ))
        .note("Nor do any weights stop the growth that comes through f̂. That takes the repair.")
        .command(command("run mode-growth", &["grid.intervals=64", "problem.wave=64,64", "time.steps=27", edge]))
        .figure(figure()))
}

fn varying_weights(_: &Runs) -> Result<Finding> {
    let drawn = [0, 1, 2].map(|n| Weights::Random(1).at(n));
    let consistent = |input: &str, weights: Triple| order(input, &Probe::new(weights, Averaged), 6);
    let mut trials = vec![solves(
        "A step with each triple, for σ from 2⁻²⁰ to 2¹⁰⁰",
        &drawn.each_ref().map(|w| w.alpha.clone()),
        a_matrix,
    )?];
    for weights in &drawn {
        let shares =
            listed([&weights.alpha, &weights.beta, &weights.gamma].map(|share| short(share.to_f64())));
        trials.push(consistent(&format!("The weights ({shares}), l = h³"), weights.clone())?);
    }
    let halved = Triple { gamma: drawn[0].gamma.clone() / 2u8, ..drawn[0].clone() };
    let control = consistent("The first with γ halved, so that they do not sum to 1", halved)?;
    let method = format!("Three triples are drawn at random, from the seed 1. {ORDER_METHOD}");
    let headline = "solvable and consistent for any sequence; the remark claims no stability".into();
    Ok(Finding::new(Basis::Certified, &method, headline, trials, control.should_be(false))
        .note(
            "The theorems are about one step, and no constant in them depends on the weights, so they serve any sequence. \
             Stability is judged under boundedness, and cycling-weights shows a risk of varying the weights.",
        )
        .command(command("run table1-j10", &["scheme.weights=random", "scheme.seed=1"])))
}

fn cycling_weights(runs: &Runs) -> Result<Finding> {
    let grows = |input: &str, settings: &[&str]| {
        Result::Ok(stays_bounded(input, &runs.history("cycling-weights", settings)?).negated())
    };
    let trial = grows("(1/2, 0, 1/2) at every third step, and (1/4, 1/2, 1/4) between", &[])?;
    let control = grows("(1/4, 1/2, 1/4) at every step", &["scheme.weights=1/4,1/2,1/4"])?;
    let shorter = grows("", &["time.step=1/20"])?;
    let method = "The mode cos(πj) is run with θ = 0, h = 1 and l = 1/2, and followed in the max norm. Each of the two \
        triples is stable when it is held constant.";
    let headline = "with l = h²/2, which is outside the paper's condition on l".into();
    Ok(Finding::new(Basis::Certified, method, headline, vec![trial], control.should_be(false))
        .note(format!(
            "This refutes nothing in the paper, which takes l = o(h^(2+ε)). With l = h²/20 the same cycle does not \
             grow: {}.",
            shorter.measured
        ))
        .command(&shorter.commands[0]))
}
