//! Table 1, recomputed.

use rayon::prelude::*;

use super::printed::{PrintedRow, printed_rows, table_sizes};
use crate::case::{Accuracy, Case, ErrorNorms, Precision, Progress, table_row};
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

/// The printed rows, each with its recomputation.
#[derive(Debug, Clone)]
pub struct Table {
    pub accuracy: Accuracy,
    pub settings: Vec<String>,
    pub printed: Vec<PrintedRow>,
    pub rows: Vec<Row>,
}

impl Table {
    pub fn recompute(settings: &[&str], accuracy: Accuracy, progress: &dyn Progress) -> Result<Self> {
        let rows = rows(&table_sizes(), settings, accuracy, progress)?;
        Ok(Self {
            accuracy,
            settings: settings.iter().map(|&setting| setting.into()).collect(),
            printed: printed_rows(),
            rows,
        })
    }
}

/// The example for each (J, number of steps), the smallest first.
fn rows(
    sizes: &[(usize, usize)],
    settings: &[&str],
    accuracy: Accuracy,
    progress: &dyn Progress,
) -> Result<Vec<Row>> {
    let cases: Vec<Case> = sizes
        .iter()
        .map(|&(intervals, steps)| table_row(intervals, steps, settings))
        .collect::<Result<_>>()?;
    if let Accuracy::Working(precision, solver) = accuracy {
        cases.iter().try_for_each(|case| case.require_feasible(precision, solver))?;
    }
    // The longest run starts first. All are collected, so that the error reported does not depend on timing.
    let rows: Vec<Result<Row>> =
        cases.into_par_iter().rev().with_max_len(1).map(|case| Row::of(case, accuracy, progress)).collect();
    rows.into_iter().rev().collect()
}
