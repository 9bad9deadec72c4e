//! The mass, the energy, the max norm and the error of a level. `docs/scheme.md` has the formulas.

use super::walk::ErrorNorms;
use crate::error::Result;
use crate::number::{Matrix, Node, Number};
use crate::spec::Scheme;

/// The figures of one level.
#[derive(Debug, Clone)]
pub struct Measures<T> {
    pub mass: T,
    pub energy: T,
    pub max_norm: T,
    /// ‖Uⁿ − u(tₙ)‖₂, where the solution is known.
    pub error: Option<T>,
}

impl<T> Measures<T> {
    /// Each figure, under the name of its column.
    pub fn named(&self) -> impl Iterator<Item = (&'static str, &T)> {
        let always = [("mass", &self.mass), ("energy", &self.energy), ("max_norm", &self.max_norm)];
        always.into_iter().chain(self.error.as_ref().map(|error| ("error", error)))
    }
}

impl<N: Number> Measures<N> {
    pub fn of_level(scheme: &Scheme<N>, n: usize, level: &Matrix<N>) -> Result<Self> {
        let (last, bits) = (scheme.mesh.intervals(), scheme.mesh.bits());
        let (zero, half) = (N::fraction(0, 1, bits), N::fraction(1, 2, bits));
        let modulus = |z: &N| N::frobenius(std::slice::from_ref(z));
        let square = |x: &N| x.clone().scaled(x);
        // The trapezoid rule halves a term at each end of an axis.
        let weighted = |term: N, k: usize| if k == 0 || k == last { term.scaled(&half) } else { term };
        let edge = |from: Node, to: Node| square(&modulus(&(level[to].clone() - &level[from])));
        let [mut squares, mut powers, mut slopes, mut max_norm] = [(); 4].map(|()| zero.clone());
        for (j, m) in level.nodes() {
            let (size, singular) =
                (modulus(&level[(j, m)]), modulus(&level[(j, m)].singular_term(&scheme.theta)));
            squares = squares + &weighted(weighted(square(&size), j), m);
            powers = powers + &weighted(weighted(singular.scaled(&size), j), m);
            max_norm = max_norm.larger(size);
            if j < last {
                slopes = slopes + &weighted(edge((j, m), (j + 1, m)) + &edge((m, j), (m, j + 1)), m);
            }
        }
        let (area, one_less_theta) =
            (square(&scheme.mesh.h), N::fraction(1, 1, bits) + &scheme.theta.exponent);
        Ok(Self {
            energy: slopes + &(powers.scaled(&one_less_theta.inverse()) - &squares).scaled(&area),
            mass: squares.scaled(&area),
            max_norm,
            error: scheme.data.exact(n as isize)?.map(|exact| ErrorNorms::of_level(level, exact).er),
        })
    }
}
