//! Initial data and a source as f64 values. Large ones are made when they are needed, and not kept.

use std::sync::Arc;

use num_complex::Complex64;

use crate::case::{Case, Internal, Problem};
use crate::error::{Error, Result};
use crate::number::{DOUBLE_BITS, Matrix, Number, split_mix};
use crate::protocol::WeightRule;
use crate::spec::{Data, Mesh};

pub(super) type Level = Matrix<Complex64>;

/// The problem of a case of [`Case::suite`]: initial data and a source as f64 values, taken as exact.
#[derive(Debug, Clone)]
pub struct Samples {
    pub(super) values: Values,
    /// What the case is there to catch.
    pub(crate) catches: String,
    pub(super) rule: WeightRule,
}

#[derive(Debug, Clone)]
pub(super) enum Values {
    /// U⁰, and then g for each step.
    Listed(Arc<[Level]>),
    /// Random, from this seed.
    Drawn(u64),
    /// Those of another case, as f64 evaluates them.
    Rounded(Arc<Case>),
}

/// Uniform in [0, 1).
pub(super) fn uniform(seed: u64, index: u64) -> f64 {
    (split_mix(seed, index) >> 11) as f64 / (1u64 << 53) as f64
}

impl Samples {
    pub(super) fn new(values: Values, catches: &str, weights: &[[f64; 3]]) -> Self {
        Self { values, catches: catches.into(), rule: WeightRule::of(weights) }
    }

    fn doubles(&self, side: usize) -> Result<Data<Complex64>> {
        Ok(match self.values.clone() {
            Values::Listed(levels) => Data::new(levels[0].clone()).with_source(move |n| {
                let level = usize::try_from(n).ok().and_then(|n| levels.get(n + 1));
                level.cloned().ok_or_else(|| Error::input("source", format!("there is none for step {n}")))
            }),
            Values::Drawn(seed) => {
                let level = move |n: isize| {
                    let seed = split_mix(seed, (n + 2) as u64);
                    let part = |k: usize| 2.0 * uniform(seed, k as u64) - 1.0;
                    Matrix::from_fn(side, |j, m| {
                        Complex64::new(part(2 * (j * side + m)), part(2 * (j * side + m) + 1))
                    })
                };
                Data::new(level(-2)).with_source(move |n| Ok(level(n)))
            }
            Values::Rounded(case) => case.scheme(DOUBLE_BITS)?.data,
        })
    }
}

impl Problem for Samples {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>> {
        let (Data { initial, source, .. }, bits) = (self.doubles(mesh.side())?, mesh.bits);
        let widened = move |level: Level| N::from_doubles(level, bits);
        let data = Data::new(widened(initial));
        Ok(match source {
            Some(source) => data.with_source(move |n| source(n).map(widened)),
            None => data,
        })
    }

    fn is_exact_in_double(&self, _: Internal) -> bool {
        true
    }
}
