//! What a problem gives the scheme: its data on the grid.

use crate::error::Error;
use crate::number::Number;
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

    /// Whether f64 holds all the data exactly, so that evaluating them in high precision changes nothing.
    #[doc(hidden)]
    fn is_exact_in_double(&self, _: Internal) -> bool {
        false
    }

    /// Whether the data are the user's formulas, which hold on any grid and may cancel.
    #[doc(hidden)]
    fn has_formulas(&self, _: Internal) -> bool {
        false
    }
}

/// Other crates cannot name this, so they cannot override a method that takes it.
#[derive(Debug)]
pub struct Internal;
