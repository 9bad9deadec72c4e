//! The cases of the suite. Other projects store vectors made from them, so change one only under a new name.
//!
//! All data are seeded random complex numbers with full mantissas. They have no symmetry, and neither
//! they nor h and l survive single precision. U⁰ must tell x from y, since it settles the order of a file
//! that does not state its own.

use num_complex::Complex64;

use super::samples::uniform;
use super::suite_case::{Inputs, Level, SuiteCase};
use crate::number::{Matrix, split_mix};
use crate::protocol::paper_weights;

#[derive(Clone, Copy)]
enum WeightDesign {
    Paper,
    /// These triples in turn.
    Cycle(&'static [[f64; 3]]),
    Random,
}

#[derive(Clone, Copy)]
enum Initial {
    /// Both parts of each value lie within this of 0.
    Within(f64),
    /// Zero along the edge j = 0, at a corner, at a node of another edge and at one inside.
    SomeZeros,
    /// Zero but at the node (1, 2).
    OneNode,
    /// Every other node is scaled down, by up to 2⁻¹⁰⁰.
    SomeTiny,
}

#[derive(Clone, Copy)]
struct Design {
    name: &'static str,
    catches: &'static str,
    intervals: usize,
    steps: usize,
    h: f64,
    l: f64,
    theta: f64,
    weights: WeightDesign,
    initial: Initial,
    /// Both parts of each value of the source lie within this of 0.
    source: f64,
}

/// What a design does not say. All these numbers differ, so that none can stand in for another.
const PLAIN: Design = Design {
    name: "",
    catches: "",
    intervals: 4,
    steps: 4,
    h: 0.29,
    l: 0.031,
    theta: 0.35,
    weights: WeightDesign::Cycle(&[[0.55, 0.15, 0.3]]),
    initial: Initial::Within(1.0),
    source: 1.0,
};

const EXPLICIT: WeightDesign = WeightDesign::Cycle(&[[0.0, 0.7, 0.3]]);

const SWITCHING: &[[f64; 3]] = &[
    [0.5, 0.0, 0.5],
    [0.5, 0.3, 0.2],
    [0.0, 1.0, 0.0],
    [1.0, 0.0, 0.0],
    [0.2, 0.3, 0.5],
    [0.5, 0.0, 0.5],
    [0.0, 0.0, 1.0],
    [0.6, 0.4, 0.0],
];

#[rustfmt::skip]
const DESIGNS: [Design; 21] = [
    Design { name: "nine-cases", catches: "a wrong coefficient inside, on one of four edges or at one of four corners", ..PLAIN },
    Design { name: "one-step", catches: "a wrong start, and a loop that is one step off",
        intervals: 3, steps: 1, ..PLAIN },
    Design { name: "one-cell", catches: "code that needs an edge or an interior: all nodes are corners",
        intervals: 1, steps: 5, ..PLAIN },
    Design { name: "two-cells", catches: "boundary rows that overlap, with one node inside",
        intervals: 2, steps: 5, weights: WeightDesign::Paper, ..PLAIN },
    Design { name: "odd-grid", catches: "a transform that needs an even J",
        intervals: 7, h: 0.17, theta: 0.25, weights: WeightDesign::Paper, ..PLAIN },
    Design { name: "even-grid", catches: "a slip in the middle mode, or a transform that needs an odd J",
        intervals: 16, h: 0.21, theta: 0.25, weights: WeightDesign::Paper, ..PLAIN },
    Design { name: "wide-grid", catches: "the remainder of a loop in blocks of up to 32, and fixed buffers",
        intervals: 33, steps: 2, h: 0.13, ..PLAIN },
    Design { name: "large-sigma", catches: "a solve that is factored, truncated or iterated too few times",
        intervals: 6, h: 0.007, ..PLAIN },
    Design { name: "explicit", catches: "a division by α, which is 0",
        intervals: 5, steps: 6, h: 0.9, weights: EXPLICIT, ..PLAIN },
    Design { name: "varying-weights", catches: "weights from another step, and a factorisation that is kept",
        intervals: 5, steps: 8, h: 0.6, weights: WeightDesign::Random, ..PLAIN },
    Design { name: "switching-weights", catches: "shortcuts for weights of 0 or 1, and a cache keyed on one weight",
        intervals: 3, steps: 8, h: 0.6, weights: WeightDesign::Cycle(SWITCHING), ..PLAIN },
    Design { name: "paper-weights", catches: "2^(n+3) in an integer of 32 or 64 bits",
        intervals: 3, steps: 72, h: 0.7, l: 0.01, theta: 0.25, weights: WeightDesign::Paper, ..PLAIN },
    Design { name: "many-steps", catches: "a counter or a buffer that wraps around at 128 or 256 steps",
        intervals: 2, steps: 260, l: 0.003, ..PLAIN },
    Design { name: "zeros", catches: "f(0) as ∞·0",
        intervals: 6, theta: 0.25, weights: WeightDesign::Paper, initial: Initial::SomeZeros, ..PLAIN },
    // Rounding in place of these zeros is no fault, and a small θ keeps f from magnifying it.
    Design { name: "lasting-zeros", catches: "an f that allows for zeros in U⁰ but not in other levels",
        intervals: 8, steps: 3, h: 0.9, theta: 0.02, weights: EXPLICIT, initial: Initial::OneNode, source: 0.0, ..PLAIN },
    Design { name: "tiny-values", catches: "an f that is smoothed or cut off near 0",
        intervals: 5, theta: 0.45, initial: Initial::SomeTiny, ..PLAIN },
    Design { name: "no-source", catches: "a source that is built in, and a division by its norm",
        intervals: 5, steps: 6, weights: WeightDesign::Paper, source: 0.0, ..PLAIN },
    Design { name: "linear", catches: "an absolute tolerance, on data of 1e-9; with θ = 0, f and g vanish",
        theta: 0.0, initial: Initial::Within(1e-9), source: 0.0, ..PLAIN },
    Design { name: "cubic", catches: "θ = -1 taken as positive, or a θ that is built in",
        h: 0.7, l: 0.01, theta: -1.0, ..PLAIN },
    Design { name: "large-values", catches: "clipped values, on data of 1e4, and a negative θ taken as whole",
        theta: -0.1, initial: Initial::Within(1e4), source: 1e4, ..PLAIN },
    Design { name: "theta-near-half", catches: "a slip in f where it outweighs the Laplacian: θ = 0.49, small σ",
        intervals: 3, h: 9.1, l: 0.1, theta: 0.49, ..PLAIN },
];

/// The seeded numbers of one case.
struct Draws {
    seed: u64,
    made: u64,
}

impl Draws {
    /// The seed comes from the name, so that a new case changes no other.
    fn named(name: &str) -> Self {
        Self { seed: name.bytes().fold(0, |seed, byte| split_mix(seed, byte.into())), made: 0 }
    }

    /// Uniform in [0, 1).
    fn unit(&mut self) -> f64 {
        self.made += 1;
        uniform(self.seed, self.made)
    }

    fn level(&mut self, side: usize, size: f64) -> Level {
        // Adding 0 turns −0 into 0.
        let mut part = || (2.0 * self.unit() - 1.0) * size + 0.0;
        Matrix::from_fn(side, |_, _| Complex64::new(part(), part()))
    }
}

impl Design {
    fn suite_case(&self) -> SuiteCase {
        let (mut draws, side) = (Draws::named(self.name), self.intervals + 1);
        let size = if let Initial::Within(size) = self.initial { size } else { 1.0 };
        let drawn = draws.level(side, size);
        let initial = Matrix::from_fn(side, |j, m| match self.initial {
            Initial::SomeZeros if j == 0 || [(side - 1, side - 1), (3, 0), (2, 4)].contains(&(j, m)) => {
                Complex64::ZERO
            }
            Initial::OneNode if (j, m) != (1, 2) => Complex64::ZERO,
            Initial::SomeTiny if (j + m) % 2 == 1 => {
                drawn[(j, m)] * libm::ldexp(1.0, -((100 * (j * side + m) / (side * side)) as i32))
            }
            _ => drawn[(j, m)],
        });
        let source = (0..self.steps).map(|_| draws.level(side, self.source)).collect();
        let triple = |n: usize| match self.weights {
            WeightDesign::Paper => paper_weights(n),
            WeightDesign::Cycle(triples) => triples[n % triples.len()],
            WeightDesign::Random => {
                let (first, second) = (draws.unit(), draws.unit());
                let (low, high) = (first.min(second), first.max(second));
                [low, high - low, 1.0 - high]
            }
        };
        let (weights, Self { h, l, theta, .. }) = (Vec::from_iter((0..self.steps).map(triple)), *self);
        SuiteCase::new(self.name, self.catches, Inputs { h, l, theta, weights, initial, source })
    }
}

/// Every case, the plainest first.
pub fn suite() -> Vec<SuiteCase> {
    DESIGNS.iter().map(Design::suite_case).collect()
}

impl SuiteCase {
    /// The cases of the conformance suite. [`conform`](crate::conform()) runs a solver on all of them.
    ///
    /// ```
    /// for case in nls_oracle::Case::suite() {
    ///     let levels = case.levels()?.collect::<Result<Vec<_>, _>>()?; // your solver goes here
    ///     case.check(&levels)?.assert_passed();
    /// }
    /// # Ok::<(), nls_oracle::Error>(())
    /// ```
    pub fn suite() -> Vec<Self> {
        suite()
    }
}
