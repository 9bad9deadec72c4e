//! A case made of f64 numbers alone, so that the oracle and a solver that reads them have the same problem.

use std::sync::Arc;

use num_complex::Complex64;
use rug::Rational;
use serde_json::{Map, Value};

use crate::case::{Case, Problem};
use crate::error::{Error, Result};
use crate::number::{Exact, Matrix, Number};
use crate::protocol::{Folder, WeightRule, case_toml, fields};
use crate::spec::{Data, Grid, Mesh, Reading, Triple, Weights};

pub(super) type Level = Matrix<Complex64>;

/// The problem of a case of [`Case::suite`]: initial data and a source as f64 values, taken as exact.
#[derive(Debug, Clone)]
pub struct Samples {
    pub(super) initial: Level,
    /// One level for each step.
    pub(super) source: Arc<[Level]>,
    /// What the case is there to catch.
    pub(crate) catches: String,
    rule: WeightRule,
}

impl Problem for Samples {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>> {
        let (bits, source) = (mesh.bits, self.source.clone());
        let widened = move |level: &Level| level.map(|&z| N::from_f64(z, bits));
        Ok(Data::new(widened(&self.initial)).with_source(move |n| {
            let level = usize::try_from(n).ok().and_then(|n| source.get(n));
            level.map(widened).ok_or_else(|| Error::input("source", format!("there is none for step {n}")))
        }))
    }
}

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

/// A case that can be handed to another program.
pub type SuiteCase = Case<Samples>;

fn exactly(value: f64) -> Rational {
    Rational::from_f64(value).unwrap_or_default()
}

impl SuiteCase {
    pub(super) fn new(name: &str, catches: &str, inputs: Inputs) -> Self {
        let Inputs { h, l, theta, weights, initial, source } = inputs;
        let rule = WeightRule::of(&weights);
        let (intervals, steps) = (initial.side() - 1, weights.len());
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
        let problem = Samples { initial, source: source.into(), catches: catches.into(), rule };
        Self { name: name.into(), grid, theta: exactly(theta).into(), reading, problem }
    }

    /// Another case with every number rounded to f64.
    pub(crate) fn rounded<P: Problem>(case: &Case<P>, catches: &str) -> Result<Self> {
        if (Reading { weights: Weights::Paper, ..case.reading.clone() }) != Reading::default() {
            return Err(Error::input(&case.name, "a case's folder describes the default reading only"));
        }
        Ok(Self::new(&case.name, catches, Inputs::of(case)?))
    }

    pub(crate) fn rule(&self) -> WeightRule {
        self.problem.rule
    }

    /// σ = 2l/h².
    pub(crate) fn sigma(&self) -> f64 {
        2.0 * self.l() / (self.h() * self.h())
    }

    pub(crate) fn has_source(&self) -> bool {
        self.problem.source.iter().flat_map(Matrix::entries).any(|z| *z != Complex64::ZERO)
    }

    /// The fields of `case.json`.
    #[doc(hidden)]
    pub fn fields(&self) -> Map<String, Value> {
        fields(self, &self.problem.catches)
    }

    /// The case for `run` and `check`, with each f64 as the fraction that it is.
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
    pub(super) fn write(&self, folder: &mut Folder) -> Result<()> {
        let (Samples { initial, source, .. }, side) = (&self.problem, self.intervals() + 1);
        folder.describe(self, self.fields(), &self.name, &self.case_file())?;
        folder.array("initial", side, None, [Ok(initial)])?;
        folder.array("source", side, Some(source.len()), source.iter().map(Ok))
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
