//! One run of a solver that has had its verdict, as f64 sees it.

use std::sync::Arc;

use num_complex::Complex64;

use super::model::CaseModel;
use super::output_mistake::Viewed;
use super::thresholds::LARGEST_UNIT;
use super::window::Window;
use crate::case::{Case, Problem, SolverKind};
use crate::check::residual::{Equations, Level, Residual};
use crate::check::rounding::{DOUBLE_EPSILON, Rounding};
use crate::check::{Selection, Verdict};
use crate::error::Result;
use crate::formats::Resolution;
use crate::number::{DOUBLE_BITS, Magnitude};

type Shared = Arc<Level<Complex64>>;

pub struct JudgedRun<'a, P> {
    pub case: &'a Case<P>,
    pub verdict: &'a Verdict,
    /// The levels that can still be read: all that were judged, or the last three of a stream.
    pub levels: Viewed<'a>,
    pub equations: Equations<Complex64>,
    pub model: CaseModel<'a>,
    /// That of the verdict, or that of f64 for a finer file.
    pub tolerance: f64,
    /// The levels past 0 with their ratios, for as long as f64 can evaluate a guess.
    pub steps: Vec<(usize, f64)>,
}

impl<'a, P: Problem> JudgedRun<'a, P> {
    pub fn new(case: &'a Case<P>, levels: impl Into<Viewed<'a>>, verdict: &'a Verdict) -> Result<Self> {
        let mut run = Self::without_steps(case, levels.into(), verdict)?;
        for level in run.selection().with_equation().filter(|&level| level > 0) {
            match run.residual(run.levels, level)?.map(|residual| (residual.ratio(), residual.unit)) {
                Some((ratio, unit)) if ratio.is_finite() && unit <= LARGEST_UNIT.into() => {
                    run.steps.push((level, ratio))
                }
                _ => break,
            }
        }
        Ok(run)
    }

    /// The same at no cost, for looking at a few steps.
    pub fn without_steps(case: &'a Case<P>, levels: Viewed<'a>, verdict: &'a Verdict) -> Result<Self> {
        let (mut rounding, mut tolerance) = (verdict.rounding, verdict.tolerance);
        if rounding.epsilon < DOUBLE_EPSILON {
            tolerance *= (rounding.epsilon / DOUBLE_EPSILON).to_f64();
            let resolution =
                Resolution { absolute: verdict.resolution.absolute, ..Resolution::binary(DOUBLE_BITS) };
            rounding = Rounding::of(resolution, case.intervals());
            tolerance = tolerance.max(rounding.tolerance);
        }
        let equations = Equations::new(case, rounding, DOUBLE_BITS, SolverKind::Engine)?;
        Ok(Self {
            case,
            verdict,
            levels,
            equations,
            model: CaseModel::new(case)?,
            tolerance,
            steps: Vec::new(),
        })
    }

    pub fn selection(&self) -> Selection {
        self.levels.candidate.selection
    }

    /// A level that is held, or level 0.
    pub fn level(&self, n: usize) -> Result<Shared> {
        Ok(self
            .equations
            .stored(self.levels.level(n)?.unwrap_or_else(|| self.equations.scheme.data.initial.clone())))
    }

    /// Level `n` and those just before it that `levels` has, three at most and the newest first.
    pub fn ending_with(&self, levels: Viewed, n: usize) -> Result<Vec<Shared>> {
        let held = (n.saturating_sub(2)..=n).rev().map_while(|n| levels.level(n).transpose());
        held.map(|level| Ok(self.equations.stored(level?))).collect()
    }

    pub fn residual(&self, levels: Viewed, level: usize) -> Result<Option<Residual<Complex64>>> {
        self.equations.residual(level, &self.ending_with(levels, level)?)
    }

    pub fn bad_levels(&self) -> Vec<usize> {
        self.steps.iter().filter(|(_, ratio)| *ratio > self.tolerance).map(|&(level, _)| level).collect()
    }

    /// The step that makes `level`, to be judged under `tolerance`.
    pub fn window(&self, level: usize, tolerance: f64) -> Result<Window<'_>> {
        let (levels, scale) = self.equations.step(
            level - 1,
            &self.ending_with(self.levels, level)?,
            &self.equations.sources(level - 1)?,
        )?;
        Ok(Window::new(&self.model, levels, scale, tolerance))
    }

    /// A ratio of the verdict, in units of another ε.
    pub fn in_units_of(&self, epsilon: Magnitude, ratio: f64) -> f64 {
        (self.verdict.rounding.epsilon / epsilon * ratio).to_f64()
    }
}
