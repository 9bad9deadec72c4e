//! The long runs behind the claims. Those that several claims need are made once.

use std::sync::OnceLock;

use super::table::{Row, Table, rows};
use crate::case::{Accuracy, Precision, Progress, SolverKind, builtin_case, walk};
use crate::error::Result;

/// The setting that selects the repair.
pub const SPLIT: &str = "scheme.nonlinearity=split";
/// Twice the digits that the paper prints.
pub const CERTIFIED: Accuracy = Accuracy::Digits(6);
pub const DOUBLE: Accuracy = Accuracy::Working(Precision::Double, SolverKind::Engine);
/// The most levels of a run whose norm is kept.
const SAMPLES: usize = 200;

pub struct Runs<'a> {
    pub progress: &'a dyn Progress,
    table: OnceLock<Result<Table>>,
    repaired_table: OnceLock<Result<Table>>,
}

impl<'a> Runs<'a> {
    pub fn new(progress: &'a dyn Progress) -> Self {
        Self { progress, table: OnceLock::new(), repaired_table: OnceLock::new() }
    }

    /// Table 1 under the default reading, certified.
    pub fn table(&self) -> Result<&Table> {
        self.table
            .get_or_init(|| Table::recompute(&[], CERTIFIED, self.progress))
            .as_ref()
            .map_err(Clone::clone)
    }

    /// Table 1 for the repair, which does not amplify rounding, in f64.
    pub fn repaired_table(&self) -> Result<&Table> {
        let recompute = || Table::recompute(&[SPLIT], DOUBLE, self.progress);
        self.repaired_table.get_or_init(recompute).as_ref().map_err(Clone::clone)
    }

    /// The paper's example for each (J, number of steps).
    pub fn rows(&self, sizes: &[(usize, usize)], settings: &[&str], accuracy: Accuracy) -> Result<Vec<Row>> {
        rows(sizes, settings, accuracy, self.progress)
    }

    /// A built-in case in f64.
    pub fn history(&self, name: &str, settings: &[&str]) -> Result<History> {
        let case = builtin_case(name, settings)?;
        let stride = case.steps().div_ceil(SAMPLES);
        let mut history =
            History { command: command(&format!("run {name}"), settings), norms: Vec::new(), largest: 0.0 };
        let mut levels = case.levels()?;
        levels.scheme.data.exact = None;
        walk(levels, self.progress, |n, level| {
            let norm = level.entries().iter().map(|z| z.norm_sqr()).fold(0.0, f64::max).sqrt();
            history.largest = history.largest.max(norm);
            if n % stride == 0 || n == case.steps() {
                history.norms.push((n as f64, norm));
            }
            Ok(())
        })?;
        Ok(history)
    }
}

/// The max norm along a run.
pub struct History {
    /// The arguments that repeat the run.
    pub command: String,
    /// (n, ‖Uⁿ‖) at even intervals, from the first level to the last.
    pub norms: Vec<(f64, f64)>,
    /// The largest norm of any level.
    pub largest: f64,
}

impl History {
    pub fn first(&self) -> f64 {
        self.norms[0].1
    }

    pub fn last(&self) -> (f64, f64) {
        self.norms[self.norms.len() - 1]
    }
}

/// `start` followed by a `--set` for each setting.
pub fn command(start: &str, settings: &[&str]) -> String {
    settings.iter().fold(start.into(), |command, setting| format!("{command} --set {setting}"))
}

/// The arguments that repeat one run of the example.
pub fn row_command(row: &Row, settings: &[&str]) -> String {
    let (intervals, steps) = (row.case.intervals(), row.case.steps());
    let sizes =
        format!("--set grid.intervals={intervals} --set time.step=1/{steps} --set time.steps={steps}");
    command(&format!("run table1-j10 {sizes}"), settings)
}
