//! What a case is, and what it tells a solver.

use num_complex::Complex64;
use rug::Complex;

use super::kinds::Kind;
use super::problem::{Internal, Problem};
use super::run::{Precision, SolverKind};
use super::walk::Run;
use crate::engine::equation::weights_at;
use crate::engine::{self, CosineSolver, Levels, LinearSolver, RefinementSolver};
use crate::error::Error;
use crate::limits;
use crate::number::{DOUBLE_BITS, Exact, Matrix, Number, Power};
use crate::spec::{Grid, Mesh, Reading, Scheme, Weights};

/// Everything that fixes the levels: the grid, θ, the problem and the reading of the scheme.
///
/// ```
/// use nls_oracle::Case;
///
/// let case = Case::open("table1-j10", &["time.steps=3", "scheme.weights=[0.5, 0, 0.5]"])?;
/// let rough = case.levels()?.last().unwrap()?;
/// let fine = case.levels_at(256)?.last().unwrap()?;
/// assert!((rough[(5, 5)].re - fine[(5, 5)].real().to_f64()).abs() < 1e-14);
/// # Ok::<(), nls_oracle::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Case<P = Kind> {
    pub(crate) name: String,
    pub(crate) grid: Grid,
    pub(crate) theta: Exact,
    pub(crate) reading: Reading,
    pub(crate) problem: P,
}

impl<P: Problem> Case<P> {
    /// The same grid, θ and reading, with a problem of your own.
    pub fn with_problem<Q: Problem>(self, problem: Q) -> Case<Q> {
        self.copy_with(problem)
    }

    /// The levels in f64, with the same bits on every machine.
    pub fn levels(&self) -> Result<Levels<Complex64>, Error> {
        self.levels_of(self.scheme(DOUBLE_BITS)?, CosineSolver::new(self.intervals(), DOUBLE_BITS))
    }

    /// The levels at a working precision of 16 to 65 536 bits.
    pub fn levels_at(&self, bits: u32) -> Result<Levels<Complex>, Error> {
        self.require_room(bits)?;
        self.levels_of(self.scheme(bits)?, RefinementSolver::new(self.intervals(), bits))
    }

    /// The levels by the plain specification, at a working precision of 16 to 65 536 bits.
    ///
    /// It solves the paper's nine cases by elimination, at (J + 1)⁴ products a step, and refuses a run of over an hour.
    ///
    /// ```
    /// let case = nls_oracle::Case::open("table1-j10", &["time.steps=3"])?;
    /// case.check(&case.spec_levels(128)?)?.assert_passed();
    /// # Ok::<(), nls_oracle::Error>(())
    /// ```
    pub fn spec_levels(&self, bits: u32) -> Result<Vec<Matrix<Complex>>, Error> {
        self.spec_levels_in(Some(bits))
    }

    /// The same in any arithmetic. `None` is for f64.
    #[doc(hidden)]
    pub fn spec_levels_in<N: Number>(&self, bits: Option<u32>) -> Result<Vec<Matrix<N>>, Error> {
        let (precision, mut levels) = (bits.map_or(Precision::Double, Precision::Bits), Vec::new());
        self.require_feasible(precision, SolverKind::Spec)?;
        self.scheme(precision.bits())?.for_each_level(|_, _, level| {
            levels.push(level.clone());
            Ok(())
        })?;
        Ok(levels)
    }

    /// The case's name, or the path of its file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// J. A level has side J + 1.
    pub fn intervals(&self) -> usize {
        self.grid.intervals
    }

    /// The number of time steps, which is one less than the number of levels.
    pub fn steps(&self) -> usize {
        self.grid.steps
    }

    /// The space step.
    pub fn h(&self) -> f64 {
        self.grid.spacing().to_f64()
    }

    /// The time step.
    pub fn l(&self) -> f64 {
        self.grid.step.to_f64()
    }

    /// The θ of f(u) = u − |u|^(−2θ)·u.
    pub fn theta(&self) -> f64 {
        self.theta.to_f64()
    }

    /// [α, β, γ] of step `n`, which makes level n + 1; `None` past the last step.
    pub fn weights(&self, n: usize) -> Option<[f64; 3]> {
        (n < self.steps()).then(|| rounded_weights(&self.reading.weights, n))
    }

    /// One triple for each step.
    pub(crate) fn all_weights(&self) -> Vec<[f64; 3]> {
        (0..).map_while(|n| self.weights(n)).collect()
    }

    /// U⁰ in f64.
    pub fn initial(&self) -> Result<Matrix<Complex64>, Error> {
        Ok(self.scheme(DOUBLE_BITS)?.data.initial)
    }

    /// g(t₀), g(t₁), … in f64, one for each step; zeros if the problem has no source.
    pub fn sources(&self) -> Result<impl Iterator<Item = Result<Matrix<Complex64>, Error>> + use<P>, Error> {
        let scheme = self.scheme(DOUBLE_BITS)?;
        Ok((0..self.steps() as isize).map(move |n| scheme.g(n)))
    }

    /// The case at a working precision.
    #[doc(hidden)]
    pub fn scheme<N: Number>(&self, bits: u32) -> Result<Scheme<N>, Error> {
        self.scheme_on(&self.grid, bits)
    }

    pub(crate) fn scheme_on<N: Number>(&self, grid: &Grid, bits: u32) -> Result<Scheme<N>, Error> {
        let mesh = Mesh::new(grid, bits);
        let data = self.problem.data(&mesh)?;
        data.require_side(mesh.side())?;
        Ok(Scheme { mesh, theta: Power::new(&self.theta, bits), data, reading: self.reading.clone() })
    }

    /// The levels of one of this case's schemes.
    pub(crate) fn levels_of<N: Number>(
        &self,
        scheme: Scheme<N>,
        solver: impl LinearSolver<N> + 'static,
    ) -> Result<Levels<N>, Error> {
        Ok(engine::levels(scheme, solver)?.symmetric_if(self.problem.is_symmetric(Internal)))
    }

    /// A copy with another problem, which may borrow this one's.
    pub(crate) fn copy_with<Q>(&self, problem: Q) -> Case<Q> {
        let Self { name, grid, theta, reading, .. } = self;
        Case {
            name: name.clone(),
            grid: grid.clone(),
            theta: theta.clone(),
            reading: reading.clone(),
            problem,
        }
    }

    /// Refuses a precision that is out of range, or at which a level would not fit.
    pub(crate) fn require_room(&self, bits: u32) -> Result<(), Error> {
        if !limits::BITS.contains(&bits) {
            let (least, most) = limits::BITS.into_inner();
            return Err(Error::input("precision", format!("{bits} bits is outside {least} to {most}")));
        }
        let bytes = (self.intervals() as u64 + 1).pow(2) * wide_bytes(bits);
        if bytes > limits::LEVEL_BYTES as u64 {
            let (size, limit) = (bytes >> 20, limits::LEVEL_BYTES >> 20);
            let cause = format!("at {bits} bits one level takes {size} MiB; the limit is {limit} MiB");
            return Err(Error::input(&self.name, cause));
        }
        Ok(())
    }
}

/// The memory of one MPC number. Each part has a 32-byte head, its limbs and the allocator's share.
pub(super) fn wide_bytes(bits: u32) -> u64 {
    2 * (56 + u64::from(bits) / 8)
}

/// [α, β, γ] of step `n`, rounded to f64.
pub fn rounded_weights(weights: &Weights, n: usize) -> [f64; 3] {
    let triple = weights_at(weights, n, DOUBLE_BITS);
    [triple.alpha, triple.beta, triple.gamma].map(|weight| Exact::from(weight).to_f64())
}
