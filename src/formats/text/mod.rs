//! Levels as text.

mod census;
mod header;
mod indices;
mod line;
mod misfit;
mod number;
mod octave;
mod precision;
mod sheet;
mod table;

pub use number::{Decimal, Span};

use self::line::Entry;
use self::sheet::Sheet;
use self::table::Table;
use super::array::Array;
use super::source::Source;
use super::values::Values;
use super::{Expected, Fault, Outcome, encoding};
use crate::limits;

/// `None` if nothing in the file looks like a row of numbers.
pub(super) fn read(source: &Source, expected: &Expected) -> Outcome<Option<Array>> {
    if source.len() > limits::TEXT_BYTES {
        return Err(format!(
            "a text file may have at most {} GiB; save a .npy file",
            limits::TEXT_BYTES >> 30
        )
        .into());
    }
    let text = encoding::decode(&source.read(0..source.len())?)?;
    let (Table { entries, shape, assumptions }, format) = if octave::recognises(&text) {
        let (table, name) = octave::find(&text, expected)?;
        let format = format!("Octave text, variable {name}, shape {}", table.shape.text());
        (table, format)
    } else {
        let mut sheet = Sheet::read(&text)?;
        if sheet.rows.is_empty() {
            let like_a_row =
                sheet.captions.iter().find(|caption| caption.starts_numeric(&text) || caption.numbers > 2);
            return like_a_row
                .filter(|_| text.is_ascii())
                .map_or(Ok(None), |caption| Err(caption.fault(&text)));
        }
        (table::find(&text, &mut sheet, expected)?, "text".into())
    };
    refuse_cut_value(&text, &entries)?;
    let parts = 1 + usize::from(shape.complex);
    let spans: Vec<_> = entries
        .into_iter()
        .flat_map(|entry| [entry.re, entry.im.unwrap_or_default()].into_iter().take(parts))
        .collect();
    let precision = precision::infer(spans.iter().map(|span| span.decimal(&text)));
    let values = match precision.doubles {
        true => Values::doubles(
            spans.iter().flat_map(|span| span.decimal(&text).to_f64().to_le_bytes()).collect(),
        ),
        false => Values::Decimal { text, spans },
    };
    let description = format!("{format}, {}", precision.description);
    Ok(Some(Array { values, shape, resolution: precision.resolution, description, assumptions }))
}

/// A file that was cut inside its last value still has the right count of them. The cut shows where all
/// other values are complex, or all have one form.
fn refuse_cut_value(text: &str, entries: &[Entry]) -> Outcome<()> {
    let [others @ .., last] = entries else { return Ok(()) };
    if others.len() < 3 || last.im.is_some() || last.re.end() < text.len() {
        return Ok(());
    }
    // The characters from the decimal mark on.
    let tail = |entry: &Entry| entry.re.bytes(text).iter().skip_while(|byte| byte.is_ascii_digit()).count();
    let places = |entry: &Entry| entry.re.decimal(text).places.len();
    let is_longer =
        |entry: &Entry| places(entry) > 2 && places(entry) == places(&others[0]) && tail(entry) > tail(last);
    if others.iter().all(|entry| entry.im.is_some())
        || (last.re.decimal(text).is_finite() && others.iter().all(is_longer))
    {
        return Err(Fault::at_line(
            text.lines().count(),
            "the file is truncated: it ends inside its last value",
        ));
    }
    Ok(())
}
