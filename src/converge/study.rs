//! One problem on finer and finer grids, until the order is plain.

use std::time::{Duration, Instant};

use super::comparison::Comparison;
use super::grids::{FEWEST_GRIDS, Nodes, Refine};
use super::problem::{Continuum, GridProblem, Level, Solution};
use super::trend::{LARGE, LOWEST_ORDER, TINY, Trend, has_wrong_limit, jumps, order, stands_still, trend};
use crate::error::{Error, Result};
use crate::formats::Resolution;
use crate::number::DOUBLE_BITS;
use crate::protocol::Breakdown;
use crate::spec::{Nonlinearity, Reading, Triple, Weights};

/// The rounding of a run in f64, as a share of the solution: a thousand steps that each lose 50 units.
const DOUBLE_ROUNDING: f64 = 1e-11;
/// The rounding of a run in a coarser format, in units of its last place.
const COARSE_ROUNDING: f64 = 16.0;
/// A reference whose error is under this share of the solution counts as exact but for rounding.
const GOOD_REFERENCE: f64 = 1e-10;
/// Any other must be this many times nearer the solution than the solver is, so that it moves an order by under 0.03.
const REFERENCE_MARGIN: f64 = 100.0;
/// The repair has order 2, and counts as showing it from here on.
const REPAIR_ORDER: f64 = 1.7;

/// A solver's last level.
#[derive(Debug, Clone)]
pub struct LastLevel {
    pub level: Level,
    pub resolution: Resolution,
}

/// The grid on which a solver gave no level, and why.
#[derive(Debug, Clone)]
pub struct NoAnswer {
    pub intervals: usize,
    pub steps: usize,
    pub breakdown: Breakdown,
    /// The end of its standard error.
    pub stderr: Vec<u8>,
}

impl NoAnswer {
    pub(super) fn new(problem: &GridProblem, breakdown: Breakdown, stderr: Vec<u8>) -> Self {
        Self { intervals: problem.case().intervals(), steps: problem.case().steps(), breakdown, stderr }
    }

    pub fn timed_out(&self) -> bool {
        matches!(self.breakdown, Breakdown::Timeout(_))
    }
}

/// The outer error ends the whole study, and is never the fault of the solver's results.
pub type Solve<'a> = dyn FnMut(&GridProblem) -> Result<std::result::Result<LastLevel, NoAnswer>> + 'a;

/// The result on one grid. A norm is infinite if there is a NaN.
#[derive(Debug, Clone, Copy)]
pub struct GridErrors {
    pub intervals: usize,
    pub steps: usize,
    pub l2: f64,
    pub max: f64,
    /// The L² norm of the change from the grid before.
    pub change: Option<f64>,
}

/// What a study refines, and what it expects.
#[derive(Debug, Clone, Copy)]
pub(super) struct Plan {
    pub nodes: Nodes,
    pub refine: Refine,
    pub expected: f64,
    /// For constant data, which have no error in space: an error that passes at once, as a share of the solution.
    pub close_enough: Option<f64>,
}

/// Why a trend was withdrawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Doubt {
    /// The repair does no better on these grids.
    Unresolved,
    /// Our own solution is not good enough.
    Reference,
}

#[derive(Debug, Clone)]
pub struct Study {
    pub refine: Refine,
    /// Whether the order is taken from the changes between grids, in which an error that stays fixed cancels.
    pub uses_changes: bool,
    pub grids: Vec<GridErrors>,
    pub trend: Trend,
    pub doubt: Option<Doubt>,
    /// The estimated L² error of our own solution, unless that is exact.
    pub reference_error: Option<f64>,
    pub no_answer: Option<NoAnswer>,
    pub(super) finest: Option<Comparison>,
    /// The L² norm of the solution, at the start or the end.
    pub(super) size: f64,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub time: Duration,
}

/// Refuses a problem on which a solver could pass by doing nothing, in any precision that can pass.
pub(super) fn refuse_empty(problem: &Continuum, nodes: Nodes) -> Result<()> {
    let plan = Plan { nodes, refine: Refine::Both, expected: LOWEST_ORDER, close_enough: None };
    let relative = libm::log2(0.999 * TINY / COARSE_ROUNDING);
    let resolution = Resolution { relative, ..Resolution::binary(DOUBLE_BITS) };
    for (factor, idle) in [(0.0, "zeros"), (1.0, "u₀")] {
        let level = |posed: &GridProblem| posed.initial().map(|z| z * factor);
        let solve = &mut |posed: &GridProblem| Ok(Ok(LastLevel { level: level(posed), resolution }));
        if Study::measured(problem, plan, solve)?.has_passed() {
            let cause = format!(
                "a solver that only writes {idle} would pass, since that is the solution at the last time; take \
                 another last time, or another solution"
            );
            return Err(Error::input(&problem.name, cause));
        }
    }
    Ok(())
}

impl Study {
    fn new(plan: Plan) -> Self {
        Self {
            refine: plan.refine,
            uses_changes: plan.refine != Refine::Both && plan.close_enough.is_none(),
            grids: Vec::new(),
            trend: Trend::Unsettled,
            doubt: None,
            reference_error: None,
            no_answer: None,
            finest: None,
            size: f64::MIN_POSITIVE,
            time: Duration::ZERO,
        }
    }

    /// Runs the solver until the trend is plain or the grids run out, and makes sure that a failure is its own.
    pub(super) fn run(problem: &Continuum, plan: Plan, solve: &mut Solve) -> Result<Self> {
        let began = Instant::now();
        let mut study = Self::measured(problem, plan, solve)?;
        if study.has_failed() && !study.is_resolved(problem, plan)? {
            (study.trend, study.doubt) = (Trend::Unsettled, Some(Doubt::Unresolved));
        }
        if let (Trend::Lower, true, Some(finest)) = (study.trend, study.may_be_tolerance(), &study.finest)
            && finest.suggests_own_steps(problem, plan.nodes, solve)?
        {
            study.trend = Trend::Stalls;
        }
        Ok(Self { time: began.elapsed(), ..study })
    }

    fn measured(problem: &Continuum, plan: Plan, solve: &mut Solve) -> Result<Self> {
        let (mut study, grids) = (Self::new(plan), plan.refine.grids(&problem.grid));
        for (index, grid) in grids.iter().enumerate() {
            problem.interruption.check()?;
            let posed = problem.on(grid, plan.nodes)?;
            match solve(&posed)? {
                Ok(LastLevel { level, resolution }) => {
                    study.add(problem, &posed, level, plan.nodes)?;
                    study.judge(plan, resolution, index + 1 == grids.len());
                }
                Err(why) => study.no_answer = Some(why),
            }
            if study.trend != Trend::Unsettled || study.doubt.is_some() || study.no_answer.is_some() {
                break;
            }
        }
        Ok(study)
    }

    fn add(&mut self, problem: &Continuum, posed: &GridProblem, level: Level, nodes: Nodes) -> Result<()> {
        let Solution { level: solution, error: uncertainty } = problem.solution(posed)?;
        self.size = self.size.max(nodes.l2_norm(posed.initial())).max(nodes.l2_norm(&solution));
        self.reference_error = uncertainty.map(|share| (share * self.size).min(f64::MAX));
        let (error, grid) = (level.minus(&solution), posed.case().grid.clone());
        let change = self.finest.as_ref().map(|Comparison { level, solution, .. }| {
            nodes.l2_norm(&nodes.restricted(&error, level.side()).minus(&level.minus(solution)))
        });
        let (l2, max) = (nodes.l2_norm(&error), error.largest());
        self.grids.push(GridErrors { intervals: grid.intervals, steps: grid.steps, l2, max, change });
        self.finest = Some(Comparison { grid, level, solution });
        Ok(())
    }

    /// Sets the trend, from the grids so far.
    fn judge(&mut self, plan: Plan, resolution: Resolution, is_final: bool) {
        let uncertainty = self.reference_error.map_or(0.0, |error| error / self.size);
        let last_place =
            libm::exp2(resolution.relative) + resolution.absolute.map_or(0.0, libm::exp2) / self.size;
        let rounding = DOUBLE_ROUNDING.max(COARSE_ROUNDING * last_place).max(uncertainty.min(GOOD_REFERENCE));
        if plan.close_enough.is_some_and(|enough| self.share() <= enough.max(rounding.min(LARGE))) {
            self.trend = Trend::Rounding;
            return;
        }
        if self.grids.len() < FEWEST_GRIDS {
            return;
        }
        // The reference cancels from the changes.
        let is_trusted =
            uncertainty <= GOOD_REFERENCE || uncertainty * REFERENCE_MARGIN <= self.share().min(1.0);
        if !is_trusted && !self.uses_changes {
            self.doubt = Some(Doubt::Reference);
            return;
        }
        let shares: Vec<_> = self.measures().map(|measure| measure / self.size).collect();
        self.trend = match trend(&shares, rounding, plan.expected, is_final) {
            Trend::Lower if self.may_be_tolerance() && !self.has_wrong_limit() => {
                if is_final {
                    Trend::Stalls
                } else {
                    Trend::Unsettled
                }
            }
            Trend::Unsettled if is_final && self.share() > TINY.max(rounding) && self.has_wrong_limit() => {
                Trend::Lower
            }
            trend => trend,
        };
    }

    /// Whether the grids are fine enough to blame the solver: on them, our own second-order scheme does better.
    fn is_resolved(&self, problem: &Continuum, plan: Plan) -> Result<bool> {
        let (mut problem, mut control) = (problem.clone(), Self::new(plan));
        let weights = Weights::Constant(Triple::midpoint());
        problem.reading = Reading { weights, nonlinearity: Nonlinearity::Split, ..Reading::default() };
        let used = self.grids.len();
        for grid in &plan.refine.grids(&problem.grid)[used - 2 - usize::from(self.uses_changes)..used] {
            let posed = problem.on(grid, Nodes::Vertices)?;
            let last = posed.case().levels()?.take_while(|_| problem.interruption.check().is_ok()).last();
            problem.interruption.check()?;
            let Some(Ok(level)) = last else { return Ok(false) };
            control.add(&problem, &posed, level, Nodes::Vertices)?;
        }
        let share = control.measures().last().map_or(f64::INFINITY, |measure| measure / control.size);
        let needed = REPAIR_ORDER.min(self.order().unwrap_or(0.0).max(0.0) + LOWEST_ORDER);
        Ok(share <= DOUBLE_ROUNDING
            || (share <= LARGE && control.order().is_some_and(|order| order >= needed)))
    }

    /// The L² errors on the two finest grids, as shares of the solution.
    fn shares(&self) -> [f64; 2] {
        [1, 0].map(|back| self.grids.iter().nth_back(back).map_or(f64::INFINITY, |grid| grid.l2 / self.size))
    }

    pub(super) fn share(&self) -> f64 {
        self.shares()[1]
    }

    /// Whether it is of constant data, whose error need only be small or go to zero.
    pub fn is_probe(&self) -> bool {
        self.refine == Refine::Time && !self.uses_changes
    }

    pub(super) fn stands_still(&self) -> bool {
        stands_still(self.shares()[0], self.share())
    }

    fn may_be_tolerance(&self) -> bool {
        !self.uses_changes && self.stands_still() && self.share() < LARGE
    }

    /// Whether the solver's levels tend to one limit, which is not the solution.
    pub fn has_wrong_limit(&self) -> bool {
        let changes: Vec<_> = self.grids.iter().filter_map(|grid| Some(grid.change? / self.size)).collect();
        !self.uses_changes && has_wrong_limit(self.shares(), &changes)
    }

    /// The last two grids between which the error jumps.
    pub fn jump(&self) -> Option<&[GridErrors]> {
        self.grids.windows(2).rfind(|pair| jumps(pair[0].l2 / self.size, pair[1].l2 / self.size))
    }

    /// What the order is taken from, grid by grid.
    pub fn measures(&self) -> impl Iterator<Item = f64> {
        self.grids.iter().filter_map(|grid| self.measure(grid))
    }

    fn measure(&self, grid: &GridErrors) -> Option<f64> {
        if self.uses_changes { grid.change } else { Some(grid.l2) }
    }

    /// The order between grid `index` and the one before it.
    pub fn order_at(&self, index: usize) -> Option<f64> {
        order(self.measure(&self.grids[index.checked_sub(1)?])?, self.measure(&self.grids[index])?)
    }

    /// The order on the finest grids.
    pub fn order(&self) -> Option<f64> {
        self.order_at(self.grids.len().checked_sub(1)?)
    }

    /// True for a pass, false for a failure, and `None` where the study cannot tell.
    pub fn outcome(&self) -> Option<bool> {
        (self.has_passed() || self.has_failed()).then(|| self.has_passed())
    }

    pub fn has_passed(&self) -> bool {
        matches!(self.trend, Trend::Reached | Trend::Rounding)
    }

    pub fn has_failed(&self) -> bool {
        matches!(self.trend, Trend::Lower | Trend::BlowsUp | Trend::Jumps)
    }
}
