//! After a failure: the simplest stage that fails, what the solver does there, and the smallest case that shows it.

use super::attempt::{Attempt, Experiments};
use super::observe::{Observation, observe};
use super::stage::{Stage, ladder};
use super::suite_case::{Inputs, SuiteCase};
use crate::error::Result;
use crate::number::Measured;
use crate::protocol::{Breakdown, WeightRule};

/// How often each stage is run, and how often for a solver that does not repeat itself.
const TRIES: usize = 2;
const UNSTEADY_TRIES: usize = 4;
/// Two runs differ if they are apart by this share of their error.
const SAME_ERROR: f64 = 0.01;
/// Weights that are not the paper's, and none of which stands in for another.
const PLAIN_WEIGHTS: [f64; 3] = [0.55, 0.15, 0.3];

/// What the experiments found. Its numbers are places among them, but for `origin`.
#[derive(Debug)]
pub struct Shrunk {
    /// The attempt of the suite that was simplified.
    pub origin: usize,
    /// `None` if the experiments could not tell.
    pub stage: Option<Stage>,
    /// `None` if nothing simpler than the origin was seen to fail.
    pub smallest: Option<usize>,
    pub observations: Vec<Observation>,
    pub repeats_itself: bool,
    /// Whether the solver was seen to follow weights other than the paper's.
    pub takes_weights: bool,
    pub stopped_by: Option<usize>,
}

/// `None` if no case of the suite gave wrong levels.
pub fn shrink(suite: &[Attempt], experiments: &mut Experiments) -> Result<Option<Shrunk>> {
    let wrong = || (0..suite.len()).filter(|&k| suite[k].first_bad_level().is_some());
    let Some(origin) = wrong().min_by_key(|&k| suite[k].first_bad_level()) else { return Ok(None) };
    let follows_weights = |attempt: &Attempt| {
        attempt.case.rule() != WeightRule::Paper
            && attempt.outcome.is_ok()
            && !Stage::Linear.is_failed_by(attempt.first_bad_level())
    };
    let takes_weights = suite.iter().any(follows_weights);
    let found = Shrunk {
        origin,
        stage: None,
        smallest: None,
        observations: Vec::new(),
        repeats_itself: true,
        takes_weights,
        stopped_by: None,
    };
    let mut shrinker = Shrinker { suite, experiments, found };
    // A solver that hangs on one case may hang on every experiment.
    if !suite.iter().any(|attempt| matches!(attempt.outcome, Err(Breakdown::Timeout(_)))) {
        shrinker.run()?;
    }
    Ok(Some(Shrunk { stopped_by: shrinker.experiments.stopped_by, ..shrinker.found }))
}

/// One run of a stage.
struct Trial {
    /// Its place among the experiments.
    place: usize,
    fails: bool,
}

struct Shrinker<'a, 'b> {
    suite: &'a [Attempt],
    experiments: &'a mut Experiments<'b>,
    found: Shrunk,
}

impl Shrinker<'_, '_> {
    fn run(&mut self) -> Result<()> {
        self.found.repeats_itself = self.repeats_itself()?;
        if !self.found.repeats_itself {
            // A fault that strikes at random shows most surely on the largest grid.
            let wrong = (0..self.suite.len()).filter(|&k| self.suite[k].first_bad_level().is_some());
            self.found.origin =
                wrong.max_by_key(|&k| self.suite[k].case.intervals()).unwrap_or(self.found.origin);
        }
        let mut failing = self.climb()?;
        let is_open =
            matches!(self.found.stage, Some(Stage::Linear | Stage::History)) && !self.found.takes_weights;
        if is_open && self.follows_plain_weights()? {
            // The fault may lie in how the solver works out the paper's weights.
            self.found.takes_weights = true;
            failing = self.climb()?;
        }
        if let (Some(stage), Some((inputs, place)), true) =
            (self.found.stage, failing, self.found.repeats_itself)
        {
            let runs_other_weights = self
                .suite
                .iter()
                .any(|attempt| attempt.case.rule() != WeightRule::Paper && attempt.outcome.is_ok());
            self.found.observations = observe(stage, &inputs, place, runs_other_weights, self.experiments)?;
            self.reduce_sizes(stage, inputs, place)?;
        }
        Ok(())
    }

    /// Whether two more runs of the origin go wrong at the same level and in the same way.
    fn repeats_itself(&mut self) -> Result<bool> {
        let origin = &self.suite[self.found.origin];
        let Some(failure) =
            origin.outcome.as_ref().ok().and_then(|judgement| judgement.verdict.failure.as_ref())
        else {
            return Ok(true);
        };
        for _ in 0..2 {
            let Some(place) = self.experiments.run(origin.case.clone())? else { break };
            let again = &self.experiments.attempts[place];
            let level =
                |attempt: &Attempt| attempt.levels.wide(failure.ratio.level, failure.observed.prec().0);
            let distance = Measured::norm(&level(again)?.minus(&level(origin)?));
            if again.first_bad_level() != Some(failure.ratio.level) || distance > failure.peak * SAME_ERROR {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The origin, and its first bad step alone.
    fn origin(&self) -> Result<(Inputs, Inputs)> {
        let origin = &self.suite[self.found.origin];
        let (whole, n) = (Inputs::of(&origin.case)?, origin.first_bad_level().unwrap_or(0).saturating_sub(1));
        let ran = self.suite.iter().filter(|attempt| attempt.outcome.is_ok());
        let fewest_steps = ran.map(|attempt| attempt.case.steps()).min().unwrap_or(1);
        let one_step =
            whole.one_step(n, if n == 0 { whole.initial.clone() } else { origin.level(n)? }, fewest_steps);
        Ok((whole, one_step))
    }

    fn attempt(&mut self, stage: Stage, inputs: &Inputs) -> Result<Option<Trial>> {
        let catches = format!("a fault of the stage `{}`", stage.name());
        let place = self.experiments.run(SuiteCase::new(
            &format!("shrunk-{}", stage.name()),
            &catches,
            inputs.clone(),
        ))?;
        Ok(place.map(|place| Trial {
            place,
            fails: stage.is_failed_by(self.experiments.attempts[place].first_bad_level()),
        }))
    }

    fn follows_plain_weights(&mut self) -> Result<bool> {
        let (was_stopped, plain) =
            (self.experiments.stopped_by, self.origin()?.1.without_f().without_source());
        let outcome = self.attempt(Stage::Linear, &plain.with_weights(Some(PLAIN_WEIGHTS)))?;
        // A solver that has only the paper's weights may well refuse others, and still run the rest.
        if let Some(Err(Breakdown::Crash(_))) =
            self.experiments.attempts.last().map(|attempt| &attempt.outcome)
        {
            self.experiments.stopped_by = was_stopped;
        }
        Ok(outcome.is_some_and(|trial| !trial.fails))
    }

    /// Finds the first stage that fails, and returns its case and the place of its attempt.
    fn climb(&mut self) -> Result<Option<(Inputs, usize)>> {
        let (whole, one_step) = self.origin()?;
        let is_data = self.suite[self.found.origin].first_bad_level() == Some(0);
        self.found.stage = is_data.then_some(Stage::Data);
        let mut rungs = ladder(&whole, &one_step, self.found.takes_weights.then_some(one_step.weights[0]));
        if is_data {
            rungs = vec![(Stage::Data, rungs.swap_remove(0).1), (Stage::Data, whole)];
        }
        for (rung, (stage, inputs)) in rungs.into_iter().enumerate() {
            let (mut failures, mut tries) = (Vec::new(), 0);
            while tries < if self.found.repeats_itself { TRIES } else { UNSTEADY_TRIES } {
                let Some(Trial { place, fails }) = self.attempt(stage, &inputs)? else { return Ok(None) };
                failures.extend(fails.then_some(place));
                tries += 1;
                self.found.repeats_itself &= failures.is_empty() || failures.len() == tries;
            }
            if let Some(&place) = failures.first() {
                // A fault that comes and goes may have spared the simpler stages by chance.
                self.found.stage = (is_data || rung == 0 || failures.len() == tries).then_some(stage);
                self.found.smallest = Some(place);
                return Ok(Some((inputs, place)));
            }
        }
        Ok(None)
    }

    /// Takes fewer steps, and then a smaller grid, for as long as the stage still fails.
    fn reduce_sizes(&mut self, stage: Stage, mut inputs: Inputs, place: usize) -> Result<()> {
        let failure = self.experiments.attempts[place]
            .outcome
            .as_ref()
            .ok()
            .and_then(|judgement| judgement.verdict.failure.as_ref());
        let Some((level, centre)) = failure.map(|failure| (failure.ratio.level.max(1), failure.nodes[0]))
        else {
            return Ok(());
        };
        // Sizes that broke the solver in the suite are not tried again.
        let least = |size: fn(&SuiteCase) -> usize| {
            let sizes = |ran: bool| {
                self.suite
                    .iter()
                    .filter(move |attempt| attempt.outcome.is_ok() == ran)
                    .map(|attempt| size(&attempt.case))
            };
            sizes(true).min().filter(|&ran| sizes(false).any(|broke| broke < ran)).unwrap_or(1)
        };
        let (fewest_steps, fewest_intervals) =
            (least(SuiteCase::steps).max(level), least(SuiteCase::intervals));
        for steps in (fewest_steps..inputs.steps()).take(2) {
            if self.still_fails(stage, &inputs.first_steps(steps))? {
                inputs = inputs.first_steps(steps);
                break;
            }
        }
        // The smallest grids are tried one by one, and the rest by bisection.
        let (mut low, mut high) = (fewest_intervals, inputs.initial.side() - 1);
        while low < high {
            let intervals = if low < 4 { low } else { low.midpoint(high) };
            if self.still_fails(stage, &inputs.cropped(intervals, centre))? {
                high = intervals;
            } else {
                low = intervals + 1;
            }
        }
        Ok(())
    }

    fn still_fails(&mut self, stage: Stage, inputs: &Inputs) -> Result<bool> {
        let failed = self.attempt(stage, inputs)?.filter(|trial| trial.fails);
        self.found.smallest = failed.as_ref().map(|trial| trial.place).or(self.found.smallest);
        Ok(failed.is_some())
    }
}
