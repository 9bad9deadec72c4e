//! The search for the simplest causes under which the residual collapses.

use super::cause::{Cause, Scope, Slip};
use super::evidence::{Evidence, Review, Sample};
use super::faults::FAULTS;
use super::fit::{Fit, groups};
use super::suspects::Suspects;
use crate::case::Problem;
use crate::check::tolerances::{COLLAPSE, DEEP_COLLAPSE};
use crate::error::Result;

/// The most guesses that are tried on a whole file, each at the cost of a pass over it.
const REVIEWS: usize = 12;
/// The most other faults that are named as giving the same levels.
const TWINS: usize = 2;

/// Causes, and what they explain.
#[derive(Debug, Clone)]
pub struct Explanation {
    pub causes: Vec<Cause>,
    pub review: Review,
    /// Other single faults that this case cannot tell from the one named.
    pub twins: Vec<Cause>,
}

impl Explanation {
    /// Whether the residual collapses under the causes, at enough of the levels to name them.
    fn stands(&self) -> bool {
        let Review { mended, before, after, left, left_untouched, broken, .. } = &self.review;
        let is_plain =
            self.review.is_complete() && matches!(self.causes[..], [Cause { slip: Slip::Known(_), .. }]);
        let is_enough = mended.len() > left.len() || (*left_untouched && *broken == 0);
        !mended.is_empty() && is_enough && *before >= after * if is_plain { COLLAPSE } else { DEEP_COLLAPSE }
    }
}

fn singles() -> impl Iterator<Item = Cause> {
    Scope::ALL.into_iter().flat_map(|scope| FAULTS.iter().map(move |fault| Cause::known(fault, scope)))
}

/// Every `count` suspects together. Bit k of a pattern keeps fault k out of the start.
fn combinations(suspects: Suspects, count: usize, patterns: &[usize]) -> impl Iterator<Item = Vec<Cause>> {
    let scope = |pattern: usize, k: usize| Scope::ALL[pattern >> k & 1];
    patterns.iter().flat_map(move |&pattern| {
        let faults = suspects.faults();
        let groups = groups(faults.len(), count);
        let causes = move |group: Vec<usize>| {
            group
                .iter()
                .enumerate()
                .map(|(k, &index)| Cause::known(faults[index], scope(pattern, k)))
                .collect()
        };
        groups.into_iter().map(causes)
    })
}

struct Search<'e, 'a, P> {
    evidence: &'e mut Evidence<'a, P>,
    suspects: Suspects,
    reviews: usize,
    /// The guess that mends the most samples, with the least harm, among those that fail some.
    runner_up: Option<Vec<Cause>>,
}

impl<P: Problem> Search<'_, '_, P> {
    fn passes_samples(&self, causes: &[Cause]) -> bool {
        self.evidence.samples.iter().all(|sample| sample.passes(causes, self.evidence.tolerance))
    }

    /// The explanation, if the causes account for every step and harm none.
    fn complete(&mut self, causes: &[Cause]) -> Result<Option<Explanation>> {
        if self.reviews == REVIEWS || !self.passes_samples(causes) {
            return Ok(None);
        }
        self.reviews += 1;
        let explanation = self.explanation(causes.to_vec())?;
        Ok((explanation.review.is_complete() && explanation.stands()).then_some(explanation))
    }

    fn explanation(&mut self, causes: Vec<Cause>) -> Result<Explanation> {
        Ok(Explanation { review: self.evidence.review(&causes)?, causes, twins: Vec::new() })
    }

    /// The first guess that is complete. The best of the others is kept in case there is none.
    fn first(&mut self, guesses: impl IntoIterator<Item = Vec<Cause>>) -> Result<Option<Explanation>> {
        for causes in guesses {
            if let Some(explanation) = self.complete(&causes)? {
                return Ok(Some(explanation));
            }
            let score = self.score(&causes);
            // A review may have added a sample since the best was scored.
            if score.0 > 0 && self.runner_up.as_ref().is_none_or(|best| score > self.score(best)) {
                self.runner_up = Some(causes);
            }
        }
        Ok(None)
    }

    /// How many bad samples a guess mends, and then how many of all it passes.
    fn score(&self, causes: &[Cause]) -> (usize, usize) {
        let passes = |sample: &&Sample| sample.passes(causes, self.evidence.tolerance);
        match self.evidence.bad_samples().filter(passes).count() {
            0 => (0, 0),
            mended => (mended, self.evidence.samples.iter().filter(passes).count()),
        }
    }

    fn one_fault(&mut self) -> Result<Option<Explanation>> {
        let Some(mut found) = self.first(singles().map(|cause| vec![cause]))? else { return Ok(None) };
        let mut named = vec![found.causes[0].id()];
        for twin in FAULTS.iter().map(|fault| Cause::known(fault, found.causes[0].scope)) {
            if found.twins.len() < TWINS && !named.contains(&twin.id()) && self.complete(&[twin])?.is_some() {
                named.push(twin.id());
                found.twins.push(twin);
            }
        }
        Ok(Some(found))
    }

    fn three_faults(&mut self) -> Result<Option<Explanation>> {
        combinations(self.suspects, 3, &[0b000, 0b111])
            .find_map(|causes| self.complete(&causes).transpose())
            .transpose()
    }

    /// Fitted guesses, on top of `given`, from at most `count` bad samples.
    fn fitted(&self, given: &[Cause], count: usize) -> Vec<Vec<Cause>> {
        if self.suspects.skips_fits {
            return Vec::new();
        }
        let (first, later): (Vec<&Sample>, Vec<_>) =
            self.evidence.bad_samples().partition(|sample| sample.window.level == 1);
        // Step 0 is not linear in the coefficients, so it is fitted only if it is all there is.
        let (samples, scopes) = match later.len().min(count) {
            0 => (&first[..], &[Scope::Start, Scope::Throughout][..]),
            _ if !given.is_empty() => (&later[..later.len().min(count)], &[Scope::Throughout][..]),
            count => (&later[..count], &[Scope::Throughout, Scope::Solve, Scope::RightSide][..]),
        };
        let fit = |scope: Scope| Fit::new(samples, given, scope, self.evidence.tolerance);
        let one_term = scopes.iter().filter(|_| given.is_empty()).find_map(|&scope| fit(scope).one_term());
        let most = if given.is_empty() { usize::MAX } else { 1 };
        let Some(causes) = one_term.or_else(|| fit(scopes[0]).linear_terms(most)) else { return Vec::new() };
        // Later steps do not say whether the start shares a change.
        let other_start = |cause: &Cause| match cause {
            Cause { slip: Slip::Fitted(..), scope: Scope::Throughout } => {
                Cause { scope: Scope::NotInStart, ..*cause }
            }
            Cause { slip: Slip::Fitted(..), scope: Scope::RightSide } => {
                Cause { scope: Scope::NotInSolve, ..*cause }
            }
            _ => *cause,
        };
        let other = causes.iter().map(other_start).collect();
        vec![causes, other]
    }

    fn coefficients(&mut self) -> Result<Option<Explanation>> {
        self.first(self.fitted(&[], usize::MAX))
    }

    /// For a wrong coefficient beside a fault that comes later.
    fn early_coefficients(&mut self) -> Result<Option<Explanation>> {
        self.first(self.fitted(&[], 2))
    }

    fn fault_and_coefficient(&mut self) -> Result<Option<Explanation>> {
        for fault in self.suspects.faults() {
            // Without the time derivative nothing fixes the scale, and a fit could reach 0 = 0.
            if self.evidence.samples[0].window.step(&[Cause::known(fault, Scope::Solve)]).solve.adjoint {
                continue;
            }
            for mut causes in self.fitted(&[Cause::known(fault, Scope::Throughout)], 3) {
                for scope in [Scope::Throughout, Scope::NotInStart] {
                    causes[0].scope = scope;
                    if let Some(explanation) = self.complete(&causes)? {
                        return Ok(Some(explanation));
                    }
                }
            }
        }
        Ok(None)
    }
}

/// A single known fault that explains every step, and by a deep collapse.
pub fn known_fault<P: Problem>(evidence: &mut Evidence<P>) -> Result<Option<Explanation>> {
    if evidence.bad_samples().next().is_none() {
        return Ok(None);
    }
    let found = Search { evidence, suspects: Suspects::NONE, reviews: 0, runner_up: None }.one_fault()?;
    Ok(found.filter(|found| found.review.before >= found.review.after * DEEP_COLLAPSE))
}

/// The simplest complete explanation; failing that, one that holds at most of the bad levels.
pub fn explain<P: Problem>(evidence: &mut Evidence<P>, suspects: Suspects) -> Result<Option<Explanation>> {
    let mut search = Search { evidence, suspects, reviews: 0, runner_up: None };
    let stages: [fn(&mut Search<P>) -> _; 6] = [
        |search| search.one_fault(),
        |search| search.first(combinations(search.suspects, 2, &[0b00, 0b01, 0b10, 0b11])),
        |search| search.three_faults(),
        |search| search.coefficients(),
        |search| search.fault_and_coefficient(),
        |search| search.early_coefficients(),
    ];
    for stage in stages {
        if let Some(explanation) = stage(&mut search)? {
            return Ok(Some(explanation));
        }
    }
    let Some(causes) = search.runner_up.take() else { return Ok(None) };
    Ok(Some(search.explanation(causes)?).filter(Explanation::stands))
}
