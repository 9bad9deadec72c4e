//! Simpler versions of a failed case, and the stage of a solver that each of them tests.

use num_complex::Complex64;

use super::suite_case::{Inputs, Level};
use crate::number::{Matrix, Node};
use crate::protocol::paper_weights;

/// The kinds of case, the simplest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// Level 0 comes back as it was given.
    Data,
    /// One step with θ = 0, so that f = 0, and no source.
    Linear,
    /// That, with a source.
    Source,
    /// One step with θ ≠ 0.
    Nonlinearity,
    /// Several steps with constant weights.
    History,
    /// Weights that vary.
    Weights,
}

impl Stage {
    pub fn name(self) -> &'static str {
        match self {
            Self::Data => "data",
            Self::Linear => "linear",
            Self::Source => "source",
            Self::Nonlinearity => "nonlinearity",
            Self::History => "history",
            Self::Weights => "weights",
        }
    }

    /// Whether a run whose first bad level is this one fails the stage.
    pub(super) fn is_failed_by(self, first_bad_level: Option<usize>) -> bool {
        first_bad_level.is_some_and(|level| match self {
            Self::Data => level == 0,
            Self::Linear | Self::Source | Self::Nonlinearity => level <= 1,
            Self::History | Self::Weights => true,
        })
    }
}

impl Inputs {
    pub fn steps(&self) -> usize {
        self.weights.len()
    }

    /// With this triple in every step or, for `None`, with the paper's weights.
    pub fn with_weights(&self, triple: Option<[f64; 3]>) -> Self {
        let weights = (0..self.steps()).map(|n| triple.unwrap_or_else(|| paper_weights(n))).collect();
        Self { weights, ..self.clone() }
    }

    /// Step `n` alone, from `level`. It is repeated `steps` times, for a solver that may not be able to make fewer.
    pub fn one_step(&self, n: usize, level: Level, steps: usize) -> Self {
        Self {
            initial: level,
            weights: vec![self.weights[n]; steps],
            source: vec![self.source[n].clone(); steps],
            ..self.clone()
        }
    }

    pub fn without_f(&self) -> Self {
        Self { theta: 0.0, ..self.clone() }
    }

    pub fn without_source(&self) -> Self {
        Self { source: vec![self.initial.map(|_| Complex64::ZERO); self.steps()], ..self.clone() }
    }

    pub fn first_steps(&self, steps: usize) -> Self {
        Self { weights: self.weights[..steps].into(), source: self.source[..steps].into(), ..self.clone() }
    }

    /// The part of the grid with this J that lies around `centre`. A larger grid repeats the data.
    pub fn resized(&self, intervals: usize, centre: Node) -> Self {
        let side = self.initial.side();
        let corner =
            |index: usize| index.saturating_sub(intervals / 2).min(side.saturating_sub(intervals + 1));
        let crop = |level: &Level| {
            Matrix::from_fn(intervals + 1, |j, m| {
                level[((corner(centre.0) + j) % side, (corner(centre.1) + m) % side)]
            })
        };
        Self { initial: crop(&self.initial), source: self.source.iter().map(crop).collect(), ..self.clone() }
    }
}

/// The cases to try in turn, each with its stage. They end with `whole`, which is known to fail.
///
/// `one_step` is its first bad step alone. Every weight is `triple` or, for `None`, the paper's.
pub(super) fn ladder(whole: &Inputs, one_step: &Inputs, triple: Option<[f64; 3]>) -> Vec<(Stage, Inputs)> {
    let with_each_term = |stages: [Stage; 4], inputs: Inputs| {
        let linear = inputs.without_f();
        stages.into_iter().zip([linear.without_source(), linear, inputs.without_source(), inputs])
    };
    let rungs = with_each_term(
        [Stage::Linear, Stage::Source, Stage::Nonlinearity, Stage::Nonlinearity],
        one_step.with_weights(triple),
    )
    .chain(with_each_term([Stage::History; 4], whole.with_weights(triple)))
    .chain([(Stage::Weights, whole.without_f().without_source()), (Stage::Weights, whole.clone())]);
    // A case that has no source or no f to begin with gives some rungs twice.
    let mut distinct: Vec<(Stage, Inputs)> = Vec::new();
    for (stage, inputs) in rungs {
        let is_repeat = |(earlier, same): &(Stage, Inputs)| {
            *same == inputs && (stage == *earlier || inputs.steps() == 1 || !matches!(stage, Stage::History))
        };
        if !distinct.iter().any(is_repeat) {
            distinct.push((stage, inputs));
        }
    }
    distinct
}
