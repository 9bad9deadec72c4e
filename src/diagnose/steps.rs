//! What explains the bad steps of a candidate.

use num_complex::Complex64;

use super::cause::Cause;
use super::diagnosis::Diagnosis;
use super::evidence::Evidence;
use super::model::Model;
use super::search::{self, Explanation};
use super::suspects::Suspects;
use super::{rounding, weights};
use crate::case::Problem;
use crate::check::residual::Equations;
use crate::check::rounding::SINGLE_EPSILON;
use crate::check::tolerances;
use crate::error::Result;

/// The bad levels past 0, and what explains them, which may be nothing.
pub fn explain<P: Problem>(
    equations: &Equations<P, Complex64>,
    tolerance: f64,
    suspects: Suspects,
) -> Result<(Vec<usize>, Vec<Diagnosis>)> {
    let model = Model::new(equations.case, &equations.scheme);
    let mut evidence = Evidence::new(equations, &model, tolerance)?;
    let bad = evidence.bad_levels();
    if bad.is_empty() {
        return Ok((bad, Vec::new()));
    }
    evidence.sample()?;
    Ok((bad, findings(&mut evidence, suspects)?))
}

fn findings<P: Problem>(evidence: &mut Evidence<P>, suspects: Suspects) -> Result<Vec<Diagnosis>> {
    if let Some(error) = rounding::inexact_zeros(evidence)? {
        return Ok(vec![Diagnosis::InexactZeros(error)]);
    }
    let explanation = search::explain(evidence, suspects)?;
    // A triple says more than a group of fitted terms that amounts to one.
    let fitted = |found: &Explanation| found.causes.iter().filter(|cause| cause.is_fitted()).count();
    if explanation.as_ref().is_none_or(|found| fitted(found) > 1)
        && let Some(finding) = weights::other_weights(evidence)?
    {
        return Ok(vec![finding]);
    }
    if let Some(explanation) = explanation {
        return Ok(stated(explanation));
    }
    if rounding::is_rounding(evidence, SINGLE_EPSILON)? {
        return Ok(vec![Diagnosis::SinglePrecision]);
    }
    // A known fault in a solver that is also inexact, by no more than single precision is.
    let single = (SINGLE_EPSILON / evidence.equations.model.noise.epsilon).to_f64();
    evidence.tolerance =
        evidence.tolerance.max(single * tolerances::arithmetic(evidence.equations.case.intervals()));
    let Some(explanation) = search::known_fault(evidence)? else { return Ok(Vec::new()) };
    Ok([stated(explanation), vec![Diagnosis::SmallRemainder]].concat())
}

fn stated(Explanation { causes, review, twins }: Explanation) -> Vec<Diagnosis> {
    let others = causes.len() - 1;
    let finding =
        |&cause: &Cause| Diagnosis::Cause { cause, others, review: review.clone(), twins: twins.clone() };
    let remainder = review.left_at.map(|region| Diagnosis::Remainder { levels: review.left.clone(), region });
    causes.iter().map(finding).chain(remainder).collect()
}
