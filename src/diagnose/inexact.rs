//! Residuals that come from no wrong coefficient: too few bits, zeros that are not exact, an iteration that stops early.

use num_complex::Complex64;

use super::cause::Scope;
use super::diagnosis::{Diagnosis, Resemblance};
use super::equation::{GridData, StepValues};
use super::evidence::Evidence;
use super::fit::Fit;
use super::hidden::Hidden;
use super::run::JudgedRun;
use super::thresholds::{IN_PHASE, ITERATION_SPREAD, LOOSEST_ITERATION, QUIETEST_NOISE};
use super::window::{Window, worst};
use crate::case::Problem;
use crate::check::rounding::{DOUBLE_EPSILON, SINGLE_EPSILON};
use crate::check::tolerances::{self, NOISE_SPREAD, STORAGE};
use crate::check::{Candidate, CheckOptions, is_rough};
use crate::engine::CosineSolver;
use crate::error::Result;
use crate::formats::Resolution;
use crate::number::{DOUBLE_BITS, Magnitude, Matrix, Measured};

/// The inexactness that accounts for a run's residual, if one does.
pub fn explain<P: Problem>(run: &JudgedRun<P>) -> Result<Option<Diagnosis>> {
    if run.bad_levels().is_empty() {
        let ratios =
            run.verdict.ratios.iter().skip(2).map(|ratio| run.in_units_of(DOUBLE_EPSILON, ratio.value));
        let is_double =
            run.verdict.rounding.epsilon < DOUBLE_EPSILON && is_rounding_sized(ratios, run.case.intervals());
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

/// Whether the values of a finer file are f32 numbers, and would pass as such.
fn is_single_precision<P: Problem>(run: &JudgedRun<P>) -> Result<bool> {
    let (rounding, middle) = (run.equations.model.rounding, run.steps[run.steps.len() / 2].0);
    let Some(residual) = run.residual(run.levels, middle)?.filter(|_| rounding.epsilon < SINGLE_EPSILON)
    else {
        return Ok(false);
    };
    let are_within = |distance: &dyn Fn(f64) -> f64| {
        let mut parts = residual.levels[0].values().entries().iter().flat_map(|z| [z.re, z.im]);
        parts.all(|x| (f64::from(x as f32) - x).abs() <= distance(x))
    };
    // A binary file shows that its values are f32 numbers, and text only that they may be.
    let stored = |x: f64| (rounding.epsilon * x * STORAGE + rounding.place).to_f64();
    if !(are_within(&|_| 0.0) || are_within(&stored) && is_rough(&residual)) {
        return Ok(false);
    }
    let as_single =
        Candidate { resolution: Resolution::binary(f32::MANTISSA_DIGITS), ..run.levels.candidate };
    Ok(as_single.verdict(run.case, CheckOptions::default().local(), &())?.failure.is_none())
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
    let is_rounding = error > Magnitude::ZERO && error <= model.rounding.uncertainty(Measured::norm(initial));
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
    let (bad, worst) = (run.bad_levels(), run.verdict.worst_ratio());
    let has_solve = |level: usize| run.case.weights(level - 1).is_some_and(|[alpha, ..]| alpha != 0.0);
    let solves = run.steps.iter().filter(|&&(level, _)| has_solve(level)).count();
    let is_in_solves = 2 * bad.len() > solves && bad.iter().all(|&level| has_solve(level));
    let is_small = run.in_units_of(Magnitude::ONE, worst) < LOOSEST_ITERATION;
    if !is_small
        || !is_in_solves
        || !evidence.bad_samples().all(|sample| is_spread(&sample.window) && !is_in_phase(&sample.window))
    {
        return Ok(Resemblance::Nothing);
    }
    let hidden = Hidden::of(run, 2.0 * run.in_units_of(run.equations.model.rounding.epsilon, worst))?;
    // What is visible now is the residual itself, and twice as much again would pass.
    let iteration = Resemblance::Iteration {
        tolerance: 2.0 * worst,
        hidden_error: run.verdict.visible * 3.0,
        hidden_faults: hidden.by_precision(),
    };
    Ok(if hidden.suspect().is_some() { Resemblance::Nothing } else { iteration })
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
