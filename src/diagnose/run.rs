//! One run of a solver that has had its verdict, as f64 sees it.

use num_complex::Complex64;

use super::model::CaseModel;
use super::window::Window;
use crate::case::{Case, Problem};
use crate::check::Measurement;
use crate::check::candidate::Candidate;
use crate::check::residual::Equations;
use crate::check::rounding::{DOUBLE_EPSILON, Rounding};
use crate::check::tolerances::LARGEST_UNIT;
use crate::error::Result;
use crate::formats::Resolution;
use crate::number::{DOUBLE_BITS, Magnitude};

pub struct JudgedRun<'a, P> {
    pub measurement: &'a Measurement,
    pub equations: Equations<'a, P, Complex64>,
    pub model: CaseModel<'a>,
    /// That of the verdict, or that of f64 for a finer file.
    pub tolerance: f64,
    /// The levels past 0 with their ratios, for as long as f64 can evaluate a guess.
    pub steps: Vec<(usize, f64)>,
}

impl<'a, P: Problem> JudgedRun<'a, P> {
    pub fn new(case: &'a Case<P>, candidate: Candidate<'a>, measurement: &'a Measurement) -> Result<Self> {
        let (mut noise, mut tolerance) = (measurement.noise, measurement.tolerance);
        if noise.epsilon < DOUBLE_EPSILON {
            tolerance *= (noise.epsilon / DOUBLE_EPSILON).to_f64();
            let resolution =
                Resolution { absolute: candidate.resolution.absolute, ..Resolution::binary(DOUBLE_BITS) };
            noise = Rounding::of(resolution, case.intervals());
            tolerance = tolerance.max(noise.tolerance);
        }
        let (equations, mut steps) = (Equations::new(case, candidate, noise, DOUBLE_BITS)?, Vec::new());
        for level in candidate.selection.with_equation().filter(|&level| level > 0) {
            let residual = equations.residual(level)?;
            let ratio = residual.ratio().to_f64();
            if !ratio.is_finite() || residual.scale.unit > LARGEST_UNIT.into() {
                break;
            }
            steps.push((level, ratio));
        }
        Ok(Self { measurement, equations, model: CaseModel::new(case)?, tolerance, steps })
    }

    pub fn bad_levels(&self) -> Vec<usize> {
        self.steps.iter().filter(|(_, ratio)| *ratio > self.tolerance).map(|&(level, _)| level).collect()
    }

    /// The step that makes `level`, to be judged under `tolerance`.
    pub fn window(&self, level: usize, tolerance: f64) -> Result<Window<'_>> {
        Window::new(&self.equations, &self.model, level, tolerance)
    }

    /// A ratio of the verdict, in units of another ε.
    pub fn in_units_of(&self, epsilon: Magnitude, ratio: f64) -> f64 {
        (self.measurement.noise.epsilon / epsilon * ratio).to_f64()
    }
}
