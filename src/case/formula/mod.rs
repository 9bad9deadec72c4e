//! Formulas in x, y and t, and the problems that they state. `docs/cases.md` gives the language.

mod derivative;
mod evaluate;
mod expression;
mod parse;
mod pi_polynomial;
mod problem;
#[cfg(test)]
mod tests;
mod text;
mod value;

pub use problem::Formulas;
