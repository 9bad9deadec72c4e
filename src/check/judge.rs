//! The judge of one step. Files, streams, levels in memory and the suite all feed it.

use std::ops::Deref;
use std::sync::Arc;

use num_complex::Complex64;
use rug::Complex;

use super::bound::Bound;
use super::candidate::Store;
use super::formulas::source_error;
use super::locate::Failure;
use super::options::CheckOptions;
use super::residual::{Equations, Level, Residual};
use super::rounding::{DOUBLE_EPSILON, Rounding};
use super::selection::Selection;
use super::single::Noise;
use super::tolerances::{CHECKING, CONFIRMING_BITS, NOISE_SPREAD};
use super::verdict::{JudgedLevel, Method, Ratio, Verdict};
use crate::case::{Case, Internal, Problem, SolverKind};
use crate::engine::Checking;
use crate::error::Result;
use crate::formats::Resolution;
use crate::number::{DOUBLE_BITS, Field, Magnitude, Matrix, Measured};

/// Past this J, high precision takes long enough to be worth sparing.
const LARGE_GRID: usize = 64;

/// The last levels in a row, three at most and the newest first, in one arithmetic.
struct Window<N> {
    equations: Equations<N>,
    levels: Vec<Arc<Level<N>>>,
}

impl<N: Checking> Window<N> {
    /// Takes level `number`, which follows those that are held, and gives its residual if they are enough.
    fn push(&mut self, number: usize, values: Matrix<N>) -> Result<Option<Residual<N>>> {
        self.levels.insert(0, self.equations.stored(values));
        let level = &self.levels[0];
        // A level with a NaN is wrong whatever came before it.
        let broken = || Residual::against(level.clone(), level.values(), Magnitude::ONE);
        let residual = self.equations.residual(number, &self.levels)?;
        Ok(residual.or_else(|| (level.size.norm == Magnitude::INFINITE).then(broken)))
    }

    fn oldest(&self, index: usize) -> &[Matrix<N>] {
        std::slice::from_ref(self.levels[self.levels.len() - 1 - index].values())
    }
}

/// Is given levels with their numbers, and judges each whose equation it can form. `C` points to the case.
pub struct Judge<C> {
    pub case: C,
    pub verdict: Verdict,
    options: CheckOptions,
    /// f64 takes the residual if it can hold the levels and the data. It passes a step, and leaves any doubt to `wide`.
    quick: Option<Window<Complex64>>,
    wide: Option<Window<Complex>>,
    noise: Noise,
}

impl<P: Problem, C: Deref<Target = Case<P>>> Judge<C> {
    pub fn new(case: C, resolution: Resolution, options: CheckOptions) -> Result<Self> {
        let verdict = Verdict::new(case.intervals(), resolution, options)?;
        let is_double = options.solver == SolverKind::Engine && resolution.bits == DOUBLE_BITS;
        let mut quick = None;
        if let Some(error) = is_double.then(|| source_error(&case, verdict.rounding)).flatten() {
            let mut equations = Equations::new(&case, verdict.rounding, DOUBLE_BITS, options.solver)?;
            equations.model.source_error = error;
            quick = Some(Window { equations, levels: Vec::new() });
        } else {
            case.require_room(resolution.bits)?;
        }
        Ok(Self { case, verdict, options, quick, wide: None, noise: Noise::default() })
    }

    /// Judges level `number`, which comes after all that were given and stands at `index` in `store`.
    pub fn push(&mut self, number: usize, store: &dyn Store, index: usize) -> Result<()> {
        let (is_first, given) = (self.count() == 0, &mut self.verdict.selection);
        let kept = if given.last + 1 == number { 2 } else { 0 };
        *given = Selection::consecutive(if is_first { number } else { given.first }, number);
        if let Some(mut quick) = self.quick.take() {
            let is_settled = self.advance(&mut quick, kept, number, store.double(index), DOUBLE_BITS);
            self.quick = Some(quick);
            if is_settled? {
                return Ok(());
            }
        }
        let bits = self.wide_bits();
        let mut wide = self.wide.take().map_or_else(|| self.widened(bits), Ok)?;
        self.advance(&mut wide, kept, number, store.wide(index, bits), bits)?;
        // Values past the range of f64 stay in high precision.
        let is_finite = wide.levels[0].values().is_finite();
        self.quick.take_if(|quick| is_finite && !quick.levels[0].values().is_finite());
        self.wide = self.quick.is_none().then_some(wide);
        Ok(())
    }

    /// Moves a window on by one level, after the last `kept` of its own, and says whether that has settled the level.
    fn advance<N: Checking>(
        &mut self,
        window: &mut Window<N>,
        kept: usize,
        number: usize,
        values: Result<Matrix<N>>,
        bits: u32,
    ) -> Result<bool> {
        window.levels.truncate(kept);
        let Some(residual) = window.push(number, values?)? else {
            self.verdict.method = Method::Local;
            return Ok(true);
        };
        let (judged, noise) = self.measure(number, &residual, bits);
        let is_doubtful = bits == DOUBLE_BITS && self.needs_confirming(judged);
        match &mut self.verdict.failure {
            Some(failure) => failure.sharpen(judged.ratio, &residual),
            None if is_doubtful => return Ok(false),
            None if judged.ratio.passes() => self.noise = noise,
            None => {
                self.verdict.failure = Some(Failure::of(&window.equations.scheme, judged.ratio, &residual)?)
            }
        }
        self.verdict.add(judged);
        Ok(true)
    }

    /// Whether f64's own rounding, or that of the data, could be why a level fails or is the first to be too coarse.
    pub(super) fn needs_confirming(&self, JudgedLevel { ratio, bound, .. }: JudgedLevel) -> bool {
        if ratio.passes() {
            return bound.is_some_and(Bound::is_coarse) && !self.verdict.is_coarse();
        }
        let own = (DOUBLE_EPSILON / self.verdict.rounding.epsilon * CHECKING).to_f64();
        let is_sure = self.case.problem.is_exact_in_double(Internal) && ratio.value > ratio.tolerance + own;
        !is_sure || self.case.intervals() <= LARGE_GRID
    }

    /// Near zeros f raises a rounding to the power 1 − 2θ, and so keeps only that share of its bits: here 16 or more.
    fn wide_bits(&self) -> u32 {
        let near_zeros = (16.0 / (1.0 - 2.0 * self.case.theta())).min(2000.0) as u32;
        self.verdict.resolution.bits + CONFIRMING_BITS.max(near_zeros)
    }

    /// The levels before the newest, in high precision.
    fn widened(&self, bits: u32) -> Result<Window<Complex>> {
        let equations = Equations::new(&self.case, self.verdict.rounding, bits, self.options.solver)?;
        let earlier = (0..self.count().saturating_sub(1)).rev();
        let levels =
            earlier.map(|index| Ok(equations.stored(self.wide(index, bits)?))).collect::<Result<_>>()?;
        Ok(Window { equations, levels })
    }

    /// What a residual, taken with `bits` bits, says of its level; and the solver's noise with it counted in.
    fn measure<N: Measured>(&self, level: usize, residual: &Residual<N>, bits: u32) -> (JudgedLevel, Noise) {
        let (value, default, mut noise) = (residual.ratio(), self.verdict.rounding.tolerance, self.noise);
        let mut tolerance = self.options.tolerance.unwrap_or(default);
        // The ratio that rounding was allowed, and the most that one wrong value could be allowed.
        let (mut allowed, mut reach) = (default, tolerance);
        let single = Rounding::of_single(self.verdict.resolution, self.case.intervals());
        if let (Some(single), None) = (single, self.options.tolerance) {
            let limit;
            (limit, noise) = noise.admit(residual, value);
            let earned = limit.clamp(default, single.tolerance);
            if value > default && value <= earned {
                (tolerance, allowed) = (single.tolerance, earned);
            }
            // On a grid of four nodes, one wrong value is hard to tell from noise.
            let most = if self.case.intervals() == 1 { f64::MAX } else { earned.max(NOISE_SPREAD * value) };
            reach = most.min(single.tolerance);
        }
        let (step, norm) = (residual.step.as_ref(), residual.levels[0].size.norm);
        let error = step.map_or(residual.unit, |step| step.away_from_zeros() / step.gain) * (reach + value);
        let judged = JudgedLevel {
            ratio: Ratio { level, value, tolerance },
            visible: if norm == Magnitude::ZERO { norm } else { error / norm },
            bound: step.map(|step| Bound::of(residual, step, bits)),
            hidden_forcing: step.and_then(|step| match step.forcing {
                // Zeros solve any step that has no source, and show something only if the data are zero.
                Magnitude::ZERO => (!step.model.has_zero_data).then_some(Magnitude::INFINITE),
                forcing => Some(step.unit * allowed / forcing),
            }),
        };
        (judged, noise)
    }
}

impl<C> Judge<C> {
    /// How many levels are held. They stand in a row, and end with the last that was given.
    pub fn count(&self) -> usize {
        let quick = self.quick.as_ref().map(|quick| quick.levels.len());
        quick.or(self.wide.as_ref().map(|wide| wide.levels.len())).unwrap_or(0)
    }
}

/// The levels that are held, the oldest first.
impl<C> Store for Judge<C> {
    fn double(&self, index: usize) -> Result<Matrix<Complex64>> {
        let quick = self.quick.as_ref().map(|quick| quick.oldest(index).double(0));
        quick.unwrap_or_else(|| Ok(self.wide(index, DOUBLE_BITS)?.map(Field::to_double)))
    }

    fn wide(&self, index: usize, bits: u32) -> Result<Matrix<Complex>> {
        match (&self.quick, &self.wide) {
            (Some(quick), _) => quick.oldest(index).wide(0, bits),
            (None, wide) => wide.as_ref().map_or(&[][..], |wide| wide.oldest(index)).wide(0, bits),
        }
    }
}
