//! Fitting coefficients of the scheme to a residual, by least squares.

use super::cause::{Cause, Scope, Slip};
use super::evidence::Sample;
use super::least_squares::{norm, solve};
use super::terms::{Contribution, TERMS};
use super::thresholds::{CLEAR_SLOPE, DEEP_COLLAPSE, TERM_NOISE, VALUES_PER_TERM};
use super::window::distinct;

/// Gauss–Newton needs one round for a linear term, and under ten for θ.
const ROUNDS: usize = 30;

/// A fit to the residual at every `stride`-th probe of some samples, on top of causes that are taken as given.
pub struct Fit<'a> {
    samples: &'a [&'a Sample<'a>],
    stride: usize,
    given: &'a [Cause],
    scope: Scope,
    residual: Vec<f64>,
    /// The length of a residual whose entries are all at the tolerance.
    enough: f64,
}

impl<'a> Fit<'a> {
    pub fn new(samples: &'a [&'a Sample<'a>], stride: usize, given: &'a [Cause], scope: Scope) -> Self {
        let residual: Vec<f64> = samples.iter().flat_map(|sample| sample.rows(given, stride)).collect();
        Self { samples, stride, given, scope, enough: (residual.len() as f64 / 2.0).sqrt(), residual }
    }

    fn causes(&self, changes: &[(&'static Contribution, f64)]) -> Vec<Cause> {
        let fitted =
            changes.iter().map(|&(term, x)| Cause { slip: Slip::Fitted(term, x), scope: self.scope });
        self.given.iter().copied().chain(fitted).collect()
    }

    fn rows(&self, changes: &[(&'static Contribution, f64)]) -> Vec<f64> {
        let causes = self.causes(changes);
        self.samples.iter().flat_map(|sample| sample.rows(&causes, self.stride)).collect()
    }

    /// The residual's derivative in change `k`, where it is `rows`.
    fn slope(&self, changes: &[(&'static Contribution, f64)], k: usize, rows: &[f64]) -> Vec<f64> {
        // A curved term takes the shortest step that stands clear of rounding.
        let mut step = if changes[k].0.is_linear { 1.0 } else { 1e-30 };
        loop {
            let mut moved = changes.to_vec();
            moved[k].1 += step;
            let difference: Vec<f64> =
                self.rows(&moved).iter().zip(rows).map(|(moved, row)| moved - row).collect();
            if step > 1e-4 || norm(&difference) > CLEAR_SLOPE * TERM_NOISE * self.enough {
                return difference.iter().map(|entry| entry / step).collect();
            }
            step *= 1e3;
        }
    }

    /// Gauss–Newton from no change. The causes and the length that is left, if that is within the tolerance.
    pub fn of(&self, terms: &[&'static Contribution]) -> Option<(Vec<Cause>, f64)> {
        if distinct(self.residual.iter().copied()) <= VALUES_PER_TERM * terms.len() {
            return None;
        }
        let mut changes: Vec<_> = terms.iter().map(|&term| (term, 0.0)).collect();
        let mut rows = self.residual.clone();
        for _ in 0..ROUNDS {
            let slopes: Vec<_> = (0..terms.len()).map(|k| self.slope(&changes, k, &rows)).collect();
            let (steps, _) = solve(&slopes, &rows, TERM_NOISE * self.enough)?;
            let moved = |share: f64| {
                let moved: Vec<_> =
                    changes.iter().zip(&steps).map(|(&(term, x), step)| (term, x + share * step)).collect();
                (self.rows(&moved), moved)
            };
            // A full step may overshoot in θ.
            match [1.0, 0.25].into_iter().map(moved).find(|(moved, _)| norm(moved) < 0.9 * norm(&rows)) {
                Some(better) => (rows, changes) = better,
                None => break,
            }
        }
        (norm(&rows) <= self.enough).then(|| (self.causes(&changes), norm(&rows)))
    }

    /// Whether some change of all the linear terms together would explain the residual.
    pub fn is_made_of_the_schemes_terms(&self) -> bool {
        let (mut slopes, mut left) = (Vec::new(), f64::INFINITY);
        for term in TERMS.iter().filter(|term| term.is_linear && !term.fixes_scale) {
            slopes.push(self.slope(&[(term, 0.0)], 0, &self.residual));
            match solve(&slopes, &self.residual, TERM_NOISE * self.enough) {
                Some((_, length)) => left = length,
                None => _ = slopes.pop(),
            }
        }
        left <= self.enough.min(norm(&self.residual) / DEEP_COLLAPSE)
            && distinct(self.residual.iter().copied()) > VALUES_PER_TERM * slopes.len()
    }
}
