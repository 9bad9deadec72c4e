//! The steps of a candidate as evidence for or against a guess: a few to screen it, and all to confirm it.

use num_complex::Complex64;

use super::cause::Cause;
use super::model::Model;
use super::window::{Window, worst};
use crate::case::Problem;
use crate::check::region::Region;
use crate::check::residual::Equations;
use crate::check::tolerances::{LARGEST_UNIT, UNCHANGED};
use crate::error::Result;
use crate::number::Node;

/// A step that guesses are screened on, at a few of its nodes.
pub struct Sample<'a> {
    pub window: Window<'a>,
    pub probes: Vec<Node>,
    /// Under the scheme.
    pub ratio: f64,
}

impl Sample<'_> {
    pub fn passes(&self, causes: &[Cause], tolerance: f64) -> bool {
        let step = self.window.step(causes);
        self.probes.iter().all(|&node| self.window.ratio(&step, node) <= tolerance)
    }

    /// The real and imaginary parts of the residual at the probes, in the units of a ratio.
    pub fn rows(&self, causes: &[Cause]) -> impl Iterator<Item = f64> {
        let step = self.window.step(causes);
        let residual =
            move |&node: &Node| step.residual(&self.window.values(), node).unscale(self.window.unit);
        self.probes.iter().map(residual).flat_map(|z| [z.re, z.im])
    }
}

/// How a guess fares on every step.
#[derive(Debug, Clone, Default)]
pub struct Review {
    /// The bad levels that pass under the guess, and their worst ratio without and with it.
    pub mended: Vec<usize>,
    pub before: f64,
    pub after: f64,
    /// The bad levels that are still bad, and where the first of them is.
    pub left: Vec<usize>,
    pub left_at: Option<Region>,
    /// Whether the guess made no difference to those.
    pub left_untouched: bool,
    /// How many good levels the guess makes bad.
    pub broken: usize,
}

impl Review {
    pub fn is_complete(&self) -> bool {
        self.left.is_empty() && self.broken == 0
    }
}

pub struct Evidence<'a, P> {
    pub equations: &'a Equations<'a, P, Complex64>,
    pub model: &'a Model<'a>,
    pub tolerance: f64,
    /// The levels past 0 with their ratios, for as long as f64 can evaluate a guess.
    pub steps: Vec<(usize, f64)>,
    pub samples: Vec<Sample<'a>>,
}

impl<'a, P: Problem> Evidence<'a, P> {
    pub fn new(
        equations: &'a Equations<'a, P, Complex64>,
        model: &'a Model<'a>,
        tolerance: f64,
    ) -> Result<Self> {
        let (selection, mut steps) = (equations.candidate.selection, Vec::new());
        for level in selection.with_equation().filter(|&level| level > 0) {
            let residual = equations.residual(level)?;
            let ratio = residual.ratio().to_f64();
            if !ratio.is_finite() || residual.scale.unit.to_f64() > LARGEST_UNIT {
                break;
            }
            steps.push((level, ratio));
        }
        Ok(Self { equations, model, tolerance, steps, samples: Vec::new() })
    }

    pub fn bad_levels(&self) -> Vec<usize> {
        self.steps.iter().filter(|(_, ratio)| *ratio > self.tolerance).map(|&(level, _)| level).collect()
    }

    pub fn window(&self, level: usize) -> Result<Window<'a>> {
        Window::new(self.equations, self.model, level)
    }

    /// Samples some early, middle and late bad steps, and then good ones.
    pub fn sample(&mut self) -> Result<()> {
        let (bad, good): (Vec<_>, Vec<_>) = self.steps.iter().partition(|(_, ratio)| *ratio > self.tolerance);
        let spread = |steps: Vec<&(usize, f64)>, early: usize| {
            let places = (0..early).chain([steps.len() / 4, steps.len() / 2, steps.len().saturating_sub(1)]);
            places.filter_map(|place| Some(steps.get(place)?.0)).collect::<Vec<_>>()
        };
        let early_good = if bad.is_empty() { 6 } else { 2 };
        for level in [spread(bad, 3), spread(good, early_good)].concat() {
            if self.samples.iter().all(|sample| sample.window.level != level) {
                let window = self.window(level)?;
                let (node, ratio) = worst(&window.ratios(&[]));
                self.samples.push(Sample { probes: window.probes(node), ratio, window });
            }
        }
        Ok(())
    }

    pub fn bad_samples(&self) -> impl Iterator<Item = &Sample<'a>> {
        self.samples.iter().filter(|sample| sample.ratio > self.tolerance)
    }

    /// Tries a guess on every node of every step. The first step that it fails joins the samples.
    pub fn review(&mut self, causes: &[Cause]) -> Result<Review> {
        let (mut review, mut surprise) = (Review { left_untouched: true, ..Review::default() }, None);
        for &(level, before) in &self.steps {
            let window = self.window(level)?;
            let ratios = window.ratios(causes);
            let (node, after) = worst(&ratios);
            match (before > self.tolerance, after > self.tolerance) {
                (false, false) => {}
                (false, true) => review.broken += 1,
                (true, false) => {
                    review.mended.push(level);
                    (review.before, review.after) = (review.before.max(before), review.after.max(after));
                }
                (true, true) => {
                    review.left.push(level);
                    review.left_untouched &= (after / before - 1.0).abs() < UNCHANGED;
                    review.left_at.get_or_insert_with(|| {
                        let nodes: Vec<Node> =
                            ratios.nodes().filter(|&node| ratios[node] > self.tolerance).collect();
                        // One wrong value shows at its neighbours too.
                        let is_one = nodes.iter().all(|&(j, m)| j.abs_diff(node.0) + m.abs_diff(node.1) <= 1);
                        Region::of(
                            if is_one { std::slice::from_ref(&node) } else { &nodes },
                            ratios.side() - 1,
                        )
                    });
                }
            }
            if after > self.tolerance && surprise.is_none() {
                surprise = Some(Sample { probes: window.probes(node), ratio: before, window });
            }
        }
        let is_new = |_: &Sample| self.samples.iter().all(|sample| sample.passes(causes, self.tolerance));
        self.samples.extend(surprise.filter(is_new));
        Ok(review)
    }
}
