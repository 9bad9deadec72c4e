//! The residual's verdict: every equation that the file holds, with a failure confirmed in high precision.

use rug::Complex;

use super::arithmetic::Working;
use super::locate::{self, Failure};
use super::residual::Equations;
use super::tolerances::CONFIRMING_BITS;
use crate::case::{Problem, Progress};
use crate::error::Result;
use crate::number::Magnitude;

/// What one method found.
#[derive(Debug, Clone)]
pub struct Scan {
    /// Levels, in order, with their ratios.
    pub ratios: Vec<(usize, f64)>,
    pub failure: Option<Failure>,
    /// The error in one value, relative to its level's max norm, that fails at any level.
    pub visible: Magnitude,
    /// The default tolerance as a share of what is being checked, where that is least.
    pub coarseness: Magnitude,
}

impl Scan {
    pub fn new() -> Self {
        Self { ratios: Vec::new(), failure: None, visible: Magnitude::ZERO, coarseness: Magnitude::INFINITE }
    }

    /// Notes that a level of max norm `norm` passes with an error of `error` in one value.
    pub fn note_visible(&mut self, error: Magnitude, norm: Magnitude) {
        if norm > Magnitude::ZERO {
            self.visible = self.visible.max(error / norm);
        }
    }
}

pub fn scan<P: Problem, N: Working>(
    equations: &Equations<P, N>,
    tolerance: f64,
    progress: &dyn Progress,
) -> Result<Scan> {
    let Equations { case, candidate, model, .. } = equations;
    let levels = || candidate.selection.with_equation();
    let nodes = (case.intervals() as u64 + 1).pow(2);
    progress.expect(nodes * levels().count() as u64);
    let (mut scan, mut wide) = (Scan::new(), None);
    let mut is_all_zero = N::norm(&equations.scheme.data.initial) == Magnitude::ZERO;
    for level in levels() {
        let residual = equations.residual(level)?;
        let (mut ratio, mut scale, mut norm) =
            (residual.ratio().to_f64(), residual.scale, residual.levels[0].size.norm);
        if ratio > tolerance && scan.failure.is_none() {
            let wide = match &mut wide {
                Some(wide) => wide,
                None => {
                    let bits = candidate.resolution.bits + CONFIRMING_BITS;
                    wide.insert(Equations::<P, Complex>::new(case, *candidate, model.noise, bits)?)
                }
            };
            let residual = wide.residual(level)?;
            (ratio, scale, norm) = (residual.ratio().to_f64(), residual.scale, residual.levels[0].size.norm);
            if ratio > tolerance {
                scan.failure = Some(locate::failure(wide, level, &residual, tolerance)?);
            }
        }
        scan.ratios.push((level, ratio));
        scan.note_visible(scale.unit * (tolerance + ratio) / scale.gain, norm);
        if scale.forcing > Magnitude::ZERO {
            is_all_zero = false;
            scan.coarseness = scan.coarseness.min(scale.unit * model.noise.tolerance / scale.forcing);
        }
        progress.advance(nodes);
    }
    if is_all_zero || !levels().any(|level| equations.is_stepped(level)) {
        scan.coarseness = Magnitude::ZERO;
    }
    Ok(scan)
}
