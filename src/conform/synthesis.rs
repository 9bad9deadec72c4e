//! One diagnosis from all the failures.
//!
//! On one case several faults may give the same levels, and on another a fault may defeat the search.
//! So the causes named are the fewest that account for all findings, taken greedily.

use std::cmp::Reverse;

use super::{Attempt, Breakdown, Feature, SuiteCase};
use crate::diagnose::Diagnosis;

/// One cause, and the cases that show it.
#[derive(Debug, Clone)]
pub struct CommonCause<'a> {
    /// The case that shows it most plainly.
    pub witness: &'a Attempt,
    pub cause: Result<&'a Diagnosis, &'a Breakdown>,
    pub cases: Vec<&'a str>,
}

#[derive(Debug, Clone)]
pub struct Synthesis<'a> {
    /// Causes that say what is wrong come first, and among those the commonest.
    pub themes: Vec<CommonCause<'a>>,
    /// What the failed cases have and the passed ones lack.
    pub features: Vec<Feature>,
}

impl Breakdown {
    /// The stable name of the breakdown.
    pub fn id(&self) -> &'static str {
        match self {
            Self::Ended(super::Ending::Exited(_)) => "crash",
            Self::Ended(_) => "timeout",
            Self::NoOutput => "no-output",
            Self::Ambiguous(_) | Self::Malformed(_) => "malformed-output",
        }
    }
}

impl CommonCause<'_> {
    pub fn id(&self) -> &'static str {
        self.cause.map_or_else(Breakdown::id, Diagnosis::id)
    }

    /// Its own id, and those of the faults that would give the same levels.
    fn ids(&self) -> Vec<&'static str> {
        let twins = if let Ok(Diagnosis::Cause { twins, .. }) = self.cause { &twins[..] } else { &[] };
        [self.id()].into_iter().chain(twins.iter().map(|twin| twin.id())).collect()
    }

    /// Whether it describes the failure and names no cause.
    fn is_symptom(&self) -> bool {
        matches!(
            self.cause,
            Ok(Diagnosis::Unexplained { .. } | Diagnosis::Remainder { .. } | Diagnosis::NotFinite { .. })
        )
    }
}

/// A theme for each finding of one case.
fn observations(attempt: &Attempt) -> Vec<CommonCause<'_>> {
    let causes = match &attempt.outcome {
        Ok(judgement) => judgement.diagnosis.iter().map(Ok).collect(),
        Err(breakdown) => vec![Err(breakdown)],
    };
    causes
        .into_iter()
        .map(|cause| CommonCause { witness: attempt, cause, cases: vec![attempt.suite_case.name()] })
        .collect()
}

pub fn synthesise(attempts: &[Attempt]) -> Synthesis<'_> {
    let (mut left, mut themes): (Vec<_>, Vec<_>) =
        (attempts.iter().flat_map(observations).collect(), Vec::new());
    let support = |left: &[CommonCause], id| left.iter().filter(|other| other.ids().contains(&id)).count();
    while let Some(best) = left
        .iter()
        .min_by_key(|seen| (seen.is_symptom(), Reverse(support(&left, seen.id())), seen.ids().len()))
        .cloned()
    {
        let explained = left.extract_if(.., |seen| seen.ids().contains(&best.id()));
        let mut cases: Vec<_> = explained.flat_map(|seen| seen.cases).collect();
        cases.dedup();
        themes.push(CommonCause { cases, ..best });
    }
    let those = |passed: bool| -> Vec<&SuiteCase> {
        attempts
            .iter()
            .filter(|attempt| attempt.passed() == passed)
            .map(|attempt| &attempt.suite_case)
            .collect()
    };
    Synthesis { themes, features: Feature::separating(&those(false), &those(true)) }
}
