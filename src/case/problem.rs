//! What a problem gives the scheme: its data on the grid.

use crate::error::Error;
use crate::number::{Matrix, Number};
use crate::spec::{Data, Mesh};

/// Initial data and source for i·u_t + Δu + f(u) = g, at any precision.
///
/// ```
/// use nls_oracle::{Case, Data, Error, Matrix, Mesh, Number, Problem};
///
/// /// u₀ = 2 + i·cos(πj/J), with the source g = t.
/// struct Ramp;
///
/// impl Problem for Ramp {
///     fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>, Error> {
///         let two = N::fraction(2, 1, mesh.bits());
///         let initial = Matrix::from_fn(mesh.side(), |j, _| mesh.cosine(1, j).times_i() + &two);
///         let mesh = mesh.clone();
///         Ok(Data::new(initial).with_source(move |n| Ok(Matrix::from_fn(mesh.side(), |_, _| mesh.t(n)))))
///     }
/// }
///
/// let case = Case::builtin("table1-j10")?.with_problem(Ramp);
/// assert_eq!(case.levels()?.count(), 101);
/// # Ok::<(), Error>(())
/// ```
pub trait Problem: Sync {
    /// The data on `mesh`. It is called once a run, so costly work belongs here.
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>, Error>;

    /// Whether all the data equal their transposes in exact arithmetic, so that a run may skip half the nodes.
    /// That changes the rounding, so a problem whose runs have a fingerprint must not say so.
    #[doc(hidden)]
    fn is_symmetric(&self, _: Internal) -> bool {
        false
    }
}

/// Other crates cannot name this, so they cannot override a method that takes it.
#[derive(Debug)]
pub struct Internal;

impl<N: Number> Mesh<N> {
    /// J, the number of cells along a side.
    pub fn intervals(&self) -> usize {
        self.grid.intervals
    }

    /// J + 1, the side of a level.
    pub fn side(&self) -> usize {
        self.grid.intervals + 1
    }

    /// The working precision, for the constructors of `N`.
    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// cos(π·wave·j/J), with exact zeros: the eigenvectors of the second difference.
    pub fn cosine(&self, wave: usize, j: usize) -> N {
        let intervals = self.intervals() as u64;
        let half_turns = (wave as u64 % (2 * intervals)) * (j as u64 % (2 * intervals));
        N::cos_pi(half_turns as i64, intervals as u32, self.bits)
    }
}

impl<N> Data<N> {
    /// The initial level U⁰, with no source.
    pub fn new(initial: Matrix<N>) -> Self {
        Self { initial, laplacian: None, second: None, source: None, exact: None, lasting_zeros: Vec::new() }
    }

    /// Adds g(tₙ) as a function of n. The averaged source also asks for n = −1.
    #[must_use]
    pub fn with_source(self, g: impl Fn(isize) -> Result<Matrix<N>, Error> + Send + Sync + 'static) -> Self {
        let side = self.initial.side();
        Self {
            source: Some(Box::new(move |n| g(n).and_then(|g| require_side(&g, side).map(|()| g)))),
            ..self
        }
    }

    /// Adds the exact solution u(tₙ) as a function of n, for the `exact` start.
    #[must_use]
    pub fn with_exact(self, u: impl Fn(isize) -> Result<Matrix<N>, Error> + Send + Sync + 'static) -> Self {
        let side = self.initial.side();
        Self { exact: Some(Box::new(move |n| u(n).and_then(|u| require_side(&u, side).map(|()| u)))), ..self }
    }

    /// Adds the true Δu₀, for the `analytic` start.
    #[must_use]
    pub fn with_laplacian(self, laplacian: Matrix<N>) -> Self {
        Self { laplacian: Some(laplacian), ..self }
    }

    /// Adds U¹, for the `given` start.
    #[must_use]
    pub fn with_second(self, second: Matrix<N>) -> Self {
        Self { second: Some(second), ..self }
    }

    /// g(tₙ), if there is a source.
    pub(crate) fn source(&self, n: isize) -> Result<Option<Matrix<N>>, Error> {
        self.source.as_ref().map(|g| g(n)).transpose()
    }

    /// u(tₙ), if it is known.
    pub(crate) fn exact(&self, n: isize) -> Result<Option<Matrix<N>>, Error> {
        self.exact.as_ref().map(|u| u(n)).transpose()
    }

    pub(super) fn require_side(&self, side: usize) -> Result<(), Error> {
        let mut matrices = [&self.initial].into_iter().chain(&self.laplacian).chain(&self.second);
        matrices.try_for_each(|matrix| require_side(matrix, side))
    }
}

fn require_side<N>(matrix: &Matrix<N>, side: usize) -> Result<(), Error> {
    let cause = || format!("a matrix has side {}, not J + 1 = {side}", matrix.side());
    if matrix.side() == side { Ok(()) } else { Err(Error::input("problem", cause())) }
}
