//! A solver's level on the finest grid, and the single runs that are held against it.

use super::grids::{Nodes, resized};
use super::problem::{Continuum, GridProblem, Level};
use super::study::Solve;
use crate::error::Result;
use crate::spec::Grid;

/// Two levels are the same, but for the order of sums, if they are this near as a share.
const SAME: f64 = 1e-11;
/// A wrong term makes an error in proportion to the time. A run this many times shorter shows whether one does.
const SHORTER: f64 = 256.0;
/// It does not if the error falls by this many times more than that.
const FASTER: f64 = 10.0;

/// A solver's last level, and the solution at its nodes.
#[derive(Debug, Clone)]
pub(super) struct Comparison {
    pub grid: Grid,
    pub level: Level,
    pub solution: Level,
}

impl Comparison {
    /// Whether the solver gives the same level for `other`.
    pub fn is_repeated_by(&self, other: &GridProblem, solve: &mut Solve) -> Result<bool> {
        Ok(solve(other)?
            .is_ok_and(|other| other.level.minus(&self.level).largest() < SAME * self.level.largest()))
    }

    /// The solver's error on a problem that is over sooner, with the same J and few steps.
    pub fn error_on(&self, short: &Continuum, nodes: Nodes, solve: &mut Solve) -> Result<Option<Level>> {
        let posed = short.on(&resized(&short.grid, self.grid.intervals, short.grid.steps), nodes)?;
        solve(&posed)?.ok().map(|answer| Ok(answer.level.minus(&short.solution(&posed)?.level))).transpose()
    }

    /// Whether the error is like that of steps which the solver chooses to a tolerance: l does not change it, and a
    /// short run has next to none. Such an error, too, can tend to one limit as the grids get finer.
    pub fn suggests_own_steps(&self, problem: &Continuum, nodes: Nodes, solve: &mut Solve) -> Result<bool> {
        let Grid { intervals, steps, .. } = self.grid;
        if !self.is_repeated_by(&problem.on(&resized(&self.grid, intervals, steps / 2), nodes)?, solve)? {
            return Ok(false);
        }
        let short = self.error_on(&problem.shortened(problem.duration() / SHORTER), nodes, solve)?;
        let error = nodes.l2_norm(&self.level.minus(&self.solution));
        Ok(short.is_some_and(|short| nodes.l2_norm(&short) * SHORTER * FASTER < error))
    }
}
