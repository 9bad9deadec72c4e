//! The weaker verdict, for levels whose equations the file does not hold: a comparison with a
//! high-precision run, under a tolerance measured by perturbing the case.

use std::sync::{Arc, Mutex, PoisonError};

use num_complex::Complex64;
use rug::Complex;

use super::locate::Failure;
use super::residual::{Equations, Residual};
use super::scan::Scan;
use super::size::{Size, Working};
use super::slack::{DOUBLE_EPSILON, Extent};
use super::tolerances::{self, PERTURBATION, SENSITIVITY_MARGIN};
use crate::case::{Case, Progress};
use crate::error::{Error, Result};
use crate::number::{Exact, Matrix, Number};
use crate::scheme::{Data, Levels, Mesh, Problem, split_mix};

/// How many perturbed runs are made. Odd ones repeat their noise at every step, as a biased solver would.
const RUNS: u64 = 4;

/// The size of the noise to add next, shared between the comparison and the problems that it runs.
type Dial = Arc<Mutex<Size>>;

/// A problem with noise in its initial data and, through the source, in every step.
struct Perturbed<'a, P> {
    problem: &'a P,
    seed: u64,
    /// The relative noise in the initial data, and their max norm.
    initial: Size,
    norm: Size,
    dial: Dial,
}

/// `values` plus noise of max norm about `size`.
fn shaken<N: Number>(values: &Matrix<N>, size: Size, seed: u64, bits: u32) -> Matrix<N> {
    let size = N::exact(&Exact::from(size.to_float().to_rational().unwrap_or_default()), bits);
    Matrix::build(values.side(), |j, m| {
        let draw = split_mix(seed, (j * values.side() + m) as u64);
        let part = |bits: u64| f64::from(bits as i32) / f64::from(i32::MAX);
        N::from_f64(Complex64::new(part(draw), part(draw >> 32)), bits).scaled(&size) + &values[(j, m)]
    })
}

impl<P: Problem> Problem for Perturbed<'_, P> {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>> {
        let (seed, bits, dial) = (self.seed, mesh.bits, self.dial.clone());
        let noise = move || *dial.lock().unwrap_or_else(PoisonError::into_inner);
        let (plain, mut data) = (self.problem.data(mesh)?, self.problem.data(mesh)?);
        // Relative noise: data are rounded, not solved for, and f would magnify noise at their zeros.
        let ones = plain.initial.map(|_| N::fraction(1, 1, bits));
        let factors = shaken(&ones, self.initial, seed, bits);
        data.initial = Matrix::build(ones.side(), |j, m| plain.initial[(j, m)].clone() * &factors[(j, m)]);
        // A plain cosine misses the nodal lines of a mode, and a solver does not keep them.
        let missed = shaken(&plain.initial, self.initial * self.norm, seed, bits);
        for node in std::mem::take(&mut data.lasting_zeros) {
            data.initial[node] = missed[node].clone();
        }
        let (zero, two_l) = (N::fraction(0, 1, bits), Size::of(2.0 * mesh.grid.step.to_f64()));
        Ok(data.with_source(move |n| {
            let source = plain.source(n)?.unwrap_or_else(|| plain.initial.map(|_| zero.clone()));
            let draw = if seed % 2 == 0 { n.unsigned_abs() as u64 } else { 0 };
            Ok(shaken(&source, noise() / two_l, split_mix(seed, draw), bits))
        }))
    }
}

/// Compares every held level that has no equation.
pub fn compare<P: Problem>(
    equations: &Equations<P, Complex>,
    tolerance: f64,
    progress: &dyn Progress,
) -> Result<Scan> {
    if equations.gauge.noise.arithmetic < DOUBLE_EPSILON {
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
    let Equations { case, candidate, gauge, .. } = equations;
    let (selection, noise) = (candidate.selection, gauge.noise);
    let is_compared = |level: usize| selection.index(level).is_some() && !selection.has_equation(level);
    let last = selection.levels().filter(|&level| is_compared(level)).last().unwrap_or(0);
    // The slack is in units of the file's ε, and the noise is that of the solver's arithmetic.
    let to_noise =
        noise.arithmetic / noise.epsilon * (tolerances::arithmetic(case.intervals()) * PERTURBATION);
    let mut plain = *gauge;
    plain.noise.place = Size::ZERO;

    let mut reference = case.levels_at(equations.scheme.mesh.bits)?;
    let mut norms = [Working::norm(reference.current()); 3];
    let dial = Dial::new(Mutex::new(plain.data(0, norms[0]).unit * to_noise));
    let start = |seed: u64| {
        let Case { name, grid, theta, reading, problem } = *case;
        let problem = Perturbed {
            problem,
            seed,
            initial: noise.epsilon * to_noise,
            norm: norms[0],
            dial: dial.clone(),
        };
        begin(&Case {
            name: name.clone(),
            grid: grid.clone(),
            theta: theta.clone(),
            reading: reading.clone(),
            problem,
        })
    };
    let mut runs = (0..RUNS).map(start).collect::<Result<Vec<_>>>()?;

    let nodes = (case.intervals() as u64 + 1).pow(2);
    progress.expect(nodes * (last as u64 + 1));
    let mut scan = Scan::new();
    // Errors that all point one way add up, even where nothing amplifies them.
    let (mut added, mut strayed) = (Size::ZERO, Size::ZERO);
    for level in 0..=last {
        reference.advance()?;
        norms = [Working::norm(reference.current()), norms[0], norms[1]];
        let unit = match level.checked_sub(1) {
            Some(n) => {
                let levels = norms.map(|norm| Extent { norm, doubt: Size::ZERO });
                equations.slack(n, levels, Size::ZERO).unit
            }
            None => plain.data(0, norms[0]).unit,
        };
        *dial.lock().unwrap_or_else(PoisonError::into_inner) = unit * to_noise;
        added = added + unit * to_noise;
        for run in &mut runs {
            match run.advance() {
                Err(Error::Overflow { .. }) => strayed = Size::INFINITE,
                other => _ = other?,
            }
        }
        progress.advance(nodes);
        if !is_compared(level) {
            continue;
        }
        let distance =
            |run: &Levels<N>| Working::norm(&reference.current().minus(&run.current().map(N::to_complex)));
        strayed = runs.iter().map(distance).fold(strayed, Size::max);
        let stored = noise.epsilon * norms[0] * tolerances::STORAGE + noise.place;
        let allowed = (strayed + added) * SENSITIVITY_MARGIN + stored;
        let mut slack = plain.data(level, norms[0]);
        slack.unit = allowed.min(Size(f64::MAX)) / Size::of(noise.tolerance);
        let residual = Residual::against(equations.level(level)?, reference.current(), slack);
        let ratio = residual.ratio().to_f64();
        scan.ratios.push((level, ratio));
        scan.note_visible(slack.unit * (tolerance + ratio), norms[0]);
        scan.coarseness =
            scan.coarseness.min(if norms[0] == Size::ZERO { Size::ZERO } else { allowed / norms[0] });
        if ratio > tolerance && scan.failure.is_none() {
            scan.failure = Some(Failure::direct(level, &residual, tolerance));
        }
    }
    Ok(scan)
}
