//! The known faults that a coarse file or a wide tolerance could be hiding.

use super::cause::{Cause, Scope};
use super::evidence::Evidence;
use super::faults::FAULTS;
use super::least_squares::norm;
use super::run::JudgedRun;
use super::window::distinct;
use crate::case::Problem;
use crate::check::rounding::DOUBLE_EPSILON;
use crate::check::tolerances::{self, BETTER_FIT, BETTER_FIT_VALUES};
use crate::error::Result;
use crate::number::Magnitude;

#[derive(Debug, Default)]
pub struct Hidden {
    /// The known faults under which the sampled steps pass too, although f64 would show them.
    pub ids: Vec<&'static str>,
    /// One of them that fits the levels clearly better than the scheme does.
    pub suspect: Option<&'static str>,
}

/// What would pass beside these levels, under this tolerance.
pub fn hidden<P: Problem>(run: &JudgedRun<P>, tolerance: f64) -> Result<Hidden> {
    let samples = Evidence::new(vec![(run, tolerance)])?.samples;
    let rows =
        |causes: &[Cause]| samples.iter().flat_map(|sample| sample.rows(causes, 1)).collect::<Vec<_>>();
    // What f64 would let through, in the units of the rows.
    let limits = samples.iter().flat_map(|sample| {
        let size = sample.window.levels.iter().fold(Magnitude::ZERO, |sum, level| sum + level.size.norm);
        let gain = Magnitude::ONE + run.equations.model.sigma * 8.0;
        let limit = DOUBLE_EPSILON * size * gain * tolerances::arithmetic(run.equations.case.intervals());
        std::iter::repeat_n(limit.to_f64() / (sample.window.unit * tolerance), 2 * sample.probes.len())
    });
    let (plain, limits) = (rows(&[]), limits.collect::<Vec<_>>());
    let mut hidden = Hidden::default();
    let mut best =
        if distinct(plain.iter().copied()) >= BETTER_FIT_VALUES { BETTER_FIT * norm(&plain) } else { 0.0 };
    for cause in FAULTS.iter().map(|fault| Cause::known(fault, Scope::Throughout)) {
        if samples.iter().any(|sample| sample.holds_under(&[cause]) == Some(false)) {
            continue;
        }
        let faulty = rows(&[cause]);
        let differs = faulty
            .iter()
            .zip(&plain)
            .zip(&limits)
            .any(|((faulty, plain), limit)| (faulty - plain).abs() > *limit);
        if differs && !hidden.ids.contains(&cause.id()) {
            hidden.ids.push(cause.id());
        }
        if differs && norm(&faulty) < best {
            (best, hidden.suspect) = (norm(&faulty), Some(cause.id()));
        }
    }
    Ok(hidden)
}
