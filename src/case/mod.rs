//! Cases: a grid, a problem and a reading of the scheme.

mod builtin;
mod entries;
mod entry;
mod file;
mod fingerprint;
mod kinds;
mod problem_keys;
mod run;
mod scheme_keys;
mod stability;

use std::path::Path;

use num_complex::Complex64;
use rug::Complex;

pub use builtin::{builtin_case, builtin_names, builtin_text, table_row};
pub use entry::suggestion;
pub use fingerprint::Fingerprint;
pub use kinds::Kind;
pub use run::{ErrorNorms, Outcome, Precision, Progress, walk};
pub use stability::{Transfer, instability, is_stable};

use crate::error::Error;
use crate::limits;
use crate::number::{DOUBLE_BITS, Exact, Matrix, Number};
use crate::scheme::{CosineSolver, Grid, Levels, Problem, Reading, RefinementSolver, Scheme};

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

impl Case {
    /// A case file, a built-in case, or a folder with a `case.toml`; `settings` are `section.key=value`.
    pub fn open(file_or_name: impl AsRef<Path>, settings: &[&str]) -> Result<Self, Error> {
        file::open(file_or_name.as_ref(), settings)
    }

    /// A built-in case, such as `table1-j10`.
    pub fn builtin(name: &str) -> Result<Self, Error> {
        builtin_case(name, &[])
    }

    /// A case from the text of a case file. Its arrays are sought in the working directory.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        file::parse("case", text, Path::new(""), &[])
    }
}

impl<P: Problem> Case<P> {
    /// The same grid, θ and reading, with a problem of your own.
    pub fn with_problem<Q: Problem>(self, problem: Q) -> Case<Q> {
        Case { name: self.name, grid: self.grid, theta: self.theta, reading: self.reading, problem }
    }

    /// The levels in f64, with the same bits on every machine.
    pub fn levels(&self) -> Result<Levels<Complex64>, Error> {
        Levels::new(self.scheme(DOUBLE_BITS)?, CosineSolver::new(self.intervals(), DOUBLE_BITS))
    }

    /// The levels at a working precision of 16 to 65 536 bits.
    pub fn levels_at(&self, bits: u32) -> Result<Levels<Complex>, Error> {
        self.require_room(bits)?;
        Levels::new(self.scheme(bits)?, RefinementSolver::new(self.intervals(), bits))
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
        let triple = (n < self.steps()).then(|| self.reading.weights.at(n, DOUBLE_BITS))?;
        Some([triple.alpha, triple.beta, triple.gamma].map(|weight| Exact::from(weight).to_f64()))
    }

    /// U⁰ in f64.
    pub fn initial(&self) -> Result<Matrix<Complex64>, Error> {
        Ok(self.scheme(DOUBLE_BITS)?.data.initial)
    }

    /// g(t₀), g(t₁), … in f64, one for each step; zeros if the problem has no source.
    pub fn sources(&self) -> Result<impl Iterator<Item = Result<Matrix<Complex64>, Error>> + use<P>, Error> {
        let data = self.scheme::<Complex64>(DOUBLE_BITS)?.data;
        Ok((0..self.steps() as isize)
            .map(move |n| Ok(data.source(n)?.unwrap_or_else(|| data.initial.map(|_| Complex64::ZERO)))))
    }

    pub(crate) fn scheme<N: Number>(&self, bits: u32) -> Result<Scheme<N>, Error> {
        Scheme::new(&self.grid, &self.theta, &self.reading, &self.problem, bits)
    }

    /// Refuses a precision that is out of range, or at which a level would not fit.
    pub(crate) fn require_room(&self, bits: u32) -> Result<(), Error> {
        if !limits::BITS.contains(&bits) {
            let (least, most) = limits::BITS.into_inner();
            return Err(Error::input("precision", format!("{bits} bits is outside {least} to {most}")));
        }
        // Each of a node's two parts has a 32-byte head, its limbs and the allocator's share.
        let bytes = (self.intervals() as u64 + 1).pow(2) * 2 * (56 + u64::from(bits) / 8);
        if bytes > limits::LEVEL_BYTES as u64 {
            let (size, limit) = (bytes >> 20, limits::LEVEL_BYTES >> 20);
            let cause = format!("at {bits} bits one level takes {size} MiB; the limit is {limit} MiB");
            return Err(Error::input(&self.name, cause));
        }
        Ok(())
    }
}
