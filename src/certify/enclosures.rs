//! A run whose levels are balls that hold the levels of exact arithmetic.

use super::ball::Ball;
use super::solver::BallSolver;
use super::weighted::WeightedError;
use crate::case::{Case, Internal, Problem, Run};
use crate::engine::equation::operators;
use crate::engine::{Levels, RefinementSolver};
use crate::error::Result;
use crate::number::{Matrix, Node};
use crate::spec::{Grid, Scheme};

/// The norm in which the error is carried from step to step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Norm {
    /// The balls carry it themselves.
    Max,
    /// Each step starts from the midpoints, and `weighted.rs` carries it. The misprinted matrices are not covered.
    Weighted,
}

pub struct Enclosures {
    levels: Levels<Ball>,
    weighted: Option<WeightedError>,
}

impl Enclosures {
    /// The first `steps` steps of a case, with exact zeros at these nodes.
    pub fn new<P: Problem>(
        case: &Case<P>,
        steps: usize,
        bits: u32,
        norm: Norm,
        zeros: &[Node],
    ) -> Result<Self> {
        case.require_room(bits)?;
        let mut scheme = case.scheme(bits)?;
        scheme.mesh.grid = Grid { steps, ..scheme.mesh.grid };
        scheme.data.lasting_zeros.extend(zeros);
        let approximate = RefinementSolver::new(case.intervals(), bits);
        let solver = BallSolver { approximate, bits, is_symmetric: case.problem.is_symmetric(Internal) };
        let weighted = (norm == Norm::Weighted).then(|| WeightedError::new(case));
        Ok(Self { levels: case.levels_of(scheme, solver)?, weighted })
    }

    /// The same run with no exact solution, so that no errors are taken.
    pub fn without_exact(mut self) -> Self {
        self.levels.scheme.data.exact = None;
        self
    }
}

impl Run<Ball> for Enclosures {
    fn scheme(&self) -> &Scheme<Ball> {
        &self.levels.scheme
    }

    fn for_each_level(
        self,
        mut visit: impl FnMut(&Scheme<Ball>, usize, &Matrix<Ball>) -> Result<()>,
    ) -> Result<()> {
        let Self { mut levels, mut weighted } = self;
        while let Some(n) = levels.advance()? {
            // Levels 0 and 1 may be data, with exact zeros. They keep their radii, which the next two steps take up.
            let Some(weighted) = weighted.as_mut().filter(|_| n > 1) else {
                visit(&levels.scheme, n, levels.current())?;
                continue;
            };
            let step = levels.replace_current(levels.current().map(|z| Ball::point(z.mid.clone())));
            let matrices = operators(&levels.scheme, n - 1);
            let weights = [&matrices.a.beside, &matrices.b.beside, &matrices.c.beside];
            visit(&levels.scheme, n, &weighted.enclose(&levels.scheme, weights, step)?)?;
        }
        Ok(())
    }
}
