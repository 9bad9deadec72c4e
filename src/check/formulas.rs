//! How much f64 loses in a case's formulas. One that cancels, as 1 − cos x does near 0, may lose every digit.

use num_complex::Complex64;
use rug::Complex;

use super::rounding::Rounding;
use crate::case::{Case, Internal, Problem};
use crate::error::Result;
use crate::number::{DOUBLE_BITS, Field, Magnitude, Matrix, Measured};
use crate::spec::{Grid, Mesh};

/// High precision is slow, so a larger grid is sampled with about this J.
const SAMPLED_INTERVALS: usize = 16;
/// The run is cut into this many parts, and g is sampled at their ends.
const SAMPLED_TIMES: usize = 8;
/// The nodes and times that are not sampled may lose this many times more.
const MARGIN: f64 = 4.0;
const SAMPLE_BITS: u32 = 256;

/// How far g in f64 may be from the true g, or `None` if f64 loses more of the data than rounding is allowed.
pub fn source_error<P: Problem>(case: &Case<P>, rounding: Rounding) -> Option<Magnitude> {
    if !case.problem.has_formulas(Internal) {
        return Some(Magnitude::ZERO);
    }
    let [(initial, initial_error), (source, source_error)] = sampled(case).ok()?;
    let forcing = Magnitude::from(2.0 * case.l());
    let is_rounding =
        initial_error + forcing * source_error <= rounding.uncertainty(initial + forcing * source);
    is_rounding.then_some(source_error * MARGIN)
}

/// The max norms of u₀ and of g, each with that of its error in f64.
fn sampled<P: Problem>(case: &Case<P>) -> Result<[(Magnitude, Magnitude); 2]> {
    // An odd J has no node at the centre, where a formula may be singular.
    let intervals = case.intervals().min(SAMPLED_INTERVALS + case.intervals() % 2);
    let grid = Grid { intervals, ..case.grid.clone() };
    let quick = case.problem.data(&Mesh::<Complex64>::new(&grid, DOUBLE_BITS))?;
    let wide = case.problem.data(&Mesh::<Complex>::new(&grid, SAMPLE_BITS))?;
    let compared = |quick: &Matrix<Complex64>, wide: &Matrix<Complex>| {
        (Measured::norm(wide), Measured::norm(&wide.minus(&quick.map(Complex64::to_complex))))
    };
    let mut source = (Magnitude::ZERO, Magnitude::ZERO);
    for part in 0..=SAMPLED_TIMES {
        let n = (case.steps().saturating_sub(1) * part / SAMPLED_TIMES) as isize;
        if let (Some(quick), Some(wide)) = (quick.source(n)?, wide.source(n)?) {
            let (norm, error) = compared(&quick, &wide);
            source = (source.0.max(norm), source.1.max(error));
        }
    }
    Ok([compared(&quick.initial, &wide.initial), source])
}
