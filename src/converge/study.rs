//! One problem on finer and finer grids, until the order is plain.

use std::time::{Duration, Instant};

use num_complex::Complex64;

use super::grids::{FEWEST_GRIDS, Nodes, Refine};
use super::problem::{Continuum, GridProblem, Known, Level};
use super::trend::{LOWEST_ORDER, Trend, order, trend};
use crate::error::Result;
use crate::formats::Resolution;
use crate::protocol::Breakdown;
use crate::spec::{Grid, Nonlinearity, Reading, Triple, Weights};

/// The rounding of a run in f64, as a share of the solution: a thousand steps that each lose 50 units.
const DOUBLE_ROUNDING: f64 = 1e-11;
/// The rounding of a run in a coarser format, in units of its last place.
const COARSE_ROUNDING: f64 = 16.0;
/// A grid resolves a problem if the repair is this near the solution there, as a share of its size.
const RESOLVED: f64 = 0.05;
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
    /// The L² norm of the change from the grid before, where the order is taken from that.
    pub change: Option<f64>,
}

/// A solver's last level, and the solution at its nodes.
#[derive(Debug, Clone)]
pub(super) struct Comparison {
    pub level: Level,
    pub solution: Level,
}

#[derive(Debug, Clone)]
pub struct Study {
    pub refine: Refine,
    /// Whether the order is taken from the changes between grids, in which an error that stays fixed cancels.
    pub uses_changes: bool,
    pub grids: Vec<GridErrors>,
    pub trend: Trend,
    /// Whether a bad trend was withdrawn, because the repair does no better on these grids.
    pub is_unresolved: bool,
    pub no_answer: Option<NoAnswer>,
    pub(super) finest: Option<Comparison>,
    /// The L² norm of the solution, at the start or the end.
    size: f64,
    pub time: Duration,
}

impl Study {
    fn new(problem: &Continuum, refine: Refine) -> Self {
        Self {
            refine,
            uses_changes: refine != Refine::Both || matches!(problem.known, Known::Initial(_)),
            grids: Vec::new(),
            trend: Trend::Unsettled,
            is_unresolved: false,
            no_answer: None,
            finest: None,
            size: f64::MIN_POSITIVE,
            time: Duration::ZERO,
        }
    }

    /// Runs the solver until the trend is plain, or the grids run out.
    pub(super) fn run(
        problem: &Continuum,
        refine: Refine,
        nodes: Nodes,
        expected: f64,
        solve: &mut Solve,
    ) -> Result<Self> {
        let (mut study, grids, began) =
            (Self::new(problem, refine), refine.grids(&problem.grid), Instant::now());
        for (index, grid) in grids.iter().enumerate() {
            let posed = problem.on(grid, nodes)?;
            let answer = match solve(&posed)? {
                Ok(answer) => answer,
                Err(why) => {
                    study.no_answer = Some(why);
                    break;
                }
            };
            study.add(&posed, answer.level, nodes)?;
            let (relative, place) = (answer.resolution.relative, answer.resolution.absolute);
            let last_place = libm::exp2(relative) + place.map_or(0.0, libm::exp2) / study.size;
            let rounding = DOUBLE_ROUNDING.max(COARSE_ROUNDING * last_place);
            if index + 1 >= FEWEST_GRIDS {
                let shares: Vec<_> = study.measures().map(|measure| measure / study.size).collect();
                study.trend = trend(&shares, rounding, expected, index + 1 == grids.len());
            }
            if study.trend != Trend::Unsettled {
                break;
            }
        }
        if study.has_failed() && !study.is_resolved(problem, &grids[..study.grids.len()])? {
            (study.trend, study.is_unresolved) = (Trend::Unsettled, true);
        }
        Ok(Self { time: began.elapsed(), ..study })
    }

    fn add(&mut self, posed: &GridProblem, level: Level, nodes: Nodes) -> Result<()> {
        let solution = posed.solution()?.unwrap_or_else(|| level.map(|_| Complex64::ZERO));
        self.size = self.size.max(nodes.l2_norm(posed.initial())).max(nodes.l2_norm(&solution));
        let error = level.minus(&solution);
        let change =
            self.finest.as_ref().filter(|_| self.uses_changes).map(|Comparison { level, solution }| {
                nodes.l2_norm(&nodes.restricted(&error, level.side()).minus(&level.minus(solution)))
            });
        let (intervals, steps) = (posed.case().intervals(), posed.case().steps());
        self.grids.push(GridErrors {
            intervals,
            steps,
            l2: nodes.l2_norm(&error),
            max: error.largest(),
            change,
        });
        self.finest = Some(Comparison { level, solution });
        Ok(())
    }

    /// Whether the grids are fine enough to blame the solver: on them, our own second-order scheme does better.
    fn is_resolved(&self, problem: &Continuum, grids: &[Grid]) -> Result<bool> {
        let weights = Weights::Constant(Triple::midpoint());
        let reading = Reading { weights, nonlinearity: Nonlinearity::Split, ..Reading::default() };
        let (problem, mut control) =
            (Continuum { reading, ..problem.clone() }, Self::new(problem, self.refine));
        for grid in &grids[grids.len() - 2 - usize::from(self.uses_changes)..] {
            let posed = problem.on(grid, Nodes::Vertices)?;
            let Some(Ok(level)) = posed.case().levels()?.last() else { return Ok(false) };
            control.add(&posed, level, Nodes::Vertices)?;
        }
        let share = control.measures().last().map_or(f64::INFINITY, |measure| measure / control.size);
        let needed = REPAIR_ORDER.min(self.order().unwrap_or(0.0).max(0.0) + LOWEST_ORDER);
        Ok(share <= DOUBLE_ROUNDING
            || (share <= RESOLVED && control.order().is_some_and(|order| order >= needed)))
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

    pub fn has_passed(&self) -> bool {
        matches!(self.trend, Trend::Reached | Trend::Rounding)
    }

    pub fn has_failed(&self) -> bool {
        matches!(self.trend, Trend::Lower | Trend::BlowsUp)
    }
}
