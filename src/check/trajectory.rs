//! The weaker verdict, for levels that have no equation: a comparison with a high-precision run, under a tolerance
//! measured by perturbing the case.

use rug::Complex;

use super::candidate::Candidate;
use super::locate::Failure;
use super::options::CheckOptions;
use super::perturbation::{PERTURBATION, Perturbed, PerturbedRuns, SENSITIVITY_MARGIN};
use super::refusal::Refusal;
use super::residual::{Equations, Residual};
use super::rounding::{DOUBLE_EPSILON, LevelSize, Rounding};
use super::selection::Selection;
use super::tolerances::{self, COARSEST, CONFIRMING_BITS};
use super::verdict::{JudgedLevel, Method, Ratio, Verdict};
use crate::case::{Case, Problem, Progress, SolverKind};
use crate::engine::Levels;
use crate::error::Result;
use crate::number::{Magnitude, Measured};

/// The time of a comparison for each node and step: a rough figure for one core of a recent machine.
#[cfg(feature = "cli")]
const SECONDS_A_VALUE: f64 = 8e-6;

/// About how long the reference run for these levels takes.
#[cfg(feature = "cli")]
pub fn reference_seconds(intervals: usize, selection: Selection) -> f64 {
    SECONDS_A_VALUE * ((intervals + 1).pow(2) * last_compared(selection)) as f64
}

fn last_compared(selection: Selection) -> usize {
    selection.levels().filter(|&level| !selection.has_equation(level)).last().unwrap_or(0)
}

/// Adds the levels that have no equation to the verdict on the others.
pub fn compare<P: Problem>(
    case: &Case<P>,
    candidate: Candidate,
    verdict: &mut Verdict,
    options: CheckOptions,
    progress: &dyn Progress,
) -> Result<()> {
    let is_anchored = candidate.selection.stride == 1 && verdict.steps > 0;
    let method = if is_anchored { Method::Anchored } else { Method::Trajectory };
    let under = |rounding: Rounding| {
        let comparison = Comparison { case, candidate, rounding, options, progress };
        let verdict = Verdict { method, ..verdict.clone() };
        if rounding.arithmetic < DOUBLE_EPSILON {
            comparison.add_to(verdict, |case| case.levels_at(candidate.resolution.bits + CONFIRMING_BITS))
        } else {
            comparison.add_to(verdict, |case| case.levels())
        }
    };
    // Only a residual can show that the solver works in single precision. Without one, its levels prove nothing.
    let single =
        Rounding::of_single(candidate.resolution, case.intervals()).filter(|_| options.tolerance.is_none());
    let shown = single.filter(|_| verdict.tolerance > verdict.rounding.tolerance);
    let mut compared = under(shown.unwrap_or(verdict.rounding))?;
    if let (Some(single), None, Some(failure)) = (single, shown, &compared.failure)
        && !failure.is_one_value()
        && under(single)?.failure.is_none()
    {
        compared.doubt = Some(Refusal::MaybeSingle);
    }
    *verdict = compared;
    Ok(())
}

/// A comparison for a solver that rounds in one way.
struct Comparison<'a, P> {
    case: &'a Case<P>,
    candidate: Candidate<'a>,
    rounding: Rounding,
    options: CheckOptions,
    progress: &'a dyn Progress,
}

impl<P: Problem> Comparison<'_, P> {
    /// `begin` starts one perturbed run.
    fn add_to<N: Measured>(
        self,
        mut verdict: Verdict,
        begin: impl Fn(&Case<Perturbed<P>>) -> Result<Levels<N>>,
    ) -> Result<Verdict> {
        let Self { case, candidate: Candidate { store, selection, resolution }, rounding, progress, .. } =
            self;
        let (bits, tolerance) =
            (resolution.bits + CONFIRMING_BITS, self.options.tolerance.unwrap_or(rounding.tolerance));
        let last = last_compared(selection);
        // The units are those of the file's ε, and the noise is that of the solver's arithmetic.
        let to_noise = rounding.arithmetic / rounding.epsilon
            * (tolerances::arithmetic(case.intervals()) * PERTURBATION);
        let unstored = Rounding { place: Magnitude::ZERO, ..rounding };
        let equations = Equations::<Complex>::new(case, unstored, bits, SolverKind::Engine)?;

        let mut reference = case.levels_at(bits)?;
        let mut norms = [Measured::norm(reference.current()); 3];
        let data_unit = equations.model.data_unit(0, norms[0]);
        let mut runs = PerturbedRuns::new(case, rounding.epsilon * to_noise, data_unit * to_noise, begin)?;

        let nodes = (case.intervals() as u64 + 1).pow(2);
        progress.expect(nodes * (last as u64 + 1));
        // Errors that all point one way add up, even where nothing amplifies them.
        let (mut added, mut strayed, mut coarsest) = (Magnitude::ZERO, Magnitude::ZERO, Magnitude::ZERO);
        for level in 0..=last {
            reference.advance()?;
            norms = [Measured::norm(reference.current()), norms[0], norms[1]];
            let sizes = norms.map(|norm| LevelSize { norm, uncertainty: Magnitude::ZERO });
            let unit =
                level.checked_sub(1).map_or(data_unit, |n| equations.scale(n, sizes, Magnitude::ZERO).unit);
            runs.advance(unit * to_noise)?;
            added = added + unit * to_noise;
            progress.advance(nodes);
            let Some(index) = selection.index(level).filter(|_| !selection.has_equation(level)) else {
                continue;
            };

            strayed = strayed.max(runs.spread(reference.current()));
            let stored = rounding.epsilon * norms[0] * tolerances::STORAGE + rounding.place;
            let allowed =
                ((strayed + added) * SENSITIVITY_MARGIN + stored).min(Magnitude::power_of_two(1 << 32));
            let unit = allowed / Magnitude::from(rounding.tolerance);
            let residual =
                Residual::against(equations.stored(store.wide(index, bits)?), reference.current(), unit);
            let ratio = Ratio { level, value: residual.ratio(), tolerance };
            if !ratio.passes() && verdict.failure.as_ref().is_none_or(|failure| level < failure.ratio.level) {
                verdict.failure = Some(Failure::direct(ratio, &residual));
            }
            let share =
                |error: Magnitude| if norms[0] == Magnitude::ZERO { norms[0] } else { error / norms[0] };
            coarsest = coarsest.max(share(allowed).max(share(residual.norms.largest)));
            let visible = share(unit * (tolerance + ratio.value));
            verdict.add(JudgedLevel { ratio, visible, bound: None, hidden_forcing: None });
        }
        verdict.ratios.sort_by_key(|ratio| ratio.level);
        let is_coarse = verdict.method == Method::Trajectory && coarsest > COARSEST.into();
        Ok(Verdict { doubt: is_coarse.then_some(Refusal::Gaps(coarsest)), ..verdict })
    }
}
