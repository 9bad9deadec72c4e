//! What a coarse file that passes could be hiding.

use super::cause::{Cause, Scope};
use super::evidence::Evidence;
use super::faults::FAULTS;
use super::least_squares::norm;
use super::window::distinct;
use crate::case::Problem;
use crate::check::rounding::DOUBLE_EPSILON;
use crate::check::tolerances::{self, BETTER_FIT, BETTER_FIT_VALUES};
use crate::number::Magnitude;

#[derive(Debug, Default)]
pub struct Hidden {
    /// The known faults under which the sampled steps pass too, although f64 would show them.
    pub ids: Vec<&'static str>,
    /// One of them that fits the levels clearly better than the scheme does.
    pub suspect: Option<&'static str>,
}

pub fn hidden<P: Problem>(evidence: &Evidence<P>) -> Hidden {
    let rows =
        |causes: &[Cause]| evidence.samples.iter().flat_map(|sample| sample.rows(causes)).collect::<Vec<_>>();
    // What f64 would let through, in the units of the rows.
    let limits = evidence.samples.iter().flat_map(|sample| {
        let size = sample.window.levels.iter().fold(Magnitude::ZERO, |sum, level| sum + level.size.norm);
        let gain = Magnitude::ONE + evidence.equations.model.sigma * 8.0;
        let limit =
            DOUBLE_EPSILON * size * gain * tolerances::arithmetic(evidence.equations.case.intervals());
        std::iter::repeat_n(limit.to_f64() / sample.window.unit, 2 * sample.probes.len())
    });
    let (plain, limits) = (rows(&[]), limits.collect::<Vec<_>>());
    let mut hidden = Hidden::default();
    let mut best =
        if distinct(plain.iter().copied()) >= BETTER_FIT_VALUES { BETTER_FIT * norm(&plain) } else { 0.0 };
    for cause in FAULTS.iter().map(|fault| Cause::known(fault, Scope::Throughout)) {
        if !evidence.samples.iter().all(|sample| sample.passes(&[cause], evidence.tolerance)) {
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
    hidden
}
