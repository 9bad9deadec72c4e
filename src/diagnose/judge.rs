//! Judging levels from a file or from memory: the verdict of `check`, and then the cause.

use std::ops::RangeInclusive;
use std::path::Path;

use super::diagnoser::Diagnoser;
use super::diagnosis::Diagnosis;
use super::judgement::{Judgement, Origin};
use super::suspects::Suspects;
use crate::case::{Case, Problem, Progress};
use crate::check::candidate::{Candidate, View};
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
    pub(crate) suspects: Suspects,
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

/// Checks a file in any format that `formats` reads. A fault in the levels is a result, not an error.
pub fn check_file<P: Problem>(
    case: &Case<P>,
    path: &Path,
    hints: Hints,
    options: CheckOptions,
    progress: &dyn Progress,
) -> Result<Judgement, Error> {
    let selections = options.selections(case.steps())?;
    let counts = selections.iter().map(|selection| selection.count()).collect();
    let initial = (selections[0].first == 0).then(|| case.initial()).transpose()?;
    let expected = Expected { side: case.intervals() + 1, counts, hints };
    let stack = Stack::open_guided(path, &expected, initial.as_ref())?;
    let name = path.display().to_string();
    let selection = with_count(&selections, stack.len(), &name)?;
    let candidate =
        Candidate { store: &stack, selection, resolution: stack.resolution(), view: View::default() };
    let judgement = judge(case, candidate, &name, options, progress)?;
    let origin =
        Origin { path: name, description: stack.description(), assumptions: stack.assumptions().to_vec() };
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
        let bits = levels[levels.len() - 1].entries().iter().filter_map(N::precision).max();
        let resolution = Resolution::binary(bits.unwrap_or(DOUBLE_BITS));
        let candidate = Candidate { store: &levels, selection, resolution, view: View::default() };
        judge(self, candidate, name, options, &())
    }
}

/// `name` stands for the levels in an error.
pub fn judge<P: Problem>(
    case: &Case<P>,
    candidate: Candidate,
    name: &str,
    options: CheckOptions,
    progress: &dyn Progress,
) -> Result<Judgement, Error> {
    if options.tolerance.is_some_and(|tolerance| !(tolerance > 0.0 && tolerance.is_finite())) {
        return Err(Error::input("tolerance", "must be a positive, finite number"));
    }
    let too_coarse =
        |cause: &str| Error::input(name, format!("too coarse to tell right from wrong: {cause}"));
    let judge_with = |noise: Rounding| {
        let measurement =
            Measurement::new(case, candidate, noise, options.tolerance.unwrap_or(noise.tolerance), progress)?;
        let diagnoser = || Diagnoser::new(case, candidate, noise, &measurement, options.suspects);
        let (mut diagnosis, mut hidden) = (Vec::new(), Vec::new());
        if let Some(failure) = &measurement.failure {
            diagnosis = diagnoser()?.diagnose(failure)?;
        } else if let Some(cause) = &measurement.too_coarse {
            return Err(too_coarse(cause));
        } else if measurement.visible > FINE.into() {
            let found = diagnoser()?.hidden()?;
            if let (Some(suspect), None) = (found.suspect, options.tolerance) {
                return Err(too_coarse(&format!(
                    "the levels are within its rounding of the scheme, but fit the known fault {suspect} better; {MORE_DIGITS}"
                )));
            }
            hidden = found.ids;
        }
        Ok(Judgement { case: case.name.clone(), origin: None, measurement, diagnosis, hidden })
    };
    let noise = Rounding::of(candidate.resolution, case.intervals());
    let judgement = judge_with(noise)?;
    // A file no finer than f32 may come from a solver that is no finer either. That wider
    // tolerance would hide faults, so it applies only where the residual is such a solver's rounding.
    let is_coarse = noise.epsilon >= SINGLE_EPSILON && options.tolerance.is_none();
    if is_coarse && matches!(judgement.diagnosis[..], [Diagnosis::SinglePrecision]) {
        return judge_with(Rounding::with_arithmetic(candidate.resolution, case.intervals(), noise.epsilon));
    }
    Ok(judgement)
}
