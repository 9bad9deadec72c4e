//! The reference implementation of the scheme of Chteoui, Ben Mabrouk and Ounaies, "Lyapunov-Sylvester
//! Operators for Numerical Solutions of NLS Equation", for i·u_t + Δu + u − |u|^(−2θ)·u = g on a square.
//!
//! To read the scheme beside the paper, begin with `src/spec/mod.rs`. `docs/architecture.md` maps the rest.
//!
//! Start from a [`Case`]. It gives the [`Levels`] in f64 or at any precision, and judges another solver's:
//!
//! ```
//! let case = nls_oracle::Case::builtin("table1-j10")?;
//! let levels = case.levels()?.collect::<Result<Vec<_>, _>>()?; // your solver goes here
//! case.check(&levels)?.assert_passed();
//! # Ok::<(), nls_oracle::Error>(())
//! ```

#[cfg(feature = "cli")]
mod audit;
mod case;
mod certify;
mod check;
mod conform;
mod converge;
mod diagnose;
mod error;
#[cfg_attr(
    not(feature = "cli"),
    expect(dead_code, reason = "reports make figures, and only pages draw them")
)]
mod figure;
mod formats;
mod formula;
mod limits;
pub mod lyapunov;
mod protocol;
mod report;
#[cfg(test)]
mod testing;

// The binary and the tests need these. They are no part of the interface, and may change in any release.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod number;
#[doc(hidden)]
pub mod spec;

pub use case::{Case, Kind, Problem};
pub use check::CheckOptions;
pub use conform::{ConformOptions, Conformance, Samples, conform, conform_with};
pub use converge::{ConvergeOptions, Convergence, GridProblem, Nodes, Refine, converge};
pub use diagnose::{Judgement, Monitor};
pub use engine::Levels;
pub use error::Error;
pub use num_complex::Complex64;
pub use number::{Exact, Field, Matrix, Number};
pub use rug;
pub use spec::{Data, Mesh};
#[doc(hidden)]
pub use {conform::conform_packed, formats::Packed};

/// Runs the manual's code as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryManual;
