//! Simpler problems, on which one part of a solver works alone. A part is blamed only for what they show.

use num_complex::Complex64;

use super::comparison::Comparison;
use super::coverage::{Coverage, modulus};
use super::grids::Refine;
use super::place::Place;
use super::problem::{Continuum, Known, free_mode};
use super::study::{Plan, Solve, Study};
use super::trend::{LOWEST_ORDER, TINY, Trend};
use crate::error::Result;
use crate::number::Exact;
use crate::spec::Grid;

/// Constant data. They are real, so that they come back however the levels are saved, and f does not vanish there.
const CONSTANT: f64 = 1.5;
/// The amplitudes at which f is tried after a pass. Further out, a solver's absolute tolerances would begin to count.
const AMPLITUDES: [f64; 2] = [0.01, 30.0];
/// The large one is lowered until |u|^(−2θ) is no more than this, so that the time need not be cut by more.
const LARGEST_POWER: f64 = 1e3;
/// Constant data have kept their shape and size if they are this near them, as a share. That admits a loose iteration.
const UNCHANGED: f64 = 1e-4;
/// A wrong f turns them. An inexact step may also change their modulus, by this share of the way that they move.
const TURNED: f64 = 0.25;
/// A slip in saving or in the clock is named if undoing it divides the error by this.
const COLLAPSE: f64 = 10.0;
/// In this many times h², an error that is made at a wall spreads to the next node at most.
const SHORT_RUN: f64 = 1.0 / 16.0;

/// A study beside the main one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Experiment {
    /// h and l are both halved, after a study that halved one.
    Consistency,
    /// Constant data of this size and no source, after a pass.
    Amplitude(f64),
    Time,
    Space,
    /// θ = 0, so f = 0, and no source.
    Linear,
    /// That, with a source.
    Source,
    /// Constant data of this size and no source, so f alone acts.
    Nonlinearity(f64),
    /// f and Δ, with no source.
    Coupling,
}

/// What the experiments show. `docs/converge.md` has a line on each.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Blame {
    Transposed,
    Conjugated,
    StepTooMany,
    StepTooFew,
    OtherEquation,
    /// The last level does not depend on g.
    NoSource,
    Time,
    Space,
    Constants,
    ThetaZero,
    Linear,
    Source,
    /// The error of f alone stops falling.
    WrongF,
    /// It falls, at too low an order.
    Nonlinearity,
    /// The linear part alone and f alone both lose the order.
    SharedByAll,
    /// The linear part keeps it, and f and g each lose it.
    SharedByTerms,
    Coupling,
}

/// The experiments on one solver, and what they have shown.
#[derive(Debug, Clone, Default)]
pub struct Evidence {
    pub studies: Vec<(Experiment, Study)>,
    pub blames: Vec<Blame>,
    pub place: Option<Place>,
}

pub(super) struct Experimenter<'a, 'b> {
    pub problem: &'a Continuum,
    pub coverage: &'a Coverage,
    pub plan: Plan,
    pub solve: &'a mut Solve<'b>,
    pub evidence: Evidence,
}

impl Experimenter<'_, '_> {
    /// Whatever else must pass after `main` has, or else the cause of the first study that fails.
    pub fn follow_up(&mut self, main: &Study, tries_amplitudes: bool) -> Result<()> {
        let mut joint = main.clone();
        // The changes between grids fall just as well if the solver has the wrong equation.
        if main.uses_changes && main.has_passed() {
            self.plan = Plan { refine: Refine::Both, expected: LOWEST_ORDER, ..self.plan };
            joint = self.run(Experiment::Consistency, self.problem, self.plan)?.clone();
        }
        match &joint.finest {
            _ if joint.has_passed() && tries_amplitudes => self.try_amplitudes(joint.share().max(TINY)),
            Some(finest) if joint.has_failed() && joint.trend != Trend::BlowsUp => {
                self.evidence.blames = self.explain(&joint, finest)?;
                // An error of the time stepping lies wherever the solution moves fastest, which tells nothing.
                let is_in_time = matches!(
                    self.evidence.blames[..],
                    [Blame::Time, ..] | [Blame::StepTooMany | Blame::StepTooFew]
                );
                if !is_in_time || self.evidence.blames.contains(&Blame::Space) {
                    self.evidence.place = Some(self.place(finest)?);
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn run(&mut self, experiment: Experiment, problem: &Continuum, plan: Plan) -> Result<&Study> {
        let studies = &mut self.evidence.studies;
        studies.push((experiment, Study::run(problem, plan, self.solve)?));
        Ok(&studies[studies.len() - 1].1)
    }

    /// Constant data with no source, for a time in which f turns them by about a radian at most.
    fn constant(&self, theta: &Exact, size: f64) -> Continuum {
        let power = -2.0 * theta.to_f64();
        let rate = libm::pow(size, power).max(1.0) * power.abs().max(1.0);
        self.problem.variant(theta, Known::Initial(format!("{size:e}"))).shortened(1.0 / rate)
    }

    /// The plan for constant data, whose error need only go to zero.
    fn probe(&self, close_enough: f64) -> Plan {
        Plan { refine: Refine::Time, expected: LOWEST_ORDER, close_enough: Some(close_enough), ..self.plan }
    }

    fn try_amplitudes(&mut self, close_enough: f64) -> Result<()> {
        let theta = &self.problem.theta;
        let highest = libm::pow(LARGEST_POWER, 1.0 / (-2.0 * theta.to_f64()).max(1.0));
        for size in AMPLITUDES.map(|size| two_digits(size.min(highest))) {
            let study =
                self.run(Experiment::Amplitude(size), &self.constant(theta, size), self.probe(close_enough))?;
            if !study.has_passed() {
                self.evidence.blames = Vec::from_iter((study.trend == Trend::Lower).then_some(Blame::WrongF));
                break;
            }
        }
        Ok(())
    }

    fn explain(&mut self, failed: &Study, finest: &Comparison) -> Result<Vec<Blame>> {
        let (problem, has_wrong_limit) = (self.problem, failed.has_wrong_limit());
        let slip = self.slip(finest, !has_wrong_limit)?;
        if slip.is_some() || failed.trend == Trend::Jumps {
            return Ok(Vec::from_iter(slip));
        }
        let (Known::Solution(data) | Known::Initial(data)) = &problem.known;
        let without_source = problem.variant(&problem.theta, Known::Initial(data.clone()));
        let ignores_source = self.coverage.has_source
            && finest.is_repeated_by(&without_source.on(&finest.grid, self.plan.nodes)?, self.solve)?;
        let mut blames = Vec::new();
        match failed.refine {
            Refine::Space => blames.push(Blame::Space),
            Refine::Time => blames.push(Blame::Time),
            Refine::Both if has_wrong_limit => blames.push(Blame::OtherEquation),
            Refine::Both if failed.stands_still() => {}
            Refine::Both => {
                for (experiment, refine, blame) in [
                    (Experiment::Time, Refine::Time, Blame::Time),
                    (Experiment::Space, Refine::Space, Blame::Space),
                ] {
                    if self.run(experiment, problem, Plan { refine, ..self.plan })?.has_failed() {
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
        blames.extend(ignores_source.then_some(Blame::NoSource));
        blames.extend(self.parts(Plan { refine, ..self.plan }, &without_source)?);
        Ok(blames)
    }

    /// A slip whose undoing collapses the error.
    fn slip(
        &self,
        Comparison { grid, level, solution }: &Comparison,
        tries_clock: bool,
    ) -> Result<Option<Blame>> {
        let mut undone = vec![
            (Blame::Transposed, level.clone().transposed().minus(solution)),
            (Blame::Conjugated, level.map(Complex64::conj).minus(solution)),
        ];
        let clocks = [(Blame::StepTooMany, grid.steps + 1), (Blame::StepTooFew, grid.steps - 1)];
        for (slip, steps) in clocks.into_iter().filter(|_| tries_clock) {
            let other = self.problem.over(&Grid { steps, ..grid.clone() });
            // A formula need not hold past the last time.
            let then = other.on(&other.grid, self.plan.nodes).and_then(|posed| other.solution(&posed));
            undone.extend(then.ok().map(|then| (slip, level.minus(&then.level))));
        }
        let error = level.minus(solution).largest();
        Ok(undone.into_iter().find(|(_, left)| COLLAPSE * left.largest() < error).map(|(slip, _)| slip))
    }

    /// A part is blamed only if it fails where the parts that it rests on have passed.
    fn parts(&mut self, plan: Plan, without_source: &Continuum) -> Result<Vec<Blame>> {
        let (problem, zero) = (self.problem, Exact::default());
        let mut blames = Vec::from_iter(self.constants_at_theta_zero()?);
        if blames == [Blame::Constants] {
            return Ok(blames);
        }
        // A solver with periodic walls may have been given a periodic problem on purpose.
        let waves = if self.coverage.is_periodic { [[2, 0], [2, 2]] } else { [[1, 0], [1, 2]] };
        let [first, second] = waves.map(|wave| free_mode(&problem.grid, wave));
        let modes = problem.variant(&zero, Known::Initial(format!("{first} + (1 + i)/2*{second}")));
        let linear =
            blames.is_empty().then(|| self.run(Experiment::Linear, &modes, plan).map(Study::outcome));
        let linear = linear.transpose()?.flatten();

        let Coverage { least, largest, .. } = *self.coverage;
        let (mut nonlinearity, mut is_wrong_f) = (Some(true), false);
        for size in [largest, least.max(AMPLITUDES[0] * largest)].map(two_digits) {
            if nonlinearity != Some(false) {
                let study =
                    self.run(Experiment::Nonlinearity(size), &self.constant(&problem.theta, size), plan)?;
                is_wrong_f = study.stands_still();
                nonlinearity = if study.has_passed() { nonlinearity } else { study.outcome() };
            }
        }
        let forced = problem.variant(&zero, problem.known.clone());
        let tries_source =
            linear == Some(true) && self.coverage.has_source && Coverage::of(&forced)?.has_source;
        let source = if tries_source { self.run(Experiment::Source, &forced, plan)?.outcome() } else { None };
        let fails = |outcome: Option<bool>| outcome == Some(false);
        blames.extend(match (fails(linear), fails(nonlinearity), fails(source)) {
            (true, true, _) => Some(Blame::SharedByAll),
            (true, false, _) => Some(Blame::Linear),
            (false, true, true) => Some(Blame::SharedByTerms),
            (false, true, false) => Some(if is_wrong_f { Blame::WrongF } else { Blame::Nonlinearity }),
            (false, false, true) => Some(Blame::Source),
            (false, false, false) => None,
        });
        // Zeros of u cost the order whenever f meets Δ, through no fault of the solver's.
        if linear == Some(true)
            && nonlinearity == Some(true)
            && problem.theta != zero
            && !self.coverage.has_zeros
            && self.run(Experiment::Coupling, without_source, plan)?.has_failed()
        {
            blames.push(Blame::Coupling);
        }
        Ok(blames)
    }

    /// At θ = 0 constant data stand still. If they tend to anything else, θ = 0 cannot serve to switch f off.
    fn constants_at_theta_zero(&mut self) -> Result<Option<Blame>> {
        let study = Study::run(&self.constant(&Exact::default(), CONSTANT), self.probe(0.0), self.solve)?;
        let (None, Some(Comparison { level, .. })) = (&study.no_answer, &study.finest) else {
            return Ok(Some(Blame::ThetaZero));
        };
        let spread = |about: Complex64| level.map(|z| z - about).largest() / CONSTANT;
        let (corner, moved) = (level[(0, 0)], spread(CONSTANT.into()));
        let growth = (modulus(&corner) / CONSTANT - 1.0).abs();
        Ok(match spread(corner) <= UNCHANGED.min(TURNED * moved) && growth <= TURNED * moved.min(1.0) {
            _ if study.has_passed() || study.trend == Trend::BlowsUp => None,
            true => Some(Blame::ThetaZero),
            false => (moved > UNCHANGED).then_some(Blame::Constants),
        })
    }

    /// Where the error is largest and, if the fault may be in the walls, where it arises.
    fn place(&mut self, finest: &Comparison) -> Result<Place> {
        let mut place = Place::of(finest, self.plan.nodes);
        if self
            .evidence
            .blames
            .iter()
            .any(|blame| matches!(blame, Blame::Space | Blame::Linear | Blame::Constants))
        {
            let h = finest.grid.spacing().to_f64();
            let short = self.problem.shortened(SHORT_RUN * h * h);
            if let Some(error) = finest.error_on(&short, self.plan.nodes, self.solve)? {
                place.find_walls(&error, finest.solution.largest());
            }
        }
        Ok(place)
    }
}

fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}
