//! The paper's claims, and the computations that judge them.

mod printed;
mod table;

pub use table::Table;
