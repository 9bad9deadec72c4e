//! Putting a candidate's own levels into the scheme, one equation at a time.

use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use super::candidate::Candidate;
use super::size::{Size, Working};
use super::slack::{Extent, Gauge, Noise, Slack};
use crate::case::Case;
use crate::error::Result;
use crate::number::Matrix;
use crate::scheme::nonlinearity::flow;
use crate::scheme::{Matrices, Nonlinearity, Problem, Scheme, Start};

pub struct Level<N> {
    pub values: Matrix<N>,
    pub extent: Extent,
    /// Kept, since f of a level enters two steps.
    f: OnceCell<Matrix<N>>,
}

impl<N: Working> Level<N> {
    fn new(values: Matrix<N>, doubt: impl FnOnce(Size) -> Size) -> Rc<Self> {
        let norm = N::norm(&values);
        Rc::new(Self { values, extent: Extent { norm, doubt: doubt(norm) }, f: OnceCell::new() })
    }
}

/// What is left over in the equation that defines one level.
pub struct Residual<N> {
    pub values: Matrix<N>,
    pub slack: Slack,
    /// The level and, if a step makes it, the two before it.
    pub levels: Vec<Rc<Level<N>>>,
}

impl<N: Working> Residual<N> {
    /// The level less what it should be.
    pub fn against(level: Rc<Level<N>>, expected: &Matrix<N>, slack: Slack) -> Self {
        Self { values: level.values.minus(expected), slack, levels: vec![level] }
    }

    /// The share of a node's residual that counts, once the allowance near zeros is made.
    pub fn share(&self, node: (usize, usize)) -> f64 {
        let sizes = |k: usize, node| self.levels[k].values[node].size();
        (self.slack.unit / self.slack.at(node, self.values.side() - 1, &sizes)).to_f64()
    }

    /// The largest ratio over the nodes.
    pub fn ratio(&self) -> Size {
        let peak = N::norm(&self.values);
        if self.slack.unit == Size::INFINITE {
            return Size::INFINITE;
        }
        if self.slack.is_uniform() || peak.0.is_infinite() {
            return peak / self.slack.unit;
        }
        // A share is at most 1, so only a node that could be the new worst needs its own.
        let (relative, mut worst) = (N::in_units(&self.values, peak), 0.0);
        for node in relative.nodes() {
            let size = relative[node].norm_sqr().sqrt();
            if size > worst {
                worst = f64::max(worst, size * self.share(node));
            }
        }
        peak * worst / self.slack.unit
    }
}

/// The equations of a case, for one candidate, in one arithmetic.
pub struct Equations<'a, P, N> {
    pub case: &'a Case<P>,
    pub candidate: Candidate<'a>,
    pub scheme: Scheme<N>,
    pub gauge: Gauge,
    /// The last three levels that were read.
    recent: RefCell<VecDeque<(usize, Rc<Level<N>>)>>,
}

impl<'a, P: Problem, N: Working> Equations<'a, P, N> {
    pub fn new(case: &'a Case<P>, candidate: Candidate<'a>, noise: Noise, bits: u32) -> Result<Self> {
        let (scheme, gauge) = (case.scheme(bits)?, Gauge::new(case, noise));
        Ok(Self { case, candidate, scheme, gauge, recent: RefCell::default() })
    }

    /// A level that the candidate holds, or level 0.
    pub fn level(&self, n: usize) -> Result<Rc<Level<N>>> {
        let mut recent = self.recent.borrow_mut();
        if let Some((_, level)) = recent.iter().find(|(number, _)| *number == n) {
            return Ok(level.clone());
        }
        if recent.len() == 3 {
            recent.pop_front();
        }
        let noise = &self.gauge.noise;
        let level = match self.candidate.level(n, self.scheme.mesh.bits)? {
            Some(values) => Level::new(values, |_| noise.place),
            None => Level::new(self.scheme.data.initial.clone(), |norm| noise.doubt(norm)),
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
        let second = if level == 1 { self.scheme.second_level()? } else { None };
        let expected = second.as_ref().unwrap_or(&self.scheme.data.initial);
        Ok(Residual::against(self.level(level)?, expected, self.gauge.data(level, N::norm(expected))))
    }

    /// The levels n + 1, n and n − 1, and the slack of step `n`.
    pub fn window(&self, n: usize) -> Result<([Rc<Level<N>>; 3], Slack)> {
        let source = self.source_norm(n)?;
        let old = match n.checked_sub(1) {
            Some(before) => self.level(before)?,
            None => {
                let initial = self.level(0)?;
                Level::new(self.scheme.level_before(&initial.values)?, |_| {
                    self.gauge.doubt_before(initial.extent, source)
                })
            }
        };
        let (now, next) = (self.level(n)?, self.level(n + 1)?);
        let slack = self.slack(n, [next.extent, now.extent, old.extent], source);
        Ok(([next, now, old], slack))
    }

    pub fn source_norm(&self, n: usize) -> Result<Size> {
        Ok(self.scheme.data.source(n as isize)?.map_or(Size::ZERO, |g| N::norm(&g)))
    }

    pub fn slack(&self, n: usize, levels: [Extent; 3], source: Size) -> Slack {
        let [alpha, beta, gamma] = self.case.weights(n).unwrap_or_default();
        // The gathered form has σα beside C's diagonal.
        let gamma = if self.scheme.reading.matrices == Matrices::Gathered { gamma.max(alpha) } else { gamma };
        self.gauge.step(n, [alpha, beta, gamma], levels, source)
    }

    fn step(&self, n: usize) -> Result<Residual<N>> {
        let (scheme, operators) = (&self.scheme, self.scheme.operators(n));
        let ([next, now, old], slack) = self.window(n)?;
        let (left, right) = if scheme.reading.nonlinearity == Nonlinearity::Split {
            let right = scheme.right_side(n, &operators, [&now.values, &scheme.flow(&old.values)], None)?;
            (operators.a.lyapunov(&self.flow_back(&next.values)), right)
        } else {
            let f_values = [&now, &old].map(|level| level.f.get_or_init(|| scheme.f(&level.values)));
            let right = scheme.right_side(n, &operators, [&now.values, &old.values], Some(f_values))?;
            (operators.a.lyapunov(&next.values), right)
        };
        Ok(Residual { values: left.minus(&right), slack, levels: vec![next, now, old] })
    }

    /// The V with N(V) = `level`. The flow keeps |u|, so running it backwards undoes it.
    fn flow_back(&self, level: &Matrix<N>) -> Matrix<N> {
        let (back, power) = (-self.scheme.mesh.l.clone(), &self.scheme.power);
        Matrix::build(level.side(), |j, m| flow(&level[(j, m)], &back, power))
    }
}
