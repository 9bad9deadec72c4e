//! The judge of one step, for use inside a running solver.

use std::ops::Deref;

use super::hidden::Hidden;
use super::judgement::Judgement;
use super::review::Review;
use super::run::JudgedRun;
use crate::case::{Case, Problem};
use crate::check::{Candidate, CheckOptions, Judge, Selection, Store, resolution_of};
use crate::error::Error;
use crate::formats::Resolution;
use crate::number::{Matrix, Number};

/// Judges levels as a solver makes them, and holds three at most. `C` points to the case.
///
/// It compares level 0 with the data, and judges each step of which it has been given all the levels. So a solver
/// may show it every level, or three in a row now and then.
///
/// ```
/// let case = nls_oracle::Case::builtin("table1-j10")?;
/// let mut monitor = case.monitor();
/// for (n, level) in case.levels()?.enumerate() { // your solver goes here
///     if n % 20 < 3 && !monitor.check(n, &level?)? {
///         break;
///     }
/// }
/// assert_eq!(monitor.steps_judged(), 6);
/// monitor.finish()?.assert_passed();
/// # Ok::<(), nls_oracle::Error>(())
/// ```
#[must_use = "only `finish` says whether the levels passed"]
pub struct Monitor<C> {
    case: C,
    options: CheckOptions,
    /// Stands for the levels in an error.
    pub(crate) name: String,
    /// The first level settles the precision.
    judge: Option<Judge<C>>,
    hidden: Hidden,
    /// The last level in whose step hidden faults were looked for, and the ratio over which to look for a cause.
    looked_at: usize,
    next_review: f64,
    /// A failure or a refusal, which no later level changes.
    ending: Option<Result<Judgement, Error>>,
}

impl<P: Problem> Case<P> {
    /// A [`Monitor`] under the derived tolerance.
    pub fn monitor(&self) -> Monitor<&Self> {
        Monitor::new(self, CheckOptions::default())
    }
}

impl<P: Problem, C: Deref<Target = Case<P>> + Clone> Monitor<C> {
    /// A monitor under these options, of which the levels play no part. An `Arc` of the case lets it outlive a borrow.
    pub fn new(case: C, options: CheckOptions) -> Self {
        let (name, options, hidden) = ("levels".into(), options.local(), Hidden::default());
        Self { case, options, name, judge: None, hidden, looked_at: 0, next_review: 0.0, ending: None }
    }

    /// Judges level `n`, and says whether all is well so far. After the first bad level it judges no more.
    ///
    /// An error means that the level does not fit the case or those before it, or that it is too coarse to judge.
    pub fn check<N: Number>(&mut self, n: usize, level: &Matrix<N>) -> Result<bool, Error> {
        let levels = std::slice::from_ref(level);
        self.case.require_side(level.side())?;
        self.push(n, &levels, resolution_of(levels))
    }

    /// [`Monitor::check`] for the first level in `store`.
    #[doc(hidden)]
    pub fn push(&mut self, n: usize, store: &dyn Store, resolution: Resolution) -> Result<bool, Error> {
        if self.ending.is_none() {
            self.require_next(n, resolution)?;
            let mut judge = self
                .judge
                .take()
                .map_or_else(|| Judge::new(self.case.clone(), resolution, self.options), Ok)?;
            // After an error a level may have gone unjudged, so that is an ending too.
            self.ending = judge.push(n, store, 0).and_then(|()| self.review(&judge, n)).transpose();
            self.judge = Some(judge);
        }
        self.ending.as_ref().map_or(Ok(true), |ending| ending.as_ref().map(|_| false).map_err(Error::clone))
    }

    fn require_next(&self, n: usize, resolution: Resolution) -> Result<(), Error> {
        let cause = match self.judge.as_ref().map(|judge| &judge.verdict) {
            _ if n > self.case.steps() => {
                format!("the case has levels 0 to {}, and no level {n}", self.case.steps())
            }
            Some(so_far) if n <= so_far.selection.last => {
                format!("level {n} follows level {}; give them in rising order", so_far.selection.last)
            }
            Some(so_far) if resolution != so_far.resolution => {
                format!("level {n} has another precision than the first")
            }
            _ => return Ok(()),
        };
        Err(Error::input(&self.name, cause))
    }

    /// The judgement, if level `n` has ended the matter. The diagnosis must be made while the levels are held.
    fn review(&mut self, judge: &Judge<C>, n: usize) -> Result<Option<Judgement>, Error> {
        let (verdict, review) = (&judge.verdict, held(judge, self.options, &self.name));
        let Some(ratio) = verdict.ratios.last().filter(|ratio| ratio.level == n) else { return Ok(None) };
        let mut ended = (verdict.failure.is_some() || verdict.is_coarse()).then(|| verdict.clone());
        if ended.is_none() && ratio.value > verdict.rounding.tolerance.max(self.next_review) {
            (ended, self.next_review) = (review.withdrawn(verdict)?, 2.0 * ratio.value);
        }
        if let Some(verdict) = ended {
            return review.concluded(review.judgement(verdict, Hidden::default())?).map(Some);
        }
        if verdict.steps > 0 && Hidden::is_sampled(verdict.steps - 1, self.case.steps()) {
            look(&mut self.hidden, &review, judge)?;
            self.looked_at = n;
        }
        Ok(None)
    }

    /// How many steps have been judged by their residuals.
    pub fn steps_judged(&self) -> usize {
        self.judge.as_ref().map_or(0, |judge| judge.verdict.steps)
    }

    /// The largest error so far, in units of what one rounding causes.
    pub fn worst_ratio(&self) -> f64 {
        self.judge.as_ref().map_or(0.0, |judge| judge.verdict.worst_ratio())
    }

    /// The judgement on the levels so far. It is an error if no step was judged, or if they are too coarse.
    pub fn finish(&self) -> Result<Judgement, Error> {
        match (&self.ending, self.judge.as_ref().filter(|judge| judge.verdict.steps > 0)) {
            (Some(ending), _) => ending.clone(),
            (None, None) => {
                Err(Error::input(&self.name, "no step was judged; a step needs three levels in a row"))
            }
            (None, Some(judge)) => {
                let (review, mut hidden) = (held(judge, self.options, &self.name), self.hidden.clone());
                let mut verdict = judge.verdict.clone();
                if self.looked_at != verdict.selection.last {
                    look(&mut hidden, &review, judge)?;
                }
                // Levels that came after the last whole step were only held.
                let last = verdict.ratios.last().map_or(0, |ratio| ratio.level);
                verdict.selection = Selection::consecutive(verdict.selection.first, last);
                review.concluded(review.judgement(verdict, hidden)?)
            }
        }
    }
}

/// The levels that a judge holds.
fn held<'a, P: Problem, C: Deref<Target = Case<P>>>(
    judge: &'a Judge<C>,
    options: CheckOptions,
    name: &'a str,
) -> Review<'a, P> {
    let (last, resolution) = (judge.verdict.selection.last, judge.verdict.resolution);
    let selection = Selection::consecutive(last + 1 - judge.count(), last);
    Review { case: &judge.case, candidate: Candidate { store: judge, selection, resolution }, options, name }
}

/// Looks for hidden faults in the step that makes the newest level, if it is held.
fn look<P: Problem, C>(hidden: &mut Hidden, review: &Review<P>, judge: &Judge<C>) -> Result<(), Error> {
    let selection = review.candidate.selection;
    if selection.last == 0 || !selection.has_equation(selection.last) {
        return Ok(());
    }
    let run = JudgedRun::without_steps(review.case, review.candidate.into(), &judge.verdict)?;
    hidden.look_at(&run, selection.last, run.tolerance)
}
