//! Section 2: the barycentre weights, which lie in [0, 1] and sum to 1.

use std::sync::Arc;

use rug::Rational;

use crate::number::split_mix;

/// The weights of levels n + 1, n and n − 1 in the Laplacian.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Triple {
    pub alpha: Rational,
    pub beta: Rational,
    pub gamma: Rational,
}

impl Triple {
    /// The weights in the proportion `alpha : beta : gamma`.
    pub fn in_proportion(alpha: u64, beta: u64, gamma: u64) -> Self {
        let share = |part: u64| Rational::from((part, alpha + beta + gamma));
        Self { alpha: share(alpha), beta: share(beta), gamma: share(gamma) }
    }

    /// Remark 4.1: (1/2, 0, 1/2).
    pub fn midpoint() -> Self {
        Self::in_proportion(1, 0, 1)
    }
}

/// A triple for every step.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub enum Weights {
    /// Section 4: 1/4 + 2^−(n+3), 1/4 − 2^−(n+3) and 1/2.
    #[default]
    Paper,
    /// Those with α and γ exchanged, which the audit tries.
    Exchanged,
    Constant(Triple),
    List(Arc<[Triple]>),
    /// Remark 4.1: drawn at random, here uniformly and from a seed.
    Random(u64),
}

impl Weights {
    /// (αₙ, βₙ, γₙ). Step n makes level n + 1.
    pub fn at(&self, n: usize) -> Triple {
        match self {
            Self::Paper => {
                let (quarter, offset) = (Rational::from((1, 4)), Rational::from(1) >> (n + 3));
                Triple { alpha: quarter.clone() + &offset, beta: quarter - offset, gamma: (1, 2).into() }
            }
            Self::Exchanged => {
                let Triple { alpha, beta, gamma } = Self::Paper.at(n);
                Triple { alpha: gamma, beta, gamma: alpha }
            }
            Self::Constant(triple) => triple.clone(),
            Self::List(triples) => triples[n].clone(),
            Self::Random(seed) => {
                // Two random points cut [0, 2³²] into three parts.
                let draw = split_mix(*seed, n as u64);
                let (first, second) = (draw >> 32, draw & 0xffff_ffff);
                let (low, high) = (first.min(second), first.max(second));
                Triple::in_proportion(low, high - low, (1 << 32) - high)
            }
        }
    }
}
