//! From the values of a text to an array.

use std::sync::Arc;

use super::line::TextValue;
use crate::formats::array::{Array, ArrayValues};
use crate::formats::bytes::Bytes;
use crate::formats::error::{ReadError, ReadResult};
use crate::formats::hints::Order;
use crate::formats::rounding::RoundingEvidence;
use crate::formats::scalar::Scalar;
use crate::formats::shape::ArrayShape;
use crate::formats::strided::{Reals, Strided};

/// The array that `values` fill in this order.
pub fn array(
    text: &Arc<String>,
    values: &[TextValue],
    shape: &ArrayShape,
    order: Order,
) -> ReadResult<Array> {
    refuse_cut_value(text, values)?;
    let parts = |value: &TextValue| [value.re, value.im.unwrap_or_default()];
    let spans: Vec<_> = values
        .iter()
        .flat_map(|value| parts(value).into_iter().take(1 + usize::from(shape.complex)))
        .collect();
    let rounding = RoundingEvidence::of_text(spans.iter().map(|span| span.decimal(text)));
    let reals = if rounding.is_printed_double() {
        let doubles = spans.iter().flat_map(|span| span.decimal(text).to_f64().to_le_bytes());
        Reals::Binary(Bytes::from_vec(doubles.collect()), Scalar::DOUBLE)
    } else {
        Reals::Decimal(text.clone(), spans)
    };
    Ok(Array::new(ArrayValues::Strided(Strided::dense(reals, shape, order)), rounding, None))
}

/// A file that was cut inside its last value still has the right count of them. The cut shows where all
/// other values are complex, or all have one form.
fn refuse_cut_value(text: &str, entries: &[TextValue]) -> ReadResult<()> {
    let [others @ .., last] = entries else { return Ok(()) };
    if others.len() < 3 || last.im.is_some() || last.re.end() < text.len() {
        return Ok(());
    }
    // The characters from the decimal mark on.
    let tail =
        |entry: &TextValue| entry.re.bytes(text).iter().skip_while(|byte| byte.is_ascii_digit()).count();
    let places = |entry: &TextValue| entry.re.decimal(text).places.len();
    let is_longer = |entry: &TextValue| {
        places(entry) > 2 && places(entry) == places(&others[0]) && tail(entry) > tail(last)
    };
    if others.iter().all(|entry| entry.im.is_some())
        || (last.re.decimal(text).is_finite() && others.iter().all(is_longer))
    {
        return Err(ReadError::at_line(
            text.lines().count(),
            "the file is truncated: it ends inside its last value",
        ));
    }
    Ok(())
}
