//! One run of a solver on one case, and its verdict.

use std::fmt::Debug;
use std::path::PathBuf;
use std::time::Duration;

use num_complex::Complex64;

use super::suite_case::SuiteCase;
use crate::check::{Candidate, CheckOptions, Refusal, Selection, Store};
use crate::diagnose::{Judgement, Origin, Review};
use crate::error::Result;
use crate::formats::Resolution;
use crate::number::Matrix;
use crate::protocol::{Breakdown, Tail};

/// A program, or a function in this process.
pub trait Solver {
    /// An error is never the fault of the solver's results.
    fn solve(&mut self, case: SuiteCase) -> Result<Attempt>;

    /// Keeps the folder of a failure, if that is wanted.
    fn keep(&mut self, _attempt: &mut Attempt) -> Result<()> {
        Ok(())
    }
}

/// Levels in memory, in any arithmetic.
pub trait Held: Store + Debug + Send + Sync {}

impl<T: Store + Debug + Send + Sync> Held for T {}

/// Every level that a solver gave back, without loss.
#[derive(Debug)]
pub struct Answer {
    pub levels: Box<dyn Held>,
    pub resolution: Resolution,
    pub origin: Option<Origin>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Passed,
    Failed,
    /// The levels pass, but their precision is too coarse for that to mean anything on this case.
    Skipped,
}

#[derive(Debug)]
pub struct Attempt {
    pub case: SuiteCase,
    pub outcome: std::result::Result<Judgement, Breakdown>,
    /// Empty after a breakdown.
    pub levels: Box<dyn Held>,
    /// The solver's own time.
    pub time: Duration,
    /// Empty after a pass.
    pub tail: Tail,
    /// The temporary folder of a failure, until it is kept or dropped.
    pub scratch: Option<tempfile::TempDir>,
    pub kept: Option<PathBuf>,
}

impl Attempt {
    /// The verdict on an answer. The diagnosis comes later, from all attempts together.
    pub fn judged(
        case: SuiteCase,
        answer: std::result::Result<Answer, Breakdown>,
        tolerance: Option<f64>,
    ) -> Self {
        let mut held: Box<dyn Held> = Box::new(Vec::<Matrix<Complex64>>::new());
        let outcome = answer.and_then(|Answer { levels, resolution, origin }| {
            let (options, name) = (
                CheckOptions { tolerance, ..CheckOptions::default() },
                origin.as_ref().map_or("levels", |origin| &origin.path),
            );
            let candidate =
                Candidate { store: &*levels, selection: Selection::consecutive(0, case.steps()), resolution };
            let judgement = Review { case: &case, candidate, options, name }.of(candidate.verdict(
                &case,
                options,
                &(),
            )?)?;
            held = levels;
            Ok(Judgement { origin, ..judgement })
        });
        Self {
            case,
            outcome,
            levels: held,
            time: Duration::ZERO,
            tail: Tail::default(),
            scratch: None,
            kept: None,
        }
    }

    pub fn status(&self) -> Status {
        match &self.outcome {
            _ if self.refusal().is_some() => Status::Skipped,
            Ok(judgement) if judgement.passed() => Status::Passed,
            _ => Status::Failed,
        }
    }

    pub fn refusal(&self) -> Option<Refusal> {
        self.outcome.as_ref().ok()?.verdict.refusal()
    }

    pub fn first_bad_level(&self) -> Option<usize> {
        self.outcome.as_ref().ok()?.first_bad_level()
    }

    /// Level `n` in f64.
    pub fn level(&self, n: usize) -> Result<Matrix<Complex64>> {
        self.levels.double(n)
    }
}

/// The runs of a solver after the suite, of which there may be only a few.
pub struct Experiments<'a> {
    solver: &'a mut dyn Solver,
    pub attempts: Vec<Attempt>,
    /// The attempt that crashed or timed out. No run follows it.
    pub stopped_by: Option<usize>,
}

/// The most runs after the suite.
const BUDGET: usize = 40;

impl<'a> Experiments<'a> {
    pub fn new(solver: &'a mut dyn Solver) -> Self {
        Self { solver, attempts: Vec::new(), stopped_by: None }
    }

    /// The place of the new attempt in `attempts`; `None` if no run is left, or it gave no levels.
    pub fn run(&mut self, case: SuiteCase) -> Result<Option<usize>> {
        let place = self.attempts.len();
        if place == BUDGET || self.stopped_by.is_some() {
            return Ok(None);
        }
        self.attempts.push(self.solver.solve(case)?);
        if let Err(Breakdown::Crash(_) | Breakdown::Timeout(_)) = self.attempts[place].outcome {
            self.stopped_by = Some(place);
        }
        Ok(self.attempts[place].outcome.is_ok().then_some(place))
    }
}
