//! Causes that change no coefficient: arithmetic of too few bits, and zeros that are not exact.

use num_complex::Complex64;

use super::equation::{GridData, Values};
use super::evidence::Evidence;
use super::least_squares::{norm, solve};
use super::window::Window;
use crate::case::Problem;
use crate::check::arithmetic::Working;
use crate::check::tolerances::{self, NOISE_SPREAD, QUIETEST_NOISE, ROUGHNESS};
use crate::error::Result;
use crate::number::{Magnitude, Matrix};

/// Whether every part of every value is an f32.
pub fn is_single(level: &Matrix<Complex64>) -> bool {
    level.entries().iter().flat_map(|z| [z.re, z.im]).all(|part| f64::from(part as f32) == part)
}

/// Whether the ratios, in units of an arithmetic's ε, are what its rounding leaves at every step.
pub fn is_rounding_sized(ratios: impl Iterator<Item = f64>, intervals: usize) -> bool {
    let mut ratios: Vec<f64> = ratios.collect();
    ratios.sort_by(f64::total_cmp);
    let (Some(median), Some(worst)) = (ratios.get(ratios.len() / 2), ratios.last()) else { return false };
    *median >= QUIETEST_NOISE && *worst <= (median * NOISE_SPREAD).min(tolerances::arithmetic(intervals))
}

/// Whether the residual has the size of rounding to `epsilon`, and no pattern.
pub fn is_rounding<P: Problem>(evidence: &Evidence<P>, epsilon: Magnitude) -> Result<bool> {
    let (noise, intervals) = (evidence.equations.model.noise, evidence.equations.case.intervals());
    let ratios = || evidence.steps.iter().map(|(_, ratio)| ratio * (noise.epsilon / epsilon).to_f64());
    // The first step has an allowance that is made for the file's precision.
    if !is_rounding_sized(ratios().skip(usize::from(evidence.steps.len() > 1)), intervals) {
        return Ok(false);
    }
    let middle = (evidence.steps.len() - 1) / 2;
    let window = |place: usize| evidence.window(evidence.steps[place.min(evidence.steps.len() - 1)].0);
    let (earlier, later) = (window(middle)?, window(middle + 1)?);
    let is_stored_single = is_single(later.levels[0].values());
    if is_stored_single && ratios().all(|ratio| ratio < NOISE_SPREAD) {
        return Ok(true);
    }
    let rows = |window: &Window, factor: Complex64| {
        let step = window.step(&[]);
        let residuals = window.levels[0].values().nodes().map(|node| window.scaled(&step, node) * factor);
        residuals.flat_map(|z| [z.re, z.im]).collect::<Vec<f64>>()
    };
    let target = rows(&later, Complex64::ONE);
    let fit = solve(&[&rows(&earlier, Complex64::ONE), &rows(&earlier, Complex64::I)], &target, 0.0);
    // Rounding is everywhere, so a good share of the entries come near their root mean square.
    let typical = norm(&target) / (target.len() as f64).sqrt();
    let is_spread =
        4 * target.iter().filter(|part| part.abs() * NOISE_SPREAD > typical).count() > target.len();
    let in_time = fit.map_or(0.0, |(_, left)| left);
    // A dense solver repeats its rounding at every step, but not at every node.
    let jumps = |gap: usize| norm(&target.iter().zip(&target[gap..]).map(|(a, b)| a - b).collect::<Vec<_>>());
    let in_space = if is_stored_single { jumps(2).max(jumps(2 * (intervals + 1))) } else { 0.0 };
    Ok(is_spread && in_time.max(in_space) > ROUGHNESS * norm(&target))
}

/// If the residual is 2l·f of a rounding error where the solution is 0, the size of that error.
///
/// A source that is made from the exact solution then has a fixed extra profile at the zeros of u₀,
/// which turns with the rest of the source.
pub fn inexact_zeros<P: Problem>(evidence: &Evidence<P>) -> Result<Option<Magnitude>> {
    let (model, initial) = (&evidence.equations.model, &evidence.equations.scheme.data.initial);
    let (mut profile, mut peak, mut steps) = (None::<Matrix<Complex64>>, None, 0);
    for &(level, ratio) in evidence.steps.iter().filter(|(level, _)| *level > 1) {
        let window = evidence.window(level)?;
        let (step, values) = (window.step(&[]), window.values());
        let g = |node| values.table(GridData::Source(0), node);
        let loudest = |&a: &_, &b: &_| g(a).norm_sqr().total_cmp(&g(b).norm_sqr());
        let turn = g(*peak.get_or_insert_with(|| initial.nodes().max_by(loudest).unwrap_or_default()));
        let profile = profile.get_or_insert_with(|| {
            Matrix::from_fn(initial.side(), |j, m| match initial[(j, m)] {
                Complex64::ZERO => step.residual(&values, (j, m)) / turn,
                _ => Complex64::ZERO,
            })
        });
        let left = |node| {
            (step.residual(&values, node) - profile[node] * turn).unscale(window.unit).norm_sqr().sqrt()
        };
        if ratio <= evidence.tolerance || !initial.nodes().all(|node| left(node) <= evidence.tolerance) {
            return Ok(None);
        }
        steps += 1;
    }
    let largest = evidence
        .bad_samples()
        .filter(|sample| sample.window.level > 1)
        .map(|sample| sample.ratio * sample.window.unit);
    let error = (Magnitude::from(largest.fold(0.0, f64::max)) / (model.l * 2.0)).pow(1.0 / model.power);
    let is_rounding = error > Magnitude::ZERO && error <= model.noise.uncertainty(Working::norm(initial));
    Ok((steps > 1 && is_rounding).then_some(error))
}
