//! The numbers that the scheme is written against.
//!
//! Every number is complex; a real one has imaginary part zero. Constructors take the precision
//! in bits, which the types of fixed precision ignore.

mod big;
mod double;
mod elementary;
mod exact;
mod field;
mod floating;
mod gaussian;
mod in_place;
mod magnitude;
mod matrix;
mod random;
mod significand;
mod sizes;
mod vectors;

pub use big::{modulus_power, root_sum_of_squares};
pub use double::{DOUBLE_BITS, SAFE_SQUARES};
pub use elementary::Elementary;
pub use exact::Exact;
pub use field::{Field, Sealed};
pub use floating::{Number, Power};
pub use gaussian::Gaussian;
pub use in_place::{Directions, assign_part, assign_product, assign_scaled, assign_sum};
pub use magnitude::Magnitude;
pub use matrix::{Matrix, Node};
pub use random::{random_matrix, split_mix};
pub use significand::Significand;
pub use sizes::{Measured, Norms};
pub use vectors::vectorised;
