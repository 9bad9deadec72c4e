//! Diagnosis without a residual: the case is run again with each known fault, and compared with the file.

use num_complex::Complex64;

use super::cause::{Cause, Scope, step_with};
use super::diagnosis::{Diagnosis, OutputMistake};
use super::faults::FAULTS;
use super::model::{CaseModel, StepData};
use super::output_mistake::{IN_PLACE, Viewed};
use super::run::JudgedRun;
use super::thresholds::DEEP_COLLAPSE;
use crate::case::Problem;
use crate::check::rounding::DOUBLE_EPSILON;
use crate::check::{Failure, Ratio};
use crate::engine::{CosineSolver, LinearSolver};
use crate::error::Result;
use crate::number::{DOUBLE_BITS, Magnitude, Matrix, Measured};

/// The most nodes times steps in all replays together, which take seconds. Long runs try only the first faults.
const BUDGET: usize = 6_000_000;
/// A faulty step that has not settled after this many corrections is given up.
const CORRECTIONS: usize = 40;

/// Shows `visit` the levels 1 to `last` of a solver with `causes`, and returns the last.
/// Each step is solved by correcting it with the scheme's own L_A.
pub fn replay(
    model: &CaseModel,
    initial: &Matrix<Complex64>,
    causes: &[Cause],
    last: usize,
    mut visit: impl FnMut(&Matrix<Complex64>),
) -> Option<Matrix<Complex64>> {
    let solver = CosineSolver::new(initial.side() - 1, DOUBLE_BITS);
    let (mut now, mut old) = (initial.clone(), initial.clone());
    for n in 0..last {
        let (step, tables) = (step_with(&model.equation(n), causes), StepData::new(model, n));
        let sigma_alpha = (step.solve.sigma * step.solve.weights[0]).into();
        let (mut next, mut change) = (now.clone(), Magnitude::INFINITE);
        for _ in 0..CORRECTIONS {
            let values = ([&next, &now, &old], &tables);
            let correction = solver
                .solve(&sigma_alpha, Matrix::from_fn(now.side(), |j, m| step.residual(&values, (j, m))));
            let before = std::mem::replace(&mut change, Measured::norm(&correction));
            next = next.minus(&correction);
            if change >= before || change <= DOUBLE_EPSILON * Measured::norm(&next) * 16.0 {
                break;
            }
        }
        if change >= DOUBLE_EPSILON.pow(0.5) * Measured::norm(&next) {
            return None;
        }
        visit(&next);
        old = std::mem::replace(&mut now, next);
    }
    Some(now)
}

/// What explains the first bad level of a comparison of runs, if anything does.
pub fn explain<P: Problem>(judged: &JudgedRun<P>, failure: &Failure) -> Result<Option<Diagnosis>> {
    let (Ratio { level, value, tolerance }, initial) = (failure.ratio, &judged.equations.scheme.data.initial);
    let allowed = failure.peak * (tolerance / value).min(1.0 / DEEP_COLLAPSE);
    let matches = |levels: Viewed, run: &Matrix<Complex64>| -> Result<bool> {
        Ok(levels.level(level)?.is_some_and(|held| Measured::norm(&held.minus(run)) <= allowed))
    };
    for (number, run) in judged.case.levels()?.enumerate().skip(level.saturating_sub(1)).take(3) {
        let Ok(run) = run else { break };
        if number != level && matches(judged.levels, &run)? {
            let mistake = if number > level { OutputMistake::Ahead } else { OutputMistake::Behind };
            return Ok(Some(Diagnosis::Miswritten(mistake)));
        }
        for mistake in IN_PLACE.into_iter().filter(|_| number == level) {
            if matches(Viewed { mistake: Some(mistake), ..judged.levels }, &run)? {
                return Ok(Some(Diagnosis::Miswritten(mistake)));
            }
        }
    }
    let scoped = |scope: Scope| FAULTS.iter().map(move |fault| Cause::known(fault, scope));
    let affordable = BUDGET / initial.entries().len() / level;
    for cause in scoped(Scope::Throughout).chain(scoped(Scope::NotInStart)).take(affordable) {
        if let Some(run) = replay(&judged.model, initial, &[cause], level, |_| ())
            && matches(judged.levels, &run)?
        {
            return Ok(Some(Diagnosis::Replayed { cause, level }));
        }
    }
    Ok(None)
}
