//! The fast solver at high precision, by long division: the f64 cosine solver guesses about 50 more
//! bits of X, and their exact effect is taken off the remainder. A round costs O(J²) wide operations.

use std::sync::OnceLock;

use num_complex::Complex64;
use rug::{Complex, Float, Integer};

use super::cosine::CosineSolver;
use super::fixed_point::{self, Leading, limbs_for};
use super::solver::LinearSolver;
use super::threads::for_each;
use crate::number::{DOUBLE_BITS, Matrix, Number, assign_part};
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

/// A part of X: digits·2^place, with (re, im) at each node.
struct Guess {
    digits: Matrix<[i64; 2]>,
    place: u32,
}

/// What is left of R, in fixed point: the real and the imaginary part of each node in turn.
struct Remainder {
    side: usize,
    /// The limbs of one part.
    length: usize,
    limbs: Vec<u64>,
    leading: Vec<Leading>,
}

impl RefinementSolver {
    pub fn new(intervals: usize, bits: u32) -> Self {
        Self { rough: CosineSolver::new(intervals, DOUBLE_BITS), direct: OnceLock::new(), bits }
    }

    /// Makes R into X. It is left as it was if f64 is too coarse to make progress, or R is zero or not finite.
    pub(super) fn divide(&self, sigma_alpha: &Float, right: &mut Matrix<Complex>) -> Option<()> {
        right.entries().iter().all(|z| z.is_finite()).then_some(())?;
        let exponents = right.entries().iter().flat_map(|z| [z.real().get_exp(), z.imag().get_exp()]);
        let shift = (self.bits + GUARD_BITS) as i32 - exponents.flatten().max()?;
        let mut remainder = Remainder::new(right, shift, limbs_for(self.bits + GUARD_BITS));
        let gains = self.rough.gains(&sigma_alpha.to_f64().into());
        let (mut guesses, mut last_width) = (Vec::new(), u32::MAX);
        loop {
            let width = remainder.leading.iter().map(|part| part.width).max()?;
            if width + 2 <= GUARD_BITS {
                self.sum(&guesses, shift, remainder.length, right);
                return Some(());
            }
            if width >= last_width {
                return None;
            }
            let guess = Guess::new(&self.rough.filtered(&gains, remainder.in_f64(width)), width);
            remainder.take_off(&guess, sigma_alpha, limbs_for(width));
            guesses.push(guess);
            last_width = width;
        }
    }

    /// Makes `x` the exact sum of the guesses, times 2^−shift, rounded once.
    fn sum(&self, guesses: &[Guess], shift: i32, length: usize, x: &mut Matrix<Complex>) {
        let side = x.side();
        for_each::<Complex, _>(side, x.entries_mut().chunks_mut(side).enumerate(), |(j, row)| {
            let (mut limbs, mut whole) = (vec![0; 2 * side * length], Integer::new());
            for Guess { digits, place } in guesses {
                for (limbs, &digit) in limbs.chunks_exact_mut(length).zip(digits.row(j).as_flattened()) {
                    fixed_point::add_shifted(limbs, digit, *place);
                }
            }
            let parts = row.iter_mut().flat_map(|z| <[_; 2]>::from(z.as_mut_real_imag()));
            for (part, limbs) in parts.zip(limbs.chunks_exact_mut(length)) {
                fixed_point::take(limbs, &mut whole);
                assign_part(part, self.bits, &whole);
                *part >>= shift;
            }
        });
    }
}

impl Guess {
    /// The leading bits of x·2^width.
    fn new(x: &Matrix<Complex64>, width: u32) -> Self {
        let largest = x.entries().iter().fold(0.0, |size: f64, z| size.max(z.re.abs().max(z.im.abs())));
        let place = (width as i32 + libm::frexp(largest).1 - GUESS_BITS).max(0);
        let scale = libm::scalbn(1.0, width as i32 - place);
        Self { digits: x.map(|z| [(z.re * scale) as i64, (z.im * scale) as i64]), place: place as u32 }
    }
}

impl Remainder {
    /// A finite R times 2^shift, rounded down.
    fn new(right: &Matrix<Complex>, shift: i32, length: usize) -> Self {
        let (side, parts) = (right.side(), 2 * right.entries().len());
        let (limbs, leading) = (vec![0; parts * length], vec![Leading::default(); parts]);
        let mut remainder = Self { side, length, limbs, leading };
        remainder.for_each_row(|j, limbs, leading| {
            let parts = right.row(j).iter().flat_map(|z| [z.real(), z.imag()]);
            for ((part, limbs), leading) in parts.zip(limbs.chunks_exact_mut(length)).zip(leading) {
                fixed_point::store(limbs, part, shift.into());
                *leading = fixed_point::leading(limbs);
            }
        });
        remainder
    }

    fn for_each_row(&mut self, work: impl Fn(usize, &mut [u64], &mut [Leading]) + Sync) {
        let parts = 2 * self.side;
        let rows = self.limbs.chunks_mut(parts * self.length).zip(self.leading.chunks_mut(parts)).enumerate();
        for_each::<Complex, _>(self.side, rows, |(j, (limbs, leading))| work(j, limbs, leading));
    }

    /// The remainder times 2^−width.
    fn in_f64(&self, width: u32) -> Matrix<Complex64> {
        let scaled = |part: &Leading| libm::scalbn(part.fraction, part.width as i32 - width as i32);
        let nodes = self.leading.as_chunks().0.iter().map(|[re, im]| Complex64::new(scaled(re), scaled(im)));
        Matrix::with_side(self.side, nodes.collect())
    }

    /// Subtracts L_A(d) = i·d + σα·(Dd + dDᵀ) for the guess d, in the lowest `used` limbs of each part.
    ///
    /// The spare limb holds the result: d exceeds the remainder by under 2¹⁶, and ‖L_A‖ < 2²⁸.
    fn take_off(&mut self, Guess { digits, place }: &Guess, sigma_alpha: &Float, used: usize) {
        let (last, length) = (self.side - 1, self.length);
        let mut sigma_alpha_unit = vec![0; used];
        fixed_point::store(&mut sigma_alpha_unit, &(sigma_alpha.clone() << place).round_even(), 0);
        self.for_each_row(|j, limbs, leading| {
            let (west, east) = neighbours(j, last);
            let (west, here, east) = (digits.row(west), digits.row(j), digits.row(east));
            for (k, (limbs, leading)) in limbs.chunks_exact_mut(length).zip(leading).enumerate() {
                let (m, part, limbs) = (k / 2, k % 2, &mut limbs[..used]);
                let (south, north) = neighbours(m, last);
                let around = west[m][part] + east[m][part] + here[south][part] + here[north][part];
                let [re, im] = here[m];
                fixed_point::add_shifted(limbs, [im, -re][part], *place);
                fixed_point::add_product(limbs, 4 * here[m][part] - around, &sigma_alpha_unit);
                *leading = fixed_point::leading(limbs);
            }
        });
    }
}

impl LinearSolver<Complex> for RefinementSolver {
    fn solve(&self, sigma_alpha: &Complex, mut right: Matrix<Complex>) -> Matrix<Complex> {
        let is_moderate = *sigma_alpha.real() <= LARGEST_SIGMA_ALPHA;
        if is_moderate && self.divide(sigma_alpha.real(), &mut right).is_some() {
            return right;
        }
        self.direct.get_or_init(|| CosineSolver::new(right.side() - 1, self.bits)).solve(sigma_alpha, right)
    }
}
