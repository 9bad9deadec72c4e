//! Section 2: the equation at each node, in the paper's order. It is L_W(X) written out for a tridiagonal W.

use self::Position::{First, Inside, Last};
use super::matrices::Tridiagonal;
use crate::number::{Field, Matrix, Node};

/// Where an index lies in 0 … J.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Position {
    First,
    Inside,
    Last,
}

/// Which of the nine cases a node belongs to, on a grid with J = `last`.
pub fn case_of((j, m): Node, last: usize) -> (Position, Position) {
    let position = |index| {
        if index == 0 {
            First
        } else if index == last {
            Last
        } else {
            Inside
        }
    };
    (position(j), position(m))
}

/// The terms of one level in the equation at node (j, m), each a coefficient and the node that it multiplies.
/// In every case the first line is the paper's row along j, and the second its row along m.
#[rustfmt::skip]
#[expect(non_snake_case, reason = "J is the paper's name")]
pub fn terms<N: Field>(w: &Tridiagonal<N>, (j, m): Node, J: usize) -> Vec<(N, Node)> {
    let (d, e, e2) = (&w.diagonal, &w.beside, &w.beside.doubled());
    let terms: &[(&N, Node)] = match case_of((j, m), J) {
        (Inside, Inside) => &[(e, (j - 1, m)), (d, (j, m)), (e, (j + 1, m)),
                              (e, (j, m - 1)), (d, (j, m)), (e, (j, m + 1))],

        (First, First)   => &[(d, (0, 0)), (e2, (1, 0)),
                              (d, (0, 0)), (e2, (0, 1))],

        (First, Last)    => &[(d, (0, J)), (e2, (1, J)),
                              (e2, (0, J - 1)), (d, (0, J))],

        (First, Inside)  => &[(d, (0, m)), (e2, (1, m)),
                              (e, (0, m - 1)), (d, (0, m)), (e, (0, m + 1))],

        (Last, First)    => &[(e2, (J - 1, 0)), (d, (J, 0)),
                              (d, (J, 0)), (e2, (J, 1))],

        (Last, Last)     => &[(e2, (J - 1, J)), (d, (J, J)),
                              (e2, (J, J - 1)), (d, (J, J))],

        (Last, Inside)   => &[(e2, (J - 1, m)), (d, (J, m)),
                              (e, (J, m - 1)), (d, (J, m)), (e, (J, m + 1))],

        (Inside, First)  => &[(e, (j - 1, 0)), (d, (j, 0)), (e, (j + 1, 0)),
                              (d, (j, 0)), (e2, (j, 1))],

        // At level n the paper prints (j+, J) instead of (j + 1, J), and (J, J) instead of (j, J).
        (Inside, Last)   => &[(e, (j - 1, J)), (d, (j, J)), (e, (j + 1, J)),
                              (e2, (j, J - 1)), (d, (j, J))],
    };
    terms.iter().map(|&(coefficient, node)| (coefficient.clone(), node)).collect()
}

/// The sum of those terms at every node, for a level that is known.
pub fn nine_cases<N: Field>(w: &Tridiagonal<N>, level: &Matrix<N>, bits: u32) -> Matrix<N> {
    Matrix::from_fn(level.side(), |j, m| {
        let products =
            terms(w, (j, m), level.side() - 1).into_iter().map(|(factor, node)| factor * &level[node]);
        products.fold(N::fraction(0, 1, bits), |sum, product| sum + &product)
    })
}
