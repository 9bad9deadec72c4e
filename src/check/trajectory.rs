//! The weaker verdict, for levels whose equations the file does not hold: a comparison with a
//! high-precision run, under a tolerance measured by perturbing the case.

use rug::Complex;

use super::arithmetic::Working;
use super::locate::Failure;
use super::perturbation::{Perturbed, PerturbedRuns};
use super::residual::{Equations, Residual};
use super::rounding::{DOUBLE_EPSILON, LevelSize};
use super::scan::Scan;
use super::tolerances::{self, PERTURBATION, SENSITIVITY_MARGIN};
use crate::case::{Case, Problem, Progress};
use crate::engine::Levels;
use crate::error::Result;
use crate::number::Magnitude;

/// Compares every held level that has no equation.
pub fn compare<P: Problem>(
    equations: &Equations<P, Complex>,
    tolerance: f64,
    progress: &dyn Progress,
) -> Result<Scan> {
    if equations.model.noise.arithmetic < DOUBLE_EPSILON {
        compare_with(equations, tolerance, progress, |case| case.levels_at(equations.scheme.mesh.bits))
    } else {
        compare_with(equations, tolerance, progress, |case| case.levels())
    }
}

fn compare_with<P: Problem, N: Working>(
    equations: &Equations<P, Complex>,
    tolerance: f64,
    progress: &dyn Progress,
    begin: impl Fn(&Case<Perturbed<P>>) -> Result<Levels<N>>,
) -> Result<Scan> {
    let Equations { case, candidate, model, .. } = equations;
    let (selection, noise) = (candidate.selection, model.noise);
    let is_compared = |level: usize| selection.index(level).is_some() && !selection.has_equation(level);
    let last = selection.levels().filter(|&level| is_compared(level)).last().unwrap_or(0);
    // The scale is in units of the file's ε, and the noise is that of the solver's arithmetic.
    let to_noise =
        noise.arithmetic / noise.epsilon * (tolerances::arithmetic(case.intervals()) * PERTURBATION);
    let mut plain = *model;
    plain.noise.place = Magnitude::ZERO;

    let mut reference = case.levels_at(equations.scheme.mesh.bits)?;
    let mut norms = [Working::norm(reference.current()); 3];
    let mut runs =
        PerturbedRuns::new(case, noise.epsilon * to_noise, plain.data(0, norms[0]).unit * to_noise, begin)?;

    let nodes = (case.intervals() as u64 + 1).pow(2);
    progress.expect(nodes * (last as u64 + 1));
    let mut scan = Scan::new();
    // Errors that all point one way add up, even where nothing amplifies them.
    let (mut added, mut strayed) = (Magnitude::ZERO, Magnitude::ZERO);
    for level in 0..=last {
        reference.advance()?;
        norms = [Working::norm(reference.current()), norms[0], norms[1]];
        let unit = match level.checked_sub(1) {
            Some(n) => {
                let levels = norms.map(|norm| LevelSize { norm, uncertainty: Magnitude::ZERO });
                equations.scale(n, levels, Magnitude::ZERO).unit
            }
            None => plain.data(0, norms[0]).unit,
        };
        runs.advance(unit * to_noise)?;
        added = added + unit * to_noise;
        progress.advance(nodes);
        if !is_compared(level) {
            continue;
        }
        strayed = strayed.max(runs.spread(reference.current()));
        let stored = noise.epsilon * norms[0] * tolerances::STORAGE + noise.place;
        let allowed = (strayed + added) * SENSITIVITY_MARGIN + stored;
        let mut scale = plain.data(level, norms[0]);
        scale.unit = allowed.min(Magnitude::power_of_two(1 << 32)) / Magnitude::from(noise.tolerance);
        let residual = Residual::against(equations.level(level)?, reference.current(), scale);
        let ratio = residual.ratio().to_f64();
        scan.ratios.push((level, ratio));
        scan.note_visible(scale.unit * (tolerance + ratio), norms[0]);
        scan.coarseness = scan.coarseness.min(if norms[0] == Magnitude::ZERO {
            Magnitude::ZERO
        } else {
            allowed / norms[0]
        });
        if ratio > tolerance && scan.failure.is_none() {
            scan.failure = Some(Failure::direct(level, &residual, tolerance));
        }
    }
    Ok(scan)
}
