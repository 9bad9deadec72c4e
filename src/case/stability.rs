//! Linear stability: what the scheme without f does to each cosine mode.

use num_complex::Complex64;
use rug::Rational;

use super::definition::Case;
use crate::engine::equation::{settled_from, weights_at};
use crate::number::{DOUBLE_BITS, Field, Number};
use crate::spec::variants::as_read;
use crate::spec::{Matrices, Mesh, Operators, Reading, Start, Tridiagonal, Triple, Weights};

/// The most modes that are followed; growth varies smoothly between them.
const MODES: usize = 64;
/// Random weights and transients are followed for this many steps. Random weights are taken to go on at that rate.
const FOLLOWED_STEPS: usize = 20_000;
/// Transient growth is large from this factor on: it costs a digit.
const LARGE: f64 = 10.0;
/// The natural logarithm of a growth that rounding alone could fake near a double root.
const NOISE: f64 = 1e-6;

/// The map (cₙ, cₙ₋₁) ↦ (cₙ₊₁, cₙ) on one mode's amplitudes, or a product of such, as exp(log_scale)·entries.
#[derive(Debug, Clone, Copy)]
struct Transfer {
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

    /// This map, and then `later`.
    fn then(self, later: Self) -> Self {
        let (a, b) = (later.entries, self.entries);
        let product = [0, 1].map(|j| [0, 1].map(|m| a[j][0] * b[0][m] + a[j][1] * b[1][m]));
        let size = product.as_flattened().iter().fold(f64::MIN_POSITIVE, |size, z| size.max(z.l1_norm()));
        let entries = product.map(|row| row.map(|z| z / size));
        Self { entries, log_scale: self.log_scale + later.log_scale + libm::log(size) }
    }

    /// The natural logarithm of the spectral radius.
    fn log_growth(self) -> f64 {
        let [[a, b], [c, d]] = self.entries;
        let mean = (a + d) / 2.0;
        // The eigenvalues are mean ± r with r² = square, so the larger has this squared modulus.
        let square = (a - d) * (a - d) / 4.0 + b * c;
        let (size, cross) = (square.norm_sqr().sqrt(), square * mean.conj() * mean.conj());
        let largest = mean.norm_sqr() + size + (2.0 * (mean.norm_sqr() * size + cross.re)).max(0.0).sqrt();
        self.log_scale + libm::log(largest) / 2.0
    }
}

/// A cosine mode, by its eigenvalues under h²Δₕ and under h²Δ.
#[derive(Debug, Clone, Copy)]
struct Mode {
    discrete: f64,
    continuous: f64,
}

/// The linear part of a case, in f64.
struct LinearScheme<'a> {
    sigma: Complex64,
    reading: &'a Reading,
    modes: Vec<Mode>,
}

impl<'a> LinearScheme<'a> {
    fn new<P>(case: &'a Case<P>) -> Self {
        let sigma = Mesh::<Complex64>::new(&case.grid, DOUBLE_BITS).sigma;
        Self { sigma, reading: &case.reading, modes: modes(case.grid.intervals) }
    }

    /// Step n, mode by mode.
    fn step(&self, n: usize) -> Vec<Transfer> {
        let weights = weights_at(&self.reading.weights, n, DOUBLE_BITS);
        let operators = as_read(Operators::new(&self.sigma, &weights, DOUBLE_BITS), self.reading.matrices);
        self.modes.iter().map(|mode| Transfer::new(&operators, mode.discrete)).collect()
    }
}

/// The decimal logarithm of the factor by which the worst mode grows over the run, if one does grow.
pub fn instability<P>(case: &Case<P>) -> Option<f64> {
    let (linear, weights, steps) = (LinearScheme::new(case), &case.reading.weights, case.grid.steps);
    if let (Weights::Constant(triple), Matrices::Derived) = (weights, case.reading.matrices)
        && Rational::from_f64(8.0 * linear.sigma.re).is_some_and(|s| is_stable(triple, &s))
    {
        return None;
    }
    let varying = steps.min(match weights {
        Weights::Random(_) => FOLLOWED_STEPS,
        _ => settled_from(weights, DOUBLE_BITS),
    });
    let mut products = vec![Transfer::IDENTITY; linear.modes.len()];
    for n in 0..varying {
        products.iter_mut().zip(linear.step(n)).for_each(|(product, step)| *product = product.then(step));
    }
    let growth = |(product, last): (&Transfer, Transfer)| {
        let rate = match weights {
            Weights::Random(_) => product.log_growth() / varying as f64,
            _ => last.log_growth(),
        };
        product.log_growth() + (steps - varying) as f64 * rate
    };
    let worst = products.iter().zip(linear.step(steps - 1)).map(growth).fold(0.0, f64::max);
    (worst > NOISE && worst.is_finite()).then_some(worst / std::f64::consts::LN_10)
}

/// Whether both roots for constant weights lie in the closed unit disc, at this s = −σλ > 0.
pub fn is_stable(Triple { alpha, beta, gamma }: &Triple, s: &Rational) -> bool {
    let excess = beta.clone().square() - alpha.clone().square() * 4u8;
    (alpha > gamma && *beta <= alpha.clone() + gamma) || (alpha == gamma && excess * s * s <= 4)
}

/// The largest size that a mode of size 1 reaches, from the case's own start.
#[derive(Debug, Clone, Copy)]
pub struct Transient {
    pub factor: f64,
    pub level: usize,
    /// The size of that mode in the other level of the start.
    pub from_start: f64,
}

/// The worst mode's peak, if it is large even beside an [`instability`] of this many decades.
pub fn transient<P>(case: &Case<P>, decades: Option<f64>) -> Option<Transient> {
    let (linear, start) = (LinearScheme::new(case), case.reading.start);
    // l·Δ is σλ/2 on a mode. A given U¹ is taken to be as good as the exact one.
    let first_amplitudes = |mode: &Mode| {
        let turn = |lambda: f64| linear.sigma * lambda / 2.0;
        match start {
            Start::Taylor => [Complex64::ONE, 1.0 - turn(mode.discrete).times_i()],
            Start::Analytic => [Complex64::ONE, 1.0 - turn(mode.continuous).times_i()],
            Start::Exact | Start::Given => [turn(mode.continuous).cis(), Complex64::ONE],
        }
    };
    let mut amplitudes: Vec<[Complex64; 2]> = linear.modes.iter().map(first_amplitudes).collect();
    let first_step = usize::from(matches!(start, Start::Exact | Start::Given));
    let settled = settled_from(&case.reading.weights, DOUBLE_BITS);
    let (mut step, mut peak) = (linear.step(0), Transient { factor: 1.0, level: 0, from_start: 1.0 });
    for n in first_step..case.grid.steps.min(FOLLOWED_STEPS) {
        if n <= settled {
            step = linear.step(n);
        }
        for (([now, old], transfer), mode) in amplitudes.iter_mut().zip(&step).zip(&linear.modes) {
            let [from_now, from_old] = transfer.entries[0];
            (*now, *old) = (from_now * *now + from_old * *old, *now);
            let factor = now.norm_sqr().sqrt();
            // A mode that beats comes back to nearly the same peak, and the first time is the one to name.
            if factor > 1.001 * peak.factor {
                let from_start = first_amplitudes(mode)[1].norm_sqr().sqrt();
                peak = Transient { factor, level: n + 1, from_start };
            }
        }
    }
    (peak.factor.is_finite() && peak.factor >= LARGE * libm::exp10(decades.unwrap_or(0.0))).then_some(peak)
}

/// All the modes of a small grid, else a spread with both ends.
fn modes(intervals: usize) -> Vec<Mode> {
    let mode = |waves: [usize; 2]| {
        let angles = waves.map(|p| std::f64::consts::PI * p as f64 / intervals as f64);
        Mode {
            discrete: angles.iter().map(|&angle| 2.0 * libm::cos(angle) - 2.0).sum(),
            continuous: angles.iter().map(|angle| -angle * angle).sum(),
        }
    };
    if (intervals + 1) * (intervals + 2) / 2 <= MODES {
        return (0..=intervals).flat_map(|p| (0..=p).map(move |q| mode([p, q]))).collect();
    }
    (0..=MODES).map(|k| 2 * intervals * k / MODES).map(|sum| mode([sum / 2, sum.div_ceil(2)])).collect()
}
