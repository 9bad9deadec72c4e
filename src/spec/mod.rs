//! The scheme of Chteoui, Ben Mabrouk and Ounaies, "Lyapunov-Sylvester Operators for Numerical Solutions of
//! NLS Equation", in the paper's order and with nothing for speed. The names are those of
//! `proofs/Definitions.v`.
//!
//! | File | In the paper |
//! |---|---|
//! | `grid.rs` | Section 2: h, l, σ, the nodes and the times |
//! | `data.rs` | Sections 1 and 4: u₀ and g |
//! | `weights.rs` | Sections 2 and 4: αₙ, βₙ and γₙ |
//! | `difference.rs` | Section 2: f, f̂, Δₕ and the difference equation |
//! | `matrices.rs` | Section 2: φ and ψ, the matrices A, B and C, and L_W |
//! | `nine_cases.rs` | Section 2: the equation inside, on the four edges and at the four corners |
//! | `elimination.rs` | Theorem 2.1: solving for Uⁿ⁺¹ |
//! | `scheme.rs` | Sections 2 and 3: the start, one step and its residual, and the loop |
//!
//! That is the whole scheme. Beside it, `reading.rs` names what the paper leaves open or misprints,
//! `variants.rs` runs those readings, and `repair.rs` has our repair.

mod data;
pub mod difference;
pub mod elimination;
mod grid;
mod matrices;
pub mod nine_cases;
mod reading;
pub mod repair;
mod scheme;
pub mod variants;
mod weights;

pub use data::Data;
pub use grid::{Grid, Mesh};
pub use matrices::{Operators, Tridiagonal, lyapunov};
pub use reading::{Matrices, Nonlinearity, Reading, SourceTime, Start};
pub use scheme::{Scheme, next_level};
pub use weights::{Triple, Weights};
