//! Going through the levels of a run, from the specification or the engine, and taking its errors.

use rug::Float;

use crate::engine::Levels;
use crate::engine::threads::difference;
use crate::error::{Error, Result};
use crate::number::{Matrix, Number};
use crate::spec::{Reading, Scheme, variants};

/// Is told how long work is going. `&()` ignores it.
pub trait Progress: Sync {
    /// More work has become known.
    fn expect(&self, _units: u64) {}
    /// Some of it is done.
    fn advance(&self, _units: u64) {}
}

impl Progress for () {}

/// The paper's Er = maxₙ ‖Uⁿ − uⁿ‖₂ and Relative Er = maxₙ ‖Uⁿ − uⁿ‖₂/‖uⁿ‖₂, over all nodes.
#[derive(Debug, Clone)]
pub struct ErrorNorms<T = Float> {
    pub er: T,
    /// Absent where the solution is zero.
    pub relative_er: Option<T>,
    /// Whether both are only upper bounds, because a certified run cannot tell them from zero.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub is_bound: bool,
}

impl<N: Number> ErrorNorms<N> {
    pub fn of_level(level: &Matrix<N>, exact: Matrix<N>) -> Self {
        let (size, er) = (exact.frobenius(), difference(exact, level).frobenius());
        let relative_er = (!size.is_zero()).then(|| er.clone().scaled(&size.inverse()));
        Self { er, relative_er, is_bound: false }
    }

    pub fn larger(self, other: Self) -> Self {
        let relative_er = [self.relative_er, other.relative_er].into_iter().flatten().reduce(N::larger);
        Self { er: self.er.larger(other.er), relative_er, is_bound: false }
    }

    pub fn to_floats(&self) -> ErrorNorms {
        let real = |norm: &N| norm.to_complex().into_real_imag().0;
        ErrorNorms { er: real(&self.er), relative_er: self.relative_er.as_ref().map(real), is_bound: false }
    }
}

/// What makes levels: a [`Scheme`] by the specification, and [`Levels`] by the engine.
pub trait Run<N> {
    fn scheme(&self) -> &Scheme<N>;

    fn for_each_level(self, visit: impl FnMut(&Scheme<N>, usize, &Matrix<N>) -> Result<()>) -> Result<()>;
}

impl<N: Number> Run<N> for Scheme<N> {
    fn scheme(&self) -> &Self {
        self
    }

    fn for_each_level(self, mut visit: impl FnMut(&Self, usize, &Matrix<N>) -> Result<()>) -> Result<()> {
        let visit = |n: usize, level: &Matrix<N>| {
            if level.is_finite() { visit(&self, n, level) } else { Err(Error::Overflow { level: n }) }
        };
        let plain = Reading { weights: self.reading.weights.clone(), ..Reading::default() };
        if self.reading == plain && self.data.lasting_zeros.is_empty() {
            self.run(visit)
        } else {
            variants::run(&self, visit)
        }
    }
}

impl<N: Number> Run<N> for Levels<N> {
    fn scheme(&self) -> &Scheme<N> {
        &self.scheme
    }

    fn for_each_level(
        mut self,
        mut visit: impl FnMut(&Scheme<N>, usize, &Matrix<N>) -> Result<()>,
    ) -> Result<()> {
        while let Some(n) = self.advance()? {
            visit(&self.scheme, n, self.current())?;
        }
        Ok(())
    }
}

/// Shows `visit` every level, and returns the errors if there is an exact solution.
pub fn walk<N: Number>(
    run: impl Run<N>,
    progress: &dyn Progress,
    mut visit: impl FnMut(&Scheme<N>, usize, &Matrix<N>) -> Result<()>,
) -> Result<Option<ErrorNorms<N>>> {
    let nodes = run.scheme().data.initial.entries().len() as u64;
    progress.expect(nodes * (run.scheme().mesh.grid.steps as u64 + 1));
    let mut errors: Option<ErrorNorms<N>> = None;
    run.for_each_level(|scheme, n, level| {
        visit(scheme, n, level)?;
        let latest = scheme.data.exact(n as isize)?.map(|exact| ErrorNorms::of_level(level, exact));
        if latest.as_ref().is_some_and(|latest| !latest.er.is_finite()) {
            return Err(Error::Overflow { level: n });
        }
        errors = [errors.take(), latest].into_iter().flatten().reduce(ErrorNorms::larger);
        progress.advance(nodes);
        Ok(())
    })?;
    Ok(errors)
}
