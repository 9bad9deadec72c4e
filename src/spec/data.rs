//! Sections 1 and 4: what a problem gives, u₀ and the source g, on the grid.

use crate::error::{Error, Result};
use crate::number::{Matrix, Node};

/// A function on the grid at time tₙ, given n.
type InTime<N> = Box<dyn Fn(isize) -> Result<Matrix<N>> + Send + Sync>;

/// A problem's values on one mesh. Every matrix has side J + 1.
pub struct Data<N> {
    /// U⁰.
    pub(crate) initial: Matrix<N>,
    /// g(tₙ), unless it is zero.
    pub(crate) source: Option<InTime<N>>,
    /// u(tₙ), the true Δu₀, and U¹, where the problem has them. The starts in `variants.rs` need them.
    pub(crate) exact: Option<InTime<N>>,
    pub(crate) laplacian: Option<Matrix<N>>,
    pub(crate) second: Option<Matrix<N>>,
    /// The nodes that a symmetry keeps at zero in exact arithmetic.
    pub(crate) lasting_zeros: Vec<Node>,
}

impl<N> Data<N> {
    /// The initial level U⁰, with no source.
    pub fn new(initial: Matrix<N>) -> Self {
        Self { initial, laplacian: None, second: None, source: None, exact: None, lasting_zeros: Vec::new() }
    }

    /// Adds g(tₙ) as a function of n. The averaged source also asks for n = −1.
    #[must_use]
    pub fn with_source(self, g: impl Fn(isize) -> Result<Matrix<N>> + Send + Sync + 'static) -> Self {
        let side = self.initial.side();
        Self {
            source: Some(Box::new(move |n| g(n).and_then(|g| require_side(&g, side).map(|()| g)))),
            ..self
        }
    }

    /// Adds the exact solution u(tₙ) as a function of n, for the `exact` start.
    #[must_use]
    pub fn with_exact(self, u: impl Fn(isize) -> Result<Matrix<N>> + Send + Sync + 'static) -> Self {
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
    pub(crate) fn source(&self, n: isize) -> Result<Option<Matrix<N>>> {
        self.source.as_ref().map(|g| g(n)).transpose()
    }

    /// u(tₙ), if it is known.
    pub(crate) fn exact(&self, n: isize) -> Result<Option<Matrix<N>>> {
        self.exact.as_ref().map(|u| u(n)).transpose()
    }

    pub(crate) fn require_side(&self, side: usize) -> Result<()> {
        let mut matrices = [&self.initial].into_iter().chain(&self.laplacian).chain(&self.second);
        matrices.try_for_each(|matrix| require_side(matrix, side))
    }
}

fn require_side<N>(matrix: &Matrix<N>, side: usize) -> Result<()> {
    let cause = || format!("a matrix has side {}, not J + 1 = {side}", matrix.side());
    if matrix.side() == side { Ok(()) } else { Err(Error::input("problem", cause())) }
}
