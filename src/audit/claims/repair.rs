//! The repair, put through the checks that refuted the paper's claims.

use num_complex::Complex64;

use super::OURS;
use super::boundedness::{constant_data, one_mode, small_data, stays_bounded, stays_small};
use super::consistency::{FLAT_WALLS, ORDER_METHOD, order};
use super::convergence::{CUBIC_STEPS, ERROR_METHOD, converges, has_second_order};
use crate::audit::example::{ExampleRun, Rigour, SumOver};
use crate::audit::grids::{DEFAULT_STEP, Grids};
use crate::audit::measure::{short, side_by_side};
use crate::audit::runs::{MIDPOINT, Refinement, Runs, SPLIT, command, largest};
use crate::audit::truncation::Probe;
use crate::audit::{Basis, Claim, Finding, Support, Trial};
use crate::case::{Measures, builtin_case};
use crate::error::Result;
use crate::number::DOUBLE_BITS;
use crate::spec::{Nonlinearity, Triple};

pub const ORDER: Claim = Claim {
    id: "repair-order",
    gist: "Our repair has order 2 away from zeros",
    statement: "Away from zeros of u, the repair's truncation error is O(h² + l²) with no condition on l.",
    place: OURS,
    support: Support::Proved,
    theorems: &["repair_order"],
    check: repair_order,
};

pub const BOUNDED: Claim = Claim {
    id: "repair-bounded",
    gist: "It stays bounded for all n",
    statement: "Without a source the repair keeps the weighted mass, so it is bounded and small data stay small, for every h and l.",
    place: OURS,
    support: Support::Proved,
    theorems: &["repair_mass", "repair_bounded"],
    check: bounded,
};

pub const CONVERGENCE: Claim = Claim {
    id: "repair-convergence",
    gist: "On the example it has order 2, to J = 30",
    statement: "On the paper's example the repair's error falls like l² + h², over the grids of Table 1 up to J = 30.",
    place: OURS,
    support: Support::Certified,
    theorems: &["repair_error_bound", "repair_convergence"],
    check: convergence,
};

pub const ZEROS: Claim = Claim {
    id: "repair-zeros",
    gist: "It keeps order 2 near zeros of u too",
    statement: "The repair keeps order 2 where u has zeros, for any l and θ.",
    place: OURS,
    support: Support::Certified,
    theorems: &[],
    check: zeros,
};

/// The rows of Table 1 that are certified for the repair. Near the example's zeros the bound loses two bits a step,
/// so that the last two rows would take longer than the rest of the audit.
const CERTIFIED_ROWS: usize = 5;
/// The other rows are run in f64 and at this precision.
const CONFIRMING_BITS: u32 = 128;

fn repair_order(_: &Runs) -> Result<Finding> {
    let probe = |nonlinearity| Probe::new(Triple::midpoint(), nonlinearity);
    let split = probe(Nonlinearity::Split);
    let trials = vec![order("l = h", &split, 2)?, order("l = h^(1/2)", &split, 1)?];
    let control = order("l = h, with f̂ in place of the flow", &probe(Nonlinearity::Averaged), 2)?;
    Ok(Finding::new(
        Basis::Certified,
        ORDER_METHOD,
        "order 2 in h and in l".into(),
        trials,
        control.should_be(false),
    )
    .note(FLAT_WALLS))
}

fn keeps_mass(runs: &Runs) -> Result<Trial> {
    let settings = [
        "problem.theta=1/4",
        "problem.wave=[3,1]",
        "grid.intervals=7",
        "time.step=1",
        "time.steps=100",
        MIDPOINT,
        SPLIT,
    ];
    let case = builtin_case("mode-growth", &settings)?;
    let scheme = case.scheme::<Complex64>(DOUBLE_BITS)?;
    let mass = |(n, level)| Ok(Measures::of_level(&scheme, n, level)?.mass.re);
    let masses = runs.levels(&case)?.iter().enumerate().map(mass).collect::<Result<Vec<f64>>>()?;
    let drift = largest(masses.iter().enumerate().map(|(n, mass)| (mass / masses[n % 2] - 1.0).abs()));
    // Twelve digits of each of 64 values give ten of the mass.
    let is_kept = drift < 1e-10;
    let measured =
        if is_kept { "the same to ten digits".into() } else { format!("it moves by {}", short(drift)) };
    let input = "The mass of even and of odd levels, over 100 steps of l = 1 from a cosine at J = 7";
    Ok(Trial::new(input, is_kept, measured))
}

fn bounded(runs: &Runs) -> Result<Finding> {
    let constant = constant_data(runs, &[SPLIT])?;
    let trials = vec![
        stays_bounded("The constant 3/2, with θ = 1/4", &constant),
        stays_bounded("One cosine mode, with θ = 0", &one_mode(runs, &[MIDPOINT, SPLIT])?),
        stays_small("Small constant data, with θ = 1/4", &small_data(runs, &[SPLIT])?),
        keeps_mass(runs)?,
    ];
    let control =
        stays_small("The same small data, with f̂ in place of the flow", &small_data(runs, &[MIDPOINT])?);
    let method = "The witnesses against Lemma 3.2 and against the criterion in its proof are run again with the repair.";
    let headline = "it keeps the mass, and no witness grows".into();
    Ok(Finding::new(Basis::Certified, method, headline, trials, control.should_be(false))
        .note("Even levels keep the mass of U⁰ and odd levels that of U⁻¹, which bounds the max norm up to a factor 2J.")
        .note("From constant data of size η the start makes U⁻¹ of size l·η^(1−2θ). That is far more than η, but tends to 0 with it."))
}

/// Table 1 for the repair.
pub fn repaired_table(runs: &Runs) -> Result<Vec<ExampleRun>> {
    let cases = Grids::Table1.cases(&[SPLIT])?;
    let (certified, confirmed) = cases.split_at(CERTIFIED_ROWS);
    let parts =
        [(certified, Rigour::Certified), (confirmed, Rigour::Confirmed([DOUBLE_BITS, CONFIRMING_BITS]))];
    Ok(side_by_side(&parts, |&(cases, rigour)| runs.examples(cases, rigour))?.concat())
}

/// Whether the certified rows of that table have order 2.
pub fn certified_table(runs: &Runs, input: &str) -> Result<Trial> {
    let rows = runs.examples(&Grids::Table1.cases(&[SPLIT])?[..CERTIFIED_ROWS], Rigour::Certified)?;
    // No command makes these rows alone.
    Ok(has_second_order(input, &Refinement { command: String::new(), rows }, SumOver::All).run_by([]))
}

fn convergence(runs: &Runs) -> Result<Finding> {
    let table = repaired_table(runs)?;
    let trials = vec![
        certified_table(runs, "The first five rows of Table 1")?,
        converges("l = h³/5", &runs.refine(CUBIC_STEPS, &[SPLIT])?, SumOver::All),
    ];
    let control =
        converges("The same steps, with the paper's scheme", &runs.refine(CUBIC_STEPS, &[])?, SumOver::All);
    let cells = |(index, row): (usize, &ExampleRun)| {
        let rigour = if index < CERTIFIED_ROWS { "certified" } else { "confirmed" };
        let [er, relative_er] = [row.er(SumOver::All), row.relative_er(SumOver::All)].map(short);
        [row.case.intervals().to_string(), row.case.grid.step.to_string(), er, relative_er, rigour.into()]
    };
    let method = format!(
        "The runs that refute the paper's rate and convergence are made again with the repair. {ERROR_METHOD}"
    );
    let headline = format!(
        "the relative error falls to {} at J = 30",
        short(table[CERTIFIED_ROWS - 1].relative_er(SumOver::All))
    );
    Ok(Finding::new(Basis::Certified, &method, headline, trials, control.should_be(false))
        .table(["J", "l", "Er", "Relative Er", "Figures"], table.iter().enumerate().map(cells))
        .note(format!(
            "A confirmed row has the same three digits in f64 and at {CONFIRMING_BITS} bits. The verdict does not use \
             those rows, and the command below certifies them."
        ))
        .note(
            "The theorems are for smooth solutions without zeros. The example has zeros, and its order is 2 on these \
             grids because the h² error dominates. The next claim shows where that ends.",
        )
        .command(command("table", &[SPLIT])))
}

fn zeros(runs: &Runs) -> Result<Finding> {
    let (long_steps, short_steps) =
        (Grids::Chosen(&[20, 40, 80], "1/J"), Grids::Chosen(&[10, 20], DEFAULT_STEP));
    let near_half = [SPLIT, "problem.theta=0.45"];
    let order = |input: &str, grids: Grids, settings: &[&str]| {
        Result::Ok(has_second_order(input, &runs.refine(grids, settings)?, SumOver::All))
    };
    let trials = vec![
        order("θ = 1/4, l = 1/J", long_steps, &[SPLIT])?,
        order("θ = 0.45, l = 1/(10J)", short_steps, &near_half)?,
    ];
    let control = order("θ = 0, where f vanishes, and l = 1/J", long_steps, &[SPLIT, "problem.theta=0"])?;
    let method = format!(
        "The paper's example, which vanishes on the boundary, is run with the repair. {ERROR_METHOD}"
    );
    let headline = "near zeros the local order drops below 1, with long steps or θ near 1/2".into();
    Ok(Finding::new(Basis::Certified, &method, headline, trials, control.should_be(true))
        .note(
            "These local orders are no limit. f turns u at the rate |u|^(−2θ), which has no bound near a zero, so no fixed step resolves it there. \
             Rounding grows there too: with θ = 0.45, f64 gets not even the first digit of the error.",
        ))
}
