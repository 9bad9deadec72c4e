//! Sections 2 and 3: the start, one step and its residual, and the loop. `next`, `now` and `old` are Uⁿ⁺¹, Uⁿ and Uⁿ⁻¹.

use super::data::Data;
use super::difference::{f_hat, f_of, laplacian};
use super::elimination;
use super::grid::Mesh;
use super::matrices::Operators;
use super::nine_cases::nine_cases;
use super::reading::Reading;
use crate::error::Result;
use crate::number::{Field, Matrix, Number, Power};

/// The scheme for i·u_t + Δu + f(u) = g, on one problem and at one precision.
pub struct Scheme<N> {
    pub mesh: Mesh<N>,
    pub theta: Power<N>,
    pub data: Data<N>,
    /// The plain scheme takes only the weights from this. `variants.rs` follows the rest.
    pub reading: Reading,
}

impl<N: Number> Scheme<N> {
    /// g(tₙ).
    pub fn g(&self, n: isize) -> Result<Matrix<N>> {
        match &self.data.source {
            Some(g) => g(n),
            None => Ok(self.data.initial.map(|_| N::fraction(0, 1, self.mesh.bits))),
        }
    }

    /// Aₙ, Bₙ and Cₙ.
    pub fn operators(&self, n: usize) -> Operators<N> {
        Operators::new(&self.mesh.sigma, &self.reading.weights.at(n), self.mesh.bits)
    }

    /// Section 3: U⁻¹ = U⁰ − il(ΔU⁰ + f(U⁰) − g(t₀)), which is one Euler step backwards.
    pub fn start(&self, initial: &Matrix<N>, laplacian: &Matrix<N>) -> Result<Matrix<N>> {
        let slope = f_of(initial, &self.theta).plus(laplacian).minus(&self.g(0)?);
        Ok(initial.minus(&slope.into_map(|z| z.scaled(&self.mesh.l).times_i())))
    }

    /// Step n, which makes Uⁿ⁺¹.
    pub fn step(&self, n: usize, now: &Matrix<N>, old: &Matrix<N>) -> Result<Matrix<N>> {
        let f_hat = f_hat(now, old, &self.theta, self.mesh.bits);
        let forcing = self.g(n as isize)?.minus(&f_hat).times(&self.mesh.l.doubled());
        Ok(next_level(&self.operators(n), &forcing, now, old, self.mesh.bits))
    }

    /// Shows `visit` each level Uⁿ in turn, with its n.
    pub fn run(&self, mut visit: impl FnMut(usize, &Matrix<N>) -> Result<()>) -> Result<()> {
        let mut now = self.data.initial.clone();
        let mut old = self.start(&now, &laplacian(&self.mesh.h, &now))?;
        visit(0, &now)?;
        for n in 0..self.mesh.grid.steps {
            let next = self.step(n, &now, &old)?;
            visit(n + 1, &next)?;
            (old, now) = (now, next);
        }
        Ok(())
    }
}

/// The Uⁿ⁺¹ with L_A(Uⁿ⁺¹) + L_B(Uⁿ) + L_C(Uⁿ⁻¹) = `forcing`, which in the scheme is 2l(g − f̂).
pub fn next_level<N: Field>(
    Operators { a, b, c }: &Operators<N>,
    forcing: &Matrix<N>,
    now: &Matrix<N>,
    old: &Matrix<N>,
    bits: u32,
) -> Matrix<N> {
    let right = forcing.minus(&nine_cases(b, now, bits)).minus(&nine_cases(c, old, bits));
    elimination::solve(a, &right, bits)
}

/// What three levels leave of that equation: L_A(Uⁿ⁺¹) + L_B(Uⁿ) + L_C(Uⁿ⁻¹) − `forcing`, by the nine cases.
pub fn residual<N: Field>(
    Operators { a, b, c }: &Operators<N>,
    forcing: &Matrix<N>,
    [next, now, old]: [&Matrix<N>; 3],
    bits: u32,
) -> Matrix<N> {
    nine_cases(a, next, bits).plus(&nine_cases(b, now, bits)).plus(&nine_cases(c, old, bits)).minus(forcing)
}
