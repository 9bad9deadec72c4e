//! One run of a solver on one case, and its verdict.

use std::path::PathBuf;
use std::time::Duration;

use rug::Complex;

use super::answer::{Answer, Held};
use super::samples::Level;
use super::suite_case::SuiteCase;
use crate::check::{Candidate, Failure, Refusal};
use crate::diagnose::Judgement;
use crate::error::{Error, Result};
use crate::number::Matrix;
use crate::protocol::{Breakdown, Tail};

/// A run with more values than this is large: its levels are held only while they are needed. The suite has none.
const SMALL_RUN: usize = 1 << 13;

/// A program, or a function in this process.
pub trait Solver {
    /// An error is never the fault of the solver's results.
    fn solve(&mut self, case: SuiteCase) -> Result<Attempt>;

    /// Keeps the folder of a failure, if that is wanted.
    fn keep(&mut self, _attempt: &mut Attempt) -> Result<()> {
        Ok(())
    }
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
    /// Why levels that are right still fail the gate.
    pub regression: Option<String>,
    pub levels: Option<Held>,
    /// The solver's own time.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub time: Duration,
    /// Empty after a pass.
    pub tail: Tail,
    /// The temporary folder of a failure, until it is kept or dropped.
    pub scratch: Option<tempfile::TempDir>,
    pub kept: Option<PathBuf>,
}

impl Attempt {
    pub fn new(case: SuiteCase, answer: std::result::Result<Answer, Breakdown>) -> Self {
        let (outcome, levels) = match answer {
            Ok(Answer { judgement, levels }) => (Ok(judgement), levels),
            Err(breakdown) => (Err(breakdown), None),
        };
        let (time, tail) = (Duration::ZERO, Tail::default());
        Self { case, outcome, regression: None, levels, time, tail, scratch: None, kept: None }
    }

    /// Lets go of what only a failure needs.
    pub fn tidied(self) -> Self {
        if self.status() == Status::Failed {
            self
        } else {
            Self { tail: Tail::default(), scratch: None, ..self }
        }
    }

    pub fn is_large(&self) -> bool {
        self.case.values() > SMALL_RUN
    }

    pub fn status(&self) -> Status {
        match &self.outcome {
            _ if self.regression.is_some() => Status::Failed,
            _ if self.refusal().is_some() => Status::Skipped,
            Ok(judgement) if judgement.passed() => Status::Passed,
            _ => Status::Failed,
        }
    }

    pub fn refusal(&self) -> Option<Refusal> {
        self.outcome.as_ref().ok()?.verdict.refusal()
    }

    pub fn failure(&self) -> Option<&Failure> {
        self.outcome.as_ref().ok()?.verdict.failure.as_ref()
    }

    pub fn first_bad_level(&self) -> Option<usize> {
        self.outcome.as_ref().ok()?.first_bad_level()
    }

    /// The levels that are held, and the place of level `n` among them.
    fn place_of(&self, n: usize) -> Result<(Candidate<'_>, usize)> {
        let found =
            self.levels.as_ref().map(Held::candidate).and_then(|held| Some((held, held.selection.index(n)?)));
        found.ok_or_else(|| Error::input(self.case.name(), format!("level {n} is not held")))
    }

    /// Level `n` in f64.
    pub fn level(&self, n: usize) -> Result<Level> {
        self.place_of(n).and_then(|(held, index)| held.store.double(index))
    }

    /// Level `n` without loss.
    pub fn wide_level(&self, n: usize) -> Result<Matrix<Complex>> {
        self.place_of(n).and_then(|(held, index)| held.store.wide(index, held.resolution.bits))
    }
}

/// The runs of a solver after the suite, of which there may be only a few.
pub struct Experiments<'a> {
    solver: &'a mut dyn Solver,
    pub attempts: Vec<Attempt>,
    /// The attempt that crashed or timed out. No run follows it.
    pub stopped_by: Option<usize>,
    /// How often the solver has run, and may run.
    pub runs: usize,
    pub budget: usize,
}

/// The most runs after the suite. Twice as many serve a large case, whose size must be searched for too.
pub const BUDGET: usize = 40;

impl<'a> Experiments<'a> {
    pub fn new(solver: &'a mut dyn Solver) -> Self {
        Self { solver, attempts: Vec::new(), stopped_by: None, runs: 0, budget: BUDGET }
    }

    /// The place of the new attempt in `attempts`; `None` if no run is left, or it gave no levels.
    /// A large attempt that has not failed gives its place to the next.
    pub fn run(&mut self, case: SuiteCase) -> Result<Option<usize>> {
        if self.runs == self.budget || self.stopped_by.is_some() {
            return Ok(None);
        }
        self.attempts.pop_if(|last| last.is_large() && last.status() != Status::Failed);
        let place = self.attempts.len();
        self.attempts.push(self.solver.solve(case)?.tidied());
        self.runs += 1;
        if let Err(Breakdown::Crash(_) | Breakdown::Timeout(_)) = self.attempts[place].outcome {
            self.stopped_by = Some(place);
        }
        Ok(self.attempts[place].outcome.is_ok().then_some(place))
    }
}
