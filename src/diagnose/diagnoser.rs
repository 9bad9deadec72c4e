//! The order in which explanations are tried.

use num_complex::Complex64;

use super::diagnosis::{Diagnosis, Pattern};
use super::evidence::Evidence;
use super::hidden::{self, Hidden};
use super::model::Model;
use super::suspects::Suspects;
use super::{output_mistake, replay, rounding, steps, symptoms};
use crate::case::{Case, Problem};
use crate::check::candidate::Candidate;
use crate::check::residual::Equations;
use crate::check::rounding::{DOUBLE_EPSILON, Rounding, SINGLE_EPSILON};
use crate::check::tolerances::{self, LOOSEST_ITERATION};
use crate::check::{Failure, Measurement, Region};
use crate::error::Result;
use crate::formats::Resolution;
use crate::number::{DOUBLE_BITS, Magnitude};

/// A candidate that has had its verdict, as f64 sees it.
pub struct Diagnoser<'a, P> {
    measurement: &'a Measurement,
    equations: Equations<'a, P, Complex64>,
    /// The judgement's, or that of f64 for a finer file.
    tolerance: f64,
    suspects: Suspects,
}

impl<'a, P: Problem> Diagnoser<'a, P> {
    pub fn new(
        case: &'a Case<P>,
        candidate: Candidate<'a>,
        mut noise: Rounding,
        measurement: &'a Measurement,
        suspects: Suspects,
    ) -> Result<Self> {
        let mut tolerance = measurement.tolerance;
        if noise.epsilon < DOUBLE_EPSILON {
            tolerance *= (noise.epsilon / DOUBLE_EPSILON).to_f64();
            let resolution =
                Resolution { absolute: candidate.resolution.absolute, ..Resolution::binary(DOUBLE_BITS) };
            noise = Rounding::of(resolution, case.intervals());
            tolerance = tolerance.max(noise.tolerance);
        }
        Ok(Self {
            measurement,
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
    pub fn diagnose(&self, failure: &Failure) -> Result<Vec<Diagnosis>> {
        let not_finite = symptoms::not_finite(&self.equations, self.measurement.bad_levels())?;
        let mut findings = match (&failure.expected, &not_finite) {
            (None, Some(_)) => Vec::new(),
            _ => self.of_finite(failure)?,
        };
        findings.extend(not_finite);
        Ok(findings)
    }

    fn of_finite(&self, failure: &Failure) -> Result<Vec<Diagnosis>> {
        let saved = self.with_slip_in_saving()?;
        if saved.len() == 1 || (failure.level == 0 && !saved.is_empty()) {
            return Ok(saved);
        }
        let (bad, mut findings) = steps::explain(&self.equations, self.tolerance, self.suspects)?;
        let is_known =
            |finding: &Diagnosis| matches!(finding, Diagnosis::Cause { cause, .. } if !cause.is_fitted());
        if !saved.is_empty() && !matches!(&findings[..], [only] if is_known(only)) {
            return Ok(saved);
        }
        if !findings.iter().any(is_known)
            && let Some(damage) = symptoms::plain_damage(&self.equations, failure)?
        {
            return Ok(vec![damage]);
        }
        if bad.is_empty() && self.is_double_rounding() {
            findings.push(Diagnosis::DoublePrecision);
        }
        if failure.level == 0 {
            return self.with_initial_data(failure, self.or_unexplained(findings, &bad, None));
        }
        if findings.is_empty() && !self.equations.candidate.selection.has_equation(failure.level) {
            let unexplained = Diagnosis::Unexplained {
                pattern: Pattern::NoResidual,
                region: None,
                may_be_iterative: false,
            };
            return Ok(vec![
                replay::explain(&self.equations, failure, self.measurement.tolerance)?.unwrap_or(unexplained),
            ]);
        }
        Ok(self.or_unexplained(
            findings,
            &self.measurement.bad_levels().collect::<Vec<_>>(),
            Some(failure.region),
        ))
    }

    /// A slip in saving and whatever else is wrong; nothing if there is no such slip.
    fn with_slip_in_saving(&self) -> Result<Vec<Diagnosis>> {
        let Some((mistake, mended)) = output_mistake::find(&self.equations, self.tolerance)? else {
            return Ok(Vec::new());
        };
        let (bad, findings) = steps::explain(&mended, self.tolerance, self.suspects)?;
        Ok([vec![Diagnosis::Saved(mistake)], self.or_unexplained(findings, &bad, None)].concat())
    }

    /// A ratio of the judgement, in units of another ε.
    fn in_units_of(&self, epsilon: Magnitude, ratio: f64) -> f64 {
        (Magnitude::from_log2(self.measurement.resolution.relative) / epsilon * ratio).to_f64()
    }

    /// Whether a file that is finer than f64 has the residual of f64.
    fn is_double_rounding(&self) -> bool {
        let ratios =
            self.measurement.ratios.iter().skip(2).map(|&(_, ratio)| self.in_units_of(DOUBLE_EPSILON, ratio));
        self.in_units_of(DOUBLE_EPSILON, 1.0) < 1.0
            && rounding::is_rounding_sized(ratios, self.equations.case.intervals())
    }

    /// The findings on the steps, after one on a bad level 0 unless they cover that too.
    fn with_initial_data(&self, failure: &Failure, mut findings: Vec<Diagnosis>) -> Result<Vec<Diagnosis>> {
        let is_within = |epsilon| {
            self.in_units_of(epsilon, failure.ratio)
                <= tolerances::arithmetic(self.equations.case.intervals())
        };
        match findings[..] {
            [Diagnosis::SinglePrecision] if is_within(SINGLE_EPSILON) => {}
            [Diagnosis::DoublePrecision] if is_within(DOUBLE_EPSILON) => {}
            _ => {
                let factor = symptoms::initial_factor(&self.equations, self.tolerance)?;
                findings.insert(
                    0,
                    Diagnosis::InitialData { factor, steps_pass: self.measurement.bad_levels().count() == 1 },
                );
            }
        }
        Ok(findings)
    }

    /// The findings or, if there is none for the `bad` levels, the one that says so.
    fn or_unexplained(
        &self,
        findings: Vec<Diagnosis>,
        bad: &[usize],
        region: Option<Region>,
    ) -> Vec<Diagnosis> {
        if !findings.is_empty() || bad.is_empty() {
            return findings;
        }
        let pattern = symptoms::pattern(bad, self.measurement.selection.last);
        let is_small = self.in_units_of(Magnitude::ONE, self.measurement.worst_ratio()) < LOOSEST_ITERATION;
        let may_be_iterative = is_small && pattern == Pattern::Other && region.is_some_and(Region::is_broad);
        vec![Diagnosis::Unexplained { pattern, region, may_be_iterative }]
    }
}
