//! A case made of f64 numbers alone, so that the oracle and a solver that reads them have the same problem.

use std::path::Path;
use std::sync::Arc;

use num_complex::Complex64;
use rug::Rational;
use serde_json::{Map, Value};

pub(super) use super::samples::Level;
use super::samples::{Samples, Values};
use crate::case::{Case, Problem};
use crate::error::{Error, Result};
use crate::number::{DOUBLE_BITS, Exact};
#[cfg(feature = "cli")]
use crate::protocol::Folder;
#[cfg(feature = "cli")]
use crate::protocol::case_toml;
use crate::protocol::{WeightRule, fields};
use crate::spec::{Grid, Reading, Triple, Weights};

/// The finite numbers that a solver reads, with one triple of weights and one level of the source for each step.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Inputs {
    pub h: f64,
    pub l: f64,
    pub theta: f64,
    pub weights: Vec<[f64; 3]>,
    pub initial: Level,
    pub source: Vec<Level>,
}

pub(super) struct Constants {
    pub h: f64,
    pub l: f64,
    pub theta: f64,
}

/// A case that can be handed to another program.
pub type SuiteCase = Case<Samples>;

fn exactly(value: f64) -> Rational {
    Rational::from_f64(value).unwrap_or_default()
}

impl SuiteCase {
    pub(super) fn new(name: &str, catches: &str, inputs: Inputs) -> Self {
        let Inputs { h, l, theta, weights, initial, source } = inputs;
        let (intervals, levels) = (initial.side() - 1, [initial].into_iter().chain(source).collect());
        let problem = Samples::new(Values::Listed(levels), catches, &weights);
        Self::with_numbers(name, intervals, Constants { h, l, theta }, &weights, problem)
    }

    pub(super) fn with_numbers(
        name: &str,
        intervals: usize,
        constants: Constants,
        weights: &[[f64; 3]],
        problem: Samples,
    ) -> Self {
        let (Constants { h, l, theta }, rule, steps) = (constants, problem.rule, weights.len());
        let exact = weights.iter().map(|triple| triple.map(exactly));
        let triples: Vec<_> = exact.map(|[alpha, beta, gamma]| Triple { alpha, beta, gamma }).collect();
        let weights = match rule {
            WeightRule::Constant => Weights::Constant(triples[0].clone()),
            // In a longer run f64 rounds the paper's weights, and the rounded ones are what a solver reads.
            WeightRule::Paper if triples[steps - 1] == Weights::Paper.at(steps - 1) => Weights::Paper,
            WeightRule::Paper | WeightRule::Varying => Weights::List(triples.into()),
        };
        let grid = Grid {
            lower: Exact::default(),
            upper: Exact::from(exactly(h)).times(intervals),
            intervals,
            start: Exact::default(),
            step: exactly(l).into(),
            steps,
        };
        let reading = Reading { weights, ..Reading::default() };
        Self { name: name.into(), grid, theta: exactly(theta).into(), reading, problem }
    }

    /// Another case with every number rounded to f64.
    pub(crate) fn rounded(case: &Case, catches: &str) -> Result<Self> {
        if (Reading { weights: Weights::Paper, ..case.reading.clone() }) != Reading::default() {
            return Err(Error::input(&case.name, "a case's folder describes the default reading only"));
        }
        let (weights, constants) =
            (case.all_weights(), Constants { h: case.h(), l: case.l(), theta: case.theta() });
        let problem = Samples::new(Values::Rounded(Arc::new(case.clone())), catches, &weights);
        // Data that have no value are the user's to mend, and must not show up as a solver's fault.
        case.initial()?;
        Ok(Self::with_numbers(&case.name, case.intervals(), constants, &weights, problem))
    }

    /// A user's case file or folder, under a name that suits a folder and `case.txt`.
    pub(crate) fn of_file(path: &Path) -> Result<Self> {
        let case = Self::rounded(&Case::open(path, &[])?, "faults on a problem of your own")?;
        let stem = path.file_stem().map_or("case".into(), |stem| stem.to_string_lossy());
        Ok(Self {
            name: stem.replace(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_', "-"),
            ..case
        })
    }

    /// Whether the user asked for this case on top of the suite.
    pub(crate) fn is_added(&self) -> bool {
        !matches!(self.problem.values, Values::Listed(_))
    }

    /// Whether a run is small enough to stay in memory. Of a larger one, only the step that fails does.
    pub(super) fn is_held_whole(&self) -> bool {
        self.values() <= 1 << 22
    }

    /// The number of values in all its levels.
    pub(crate) fn values(&self) -> usize {
        (self.intervals() + 1).pow(2) * (self.steps() + 1)
    }

    pub(crate) fn rule(&self) -> WeightRule {
        self.problem.rule
    }

    /// σ = 2l/h².
    pub(crate) fn sigma(&self) -> f64 {
        2.0 * self.l() / (self.h() * self.h())
    }

    pub(crate) fn has_source(&self) -> bool {
        let Ok(scheme) = self.scheme::<Complex64>(DOUBLE_BITS) else { return false };
        let mut levels = (0..self.steps() as isize).map_while(|n| scheme.data.source(n).ok().flatten());
        levels.any(|g| g.entries().iter().any(|z| *z != Complex64::ZERO))
    }

    /// The fields of `case.json`.
    #[doc(hidden)]
    pub fn fields(&self) -> Map<String, Value> {
        fields(self, &self.problem.catches)
    }

    /// The case for `run` and `check`, with each f64 as the fraction that it is.
    #[cfg(feature = "cli")]
    pub(crate) fn case_file(&self) -> String {
        let (name, catches) = (&self.name, &self.problem.catches);
        let problem = "kind = \"arrays\"\ninitial = \"initial.npy\"\nsource = \"source.npy\"";
        let tables = case_toml(&self.grid, &self.theta, problem, &self.reading);
        let default = if self.reading.weights == Weights::Paper { "weights = \"paper\"\n" } else { "" };
        format!(
            "# {name}: {catches}\n\
             # `nls-oracle cases {name} --export DIR` writes this file with its arrays.\n\
             {tables}{default}"
        )
    }

    /// Writes what a solver is given.
    #[cfg(feature = "cli")]
    pub(super) fn write(&self, folder: &mut Folder) -> Result<()> {
        let side = self.intervals() + 1;
        folder.describe(self, self.fields(), &self.name, &self.case_file())?;
        folder.array("initial", side, None, [self.initial()])?;
        folder.array("source", side, Some(self.steps()), self.sources()?)
    }
}

impl Inputs {
    pub fn of<P: Problem>(case: &Case<P>) -> Result<Self> {
        let (initial, source) = (case.initial()?, case.sources()?.collect::<Result<_>>()?);
        Ok(Self {
            h: case.h(),
            l: case.l(),
            theta: case.theta(),
            weights: case.all_weights(),
            initial,
            source,
        })
    }
}
