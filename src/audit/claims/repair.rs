//! The repair, put through the checks that refuted the paper's claims.

use num_complex::Complex64;

use super::boundedness::{MILLION_STEPS, stays_bounded, stays_small};
use super::consistency::{ORDER_METHOD, order};
use super::convergence::{converges, has_second_order, steps_for};
use crate::audit::measure::short;
use crate::audit::runs::{DOUBLE, Runs, SPLIT, command, row_command};
use crate::audit::table::Row;
use crate::audit::truncation::Probe;
use crate::audit::{Basis, Claim, Finding, Trial};
use crate::case::builtin_case;
use crate::error::Result;
use crate::number::Matrix;
use crate::spec::{Nonlinearity, Triple};

const PLACE: &str = "Not in the paper";

pub const ORDER: Claim = Claim {
    id: "repair-order",
    statement: "Away from zeros of u, the repair's truncation error is O(h² + l²) with no condition on l.",
    place: PLACE,
    theorems: &[],
    check: repair_order,
};

pub const BOUNDED: Claim = Claim {
    id: "repair-bounded",
    statement: "Without a source the repair keeps the weighted mass, so it is bounded and small data stay small, for every h and l.",
    place: PLACE,
    theorems: &["repair_mass", "repair_bounded"],
    check: bounded,
};

pub const CONVERGENCE: Claim = Claim {
    id: "repair-convergence",
    statement: "On the paper's example and grids the repair converges, like l² + h².",
    place: PLACE,
    theorems: &[],
    check: convergence,
};

pub const ZEROS: Claim = Claim {
    id: "repair-zeros",
    statement: "The repair keeps order 2 where u has zeros, for any l and θ.",
    place: PLACE,
    theorems: &[],
    check: zeros,
};

fn repair_order(_: &Runs) -> Result<Finding> {
    let probe = Probe::new(Triple::midpoint(), Nonlinearity::Split);
    let trials = vec![order("l = h", &probe, 2)?, order("l = h^(1/2)", &probe, 1)?];
    let control = order(
        "The paper's scheme with the same weights, l = h",
        &Probe::new(Triple::midpoint(), Nonlinearity::Averaged),
        2,
    )?;
    Ok(Finding::new(
        Basis::Sampled,
        ORDER_METHOD,
        "order 2 in h and in l".into(),
        trials,
        control.should_be(false),
    ))
}

/// Σ wⱼwₘ|U|², with the weight 1/2 at both ends.
fn mass(level: &Matrix<Complex64>) -> f64 {
    let weight = |k: usize| if k == 0 || k == level.side() - 1 { 0.5 } else { 1.0 };
    level.nodes().map(|(j, m)| weight(j) * weight(m) * level[(j, m)].norm_sqr()).sum()
}

fn keeps_mass() -> Result<Trial> {
    let settings = [
        "problem.theta=1/4",
        "problem.wave=[3,1]",
        "grid.intervals=7",
        "time.step=1",
        "time.steps=1000",
        "scheme.weights=1/2,0,1/2",
        SPLIT,
    ];
    let masses = builtin_case("mode-growth", &settings)?
        .levels()?
        .map(|level| Ok(mass(&level?)))
        .collect::<Result<Vec<f64>>>()?;
    let drift =
        masses.iter().enumerate().map(|(n, mass)| (mass / masses[n % 2] - 1.0).abs()).fold(0.0, f64::max);
    let input = "The mass of even and of odd levels, over 1000 steps of l = 1 from a cosine at J = 7";
    // A step rounds the mass by a few units of 1e-16.
    Ok(Trial::new(input, drift < 1e-11, format!("largest relative drift {}", short(drift))))
}

fn bounded(runs: &Runs) -> Result<Finding> {
    let constant = runs.history("constant-growth", &[MILLION_STEPS, SPLIT])?;
    let trials = vec![
        stays_bounded("The constant 3/2, with θ = 1/4", &constant),
        stays_bounded(
            "One cosine mode, with θ = 0",
            &runs.history("mode-growth", &["scheme.weights=1/2,0,1/2", SPLIT])?,
        ),
        stays_small("Small constant data, with θ = 1/4", runs, &[SPLIT])?.0,
        keeps_mass()?,
    ];
    let control =
        stays_bounded("The paper's scheme on that mode, with γ > α", &runs.history("mode-growth", &[])?);
    let method = "The witnesses against boundedness and lyapunov-criterion are run again with the repair, in f64, and followed in the max norm.";
    let headline = "it keeps the mass, and no witness grows".into();
    Ok(Finding::new(Basis::Sampled, method, headline, trials, control.should_be(false))
        .note("Even levels keep the mass of U⁰ and odd levels that of U⁻¹, which bounds the max norm up to a factor 2J.")
        .note("From constant data of size η the start makes U⁻¹ of size l·η^(1−2θ). That is far more than η, but tends to 0 with it.")
        .command(constant.command))
}

fn convergence(runs: &Runs) -> Result<Finding> {
    let table = runs.repaired_table()?;
    let trials = vec![
        has_second_order("The rows of Table 1", &table.rows),
        converges("⌈5/h³⌉ steps", &runs.rows(&steps_for(3.0, &[10, 20, 40]), &[SPLIT], DOUBLE)?),
    ];
    let control = converges(
        "The paper's scheme with ⌈5/h³⌉ steps",
        &runs.rows(&steps_for(3.0, &[10, 20, 40]), &[], DOUBLE)?,
    );
    let cells = |row: &Row| {
        [
            row.case.intervals().to_string(),
            row.case.grid.step.to_string(),
            short(row.er()),
            short(row.relative_er()),
        ]
    };
    let method = "The checks of table-rate and convergence are run again with the repair, in f64. Errors are in the Frobenius norm.";
    let headline = format!(
        "the relative error falls to {} at J = 50",
        short(table.rows[table.rows.len() - 1].relative_er())
    );
    Ok(Finding::new(Basis::Sampled, method, headline, trials, control.should_be(false))
        .table(["J", "l", "Er", "Relative Er"], table.rows.iter().map(cells))
        .note("The order is 2 on these grids because the h² error dominates; see repair-zeros.")
        .command(command("table", &[SPLIT])))
}

fn zeros(runs: &Runs) -> Result<Finding> {
    let (sharp, small_steps) =
        ([SPLIT, "problem.theta=0.45"], [20, 40, 80].map(|intervals| (intervals, 10 * intervals)));
    let long_steps = runs.rows(&[40, 80, 160].map(|intervals| (intervals, intervals)), &[SPLIT], DOUBLE)?;
    let near_half = runs.rows(&small_steps, &sharp, DOUBLE)?;
    let trials = vec![
        has_second_order("θ = 1/4, l = 1/J", &long_steps),
        has_second_order("θ = 0.45, l = 1/(10J)", &near_half),
    ];
    let control = has_second_order("θ = 1/4, l = 1/(10J)", &runs.rows(&small_steps, &[SPLIT], DOUBLE)?);
    let method = "The paper's example, which vanishes on the boundary, is run in f64. Errors are in the Frobenius norm, relative to the solution.";
    let headline = "near zeros the order drops, with long steps or θ near 1/2".into();
    Ok(Finding::new(Basis::Sampled, method, headline, trials, control.should_be(true))
        .note("f turns u at the rate |u|^(−2θ), which has no bound near a zero, so no fixed step resolves it there. The error still falls, but slowly.")
        .command(row_command(&long_steps[2], &[SPLIT]))
        .command(row_command(&near_half[2], &sharp)))
}
