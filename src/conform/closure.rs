//! The suite, for a solver that is called from Rust.

use std::fmt::Display;

use super::attempt::{Answer, Attempt, Solver};
use super::conformance::Conformance;
use super::suite::suite;
use super::suite_case::{Samples, SuiteCase};
use crate::case::Case;
use crate::check::resolution_of;
use crate::error::Error;
use crate::number::{Matrix, Number};
use crate::protocol::call;

/// Runs a solver on the conformance suite and, after a failure, on simpler cases that place the fault.
///
/// The solver returns the levels U⁰, U¹, … of a case. An error or a panic in it counts as a crash on that case.
///
/// ```
/// use nls_oracle::{Case, Error, Samples};
///
/// let solver = |case: &Case<Samples>| case.levels()?.collect::<Result<Vec<_>, _>>(); // your solver goes here
/// nls_oracle::conform(solver)?.assert_passed();
///
/// let damped = |case: &Case<Samples>| {
///     let mut levels = solver(case)?;
///     levels[1] = levels[1].map(|z| z * 0.99);
///     Ok::<_, Error>(levels)
/// };
/// assert_eq!(nls_oracle::conform(damped)?.stage(), Some("linear"));
/// # Ok::<(), Error>(())
/// ```
pub fn conform<N: Number, E: Display>(
    solver: impl FnMut(&Case<Samples>) -> Result<Vec<Matrix<N>>, E>,
) -> Result<Conformance, Error> {
    Conformance::run(&mut Closure(solver), suite(), |_| Ok(()))
}

struct Closure<F>(F);

impl<N: Number, E: Display, F: FnMut(&SuiteCase) -> Result<Vec<Matrix<N>>, E>> Solver for Closure<F> {
    fn solve(&mut self, case: SuiteCase) -> Result<Attempt, Error> {
        let levels = call(|| (self.0)(&case), case.intervals() + 1, &[case.steps() + 1]);
        let answer = levels.map(|levels| Answer {
            resolution: resolution_of(&levels),
            levels: Box::new(levels),
            origin: None,
        });
        Ok(Attempt::judged(case, answer, None))
    }
}
