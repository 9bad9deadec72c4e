//! A whole study: the verdict, and the experiments that explain a failure.

use std::fmt::Display;

use num_complex::Complex64;

use super::coverage::Coverage;
use super::experiments::{Evidence, Experiment, Experimenter};
use super::grids::{Nodes, Refine};
use super::problem::{Continuum, GridProblem};
use super::study::{LastLevel, NoAnswer, Plan, Solve, Study, refuse_empty};
use super::trend::LOWEST_ORDER;
use crate::case::Case;
use crate::error::{Error, Result};
use crate::formats::Resolution;
use crate::number::{DOUBLE_BITS, Exact, Matrix};
use crate::protocol::{Interruption, call};

/// The built-in case of a study.
pub const DEFAULT_CASE: &str = "general";
/// These cases are for any solver, so f is also tried at other amplitudes. A solver may be written for another alone.
const CASES_FOR_ALL: [&str; 2] = [DEFAULT_CASE, "source-free"];
/// No method shows a higher order before its error is rounding.
const HIGHEST_ORDER: f64 = 16.0;

/// What a study expects. The default is order 2, at the vertices, as h and l are both halved.
#[derive(Debug, Clone, Copy)]
#[must_use]
pub struct ConvergeOptions {
    pub(crate) order: f64,
    pub(crate) nodes: Nodes,
    pub(crate) refine: Refine,
}

impl Default for ConvergeOptions {
    fn default() -> Self {
        Self { order: 2.0, nodes: Nodes::default(), refine: Refine::default() }
    }
}

impl ConvergeOptions {
    /// The order that the method should have. A higher one passes too.
    pub fn order(self, order: f64) -> Self {
        Self { order, ..self }
    }

    /// Where the solver keeps its values.
    pub fn nodes(self, nodes: Nodes) -> Self {
        Self { nodes, ..self }
    }

    /// Which steps are halved.
    pub fn refine(self, refine: Refine) -> Self {
        Self { refine, ..self }
    }
}

/// The result of a study of convergence. Its `Display` is the report.
#[derive(Debug, Clone)]
#[must_use = "a failed study is a result, not an error"]
pub struct Convergence {
    pub(crate) case: String,
    pub(crate) theta: Exact,
    pub(crate) options: ConvergeOptions,
    pub(crate) coverage: Coverage,
    pub(crate) study: Study,
    pub(crate) evidence: Evidence,
}

impl Convergence {
    pub(crate) fn of(
        case: &Case,
        options: ConvergeOptions,
        interruption: Interruption,
        solve: &mut Solve,
    ) -> Result<Self> {
        let ConvergeOptions { order, nodes, refine } = options;
        if !(LOWEST_ORDER..=HIGHEST_ORDER).contains(&order) {
            return Err(Error::input(
                "order",
                format!("{order} is outside {LOWEST_ORDER} to {HIGHEST_ORDER}"),
            ));
        }
        let problem = Continuum::of(case, interruption)?;
        refuse_empty(&problem, nodes)?;
        let (plan, coverage) =
            (Plan { nodes, refine, expected: order, close_enough: None }, Coverage::of(&problem)?);
        let study = Study::run(&problem, plan, solve)?;
        let mut experimenter = Experimenter {
            problem: &problem,
            coverage: &coverage,
            plan,
            solve,
            evidence: Evidence::default(),
        };
        experimenter.follow_up(&study, CASES_FOR_ALL.contains(&case.name()))?;
        let (evidence, theta) = (experimenter.evidence, case.theta.clone());
        Ok(Self { case: case.name.clone(), theta, options, coverage, study, evidence })
    }

    /// The experiment that overturned a pass of the main study.
    pub(crate) fn overturning(&self) -> Option<&(Experiment, Study)> {
        self.evidence
            .studies
            .iter()
            .find(|(_, study)| !study.has_passed())
            .filter(|_| self.study.has_passed())
    }

    /// The amplitudes at which f alone was tried after a pass.
    pub(crate) fn amplitudes(&self) -> impl Iterator<Item = f64> {
        let size = |(kind, _): &(Experiment, Study)| {
            if let Experiment::Amplitude(size) = *kind { Some(size) } else { None }
        };
        self.evidence.studies.iter().filter_map(size)
    }

    /// The study that the verdict rests on.
    pub(crate) fn deciding(&self) -> &Study {
        self.overturning().map_or(&self.study, |(_, study)| study)
    }

    /// Whether the solver converges to the solution, at the expected order or a higher one.
    pub fn passed(&self) -> bool {
        self.deciding().has_passed()
    }

    /// `"pass"`, `"fail"` or `"inconclusive"`.
    pub fn verdict(&self) -> &'static str {
        let study = self.deciding();
        // A solver that is merely slow on a fine grid has shown no fault.
        let has_broken =
            study.no_answer.as_ref().is_some_and(|why| !why.timed_out() || study.grids.is_empty());
        match study.has_passed() {
            true => "pass",
            false if study.has_failed() || has_broken => "fail",
            false => "inconclusive",
        }
    }

    /// The order observed on the finest grids; `None` if an error there is zero or not finite.
    pub fn order(&self) -> Option<f64> {
        self.deciding().order()
    }

    /// Whether the verdict is for want of levels, because the solver returned an error.
    pub fn broke_down(&self) -> bool {
        self.deciding().no_answer.is_some()
    }
}

/// Runs a solver of any method on finer and finer grids of the built-in problem, and expects order 2.
///
/// The solver returns its last level, or all of them.
///
/// ```
/// use nls_oracle::{Complex64, Matrix};
///
/// let result = nls_oracle::converge(|problem| {
///     // Your solver goes here. This is the paper's scheme, which has order 1 in time.
///     problem.case().levels()?.collect::<Result<Vec<Matrix<Complex64>>, _>>()
/// })?;
/// assert_eq!(result.verdict(), "fail");
/// assert!((result.order().unwrap() - 1.0).abs() < 0.1);
/// # Ok::<(), nls_oracle::Error>(())
/// ```
pub fn converge<E: Display>(
    solver: impl FnMut(&GridProblem) -> std::result::Result<Vec<Matrix<Complex64>>, E>,
) -> std::result::Result<Convergence, Error> {
    Case::builtin(DEFAULT_CASE)?.converge(ConvergeOptions::default(), solver)
}

impl Case {
    /// [`converge`] on this case, which needs an exact solution or no source.
    ///
    /// A case that a solver could pass by writing zeros or u₀ is an error.
    pub fn converge<E: Display>(
        &self,
        options: ConvergeOptions,
        mut solver: impl FnMut(&GridProblem) -> std::result::Result<Vec<Matrix<Complex64>>, E>,
    ) -> std::result::Result<Convergence, Error> {
        Convergence::of(self, options, Interruption::default(), &mut |problem| {
            let levels = call(|| solver(problem), problem.initial().side(), &[1, problem.case().steps() + 1]);
            let answer = levels.map(|mut levels| last_level(levels.swap_remove(levels.len() - 1)));
            Ok(answer.map_err(|breakdown| NoAnswer::new(problem, breakdown, Vec::new())))
        })
    }
}

fn last_level(level: Matrix<Complex64>) -> LastLevel {
    let is_single =
        level.entries().iter().flat_map(|z| [z.re, z.im]).all(|part| f64::from(part as f32) == part);
    LastLevel {
        level,
        resolution: Resolution::binary(if is_single { f32::MANTISSA_DIGITS } else { DOUBLE_BITS }),
    }
}
