//! From a candidate to its verdict: which method applies, and when a pass would mean nothing.

use num_complex::Complex64;
use rug::Complex;

use super::candidate::Candidate;
use super::locate::Failure;
use super::residual::Equations;
use super::rounding::Rounding;
use super::scan::scan;
use super::selection::Selection;
use super::tolerances::{COARSEST, COARSEST_STEP, CONFIRMING_BITS, GUARD_BITS};
use super::trajectory;
use crate::case::{Case, Problem, Progress};
use crate::error::Result;
use crate::formats::Resolution;
use crate::number::{DOUBLE_BITS, Magnitude};

/// How the levels were judged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Each by the residual of its own equation.
    Residual,
    /// The first two against a high-precision run, and the rest by their residuals.
    Anchored,
    /// Against a high-precision run.
    Trajectory,
}

impl Method {
    fn of(selection: Selection) -> Self {
        let with_equation = selection.with_equation().count();
        match selection.count() - with_equation {
            0 => Self::Residual,
            _ if selection.stride == 1 && with_equation > 0 => Self::Anchored,
            _ => Self::Trajectory,
        }
    }
}

/// How far some levels are from the scheme's, and where they first fail.
#[derive(Debug, Clone)]
pub struct Measurement {
    pub selection: Selection,
    pub resolution: Resolution,
    pub noise: Rounding,
    pub method: Method,
    pub tolerance: f64,
    /// Each level that was judged, in order, with its ratio; infinite for a NaN.
    pub ratios: Vec<(usize, f64)>,
    pub failure: Option<Failure>,
    /// The error in one value, relative to its level's max norm, that would fail.
    pub visible: Magnitude,
    /// Why these levels, which pass, are too coarse for that to mean anything.
    pub too_coarse: Option<String>,
}

pub const MORE_DIGITS: &str = "save more digits (17 hold an f64), or complex128";

impl Measurement {
    /// Uses the residual and the comparison of runs, each where it applies.
    pub fn new<P: Problem>(
        case: &Case<P>,
        candidate: Candidate,
        noise: Rounding,
        tolerance: f64,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let Candidate { selection, resolution, .. } = candidate;
        let (method, bits) = (Method::of(selection), resolution.bits);
        let mut found = if bits > DOUBLE_BITS {
            case.require_room(bits)?;
            scan(
                &Equations::<P, Complex>::new(case, candidate, noise, bits + GUARD_BITS)?,
                tolerance,
                progress,
            )?
        } else {
            scan(&Equations::<P, Complex64>::new(case, candidate, noise, bits)?, tolerance, progress)?
        };
        let mut too_coarse = (found.coarseness > COARSEST_STEP.into()).then(|| {
            format!(
                "its rounding may hide {} of the terms f and g of a step; {MORE_DIGITS}",
                percent(found.coarseness)
            )
        });
        if method != Method::Residual {
            let equations = Equations::new(case, candidate, noise, bits + CONFIRMING_BITS)?;
            let compared = trajectory::compare(&equations, tolerance, progress)?;
            found.ratios.extend(compared.ratios);
            found.ratios.sort_by_key(|&(level, _)| level);
            found.failure =
                found.failure.into_iter().chain(compared.failure).min_by_key(|failure| failure.level);
            found.visible = found.visible.max(compared.visible);
            if method == Method::Trajectory && compared.coarseness > COARSEST.into() {
                too_coarse = Some(format!(
                    "with levels missing, rounding alone may move them by {} of their size; save every level, \
                     or a run of three or more from level 0",
                    percent(compared.coarseness)
                ));
            }
        }
        let (ratios, failure, visible) = (found.ratios, found.failure, found.visible);
        let too_coarse = too_coarse.filter(|_| failure.is_none());
        Ok(Self { selection, resolution, noise, method, tolerance, ratios, failure, visible, too_coarse })
    }

    pub fn worst_ratio(&self) -> f64 {
        self.ratios.iter().map(|&(_, ratio)| ratio).fold(0.0, f64::max)
    }

    pub fn bad_levels(&self) -> impl Iterator<Item = usize> {
        self.ratios.iter().filter(|(_, ratio)| *ratio > self.tolerance).map(|&(level, _)| level)
    }
}

fn percent(share: Magnitude) -> String {
    if share < Magnitude::ONE { format!("{:.1}%", 100.0 * share.to_f64()) } else { "all".into() }
}
