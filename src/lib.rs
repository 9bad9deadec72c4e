//! The reference implementation of the scheme of Chteoui, Ben Mabrouk and Ounaies, "Lyapunov-Sylvester
//! Operators for Numerical Solutions of NLS Equation", for i·u_t + Δu + u − |u|^(−2θ)·u = g on a square.
//!
//! | In the paper | In `src/` |
//! |---|---|
//! | Section 2: the grid, σ and the weights | `scheme/mesh.rs`, `scheme/weights.rs` |
//! | Section 2: the nine cases | `scheme/stencil.rs` |
//! | Section 2: A, B, C and L_W | `scheme/lyapunov.rs` |
//! | Section 2: f, f̂ and one step | `scheme/nonlinearity.rs`, `scheme/step.rs`, `scheme/stepping.rs` |
//! | Theorem 2.1: solving for Uⁿ⁺¹ | `scheme/cosine.rs`, `scheme/elimination.rs` |
//! | Section 3: consistency, stability, convergence | `audit/claims/` |
//! | Section 4: the example and Table 1 | `case/kinds.rs`, `audit/table.rs` |
//! | What it leaves open | `scheme/reading.rs` |
//!
//! Start from a [`Case`]. It gives the [`Levels`] in f64 or at any precision, and judges another solver's:
//!
//! ```
//! let case = nls_oracle::Case::builtin("table1-j10")?;
//! let levels = case.levels()?.collect::<Result<Vec<_>, _>>()?; // your solver goes here
//! case.check(&levels)?.assert_passed();
//! # Ok::<(), nls_oracle::Error>(())
//! ```

// Without the command, the parts that only it calls are unused.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod arrays;
#[cfg(feature = "cli")]
mod audit;
mod case;
mod certify;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod limits;
mod number;
mod report;
mod scheme;
#[cfg(test)]
mod testing;

pub use case::{Case, Kind};
pub use check::conform::Samples;
pub use check::{CheckOptions, Judgement};
pub use error::Error;
pub use num_complex::Complex64;
pub use number::{Exact, Field, Matrix, Number};
pub use rug;
pub use scheme::{Data, Levels, Mesh, Problem};

/// The Lyapunov operator L_W(X) = WX + XWᵀ, for any square W.
pub mod lyapunov {
    pub use crate::scheme::elimination::solve;
    pub use crate::scheme::lyapunov::apply;
}

/// Runs the manual's code as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryManual;
