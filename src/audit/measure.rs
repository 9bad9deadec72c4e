//! Small tools that several checks share.
//!
//! A figure that is not exact comes from a ball, through [`certified`] or as a level of a certified run. It has
//! [`DIGITS`] digits, of which the few sums, quotients and logarithms that follow in f64 leave far more than are printed.

use rug::Rational;

use crate::certify::{Ball, narrowness};
use crate::error::{Error, Result};
use crate::number::{Exact, Field, Gaussian, Matrix, Number};
use crate::spec::Triple;

pub const DIGITS: u32 = 12;
/// The precision of balls outside a run. Steps down to 2⁻⁹⁰ leave enough of it.
pub const BITS: u32 = 256;

/// The real number in a ball, or an error if the ball is too wide to give its digits.
pub fn certified(value: &Ball) -> Result<f64> {
    let cause = || format!("a figure of the audit is too wide at {BITS} bits");
    let is_narrow = narrowness(DIGITS)(value.radius, &value.mid);
    is_narrow
        .then(|| value.mid.real().to_f64())
        .ok_or_else(|| Error::Uncertified { digits: DIGITS, cause: cause() })
}

pub fn ball(value: impl Into<Rational>) -> Ball {
    Ball::rational(&value.into(), BITS)
}

pub fn pi() -> Ball {
    Ball::exact(&Exact::pi_times(1), BITS)
}

pub fn real_part(z: Ball) -> Ball {
    Ball { mid: z.mid.into_real_imag().0.into(), ..z }
}

pub fn modulus(z: &Ball) -> Ball {
    Ball::frobenius(std::slice::from_ref(z))
}

pub fn max_norm(level: &Matrix<Ball>) -> Ball {
    level.entries().iter().map(modulus).fold(ball(0), Ball::larger)
}

/// The logarithm of a positive number, whose slope is 1/x.
pub fn logarithm(x: &Ball) -> Ball {
    Ball::inexact(x.mid.clone().ln(), x.radius * x.reciprocal_size())
}

/// `work` on each item, each on a thread of its own. One may wait for a run that another has begun, which on
/// rayon's threads could deadlock.
pub fn side_by_side<T: Sync, U: Send>(items: &[T], work: impl Fn(&T) -> Result<U> + Sync) -> Result<Vec<U>> {
    std::thread::scope(|scope| {
        let started: Vec<_> = items.iter().map(|item| scope.spawn(|| work(item))).collect();
        let outcomes = started.into_iter().map(|thread| thread.join());
        outcomes.map(|outcome| outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).collect()
    })
}

/// Three significant digits, such as `4.16e-2` or `7.65`.
pub fn short(value: f64) -> String {
    let scientific = format!("{value:.2e}");
    match scientific.split_once('e').map(|(_, exponent)| exponent.parse::<i32>()) {
        _ if value == 0.0 => "0".into(),
        Some(Ok(exponent @ -1..=2)) => format!("{value:.*}", (2 - exponent) as usize),
        _ => scientific,
    }
}

/// `a, b, c`.
pub fn listed<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// The p of y ∝ xᵖ through two points (x, y).
pub fn slope((x0, y0): (f64, f64), (x1, y1): (f64, f64)) -> f64 {
    libm::log(y1 / y0) / libm::log(x1 / x0)
}

/// 2^−k.
pub fn dyadic(k: u32) -> Rational {
    Rational::from(1) >> k
}

/// The paper's first triple, the midpoint rule, the three corners of the triangle, and its centre.
pub fn sample_weights() -> [Triple; 6] {
    [(3, 1, 4), (1, 0, 1), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)]
        .map(|(a, b, c)| Triple::in_proportion(a, b, c))
}

/// The matrix with a single 1, at `node`.
pub fn unit_matrix(side: usize, node: (usize, usize)) -> Matrix<Gaussian> {
    Matrix::from_fn(side, |j, m| real(u8::from((j, m) == node)))
}

pub fn real(value: impl Into<Rational>) -> Gaussian {
    Gaussian { re: value.into(), im: Rational::new() }
}
