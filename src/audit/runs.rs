//! The runs behind the claims. A run of the example is made once, however many claims ask for it.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use num_complex::Complex64;

use super::example::{ExampleRun, Rigour};
use super::measure::{DIGITS, side_by_side};
use super::printed::table_sizes;
use crate::case::{Case, Problem, Progress, builtin_case, table_row};
use crate::certify;
use crate::error::Result;
use crate::number::{Exact, Matrix, nearest};
use crate::spec::{Grid, Reading, Triple, Weights};

/// The setting that selects the repair.
pub const SPLIT: &str = "scheme.nonlinearity=split";
pub const MIDPOINT: &str = "scheme.weights=1/2,0,1/2";

/// J and the number of steps that cover [0, 1].
pub type GridSize = (usize, usize);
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

    /// Cases from [`example_cases`].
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

    /// The example at each size, certified.
    pub fn example(&self, sizes: &[GridSize], settings: &[&str]) -> Result<Vec<ExampleRun>> {
        self.examples(&example_cases(sizes, settings)?, Rigour::Certified)
    }

    /// Table 1 under the default reading.
    pub fn table(&self) -> Result<Vec<ExampleRun>> {
        self.example(&table_sizes(), &[])
    }

    /// The example with αₙ and γₙ exchanged.
    pub fn exchanged(&self, sizes: &[GridSize]) -> Result<Vec<ExampleRun>> {
        let exchange = |Triple { alpha, beta, gamma }| Triple { alpha: gamma, beta, gamma: alpha };
        let mut cases = example_cases(sizes, &[])?;
        for case in &mut cases {
            case.reading.weights =
                Weights::List((0..case.steps()).map(|n| exchange(Weights::Paper.at(n))).collect());
        }
        self.examples(&cases, Rigour::Certified)
    }

    /// Every level of a case, certified.
    pub fn levels<P: Problem>(&self, case: &Case<P>) -> Result<Vec<Matrix<Complex64>>> {
        certify::levels_as(case, DIGITS, self.progress, nearest)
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

/// The max norm along a run.
pub struct History {
    /// The arguments that repeat the run.
    pub command: String,
    pub norms: Vec<f64>,
}

pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

pub fn example_cases(sizes: &[GridSize], settings: &[&str]) -> Result<Vec<Case>> {
    sizes.iter().map(|&(intervals, steps)| table_row(intervals, steps, settings)).collect()
}

/// `start`, with a `--set` for each setting, to six certified digits.
pub fn command(start: &str, settings: &[&str]) -> String {
    settings.iter().fold(start.to_owned(), |command, setting| format!("{command} --set {setting}"))
        + " --digits 6"
}

/// The arguments that repeat one run of the example.
pub fn example_command((intervals, steps): GridSize, settings: &[&str]) -> String {
    let sizes =
        format!("--set grid.intervals={intervals} --set time.step=1/{steps} --set time.steps={steps}");
    command(&format!("run table1-j10 {sizes}"), settings)
}
