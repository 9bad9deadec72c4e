//! Putting a solver's own levels into the scheme, one equation at a time.

use std::sync::Arc;

use super::rounding::{LevelSize, Rounding, RoundingModel, StepScale};
use crate::case::{Case, Problem, SolverKind, rounded_weights};
use crate::engine::{CachedLevel, Checking, equation};
use crate::error::Result;
use crate::number::{Magnitude, Matrix, Measured, Node, Norms};
use crate::spec::difference::neighbours;
use crate::spec::{Matrices, Scheme, SourceTime, Start, variants};

/// A level, with its size.
pub struct Level<N> {
    pub cached: CachedLevel<N>,
    pub size: LevelSize,
    pub rms: Magnitude,
}

impl<N: Measured> Level<N> {
    pub fn new(values: Matrix<N>, uncertainty: Magnitude) -> Arc<Self> {
        let Norms { largest: norm, rms } = N::norms(&values);
        Arc::new(Self { cached: CachedLevel::new(values), size: LevelSize { norm, uncertainty }, rms })
    }

    pub fn values(&self) -> &Matrix<N> {
        &self.cached.values
    }
}

/// What is left over in the equation that defines one level.
pub struct Residual<N> {
    pub values: Matrix<N>,
    pub norms: Norms,
    /// The residual that counts as a ratio of 1, away from zeros.
    pub unit: Magnitude,
    /// The level and, if a step makes it, the two before it.
    pub levels: Vec<Arc<Level<N>>>,
    /// Absent if no step makes the level.
    pub step: Option<StepScale>,
}

impl<N: Measured> Residual<N> {
    /// The level less what it should be.
    pub fn against(level: Arc<Level<N>>, expected: &Matrix<N>, unit: Magnitude) -> Self {
        let values = level.values().minus(expected);
        Self { norms: N::norms(&values), values, unit, levels: vec![level], step: None }
    }

    /// The share of a node's residual that counts, once the allowance near zeros is made.
    pub fn share(&self, node: Node) -> f64 {
        let Some(step) = self.step.filter(|step| !step.is_uniform()) else { return 1.0 };
        let sizes = |k: usize, node| self.levels[k].values()[node].size();
        (self.unit / step.at(node, self.values.side() - 1, &sizes)).to_f64()
    }

    /// The largest ratio over the nodes; infinite for a NaN.
    pub fn ratio(&self) -> f64 {
        if self.unit == Magnitude::INFINITE || self.norms.largest == Magnitude::INFINITE {
            return f64::INFINITY;
        }
        if self.step.is_none_or(|step| step.is_uniform()) {
            return (self.norms.largest / self.unit).to_f64();
        }
        // A share is at most 1, so only a node that could be the new worst needs its own.
        let worst = self.values.nodes().fold(Magnitude::ZERO, |worst, node| match self.values[node].size() {
            size if size > worst => worst.max(size * self.share(node)),
            _ => worst,
        });
        (worst / self.unit).to_f64()
    }
}

/// The equations of a case, in one arithmetic.
pub struct Equations<N> {
    pub scheme: Scheme<N>,
    pub model: RoundingModel,
    /// Which code takes the residual.
    solver: SolverKind,
}

impl<N: Checking> Equations<N> {
    pub fn new<P: Problem>(
        case: &Case<P>,
        rounding: Rounding,
        bits: u32,
        solver: SolverKind,
    ) -> Result<Self> {
        let (scheme, l) = (case.scheme::<N>(bits)?, Magnitude::from(case.l()));
        let model = RoundingModel {
            rounding,
            start: case.grid.start.to_f64(),
            l,
            sigma: l * 2.0 / Magnitude::from(case.h()).pow(2.0),
            power: 1.0 - 2.0 * case.theta(),
            nonlinearity: case.reading.nonlinearity,
            has_nodal_lines: !scheme.data.lasting_zeros.is_empty(),
            has_zero_data: scheme.data.initial.entries().iter().all(N::is_zero),
            source_error: Magnitude::ZERO,
        };
        Ok(Self { scheme, model, solver })
    }

    /// A level as the solver stored it.
    pub fn stored(&self, values: Matrix<N>) -> Arc<Level<N>> {
        Level::new(values, self.model.rounding.place)
    }

    /// The residual of level `number`, from that level and as many of the two before it as are known, the newest
    /// first. It is `None` if they are too few.
    pub fn residual(&self, number: usize, levels: &[Arc<Level<N>>]) -> Result<Option<Residual<N>>> {
        let scheme = &self.scheme;
        if number <= usize::from(matches!(scheme.reading.start, Start::Exact | Start::Given)) {
            let second = if number == 1 { variants::second_level(scheme)? } else { None };
            let expected = second.as_ref().unwrap_or(&scheme.data.initial);
            let unit = self.model.data_unit(number, N::norm(expected));
            return Ok(Some(Residual::against(levels[0].clone(), expected, unit)));
        }
        if levels.len() < number.min(3) {
            return Ok(None);
        }
        let sources = self.sources(number - 1)?;
        let (levels, step) = self.step(number - 1, levels, &sources)?;
        let values = match self.solver {
            SolverKind::Engine => {
                N::residual(scheme, step.n, levels.each_ref().map(|level| &level.cached), &sources)?
            }
            SolverKind::Spec => {
                variants::residual(scheme, step.n, levels.each_ref().map(|level| level.values()))?
            }
        };
        let (norms, levels) = (N::norms(&values), levels.into());
        Ok(Some(Residual { values, norms, unit: step.unit, levels, step: Some(step) }))
    }

    /// The levels n + 1, n and n − 1, and the scale of step `n`. If level 0 is not among those known, the case's is taken.
    pub fn step(
        &self,
        n: usize,
        known: &[Arc<Level<N>>],
        sources: &[Matrix<N>],
    ) -> Result<([Arc<Level<N>>; 3], StepScale)> {
        let (initial, source) =
            (&self.scheme.data.initial, sources.iter().map(N::norm).fold(Magnitude::ZERO, Magnitude::max));
        let supplied = || Level::new(initial.clone(), self.model.rounding.uncertainty(N::norm(initial)));
        let level = |k: usize| known.get(k).cloned().unwrap_or_else(supplied);
        let (next, now) = (level(0), level(1));
        let before = |values| Level::new(values, self.model.uncertainty_before(now.size, source));
        let old = match (n, self.solver) {
            (0, SolverKind::Engine) => before(equation::level_before(&self.scheme, now.values())?),
            (0, SolverKind::Spec) => before(variants::level_before(&self.scheme, now.values())?),
            _ => level(2),
        };
        let (mut scale, zeros) =
            (self.scale(n, [next.size, now.size, old.size], source), &self.scheme.data.lasting_zeros);
        if self.model.has_nodal_lines && zeros.iter().all(|&node| next.values()[node].is_zero()) {
            scale = scale.after_reset([&now, &old].map(|level| asymmetry(level.values(), zeros)));
        }
        Ok(([next, now, old], scale))
    }

    /// The levels of g that step `n` averages: none, one or two.
    pub fn sources(&self, n: usize) -> Result<Vec<Matrix<N>>> {
        let earliest = n as isize - isize::from(self.scheme.reading.source == SourceTime::Averaged);
        (earliest..=n as isize).filter_map(|n| self.scheme.data.source(n).transpose()).collect()
    }

    pub fn scale(&self, n: usize, levels: [LevelSize; 3], source: Magnitude) -> StepScale {
        let [alpha, beta, gamma] = rounded_weights(&self.scheme.reading.weights, n);
        // The gathered form has σα beside C's diagonal.
        let gamma = if self.scheme.reading.matrices == Matrices::Gathered { gamma.max(alpha) } else { gamma };
        self.model.step(n, [alpha, beta, gamma], levels, source)
    }
}

/// How far a level is from being odd about its nodal lines: the largest sum of the four neighbours of a node on them.
fn asymmetry<N: Measured>(level: &Matrix<N>, zeros: &[Node]) -> Magnitude {
    let around = |&(j, m): &Node| {
        let ((west, east), (south, north)) =
            (neighbours(j, level.side() - 1), neighbours(m, level.side() - 1));
        (level[(west, m)].clone() + &level[(east, m)] + &level[(j, south)] + &level[(j, north)]).size()
    };
    zeros.iter().map(around).fold(Magnitude::ZERO, Magnitude::max)
}
