//! Table 1 recomputed, or its example on other grids.

use rayon::prelude::*;

use super::grids::{Grids, local_orders};
use super::printed::{PrintedRow, printed_rows};
use crate::case::{Accuracy, Case, ErrorNorms, Precision, Progress};
use crate::certify;
use crate::error::{Error, Result};

/// One run of the paper's example.
#[derive(Debug, Clone)]
pub struct Row {
    pub case: Case,
    pub errors: ErrorNorms,
    pub precision: Precision,
}

impl Row {
    fn of(case: Case, accuracy: Accuracy, progress: &dyn Progress) -> Result<Self> {
        let (errors, precision) = match accuracy {
            Accuracy::Working(precision, solver) => (case.run(precision, solver, None, progress)?, precision),
            Accuracy::Digits(digits) => certify::errors(&case, digits, progress)?,
        };
        let errors = errors
            .ok_or_else(|| Error::input("table", "this problem has no exact solution to take errors from"))?;
        Ok(Self { case, errors, precision })
    }
}

/// The example on some grids.
#[derive(Debug, Clone)]
pub struct Table {
    pub accuracy: Accuracy,
    pub settings: Vec<String>,
    /// Where the grids are those of Table 1, its rows.
    pub printed: Option<Vec<PrintedRow>>,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn recompute(
        grids: Grids,
        settings: &[&str],
        accuracy: Accuracy,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let cases = grids.cases(settings)?;
        if let Accuracy::Working(precision, solver) = accuracy {
            cases.iter().try_for_each(|case| case.require_feasible(precision, solver))?;
        }
        // The longest run starts first. All are collected, so that the error reported does not depend on timing.
        let rows: Vec<Result<Row>> = cases
            .into_par_iter()
            .rev()
            .with_max_len(1)
            .map(|case| Row::of(case, accuracy, progress))
            .collect();
        Ok(Self {
            accuracy,
            settings: settings.iter().map(|&setting| setting.into()).collect(),
            printed: (grids == Grids::Table1).then(printed_rows),
            rows: rows.into_iter().rev().collect::<Result<_>>()?,
        })
    }

    /// The order of each row's Relative Er in h, against the row before. A mere bound gives none.
    pub fn orders(&self) -> Vec<Option<f64>> {
        let error = |errors: &ErrorNorms| errors.relative_er.clone().filter(|_| !errors.is_bound);
        local_orders(self.rows.iter().map(|row| (row.case.h(), error(&row.errors))))
    }
}
