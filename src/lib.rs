//! A reference implementation of the scheme of Chteoui, Ben Mabrouk and Ounaies.

mod arrays;
mod error;
mod limits;
mod number;
mod scheme;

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
