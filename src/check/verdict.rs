//! From a candidate to its judgement: which method applies, and when a pass would mean nothing.

use num_complex::Complex64;
use rug::Complex;

use super::candidate::Candidate;
use super::residual::Equations;
use super::scan::{Scan, scan};
use super::size::Size;
use super::slack::Noise;
use super::tolerances::{COARSEST, CONFIRMING_BITS, GUARD_BITS};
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
    pub progress: &'a dyn Progress,
}

fn method(selection: Selection) -> Method {
    let with_equation = selection.levels().filter(|&level| selection.has_equation(level)).count();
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
        let Candidate { selection, resolution, .. } = self.candidate;
        let noise = Noise::of(resolution, self.case.intervals());
        let tolerance = self.tolerance.unwrap_or(noise.tolerance);
        let Scan { ratios, failure, visible, .. } = self.measure(noise, tolerance)?;
        Ok(Judgement {
            case: self.case.name.clone(),
            origin: None,
            selection,
            resolution,
            method: method(selection),
            tolerance,
            ratios,
            diagnosis: failure.iter().map(|_| Finding::Unexplained).collect(),
            failure,
            visible,
            hidden: Vec::new(),
        })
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
                return Err(self.too_coarse(
                    "with levels missing, rounding alone may move them by",
                    compared.coarseness,
                    "of their size; save every level, in full precision",
                ));
            }
        }
        if found.failure.is_none() && found.coarseness > Size::of(COARSEST) {
            return Err(self.too_coarse(
                "its rounding may hide",
                found.coarseness,
                "of the terms 2l*f and 2l*g of a step; save more digits (17 hold an f64), or a binary file",
            ));
        }
        Ok(found)
    }

    fn too_coarse(&self, cause: &str, share: Size, remedy: &str) -> Error {
        let share = if share < Size::ONE { format!("{:.0}%", 100.0 * share.to_f64()) } else { "all".into() };
        Error::input(self.name, format!("too coarse to tell right from wrong: {cause} {share} {remedy}"))
    }
}
