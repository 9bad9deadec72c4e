//! A case with its expected levels, and a tolerance for comparing a solver's with them.

use num_complex::Complex64;

use super::suite_case::{Level, SuiteCase};
use crate::case::SolverKind;
use crate::check::perturbation::{PerturbedRuns, SENSITIVITY_MARGIN};
use crate::check::residual::Equations;
use crate::check::rounding::Rounding;
use crate::check::tolerances::COARSEST;
use crate::error::{Error, Result};
use crate::formats::Resolution;
use crate::number::{DOUBLE_BITS, Field, Magnitude};

/// The digits of each level's largest value that are certified before it is rounded to f64.
pub const DIGITS: u32 = 40;

#[derive(Debug, Clone)]
pub struct Vector {
    pub case: SuiteCase,
    pub expected: Vec<Level>,
    /// No value of a correct f64 solver is farther than this from the expected one.
    pub tolerance: f64,
}

impl Vector {
    pub fn new(case: SuiteCase) -> Result<Self> {
        let round = |z: &rug::Complex| Complex64::new(z.real().to_f64() + 0.0, z.imag().to_f64() + 0.0);
        let expected = case.certified_levels(DIGITS)?.iter().map(|level| level.map(round)).collect();
        let mut vector = Self { case, expected, tolerance: 0.0 };
        let tolerance = SENSITIVITY_MARGIN * vector.spread()?.to_f64();
        if tolerance > COARSEST * vector.largest() {
            let cause = "it amplifies rounding so much that expected levels would test nothing; use `check`";
            return Err(Error::input(vector.case.name(), cause));
        }
        // Two digits are all that the measurement has.
        vector.tolerance = format!("{tolerance:.1e}").parse().unwrap_or(tolerance);
        Ok(vector)
    }

    /// The largest modulus in the expected levels.
    pub fn largest(&self) -> f64 {
        self.expected.iter().map(Level::largest).fold(0.0, f64::max)
    }

    /// How far f64 runs stray from the expected levels if each step has the largest residual that `check` allows.
    fn spread(&self) -> Result<Magnitude> {
        let (case, rounding) =
            (&self.case, Rounding::of(Resolution::binary(DOUBLE_BITS), self.case.intervals()));
        let equations = Equations::new(case, rounding, DOUBLE_BITS, SolverKind::Engine)?;
        let allowed = |n: usize| {
            let known =
                self.expected[..n + 2].iter().rev().take(3).map(|level| equations.stored(level.clone()));
            Result::Ok(
                equations.step(n, &known.collect::<Vec<_>>(), &equations.sources(n)?)?.1.unit
                    * rounding.tolerance,
            )
        };
        // The data are f64 numbers, so a solver has them exactly.
        let mut runs = PerturbedRuns::new(case, Magnitude::ZERO, allowed(0)?, |case| case.levels())?;
        self.expected.iter().enumerate().try_fold(Magnitude::ZERO, |spread, (level, expected)| {
            runs.advance(allowed(level.saturating_sub(1))?)?;
            Ok(spread.max(runs.spread(&expected.map(Field::to_complex))))
        })
    }
}
