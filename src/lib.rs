//! A reference implementation of the scheme of Chteoui, Ben Mabrouk and Ounaies.

mod error;
mod limits;
mod number;

pub use error::Error;
pub use num_complex::Complex64;
pub use number::{Exact, Field, Matrix, Number};
pub use rug;
