//! The suite, for a solver that is called from Rust.

use std::fmt::Display;

use super::answer::Answer;
use super::attempt::{Attempt, Solver};
use super::conformance::Conformance;
use super::options::ConformOptions;
use super::samples::Samples;
use super::suite_case::SuiteCase;
use crate::case::Case;
use crate::check::resolution_of;
use crate::error::Error;
use crate::formats::Packed;
use crate::number::{Matrix, Number};
use crate::protocol::{Breakdown, call};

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
    conform_with(ConformOptions::default(), solver)
}

/// [`conform`] at the size that a solver runs, or as a gate on its accuracy.
///
/// ```
/// use nls_oracle::{Case, ConformOptions, Samples, conform_with};
///
/// let solver = |case: &Case<Samples>| case.levels()?.collect::<Result<Vec<_>, _>>(); // your solver goes here
/// let options = ConformOptions::default().up_to(40).min_bits(53);
/// let report = conform_with(options.clone(), solver)?.to_json();
/// conform_with(options.baseline(&report), solver)?.assert_passed();
/// # Ok::<(), nls_oracle::Error>(())
/// ```
pub fn conform_with<N: Number, E: Display>(
    options: ConformOptions,
    mut solver: impl FnMut(&Case<Samples>) -> Result<Vec<Matrix<N>>, E>,
) -> Result<Conformance, Error> {
    let mut answer = |case: &SuiteCase| {
        let levels = call(|| solver(case), case.intervals() + 1, &[case.steps() + 1])?;
        Ok(Answer::new(case, &levels, resolution_of(&levels), None, options.tolerance)?)
    };
    Conformance::run(&mut Closure(&mut answer), &options, options.plan()?, &mut |_| Ok(()))
}

/// [`conform_with`] for a solver that gives every level of the right size, in a type of its own.
pub fn conform_packed(
    options: ConformOptions,
    mut solver: impl FnMut(&Case<Samples>) -> Result<Packed, String>,
) -> Result<Conformance, Error> {
    let mut answer = |case: &SuiteCase| {
        let levels = solver(case).map_err(Breakdown::Crash)?;
        Ok(Answer::new(case, &levels, levels.resolution(), None, options.tolerance)?)
    };
    Conformance::run(&mut Closure(&mut answer), &options, options.plan()?, &mut |_| Ok(()))
}

struct Closure<'a>(&'a mut dyn FnMut(&SuiteCase) -> Result<Answer, Breakdown>);

impl Solver for Closure<'_> {
    fn solve(&mut self, case: SuiteCase) -> Result<Attempt, Error> {
        let answer = self.0(&case);
        Ok(Attempt::new(case, answer))
    }
}
