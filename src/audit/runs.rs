//! The runs behind the claims. A run of the example is made once, however many claims ask for it.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use num_complex::Complex64;
use rug::Float;

use super::example::{ExampleRun, Rigour, SumOver};
use super::grids::{Grids, local_orders};
use super::measure::{DIGITS, listed, short, side_by_side};
use crate::case::{Case, Problem, Progress, builtin_case};
use crate::certify;
use crate::error::{Error, Result};
use crate::number::{Exact, Field, Matrix};
use crate::spec::{Grid, Reading};

/// The setting that selects the repair.
pub const SPLIT: &str = "scheme.nonlinearity=split";
pub const EXCHANGED: &str = "scheme.weights=exchanged";
pub const MIDPOINT: &str = "scheme.weights=1/2,0,1/2";

/// All that tells two runs of the example apart.
type RunKey = (Grid, Exact, Reading, Rigour);
type SharedRun = Arc<OnceLock<Result<ExampleRun>>>;

pub struct Runs<'a> {
    progress: &'a dyn Progress,
    examples: Mutex<Vec<(RunKey, SharedRun)>>,
}

impl<'a> Runs<'a> {
    pub fn new(progress: &'a dyn Progress) -> Self {
        Self { progress, examples: Mutex::default() }
    }

    /// Cases of the example, with an even J.
    pub fn examples(&self, cases: &[Case], rigour: Rigour) -> Result<Vec<ExampleRun>> {
        side_by_side(cases, |case| {
            let shared = self.shared((case.grid.clone(), case.theta.clone(), case.reading.clone(), rigour));
            // The run itself goes to rayon, so that no more are under way than there are cores.
            shared.get_or_init(|| rayon::scope(|_| ExampleRun::new(case, rigour, self.progress))).clone()
        })
    }

    fn shared(&self, key: RunKey) -> SharedRun {
        let mut known = self.examples.lock().unwrap_or_else(PoisonError::into_inner);
        let index = known.iter().position(|(other, _)| *other == key).unwrap_or(known.len());
        if index == known.len() {
            known.push((key, SharedRun::default()));
        }
        known[index].1.clone()
    }

    /// The example on some grids, certified.
    pub fn refine(&self, grids: Grids, settings: &[&str]) -> Result<Refinement> {
        self.refine_with(grids, settings, Rigour::Certified)
    }

    pub fn refine_with(&self, grids: Grids, settings: &[&str], rigour: Rigour) -> Result<Refinement> {
        Ok(Refinement {
            command: command(&grids.command(), settings),
            rows: self.examples(&grids.cases(settings)?, rigour)?,
        })
    }

    /// Table 1 under the default reading.
    pub fn table(&self) -> Result<Vec<ExampleRun>> {
        Ok(self.refine(Grids::Table1, &[])?.rows)
    }

    /// Relative Er, certified, for a case with a nonzero exact solution.
    pub fn relative_er(&self, case: &Case) -> Result<f64> {
        let errors = certify::errors(case, DIGITS, self.progress)?.0.filter(|errors| !errors.is_bound);
        let relative_er = errors.and_then(|errors| errors.relative_er).map(|error| error.to_f64());
        relative_er.ok_or_else(|| Error::input(&case.name, "its relative error is not known"))
    }

    /// Every level of a case, certified.
    pub fn levels<P: Problem>(&self, case: &Case<P>) -> Result<Vec<Matrix<Complex64>>> {
        certify::levels_as(case, DIGITS, self.progress, Field::to_double)
    }

    /// The max norm of every level.
    pub fn norms<P: Problem>(&self, case: &Case<P>) -> Result<Vec<f64>> {
        let square =
            |level: &Matrix<Complex64>| level.entries().iter().map(|z| z.norm_sqr()).fold(0.0, f64::max);
        Ok(self.levels(case)?.iter().map(|level| square(level).sqrt()).collect())
    }

    /// The same for a built-in case.
    pub fn history(&self, name: &str, settings: &[&str]) -> Result<History> {
        let norms = self.norms(&builtin_case(name, settings)?)?;
        Ok(History { command: command(&format!("run {name}"), settings), norms })
    }
}

/// The example on finer and finer grids.
pub struct Refinement {
    /// The arguments that repeat the runs.
    pub command: String,
    pub rows: Vec<ExampleRun>,
}

impl Refinement {
    /// The local orders of the relative error in h.
    pub fn orders(&self, nodes: SumOver) -> Vec<f64> {
        let point = |row: &ExampleRun| (row.case.h(), Some(Float::with_val(64, row.relative_er(nodes))));
        local_orders(self.rows.iter().map(point)).into_iter().flatten().collect()
    }

    /// The relative errors and their local orders, in words.
    pub fn errors(&self, nodes: SumOver) -> String {
        format!(
            "relative error {} at J = {}; local order in h: {}",
            listed(self.rows.iter().map(|row| short(row.relative_er(nodes)))),
            listed(self.rows.iter().map(|row| row.case.intervals())),
            listed(self.orders(nodes).iter().map(|order| format!("{order:.2}")))
        )
    }
}

/// The max norm along a run.
pub struct History {
    /// The arguments that repeat the run.
    pub command: String,
    pub norms: Vec<f64>,
}

pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

/// `start`, with a `--set` for each setting, to six certified digits.
pub fn command(start: &str, settings: &[&str]) -> String {
    settings.iter().fold(start.to_owned(), |command, setting| format!("{command} --set {setting}"))
        + " --digits 6"
}
