//! Putting a candidate's own levels into the scheme, one equation at a time.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use super::arithmetic::Working;
use super::candidate::Candidate;
use super::rounding::{LevelSize, ResidualScale, Rounding, RoundingModel};
use crate::case::{Case, Problem};
use crate::engine::CachedLevel;
use crate::engine::equation::{level_before, residual};
use crate::error::Result;
use crate::number::{Magnitude, Matrix};
use crate::spec::variants::second_level;
use crate::spec::{Matrices, Scheme, Start};

/// One of the candidate's levels, with its size.
pub struct HeldLevel<N> {
    pub(super) level: CachedLevel<N>,
    pub size: LevelSize,
}

impl<N: Working> HeldLevel<N> {
    fn new(values: Matrix<N>, uncertainty: impl FnOnce(Magnitude) -> Magnitude) -> Rc<Self> {
        let norm = N::norm(&values);
        Rc::new(Self {
            level: CachedLevel::new(values),
            size: LevelSize { norm, uncertainty: uncertainty(norm) },
        })
    }

    pub fn values(&self) -> &Matrix<N> {
        &self.level.values
    }
}

/// What is left over in the equation that defines one level.
pub struct Residual<N> {
    pub values: Matrix<N>,
    pub scale: ResidualScale,
    /// The level and, if a step makes it, the two before it.
    pub levels: Vec<Rc<HeldLevel<N>>>,
}

impl<N: Working> Residual<N> {
    /// The level less what it should be.
    pub fn against(level: Rc<HeldLevel<N>>, expected: &Matrix<N>, scale: ResidualScale) -> Self {
        Self { values: level.values().minus(expected), scale, levels: vec![level] }
    }

    /// The share of a node's residual that counts, once the allowance near zeros is made.
    pub fn share(&self, node: (usize, usize)) -> f64 {
        let sizes = |k: usize, node| self.levels[k].values()[node].size();
        (self.scale.unit / self.scale.at(node, self.values.side() - 1, &sizes)).to_f64()
    }

    /// The largest ratio over the nodes.
    pub fn ratio(&self) -> Magnitude {
        let peak = N::norm(&self.values);
        if self.scale.unit == Magnitude::INFINITE {
            return Magnitude::INFINITE;
        }
        if self.scale.is_uniform() || peak == Magnitude::INFINITE {
            return peak / self.scale.unit;
        }
        // A share is at most 1, so only a node that could be the new worst needs its own.
        let (relative, mut worst) = (N::in_units(&self.values, peak), 0.0);
        for node in relative.nodes() {
            let size = relative[node].norm_sqr().sqrt();
            if size > worst {
                worst = f64::max(worst, size * self.share(node));
            }
        }
        peak * worst / self.scale.unit
    }
}

/// The equations of a case, for one candidate, in one arithmetic.
pub struct Equations<'a, P, N> {
    pub case: &'a Case<P>,
    pub candidate: Candidate<'a>,
    pub scheme: Scheme<N>,
    pub model: RoundingModel,
    /// The last three levels that were read.
    recent: RefCell<VecDeque<(usize, Rc<HeldLevel<N>>)>>,
}

impl<'a, P: Problem, N: Working> Equations<'a, P, N> {
    pub fn new(case: &'a Case<P>, candidate: Candidate<'a>, noise: Rounding, bits: u32) -> Result<Self> {
        let (scheme, model) = (case.scheme(bits)?, RoundingModel::new(case, noise));
        Ok(Self { case, candidate, scheme, model, recent: RefCell::default() })
    }

    /// A level that the candidate holds, or level 0.
    pub fn level(&self, n: usize) -> Result<Rc<HeldLevel<N>>> {
        let mut recent = self.recent.borrow_mut();
        if let Some((_, level)) = recent.iter().find(|(number, _)| *number == n) {
            return Ok(level.clone());
        }
        if recent.len() == 3 {
            recent.pop_front();
        }
        let noise = &self.model.noise;
        let level = match self.candidate.level(n, self.scheme.mesh.bits)? {
            Some(values) => HeldLevel::new(values, |_| noise.place),
            None => HeldLevel::new(self.scheme.data.initial.clone(), |norm| noise.uncertainty(norm)),
        };
        recent.push_back((n, level.clone()));
        Ok(level)
    }

    /// Whether a step makes this level; if not, it is data of the case.
    pub fn is_stepped(&self, level: usize) -> bool {
        level > usize::from(matches!(self.scheme.reading.start, Start::Exact | Start::Given))
    }

    /// The residual of a level for which the selection has an equation.
    pub fn residual(&self, level: usize) -> Result<Residual<N>> {
        if self.is_stepped(level) {
            return self.step(level - 1);
        }
        let second = if level == 1 { second_level(&self.scheme)? } else { None };
        let expected = second.as_ref().unwrap_or(&self.scheme.data.initial);
        Ok(Residual::against(self.level(level)?, expected, self.model.data(level, N::norm(expected))))
    }

    /// The levels n + 1, n and n − 1, and the scale of step `n`.
    pub fn window(&self, n: usize) -> Result<([Rc<HeldLevel<N>>; 3], ResidualScale)> {
        let source = self.source_norm(n)?;
        let old = match n.checked_sub(1) {
            Some(before) => self.level(before)?,
            None => {
                let initial = self.level(0)?;
                HeldLevel::new(level_before(&self.scheme, initial.values())?, |_| {
                    self.model.uncertainty_before(initial.size, source)
                })
            }
        };
        let (now, next) = (self.level(n)?, self.level(n + 1)?);
        let scale = self.scale(n, [next.size, now.size, old.size], source);
        Ok(([next, now, old], scale))
    }

    pub fn source_norm(&self, n: usize) -> Result<Magnitude> {
        Ok(self.scheme.data.source(n as isize)?.map_or(Magnitude::ZERO, |g| N::norm(&g)))
    }

    pub fn scale(&self, n: usize, levels: [LevelSize; 3], source: Magnitude) -> ResidualScale {
        let [alpha, beta, gamma] = self.case.weights(n).unwrap_or_default();
        // The gathered form has σα beside C's diagonal.
        let gamma = if self.scheme.reading.matrices == Matrices::Gathered { gamma.max(alpha) } else { gamma };
        self.model.step(n, [alpha, beta, gamma], levels, source)
    }

    fn step(&self, n: usize) -> Result<Residual<N>> {
        let (levels, scale) = self.window(n)?;
        let values = residual(&self.scheme, n, levels.each_ref().map(|held| &held.level))?;
        Ok(Residual { values, scale, levels: levels.into() })
    }
}
