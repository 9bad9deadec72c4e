//! Time stepping. Only the last two levels are held.

use std::ops::Range;

use super::cached::CachedLevel;
use super::equation::{level_before, operators, settled_from, step};
use super::solver::LinearSolver;
use crate::error::{Error, Result};
use crate::number::{Matrix, Number};
use crate::spec::variants::{second_level, with_exact_zeros};
use crate::spec::{Operators, Scheme};

/// The levels U⁰, U¹, … of a case, made one at a time. It ends after the last level or the first error.
#[must_use = "levels are made only when asked for"]
pub struct Levels<N> {
    pub(crate) scheme: Scheme<N>,
    solver: Box<dyn LinearSolver<N>>,
    /// The numbers of the levels that are still to come.
    remaining: Range<usize>,
    now: CachedLevel<N>,
    past: Past<N>,
    /// The matrices of the last step, kept for as long as the weights stay the same.
    operators: Operators<N>,
}

/// What the next level is made from, besides the current one.
enum Past<N> {
    Level(CachedLevel<N>),
    /// The start gives U¹ outright.
    Skipped {
        second: Matrix<N>,
    },
}

/// The levels of a scheme, by this solver.
pub fn levels<N: Number>(scheme: Scheme<N>, solver: impl LinearSolver<N> + 'static) -> Result<Levels<N>> {
    let initial = scheme.data.initial.clone();
    let past = match second_level(&scheme)? {
        Some(second) => Past::Skipped { second },
        None => Past::Level(CachedLevel::new(with_exact_zeros(&scheme, level_before(&scheme, &initial)?))),
    };
    Ok(Levels {
        solver: Box::new(solver),
        remaining: 0..scheme.mesh.grid.steps + 1,
        now: CachedLevel::new(initial),
        past,
        operators: operators(&scheme, 0),
        scheme,
    })
}

impl<N: Number> Levels<N> {
    /// The same run with half the work at the nodes, if all its data equal their transposes. Every reading keeps
    /// that (`symmetry_of_terms`, `symmetry_of_solve`).
    pub(crate) fn symmetric_if(mut self, is_symmetric: bool) -> Self {
        self.now = CachedLevel::symmetric_if(is_symmetric, self.now.values);
        self
    }

    /// Makes the next level current and returns its number, or `None` after the last.
    pub(crate) fn advance(&mut self) -> Result<Option<usize>> {
        let Some(level) = self.remaining.next() else { return Ok(None) };
        self.make_current(level).inspect_err(|_| self.remaining = 0..0)?;
        Ok(Some(level))
    }

    /// The level that [`Levels::advance`] last made.
    pub(crate) fn current(&self) -> &Matrix<N> {
        &self.now.values
    }

    /// Has the next steps start from another level, and returns the one that was made.
    pub(crate) fn replace_current(&mut self, level: Matrix<N>) -> Matrix<N> {
        self.swap_current(level).values
    }

    fn swap_current(&mut self, level: Matrix<N>) -> CachedLevel<N> {
        let level = self.now.with_values(level);
        std::mem::replace(&mut self.now, level)
    }

    fn make_current(&mut self, level: usize) -> Result<()> {
        if let Some(n) = level.checked_sub(1) {
            if (1..=settled_from(&self.scheme.reading.weights, self.scheme.mesh.bits)).contains(&n) {
                self.operators = operators(&self.scheme, n);
            }
            let next = match &self.past {
                Past::Level(old) => {
                    let next = step(&self.scheme, &*self.solver, n, &self.operators, [&self.now, old])?;
                    with_exact_zeros(&self.scheme, next)
                }
                Past::Skipped { second } => second.clone(),
            };
            self.past = Past::Level(self.swap_current(next));
        }
        if self.current().is_finite() { Ok(()) } else { Err(Error::Overflow { level }) }
    }
}

impl<N: Number> Iterator for Levels<N> {
    type Item = std::result::Result<Matrix<N>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose().map(|made| made.map(|_| self.current().clone()))
    }
}
