//! Formulas in x, y and t: reading, differentiating and evaluating them. `docs/cases.md` gives the language.

mod derivative;
mod evaluate;
mod expression;
mod parse;
mod pi_polynomial;
#[cfg(test)]
mod tests;
mod text;
mod value;

pub use evaluate::{NoValue, Sampler};
pub use expression::{Coordinate, Expression};
pub use parse::parse;
#[cfg(feature = "cli")]
pub use parse::parse_step;
pub use value::Undefined;
