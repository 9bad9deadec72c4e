//! A solver on the whole suite: the verdict, the smallest failing case, and one diagnosis from all the runs.

use super::attempt::{Attempt, Experiments, Solver, Status};
use super::features::Feature;
use super::gate::Gate;
use super::options::ConformOptions;
use super::shrink::{Shrunk, shrink};
use super::stage::Stage;
use super::suite_case::SuiteCase;
use crate::diagnose::{Diagnosis, JudgedRun, Resemblance, diagnose};
use crate::error::Result;
use crate::protocol::Breakdown;

/// Failures on large grids are diagnosed, the first always and others while all that are held have this many values.
const DIAGNOSED_VALUES: usize = 1 << 20;

/// How a solver did on the conformance suite. Its `Display` is the report.
#[derive(Debug)]
#[must_use = "a failed suite is a result, not an error"]
pub struct Conformance {
    pub(crate) attempts: Vec<Attempt>,
    /// The runs that followed the suite. [`Shrunk`] refers to them by their places.
    pub(crate) experiments: Vec<Attempt>,
    pub(crate) further_runs: usize,
    pub(crate) shrunk: Option<Shrunk>,
    pub(crate) options: ConformOptions,
}

/// One statement of the diagnosis, and the cases that show it, the plainest first.
pub struct CommonCause<'a> {
    pub cause: std::result::Result<&'a Diagnosis, &'a Breakdown>,
    pub attempts: Vec<&'a Attempt>,
}

impl CommonCause<'_> {
    pub fn id(&self) -> &'static str {
        self.cause.map_or_else(Breakdown::id, Diagnosis::id)
    }
}

impl Conformance {
    /// `show` sees each attempt of the suite as it ends, before it has a diagnosis.
    pub(crate) fn run(
        solver: &mut dyn Solver,
        options: &ConformOptions,
        (cases, gate): (Vec<SuiteCase>, Gate),
        show: &mut dyn FnMut(&Attempt) -> Result<()>,
    ) -> Result<Self> {
        let (mut attempts, mut held) = (Vec::new(), 0);
        for case in cases {
            let mut attempt = solver.solve(case)?;
            let unfailed = attempt.outcome.as_ref().ok().filter(|_| attempt.failure().is_none());
            attempt.regression =
                unfailed.and_then(|judgement| gate.regression(attempt.case.name(), judgement));
            let values = attempt.case.values();
            if attempt.failure().is_some() && (held == 0 || held + values <= DIAGNOSED_VALUES) {
                held += values;
            } else if attempt.is_large() {
                attempt.levels = None;
            }
            let mut attempt = attempt.tidied();
            solver.keep(&mut attempt)?;
            show(&attempt)?;
            attempts.push(attempt);
        }
        let mut experiments = Experiments::new(solver);
        let shrunk = shrink(&attempts, &mut experiments, options.no_shrink)?;
        let (further_runs, mut experiments) = (experiments.runs, experiments.attempts);
        for (place, attempt) in experiments.iter_mut().enumerate() {
            if shrunk.as_ref().is_some_and(|shrunk| shrunk.smallest == Some(place)) {
                solver.keep(attempt)?;
            } else if attempt.is_large() {
                attempt.levels = None;
            }
            attempt.scratch = None;
        }
        if shrunk.is_some() {
            add_diagnoses(
                attempts
                    .iter_mut()
                    .chain(&mut experiments)
                    .filter(|attempt| attempt.levels.is_some())
                    .collect(),
            )?;
        }
        Ok(Self { attempts, experiments, further_runs, shrunk, options: options.clone() })
    }

    /// Whether no case failed, and more passed than were too coarse to judge. A case that was added to the suite
    /// must be judged.
    pub fn passed(&self) -> bool {
        self.count(Status::Failed) == 0
            && self.count(Status::Passed) > self.count(Status::Skipped)
            && !self.with_status(Status::Skipped).any(|attempt| attempt.case.is_added())
    }

    /// The largest J of a case that was judged, or 0 if there is none.
    pub fn largest_intervals(&self) -> usize {
        let judged = self.attempts.iter().filter(|attempt| attempt.status() != Status::Skipped);
        judged.map(|attempt| attempt.case.intervals()).max().unwrap_or(0)
    }

    /// The simplest kind of case that fails: `data`, `linear`, `source`, `nonlinearity`, `history` or `weights`.
    ///
    /// It is `None` after a pass, and where the experiments could not tell.
    pub fn stage(&self) -> Option<&'static str> {
        self.shrunk.as_ref()?.stage.map(Stage::name)
    }

    /// The stable ids of the diagnosis, such as `"plus-psi"` or `"crash"`, with the causes first.
    pub fn diagnosis(&self) -> Vec<&'static str> {
        self.causes().iter().map(CommonCause::id).collect()
    }

    /// Panics unless the solver passed, with the report as the message.
    #[track_caller]
    pub fn assert_passed(&self) {
        assert!(self.passed(), "{self}");
    }

    /// The smallest attempt that is known to give wrong levels.
    pub(crate) fn smallest(&self) -> Option<&Attempt> {
        let shrunk = self.shrunk.as_ref()?;
        Some(shrunk.smallest.map_or(&self.attempts[shrunk.origin], |place| &self.experiments[place]))
    }

    pub(crate) fn count(&self, status: Status) -> usize {
        self.with_status(status).count()
    }

    pub(crate) fn with_status(&self, status: Status) -> impl Iterator<Item = &Attempt> {
        self.attempts.iter().filter(move |attempt| attempt.status() == status)
    }

    /// Causes come before mere symptoms, and among each the commonest first.
    pub(crate) fn causes(&self) -> Vec<CommonCause<'_>> {
        let mut causes: Vec<CommonCause> = Vec::new();
        for attempt in &self.attempts {
            let own = attempt
                .outcome
                .as_ref()
                .map_or_else(|broken| vec![Err(broken)], |judged| judged.diagnosis.iter().map(Ok).collect());
            for cause in own {
                let new = CommonCause { cause, attempts: vec![attempt] };
                match causes.iter_mut().find(|old| {
                    old.id() == new.id() && !std::ptr::eq(old.attempts[old.attempts.len() - 1], attempt)
                }) {
                    Some(old) => old.attempts.push(attempt),
                    None => causes.push(new),
                }
            }
        }
        let is_shared = |cause: &CommonCause| {
            matches!(
                cause.cause,
                Ok(Diagnosis::Cause { .. } | Diagnosis::Miswritten(_) | Diagnosis::OtherWeights { .. })
            )
        };
        let is_symptom = |cause: &CommonCause| ["unexplained", "not-finite"].contains(&cause.id());
        causes.sort_by_key(|cause| {
            (!is_shared(cause), is_symptom(cause), std::cmp::Reverse(cause.attempts.len()))
        });
        causes
    }

    /// What the failed cases have and the passed ones lack.
    pub(crate) fn features(&self) -> Vec<Feature> {
        let cases = |status| Vec::from_iter(self.with_status(status).map(|attempt| &attempt.case));
        Feature::separating(&cases(Status::Failed), &cases(Status::Passed))
    }

    /// The loosest of the failures, if most look like an iteration that stops early and none is worse than they.
    pub(crate) fn iteration(&self) -> Option<&Resemblance> {
        let judgements = self
            .with_status(Status::Failed)
            .map(|attempt| attempt.outcome.as_ref().ok())
            .collect::<Option<Vec<_>>>()?;
        let like_it = judgements.iter().filter_map(|judgement| match &judgement.diagnosis[..] {
            [
                Diagnosis::Unexplained {
                    resemblance: found @ Resemblance::Iteration { tolerance, .. }, ..
                },
            ] => Some((found, *tolerance)),
            _ => None,
        });
        let (loosest, tolerance) = like_it.clone().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let is_in_solve = matches!(self.shrunk.as_ref()?.stage, None | Some(Stage::Linear | Stage::History));
        let covers_all = judgements.iter().all(|judgement| judgement.worst_ratio() <= tolerance);
        (is_in_solve && covers_all && 2 * like_it.count() > judgements.len()).then_some(loosest)
    }
}

/// One search for causes, over all attempts whose levels are held.
fn add_diagnoses(mut attempts: Vec<&mut Attempt>) -> Result<()> {
    let runs = attempts.iter().filter_map(|attempt| {
        Some(JudgedRun::new(
            &attempt.case,
            attempt.levels.as_ref()?.candidate(),
            &attempt.outcome.as_ref().ok()?.verdict,
        ))
    });
    let diagnoses = diagnose(&runs.collect::<Result<Vec<_>>>()?)?;
    for (judgement, diagnosis) in
        attempts.iter_mut().filter_map(|attempt| attempt.outcome.as_mut().ok()).zip(diagnoses)
    {
        judgement.diagnosis = diagnosis;
    }
    Ok(())
}
