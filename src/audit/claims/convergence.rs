//! Whether the error on the paper's example falls as the grid is refined, and how fast.

use crate::audit::measure::{listed, short, slope};
use crate::audit::runs::{CERTIFIED, DOUBLE, Runs, row_command};
use crate::audit::table::Row;
use crate::audit::{Basis, Claim, Finding, Trial, Truth};
use crate::error::Result;

pub const CONVERGENCE: Claim = Claim {
    id: "convergence",
    statement: "The scheme converges when l = o(h^(2+ε)), for any ε > 0.",
    place: "Lemma 3.4",
    theorems: &[],
    check: convergence,
};

pub const TABLE_RATE: Claim = Claim {
    id: "table-rate",
    statement: "On the example the error falls like l² + h².",
    place: "Section 4, after Table 1",
    theorems: &[],
    check: table_rate,
};

/// For each J, the ⌈5/hᵖ⌉ steps that cover [0, 1], with h = 4π/J.
pub fn steps_for(power: f64, sizes: &[usize]) -> Vec<(usize, usize)> {
    let steps = |intervals: usize| 5.0 * libm::pow(intervals as f64 / (4.0 * std::f64::consts::PI), power);
    sizes.iter().map(|&intervals| (intervals, steps(intervals).ceil() as usize)).collect()
}

fn relative_errors(rows: &[Row]) -> String {
    let (errors, sizes) =
        (rows.iter().map(|row| short(row.relative_er())), rows.iter().map(|row| row.case.intervals()));
    format!("relative error {} at J = {}", listed(errors), listed(sizes))
}

/// Whether each refinement lowers the error. It is false if the last raises it above where it began.
pub fn converges(input: &str, rows: &[Row]) -> Trial {
    let errors: Vec<f64> = rows.iter().map(Row::relative_er).collect();
    let diverges = matches!(errors[..], [first, .., before, last] if last > first.max(before));
    let falls = errors.is_sorted_by(|coarse, fine| fine < coarse);
    Trial::new(input, Truth::measured(falls, diverges), relative_errors(rows))
}

/// Whether the relative error has order 2 in √(l² + h²), from the first row to the last.
pub fn has_second_order(input: &str, rows: &[Row]) -> Trial {
    let point = |row: &Row| (libm::hypot(row.case.l(), row.case.h()), row.relative_er());
    let order = slope(point(&rows[0]), point(&rows[rows.len() - 1]));
    let converges = converges(input, rows);
    // On such coarse grids the next term may move an order by a tenth.
    let truth = Truth::measured(converges.truth == Truth::True && order > 1.8, order < 1.5);
    Trial::new(input, truth, format!("{}; order {order:.2}", converges.measured))
}

fn convergence(runs: &Runs) -> Result<Finding> {
    let mut rows = runs.rows(&steps_for(3.0, &[10, 20, 40]), &[], CERTIFIED)?;
    let trial = converges("⌈5/h³⌉ steps, which meets the condition for every ε < 1", &rows);
    let control = converges("⌈5/h⁴⌉ steps, in f64", &runs.rows(&steps_for(4.0, &[10, 20, 40]), &[], DOUBLE)?);
    rows.extend(runs.rows(&steps_for(3.0, &[80]), &[], DOUBLE)?);
    let method = "The paper's example and weights are run on [0, 1] to six certified digits. Errors are in the Frobenius norm, relative to the solution.";
    let headline =
        format!("with l = h³/5 the relative error grows to {} at J = 80", short(rows[3].relative_er()));
    Ok(Finding::new(Basis::Certified, method, headline, vec![trial], control.should_be(true))
        .note(format!(
            "In f64, J = 80 gives {}. With γ > α the worst mode grows like exp(c·l/h⁴) over a fixed span, so the \
             witness covers ε < 1 and says nothing against l = O(h⁴).",
            short(rows[3].relative_er())
        ))
        .note("The Lax–Richtmyer theorem, on which the lemma rests, is for linear problems, and f is not Lipschitz at 0.")
        .command(row_command(&rows[2], &[]) + " --digits 6"))
}

fn table_rate(runs: &Runs) -> Result<Finding> {
    let beyond = runs.rows(&[(100, 1000)], &[], DOUBLE)?.remove(0);
    let rows = &runs.table()?.rows;
    let trial = has_second_order("The rows of Table 1", rows);
    let control = has_second_order("The same rows for the repair, in f64", &runs.repaired_table()?.rows);
    let best = rows
        .iter()
        .min_by(|a, b| a.relative_er().total_cmp(&b.relative_er()))
        .map_or(0, |row| row.case.intervals());
    let method = "Table 1 is recomputed under the default reading to six certified digits. The rate is judged on the \
        relative error, since Er is a sum over the nodes that is not scaled by h.";
    let headline = format!("the relative error rises from J = {best} on");
    Ok(Finding::new(Basis::Certified, method, headline, vec![trial], control.should_be(true))
        .note(format!(
            "One step further, at J = 100 and l = 1/1000, f64 gives {}.",
            short(beyond.relative_er())
        ))
        .command("table --digits 6")
        .command(row_command(&beyond, &[])))
}
