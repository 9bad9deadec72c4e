//! The grids of a refinement of the paper's example, and the orders between them. `table` and the claims share these.

use num_complex::Complex64;
use rug::{Float, Rational};

use super::printed::table_sizes;
use crate::case::{Case, table_row};
use crate::error::{Error, Result};
use crate::formula::{Sampler, parse_step};
use crate::limits;
use crate::number::{DOUBLE_BITS, Exact};

/// Four of the seven rows of Table 1 have this step.
pub const DEFAULT_STEP: &str = "1/(10*J)";
/// Rounding in f64 must not add a step where 1/l is whole. This share is far above it, and far below 1/`limits::STEPS`.
const ROUNDING: f64 = 1e-12;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Grids<'a> {
    Table1,
    /// The values of J, and l as a formula in h and J.
    Chosen(&'a [usize], &'a str),
}

impl Grids<'_> {
    /// The example on each grid. A chosen l is rounded down to 1/N, so that N steps cover [0, 1].
    pub fn cases(self, settings: &[&str]) -> Result<Vec<Case>> {
        let Self::Chosen(all, step) = self else {
            return table_sizes()
                .iter()
                .map(|&(intervals, steps)| table_row(intervals, steps, settings))
                .collect();
        };
        let refuse = |cause: String| Error::input("--step", cause);
        let formula = parse_step(step).map_err(refuse)?;
        let case = |&intervals: &usize| {
            let h = table_row(intervals, 1, settings)?.grid.spacing();
            let l = Sampler::<Complex64>::new(&formula, &[h], DOUBLE_BITS)
                .and_then(|sampler| sampler.at(&Exact::from(Rational::from(intervals))))
                .map_err(|why| {
                    refuse(format!("column {}: no finite value at J = {intervals}", why.column))
                })?[(0, 0)];
            let steps = ((1.0 - ROUNDING) / l.re).ceil();
            if l.im != 0.0 || !(1.0..=limits::STEPS as f64).contains(&steps) {
                let (least, found) =
                    (limits::STEPS, if l.im == 0.0 { format!("{:.3e}", l.re) } else { "complex".into() });
                return Err(refuse(format!(
                    "l must be real and at least 1/{least}, but at J = {intervals} it is {found}"
                )));
            }
            table_row(intervals, steps as usize, settings)
        };
        all.iter().map(case).collect()
    }

    /// The arguments of `nls-oracle` that choose these grids.
    pub fn command(self) -> String {
        let Self::Chosen(all, step) = self else { return "table".into() };
        let intervals = all.iter().map(usize::to_string).collect::<Vec<_>>().join(",");
        let step = if step == DEFAULT_STEP { String::new() } else { format!(" --step {step}") };
        format!("table --intervals {intervals}{step}")
    }
}

/// The order of each error in h, against the one before. There is none where h is the same, or an error is unknown or 0.
pub fn local_orders(h_and_errors: impl Iterator<Item = (f64, Option<Float>)>) -> Vec<Option<f64>> {
    let logarithms: Vec<_> = h_and_errors
        .map(|(h, error)| Some((libm::log(h), Float::with_val(64, error?).ln().to_f64())))
        .collect();
    let order = |row: usize| {
        let (coarse, fine) = (logarithms[row.checked_sub(1)?]?, logarithms[row]?);
        Some((fine.1 - coarse.1) / (fine.0 - coarse.0)).filter(|order| order.is_finite())
    };
    (0..logarithms.len()).map(order).collect()
}
