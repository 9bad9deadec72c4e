//! What a problem asks of a solver, and so all that a pass on it can speak for.

use super::grids::{FEWEST_GRIDS, Nodes, Refine};
use super::problem::{Continuum, Known, Level};
use super::trend::TINY;
use crate::engine::CosineSolver;
use crate::error::Result;
use crate::number::{DOUBLE_BITS, Matrix};

/// A formula is sampled at the ends of this many stretches of time. A reference has only its first and last time.
const STRETCHES: usize = 16;
/// A cosine mode, or a modulus, is slight under this share of the largest.
const SLIGHT: f64 = 1e-3;

#[derive(Debug, Clone)]
pub struct Coverage {
    /// The range of |u|.
    pub least: f64,
    pub largest: f64,
    /// Whether u comes so near 0 that the grid cannot tell it from a zero.
    pub has_zeros: bool,
    /// The highest p or q of a mode cos(πpx/L)·cos(πqy/L) that is not slight.
    pub highest_mode: usize,
    /// Whether all modes are even, so that u is periodic as well as flat at the walls.
    pub is_periodic: bool,
    /// Whether g is large enough to move the solution.
    pub has_source: bool,
    pub width: f64,
    pub duration: f64,
}

impl Coverage {
    pub(super) fn of(problem: &Continuum) -> Result<Self> {
        let grid = &Refine::Both.grids(&problem.grid)[FEWEST_GRIDS - 1];
        let posed = problem.on(grid, Nodes::Vertices)?;
        let halves = (0..=STRETCHES).map(|k| 2 * grid.steps * k / STRETCHES);
        let levels: Vec<Level> = match problem.known {
            Known::Solution(_) => halves.clone().map(posed.exact()?).collect::<Result<_>>()?,
            Known::Initial(_) => vec![posed.initial().clone(), problem.solution(&posed)?.level],
        };
        let source =
            halves.map(posed.source()?).try_fold(0.0, |most, g| Result::Ok(g?.largest().max(most)))?;
        let largest = levels.iter().map(Matrix::largest).fold(0.0, f64::max);
        let least = levels.iter().flat_map(Matrix::entries).map(modulus).fold(largest, f64::min);
        let (cosines, mut highest_mode, mut is_periodic) =
            (CosineSolver::new(grid.intervals, DOUBLE_BITS), 0, true);
        for modes in levels.iter().map(|level| cosines.modes(level)) {
            let strongest = modes.largest();
            for (p, q) in modes.nodes() {
                let share = modulus(&modes[(p, q)]) / strongest;
                highest_mode = highest_mode.max(if share > SLIGHT { p.max(q) } else { 0 });
                is_periodic &= !(share > TINY && (p % 2 == 1 || q % 2 == 1));
            }
        }
        let has_zeros = least <= SLIGHT * largest || levels.iter().any(passes_zero);
        let (width, duration) = (problem.width(), problem.duration());
        let has_source = source * duration > TINY * largest;
        Ok(Self { least, largest, has_zeros, highest_mode, is_periodic, has_source, width, duration })
    }
}

pub(super) fn modulus(z: &num_complex::Complex64) -> f64 {
    libm::hypot(z.re, z.im)
}

/// Whether some value is nearer to 0 than to its neighbour, as beside the core of a vortex.
fn passes_zero(u: &Level) -> bool {
    let is_near = |node, next| modulus(&u[node]) < modulus(&(u[next] - u[node]));
    u.nodes().any(|(j, m)| (j > 0 && is_near((j, m), (j - 1, m))) || (m > 0 && is_near((j, m), (j, m - 1))))
}
