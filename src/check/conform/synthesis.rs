//! One diagnosis from all the failures.
//!
//! On one case several faults may give the same levels, and on another a fault may defeat the search.
//! So the causes named are the fewest that account for all findings, taken greedily.

use std::cmp::Reverse;

use super::{Attempt, Breakdown, Feature, Specimen};
use crate::check::Finding;

/// One cause, and the cases that show it.
#[derive(Debug, Clone)]
pub struct Theme<'a> {
    /// The case that shows it most plainly.
    pub witness: &'a Attempt,
    pub cause: Result<&'a Finding, &'a Breakdown>,
    pub cases: Vec<&'a str>,
}

#[derive(Debug, Clone)]
pub struct Synthesis<'a> {
    /// Causes that say what is wrong come first, and among those the commonest.
    pub themes: Vec<Theme<'a>>,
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

impl Theme<'_> {
    pub fn id(&self) -> &'static str {
        self.cause.map_or_else(Breakdown::id, Finding::id)
    }

    /// Its own id, and those of the faults that would give the same levels.
    fn ids(&self) -> Vec<&'static str> {
        let twins = if let Ok(Finding::Cause { twins, .. }) = self.cause { &twins[..] } else { &[] };
        [self.id()].into_iter().chain(twins.iter().map(|twin| twin.id())).collect()
    }

    /// Whether it describes the failure and names no cause.
    fn is_symptom(&self) -> bool {
        matches!(
            self.cause,
            Ok(Finding::Unexplained { .. } | Finding::Remainder { .. } | Finding::NotFinite { .. })
        )
    }
}

/// A theme for each finding of one case.
fn observations(attempt: &Attempt) -> Vec<Theme<'_>> {
    let causes = match &attempt.outcome {
        Ok(judgement) => judgement.diagnosis.iter().map(Ok).collect(),
        Err(breakdown) => vec![Err(breakdown)],
    };
    causes
        .into_iter()
        .map(|cause| Theme { witness: attempt, cause, cases: vec![attempt.specimen.name()] })
        .collect()
}

pub fn synthesise(attempts: &[Attempt]) -> Synthesis<'_> {
    let (mut left, mut themes): (Vec<_>, Vec<_>) =
        (attempts.iter().flat_map(observations).collect(), Vec::new());
    let support = |left: &[Theme], id| left.iter().filter(|other| other.ids().contains(&id)).count();
    while let Some(best) = left
        .iter()
        .min_by_key(|seen| (seen.is_symptom(), Reverse(support(&left, seen.id())), seen.ids().len()))
        .cloned()
    {
        let explained = left.extract_if(.., |seen| seen.ids().contains(&best.id()));
        let mut cases: Vec<_> = explained.flat_map(|seen| seen.cases).collect();
        cases.dedup();
        themes.push(Theme { cases, ..best });
    }
    let those = |passed: bool| -> Vec<&Specimen> {
        attempts
            .iter()
            .filter(|attempt| attempt.passed() == passed)
            .map(|attempt| &attempt.specimen)
            .collect()
    };
    Synthesis { themes, features: Feature::separating(&those(false), &those(true)) }
}
