//! What a problem gives the scheme: its data on the grid.

use super::Mesh;
use crate::error::Error;
use crate::number::{Matrix, Number};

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
}

/// A function on the grid at time tₙ, given n.
type InTime<N> = Box<dyn Fn(isize) -> Result<Matrix<N>, Error> + Send + Sync>;

/// A problem's values on one mesh. Every matrix has side J + 1.
pub struct Data<N> {
    pub(crate) initial: Matrix<N>,
    pub(crate) laplacian: Option<Matrix<N>>,
    pub(crate) second: Option<Matrix<N>>,
    source: Option<InTime<N>>,
    exact: Option<InTime<N>>,
    /// Nodes where a symmetry keeps every level of the exact scheme at zero.
    pub(crate) lasting_zeros: Vec<(usize, usize)>,
}

impl<N> Data<N> {
    /// The initial level U⁰, with no source.
    pub fn new(initial: Matrix<N>) -> Self {
        Self { initial, laplacian: None, second: None, source: None, exact: None, lasting_zeros: Vec::new() }
    }

    /// Adds g(tₙ) as a function of n. The averaged source also asks for n = −1.
    #[must_use]
    pub fn with_source(self, g: impl Fn(isize) -> Result<Matrix<N>, Error> + Send + Sync + 'static) -> Self {
        Self { source: Some(Box::new(g)), ..self }
    }

    /// Adds the exact solution u(tₙ) as a function of n, for the `exact` start.
    #[must_use]
    pub fn with_exact(self, u: impl Fn(isize) -> Result<Matrix<N>, Error> + Send + Sync + 'static) -> Self {
        Self { exact: Some(Box::new(u)), ..self }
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

    pub(crate) fn with_lasting_zeros(self, lasting_zeros: Vec<(usize, usize)>) -> Self {
        Self { lasting_zeros, ..self }
    }

    /// Spares a run the errors that nobody will read.
    pub(crate) fn forget_exact(&mut self) {
        self.exact = None;
    }

    /// g(tₙ), if there is a source.
    pub(crate) fn source(&self, n: isize) -> Result<Option<Matrix<N>>, Error> {
        self.evaluate(&self.source, n)
    }

    /// u(tₙ), if it is known.
    pub(crate) fn exact(&self, n: isize) -> Result<Option<Matrix<N>>, Error> {
        self.evaluate(&self.exact, n)
    }

    fn evaluate(&self, function: &Option<InTime<N>>, n: isize) -> Result<Option<Matrix<N>>, Error> {
        let values = function.as_ref().map(|function| function(n)).transpose()?;
        require_side(values.iter(), self.initial.side())?;
        Ok(values)
    }

    pub(super) fn require_side(&self, side: usize) -> Result<(), Error> {
        require_side([&self.initial].into_iter().chain(&self.laplacian).chain(&self.second), side)
    }
}

fn require_side<'a, N: 'a>(
    mut matrices: impl Iterator<Item = &'a Matrix<N>>,
    side: usize,
) -> Result<(), Error> {
    match matrices.find(|matrix| matrix.side() != side) {
        Some(wrong) => {
            Err(Error::input("problem", format!("a matrix has side {}, not J + 1 = {side}", wrong.side())))
        }
        None => Ok(()),
    }
}
