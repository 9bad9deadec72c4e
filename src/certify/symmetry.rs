//! The nodes that an exact symmetry of the data keeps at zero, such as the centre of the vortex x + iy.
//!
//! Every reading of the scheme keeps a symmetry X(image of a node) = ω·X(node) that all its data have
//! (`symmetry_of_terms`, `symmetry_of_solve`). If ω ≠ 1, a node that is its own image is zero (`symmetry_keeps_zero`).

use super::ball::Ball;
use crate::case::{Case, Problem};
use crate::error::Result;
use crate::number::{Field, Magnitude, Matrix, Node};
use crate::spec::SourceTime;
use crate::spec::variants::{second_level, true_laplacian};

/// Every binary format up to quadruple precision is exact at this many bits.
const BITS: u32 = 128;

/// One of the eight symmetries of the square, with the factor ω = i^`quarter_turns`.
#[derive(Debug, Clone, Copy)]
struct Symmetry {
    reflects_j: bool,
    reflects_m: bool,
    transposes: bool,
    quarter_turns: u8,
}

impl Symmetry {
    /// No symmetry of the square has an order above 4, so these are all with ω ≠ 1.
    fn all() -> impl Iterator<Item = Self> {
        (8..32u8).map(|code| Self {
            reflects_j: code & 1 != 0,
            reflects_m: code & 2 != 0,
            transposes: code & 4 != 0,
            quarter_turns: code / 8,
        })
    }

    fn image(self, (j, m): Node, last: usize) -> Node {
        let (p, q) = (if self.reflects_j { last - j } else { j }, if self.reflects_m { last - m } else { m });
        if self.transposes { (q, p) } else { (p, q) }
    }

    /// Only exact values count: two numbers that round alike may still differ.
    fn holds_for(self, level: &Matrix<Ball>) -> bool {
        level.nodes().all(|node| {
            let turned = (0..self.quarter_turns).fold(level[node].mid.clone(), |z, _| z.times_i());
            level[node].radius == Magnitude::ZERO && level[self.image(node, level.side() - 1)].mid == turned
        })
    }
}

/// The nodes that stay at zero, where that matters: for θ ≤ 0, f is Lipschitz at 0.
pub fn lasting_zeros<P: Problem>(case: &Case<P>) -> Result<Vec<Node>> {
    if !case.theta.is_positive() || case.require_room(BITS).is_err() {
        return Ok(Vec::new());
    }
    let scheme = case.scheme::<Ball>(BITS)?;
    let initial = &scheme.data.initial;
    let mut kept: Vec<Symmetry> = Symmetry::all().filter(|symmetry| symmetry.holds_for(initial)).collect();
    let first = if case.reading.source == SourceTime::Averaged { -1 } else { 0 };
    let sources = (first..case.steps() as isize).map_while(|n| scheme.data.source(n).transpose());
    let mut others =
        [second_level(&scheme)?, true_laplacian(&scheme)?].into_iter().flatten().map(Ok).chain(sources);
    while !kept.is_empty()
        && let Some(level) = others.next().transpose()?
    {
        kept.retain(|symmetry| symmetry.holds_for(&level));
    }
    let is_fixed = |&node: &Node| kept.iter().any(|symmetry| symmetry.image(node, case.intervals()) == node);
    Ok(initial.nodes().filter(is_fixed).collect())
}
