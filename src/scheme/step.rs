//! The equation of one time step, and the start.

use super::nonlinearity::{f, flow};
use super::{Data, Grid, Mesh, Nonlinearity, Operators, Problem, Reading, Source, Start, Tridiagonal};
use crate::error::{Error, Result};
use crate::number::{Exact, Matrix, Number, Power};

/// One reading of the scheme for one problem, at one precision.
pub struct Scheme<N> {
    pub mesh: Mesh<N>,
    pub power: Power<N>,
    pub reading: Reading,
    pub data: Data<N>,
}

impl<N: Number> Scheme<N> {
    pub fn new(
        grid: &Grid,
        theta: &Exact,
        reading: &Reading,
        problem: &impl Problem,
        bits: u32,
    ) -> Result<Self> {
        let mesh = Mesh::new(grid, bits);
        let data = problem.data(&mesh)?;
        data.require_side(mesh.side())?;
        Ok(Self { mesh, power: Power::new(theta, bits), reading: reading.clone(), data })
    }

    /// Aₙ, Bₙ and Cₙ.
    pub fn operators(&self, n: usize) -> Operators<N> {
        let Mesh { sigma, bits, .. } = &self.mesh;
        Operators::new(sigma, &self.reading.weights.at(n, *bits), self.reading.matrices, *bits)
    }

    /// f at every node.
    pub fn f(&self, level: &Matrix<N>) -> Matrix<N> {
        Matrix::build(level.side(), |j, m| f(&level[(j, m)], &self.power))
    }

    /// f's flow over one time step, at every node.
    pub fn flow(&self, level: &Matrix<N>) -> Matrix<N> {
        Matrix::build(level.side(), |j, m| flow(&level[(j, m)], &self.mesh.l, &self.power))
    }

    /// ΔₕU = L_D(U)/h².
    pub fn laplacian(&self, level: &Matrix<N>) -> Matrix<N> {
        let per_h = self.mesh.h.inverse();
        Tridiagonal::new(N::fraction(0, 1, self.mesh.bits), per_h.clone().scaled(&per_h)).lyapunov(level)
    }

    /// The level without the rounding at nodes that a symmetry keeps at zero, which f would blow up.
    pub fn with_exact_zeros(&self, mut level: Matrix<N>) -> Matrix<N> {
        self.data.lasting_zeros.iter().for_each(|&node| level[node] = N::fraction(0, 1, self.mesh.bits));
        level
    }

    /// U¹, under the starts that skip step 0.
    pub fn second_level(&self) -> Result<Option<Matrix<N>>> {
        match self.reading.start {
            Start::Taylor | Start::Analytic => Ok(None),
            Start::Exact => self.data.exact(1)?.map(Some).ok_or_else(|| lacks("exact", "an exact solution")),
            Start::Given => {
                self.data.second.clone().map(Some).ok_or_else(|| lacks("given", "a second level"))
            }
        }
    }

    /// U⁻¹ = U⁰ − il(ΔU⁰ + f(U⁰) − g(t₀)), under the starts that make step 0.
    pub fn level_before(&self, initial: &Matrix<N>) -> Result<Matrix<N>> {
        let laplacian = match self.reading.start {
            Start::Analytic => {
                self.data.laplacian.clone().ok_or_else(|| lacks("analytic", "the true Δu₀"))?
            }
            _ => self.laplacian(initial),
        };
        let source = self.data.source(0)?;
        Ok(Matrix::build(initial.side(), |j, m| {
            let unforced = f(&initial[(j, m)], &self.power) + &laplacian[(j, m)];
            let slope = source.iter().fold(unforced, |sum, g| sum - &g[(j, m)]);
            initial[(j, m)].clone() - &slope.scaled(&self.mesh.l).times_i()
        }))
    }

    /// The R of L_A(Uⁿ⁺¹) = R = 2l·ĝ − 2l·f̂ − L_B(Uⁿ) − L_C(Uⁿ⁻¹).
    ///
    /// `f_values` holds f(Uⁿ) and f(Uⁿ⁻¹); the split scheme has none.
    pub fn right_side(
        &self,
        n: usize,
        operators: &Operators<N>,
        [now, old]: [&Matrix<N>; 2],
        f_values: Option<[&Matrix<N>; 2]>,
    ) -> Result<Matrix<N>> {
        // Twice an average is a sum of two terms, and twice a single term is the same term twice.
        let f_terms = f_values.map(|[f_now, f_old]| match self.reading.nonlinearity {
            Nonlinearity::Averaged => [f_now, f_old],
            Nonlinearity::Centred | Nonlinearity::Split => [f_now, f_now],
        });
        let g_now = self.data.source(n as isize)?;
        let g_old = match self.reading.source {
            Source::Averaged => self.data.source(n as isize - 1)?,
            Source::Current => None,
        };
        let g_terms = g_now.as_ref().map(|g_now| [g_now, g_old.as_ref().unwrap_or(g_now)]);
        let (l_b, l_c) = (operators.b.lyapunov_entries(now), operators.c.lyapunov_entries(old));
        let zero = N::fraction(0, 1, self.mesh.bits);
        Ok(Matrix::build(now.side(), |j, m| {
            let twice_g = g_terms.map_or_else(|| zero.clone(), |[a, b]| a[(j, m)].clone() + &b[(j, m)]);
            let forcing = f_terms.iter().fold(twice_g, |sum, [a, b]| sum - &a[(j, m)] - &b[(j, m)]);
            forcing.scaled(&self.mesh.l) - &l_b(j, m) - &l_c(j, m)
        }))
    }
}

fn lacks(start: &str, need: &str) -> Error {
    Error::input("scheme.start", format!("\"{start}\" needs {need}, which this problem does not give"))
}
