//! Is a residual the rounding of single precision? Only that earns a coarse file the wider tolerance.
//!
//! The wider tolerance would hide faults, so a step gets only as much of it as the solver's noise explains.

use num_complex::Complex64;

use super::residual::Residual;
use super::tolerances::NOISE_SPREAD;
use crate::number::{Magnitude, Matrix, Measured};
use crate::spec::difference::neighbours;

/// One wrong value shows in the residual at this many nodes.
const STENCIL: usize = 5;
/// After this many levels the noise is known, and a later level cannot vouch for itself.
const FIRST_LEVELS: usize = 3;
/// Rounding has second differences of at least this share of itself. A wrong term in a smooth run has O(h²).
const ROUGHNESS: f64 = 0.5;

/// The noise that a solver has shown in the levels that passed: the largest ratio that no one wrong value could make.
#[derive(Debug, Clone, Copy, Default)]
pub struct Noise {
    typical: f64,
    /// The same, over the levels whose residual is rough.
    rough: f64,
    levels: usize,
}

impl Noise {
    /// The largest ratio that this residual may have as rounding, and the noise with it counted in.
    pub fn admit<N: Measured>(self, residual: &Residual<N>, ratio: f64) -> (f64, Self) {
        let own = past_one_value(residual).min(ratio);
        let rough = if own > self.rough && is_rough(residual) { own } else { self.rough };
        let with_it = Self { typical: self.typical.max(own), rough, levels: self.levels + 1 };
        let known = if self.levels < FIRST_LEVELS { with_it } else { self };
        // On smooth data a few roundings may leave a smooth residual, but not a large one.
        (NOISE_SPREAD * known.rough.max(known.typical.min(1.0)), with_it)
    }
}

/// The largest ratio, once as many nodes are set aside as one wrong value touches. Two of a grid's four always stay.
fn past_one_value<N: Measured>(residual: &Residual<N>) -> f64 {
    let mut largest = vec![Magnitude::ZERO; STENCIL.min(residual.values.entries().len() - 2) + 1];
    for size in residual.values.entries().iter().map(N::size) {
        if size > largest[0] {
            largest[0] = size;
            largest.sort_by(|a, b| a.log2().total_cmp(&b.log2()));
        }
    }
    (largest[0] / residual.unit).to_f64()
}

/// Whether the residual covers most of the grid, and jumps from node to node along j or along m.
pub fn is_rough<N: Measured>(residual: &Residual<N>) -> bool {
    let r = N::in_units(&residual.values, residual.norms.rms);
    let covered = r.entries().iter().filter(|z| z.norm_sqr().sqrt() * NOISE_SPREAD > 1.0).count();
    let jumps = |r: &Matrix<Complex64>| {
        let differences = Matrix::from_fn(r.side(), |j, m| {
            let (south, north) = neighbours(m, r.side() - 1);
            r[(j, south)] - r[(j, m)] * 2.0 + r[(j, north)]
        });
        Measured::norms(&differences).rms > ROUGHNESS.into()
    };
    2 * covered > r.entries().len() && (jumps(&r) || jumps(&r.transposed()))
}
