//! A reference implementation of the scheme of Chteoui, Ben Mabrouk and Ounaies.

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
