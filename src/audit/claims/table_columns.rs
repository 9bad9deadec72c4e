//! Table 1 against itself: what its columns must satisfy whatever the solver.

use crate::audit::measure::short;
use crate::audit::printed::{Interval, PrintedNumber, PrintedRow, printed_rows};
use crate::audit::runs::{CERTIFIED, Runs};
use crate::audit::{Basis, Claim, Finding, Trial};
use crate::case::table_row;
use crate::error::Result;

pub const DERIVED_COLUMNS: Claim = Claim {
    id: "table-derived-columns",
    statement: "The columns log l/log h and Er/(l² + h²) follow from J, l and the printed Er.",
    place: "Table 1",
    theorems: &[],
    check: derived_columns,
};

pub const COLUMNS_AGREE: Claim = Claim {
    id: "table-columns-agree",
    statement: "The columns Er and Relative Er follow the paper's definitions of them.",
    place: "Section 4, the definitions and Table 1",
    theorems: &["table_columns_ratio", "table_columns_disagree"],
    check: columns_agree,
};

/// log l/log h and Er/(l² + h²), where the side is cut into J + `extra` cells.
fn derived(row: &PrintedRow, extra: usize) -> (f64, Interval) {
    let (h, l) = (4.0 * std::f64::consts::PI / (row.intervals + extra) as f64, 1.0 / row.steps as f64);
    (libm::log(l) / libm::log(h), row.er.interval().over(Interval::point(l * l + h * h)))
}

fn derived_columns(_: &Runs) -> Result<Finding> {
    let rows = printed_rows();
    let follow = |input: &str, extra: usize| {
        let agreeing = |row: &PrintedRow| {
            let (log_ratio, quotient) = derived(row, extra);
            [
                row.log_ratio.interval().meets(Interval::point(log_ratio)),
                row.er_over_steps.interval().meets(quotient),
            ]
        };
        let count = rows.iter().flat_map(agreeing).filter(|&agrees| agrees).count();
        Trial::new(input, count == 2 * rows.len(), format!("{count} of {} figures agree", 2 * rows.len()))
    };
    let cells = |row: &PrintedRow| {
        let (log_ratio, Interval { low, high }) = derived(row, 0);
        let [printed_ratio, printed_quotient] =
            [&row.log_ratio, &row.er_over_steps].map(|figure| figure.text.clone());
        [
            row.intervals.to_string(),
            printed_ratio,
            format!("{log_ratio:.4}"),
            printed_quotient,
            format!("{low:.4e} to {high:.4e}"),
        ]
    };
    let method = "All fourteen figures are recomputed in f64. The table cuts digits off and does not round, so each \
        printed figure stands for the interval up to one more in its last digit.";
    let (trial, control) = (follow("h = 4π/J", 0), follow("h = 4π/(J + 1)", 1));
    let headline = "the figures are cut off, not rounded".into();
    Ok(Finding::new(Basis::Sampled, method, headline, vec![trial], control.should_be(false))
        .table(["J", "log l/log h", "Recomputed", "Er/(l² + h²)", "Recomputed"], rows.iter().map(cells)))
}

/// Er / Relative Er, where the relative error is in units of `unit`.
fn quotient(row: &PrintedRow, unit: f64) -> Interval {
    row.er.generous_interval().over(row.relative_er.generous_interval()).over(Interval::point(unit))
}

fn columns_agree(runs: &Runs) -> Result<Finding> {
    let printed = printed_rows();
    let norm = |row: &PrintedRow| Ok(table_row(row.intervals, row.steps, &[])?.initial()?.frobenius().re);
    let norms = printed.iter().map(norm).collect::<Result<Vec<f64>>>()?;
    let agree = |input: &str, rows: &[PrintedRow], unit: f64| {
        let count = rows
            .iter()
            .zip(&norms)
            .filter(|(row, norm)| quotient(row, unit).meets(Interval::point(**norm)))
            .count();
        Trial::new(
            input,
            count == rows.len(),
            format!("the quotient is ‖u‖₂ in {count} of {} rows", rows.len()),
        )
    };
    let trials = vec![agree("4.00 read as 4", &printed, 1.0), agree("4.00 read as 4%", &printed, 0.01)];
    // Either reading would do, so the claim falls only if both do.
    let trials = trials
        .iter()
        .find(|trial| trial.truth == true.into())
        .map_or(trials.clone(), |trial| vec![trial.clone()]);
    let control = agree("Our own Table 1, cut to three digits", &runs.table()?.as_if_printed(), 1.0);
    let cells = |(row, norm): (&PrintedRow, &f64)| {
        let ratio = row.er.value / row.relative_er.value;
        [row.intervals.to_string(), format!("{norm:.2}"), short(ratio), short(100.0 * ratio)]
    };
    let fits = |row: &&PrintedRow| {
        PrintedNumber::cut(0.75 / (row.steps * row.intervals) as f64).value == row.er.value
    };
    let plus_psi = runs.rows(&[(10, 100)], &["scheme.matrices=printed"], CERTIFIED)?.remove(0);
    let method = "|u| does not change in time, so Er / Relative Er must be ‖u‖₂ = 3J/8, whatever the solver. Each \
        printed figure is given the whole interval that cutting or rounding allows.";
    let headline = "their quotient must be ‖u‖₂ = 3J/8, and is not".into();
    Ok(Finding::new(Basis::Certified, method, headline, trials, control.should_be(true))
        .table(["J", "‖u‖₂", "Quotient, for 4", "Quotient, for 4%"], printed.iter().zip(&norms).map(cells))
        .note(format!(
            "An observation, as arithmetic only: in {} of {} rows the printed Er is 3l/(4J) = 2‖u‖₂·l/J², cut to three \
             digits, and the printed relative error is 2². U = −u has the error 2‖u‖₂ and the relative error 2. The \
             matrices as printed (+ψ) give Er = {:.4} and the relative error {:.4} at J = 10.",
            printed.iter().filter(fits).count(),
            printed.len(),
            plus_psi.er(),
            plus_psi.relative_er()
        ))
        .command("run table1-j10 --set scheme.matrices=printed --digits 6"))
}
