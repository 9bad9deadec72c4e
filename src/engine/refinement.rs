//! The fast solver at high precision, by long division: the f64 cosine solver guesses about 50 more
//! bits of X, and their exact effect is taken off the remainder. A round costs O(J²) wide operations.

use std::sync::OnceLock;

use num_complex::Complex64;
use rayon::prelude::*;
use rug::{Complex, Float, Integer};

use super::cosine::CosineSolver;
use super::solver::LinearSolver;
use super::threads::{build, parallel_side};
use crate::number::{DOUBLE_BITS, Matrix};
use crate::spec::difference::neighbours;

/// A guess is cut to this many bits, so that its five-point sum is exact in an i64.
const GUESS_BITS: i32 = 58;
/// Bits kept below the working precision. Rounding σα spoils 61 of them a round, in under 2¹² rounds.
const GUARD_BITS: u32 = 80;
/// A round gains about 50 − log₂(8σα) bits. Past this σα the cosine solver runs at full precision.
const LARGEST_SIGMA_ALPHA: f64 = (1 << 24) as f64;

/// Solves L_A(X) = R with a residual at the level of R's own rounding.
#[derive(Debug)]
pub struct RefinementSolver {
    rough: CosineSolver<Complex64>,
    direct: OnceLock<CosineSolver<Complex>>,
    bits: u32,
}

/// One node in fixed point, as (re, im): what is left of R, and what is known of X.
struct FixedPoint {
    remainder: [Integer; 2],
    solution: [Integer; 2],
}

impl RefinementSolver {
    pub fn new(intervals: usize, bits: u32) -> Self {
        Self { rough: CosineSolver::new(intervals, DOUBLE_BITS), direct: OnceLock::new(), bits }
    }

    /// [`LinearSolver::solve`] for a right side whose numbers are borrowed.
    pub fn solve_borrowed(&self, sigma_alpha: &Complex, right: &Matrix<&Complex>) -> Matrix<Complex> {
        let is_moderate = *sigma_alpha.real() <= LARGEST_SIGMA_ALPHA;
        is_moderate.then(|| self.divide(sigma_alpha.real(), right)).flatten().unwrap_or_else(|| {
            let direct = self.direct.get_or_init(|| CosineSolver::new(right.side() - 1, self.bits));
            direct.solve(sigma_alpha, &right.map(|&z| z.clone()))
        })
    }

    /// `None` if f64 is too coarse to make progress, or R is zero or not finite.
    pub(super) fn divide(&self, sigma_alpha: &Float, right: &Matrix<&Complex>) -> Option<Matrix<Complex>> {
        let side = right.side();
        let exponents = right.entries().iter().flat_map(|z| [z.real().get_exp(), z.imag().get_exp()]);
        let shift = (self.bits + GUARD_BITS) as i32 - exponents.flatten().max()?;
        let fixed = |part: &Float| {
            if part.is_zero() {
                Some(Integer::new())
            } else {
                part.to_integer_exp().map(|(digits, exponent)| digits << exponent.saturating_add(shift))
            }
        };
        let node = |z: &&Complex| {
            let solution = [(); 2].map(|()| Integer::with_capacity((self.bits + 2 * GUARD_BITS) as usize));
            Some(FixedPoint { remainder: [fixed(z.real())?, fixed(z.imag())?], solution })
        };
        let mut nodes: Vec<FixedPoint> =
            right.entries().par_iter().with_min_len(nodes_a_task(side)).map(node).collect::<Option<_>>()?;
        let mut last_width = u32::MAX;
        loop {
            let width = nodes.iter().flat_map(|node| &node.remainder).map(Integer::significant_bits).max()?;
            if width + 2 <= GUARD_BITS {
                break;
            }
            if width >= last_width {
                return None;
            }
            self.round(sigma_alpha, &mut nodes, side, width);
            last_width = width;
        }
        Some(build(side, |j, m| {
            let [re, im] = &nodes[j * side + m].solution;
            Complex::with_val(self.bits, (re, im)) >> shift
        }))
    }

    /// Moves a guess d from the remainder, which is `width` bits wide, to the solution.
    fn round(&self, sigma_alpha: &Float, nodes: &mut [FixedPoint], side: usize, width: u32) {
        let leading = Matrix::from_fn(side, |j, m| {
            let [re, im] = nodes[j * side + m].remainder.each_ref().map(|part| {
                let (mantissa, exponent) = part.to_f64_exp();
                libm::scalbn(mantissa, exponent as i32 - width as i32)
            });
            Complex64::new(re, im)
        });
        let guess = self.rough.solve(&sigma_alpha.to_f64().into(), &leading);
        let largest = guess.entries().iter().fold(0.0, |size: f64, z| size.max(z.re.abs()).max(z.im.abs()));
        let place = (width as i32 + libm::frexp(largest).1 - GUESS_BITS).max(0);
        let scale = libm::scalbn(1.0, width as i32 - place);
        let digits = guess.map(|z| [(z.re * scale) as i64, (z.im * scale) as i64]);
        let unit = Integer::from(1) << place;
        let sigma_alpha_unit = (sigma_alpha.clone() << place).to_integer().unwrap_or_default();
        nodes.par_chunks_mut(side).enumerate().with_min_len(nodes_a_task(side) / side).for_each(
            |(j, row)| {
                let (west, east) = neighbours(j, side - 1);
                for (m, node) in row.iter_mut().enumerate() {
                    let (south, north) = neighbours(m, side - 1);
                    let around = [(west, m), (east, m), (j, south), (j, north)].map(|at| digits[at]);
                    let d = digits[(j, m)];
                    // L_A(d) = i·d + σα·(Dd + dDᵀ)
                    for (part, i_d) in [-d[1], d[0]].into_iter().enumerate() {
                        let laplacian = around.iter().map(|other| other[part] - d[part]).sum::<i64>();
                        node.remainder[part] -= &unit * i_d;
                        node.remainder[part] -= &sigma_alpha_unit * laplacian;
                        node.solution[part] += &unit * d[part];
                    }
                }
            },
        );
    }
}

/// The nodes below which a task is not worth another thread.
fn nodes_a_task(side: usize) -> usize {
    side * parallel_side::<Complex>()
}

impl LinearSolver<Complex> for RefinementSolver {
    fn solve(&self, sigma_alpha: &Complex, right: &Matrix<Complex>) -> Matrix<Complex> {
        self.solve_borrowed(sigma_alpha, &right.map(|z| z))
    }
}
