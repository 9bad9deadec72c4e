//! Section 2: the difference equation, before it is gathered by time level.

use super::weights::Triple;
use crate::number::{Field, Matrix, Number, Power};

/// f(u) = u − |u|^(−2θ)·u, with f(0) = 0.
pub fn f<N: Number>(u: &N, theta: &Power<N>) -> N {
    -(u.singular_term(theta) - u)
}

/// f at every node.
pub fn f_of<N: Number>(level: &Matrix<N>, theta: &Power<N>) -> Matrix<N> {
    level.map(|u| f(u, theta))
}

/// f̂ = (f(Uⁿ) + f(Uⁿ⁻¹))/2.
pub fn f_hat<N: Number>(now: &Matrix<N>, old: &Matrix<N>, theta: &Power<N>, bits: u32) -> Matrix<N> {
    f_of(now, theta).plus(&f_of(old, theta)).times(&N::fraction(1, 2, bits))
}

/// The indices below and above one of 0 … J. The condition ∂u/∂n = 0 makes node −1 equal to node 1, and
/// node J + 1 equal to node J − 1.
#[inline]
pub fn neighbours(index: usize, last: usize) -> (usize, usize) {
    let below = if index == 0 { 1 } else { index - 1 };
    let above = if index == last { last - 1 } else { index + 1 };
    (below, above)
}

/// ΔₕU = (U[j−1, m] − 2U[j, m] + U[j+1, m])/h² + (U[j, m−1] − 2U[j, m] + U[j, m+1])/h².
pub fn laplacian<N: Field>(h: &N, u: &Matrix<N>) -> Matrix<N> {
    let differences = Matrix::from_fn(u.side(), |j, m| {
        let ((west, east), (south, north)) = (neighbours(j, u.side() - 1), neighbours(m, u.side() - 1));
        let along_x = u[(west, m)].clone() - &u[(j, m)].doubled() + &u[(east, m)];
        let along_y = u[(j, south)].clone() - &u[(j, m)].doubled() + &u[(j, north)];
        along_x + &along_y
    });
    differences.times(&(h.clone() * h).inverse())
}

/// i(Uⁿ⁺¹ − Uⁿ⁻¹)/2l + Δₕ(αUⁿ⁺¹ + βUⁿ + γUⁿ⁻¹). The scheme says that this plus f̂ is g(tₙ).
pub fn difference_form<N: Field>(
    [h, l]: [&N; 2],
    weights: &Triple,
    [next, now, old]: [&Matrix<N>; 3],
    bits: u32,
) -> Matrix<N> {
    let [alpha, beta, gamma] = [&weights.alpha, &weights.beta, &weights.gamma].map(|w| N::rational(w, bits));
    let barycentre = next.times(&alpha).plus(&now.times(&beta)).plus(&old.times(&gamma));
    next.minus(old).times(&l.doubled().inverse().times_i()).plus(&laplacian(h, &barycentre))
}
