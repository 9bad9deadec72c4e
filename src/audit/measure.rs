//! Small tools that several checks share.

use rug::Rational;

use crate::number::{Gaussian, Matrix};
use crate::spec::Triple;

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
