//! Whether the error on the paper's example falls as the grid is refined, and how fast.

use super::boundedness::stays_bounded;
use super::repair::certified_table;
use crate::audit::example::SumOver;
use crate::audit::grids::Grids;
use crate::audit::runs::{EXCHANGED, Refinement, Runs};
use crate::audit::{Basis, Claim, Finding, Support, Trial, Truth};
use crate::error::Result;
use crate::figure::{Figure, Panel};

pub const CONVERGENCE: Claim = Claim {
    id: "convergence",
    gist: "The scheme converges",
    statement: "The scheme converges when l = o(h^(2+ε)), for any ε > 0.",
    place: "Lemma 3.4",
    support: Support::Proved,
    theorems: &[
        "convergence_fails_near_steady_state",
        "convergence_fails_for_small_data",
        "convergence_fails",
    ],
    check: convergence,
};

pub const TABLE_RATE: Claim = Claim {
    id: "table-rate",
    gist: "The example's error falls like l² + h²",
    statement: "On the example the error falls like l² + h².",
    place: "§4: after Table 1",
    support: Support::Certified,
    theorems: &[],
    check: table_rate,
};

pub const ERROR_METHOD: &str = "Errors are in the Frobenius norm, relative to the solution, since Er itself is a sum \
    over the nodes that is not scaled by h.";

/// These steps meet the paper's condition for every ε < 1.
pub const CUBIC_STEPS: Grids = Grids::Chosen(&[10, 20, 40], "h^3/5");

/// Whether each refinement lowers the error. It is false if the last raises it above where it began.
pub fn converges(input: &str, refinement: &Refinement, nodes: SumOver) -> Trial {
    let errors: Vec<f64> = refinement.rows.iter().map(|row| row.relative_er(nodes)).collect();
    let diverges = matches!(errors[..], [first, .., before, last] if last > first.max(before));
    let falls = errors.is_sorted_by(|coarse, fine| fine < coarse);
    Trial::new(input, Truth::measured(falls, diverges), refinement.errors(nodes))
        .run_by([refinement.command.clone()])
}

/// Whether every local order is about 2. It is false if the last is well below that.
pub fn has_second_order(input: &str, refinement: &Refinement, nodes: SumOver) -> Trial {
    let orders = refinement.orders(nodes);
    // On such coarse grids the next term may move an order by a tenth.
    let truth = Truth::measured(
        orders.iter().all(|&order| order > 1.8),
        orders.last().is_some_and(|&last| last < 1.5),
    );
    Trial { truth, ..converges(input, refinement, nodes) }
}

fn convergence(runs: &Runs) -> Result<Finding> {
    let (ripple, example) = (runs.history("ripple", &[])?, runs.refine(CUBIC_STEPS, &[])?);
    let trials = vec![
        stays_bounded(
            "The data 1 + exp(−8)·cos(64x) on [0, π]², with J = 64 and l just under h³, until t = 1/2",
            &ripple,
        ),
        converges("The paper's example, with l = h³/5", &example, SumOver::All),
    ];
    let control =
        converges("The same with α and γ exchanged", &runs.refine(CUBIC_STEPS, &[EXCHANGED])?, SumOver::All);
    let quartic = runs.refine(Grids::Chosen(&[10, 20, 40], "h^4/5"), &[])?;
    let method = format!(
        "Both witnesses have the paper's weights and θ = 1/4, and meet its condition for every ε < 1. The first has the \
         data of the first theorem. No theorem covers the second. {ERROR_METHOD}"
    );
    let headline = "with l = h³, data that tend to the steady state 1 pass any bound in any time".into();
    Ok(Finding::new(Basis::Certified, &method, headline, trials, control.should_be(true))
        .note(
            "For θ > 0 the data of the theorem change with the grid: they tend to 1 with all their derivatives, and the \
             runs do not. That the error of one fixed solution passes any bound is proved for θ = 0.",
        )
        .note(format!(
            "For ε ≥ 2 and a smooth solution without zeros the lemma is true: see conditional-convergence. The example \
             has zeros. With l = h⁴/5 it has {}.",
            quartic.errors(SumOver::All)
        ))
        .note("The Lax–Richtmyer theorem, on which the lemma rests, is for linear problems, and f is not Lipschitz at 0.")
        .command(quartic.command))
}

fn table_rate(runs: &Runs) -> Result<Finding> {
    let table = runs.refine(Grids::Table1, &[])?;
    let trials = vec![
        has_second_order("The rows of Table 1, summed over all nodes", &table, SumOver::All),
        has_second_order("The same, summed over the interior", &table, SumOver::Interior),
    ];
    let control = certified_table(runs, "The first five rows with our repair, over all nodes")?;
    let rows = table.rows;
    let best = rows.iter().min_by(|a, b| a.relative_er(SumOver::All).total_cmp(&b.relative_er(SumOver::All)));
    let headline =
        format!("the relative error rises from J = {} on", best.map_or(0, |row| row.case.intervals()));
    let method = format!("Table 1 is recomputed under the default reading. {ERROR_METHOD}");
    let maps =
        ["Exact solution |u|", "Error |U − u|"].into_iter().zip(rows[rows.len() - 1].last_moduli.clone());
    Ok(Finding::new(Basis::Certified, &method, headline, trials, control.should_be(true))
        .figure(Figure {
            caption: "The last row of Table 1 at t = 1. The solution is one smooth hump that vanishes on the boundary. \
                      The scheme's error gathers at the corners, where the solution is nearest to zero."
                .into(),
            panels: maps.map(|(title, values)| Panel::Heat { title: title.into(), values }).collect(),
        }))
}
