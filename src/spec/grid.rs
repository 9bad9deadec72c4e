//! Section 2: the grid in space and time.

use rug::Rational;

use crate::number::{Exact, Number};

/// The square [L₀, L₁]² cut into J × J cells, and the times tₙ = t₀ + n·l for n = 0 … steps, all exact.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Grid {
    pub lower: Exact,     // L₀
    pub upper: Exact,     // L₁
    pub intervals: usize, // J
    pub start: Exact,     // t₀
    pub step: Exact,      // l
    pub steps: usize,
}

impl Grid {
    /// h = (L₁ − L₀)/J.
    pub fn spacing(&self) -> Exact {
        self.upper.minus(&self.lower).times(Rational::from((1, self.intervals)))
    }
}

/// A case's grid, rounded to one working precision.
#[derive(Debug, Clone)]
pub struct Mesh<N> {
    pub(crate) grid: Grid,
    pub(crate) bits: u32,
    pub(crate) h: N,
    pub(crate) l: N,
    pub(crate) sigma: N,
}

impl<N: Number> Mesh<N> {
    pub(crate) fn new(grid: &Grid, bits: u32) -> Self {
        let (h, l) = (N::exact(&grid.spacing(), bits), N::exact(&grid.step, bits));
        let sigma = l.doubled().scaled(&h.inverse()).scaled(&h.inverse()); // σ = 2l/h²
        Self { grid: grid.clone(), bits, h, l, sigma }
    }

    /// J, the number of cells along a side.
    pub fn intervals(&self) -> usize {
        self.grid.intervals
    }

    /// J + 1, the side of a level.
    pub fn side(&self) -> usize {
        self.grid.intervals + 1
    }

    /// The working precision, for the constructors of `N`.
    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// cos(π·wave·j/J), with exact zeros: the eigenvectors of the second difference.
    pub fn cosine(&self, wave: usize, j: usize) -> N {
        let intervals = self.intervals() as u64;
        let half_turns = (wave as u64 % (2 * intervals)) * (j as u64 % (2 * intervals));
        N::cos_pi(half_turns as i64, intervals as u32, self.bits)
    }

    /// xⱼ = L₀ + j·h, which is also yⱼ.
    pub fn x(&self, j: usize) -> N {
        N::exact(&self.grid.spacing().times(j).plus(&self.grid.lower), self.bits)
    }

    /// tₙ = t₀ + n·l.
    pub fn t(&self, n: isize) -> N {
        N::exact(&self.grid.step.times(n).plus(&self.grid.start), self.bits)
    }
}
