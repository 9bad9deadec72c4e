//! The scheme node by node: the interior, four edges and four corners, in the paper's order.
//!
//! Time stepping uses the matrix form in [`lyapunov`](super::lyapunov). The two share no
//! coefficient and no indexing, so each checks the other.

use super::{Matrices, Triple};
use crate::number::{Field, Matrix};

/// One of the paper's nine cases.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub j: Position,
    pub m: Position,
}

/// Where an index lies in 0 … J.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Position {
    First,
    Inside,
    Last,
}

impl Place {
    pub fn of(j: usize, m: usize, intervals: usize) -> Self {
        let position = |index: usize| match index {
            0 => Position::First,
            _ if index == intervals => Position::Last,
            _ => Position::Inside,
        };
        Self { j: position(j), m: position(m) }
    }
}

/// The terms of one time level at node (j, m): a row along j plus a row along m.
/// `c` is the coefficient of the node itself and `s` that of a neighbour.
#[rustfmt::skip]
fn level_terms<N: Field>(c: &N, s: &N, level: &Matrix<N>, j: usize, m: usize) -> N {
    use Position::{First, Inside, Last};
    let last = level.side() - 1;
    let s2 = &(s.clone() + s);
    let t = |coefficient: &N, j: usize, m: usize| level[(j, m)].clone() * coefficient;
    let place = Place::of(j, m, last);
    let (along_j, along_m) = match (place.j, place.m) {
        (Inside, Inside) => (t(s, j - 1, m) + &t(c, j, m) + &t(s, j + 1, m),
                             t(s, j, m - 1) + &t(c, j, m) + &t(s, j, m + 1)),

        (First, First)   => (t(c, 0, 0) + &t(s2, 1, 0),
                             t(c, 0, 0) + &t(s2, 0, 1)),

        (First, Last)    => (t(c, 0, last) + &t(s2, 1, last),
                             t(s2, 0, last - 1) + &t(c, 0, last)),

        (First, Inside)  => (t(c, 0, m) + &t(s2, 1, m),
                             t(s, 0, m - 1) + &t(c, 0, m) + &t(s, 0, m + 1)),

        (Last, First)    => (t(s2, last - 1, 0) + &t(c, last, 0),
                             t(c, last, 0) + &t(s2, last, 1)),

        (Last, Last)     => (t(s2, last - 1, last) + &t(c, last, last),
                             t(s2, last, last - 1) + &t(c, last, last)),

        (Last, Inside)   => (t(s2, last - 1, m) + &t(c, last, m),
                             t(s, last, m - 1) + &t(c, last, m) + &t(s, last, m + 1)),

        (Inside, First)  => (t(s, j - 1, 0) + &t(c, j, 0) + &t(s, j + 1, 0),
                             t(c, j, 0) + &t(s2, j, 1)),

        // At level n the paper prints the indices (j+, J) for (j+1, J), and (J, J) for (j, J).
        (Inside, Last)   => (t(s, j - 1, last) + &t(c, j, last) + &t(s, j + 1, last),
                             t(s2, j, last - 1) + &t(c, j, last)),
    };
    along_j + &along_m
}

/// The linear part of the scheme at every node, from the levels n + 1, n and n − 1.
pub fn linear_part<N: Field>(
    sigma: &N,
    weights: &Triple,
    matrices: Matrices,
    [next, now, old]: [&Matrix<N>; 3],
    bits: u32,
) -> Matrix<N> {
    let number = |numerator: i64, denominator: i64| N::fraction(numerator, denominator, bits);
    let [alpha, beta, gamma] =
        [&weights.alpha, &weights.beta, &weights.gamma].map(|w| N::rational(w, bits) * sigma);
    let i = number(1, 1).times_i();
    let phi = (i.clone() - &(number(4, 1) * &alpha)) * &number(1, 2); // φ = (i − 4σα)/2
    let psi = (i + &(number(4, 1) * &gamma)) * &number(1, 2); // ψ = (i + 4σγ)/2
    let now_centre = number(-2, 1) * &beta;
    let (old_centre, old_side) = match matrices {
        Matrices::Derived => (-psi, &gamma),
        Matrices::Printed => (psi, &gamma),
        Matrices::Gathered => (-psi, &alpha),
    };
    Matrix::from_fn(next.side(), |j, m| {
        level_terms(&phi, &alpha, next, j, m)
            + &level_terms(&now_centre, &beta, now, j, m)
            + &level_terms(&old_centre, old_side, old, j, m)
    })
}
