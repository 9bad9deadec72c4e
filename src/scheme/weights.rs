//! The barycentre weights (αₙ, βₙ, γₙ). Step n makes level n + 1.

use std::fmt;
use std::sync::Arc;

use rug::Rational;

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

    /// (1/2, 0, 1/2).
    pub fn midpoint() -> Self {
        Self::in_proportion(1, 0, 1)
    }
}

impl fmt::Display for Triple {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "({}, {}, {})", self.alpha, self.beta, self.gamma)
    }
}

/// A triple for every step.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Weights {
    /// Section 4: 1/4 + 2^−(n+3), 1/4 − 2^−(n+3), 1/2.
    Paper,
    Constant(Triple),
    /// One triple a step.
    List(Arc<[Triple]>),
    /// Uniform on the triangle, from a seed.
    Random(u64),
}

impl Weights {
    /// Whether step `n` is sure to have the triple of the step before, at `bits` bits.
    pub fn repeats_at(&self, n: usize, bits: u32) -> bool {
        match self {
            Self::Paper => n > bits as usize + 8,
            Self::Constant(_) => true,
            Self::List(_) | Self::Random(_) => false,
        }
    }

    /// The triple of step `n`, or one that rounds to the same numbers at `bits` bits.
    pub fn at(&self, n: usize, bits: u32) -> Triple {
        match self {
            Self::Paper => {
                // Far below the last bit the offset's size no longer shows, and a step must not cost O(n).
                let offset = Rational::from(1) >> (n + 3).min(bits as usize + 8);
                let quarter = Rational::from((1, 4));
                Triple { alpha: quarter.clone() + &offset, beta: quarter - offset, gamma: (1, 2).into() }
            }
            Self::Constant(triple) => triple.clone(),
            Self::List(triples) => triples[n].clone(),
            Self::Random(seed) => {
                let draw = split_mix(*seed, n as u64);
                let (first, second) = (draw >> 32, draw & 0xffff_ffff);
                let (low, high) = (first.min(second), first.max(second));
                Triple::in_proportion(low, high - low, (1 << 32) - high)
            }
        }
    }
}

/// Output `index` of SplitMix64, from 0. Stored cases depend on every bit of it.
pub fn split_mix(seed: u64, index: u64) -> u64 {
    let state = seed.wrapping_add((index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let once = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let twice = (once ^ (once >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    twice ^ (twice >> 31)
}
