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
mod search;
mod symptoms;
mod terms;
mod window;

use num_complex::Complex64;

pub use self::cause::{Cause, Scope, Slip};
pub use self::evidence::Review;
#[cfg(test)]
pub use self::faults::FAULTS;
pub use self::finding::{Finding, Pattern, Saving};
pub use self::hidden::Hidden;
pub use self::terms::Change;

use self::evidence::Evidence;
use self::model::Model;
use self::search::Explanation;
use super::candidate::{Candidate, View};
use super::residual::Equations;
use super::scan::Scan;
use super::size::Size;
use super::slack::{DOUBLE_EPSILON, Noise, SINGLE_EPSILON};
use super::tolerances::{self, LOOSEST_ITERATION};
use super::{Failure, Selection};
use crate::arrays::Resolution;
use crate::case::Case;
use crate::error::Result;
use crate::number::DOUBLE_BITS;
use crate::scheme::Problem;

/// The candidate as it would be without each slip in saving.
fn views(candidate: Candidate) -> impl Iterator<Item = (Saving, Candidate)> {
    let (plain, Selection { first, last, stride }) = (View::default(), candidate.selection);
    let seen = move |view: View| Candidate { view, ..candidate };
    let held = |first: usize, last: usize| Selection::consecutive(first, last);
    let shifts = (stride == 1 && first < last).then(|| {
        [
            (Saving::Ahead, Candidate { selection: held(first + 1, last), ..candidate }),
            (Saving::Behind, Candidate { selection: held(first, last - 1), ..seen(View { skipped: 1, ..plain }) }),
        ]
    });
    [
        (Saving::Transposed, seen(View { transposed: true, ..plain })),
        (Saving::Conjugated, seen(View { conjugated: true, ..plain })),
        (Saving::Adjoint, seen(View { transposed: true, conjugated: true, ..plain })),
        (Saving::PartsSwapped, seen(View { parts_swapped: true, ..plain })),
    ]
    .into_iter()
    .chain(shifts.into_iter().flatten())
}

/// A failed or passed candidate, with the tolerance that holds for it in f64.
pub struct Doctor<'a, P> {
    equations: Equations<'a, P, Complex64>,
    /// The noise of the file itself.
    noise: Noise,
    tolerance: f64,
    given_tolerance: f64,
}

impl<'a, P: Problem> Doctor<'a, P> {
    pub fn new(case: &'a Case<P>, candidate: Candidate<'a>, noise: Noise, given_tolerance: f64) -> Result<Self> {
        let (mut rough, mut tolerance) = (noise, given_tolerance);
        if noise.epsilon < DOUBLE_EPSILON {
            let resolution = Resolution { absolute: candidate.resolution.absolute, ..Resolution::binary(DOUBLE_BITS) };
            rough = Noise::of(resolution, case.intervals());
            tolerance = rough.tolerance.max(given_tolerance * (noise.epsilon / DOUBLE_EPSILON).to_f64());
        }
        Ok(Self { equations: Equations::new(case, candidate, rough, DOUBLE_BITS)?, noise, tolerance, given_tolerance })
    }

    /// The known faults that a pass does not rule out.
    pub fn hidden(&self) -> Result<Hidden> {
        let model = Model::new(self.equations.case, &self.equations.scheme);
        let mut evidence = Evidence::new(&self.equations, &model, self.tolerance)?;
        evidence.sample()?;
        Ok(if evidence.samples.is_empty() { Hidden::default() } else { hidden::hidden(&evidence) })
    }

    /// The findings for a scan whose first bad level is `failure`; never none.
    pub fn diagnose(&self, scan: &Scan, failure: &Failure) -> Result<Vec<Finding>> {
        let unbounded = scan.ratios.iter().filter(|(_, ratio)| ratio.is_infinite()).map(|&(level, _)| level);
        let not_finite = symptoms::not_finite(&self.equations, unbounded)?;
        let mut findings = match (&failure.expected, &not_finite) {
            (None, Some(_)) => Vec::new(),
            _ => self.finite_causes(scan, failure)?,
        };
        findings.extend(not_finite);
        Ok(findings)
    }

    fn finite_causes(&self, scan: &Scan, failure: &Failure) -> Result<Vec<Finding>> {
        let Equations { case, candidate, gauge, scheme, .. } = &self.equations;
        if let Some((saving, equations)) = self.slip_in_saving()? {
            let mut findings = vec![Finding::Saved(saving)];
            findings.extend(self.causes(&equations)?.unwrap_or_else(|bad| vec![self.unexplained(scan, &bad, None)]));
            return Ok(findings);
        }
        let (model, damage) = (Model::new(case, scheme), symptoms::plain_damage(&self.equations, failure)?);
        if let Some(damage @ (Finding::RealPart | Finding::ExactSolution | Finding::Unwritten { copy_of: None, .. })) = damage {
            return Ok(vec![damage]);
        }
        let causes = self.causes(&self.equations)?;
        if let (Err(_), Some(damage)) = (&causes, damage) {
            return Ok(vec![damage]);
        }
        let steps_pass = causes.as_ref().is_ok_and(Vec::is_empty);
        let region = (failure.level > 0).then_some(failure.region);
        let mut findings = causes.unwrap_or_else(|bad| vec![self.unexplained(scan, &bad, region)]);
        let worst = scan.ratios.iter().map(|&(_, ratio)| ratio).fold(0.0, f64::max);
        for finding in &mut findings {
            if let Finding::Precision { tolerance, .. } = finding {
                *tolerance = 2.0 * worst;
            }
        }
        let in_units_of = |epsilon: Size, ratio: f64| (self.noise.epsilon / epsilon * ratio).to_f64();
        let later = scan.ratios.iter().skip(2).map(|&(_, ratio)| in_units_of(DOUBLE_EPSILON, ratio));
        if steps_pass && self.noise != gauge.noise && rounding::is_rounding_sized(later, case.intervals()) {
            findings.push(Finding::Precision { is_single: false, tolerance: 2.0 * worst });
        }
        let is_rounded = |finding: &Finding| {
            let Finding::Precision { is_single, .. } = finding else { return false };
            let epsilon = if *is_single { SINGLE_EPSILON } else { DOUBLE_EPSILON };
            in_units_of(epsilon, failure.ratio) <= tolerances::arithmetic(case.intervals())
        };
        if failure.level == 0 && !findings.iter().any(is_rounded) {
            let steps_pass = scan.ratios.iter().skip(1).all(|(_, ratio)| *ratio <= self.given_tolerance);
            let factor = symptoms::initial_factor(&self.equations, self.tolerance)?.filter(|_| !self.passes(&self.equations, 0));
            findings.insert(0, Finding::InitialData { factor, steps_pass });
        }
        if findings.is_empty() && !candidate.selection.has_equation(failure.level) {
            let replayed = replay::explain(&self.equations, &model, failure, self.given_tolerance)?;
            findings.push(replayed.unwrap_or(Finding::Unexplained { pattern: Pattern::NoResidual, region, tolerance: None }));
        }
        if findings.is_empty() {
            let bad = scan.ratios.iter().filter(|(_, ratio)| *ratio > self.given_tolerance).map(|&(level, _)| level);
            findings.push(self.unexplained(scan, &bad.collect::<Vec<_>>(), region));
        }
        Ok(findings)
    }

    fn passes(&self, equations: &Equations<P, Complex64>, level: usize) -> bool {
        equations.residual(level).is_ok_and(|residual| residual.ratio().to_f64() <= self.tolerance)
    }

    /// A view under which the levels pass up to and including the first bad one.
    fn slip_in_saving(&self) -> Result<Option<(Saving, Equations<'a, P, Complex64>)>> {
        let Equations { case, candidate, gauge, .. } = &self.equations;
        let with_equation = |selection: Selection| selection.levels().filter(move |&level| selection.has_equation(level));
        let Some(bad) = with_equation(candidate.selection).position(|level| !self.passes(&self.equations, level)) else {
            return Ok(None);
        };
        for (saving, view) in views(*candidate) {
            let equations = Equations::new(case, view, gauge.noise, DOUBLE_BITS)?;
            // A shift in time is believed only if a step bears it out.
            let needed = (bad + 1).max(2 * usize::from(saving.is_shift()));
            if with_equation(view.selection).take(needed).take_while(|&level| self.passes(&equations, level)).count() == needed {
                return Ok(Some((saving, equations)));
            }
        }
        Ok(None)
    }

    /// What explains the bad steps: nothing if there is none. `Err` holds their levels if nothing does.
    fn causes(&self, equations: &Equations<P, Complex64>) -> Result<std::result::Result<Vec<Finding>, Vec<usize>>> {
        let model = Model::new(equations.case, &equations.scheme);
        let mut evidence = Evidence::new(equations, &model, self.tolerance)?;
        let bad = evidence.bad_levels();
        if bad.is_empty() {
            return Ok(Ok(Vec::new()));
        }
        evidence.sample()?;
        if let Some(error) = rounding::inexact_zeros(&evidence)? {
            return Ok(Ok(vec![Finding::InexactZeros(error)]));
        }
        if let Some(Explanation { causes, review, twins }) = search::explain(&mut evidence)? {
            let others = causes.len() - 1;
            let finding = |&cause: &Cause| Finding::Cause { cause, others, review: review.clone(), twins: twins.clone() };
            let remainder = review.left_at.map(|region| Finding::Remainder { levels: review.left.clone(), region });
            return Ok(Ok(causes.iter().map(finding).chain(remainder).collect()));
        }
        if rounding::is_rounding(&evidence, SINGLE_EPSILON)? {
            return Ok(Ok(vec![Finding::Precision { is_single: true, tolerance: f64::INFINITY }]));
        }
        Ok(Err(bad))
    }

    fn unexplained(&self, scan: &Scan, bad: &[usize], region: Option<super::Region>) -> Finding {
        let worst = scan.ratios.iter().map(|&(_, ratio)| ratio).fold(0.0, f64::max);
        let pattern = symptoms::pattern(bad, self.equations.candidate.selection.last);
        let is_small = self.noise.epsilon * worst < Size::of(LOOSEST_ITERATION);
        let is_iterative = is_small && pattern == Pattern::Other && region.is_some_and(super::Region::is_broad);
        Finding::Unexplained { pattern, region, tolerance: is_iterative.then_some(2.0 * worst) }
    }
}
