//! The order in which explanations are tried.

use super::diagnosis::{Diagnosis, Pattern, Resemblance};
use super::run::JudgedRun;
use super::{inexact, output_mistake, replay, search, symptoms};
use crate::case::Problem;
use crate::check::rounding::{DOUBLE_EPSILON, SINGLE_EPSILON};
use crate::check::{Failure, tolerances};
use crate::error::Result;

/// The diagnosis of each run of one solver: nothing for a pass, and at least one statement for a failure.
pub fn diagnose<P: Problem>(runs: &[JudgedRun<P>]) -> Result<Vec<Vec<Diagnosis>>> {
    let mut diagnoses = Vec::new();
    for (run, found) in runs.iter().zip(shared_causes(runs)?) {
        let Some(failure) = &run.verdict.failure else {
            diagnoses.push(Vec::new());
            continue;
        };
        let not_finite = symptoms::not_finite(run)?;
        let starts_with_nan = failure.expected.is_none() && not_finite.is_some();
        let found = if starts_with_nan { Vec::new() } else { with_own_symptoms(run, failure, found)? };
        diagnoses.push(found.into_iter().chain(not_finite).collect());
    }
    Ok(diagnoses)
}

fn is_known_fault(diagnosis: &Diagnosis) -> bool {
    matches!(diagnosis, Diagnosis::Cause { cause, .. } if !cause.is_fitted())
}

/// The causes that hold for all runs together: a mistake in writing the levels, and faults in the steps.
fn shared_causes<P: Problem>(runs: &[JudgedRun<P>]) -> Result<Vec<Vec<Diagnosis>>> {
    let Some((mistake, mended)) = output_mistake::find(runs)? else { return search::explain(runs) };
    let is_whole_story = mended.iter().all(|run| run.bad_levels().is_empty());
    let spoils_level_0 = runs.iter().any(|run| run.verdict.bad_levels().next() == Some(0));
    if !is_whole_story && !spoils_level_0 {
        // One fault that explains everything is simpler than a mistake and something else.
        let found = search::explain(runs)?;
        if found.iter().any(|diagnosis| matches!(&diagnosis[..], [only] if is_known_fault(only))) {
            return Ok(found);
        }
    }
    let with_mistake = |(run, found): (&JudgedRun<P>, Vec<Diagnosis>)| {
        let pattern = symptoms::pattern(&run.bad_levels(), run.verdict.selection.last);
        let is_open = found.is_empty() && !run.bad_levels().is_empty();
        let rest = is_open.then_some(Diagnosis::Unexplained {
            pattern,
            region: None,
            resemblance: Resemblance::Nothing,
        });
        [Diagnosis::Miswritten(mistake)].into_iter().chain(found).chain(rest).collect()
    };
    Ok(mended.iter().zip(search::explain(&mended)?).map(with_mistake).collect())
}

/// The shared causes of a failed run, with what the run shows by itself.
fn with_own_symptoms<P: Problem>(
    run: &JudgedRun<P>,
    failure: &Failure,
    mut found: Vec<Diagnosis>,
) -> Result<Vec<Diagnosis>> {
    if matches!(found.first(), Some(Diagnosis::Miswritten(_))) {
        return Ok(found);
    }
    if !found.iter().any(is_known_fault)
        && let Some(damage) = symptoms::plain_damage(run, failure)?
    {
        return Ok(vec![damage]);
    }
    if found.is_empty() {
        found.extend(inexact::explain(run)?);
    }
    if failure.ratio.level == 0 {
        let is_within = |epsilon| {
            run.in_units_of(epsilon, failure.ratio.value) <= tolerances::arithmetic(run.case.intervals())
        };
        match found[..] {
            [Diagnosis::SinglePrecision] if is_within(SINGLE_EPSILON) => {}
            [Diagnosis::DoublePrecision] if is_within(DOUBLE_EPSILON) => {}
            _ => found.insert(0, symptoms::initial_data(run)?),
        }
    }
    if !found.is_empty() {
        return Ok(found);
    }
    if !run.selection().has_equation(failure.ratio.level) {
        let unexplained = Diagnosis::Unexplained {
            pattern: Pattern::NoResidual,
            region: None,
            resemblance: Resemblance::Nothing,
        };
        return Ok(vec![replay::explain(run, failure)?.unwrap_or(unexplained)]);
    }
    let pattern = symptoms::pattern(&Vec::from_iter(run.verdict.bad_levels()), run.verdict.selection.last);
    Ok(vec![Diagnosis::Unexplained {
        pattern,
        region: Some(failure.region),
        resemblance: inexact::resemblance(run)?,
    }])
}
