//! The search for the simplest causes that explain the bad steps of all runs.

use super::cause::{Cause, Scope};
use super::diagnosis::Diagnosis;
use super::evidence::{Evidence, Review, Sample};
use super::faults::FAULTS;
use super::fit::Fit;
use super::run::JudgedRun;
use super::terms::{TERMS, WEIGHTS};
use super::thresholds::{COLLAPSE, DEEP_COLLAPSE};
use super::window::worst;
use crate::case::Problem;
use crate::check::rounding::SINGLE_EPSILON;
use crate::check::tolerances;
use crate::error::Result;

/// The most guesses that are tried on every step, each at the cost of a pass over all the levels.
const REVIEWS: usize = 24;
/// The most other faults that are named as giving the same levels.
const TWINS: usize = 2;
/// A coefficient is first fitted at about this many nodes of one step, which rules out nearly every term.
const SCREENING_NODES: usize = 12;

/// What explains the bad steps of each run, which may be nothing.
pub fn explain<P: Problem>(runs: &[JudgedRun<P>]) -> Result<Vec<Vec<Diagnosis>>> {
    let nothing = || vec![Vec::new(); runs.len()];
    let mut search = Search::new(runs.iter().map(|run| (run, run.tolerance)).collect())?;
    if search.evidence.bad_samples().next().is_none() {
        return Ok(nothing());
    }
    let stages: [fn(&mut Search<P>) -> _; 5] = [
        |search| search.one_fault(COLLAPSE),
        |search| search.several_faults(),
        |search| search.one_coefficient(),
        |search| search.other_weights(),
        |search| search.one_fault_beside_another(),
    ];
    if let Some(found) = stages.iter().find_map(|stage| stage(&mut search).transpose()) {
        return found;
    }
    // A known fault in a solver that is also inexact, by no more than single precision is.
    let in_single = |run: &JudgedRun<P>| {
        let single = (SINGLE_EPSILON / run.equations.model.rounding.epsilon).to_f64();
        run.tolerance.max(single * tolerances::arithmetic(run.case.intervals()))
    };
    let mut search = Search::new(runs.iter().map(|run| (run, in_single(run))).collect())?;
    let mut found = search.one_fault(DEEP_COLLAPSE)?.unwrap_or_else(nothing);
    for (run, diagnosis) in runs.iter().zip(&mut found) {
        if !diagnosis.is_empty() && run.verdict.rounding.epsilon < SINGLE_EPSILON {
            diagnosis.push(Diagnosis::SmallRemainder);
        }
    }
    Ok(found)
}

/// The diagnosis of each run, if a stage of the search has found one.
type Found = Result<Option<Vec<Vec<Diagnosis>>>>;

struct Search<'a, P> {
    evidence: Evidence<'a, P>,
    reviews: usize,
}

/// Each known fault in each scope, the likelier first.
fn single_faults() -> impl Iterator<Item = Cause> {
    Scope::ALL.into_iter().flat_map(|scope| FAULTS.iter().map(move |fault| Cause::known(fault, scope)))
}

impl<'a, P: Problem> Search<'a, P> {
    fn new(runs: Vec<(&'a JudgedRun<'a, P>, f64)>) -> Result<Self> {
        Ok(Self { evidence: Evidence::new(runs)?, reviews: 0 })
    }

    /// The reviews, if no step contradicts the causes and they bring the worst ratio down by `collapse`.
    fn confirm(&mut self, causes: &[Cause], collapse: f64) -> Result<Option<Vec<Review>>> {
        if self.reviews == REVIEWS {
            return Ok(None);
        }
        self.reviews += 1;
        let collapses = |review: &Review| review.explained > 0 && review.before >= review.after * collapse;
        Ok(self.evidence.review(causes)?.filter(|reviews| reviews.iter().any(collapses)))
    }

    /// The same, for causes that leave no bad step.
    fn confirm_complete(&mut self, causes: &[Cause], collapse: f64) -> Result<Option<Vec<Review>>> {
        let is_contradicted = |sample: &Sample| sample.holds_under(causes) == Some(false);
        if !self.evidence.explains_first(causes)
            || self.evidence.samples.iter().any(is_contradicted)
            || !self.evidence.needs_each(causes)
        {
            return Ok(None);
        }
        Ok(self
            .confirm(causes, collapse)?
            .filter(|reviews| reviews.iter().all(|review| review.left.is_empty())))
    }

    fn first_complete(&mut self, guesses: impl IntoIterator<Item = Vec<Cause>>) -> Found {
        for causes in guesses {
            if let Some(reviews) = self.confirm_complete(&causes, DEEP_COLLAPSE)? {
                return Ok(Some(stated(&causes, &[], reviews)));
            }
        }
        Ok(None)
    }

    fn one_fault(&mut self, collapse: f64) -> Found {
        for cause in single_faults() {
            let Some(reviews) = self.confirm_complete(&[cause], collapse)? else { continue };
            let mut named = vec![cause];
            for twin in FAULTS.iter().map(|fault| Cause::known(fault, cause.scope)) {
                let is_wanted = named.len() <= TWINS && named.iter().all(|other| other.id() != twin.id());
                if is_wanted && self.confirm_complete(&[twin], collapse)?.is_some() {
                    named.push(twin);
                }
            }
            return Ok(Some(stated(&[cause], &named[1..], reviews)));
        }
        Ok(None)
    }

    /// Two faults, each in the start or not; then three, all in the start or none.
    fn several_faults(&mut self) -> Found {
        let scopes = [Scope::Throughout, Scope::NotInStart];
        let after = |first: usize| first..FAULTS.len();
        let pairs = move || after(0).flat_map(move |a| after(a + 1).map(move |b| (a, b)));
        let cause = |k: usize, scope| Cause::known(&FAULTS[k], scope);
        let two = scopes.into_iter().flat_map(|second| scopes.map(|first| (first, second)));
        let two = two
            .flat_map(|(first, second)| pairs().map(move |(a, b)| vec![cause(a, first), cause(b, second)]));
        let three = |scope| {
            pairs()
                .flat_map(move |(a, b)| after(b + 1).map(move |c| [a, b, c].map(|k| cause(k, scope)).into()))
        };
        self.first_complete(two.chain(scopes.into_iter().flat_map(three)))
    }

    /// Among several runs, a fit counts only if more than one grid fails. It could fit one by chance.
    fn allows_fits(&self) -> bool {
        let failed = self.evidence.runs.iter().filter(|(run, _)| !run.bad_levels().is_empty());
        let grids: Vec<_> = failed.map(|(run, _)| run.case.intervals()).collect();
        self.evidence.runs.len() == 1 || grids.iter().any(|&intervals| intervals != grids[0])
    }

    /// One fitted coefficient, alone or beside one known fault.
    fn one_coefficient(&mut self) -> Found {
        let alone = [Scope::Throughout, Scope::Solve, Scope::RightSide, Scope::Start]
            .map(|scope| (Vec::new(), scope));
        // Without the time derivative nothing fixes the scale, and a fit could reach 0 = 0.
        let faults = FAULTS.iter().filter(|fault| fault.id != "conjugate-transpose");
        let beside = faults.map(|fault| (vec![Cause::known(fault, Scope::Throughout)], Scope::Throughout));
        for (given, scope) in
            alone.into_iter().chain(beside).take(if self.allows_fits() { usize::MAX } else { 0 })
        {
            let Some(causes) = self.best_term(&given, scope) else { continue };
            // Later steps do not say which of the causes the start shares. Bit k changes that for cause k.
            let guess = |pattern: usize| {
                let rescoped = |(k, cause): (usize, &Cause)| match (pattern >> k & 1, cause.scope) {
                    (1, Scope::Throughout) => Cause { scope: Scope::NotInStart, ..*cause },
                    (1, Scope::RightSide) => Cause { scope: Scope::NotInSolve, ..*cause },
                    _ => *cause,
                };
                causes.iter().enumerate().map(rescoped).collect()
            };
            if let Some(found) = self.first_complete((0..1 << causes.len()).map(guess))? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// The earliest term that fits all bad samples, unless a later one leaves under half as much.
    fn best_term(&self, given: &[Cause], scope: Scope) -> Option<Vec<Cause>> {
        // Step 0 is not linear in the coefficients, so it is fitted only if it is all there is.
        let (first, later): (Vec<&Sample>, Vec<_>) =
            self.evidence.bad_samples().partition(|sample| sample.window.level == 1);
        let samples = if later.is_empty() { first } else { later };
        let screen = Fit::new(&samples[..1], samples[0].probes.len().div_ceil(SCREENING_NODES), given, scope);
        let likely = TERMS.iter().filter(|term| screen.of(&[term]).is_some());
        let fits = likely.filter_map(|term| Fit::new(&samples, 1, given, scope).of(&[term]));
        fits.reduce(|best, fit| if 2.0 * fit.1 < best.1 { fit } else { best }).map(|(causes, _)| causes)
    }

    /// Fits α, β and γ to each bad step alone. Every one of them must then pass.
    fn other_weights(&mut self) -> Found {
        let (mut found, mut before, mut after) = (Vec::new(), 0.0, 0.0);
        for &(run, tolerance) in &self.evidence.runs {
            let mut first = None;
            for level in run.bad_levels() {
                let sample = Sample::new(run.window(level, tolerance)?, f64::INFINITY);
                let fit = Fit::new(&[&sample], 1, &[], Scope::Throughout).of(&WEIGHTS.each_ref());
                let Some((causes, _)) = fit.filter(|_| !sample.window.has_blown_up) else { return Ok(None) };
                let left = worst(&sample.window.ratios(&causes)).1;
                if left.is_nan() || left > tolerance {
                    return Ok(None);
                }
                (before, after) = (sample.ratio.max(before), left.max(after));
                let [expected, found] =
                    [&[][..], &causes].map(|causes| sample.window.step(causes).solve.weights);
                first.get_or_insert(Diagnosis::OtherWeights { step: level - 1, found, expected });
            }
            found.push(Vec::from_iter(first));
        }
        Ok((self.allows_fits() && before >= after * DEEP_COLLAPSE).then_some(found))
    }

    /// A fault that explains the first bad step and all that it touches, where others are bad for another reason.
    fn one_fault_beside_another(&mut self) -> Found {
        for cause in single_faults() {
            if self.evidence.explains_first(&[cause])
                && let Some(reviews) = self.confirm(&[cause], DEEP_COLLAPSE)?
            {
                return Ok(Some(stated(&[cause], &[], reviews)));
            }
        }
        Ok(None)
    }
}

fn stated(causes: &[Cause], twins: &[Cause], reviews: Vec<Review>) -> Vec<Vec<Diagnosis>> {
    let of_run = |Review { explained, before, after, left, left_at }| {
        let others = causes.len() - 1;
        let named = causes.iter().map(|&cause| Diagnosis::Cause {
            cause,
            others,
            before,
            after,
            twins: twins.into(),
        });
        let remainder = left_at.map(|region| Diagnosis::Remainder { levels: left, region });
        if explained > 0 { named.chain(remainder).collect() } else { Vec::new() }
    };
    reviews.into_iter().map(of_run).collect()
}
