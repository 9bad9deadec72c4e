//! A case made of f64 numbers alone, so that the oracle and a solver that reads them have the same problem.

use std::sync::Arc;

use num_complex::Complex64;
use rug::Rational;
use serde_json::{Map, Value, json};

use crate::case::{Case, Problem, rounded_weights};
use crate::error::{Error, Result};
use crate::number::{Exact, Matrix, Number};
use crate::spec::{Data, Grid, Mesh, Reading, Triple, Weights};

pub(super) type Level = Matrix<Complex64>;

/// The version of the protocol, in `case.json`, `case.txt` and the manifest.
pub const FORMAT: u32 = 1;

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

/// What the weights of a case have in common.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WeightRule {
    /// The paper's formula, rounded to f64.
    Paper,
    Constant,
    Varying,
}

impl WeightRule {
    pub(super) fn of(weights: &[[f64; 3]]) -> Self {
        if weights.iter().copied().eq((0..weights.len()).map(paper_weights)) {
            Self::Paper
        } else if weights.iter().all(|triple| *triple == weights[0]) {
            Self::Constant
        } else {
            Self::Varying
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Constant => "constant",
            Self::Varying => "varying",
        }
    }
}

/// The finite numbers that a solver reads, with one triple of weights and one level of the source for each step.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Numbers {
    pub h: f64,
    pub l: f64,
    pub theta: f64,
    pub weights: Vec<[f64; 3]>,
    pub initial: Level,
    pub source: Vec<Level>,
}

/// A case that can be handed to another program.
pub type SuiteCase = Case<Samples>;

pub(super) fn paper_weights(n: usize) -> [f64; 3] {
    rounded_weights(&Weights::Paper, n)
}

fn exactly(value: f64) -> Rational {
    Rational::from_f64(value).unwrap_or_default()
}

impl SuiteCase {
    pub(super) fn new(name: &str, catches: &str, numbers: Numbers) -> Self {
        let Numbers { h, l, theta, weights, initial, source } = numbers;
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
        Ok(Self::new(&case.name, catches, Numbers::of(case)?))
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
}

impl<P: Problem> Case<P> {
    /// One triple for each step.
    pub(crate) fn all_weights(&self) -> Vec<[f64; 3]> {
        (0..).map_while(|n| self.weights(n)).collect()
    }
}

/// The fields of `case.json` for any case.
pub fn fields<P: Problem>(case: &Case<P>, catches: &str) -> Map<String, Value> {
    let weights = case.all_weights();
    let fields = [
        ("format", json!(FORMAT)),
        ("name", json!(case.name)),
        ("catches", json!(catches)),
        ("intervals", json!(case.intervals())),
        ("steps", json!(case.steps())),
        ("h", json!(case.h())),
        ("l", json!(case.l())),
        ("theta", json!(case.theta())),
        ("weight_rule", json!(WeightRule::of(&weights).name())),
        ("weights", json!(weights)),
    ];
    fields.into_iter().map(|(name, value)| (name.into(), value)).collect()
}

impl Numbers {
    pub fn of<P: Problem>(case: &Case<P>) -> Result<Self> {
        let weights: Vec<_> = (0..).map_while(|n| case.weights(n)).collect();
        let (initial, source) = (case.initial()?, case.sources()?.collect::<Result<_>>()?);
        Ok(Self { h: case.h(), l: case.l(), theta: case.theta(), weights, initial, source })
    }
}
