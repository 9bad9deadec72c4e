//! Whether the error on the paper's example falls as the grid is refined, and how fast.

use crate::audit::example::{ExampleRun, SumOver};
use crate::audit::measure::{listed, short, slope};
use crate::audit::printed::{printed_rows, table_sizes};
use crate::audit::runs::{GridSize, Runs, command, example_command};
use crate::audit::{Basis, Claim, Finding, Support, Trial, Truth};
use crate::error::Result;
use crate::figure::{Figure, Panel};

pub const CONVERGENCE: Claim = Claim {
    id: "convergence",
    gist: "The scheme converges",
    statement: "The scheme converges when l = o(h^(2+ε)), for any ε > 0.",
    place: "Lemma 3.4",
    support: Support::Proved,
    theorems: &["convergence_fails", "convergence_fails_for_small_data"],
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

pub const EXCHANGED_WEIGHTS: Claim = Claim {
    id: "exchanged-weights",
    gist: "With α and γ exchanged, the error falls",
    statement: "With αₙ and γₙ exchanged in the paper's example, the error falls like l² + h² over the rows of Table 1, \
        and it falls with l = h³/5 too.",
    place: super::OURS,
    support: Support::Certified,
    theorems: &[],
    check: exchanged_weights,
};

pub const ERROR_METHOD: &str = "Errors are in the Frobenius norm, relative to the solution, since Er itself is a sum \
    over the nodes that is not scaled by h.";

/// For J = 10, 20 and 40, the ⌈5/hᵖ⌉ steps that cover [0, 1], with h = 4π/J.
pub fn steps_for(power: f64) -> [GridSize; 3] {
    let steps = |intervals: usize| 5.0 * libm::pow(intervals as f64 / (4.0 * std::f64::consts::PI), power);
    [10, 20, 40].map(|intervals| (intervals, steps(intervals).ceil() as usize))
}

pub fn relative_errors(rows: &[ExampleRun], nodes: SumOver) -> String {
    let errors = listed(rows.iter().map(|row| short(row.relative_er(nodes))));
    format!("relative error {errors} at J = {}", listed(rows.iter().map(|row| row.case.intervals())))
}

/// Whether each refinement lowers the error. It is false if the last raises it above where it began.
pub fn converges(input: &str, rows: &[ExampleRun], nodes: SumOver) -> Trial {
    let errors: Vec<f64> = rows.iter().map(|row| row.relative_er(nodes)).collect();
    let diverges = matches!(errors[..], [first, .., before, last] if last > first.max(before));
    let falls = errors.is_sorted_by(|coarse, fine| fine < coarse);
    Trial::new(input, Truth::measured(falls, diverges), relative_errors(rows, nodes))
}

/// The order of the relative error in √(l² + h²), from the first row to the last.
fn observed_order(rows: &[ExampleRun], nodes: SumOver) -> f64 {
    let point = |row: &ExampleRun| (libm::hypot(row.case.l(), row.case.h()), row.relative_er(nodes));
    slope(point(&rows[0]), point(&rows[rows.len() - 1]))
}

pub fn has_second_order(input: &str, rows: &[ExampleRun], nodes: SumOver) -> Trial {
    let (converges, order) = (converges(input, rows, nodes), observed_order(rows, nodes));
    // On such coarse grids the next term may move an order by a tenth.
    let truth = Truth::measured(converges.truth == Truth::True && order > 1.8, order < 1.5);
    Trial::new(input, truth, format!("{}; order {order:.2}", converges.measured))
}

fn convergence(runs: &Runs) -> Result<Finding> {
    let rows = runs.example(&steps_for(3.0), &[])?;
    let trial = converges("⌈5/h³⌉ steps, which meets the condition for every ε < 1", &rows, SumOver::All);
    let control =
        converges("The same with α and γ exchanged", &runs.exchanged(&steps_for(3.0))?, SumOver::All);
    let method = format!("The paper's example and weights are run on [0, 1]. {ERROR_METHOD}");
    let headline = format!(
        "with l = h³/5 the relative error grows to {} at J = 40",
        short(rows[2].relative_er(SumOver::All))
    );
    Ok(Finding::new(Basis::Certified, &method, headline, vec![trial], control.should_be(true))
        .note(format!(
            "With γ > α the worst mode grows like exp(c·l/h⁴) over a fixed span, so the witness says nothing against \
             l = O(h⁴). With ⌈5/h⁴⌉ steps the example has {}.",
            relative_errors(&runs.example(&steps_for(4.0), &[])?, SumOver::All)
        ))
        .note("The theorems take θ = 0 and l = h³, and give one smooth solution whose error passes any bound in any time.")
        .note("The Lax–Richtmyer theorem, on which the lemma rests, is for linear problems, and f is not Lipschitz at 0.")
        .command(example_command(steps_for(3.0)[2], &[])))
}

fn table_rate(runs: &Runs) -> Result<Finding> {
    let rows = runs.table()?;
    let trials = vec![
        has_second_order("The rows of Table 1, summed over all nodes", &rows, SumOver::All),
        has_second_order("The same, summed over the interior", &rows, SumOver::Interior),
    ];
    let control =
        has_second_order("All nodes, with α and γ exchanged", &runs.exchanged(&table_sizes())?, SumOver::All);
    let best = rows.iter().min_by(|a, b| a.relative_er(SumOver::All).total_cmp(&b.relative_er(SumOver::All)));
    let headline =
        format!("the relative error rises from J = {} on", best.map_or(0, |row| row.case.intervals()));
    let method = format!("Table 1 is recomputed under the default reading. {ERROR_METHOD}");
    let maps =
        ["Exact solution |u|", "Error |U − u|"].into_iter().zip(rows[rows.len() - 1].last_moduli.clone());
    Ok(Finding::new(Basis::Certified, &method, headline, trials, control.should_be(true))
        .command(command("table", &[]))
        .figure(Figure {
            caption: "The last row of Table 1 at t = 1. The solution is one smooth hump that vanishes on the boundary. \
                      The scheme's error gathers at the corners, where the solution is nearest to zero."
                .into(),
            panels: maps.map(|(title, values)| Panel::Heat { title: title.into(), values }).collect(),
        }))
}

fn exchanged_weights(runs: &Runs) -> Result<Finding> {
    let rows = runs.exchanged(&table_sizes())?;
    let trials = vec![
        has_second_order("The rows of Table 1", &rows, SumOver::All),
        converges("⌈5/h³⌉ steps", &runs.exchanged(&steps_for(3.0))?, SumOver::All),
    ];
    let control =
        has_second_order("The rows of Table 1, with the weights as printed", &runs.table()?, SumOver::All);
    let (first, last) = (&rows[0], &rows[rows.len() - 1]);
    let headline = format!(
        "over Table 1 the relative error falls from {} to {}, at order {:.2}",
        short(first.relative_er(SumOver::All)),
        short(last.relative_er(SumOver::All)),
        observed_order(&rows, SumOver::All)
    );
    let method = format!("The example is run with α = 1/2 and γₙ = 1/4 + 2^(−n−3). {ERROR_METHOD}");
    Ok(Finding::new(Basis::Certified, &method, headline, trials, control.should_be(false))
        .note(
            "Section 2 of the paper prints α in one place where γ belongs, and with the two exchanged in Section 4, \
             the runs against convergence and against the rate both come out well. Those verdicts stand, because the \
             paper states its weights plainly and its lemmas are for all weights.",
        )
        .note(format!(
            "The exchange does not give the printed table: at J = 10, Er is {} against {}. Nor does it bound constant \
             data, on which the weights have no effect.",
            short(first.er(SumOver::All)),
            printed_rows()[0].er.text
        ))
        .note("The command below takes the limit of the exchanged weights, (1/2, 1/4, 1/4).")
        .command(command("table", &["scheme.weights=1/2,1/4,1/4"])))
}
