//! Saying where a text goes wrong.

use super::sheet::{Caption, Sheet};
use crate::formats::array::Shape;
use crate::formats::{Expected, Fault, Order, Outcome, counted, layout};

/// A row with a bad field must not pass for a title.
pub fn refuse_damaged_rows(text: &str, sheet: &Sheet) -> Outcome<()> {
    let width = sheet.width();
    let damaged = sheet.captions.iter().find(|caption| {
        let (among_rows, numeric) = (caption.line > sheet.rows[0].line, caption.starts_numeric(text));
        caption.numbers + caption.words.count == width
            && caption.numbers >= caption.words.count
            && ((numeric && (among_rows || caption.numbers > 1)) || (among_rows && caption.numbers > 2))
    });
    damaged.map_or(Ok(()), |caption| Err(caption.fault(text)))
}

/// The likeliest reason why the rows do not fit the case.
pub fn misfit(text: &str, sheet: &Sheet, expected: &Expected) -> Fault {
    let (rows, width) = (&sheet.rows, sheet.width());
    let is_like_a_row = |caption: &&Caption| {
        let is_as_long = (width..=width + 2).contains(&(caption.numbers + caption.words.count));
        (is_as_long && caption.numbers > caption.words.count)
            || (caption.starts_numeric(text) && (is_as_long || caption.line > rows[0].line))
    };
    if let Some(caption) = sheet.captions.iter().find(is_like_a_row) {
        return caption.fault(text);
    }
    // Short rows at the top are headers, unless they lack just one number.
    let mut body = rows.iter().skip_while(|row| row.entries.len() + 1 < width);
    let lines = body.clone().count();
    if let Some(odd) = body.find(|row| row.entries.len() != width) {
        let hint = if odd.line == rows[rows.len() - 1].line {
            "the file is truncated or has a footer: "
        } else {
            ""
        };
        let held = counted(odd.entries.len(), "number");
        return Fault::at_line(odd.line, format!("{hint}this line has {held}, where most have {width}"));
    }
    let complex = sheet.entries.iter().any(|entry| entry.im.is_some());
    let advice =
        expected.advice(layout::count_held(&Shape::dense(&[lines, width], Order::C, complex), expected));
    let is_long =
        (3..=8).contains(&width) && expected.counts.iter().any(|count| count * expected.side.pow(2) == lines);
    let advice = if is_long && advice.is_empty() {
        "; with a line for each value, the lines must come in the order of their indices".into()
    } else {
        advice
    };
    let (lines, each) =
        (counted(lines, "line"), counted(width, if complex { "complex number" } else { "real number" }));
    format!("the file has {lines} of {each}, where the case needs {}{advice}", expected.levels_text()).into()
}
