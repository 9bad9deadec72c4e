//! The conditions under which the paper's scheme does converge.

use super::OURS;
use super::convergence::{CUBIC_STEPS, ERROR_METHOD, converges};
use crate::audit::example::SumOver;
use crate::audit::grids::Grids;
use crate::audit::measure::{listed, short, side_by_side, slope};
use crate::audit::printed::printed_rows;
use crate::audit::runs::{EXCHANGED, MIDPOINT, Runs, command};
use crate::audit::{Basis, Claim, Finding, Support, Trial, Truth};
use crate::case::builtin_case;
use crate::error::Result;

pub const CONDITIONAL_CONVERGENCE: Claim = Claim {
    id: "conditional-convergence",
    gist: "The paper's scheme can converge, off zeros",
    statement: "Let 0 ≤ θ < 1/2, and let u be smooth and clear of 0, with no first or third normal derivative on the \
        edges. Then the paper's scheme is within C(l + h²) of u until any fixed time, in the discrete L² norm: for \
        constant weights with α ≥ γ and β < 1/2, with any l and h, and for the paper's weights if l ≤ c·h⁴.",
    place: OURS,
    support: Support::Proved,
    theorems: &[
        "conditional_convergence",
        "conditional_convergence_constant_weights",
        "conditional_convergence_paper_weights",
    ],
    check: conditional_convergence,
};

pub const EXCHANGED_WEIGHTS: Claim = Claim {
    id: "exchanged-weights",
    gist: "With α and γ exchanged, the error falls",
    statement: "With αₙ and γₙ exchanged in the paper's example, the error falls over the rows of Table 1, and with \
        l = h³/5 too.",
    place: OURS,
    support: Support::Certified,
    theorems: &[],
    check: exchanged_weights,
};

/// J, 1/l and the number of steps.
type Size = [usize; 3];

/// Whether the error on the case `manufactured` falls like l + h², which on these grids is like h to this power.
fn falls_as_proved(input: &str, runs: &Runs, weights: &str, sizes: [Size; 3], power: f64) -> Result<Trial> {
    let run = |[intervals, per_unit, steps]: &Size| {
        let size = [
            format!("grid.intervals={intervals}"),
            format!("time.step=1/{per_unit}"),
            format!("time.steps={steps}"),
        ];
        let settings = [&size[0], &size[1], &size[2], weights];
        let case = builtin_case("manufactured", &settings)?;
        Ok(((case.h(), runs.relative_er(&case)?), command("run manufactured", &settings)))
    };
    let (points, commands): (Vec<_>, Vec<_>) = side_by_side(&sizes, run)?.into_iter().unzip();
    let orders = [slope(points[0], points[1]), slope(points[1], points[2])];
    // On such coarse grids the next term may move an order by a tenth.
    let truth = Truth::measured(orders.iter().all(|&order| order > 0.9 * power), orders[1] < 0.0);
    let measured = format!(
        "relative error {} at J = {}; local order in h: {:.2}, {:.2}, where l + h² asks for {power}",
        listed(points.iter().map(|point| short(point.1))),
        listed(sizes.map(|size| size[0])),
        orders[0],
        orders[1]
    );
    Ok(Trial::new(input, truth, measured).run_by(commands))
}

fn conditional_convergence(runs: &Runs) -> Result<Finding> {
    let (paper, long_steps) = ("scheme.weights=paper", [[8, 16, 32], [16, 32, 64], [32, 64, 128]]);
    let short_steps = [[8, 32, 16], [12, 162, 81], [16, 512, 256]];
    let trials = vec![
        falls_as_proved(
            "The weights (1/2, 0, 1/2) with l = h/8, for a time 2",
            runs,
            MIDPOINT,
            long_steps,
            1.0,
        )?,
        falls_as_proved("The paper's weights with l = h⁴/2, for a time 1/2", runs, paper, short_steps, 2.0)?,
    ];
    let control =
        falls_as_proved("The paper's weights with l = h/8, for a time 2", runs, paper, long_steps, 1.0)?;
    let method = format!(
        "The built-in case manufactured is run. It has a smooth solution with θ = 1/4, a source and no zero. {ERROR_METHOD}"
    );
    let headline =
        "error O(l + h²) if α ≥ γ and β < 1/2, or if l ≤ c·h⁴; the paper's example has zeros".into();
    Ok(Finding::new(Basis::Certified, &method, headline, trials, control.should_be(false))
        .note("For such solutions and the paper's weights, Lemma 3.4 is therefore true with ε ≥ 2.")
        .note(
            "This excludes the paper's example, which vanishes on the boundary. There f is not Lipschitz, and we have no \
             proof of convergence for any weights.",
        ))
}

fn exchanged_weights(runs: &Runs) -> Result<Finding> {
    let table = runs.refine(Grids::Table1, &[EXCHANGED])?;
    let long_steps = runs.refine(Grids::Chosen(&[20, 40, 80], "1/J"), &[EXCHANGED])?;
    let trials = vec![
        converges("The rows of Table 1", &table, SumOver::All),
        converges("l = h³/5", &runs.refine(CUBIC_STEPS, &[EXCHANGED])?, SumOver::All),
    ];
    let printed = runs.refine(Grids::Table1, &[])?;
    let control = converges("The rows of Table 1, with the weights as printed", &printed, SumOver::All);
    let (first, last) = (&table.rows[0], &table.rows[table.rows.len() - 1]);
    let headline = format!(
        "over Table 1 the relative error falls from {} to {}; it is first order in l",
        short(first.relative_er(SumOver::All)),
        short(last.relative_er(SumOver::All)),
    );
    let method = format!("The example is run with α = 1/2 and γₙ = 1/4 + 2^(−n−3). {ERROR_METHOD}");
    Ok(Finding::new(Basis::Certified, &method, headline, trials, control.should_be(false))
        .note(format!(
            "The orders over Table 1 are no limit. The truncation error is first order in l, which shows once the h² \
             error is the smaller. With l = 1/J the example has {}.",
            long_steps.errors(SumOver::All)
        ))
        .note(
            "Section 2 of the paper prints α in one place where γ belongs, and with the two exchanged in Section 4 the \
             example's error falls. The verdicts on convergence and on the rate stand, because the paper states its \
             weights plainly and its lemmas are for all weights.",
        )
        .note(format!(
            "The exchange does not give the printed table: at J = 10, Er is {} against {}. Nor does it bound constant \
             data, on which the weights have no effect.",
            short(first.er(SumOver::All)),
            printed_rows()[0].er.text
        ))
        .command(long_steps.command))
}
