//! After a failure: simpler problems, on which one part of a solver works alone.

use num_complex::Complex64;

use super::grids::{Nodes, Refine};
use super::problem::{Continuum, Known, Level, constant, free_mode};
use super::study::{Comparison, Solve, Study};
use super::trend::{LOWEST_ORDER, Trend};
use crate::error::Result;
use crate::number::Exact;
use crate::spec::Start;

/// Constant data. They are real, so that they come back however the levels are saved, and f does not vanish there.
const CONSTANT: f64 = 1.5;
/// Constant data have kept their value if they are this near it, as a share. That admits a loose iteration.
const UNCHANGED: f64 = 1e-4;
/// A wrong f turns them. An inexact step may also change their modulus, by this share of the way that they move.
const TURNED: f64 = 0.25;
/// A slip in saving is named if undoing it divides the error by this.
const COLLAPSE: f64 = 10.0;

/// A study beside the main one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Experiment {
    /// h and l are both halved, after a study that halved one.
    Consistency,
    Time,
    Space,
    /// θ = 0, so f = 0, and no source.
    Linear,
    /// That, with a source.
    Source,
    /// Constant data and no source, so f alone acts.
    Nonlinearity,
    /// f and Δ, with no source.
    Coupling,
}

/// What the experiments show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Blame {
    Transposed,
    Conjugated,
    /// The error does not go to zero.
    OtherEquation,
    Time,
    Space,
    /// Constant data change shape or size at θ = 0.
    Constants,
    /// The solver fails at θ = 0, or its f does not vanish there.
    ThetaZero,
    Linear,
    Source,
    Nonlinearity,
    /// The linear part alone and f alone both lose the order.
    Shared,
    /// f loses the order only beside Δ.
    Coupling,
}

pub(super) struct Experimenter<'a, 'b> {
    pub problem: &'a Continuum,
    pub nodes: Nodes,
    pub expected: f64,
    pub solve: &'a mut Solve<'b>,
    pub studies: Vec<(Experiment, Study)>,
}

impl Experimenter<'_, '_> {
    /// What loses the order in `failed`, as far as can be told.
    pub fn explain(&mut self, failed: &Study) -> Result<Vec<Blame>> {
        if failed.trend != Trend::Lower {
            return Ok(Vec::new());
        }
        if let Some(slip) = failed.finest.as_ref().and_then(slip_in_saving) {
            return Ok(vec![slip]);
        }
        let mut blames = Vec::new();
        let order = failed.order().unwrap_or(0.0);
        match failed.refine {
            Refine::Space => blames.push(Blame::Space),
            Refine::Time => blames.push(Blame::Time),
            Refine::Both if order < LOWEST_ORDER / 2.0 => blames.push(Blame::OtherEquation),
            Refine::Both => {
                let directions = [
                    (Experiment::Time, Refine::Time, Blame::Time),
                    (Experiment::Space, Refine::Space, Blame::Space),
                ];
                for (experiment, refine, blame) in directions {
                    if self.run(experiment, self.problem, refine)?.has_failed() {
                        blames.push(blame);
                    }
                }
            }
        }
        // Halving only the step at fault cancels the error of the other, which could hide a small loss.
        let refine = match blames[..] {
            [Blame::Time] => Refine::Time,
            [Blame::Space] => Refine::Space,
            _ => Refine::Both,
        };
        blames.extend(self.parts(refine, blames == [Blame::OtherEquation])?);
        Ok(blames)
    }

    fn run(&mut self, experiment: Experiment, problem: &Continuum, refine: Refine) -> Result<&Study> {
        self.studies.push((experiment, Study::run(problem, refine, self.nodes, self.expected, self.solve)?));
        Ok(&self.studies[self.studies.len() - 1].1)
    }

    /// The problem with another θ and other data.
    fn variant(&self, theta: &Exact, known: Known) -> Continuum {
        let mut variant = Continuum { theta: theta.clone(), known, stated: None, ..self.problem.clone() };
        if matches!(variant.known, Known::Initial(_)) && variant.reading.start == Start::Exact {
            variant.reading.start = Start::Analytic;
        }
        variant
    }

    /// A part is blamed only if it fails where the parts that it rests on have passed.
    fn parts(&mut self, refine: Refine, has_other_limit: bool) -> Result<Vec<Blame>> {
        let Continuum { grid, theta, known, .. } = self.problem;
        let (zero, Known::Solution(data) | Known::Initial(data)) = (Exact::default(), known);
        let mut blames = Vec::from_iter(self.constants_at_theta_zero()?);
        if blames == [Blame::Constants] {
            return Ok(blames);
        }
        // Each is true for a pass, false for a failure, and absent where the experiment cannot tell.
        let outcome = |this: &mut Self, experiment, theta: &Exact, known| -> Result<Option<bool>> {
            let study = this.run(experiment, &this.variant(theta, known), refine)?;
            Ok((study.has_passed() || study.has_failed()).then(|| study.has_passed()))
        };
        let modes = format!("{} + (1 + i)/2*{}", free_mode(grid, [1, 0]), free_mode(grid, [1, 2]));
        let linear = if blames.is_empty() {
            outcome(self, Experiment::Linear, &zero, Known::Solution(modes))?
        } else {
            None
        };
        let turning = Known::Solution(constant(grid, theta, &CONSTANT.to_string()));
        let nonlinearity = outcome(self, Experiment::Nonlinearity, theta, turning)?;
        match (linear, nonlinearity) {
            (Some(false), Some(false)) => blames.push(Blame::Shared),
            (Some(false), _) => blames.push(Blame::Linear),
            (_, Some(false)) => blames.push(Blame::Nonlinearity),
            _ => {}
        }
        if linear == Some(true) {
            if outcome(self, Experiment::Source, &zero, known.clone())? == Some(false) {
                blames.push(Blame::Source);
            }
            // This problem has no exact solution, so it cannot show a wrong limit.
            if nonlinearity == Some(true)
                && !has_other_limit
                && *theta != zero
                && outcome(self, Experiment::Coupling, theta, Known::Initial(data.clone()))? == Some(false)
            {
                blames.push(Blame::Coupling);
            }
        }
        Ok(blames)
    }

    /// At θ = 0 constant data stand still. If they do not, θ = 0 cannot serve to switch f off.
    fn constants_at_theta_zero(&mut self) -> Result<Option<Blame>> {
        let still = self.variant(&Exact::default(), Known::Solution(CONSTANT.to_string()));
        let posed = still.on(&Refine::Both.grids(&still.grid)[1], self.nodes)?;
        let Ok(answer) = (self.solve)(&posed)? else { return Ok(Some(Blame::ThetaZero)) };
        let spread = |about: Complex64| answer.level.map(|z| z - about).largest() / CONSTANT;
        let corner = answer.level[(0, 0)];
        let growth = (corner.norm_sqr().sqrt() / CONSTANT - 1.0).abs();
        let has_turned = spread(corner) <= UNCHANGED && growth <= TURNED * spread(CONSTANT.into()).min(1.0);
        Ok((spread(CONSTANT.into()) > UNCHANGED).then_some(if has_turned {
            Blame::ThetaZero
        } else {
            Blame::Constants
        }))
    }
}

fn slip_in_saving(Comparison { level, solution }: &Comparison) -> Option<Blame> {
    let error = |level: &Level| level.minus(solution).largest();
    let undone =
        [(Blame::Transposed, level.clone().transposed()), (Blame::Conjugated, level.map(Complex64::conj))];
    undone.into_iter().find(|(_, undone)| COLLAPSE * error(undone) < error(level)).map(|(slip, _)| slip)
}
