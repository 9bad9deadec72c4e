//! From a candidate to its judgement: which method applies, and when a pass would mean nothing.

use num_complex::Complex64;
use rug::Complex;

use super::candidate::Candidate;
use super::diagnose::Inquiry;
use super::diagnose::Suspects;
use super::residual::Equations;
use super::scan::{Scan, scan};
use super::size::Size;
use super::slack::{Noise, SINGLE_EPSILON};
use super::tolerances::{COARSEST, COARSEST_STEP, CONFIRMING_BITS, FINE, GUARD_BITS};
use super::{Finding, Judgement, Method, Selection, trajectory};
use crate::case::{Case, Progress};
use crate::error::{Error, Result};
use crate::number::DOUBLE_BITS;
use crate::scheme::Problem;

/// One candidate for one case.
pub struct Trial<'a, P> {
    pub case: &'a Case<P>,
    pub candidate: Candidate<'a>,
    /// The file's name, for errors.
    pub name: &'a str,
    pub tolerance: Option<f64>,
    pub suspects: Suspects,
    pub progress: &'a dyn Progress,
}

fn method(selection: Selection) -> Method {
    let with_equation = selection.with_equation().count();
    match selection.count() - with_equation {
        0 => Method::Residual,
        _ if selection.stride == 1 && with_equation > 0 => Method::Anchored,
        _ => Method::Trajectory,
    }
}

impl<P: Problem> Trial<'_, P> {
    pub fn judge(&self) -> Result<Judgement> {
        if self.tolerance.is_some_and(|tolerance| !(tolerance > 0.0 && tolerance.is_finite())) {
            return Err(Error::input("tolerance", "must be a positive, finite number"));
        }
        let (resolution, intervals) = (self.candidate.resolution, self.case.intervals());
        let noise = Noise::of(resolution, intervals);
        let judgement = self.judge_with(noise)?;
        // A file no finer than f32 may come from a solver that is no finer either. That wider
        // tolerance would hide faults, so it applies only where the residual is such a solver's rounding.
        let is_coarse = noise.epsilon >= SINGLE_EPSILON && self.tolerance.is_none();
        if is_coarse && matches!(judgement.diagnosis[..], [Finding::SinglePrecision]) {
            return self.judge_with(Noise::with_arithmetic(resolution, intervals, noise.epsilon));
        }
        Ok(judgement)
    }

    fn judge_with(&self, noise: Noise) -> Result<Judgement> {
        let Candidate { selection, resolution, .. } = self.candidate;
        let tolerance = self.tolerance.unwrap_or(noise.tolerance);
        let Scan { ratios, failure, visible, .. } = self.measure(noise, tolerance)?;
        let (case, method, diagnosis, hidden) =
            (self.case.name.clone(), method(selection), Vec::new(), Vec::new());
        let judgement = Judgement {
            case,
            origin: None,
            selection,
            resolution,
            method,
            tolerance,
            ratios,
            failure,
            diagnosis,
            visible,
            hidden,
        };
        let inquiry = || Inquiry::new(self.case, self.candidate, noise, &judgement, self.suspects);
        if let Some(failure) = &judgement.failure {
            let diagnosis = inquiry()?.diagnose(failure)?;
            return Ok(Judgement { diagnosis, ..judgement });
        }
        if visible <= Size::of(FINE) {
            return Ok(judgement);
        }
        let hidden = inquiry()?.hidden()?;
        if let (Some(suspect), None) = (hidden.suspect, self.tolerance) {
            return Err(self.too_coarse(format!(
                "the levels are within its rounding of the scheme, but fit the known fault {suspect} better; {MORE_DIGITS}"
            )));
        }
        Ok(Judgement { hidden: hidden.ids, ..judgement })
    }

    /// Both methods, each where it applies. An error if the levels pass and that means nothing.
    fn measure(&self, noise: Noise, tolerance: f64) -> Result<Scan> {
        let (case, candidate, bits) = (self.case, self.candidate, self.candidate.resolution.bits);
        let mut found = if bits > DOUBLE_BITS {
            case.require_room(bits)?;
            scan(
                &Equations::<P, Complex>::new(case, candidate, noise, bits + GUARD_BITS)?,
                tolerance,
                self.progress,
            )?
        } else {
            scan(&Equations::<P, Complex64>::new(case, candidate, noise, bits)?, tolerance, self.progress)?
        };
        let method = method(candidate.selection);
        if method != Method::Residual {
            let equations = Equations::new(case, candidate, noise, bits + CONFIRMING_BITS)?;
            let compared = trajectory::compare(&equations, tolerance, self.progress)?;
            found.ratios.extend(compared.ratios);
            found.ratios.sort_by_key(|&(level, _)| level);
            found.failure =
                found.failure.into_iter().chain(compared.failure).min_by_key(|failure| failure.level);
            found.visible = found.visible.max(compared.visible);
            if found.failure.is_none()
                && method == Method::Trajectory
                && compared.coarseness > Size::of(COARSEST)
            {
                return Err(self.too_coarse(format!(
                    "with levels missing, rounding alone may move them by {} of their size; save every level, or a run of three or more from level 0",
                    percent(compared.coarseness)
                )));
            }
        }
        if found.failure.is_none() && found.coarseness > Size::of(COARSEST_STEP) {
            let share = percent(found.coarseness);
            return Err(self.too_coarse(format!(
                "its rounding may hide {share} of the terms f and g of a step; {MORE_DIGITS}"
            )));
        }
        Ok(found)
    }

    fn too_coarse(&self, cause: String) -> Error {
        Error::input(self.name, format!("too coarse to tell right from wrong: {cause}"))
    }
}

const MORE_DIGITS: &str = "save more digits (17 hold an f64), or complex128";

fn percent(share: Size) -> String {
    if share < Size::ONE { format!("{:.1}%", 100.0 * share.to_f64()) } else { "all".into() }
}
