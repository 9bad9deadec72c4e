//! Why a candidate failed. A cause is named only if the residual collapses under it.
//!
//! Guesses are tried in f64, whatever the file's precision.

mod cause;
mod equation;
mod evidence;
mod faults;
mod finding;
mod fit;
mod hidden;
mod least_squares;
mod model;
mod replay;
mod rounding;
mod saving;
mod search;
mod steps;
mod suspects;
mod symptoms;
mod terms;
#[cfg(test)]
mod tests;
mod weights;
mod window;

use num_complex::Complex64;

pub use self::cause::{Cause, Scope, Slip};
pub use self::evidence::Review;
#[cfg(test)]
pub use self::faults::FAULTS;
pub use self::finding::{Finding, Pattern};
pub use self::hidden::Hidden;
pub use self::saving::Saving;
pub use self::suspects::Suspects;
pub use self::terms::Change;

use self::evidence::Evidence;
use self::model::Model;
use super::candidate::Candidate;
use super::residual::Equations;
use super::size::Size;
use super::slack::{DOUBLE_EPSILON, Noise, SINGLE_EPSILON};
use super::tolerances::{self, LOOSEST_ITERATION};
use super::{Failure, Judgement, Region};
use crate::arrays::Resolution;
use crate::case::Case;
use crate::error::Result;
use crate::number::DOUBLE_BITS;
use crate::scheme::Problem;

/// A candidate that has had its verdict, as f64 sees it.
pub struct Inquiry<'a, P> {
    judgement: &'a Judgement,
    equations: Equations<'a, P, Complex64>,
    /// The judgement's, or that of f64 for a finer file.
    tolerance: f64,
    suspects: Suspects,
}

impl<'a, P: Problem> Inquiry<'a, P> {
    pub fn new(
        case: &'a Case<P>,
        candidate: Candidate<'a>,
        mut noise: Noise,
        judgement: &'a Judgement,
        suspects: Suspects,
    ) -> Result<Self> {
        let mut tolerance = judgement.tolerance;
        if noise.epsilon < DOUBLE_EPSILON {
            tolerance *= (noise.epsilon / DOUBLE_EPSILON).to_f64();
            let resolution =
                Resolution { absolute: candidate.resolution.absolute, ..Resolution::binary(DOUBLE_BITS) };
            noise = Noise::of(resolution, case.intervals());
            tolerance = tolerance.max(noise.tolerance);
        }
        Ok(Self {
            judgement,
            equations: Equations::new(case, candidate, noise, DOUBLE_BITS)?,
            tolerance,
            suspects,
        })
    }

    /// The known faults that a pass does not rule out.
    pub fn hidden(&self) -> Result<Hidden> {
        let model = Model::new(self.equations.case, &self.equations.scheme);
        let mut evidence = Evidence::new(&self.equations, &model, self.tolerance)?;
        evidence.sample()?;
        Ok(hidden::hidden(&evidence))
    }

    /// At least one finding.
    pub fn diagnose(&self, failure: &Failure) -> Result<Vec<Finding>> {
        let not_finite = symptoms::not_finite(&self.equations, self.judgement.bad_levels())?;
        let mut findings = match (&failure.expected, &not_finite) {
            (None, Some(_)) => Vec::new(),
            _ => self.of_finite(failure)?,
        };
        findings.extend(not_finite);
        Ok(findings)
    }

    fn of_finite(&self, failure: &Failure) -> Result<Vec<Finding>> {
        let saved = self.with_slip_in_saving()?;
        if saved.len() == 1 || (failure.level == 0 && !saved.is_empty()) {
            return Ok(saved);
        }
        let (bad, mut findings) = steps::explain(&self.equations, self.tolerance, self.suspects)?;
        let is_known =
            |finding: &Finding| matches!(finding, Finding::Cause { cause, .. } if !cause.is_fitted());
        if !saved.is_empty() && !matches!(&findings[..], [only] if is_known(only)) {
            return Ok(saved);
        }
        if !findings.iter().any(is_known)
            && let Some(damage) = symptoms::plain_damage(&self.equations, failure)?
        {
            return Ok(vec![damage]);
        }
        if bad.is_empty() && self.is_double_rounding() {
            findings.push(Finding::DoublePrecision);
        }
        if failure.level == 0 {
            return self.with_initial_data(failure, self.or_unexplained(findings, &bad, None));
        }
        if findings.is_empty() && !self.equations.candidate.selection.has_equation(failure.level) {
            let unexplained =
                Finding::Unexplained { pattern: Pattern::NoResidual, region: None, may_be_iterative: false };
            return Ok(vec![
                replay::explain(&self.equations, failure, self.judgement.tolerance)?.unwrap_or(unexplained),
            ]);
        }
        Ok(self.or_unexplained(
            findings,
            &self.judgement.bad_levels().collect::<Vec<_>>(),
            Some(failure.region),
        ))
    }

    /// A slip in saving and whatever else is wrong; nothing if there is no such slip.
    fn with_slip_in_saving(&self) -> Result<Vec<Finding>> {
        let Some((saving, mended)) = saving::find(&self.equations, self.tolerance)? else {
            return Ok(Vec::new());
        };
        let (bad, findings) = steps::explain(&mended, self.tolerance, self.suspects)?;
        Ok([vec![Finding::Saved(saving)], self.or_unexplained(findings, &bad, None)].concat())
    }

    /// A ratio of the judgement, in units of another ε.
    fn in_units_of(&self, epsilon: Size, ratio: f64) -> f64 {
        (Size(self.judgement.resolution.relative) / epsilon * ratio).to_f64()
    }

    /// Whether a file that is finer than f64 has the residual of f64.
    fn is_double_rounding(&self) -> bool {
        let ratios =
            self.judgement.ratios.iter().skip(2).map(|&(_, ratio)| self.in_units_of(DOUBLE_EPSILON, ratio));
        self.in_units_of(DOUBLE_EPSILON, 1.0) < 1.0
            && rounding::is_rounding_sized(ratios, self.equations.case.intervals())
    }

    /// The findings on the steps, after one on a bad level 0 unless they cover that too.
    fn with_initial_data(&self, failure: &Failure, mut findings: Vec<Finding>) -> Result<Vec<Finding>> {
        let is_within = |epsilon| {
            self.in_units_of(epsilon, failure.ratio)
                <= tolerances::arithmetic(self.equations.case.intervals())
        };
        match findings[..] {
            [Finding::SinglePrecision] if is_within(SINGLE_EPSILON) => {}
            [Finding::DoublePrecision] if is_within(DOUBLE_EPSILON) => {}
            _ => {
                let factor = symptoms::initial_factor(&self.equations, self.tolerance)?;
                findings.insert(
                    0,
                    Finding::InitialData { factor, steps_pass: self.judgement.bad_levels().count() == 1 },
                );
            }
        }
        Ok(findings)
    }

    /// The findings or, if there is none for the `bad` levels, the one that says so.
    fn or_unexplained(&self, findings: Vec<Finding>, bad: &[usize], region: Option<Region>) -> Vec<Finding> {
        if !findings.is_empty() || bad.is_empty() {
            return findings;
        }
        let pattern = symptoms::pattern(bad, self.judgement.selection.last);
        let is_small = self.in_units_of(Size::ONE, self.judgement.worst_ratio()) < LOOSEST_ITERATION;
        let may_be_iterative = is_small && pattern == Pattern::Other && region.is_some_and(Region::is_broad);
        vec![Finding::Unexplained { pattern, region, may_be_iterative }]
    }
}
