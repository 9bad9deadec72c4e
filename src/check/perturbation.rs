//! How far rounding can carry a correct solver from the exact scheme, measured by running the case with noise.

use std::sync::{Arc, Mutex, PoisonError};

use num_complex::Complex64;
use rug::Complex;

use crate::case::{Case, Problem};
use crate::engine::Levels;
use crate::engine::threads::build;
use crate::error::{Error, Result};
use crate::number::{Exact, Magnitude, Matrix, Measured, Number, split_mix};
use crate::spec::{Data, Mesh};

/// How many perturbed runs measure the sensitivity of a case: two with fresh noise at each step, and two biased.
const PERTURBED_RUNS: u64 = 4;

/// Perturbed runs have noise of this share of the tolerance at every node, which is what the least
/// accurate of the correct solvers, Bartels–Stewart, has at a typical one.
pub const PERTURBATION: f64 = 1.0 / 32.0;

/// Perturbed runs sample a case's sensitivity and do not bound it. A correct solver may stray this
/// many times as far as the farthest of them.
pub const SENSITIVITY_MARGIN: f64 = 8.0;

/// A problem with noise in its initial data and, through the source, in every step.
pub struct Perturbed<'a, P> {
    problem: &'a P,
    /// An odd seed repeats its noise at every step, as a biased solver would.
    seed: u64,
    /// The noise in the initial data, relative to each value.
    initial_noise: Magnitude,
    /// The noise in the residual of the step that comes next. [`PerturbedRuns::advance`] sets it.
    step_noise: Arc<Mutex<Magnitude>>,
}

/// `values` plus noise of max norm about `size`.
fn with_noise<N: Number>(values: &Matrix<N>, size: Magnitude, seed: u64, bits: u32) -> Matrix<N> {
    let size = N::exact(&Exact::from(size.to_float().to_rational().unwrap_or_default()), bits);
    build(values.side(), |j, m| {
        let draw = split_mix(seed, (j * values.side() + m) as u64);
        let part = |bits: u64| f64::from(bits as i32) / f64::from(i32::MAX);
        N::from_f64(Complex64::new(part(draw), part(draw >> 32)), bits).scaled(&size) + &values[(j, m)]
    })
}

impl<P: Problem> Problem for Perturbed<'_, P> {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>> {
        let (seed, bits, step_noise) = (self.seed, mesh.bits, self.step_noise.clone());
        let (plain, mut data) = (self.problem.data(mesh)?, self.problem.data(mesh)?);
        // The noise is relative, since data are rounded and not solved for, and f would magnify noise at their zeros.
        let factors =
            with_noise(&plain.initial.map(|_| N::fraction(1, 1, bits)), self.initial_noise, seed, bits);
        data.initial = build(mesh.side(), |j, m| plain.initial[(j, m)].clone() * &factors[(j, m)]);
        // A plain cosine misses the nodal lines of a mode, and a solver does not keep them.
        let norm = Magnitude::above_real(&plain.initial.max_norm());
        let missed = with_noise(&plain.initial, self.initial_noise * norm, seed, bits);
        for node in std::mem::take(&mut data.lasting_zeros) {
            data.initial[node] = missed[node].clone();
        }
        let (zero, two_l) = (N::fraction(0, 1, bits), Magnitude::from(2.0 * mesh.grid.step.to_f64()));
        Ok(data.with_source(move |n| {
            let source = plain.source(n)?.unwrap_or_else(|| plain.initial.map(|_| zero.clone()));
            let size = *step_noise.lock().unwrap_or_else(PoisonError::into_inner) / two_l;
            let draw = if seed % 2 == 0 { n.unsigned_abs() as u64 } else { 0 };
            Ok(with_noise(&source, size, split_mix(seed, draw), bits))
        }))
    }
}

/// Several runs of one case, each with noise of its own, that advance together.
pub struct PerturbedRuns<N> {
    runs: Vec<Levels<N>>,
    step_noise: Arc<Mutex<Magnitude>>,
    has_overflowed: bool,
}

impl<N: Number> PerturbedRuns<N> {
    /// `begin` starts one run. The noise is relative in U⁰, and absolute in the start.
    pub fn new<P: Problem>(
        case: &Case<P>,
        initial_noise: Magnitude,
        start_noise: Magnitude,
        begin: impl Fn(&Case<Perturbed<P>>) -> Result<Levels<N>>,
    ) -> Result<Self> {
        let (problem, step_noise) = (&case.problem, Arc::new(Mutex::new(start_noise)));
        let run = |seed| {
            begin(&case.copy_with(Perturbed { problem, seed, initial_noise, step_noise: step_noise.clone() }))
        };
        let runs = (0..PERTURBED_RUNS).map(run).collect::<Result<_>>()?;
        Ok(Self { runs, step_noise, has_overflowed: false })
    }

    /// Makes the next level of each run, with this much noise in the residual of its step.
    pub fn advance(&mut self, noise: Magnitude) -> Result<()> {
        *self.step_noise.lock().unwrap_or_else(PoisonError::into_inner) = noise;
        for run in &mut self.runs {
            match run.advance() {
                Err(Error::Overflow { .. }) => self.has_overflowed = true,
                other => _ = other?,
            }
        }
        Ok(())
    }

    /// The distance from `reference` to the farthest of the current levels, in the max norm.
    pub fn spread(&self, reference: &Matrix<Complex>) -> Magnitude {
        if self.has_overflowed {
            return Magnitude::INFINITE;
        }
        let distance = |run: &Levels<N>| Measured::norm(&reference.minus(&run.current().map(N::to_complex)));
        self.runs.iter().map(distance).fold(Magnitude::ZERO, Magnitude::max)
    }
}
