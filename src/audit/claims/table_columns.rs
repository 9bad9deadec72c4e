//! Table 1 against itself: what its columns must satisfy whatever the solver.

use rug::Rational;

use crate::audit::example::SumOver;
use crate::audit::grids::Grids;
use crate::audit::measure::{BITS, ball, certified, logarithm, pi};
use crate::audit::printed::{Interval, PrintedRow, printed_rows};
use crate::audit::runs::Runs;
use crate::audit::{Basis, Claim, Finding, Support, Trial, Truth};
use crate::case::table_row;
use crate::certify::Ball;
use crate::error::Result;
use crate::number::Field;

pub const DERIVED_COLUMNS: Claim = Claim {
    id: "table-derived-columns",
    gist: "Columns 3 and 6 follow from the others",
    statement: "The columns log l/log h and Er/(l² + h²) follow from J, l and the printed Er.",
    place: "Table 1",
    support: Support::Proved,
    theorems: &["table_derived_columns"],
    check: derived_columns,
};

pub const COLUMNS_AGREE: Claim = Claim {
    id: "table-columns-agree",
    gist: "Er and Relative Er fit their definitions",
    statement: "The columns Er and Relative Er follow the paper's definitions of them.",
    place: "Table 1: with eq. 21 and 22",
    support: Support::Proved,
    theorems: &["table_columns_ratio", "table_columns_disagree"],
    check: columns_agree,
};

/// log l/log h and Er/(l² + h²), where the side is cut into J + `extra` cells.
fn derived(row: &PrintedRow, extra: usize) -> Result<(f64, Interval)> {
    let (h, l) = (pi() * &ball((4, row.intervals + extra)), ball((1, row.steps)));
    let squares = certified(&(l.clone() * &l + &(h.clone() * &h)))?;
    Ok((
        certified(&(logarithm(&l) * &logarithm(&h).inverse()))?,
        row.er.interval().over(&Interval::around(squares)),
    ))
}

fn derived_columns(_: &Runs) -> Result<Finding> {
    let rows = printed_rows();
    let follow = |input: &str, extra: usize| {
        let mut count = 0;
        for row in &rows {
            let (log_ratio, quotient) = derived(row, extra)?;
            count += usize::from(row.log_ratio.interval().meets(&Interval::around(log_ratio)));
            count += usize::from(row.er_over_steps.interval().meets(&quotient));
        }
        Result::Ok(Trial::new(
            input,
            count == 2 * rows.len(),
            format!("{count} of {} figures agree", 2 * rows.len()),
        ))
    };
    let cells = |row: &PrintedRow| {
        let (log_ratio, Interval { low, high }) = derived(row, 0)?;
        Ok([
            row.intervals.to_string(),
            row.log_ratio.text.clone(),
            format!("{log_ratio:.4}"),
            row.er_over_steps.text.clone(),
            format!("{:.4e} to {:.4e}", low.to_f64(), high.to_f64()),
        ])
    };
    let method = "All fourteen figures are recomputed. The table cuts digits off and does not round, so each printed \
        figure stands for the interval up to one more in its last digit.";
    let (trial, control) = (follow("h = 4π/J", 0)?, follow("h = 4π/(J + 1)", 1)?);
    let headline = "the figures are cut off, not rounded".into();
    Ok(Finding::new(Basis::Certified, method, headline, vec![trial], control.should_be(false)).table(
        ["J", "log l/log h", "Recomputed", "Er/(l² + h²)", "Recomputed"],
        rows.iter().map(cells).collect::<Result<Vec<_>>>()?,
    ))
}

/// Our own Table 1, cut to three digits.
pub fn as_if_printed(runs: &Runs) -> Result<Vec<PrintedRow>> {
    let pairs = printed_rows().into_iter().zip(runs.table()?);
    Ok(pairs
        .filter_map(|(row, run)| row.with_errors(run.er(SumOver::All), run.relative_er(SumOver::All)))
        .collect())
}

fn columns_agree(runs: &Runs) -> Result<Finding> {
    let printed = printed_rows();
    let norm = |row: &PrintedRow| {
        certified(&table_row(row.intervals, row.steps, &[])?.scheme::<Ball>(BITS)?.data.initial.frobenius())
    };
    let norms = printed.iter().map(norm).collect::<Result<Vec<f64>>>()?;
    // The relative error is in parts of `whole`.
    let agree = |input: &str, rows: &[PrintedRow], whole: u8| {
        let is_norm = |(row, norm): &(&PrintedRow, &f64)| {
            let relative_er = row.relative_er.generous_interval().over(&Interval::point(whole));
            row.er.generous_interval().over(&relative_er).meets(&Interval::around(**norm))
        };
        let count = rows.iter().zip(&norms).filter(is_norm).count();
        Trial::new(
            input,
            count == norms.len(),
            format!("the quotient is ‖u‖₂ in {count} of {} rows", norms.len()),
        )
    };
    let mut trials = vec![agree("4.00 read as 4", &printed, 1), agree("4.00 read as 4%", &printed, 100)];
    // Either reading would do, so the claim falls only if both do.
    if trials.iter().any(|trial| trial.truth == Truth::True) {
        trials.retain(|trial| trial.truth == Truth::True);
    }
    let control = agree("Our own Table 1, cut to three digits", &as_if_printed(runs)?, 1);
    let cells = |(row, norm): (&PrintedRow, &f64)| {
        let ratio = Rational::from(&row.er.value / &row.relative_er.value).to_f64();
        [
            row.intervals.to_string(),
            format!("{norm:.2}"),
            format!("{ratio:.3e}"),
            format!("{:.3e}", 100.0 * ratio),
        ]
    };
    let fits =
        |row: &&PrintedRow| row.er.interval().meets(&Interval::point((3, 4 * row.steps * row.intervals)));
    let plus_psi = runs.refine(Grids::Table1, &["scheme.matrices=printed"])?;
    let method = "|u| does not change in time, so Er / Relative Er must be ‖u‖₂ = 3J/8, whatever the solver. Since u \
        vanishes on the boundary, that is so for the sum over the interior too. Each printed figure is given the whole \
        interval that cutting or rounding allows.";
    let headline = "their quotient must be ‖u‖₂ = 3J/8, and is not".into();
    Ok(Finding::new(Basis::Certified, method, headline, trials, control.should_be(true))
        .table(["J", "‖u‖₂", "Quotient, for 4", "Quotient, for 4%"], printed.iter().zip(&norms).map(cells))
        .note(format!(
            "An observation, as arithmetic only: in {} of {} rows the printed Er is 3l/(4J) = 2‖u‖₂·l/J², cut to three \
             digits, and the printed relative error is 2². U = −u has the error 2‖u‖₂ and the relative error 2. The \
             matrices as printed (+ψ) come near that on the first row only, with Er = {:.4}. They have {}.",
            printed.iter().filter(fits).count(),
            printed.len(),
            plus_psi.rows[0].er(SumOver::All),
            plus_psi.errors(SumOver::All)
        ))
        .command(plus_psi.command))
}
