//! The steps of all runs as evidence for or against a guess: a few to screen it, and all to confirm it.

use num_complex::Complex64;

use super::cause::Cause;
use super::run::JudgedRun;
use super::thresholds::TOTAL_COLLAPSE;
use super::window::{Window, worst};
use crate::case::Problem;
use crate::check::Region;
use crate::error::Result;
use crate::number::{Matrix, Node};

/// A step that guesses are screened on, at a few of its nodes.
pub struct Sample<'a> {
    pub window: Window<'a>,
    pub probes: Vec<Node>,
    /// Under the scheme.
    pub ratio: f64,
}

impl<'a> Sample<'a> {
    /// The first probe is the worst node of a bad step, and the largest value of a good one.
    pub fn new(window: Window<'a>, ratio: f64) -> Self {
        let is_bad = ratio > window.tolerance;
        let sizes =
            if is_bad { window.ratios(&[]) } else { window.levels[0].values().map(Complex64::l1_norm) };
        let (node, largest) = worst(&sizes);
        Self { probes: window.probes(node), ratio: if is_bad { largest } else { ratio }, window }
    }

    pub fn is_bad(&self) -> bool {
        self.ratio > self.window.tolerance
    }

    /// Whether the step holds under a guess; `None` if the guess needs data that the case lacks.
    pub fn holds_under(&self, causes: &[Cause]) -> Option<bool> {
        let (step, limit) = (self.window.step(causes), limit(&self.window, self.ratio));
        let mut ratios = self.probes.iter().map(|&node| self.window.ratio(&step, node));
        ratios
            .find(|ratio| ratio.is_nan() || *ratio > limit)
            .map_or(Some(true), |ratio| (!ratio.is_nan()).then_some(false))
    }

    /// The real and imaginary parts of the residual at every `stride`-th probe, in units of the tolerance.
    pub fn rows(&self, causes: &[Cause], stride: usize) -> impl Iterator<Item = f64> {
        let (step, allowed) = (self.window.step(causes), self.window.unit * self.window.tolerance);
        let residual = move |&node: &Node| step.residual(&self.window.values(), node).unscale(allowed);
        self.probes.iter().step_by(stride).map(residual).flat_map(|z| [z.re, z.im])
    }
}

/// The largest ratio at which a guess explains a step whose ratio under the scheme is `before`.
fn limit(window: &Window, before: f64) -> f64 {
    if window.has_blown_up { -1.0 } else { window.tolerance.max(before / TOTAL_COLLAPSE) }
}

/// How a guess that no step contradicts fares on one run.
#[derive(Debug, Clone, Default)]
pub struct Review {
    /// How many bad steps it explains, and their worst ratio without and with it.
    pub explained: usize,
    pub before: f64,
    pub after: f64,
    /// The bad levels to which it makes no difference, and where the first of them is wrong.
    pub left: Vec<usize>,
    pub left_at: Option<Region>,
}

pub struct Evidence<'a, P> {
    /// Each run, with the tolerance under which it is taken.
    pub runs: Vec<(&'a JudgedRun<'a, P>, f64)>,
    /// The bad ones first.
    pub samples: Vec<Sample<'a>>,
}

impl<'a, P: Problem> Evidence<'a, P> {
    /// Samples early, middle and late steps of each run, both bad and good.
    pub fn new(runs: Vec<(&'a JudgedRun<'a, P>, f64)>) -> Result<Self> {
        let mut samples = Vec::new();
        for &(run, tolerance) in &runs {
            let (bad, good): (Vec<_>, Vec<_>) = run.steps.iter().partition(|(_, ratio)| *ratio > tolerance);
            let early_good = if bad.is_empty() { 6 } else { 2 };
            for (steps, early) in [(bad, 3), (good, early_good)] {
                let later = [steps.len() / 4, steps.len() / 2, steps.len().saturating_sub(1)];
                for (_, &(level, ratio)) in
                    steps.into_iter().enumerate().filter(|(k, _)| *k < early || later.contains(k))
                {
                    samples.push(Sample::new(run.window(level, tolerance)?, ratio));
                }
            }
        }
        samples.retain(|sample| bears_on_causes(&sample.window));
        samples.sort_by_key(|sample| !sample.is_bad());
        Ok(Self { runs, samples })
    }

    pub fn bad_samples(&self) -> impl Iterator<Item = &Sample<'a>> {
        self.samples.iter().filter(|sample| sample.is_bad())
    }

    /// Whether a guess explains the first bad sample on which it can be tried.
    pub fn explains_first(&self, causes: &[Cause]) -> bool {
        self.bad_samples().find_map(|sample| sample.holds_under(causes)) == Some(true)
    }

    /// Whether each cause is needed on some sample. One that only calls for data that the case lacks would
    /// otherwise join any guess, and excuse it from the steps that contradict it.
    pub fn needs_each(&self, causes: &[Cause]) -> bool {
        let is_needed = |k: usize| {
            let others = [&causes[..k], &causes[k + 1..]].concat();
            self.samples.iter().any(|sample| {
                sample.holds_under(causes) == Some(true) && sample.holds_under(&others) != Some(true)
            })
        };
        (0..causes.len()).all(is_needed)
    }

    /// Tries a guess on every node of every step. If one contradicts it, that step joins the samples.
    pub fn review(&mut self, causes: &[Cause]) -> Result<Option<Vec<Review>>> {
        let (mut reviews, mut untried) = (Vec::new(), 0);
        for &(run, tolerance) in &self.runs {
            let mut review = Review::default();
            for &(level, before) in &run.steps {
                let window = run.window(level, tolerance)?;
                if !bears_on_causes(&window) {
                    break;
                }
                let ratios = window.ratios(causes);
                match (before > tolerance, worst(&ratios)) {
                    (is_bad, (_, after)) if after.is_nan() => untried += usize::from(is_bad),
                    (false, (_, after)) if after <= tolerance => {}
                    (true, (_, after)) if after <= limit(&window, before) => {
                        review.explained += 1;
                        (review.before, review.after) = (review.before.max(before), review.after.max(after));
                    }
                    (true, (node, _)) if !window.has_blown_up && !window.is_touched_by(causes) => {
                        review.left.push(level);
                        review.left_at.get_or_insert_with(|| region(&ratios, node, tolerance));
                    }
                    (_, (node, _)) => {
                        self.samples.push(Sample { probes: window.probes(node), ratio: before, window });
                        return Ok(None);
                    }
                }
            }
            reviews.push(review);
        }
        Ok((reviews.iter().map(|review| review.explained).sum::<usize>() > untried).then_some(reviews))
    }
}

/// With α = 0 a faulty solve may divide by zero, and how far it then blows up says nothing.
fn bears_on_causes(window: &Window) -> bool {
    !window.has_blown_up || window.scheme.weights[0] != 0.0
}

fn region(ratios: &Matrix<f64>, worst: Node, tolerance: f64) -> Region {
    let nodes: Vec<Node> = ratios.nodes().filter(|&node| ratios[node] > tolerance).collect();
    // One wrong value shows at its neighbours too.
    let is_one = nodes.iter().all(|&(j, m)| j.abs_diff(worst.0) + m.abs_diff(worst.1) <= 1);
    Region::of(if is_one { std::slice::from_ref(&worst) } else { &nodes }, ratios.side() - 1)
}
