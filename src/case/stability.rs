//! Linear stability: what the scheme without f does to each cosine mode.

use num_complex::Complex64;

use super::definition::Case;
use super::problem::Problem;
use crate::engine::equation::{settled_from, weights_at};
use crate::number::{DOUBLE_BITS, Field};
use crate::spec::variants::as_read;
use crate::spec::{Matrices, Mesh, Operators, Tridiagonal, Triple, Weights};

/// The most modes that are followed; growth varies smoothly between them.
const MODES: usize = 64;
/// Random weights are followed for this many steps, and taken to go on at that rate.
const RANDOM_STEPS: usize = 20_000;
/// The natural logarithm of a growth that rounding alone could fake near a double root.
const NOISE: f64 = 1e-6;

/// The map (cₙ, cₙ₋₁) ↦ (cₙ₊₁, cₙ) on one mode's amplitudes, or a product of such, as exp(log_scale)·entries.
#[derive(Debug, Clone, Copy)]
pub struct Transfer {
    entries: [[Complex64; 2]; 2],
    log_scale: f64,
}

impl Transfer {
    const IDENTITY: Self = Self {
        entries: [[Complex64::ONE, Complex64::ZERO], [Complex64::ZERO, Complex64::ONE]],
        log_scale: 0.0,
    };

    /// One step for the mode on which Dx + xDᵀ = λx, with λ in [−8, 0].
    fn new(operators: &Operators<Complex64>, lambda: f64) -> Self {
        let eigenvalue = |w: &Tridiagonal<Complex64>| 2.0 * w.diagonal + (4.0 + lambda) * w.beside;
        let factor = -eigenvalue(&operators.a).inverse();
        let top = [eigenvalue(&operators.b) * factor, eigenvalue(&operators.c) * factor];
        Self { entries: [top, [Complex64::ONE, Complex64::ZERO]], log_scale: 0.0 }
    }

    /// One step of (i − sα)z² − sβz − (i + sγ) = 0, where s = 2l times the mode's eigenvalue under −Δₕ.
    pub fn of_weights(weights: &Triple, s: f64) -> Self {
        Self::new(&Operators::new(&(s / 4.0).into(), weights, DOUBLE_BITS), -4.0)
    }

    /// This map, and then `later`.
    pub fn then(self, later: Self) -> Self {
        let (a, b) = (later.entries, self.entries);
        let product = [0, 1].map(|j| [0, 1].map(|m| a[j][0] * b[0][m] + a[j][1] * b[1][m]));
        let size = product.as_flattened().iter().fold(f64::MIN_POSITIVE, |size, z| size.max(z.l1_norm()));
        let entries = product.map(|row| row.map(|z| z / size));
        Self { entries, log_scale: self.log_scale + later.log_scale + libm::log(size) }
    }

    /// Whether a root lies outside the unit circle by more than rounding.
    pub fn grows(self) -> bool {
        self.log_growth() > NOISE
    }

    /// The natural logarithm of the spectral radius.
    pub fn log_growth(self) -> f64 {
        let [[a, b], [c, d]] = self.entries;
        let mean = (a + d) / 2.0;
        // The eigenvalues are mean ± r with r² = square, so the larger has this squared modulus.
        let square = (a - d) * (a - d) / 4.0 + b * c;
        let (size, cross) = (square.norm_sqr().sqrt(), square * mean.conj() * mean.conj());
        let largest = mean.norm_sqr() + size + (2.0 * (mean.norm_sqr() * size + cross.re)).max(0.0).sqrt();
        self.log_scale + libm::log(largest) / 2.0
    }
}

/// Whether both roots for constant weights lie in the closed unit disc, at this s > 0.
pub fn is_stable(weights: &Triple, s: f64) -> bool {
    let Triple { alpha, beta, gamma } = weights;
    let excess = beta.clone().square() - alpha.clone().square() * 4u8;
    (alpha > gamma && *beta <= alpha.clone() + gamma)
        || (alpha == gamma && (excess <= 0 || s * s * excess.to_f64() <= 4.0))
}

/// The decimal logarithm of the factor by which the worst mode grows over the run, if one does grow.
pub fn instability<P: Problem>(case: &Case<P>) -> Option<f64> {
    let (sigma, reading) = (Mesh::<Complex64>::new(&case.grid, DOUBLE_BITS).sigma, &case.reading);
    if let (Weights::Constant(triple), Matrices::Derived) = (&reading.weights, reading.matrices)
        && is_stable(triple, 8.0 * sigma.re)
    {
        return None;
    }
    let varying = case.steps().min(match reading.weights {
        Weights::Random(_) => RANDOM_STEPS,
        _ => settled_from(&reading.weights, DOUBLE_BITS),
    });
    let operators = |n: usize| {
        as_read(
            Operators::new(&sigma, &weights_at(&reading.weights, n, DOUBLE_BITS), DOUBLE_BITS),
            reading.matrices,
        )
    };
    let lambdas = spectrum(case.intervals());
    let mut products = vec![Transfer::IDENTITY; lambdas.len()];
    for step in (0..varying).map(operators) {
        for (product, &lambda) in products.iter_mut().zip(&lambdas) {
            *product = product.then(Transfer::new(&step, lambda));
        }
    }
    let (last, rest) = (operators(case.steps() - 1), (case.steps() - varying) as f64);
    let growth = |(product, &lambda): (&Transfer, &f64)| {
        let rate = match reading.weights {
            Weights::Random(_) => product.log_growth() / varying as f64,
            _ => Transfer::new(&last, lambda).log_growth(),
        };
        product.log_growth() + rest * rate
    };
    let worst = products.iter().zip(&lambdas).map(growth).fold(0.0, f64::max);
    (worst > NOISE && worst.is_finite()).then_some(worst / std::f64::consts::LN_10)
}

/// Eigenvalues of X ↦ DX + XDᵀ: all of them on a small grid, else a spread with both ends.
fn spectrum(intervals: usize) -> Vec<f64> {
    let single = |p: usize| 2.0 * libm::cos(std::f64::consts::PI * p as f64 / intervals as f64) - 2.0;
    if (intervals + 1) * (intervals + 2) / 2 <= MODES {
        return (0..=intervals).flat_map(|p| (0..=p).map(move |q| single(p) + single(q))).collect();
    }
    (0..=MODES)
        .map(|k| 2 * intervals * k / MODES)
        .map(|sum| single(sum / 2) + single(sum.div_ceil(2)))
        .collect()
}
