//! What the diagnosis adds to a verdict. It may withdraw a pass, and never grants one.

use super::diagnosis::Diagnosis;
use super::hidden::Hidden;
use super::judgement::{Judgement, TrueError};
use super::order::diagnose;
use super::run::JudgedRun;
use super::search;
use super::window::distinct;
use crate::case::{Case, Problem};
use crate::check::rounding::DOUBLE_EPSILON;
use crate::check::{Candidate, CheckOptions, Refusal, Verdict};
use crate::error::{Error, Result};

/// A pass is withdrawn only on so many distinct residuals. Constant data have one a step, and some fault fits that by luck.
const EVIDENCE: usize = 16;

/// Levels that have had their verdict.
pub struct Review<'a, P> {
    pub case: &'a Case<P>,
    pub candidate: Candidate<'a>,
    pub options: CheckOptions,
    /// Stands for the levels in an error.
    pub name: &'a str,
}

impl<P: Problem> Review<'_, P> {
    /// The verdict with what a pass may hide, but with no diagnosis. It may still be a refusal.
    pub fn of(&self, verdict: Verdict) -> Result<Judgement> {
        let verdict = self.withdrawn(&verdict)?.unwrap_or(verdict);
        let mut hidden = Hidden::default();
        if verdict.passed() {
            let run = JudgedRun::without_steps(self.case, self.candidate.into(), &verdict)?;
            hidden = Hidden::of(&run, run.tolerance)?;
        }
        self.judgement(verdict, hidden)
    }

    /// The failure under the default tolerance, if a fault explains a residual that passed as single-precision noise.
    pub fn withdrawn(&self, verdict: &Verdict) -> Result<Option<Verdict>> {
        let tolerance = verdict.rounding.tolerance;
        if verdict.failure.is_some() || self.options.tolerance.is_some() || verdict.tolerance == tolerance {
            return Ok(None);
        }
        let run = JudgedRun { tolerance, ..JudgedRun::new(self.case, self.candidate, verdict)? };
        let mut values = Vec::new();
        for &(level, _) in run.steps.iter().rev().take(EVIDENCE) {
            let residual = run.residual(run.levels, level)?;
            values.extend(residual.iter().flat_map(|found| {
                found.values.entries().iter().step_by(found.values.side() / EVIDENCE + 1).map(|z| z.l1_norm())
            }));
        }
        let is_explained = distinct(values) >= EVIDENCE && !search::explain(&[run])?[0].is_empty();
        is_explained
            .then(|| self.candidate.verdict(self.case, self.options.tolerance(tolerance), &()))
            .transpose()
    }

    /// Refuses coarse levels that pass, but look more like those of a known fault.
    pub fn judgement(&self, verdict: Verdict, hidden: Hidden) -> Result<Judgement> {
        let is_coarse = verdict.rounding.epsilon > DOUBLE_EPSILON && self.options.tolerance.is_none();
        if let Some(suspect) = hidden.suspect().filter(|_| is_coarse && verdict.passed()) {
            return Err(self.too_coarse(format!(
                "the levels are within its rounding of the scheme, but fit the known fault {suspect} better; {}",
                Refusal::MORE_DIGITS
            )));
        }
        Ok(Judgement {
            case: self.case.name.clone(),
            intervals: self.case.intervals(),
            options: self.options,
            origin: None,
            verdict,
            diagnosis: Vec::new(),
            hidden,
            true_error: None,
        })
    }

    /// Adds the cause of a failure, and makes a refusal an error.
    pub fn concluded(&self, mut judgement: Judgement) -> Result<Judgement> {
        if judgement.verdict.failure.is_some() {
            let run = JudgedRun::new(self.case, self.candidate, &judgement.verdict)?;
            (judgement.true_error, judgement.diagnosis) = (true_error(&run)?, diagnose(&[run])?.concat());
        }
        // A level that rounding could have made still fails if a cause is found for it.
        let has_cause =
            judgement.diagnosis.iter().any(|found| !matches!(found, Diagnosis::Unexplained { .. }));
        match judgement.verdict.refusal() {
            Some(refusal) if !has_cause => Err(self.too_coarse(refusal)),
            _ => Ok(judgement),
        }
    }

    fn too_coarse(&self, cause: impl std::fmt::Display) -> Error {
        Error::input(self.name, format!("too coarse to tell right from wrong: {cause}"))
    }
}

fn true_error<P: Problem>(run: &JudgedRun<P>) -> Result<Option<TrueError>> {
    let level = run.selection().last;
    let Some(exact) = run.equations.scheme.data.exact(level as isize)? else { return Ok(None) };
    let error = run.level(level)?.values().minus(&exact).largest();
    Ok(error.is_finite().then(|| TrueError { level, error, size: exact.largest() }))
}
