//! The fast solver: L_A is diagonal in the basis cos(πpj/J)·cos(πqm/J).

use std::array::from_fn;

use pulp::{Arch, Simd, WithSimd};

use super::solver::LinearSolver;
use super::threads::{build, for_each};
use crate::number::{Matrix, Number};

/// The sums of this many waves, and of a few columns, are made together and stay in registers.
const WAVES: usize = 4;
/// The columns of one task, few enough to stay in the cache.
const BAND: usize = 32;

/// Solves L_A(X) = R in O(J³), for every σα.
#[derive(Debug, Clone)]
pub struct CosineSolver<N> {
    /// For even and for odd waves p, a tile at a time: cos(πpj/J) for j = 0 … J/2.
    cosines: [Vec<[N; WAVES]>; 2],
    /// D's eigenvalues, −4·sin²(πp/2J).
    eigenvalues: Vec<N>,
    zero: N,
    half: N,
    bits: u32,
}

impl<N: Number> CosineSolver<N> {
    pub fn new(intervals: usize, bits: u32) -> Self {
        let (last, period) = (intervals as i64, intervals as u32);
        let eigenvalue = |p: i64| {
            let sine = N::cos_pi(last - p, 2 * period, bits);
            N::fraction(-4, 1, bits).scaled(&sine).scaled(&sine)
        };
        let circle: Vec<N> = (0..2 * last).map(|k| N::cos_pi(k, period, bits)).collect();
        let tile = |wave: usize| {
            let circle = &circle;
            (0..=intervals / 2).map(move |j| from_fn(|k| circle[(wave + 2 * k) * j % circle.len()].clone()))
        };
        Self {
            cosines: [0, 1].map(|parity| (parity..=intervals).step_by(2 * WAVES).flat_map(tile).collect()),
            eigenvalues: (0..=last).map(eigenvalue).collect(),
            zero: N::fraction(0, 1, bits),
            half: N::fraction(1, 2, bits),
            bits,
        }
    }

    /// The amplitude of each cosine mode (p, q), up to a factor. Doing this twice multiplies X by (J/2)².
    pub fn modes(&self, x: &Matrix<N>) -> Matrix<N> {
        let (mut modes, mut scratch) = (x.clone(), x.clone());
        self.take_modes(&mut modes, &mut scratch);
        modes
    }

    fn take_modes(&self, x: &mut Matrix<N>, scratch: &mut Matrix<N>) {
        self.transform(x, scratch);
        self.transform(scratch, x);
    }

    /// What L_A⁻¹ does to each mode, with the factor that two passes of [`Self::modes`] need.
    pub(super) fn gains(&self, sigma_alpha: &N) -> Matrix<N> {
        let (side, i) = (self.eigenvalues.len(), N::fraction(1, 1, self.bits).times_i());
        let scale = N::fraction(4, (side as i64 - 1).pow(2), self.bits);
        build(side, |p, q| {
            // L_A's eigenvalues are i + σα(λₚ + λ_q), never 0.
            let eigenvalue = (self.eigenvalues[p].clone() + &self.eigenvalues[q]).scaled(sigma_alpha) + &i;
            eigenvalue.inverse().scaled(&scale)
        })
    }

    /// X with each mode multiplied by its gain.
    pub(super) fn filtered(&self, gains: &Matrix<N>, mut x: Matrix<N>) -> Matrix<N> {
        let mut scratch = x.map(|_| self.zero.clone());
        self.take_modes(&mut x, &mut scratch);
        for (mode, gain) in x.entries_mut().iter_mut().zip(gains.entries()) {
            *mode = gain.clone() * mode;
        }
        self.take_modes(&mut x, &mut scratch);
        x
    }

    /// Makes `result` Σⱼ cos(πpj/J)·X[j, m] with the end terms halved, transposed.
    fn transform(&self, x: &Matrix<N>, result: &mut Matrix<N>) {
        let bands = result.entries_mut().chunks_mut(BAND * x.side()).zip((0..).step_by(BAND));
        // Wider vector instructions round as the narrow ones do, and Rust never fuses a product with a sum.
        for_each::<N, _>(x.side(), bands, |(rows, first)| {
            Arch::new().dispatch(Band { solver: self, x, first, rows })
        });
    }
}

/// The `rows` of a transform that come from X's columns from `first` on.
struct Band<'a, N> {
    solver: &'a CosineSolver<N>,
    x: &'a Matrix<N>,
    first: usize,
    rows: &'a mut [N],
}

/// All of this is inlined, so that it is compiled anew for each set of vector instructions.
impl<N: Number> WithSimd for Band<'_, N> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        if S::F64_LANES >= 8 { self.sum::<8>() } else { self.sum::<4>() }
    }
}

impl<N: Number> Band<'_, N> {
    /// Makes the rows, from TILE columns at a time.
    #[inline(always)]
    fn sum<const TILE: usize>(self) {
        let (side, terms) = (self.x.side(), self.x.side().div_ceil(2));
        // A tile that reaches past the last column or wave makes sums that are dropped.
        let zeros: [[N; TILE]; WAVES] = from_fn(|_| from_fn(|_| self.solver.zero.clone()));
        let mut folded = vec![zeros[0].clone(); terms * self.rows.len().div_ceil(TILE * side)];
        for (parity, cosines) in self.solver.cosines.iter().enumerate() {
            self.fold(parity, terms, &mut folded);
            for (wave, cosines) in (parity..).step_by(2 * WAVES).zip(cosines.chunks_exact(terms)) {
                for (entries, rows) in folded.chunks_exact(terms).zip(self.rows.chunks_mut(TILE * side)) {
                    let sums = add_products(zeros.clone(), cosines, entries);
                    for (k, row) in rows.chunks_exact_mut(side).enumerate() {
                        for (entry, sums) in row[wave..].iter_mut().step_by(2).zip(&sums) {
                            entry.clone_from(&sums[k]);
                        }
                    }
                }
            }
        }
    }

    /// Rows j and J − j share a cosine up to the sign (−1)ᵖ, so they enter the sum as one term.
    #[inline(always)]
    fn fold<const TILE: usize>(&self, parity: usize, terms: usize, folded: &mut [[N; TILE]]) {
        let last = self.x.side() - 1;
        let columns = self.first..self.first + self.rows.len() / self.x.side();
        for j in 0..terms {
            let pairs = self.x.row(j)[columns.clone()].iter().zip(&self.x.row(last - j)[columns.clone()]);
            for (k, (low, high)) in pairs.enumerate() {
                let term = if parity == 0 { low.clone() + high } else { low.clone() - high };
                folded[k / TILE * terms + j][k % TILE] =
                    if j == 0 || 2 * j == last { term.scaled(&self.solver.half) } else { term };
            }
        }
    }
}

/// Adds cosines[j][p]·entries[j][m] to sums[p][m], in the order of j.
#[inline(always)]
fn add_products<N: Number, const TILE: usize>(
    mut sums: [[N; TILE]; WAVES],
    cosines: &[[N; WAVES]],
    entries: &[[N; TILE]],
) -> [[N; TILE]; WAVES] {
    for (cosines, entries) in cosines.iter().zip(entries) {
        for p in 0..WAVES {
            for m in 0..TILE {
                sums[p][m] = entries[m].clone().scaled(&cosines[p]) + &sums[p][m];
            }
        }
    }
    sums
}

impl<N: Number> LinearSolver<N> for CosineSolver<N> {
    fn solve(&self, sigma_alpha: &N, right: Matrix<N>) -> Matrix<N> {
        self.filtered(&self.gains(sigma_alpha), right)
    }
}
