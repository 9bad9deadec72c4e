//! After a failure: the simplest stage that fails, what the solver does there, and the smallest case that shows it.

use std::collections::BTreeMap;

use super::attempt::{Attempt, BUDGET, Experiments, Status};
use super::observe::{Observation, observe};
use super::stage::{Stage, ladder};
use super::suite_case::{Inputs, SuiteCase};
use crate::check::tolerances::NOISE_SPREAD;
use crate::error::Result;
use crate::limits;
use crate::number::{Measured, Node};
use crate::protocol::{Breakdown, WeightRule};

/// How often each stage is run, and how often for a solver that does not repeat itself.
const TRIES: usize = 2;
const UNSTEADY_TRIES: usize = 4;
/// Two runs differ if they are apart by this share of their error.
const SAME_ERROR: f64 = 0.01;
/// Weights that are not the paper's, and none of which stands in for another.
const PLAIN_WEIGHTS: [f64; 3] = [0.55, 0.15, 0.3];

/// How many sizes below the smallest that fails are tried, and how many above. Three below span the remainders by 4.
const SIZES_BELOW: usize = 3;
const SIZES_ABOVE: usize = 2;
/// Up to this J the grids are tried one by one.
const FEW_INTERVALS: usize = 4;

/// Why there were no experiments.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NotRun {
    TurnedOff,
    /// A solver that hangs on one case may hang on every experiment.
    Timeout,
    TooLarge,
}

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
    pub not_run: Option<NotRun>,
    /// For each J at which the smallest case was tried, whether it passed.
    pub sizes: BTreeMap<usize, bool>,
}

/// The places of the attempts whose levels are wrong, and are held.
fn wrong(suite: &[Attempt]) -> impl Iterator<Item = usize> {
    (0..suite.len()).filter(|&k| suite[k].failure().is_some() && suite[k].levels.is_some())
}

/// `None` if no case of the suite gave wrong levels.
pub fn shrink(suite: &[Attempt], experiments: &mut Experiments, is_off: bool) -> Result<Option<Shrunk>> {
    let Some(origin) = wrong(suite).min_by_key(|&k| suite[k].first_bad_level()) else { return Ok(None) };
    let follows_weights = |attempt: &Attempt| {
        attempt.case.rule() != WeightRule::Paper
            && attempt.outcome.is_ok()
            && !Stage::Linear.is_failed_by(attempt.first_bad_level())
    };
    let takes_weights = suite.iter().any(follows_weights);
    let not_run = match () {
        () if is_off => Some(NotRun::TurnedOff),
        () if suite.iter().any(|attempt| matches!(attempt.outcome, Err(Breakdown::Timeout(_)))) => {
            Some(NotRun::Timeout)
        }
        () => (suite[origin].case.values() as u64 > 2 * limits::FOLDER_VALUES).then_some(NotRun::TooLarge),
    };
    let found = Shrunk {
        origin,
        stage: None,
        smallest: None,
        observations: Vec::new(),
        repeats_itself: true,
        takes_weights,
        stopped_by: None,
        not_run,
        sizes: BTreeMap::new(),
    };
    let mut shrinker = Shrinker { suite, experiments, found };
    if not_run.is_none() {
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

/// The first rung that fails, with the place of its attempt, and the rungs before it.
struct Failing {
    inputs: Inputs,
    place: usize,
    passed: Vec<(Stage, Inputs)>,
}

struct Shrinker<'a, 'b> {
    suite: &'a [Attempt],
    experiments: &'a mut Experiments<'b>,
    found: Shrunk,
}

impl Shrinker<'_, '_> {
    fn run(&mut self) -> Result<()> {
        if self.suite[self.found.origin].case.is_added() {
            self.experiments.budget = 2 * BUDGET;
        }
        self.found.repeats_itself = self.repeats_itself()?;
        if !self.found.repeats_itself {
            // A fault that strikes at random shows most surely on the largest grid.
            let largest = wrong(self.suite).max_by_key(|&k| self.suite[k].case.intervals());
            self.found.origin = largest.unwrap_or(self.found.origin);
        }
        let mut failing = self.climb()?;
        let is_open =
            matches!(self.found.stage, Some(Stage::Linear | Stage::History)) && !self.found.takes_weights;
        if is_open && self.follows_plain_weights()? {
            // The fault may lie in how the solver works out the paper's weights.
            self.found.takes_weights = true;
            failing = self.climb()?;
        }
        let (Some(stage), Some(Failing { mut inputs, mut place, passed }), true) =
            (self.found.stage, failing, self.found.repeats_itself)
        else {
            return Ok(());
        };
        let Some(centre) = self.experiments.attempts[place].failure().map(|failure| failure.nodes[0]) else {
            return Ok(());
        };
        let shorter = self.fewer_steps(stage, &inputs, place)?;
        let intervals = self.smallest_grid(stage, &shorter, centre)?;
        if intervals + 1 < inputs.initial.side() {
            // A simpler stage that passed on the larger grid may fail on this one, and is then the true stage.
            let mut smallest = shorter.resized(intervals, centre);
            for (simpler, inputs) in passed {
                let inputs = inputs.resized(intervals, centre);
                if self.still_fails(simpler, &inputs)? == Some(true) {
                    (self.found.stage, self.found.sizes, smallest) = (Some(simpler), BTreeMap::new(), inputs);
                    break;
                }
            }
            // A few modes say more than one, so a small origin is measured at its own size.
            if self.found.stage != Some(stage) || self.experiments.attempts[place].is_large() {
                (inputs, place) = (smallest, self.found.smallest.unwrap_or(place));
            }
        }
        let runs_other_weights = self
            .suite
            .iter()
            .any(|attempt| attempt.case.rule() != WeightRule::Paper && attempt.outcome.is_ok());
        let stage = self.found.stage.unwrap_or(stage);
        self.found.observations = observe(stage, &inputs, place, runs_other_weights, self.experiments)?;
        Ok(())
    }

    /// Whether two more runs of the origin go wrong at the same level and in the same way.
    fn repeats_itself(&mut self) -> Result<bool> {
        let origin = &self.suite[self.found.origin];
        let Some(failure) = origin.failure() else { return Ok(true) };
        for _ in 0..2 {
            let Some(place) = self.experiments.run(origin.case.clone())? else { break };
            let again = &self.experiments.attempts[place];
            let level = failure.ratio.level;
            if again.first_bad_level() != Some(level)
                || Measured::norm(&again.wide_level(level)?.minus(&origin.wide_level(level)?))
                    > failure.peak * SAME_ERROR
            {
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

    /// Finds the first stage that fails.
    fn climb(&mut self) -> Result<Option<Failing>> {
        let (whole, one_step) = self.origin()?;
        let is_data = self.suite[self.found.origin].first_bad_level() == Some(0);
        self.found.stage = is_data.then_some(Stage::Data);
        let mut rungs = ladder(&whole, &one_step, self.found.takes_weights.then_some(one_step.weights[0]));
        if is_data {
            rungs = vec![(Stage::Data, rungs.swap_remove(0).1), (Stage::Data, whole)];
        }
        let (mut passed, mut noise, mut is_in_doubt) = (Vec::new(), None::<f64>, false);
        for (stage, inputs) in rungs {
            let (mut failures, mut tries) = (Vec::new(), 0);
            while tries < if self.found.repeats_itself { TRIES } else { UNSTEADY_TRIES } {
                let Some(Trial { place, fails }) = self.attempt(stage, &inputs)? else { return Ok(None) };
                failures.extend(fails.then_some(place));
                // A coarse file may pass as single-precision noise what is far above the noise of the simpler stages.
                if let (Ok(judgement), false) = (&self.experiments.attempts[place].outcome, fails) {
                    let (ratio, default) = (judgement.worst_ratio(), judgement.verdict.rounding.tolerance);
                    is_in_doubt |= judgement.passed()
                        && noise.is_some_and(|noise| ratio > NOISE_SPREAD * noise.max(default));
                    noise = Some(noise.map_or(ratio, |noise| noise.max(ratio)));
                }
                tries += 1;
                self.found.repeats_itself &= failures.is_empty() || failures.len() == tries;
            }
            if let Some(&place) = failures.first() {
                // A fault that comes and goes may have spared the simpler stages by chance.
                self.found.stage = (is_data || passed.is_empty() || failures.len() == tries && !is_in_doubt)
                    .then_some(stage);
                self.found.smallest = Some(place);
                return Ok(Some(Failing { inputs, place, passed }));
            }
            passed.push((stage, inputs));
        }
        Ok(None)
    }

    /// The least of a size that the solver can be given. Sizes that broke it in the suite are not tried again.
    fn least(&self, size: fn(&SuiteCase) -> usize) -> usize {
        let sizes = |ran: bool| {
            self.suite
                .iter()
                .filter(move |attempt| attempt.outcome.is_ok() == ran)
                .map(|attempt| size(&attempt.case))
        };
        sizes(true).min().filter(|&ran| sizes(false).any(|broke| broke < ran)).unwrap_or(1)
    }

    /// The case up to its first bad level, or the one after, if the stage then still fails.
    fn fewer_steps(&mut self, stage: Stage, inputs: &Inputs, place: usize) -> Result<Inputs> {
        let level = self.experiments.attempts[place].first_bad_level().unwrap_or(0);
        for steps in (self.least(SuiteCase::steps).max(level)..inputs.steps()).take(2) {
            if self.still_fails(stage, &inputs.first_steps(steps))? == Some(true) {
                return Ok(inputs.first_steps(steps));
            }
        }
        Ok(inputs.clone())
    }

    /// The smallest J that is found to fail the stage. It is the first, if the fault starts at some size.
    fn smallest_grid(&mut self, stage: Stage, inputs: &Inputs, centre: Node) -> Result<usize> {
        let (fewest, mut high) = (self.least(SuiteCase::intervals), inputs.initial.side() - 1);
        self.found.sizes.insert(high, false);
        let fails = |this: &mut Self, intervals: usize| match this.found.sizes.get(&intervals) {
            Some(passes) => Result::Ok(!passes),
            None => {
                let fails = this.still_fails(stage, &inputs.resized(intervals, centre))?;
                this.found.sizes.extend(fails.map(|fails| (intervals, !fails)));
                Ok(fails == Some(true))
            }
        };
        'search: loop {
            let passing = self.found.sizes.range(..high).next_back();
            let mut low = passing.map_or(fewest, |(intervals, _)| intervals + 1);
            while low < high {
                let intervals = if low < FEW_INTERVALS { low } else { low.midpoint(high) };
                if fails(self, intervals)? { high = intervals } else { low = intervals + 1 }
            }
            // A fault may spare some sizes past its threshold, and so mislead the bisection.
            for below in (fewest..high).rev().take(SIZES_BELOW) {
                if fails(self, below)? {
                    high = below;
                    continue 'search;
                }
            }
            break;
        }
        let (smallest, largest) =
            (self.found.smallest, self.suite.iter().map(|attempt| attempt.case.intervals()).max());
        for above in
            (high + 1..=largest.unwrap_or(0)).take(if high > FEW_INTERVALS { SIZES_ABOVE } else { 0 })
        {
            fails(self, above)?;
        }
        self.found.smallest = smallest;
        self.found
            .sizes
            .retain(|&intervals, _| high > FEW_INTERVALS && intervals.abs_diff(high) <= SIZES_BELOW);
        Ok(high)
    }

    /// `None` if the run did not tell. A case that fails becomes the smallest.
    fn still_fails(&mut self, stage: Stage, inputs: &Inputs) -> Result<Option<bool>> {
        let Some(Trial { place, fails }) = self.attempt(stage, inputs)? else { return Ok(None) };
        if fails {
            self.found.smallest = Some(place);
        }
        Ok((fails || self.experiments.attempts[place].status() == Status::Passed).then_some(fails))
    }
}
