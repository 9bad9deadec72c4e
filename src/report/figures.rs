//! Numbers as decimal text.

use rug::Float;

#[cfg(feature = "cli")]
use crate::case::Accuracy;
#[cfg(feature = "cli")]
use crate::case::{ErrorNorms, Precision, SolverKind};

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

/// One of `errors`, as [`scientific`] writes it. A bound gets two digits, and is not rounded down.
#[cfg(feature = "cli")]
pub fn error_number(errors: &ErrorNorms, value: &Float, digits: Option<u32>) -> String {
    // Rounding to two digits takes off less than a twentieth.
    if errors.is_bound { scientific(&(value.clone() * 1.06), Some(2)) } else { scientific(value, digits) }
}

/// The same for a reader, who is told of a bound.
#[cfg(feature = "cli")]
pub fn error_text(errors: &ErrorNorms, value: &Float, digits: Option<u32>) -> String {
    let number = error_number(errors, value, digits);
    if errors.is_bound { format!("at most {number}; it may be zero") } else { number }
}

/// The arithmetic of a result, and its guarantee.
#[cfg(feature = "cli")]
pub fn arithmetic(precision: Precision, accuracy: Accuracy) -> String {
    match accuracy {
        Accuracy::Digits(digits) => format!("{digits} certified digits, computed at {precision}"),
        Accuracy::Working(_, SolverKind::Engine) => format!("{precision}, not certified"),
        Accuracy::Working(_, SolverKind::Spec) => format!("{precision}, by the spec solver, not certified"),
    }
}
