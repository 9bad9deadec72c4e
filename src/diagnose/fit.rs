//! Fitting the scheme's coefficients to a residual: the fewest terms whose change makes it collapse.

use super::cause::{Cause, Scope, Slip};
use super::evidence::Sample;
use super::least_squares::{norm, solve, triangular};
use super::terms::{TERMS, Term};
use super::window::distinct;
use crate::check::tolerances::{CLEAR_SLOPE, TERM_NOISE, VALUES_PER_TERM};

/// Every group of up to this many terms is tried. Larger groups come from dropping terms from all.
const LARGEST_GROUP: usize = 4;
/// Gauss–Newton needs one round for a linear term, and under ten for θ.
const ROUNDS: usize = 30;
/// The rounds in which a group takes its step whether or not that helps.
const BLIND_ROUNDS: usize = 4;

/// A fit on top of some causes that are taken as given.
pub struct Fit<'a> {
    samples: &'a [&'a Sample<'a>],
    given: &'a [Cause],
    scope: Scope,
    residual: Vec<f64>,
    /// The length of a residual whose entries are all at the tolerance.
    enough: f64,
}

/// Terms with their fitted changes.
type Changes = Vec<(&'static Term, f64)>;

impl<'a> Fit<'a> {
    pub fn new(samples: &'a [&'a Sample<'a>], given: &'a [Cause], scope: Scope, tolerance: f64) -> Self {
        let residual: Vec<f64> = samples.iter().flat_map(|sample| sample.rows(given)).collect();
        Self { samples, given, scope, enough: tolerance * (residual.len() as f64 / 2.0).sqrt(), residual }
    }

    fn causes(&self, changes: &[(&'static Term, f64)]) -> Vec<Cause> {
        let fitted =
            changes.iter().map(|&(term, x)| Cause { slip: Slip::Fitted(term, x), scope: self.scope });
        self.given.iter().copied().chain(fitted).collect()
    }

    fn rows(&self, changes: &[(&'static Term, f64)]) -> Vec<f64> {
        let causes = self.causes(changes);
        self.samples.iter().flat_map(|sample| sample.rows(&causes)).collect()
    }

    fn noise(&self) -> f64 {
        TERM_NOISE * self.enough
    }

    /// The residual's derivative in change `k`, where it is `rows`.
    fn slope(&self, changes: &[(&'static Term, f64)], k: usize, rows: &[f64], is_linear: bool) -> Vec<f64> {
        // A curved term takes the shortest step that stands clear of rounding.
        let mut step = if is_linear { 1.0 } else { 1e-30 };
        loop {
            let mut moved = changes.to_vec();
            moved[k].1 += step;
            let difference: Vec<f64> =
                self.rows(&moved).iter().zip(rows).map(|(moved, row)| moved - row).collect();
            if step > 1e-4 || norm(&difference) > CLEAR_SLOPE * self.noise() {
                return difference.iter().map(|entry| entry / step).collect();
            }
            step *= 1e3;
        }
    }

    /// Gauss–Newton from no change. The causes and the length left, if that is small enough.
    pub fn refine(&self, terms: &[&'static Term], is_linear: bool) -> Option<(Vec<Cause>, f64)> {
        if distinct(self.residual.iter().copied()) <= VALUES_PER_TERM * terms.len() {
            return None;
        }
        let (mut changes, mut rows): (Changes, _) =
            (terms.iter().map(|&term| (term, 0.0)).collect(), self.residual.clone());
        for round in 0..ROUNDS {
            let slopes: Vec<_> =
                (0..terms.len()).map(|k| self.slope(&changes, k, &rows, is_linear)).collect();
            let (steps, _) =
                solve(&slopes.iter().map(Vec::as_slice).collect::<Vec<_>>(), &rows, self.noise())?;
            let moved = |share: f64| {
                let moved: Changes =
                    changes.iter().zip(&steps).map(|(&(term, x), step)| (term, x + share * step)).collect();
                (self.rows(&moved), moved)
            };
            // A full step may overshoot in θ. Terms that multiply each other get worse before they get better.
            let is_early = terms.len() > 1 && round < BLIND_ROUNDS && norm(&rows) > self.enough;
            match [1.0, 0.25]
                .into_iter()
                .map(moved)
                .find(|(moved, _)| is_early || norm(moved) < 0.9 * norm(&rows))
            {
                Some(better) => (rows, changes) = better,
                None => break,
            }
        }
        (norm(&rows) <= self.enough).then(|| (self.causes(&changes), norm(&rows)))
    }

    /// The single term, linear or not, that fits best.
    pub fn one_term(&self) -> Option<Vec<Cause>> {
        least(TERMS.iter().filter_map(|term| self.refine(&[term], false)))
    }

    /// The smallest group of linear terms that fits, of at most `most`.
    pub fn linear_terms(&self, most: usize) -> Option<Vec<Cause>> {
        let column = |term: &'static Term| (term, self.slope(&[(term, 0.0)], 0, &self.residual, true));
        let is_seen = |(_, column): &(_, Vec<f64>)| (self.noise()..f64::INFINITY).contains(&norm(column));
        let (terms, mut columns): (Vec<_>, Vec<_>) =
            TERMS.iter().filter(|term| term.joins_groups).map(column).filter(is_seen).unzip();
        columns.push(self.residual.clone());
        let columns = triangular(columns);
        let left = |group: &[usize]| {
            let chosen: Vec<_> = group.iter().map(|&k| columns[k].as_slice()).collect();
            solve(&chosen, &columns[terms.len()], self.noise()).map(|(_, left)| left)
        };
        let fits = |group: &[usize]| left(group).is_some_and(|left| left <= self.enough);
        let refined =
            |group: &[usize]| self.refine(&group.iter().map(|&k| terms[k]).collect::<Vec<_>>(), true);

        let mut all = Vec::new();
        for k in 0..terms.len() {
            all.push(k);
            if left(&all).is_none() {
                all.pop();
            }
        }
        // If all terms together do not fit, no group of them does.
        if !fits(&all) {
            return None;
        }
        for size in 1..=most.min(LARGEST_GROUP) {
            let fitting = groups(terms.len(), size).into_iter().filter(|group| fits(group));
            if let Some(causes) = least(fitting.take(TERMS.len()).filter_map(|group| refined(&group))) {
                return Some(causes);
            }
        }
        for k in (0..all.len()).rev() {
            let dropped = all.remove(k);
            if !fits(&all) {
                all.insert(k, dropped);
            }
        }
        (all.len() <= most).then(|| refined(&all)).flatten().map(|(causes, _)| causes)
    }
}

/// The earliest fit, unless a later one leaves under half as much.
fn least(fits: impl Iterator<Item = (Vec<Cause>, f64)>) -> Option<Vec<Cause>> {
    fits.reduce(|best, fit| if 2.0 * fit.1 < best.1 { fit } else { best }).map(|(causes, _)| causes)
}

/// Every rising list of `size` numbers below `count`.
pub fn groups(count: usize, size: usize) -> Vec<Vec<usize>> {
    (0..size).fold(vec![Vec::new()], |groups, _| {
        let longer = |group: &Vec<usize>| {
            (group.last().map_or(0, |last| last + 1)..count)
                .map(|next| [&group[..], &[next]].concat())
                .collect::<Vec<_>>()
        };
        groups.iter().flat_map(longer).collect()
    })
}
