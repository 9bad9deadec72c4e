//! Judging levels from a file or from memory: the verdict of `check`, and then the cause.

use std::ops::RangeInclusive;
use std::path::Path;

use super::diagnoser::diagnose;
use super::diagnosis::Diagnosis;
use super::hidden::hidden;
use super::inexact::is_single_precision;
use super::judgement::{Judgement, Origin, TrueError};
use super::run::JudgedRun;
use crate::case::{Case, Problem, Progress};
use crate::check::candidate::Candidate;
use crate::check::rounding::{Rounding, SINGLE_EPSILON};
use crate::check::tolerances::FINE;
use crate::check::verdict::MORE_DIGITS;
use crate::check::{Measurement, Selection};
use crate::error::Error;
use crate::formats::{Expected, Hints, Resolution, Stack};
use crate::number::{DOUBLE_BITS, Matrix, Number};

/// What [`Case::check_with`] should assume. The default is all levels, under the derived tolerance.
#[derive(Debug, Clone, Copy, Default)]
#[must_use]
pub struct CheckOptions {
    /// The first level, the last, and the stride.
    pub(crate) levels: Option<[usize; 3]>,
    pub(crate) tolerance: Option<f64>,
}

impl CheckOptions {
    /// The levels given are every `stride`-th of `range`. With gaps the check is weaker.
    pub fn levels(self, range: RangeInclusive<usize>, stride: usize) -> Self {
        Self { levels: Some([*range.start(), *range.end(), stride]), ..self }
    }

    /// The largest ratio that passes, for a solver that stops short of full precision.
    pub fn tolerance(self, ratio: f64) -> Self {
        Self { tolerance: Some(ratio), ..self }
    }

    /// The selections that the levels may be, the most likely first.
    fn selections(self, steps: usize) -> Result<Vec<Selection>, Error> {
        let Some([first, last, stride]) = self.levels else {
            return Ok(vec![Selection::consecutive(0, steps), Selection::consecutive(steps, steps)]);
        };
        let selection = Selection::new(first, last, stride).map_err(|cause| Error::input("levels", cause))?;
        Ok(vec![selection.require_within(steps)?])
    }
}

/// Opens a file in any format that `formats` reads, and says which levels it holds.
pub fn open_levels<P: Problem>(
    case: &Case<P>,
    path: &Path,
    hints: Hints,
    options: CheckOptions,
) -> Result<(Stack, Selection, Origin), Error> {
    let selections = options.selections(case.steps())?;
    let counts = selections.iter().map(|selection| selection.count()).collect();
    let initial = (selections[0].first == 0).then(|| case.initial()).transpose()?;
    let expected = Expected { side: case.intervals() + 1, counts, hints };
    let stack = Stack::open_guided(path, &expected, initial.as_ref())?;
    let path = path.display().to_string();
    let selection = with_count(&selections, stack.len(), &path)?;
    let origin = Origin { path, description: stack.description(), assumptions: stack.assumptions().to_vec() };
    Ok((stack, selection, origin))
}

/// Checks such a file. A fault in the levels is a result, not an error.
pub fn check_file<P: Problem>(
    case: &Case<P>,
    path: &Path,
    hints: Hints,
    options: CheckOptions,
    progress: &dyn Progress,
) -> Result<Judgement, Error> {
    let (stack, selection, origin) = open_levels(case, path, hints, options)?;
    let candidate = Candidate::new(&stack, selection, stack.resolution());
    let judgement = judge(case, candidate, &origin.path, options.tolerance, progress)?;
    Ok(Judgement { origin: Some(origin), ..judgement })
}

fn with_count(selections: &[Selection], count: usize, name: &str) -> Result<Selection, Error> {
    selections.iter().copied().find(|selection| selection.count() == count).ok_or_else(|| {
        let wanted = selections[0];
        Error::input(name, format!("found {count}, where the levels {wanted} are {}", wanted.count()))
    })
}

impl<P: Problem> Case<P> {
    /// Judges the levels U⁰, U¹, … of another solver, in f64 or at the precision of their numbers.
    ///
    /// A single level is taken to be the last. Wrong levels give a failed [`Judgement`]; an error
    /// means that they do not fit the case, or are too coarse to judge.
    ///
    /// ```
    /// use nls_oracle::Case;
    ///
    /// let case = Case::builtin("table1-j10")?;
    /// let mut levels = case.levels()?.collect::<Result<Vec<_>, _>>()?; // your solver goes here
    /// case.check(&levels)?.assert_passed();
    ///
    /// levels[40][(3, 7)] += 1e-11;
    /// assert_eq!(case.check(&levels)?.first_bad_level(), Some(40));
    /// # Ok::<(), nls_oracle::Error>(())
    /// ```
    pub fn check<N: Number>(&self, levels: &[Matrix<N>]) -> Result<Judgement, Error> {
        self.check_with(levels, CheckOptions::default())
    }

    /// [`Case::check`] for some of the levels, or under a tolerance of your own.
    ///
    /// ```
    /// use nls_oracle::{Case, CheckOptions};
    ///
    /// let case = Case::open("table1-j10", &["time.steps=20"])?;
    /// let every_fifth = case.levels_at(200)?.step_by(5).collect::<Result<Vec<_>, _>>()?;
    /// case.check_with(&every_fifth, CheckOptions::default().levels(0..=20, 5))?.assert_passed();
    /// # Ok::<(), nls_oracle::Error>(())
    /// ```
    pub fn check_with<N: Number>(
        &self,
        levels: &[Matrix<N>],
        options: CheckOptions,
    ) -> Result<Judgement, Error> {
        let (name, side) = ("levels", self.intervals() + 1);
        let selection = with_count(&options.selections(self.steps())?, levels.len(), name)?;
        if let Some(wrong) = levels.iter().find(|level| level.side() != side) {
            return Err(Error::input(name, format!("a level has side {}, not J + 1 = {side}", wrong.side())));
        }
        judge(self, Candidate::new(&levels, selection, resolution_of(levels)), name, options.tolerance, &())
    }
}

/// The precision of levels in memory, which is that of the last.
pub fn resolution_of<N: Number>(levels: &[Matrix<N>]) -> Resolution {
    let entries = levels.last().into_iter().flat_map(Matrix::entries);
    Resolution::binary(entries.filter_map(N::precision).max().unwrap_or(DOUBLE_BITS))
}

/// The verdict and the cause. `name` stands for the levels in an error.
pub fn judge<P: Problem>(
    case: &Case<P>,
    candidate: Candidate,
    name: &str,
    tolerance: Option<f64>,
    progress: &dyn Progress,
) -> Result<Judgement, Error> {
    let mut judgement = verdict(case, candidate, name, tolerance, progress)?;
    if let Some(cause) = &judgement.measurement.too_coarse {
        return Err(too_coarse(name, cause));
    }
    if !judgement.passed() {
        let run = JudgedRun::new(case, candidate, &judgement.measurement)?;
        judgement.true_error = true_error(&run, candidate.selection.last)?;
        judgement.diagnosis = diagnose(&[run])?.concat();
    }
    Ok(judgement)
}

fn true_error<P: Problem>(run: &JudgedRun<P>, level: usize) -> Result<Option<TrueError>, Error> {
    let Some(exact) = run.equations.scheme.data.exact(level as isize)? else { return Ok(None) };
    let error = run.equations.level(level)?.values().minus(&exact).max_norm().to_f64();
    Ok(error.is_finite().then(|| TrueError { level, error, size: exact.max_norm().to_f64() }))
}

fn too_coarse(name: &str, cause: &str) -> Error {
    Error::input(name, format!("too coarse to tell right from wrong: {cause}"))
}

/// A judgement that has no diagnosis yet, and whose levels may be too coarse for a pass to mean anything.
pub fn verdict<P: Problem>(
    case: &Case<P>,
    candidate: Candidate,
    name: &str,
    tolerance: Option<f64>,
    progress: &dyn Progress,
) -> Result<Judgement, Error> {
    if tolerance.is_some_and(|tolerance| !(tolerance > 0.0 && tolerance.is_finite())) {
        return Err(Error::input("tolerance", "must be a positive, finite number"));
    }
    let measure = |noise: Rounding| {
        Measurement::new(case, candidate, noise, tolerance.unwrap_or(noise.tolerance), progress)
    };
    let noise = Rounding::of(candidate.resolution, case.intervals());
    let mut measurement = measure(noise)?;
    // A file no finer than f32 may come from a solver that is no finer either. That wider tolerance would hide
    // faults, so it applies only where the residual is such a solver's rounding and no fault explains it.
    if measurement.failure.is_some() && noise.epsilon >= SINGLE_EPSILON && tolerance.is_none() {
        let run = JudgedRun::new(case, candidate, &measurement)?;
        if is_single_precision(&run)? && matches!(diagnose(&[run])?[0][..], [Diagnosis::SinglePrecision]) {
            measurement =
                measure(Rounding::with_arithmetic(candidate.resolution, case.intervals(), noise.epsilon))?;
        }
    }
    let mut hidden_faults = Vec::new();
    if measurement.failure.is_none() && measurement.too_coarse.is_none() && measurement.visible > FINE.into()
    {
        let run = JudgedRun::new(case, candidate, &measurement)?;
        let hidden = hidden(&run, run.tolerance)?;
        if let (Some(suspect), None) = (hidden.suspect, tolerance) {
            let cause = format!(
                "the levels are within its rounding of the scheme, but fit the known fault {suspect} better; {MORE_DIGITS}"
            );
            return Err(too_coarse(name, &cause));
        }
        hidden_faults = hidden.ids;
    }
    Ok(Judgement {
        case: case.name.clone(),
        origin: None,
        measurement,
        diagnosis: Vec::new(),
        hidden: hidden_faults,
        true_error: None,
    })
}
