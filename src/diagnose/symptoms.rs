//! What can be read off the levels themselves.

use num_complex::Complex64;

use super::diagnosis::{Diagnosis, Pattern};
use super::least_squares::solve;
use super::run::JudgedRun;
use super::thresholds::DEEP_COLLAPSE;
use crate::case::Problem;
use crate::check::Failure;
use crate::check::residual::Residual;
use crate::error::Result;
use crate::number::{DOUBLE_BITS, Field, Magnitude, Matrix, Measured, Number};

/// What NetCDF puts in place of a value that was never written.
const NETCDF_FILL: f64 = 9.969209968386869e36;

/// How level 0 differs from the initial data.
pub fn initial_data<P: Problem>(run: &JudgedRun<P>) -> Result<Diagnosis> {
    let (equations, tolerance) = (&run.equations, run.tolerance);
    let (held, initial) = (run.level(0)?, &equations.scheme.data.initial);
    let parts = |level: &Matrix<Complex64>, factor: Complex64| {
        level.entries().iter().map(|z| z * factor).flat_map(|z| [z.re, z.im]).collect::<Vec<f64>>()
    };
    let columns = [Complex64::ONE, Complex64::I].map(|factor| parts(initial, factor));
    let fit = solve(&columns, &parts(held.values(), -Complex64::ONE), 0.0);
    let allowed = equations.model.data_unit(0, held.size.norm) * tolerance;
    let fits =
        |factor: &Complex64| Measured::norm(&held.values().minus(&initial.map(|z| z * factor))) <= allowed;
    let single = |part: f64| f64::from(part as f32);
    Ok(Diagnosis::InitialData {
        factor: fit
            .map(|(x, _)| Complex64::new(x[0], x[1]))
            .filter(|factor| fits(factor) && !fits(&Complex64::ONE)),
        is_rounded_to_single: *held.values() == initial.map(|z| Complex64::new(single(z.re), single(z.im))),
        steps_pass: (run.verdict.ratios.len() > 1).then(|| run.verdict.bad_levels().count() == 1),
    })
}

/// A first bad level that is zero, a real part, the exact solution or a copy.
pub fn plain_damage<P: Problem>(run: &JudgedRun<P>, failure: &Failure) -> Result<Option<Diagnosis>> {
    let (level, selection, equations) = (failure.ratio.level, run.selection(), &run.equations);
    let held = run.level(level)?;
    let error = failure.expected.as_ref().map(|expected| (failure.observed.clone() - expected).to_double());
    let is_real = held.values().entries().iter().all(|z| z.im == 0.0);
    if held.size.norm == Magnitude::ZERO || held.values().entries().iter().all(|z| z.re == NETCDF_FILL) {
        return Ok(Some(Diagnosis::Unwritten { level, copy_of: None }));
    }
    if is_real && error.is_some_and(|error| error.re.abs() * DEEP_COLLAPSE * DEEP_COLLAPSE < error.im.abs()) {
        return Ok(Some(Diagnosis::RealPart));
    }
    // Level 1 may be exact by design, so the level after the first bad one is looked at.
    let later = selection.levels().find(|&later| later > level).unwrap_or(level);
    if let Some(exact) = equations.scheme.data.exact(later as isize)?.filter(|_| level > 0) {
        let unit = equations.model.data_unit(later, Measured::norm(&exact));
        if Residual::against(run.level(later)?, &exact, unit).ratio() <= equations.model.rounding.tolerance {
            return Ok(Some(Diagnosis::ExactSolution));
        }
    }
    for other in [level.wrapping_sub(1), level.wrapping_sub(2), selection.last] {
        if other != level && selection.index(other).is_some() && run.level(other)?.values() == held.values() {
            return Ok(Some(Diagnosis::Unwritten { level, copy_of: Some(other) }));
        }
    }
    Ok(None)
}

/// The first bad level with a NaN or an infinity.
pub fn not_finite<P: Problem>(run: &JudgedRun<P>) -> Result<Option<Diagnosis>> {
    let (store, selection) = (run.levels.candidate.store, run.selection());
    for (level, index) in run.verdict.bad_levels().filter_map(|level| Some((level, selection.index(level)?)))
    {
        // A value of a wide file may be finite and still past the range of f64.
        if store.double(index)?.is_finite() || store.wide(index, DOUBLE_BITS)?.is_finite() {
            continue;
        }
        if level == 0 || !selection.has_equation(level) {
            return Ok(Some(Diagnosis::NotFinite { level, at_zeros: false }));
        }
        // Step n = level − 1 would divide by 2^(n+3).
        let (bits, everywhere) =
            (level as u32 + 2, !run.level(level)?.values().entries().iter().any(Number::is_finite));
        let [alpha, _, gamma] = run.case.weights(0).unwrap_or_default();
        if everywhere && [32, 64].contains(&bits) && [alpha, gamma] == [0.375, 0.5] {
            return Ok(Some(Diagnosis::ZeroPower { level, bits }));
        }
        let has_zero = run.level(level - 1)?.values().entries().contains(&Complex64::ZERO);
        return Ok(Some(Diagnosis::NotFinite { level, at_zeros: has_zero && run.case.theta() > 0.0 }));
    }
    Ok(None)
}

/// The pattern of the `bad` levels of a file that ends with level `last`.
pub fn pattern(bad: &[usize], last: usize) -> Pattern {
    match *bad {
        [1] if last > 1 => Pattern::Start,
        [level] if level < last => Pattern::Once(level),
        [first, .., end] if end == last.min(first + 2) && last > 3 => Pattern::Echo(first),
        [first, ..] if first > 2 && 2 * bad.len() > last - first => Pattern::From(first),
        _ => Pattern::Other,
    }
}
