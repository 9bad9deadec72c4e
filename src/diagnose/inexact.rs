//! Residuals that come from no wrong coefficient: too few bits, zeros that are not exact, an iteration that stops early.

use num_complex::Complex64;

use super::cause::Scope;
use super::diagnosis::{Diagnosis, Resemblance};
use super::equation::{GridData, StepValues};
use super::evidence::Evidence;
use super::fit::Fit;
use super::hidden::hidden;
use super::least_squares::{norm, solve};
use super::run::JudgedRun;
use super::window::{Window, worst};
use crate::case::Problem;
use crate::check::arithmetic::Working;
use crate::check::rounding::{DOUBLE_EPSILON, SINGLE_EPSILON};
use crate::check::tolerances::{
    self, IN_PHASE, ITERATION_SPREAD, LOOSEST_ITERATION, NOISE_SPREAD, QUIETEST_NOISE, ROUGHNESS, STORAGE,
};
use crate::engine::CosineSolver;
use crate::error::Result;
use crate::number::{DOUBLE_BITS, Magnitude, Matrix};

/// The inexactness that accounts for a run's residual, if one does.
pub fn explain<P: Problem>(run: &JudgedRun<P>) -> Result<Option<Diagnosis>> {
    if run.bad_levels().is_empty() {
        let ratios =
            run.measurement.ratios.iter().skip(2).map(|&(_, ratio)| run.in_units_of(DOUBLE_EPSILON, ratio));
        let is_double = run.measurement.noise.epsilon < DOUBLE_EPSILON
            && is_rounding_sized(ratios, run.equations.case.intervals());
        return Ok(is_double.then_some(Diagnosis::DoublePrecision));
    }
    if let Some(error) = inexact_zeros(run)? {
        return Ok(Some(Diagnosis::InexactZeros(error)));
    }
    Ok(is_single_precision(run)?.then_some(Diagnosis::SinglePrecision))
}

/// Whether the ratios, in units of an arithmetic's ε, are what its rounding leaves at every step.
fn is_rounding_sized(ratios: impl Iterator<Item = f64>, intervals: usize) -> bool {
    let mut ratios: Vec<f64> = ratios.collect();
    ratios.sort_by(f64::total_cmp);
    let (Some(median), Some(worst)) = (ratios.get(ratios.len() / 2), ratios.last()) else { return false };
    *median >= QUIETEST_NOISE && *worst <= (median * NOISE_SPREAD).min(tolerances::arithmetic(intervals))
}

/// Whether the values are f32 numbers, and the residual has the size of their rounding and no pattern.
pub fn is_single_precision<P: Problem>(run: &JudgedRun<P>) -> Result<bool> {
    let (epsilon, intervals) = (run.equations.model.noise.epsilon, run.equations.case.intervals());
    let ratios = || run.steps.iter().map(|(_, ratio)| ratio * (epsilon / SINGLE_EPSILON).to_f64());
    // The first step has an allowance that is made for the file's precision.
    if !is_rounding_sized(ratios().skip(usize::from(run.steps.len() > 1)), intervals) {
        return Ok(false);
    }
    let middle = (run.steps.len() - 1) / 2;
    let window = |place: usize| run.window(run.steps[place.min(run.steps.len() - 1)].0, run.tolerance);
    let (earlier, later) = (window(middle)?, window(middle + 1)?);
    let distances = || {
        later.levels[0]
            .values()
            .entries()
            .iter()
            .flat_map(|z| [z.re, z.im])
            .map(|x| (x, (f64::from(x as f32) - x).abs()))
    };
    let stored = |x: f64| (epsilon * x * STORAGE + run.equations.model.noise.place).to_f64();
    if distances().any(|(x, distance)| distance > stored(x)) {
        return Ok(false);
    }
    // Text shows only that its values may be f32 numbers, and a binary file that they are.
    let is_stored_single = distances().all(|(_, distance)| distance == 0.0);
    if is_stored_single && ratios().all(|ratio| ratio < NOISE_SPREAD) {
        return Ok(true);
    }
    let rows = |window: &Window, factor: Complex64| {
        residual(window).entries().iter().map(|z| z * factor).flat_map(|z| [z.re, z.im]).collect::<Vec<f64>>()
    };
    let target = rows(&later, Complex64::ONE);
    let fit = solve(&[rows(&earlier, Complex64::ONE), rows(&earlier, Complex64::I)], &target, 0.0);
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

/// The residual under the scheme, in the units of a ratio.
fn residual(window: &Window) -> Matrix<Complex64> {
    let step = window.step(&[]);
    Matrix::from_fn(window.levels[0].values().side(), |j, m| window.scaled(&step, (j, m)))
}

/// If the residual is 2l·f of a rounding error where the solution is 0, the size of that error.
///
/// A source that is made from the exact solution then has a fixed extra profile at the zeros of u₀,
/// which turns with the rest of the source.
fn inexact_zeros<P: Problem>(run: &JudgedRun<P>) -> Result<Option<Magnitude>> {
    let (model, initial) = (&run.equations.model, &run.equations.scheme.data.initial);
    let (mut profile, mut peak, mut steps) = (None::<Matrix<Complex64>>, None, 0);
    let mut largest: f64 = 0.0;
    for &(level, ratio) in run.steps.iter().filter(|(level, _)| *level > 1) {
        let window = run.window(level, run.tolerance)?;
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
        if ratio <= run.tolerance || !initial.nodes().all(|node| left(node) <= run.tolerance) {
            return Ok(None);
        }
        (steps, largest) = (steps + 1, largest.max(ratio * window.unit));
    }
    let error = (Magnitude::from(largest) / (model.l * 2.0)).pow(1.0 / model.power);
    let is_rounding = error > Magnitude::ZERO && error <= model.noise.uncertainty(Working::norm(initial));
    Ok((steps > 1 && is_rounding).then_some(error))
}

/// What the residual of a run looks like, where no cause explains it.
pub fn resemblance<P: Problem>(run: &JudgedRun<P>) -> Result<Resemblance> {
    let evidence = Evidence::new(vec![(run, run.tolerance)])?;
    let later: Vec<_> = evidence.bad_samples().filter(|sample| sample.window.level > 1).collect();
    if later.iter().any(|sample| sample.window.has_blown_up) {
        return Ok(Resemblance::Nothing);
    }
    if Fit::new(&later, 1, &[], Scope::Throughout).is_made_of_the_schemes_terms() {
        return Ok(Resemblance::SeveralCoefficients);
    }
    // An iteration leaves a small residual in most steps that have a solve, and in no other.
    let (bad, worst) = (run.bad_levels(), run.measurement.worst_ratio());
    let has_solve =
        |level: usize| run.equations.case.weights(level - 1).is_some_and(|[alpha, ..]| alpha != 0.0);
    let solves = run.steps.iter().filter(|&&(level, _)| has_solve(level)).count();
    let is_in_solves = 2 * bad.len() > solves && bad.iter().all(|&level| has_solve(level));
    let is_small = run.in_units_of(Magnitude::ONE, worst) < LOOSEST_ITERATION;
    if !is_small
        || !is_in_solves
        || !evidence.bad_samples().all(|sample| is_spread(&sample.window) && !is_in_phase(&sample.window))
    {
        return Ok(Resemblance::Nothing);
    }
    let hidden = hidden(run, 2.0 * run.in_units_of(run.equations.model.noise.epsilon, worst))?;
    // What is visible now is the residual itself, and twice as much again would pass.
    let iteration = Resemblance::Iteration {
        tolerance: 2.0 * worst,
        hidden_error: run.measurement.visible * 3.0,
        hidden_faults: hidden.ids,
    };
    Ok(if hidden.suspect.is_some() { Resemblance::Nothing } else { iteration })
}

/// Whether the residual covers a third of the nodes, and more than half of the lines in each direction.
fn is_spread(window: &Window) -> bool {
    let ratios = window.ratios(&[]);
    let (floor, side) = (worst(&ratios).1 / ITERATION_SPREAD, ratios.side());
    let is_marked = |node| ratios[node] > floor.max(window.tolerance.sqrt());
    let lines = |node: fn(usize, usize) -> (usize, usize)| {
        (0..side).filter(|&a| (0..side).any(|b| is_marked(node(a, b)))).count()
    };
    3 * ratios.nodes().filter(|&node| is_marked(node)).count() >= side * side
        && 2 * lines(|j, m| (j, m)).min(lines(|m, j| (j, m))) > side
}

/// Whether each cosine mode of the residual is a real multiple of that of the new level, or of the barycentre.
fn is_in_phase(window: &Window) -> bool {
    let [next, now, old] = window.levels.each_ref().map(|level| level.values());
    let [alpha, beta, gamma] = window.scheme.weights.map(Complex64::from);
    let cosines = CosineSolver::new(next.side() - 1, DOUBLE_BITS);
    // The allowance near zeros would mix the modes, so the residual is taken without it.
    let (step, values) = (window.step(&[]), window.values());
    let residual = cosines.modes(&Matrix::from_fn(next.side(), |j, m| step.residual(&values, (j, m))));
    [next, &next.times(&alpha).plus(&now.times(&beta)).plus(&old.times(&gamma))].into_iter().any(|level| {
        let products = cosines
            .modes(level)
            .entries()
            .iter()
            .zip(residual.entries())
            .map(|(u, r)| r * u.conj())
            .collect::<Vec<_>>();
        products.iter().map(|z| z.im.abs()).sum::<f64>()
            <= IN_PHASE * products.iter().map(|z| z.re.abs()).sum::<f64>()
    })
}
