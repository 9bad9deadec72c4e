//! Numbers as decimal text.

use rug::Float;

use crate::case::{Accuracy, Precision, SolverKind};

/// Such as `4.16e-2`, with this many significant digits; with `None`, all that tell the value from its neighbours.
pub fn scientific(value: &Float, digits: Option<u32>) -> String {
    let (is_negative, digits, exponent) = value.to_sign_string_exp(10, digits.map(|digits| digits as usize));
    let sign = if is_negative { "-" } else { "" };
    match (digits.split_at(1), exponent) {
        ((first, ""), Some(exponent)) => format!("{sign}{first}e{}", exponent - 1),
        ((first, rest), Some(exponent)) => format!("{sign}{first}.{rest}e{}", exponent - 1),
        (_, None) => format!("{sign}{digits}"),
    }
}

/// The arithmetic of a result, and its guarantee.
pub fn arithmetic(precision: Precision, accuracy: Accuracy) -> String {
    match accuracy {
        Accuracy::Digits(digits) => format!("{digits} certified digits, computed at {precision}"),
        Accuracy::Working(_, SolverKind::Engine) => format!("{precision}, not certified"),
        Accuracy::Working(_, SolverKind::Spec) => format!("{precision}, by the spec solver, not certified"),
    }
}
