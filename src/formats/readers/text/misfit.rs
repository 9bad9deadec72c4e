//! Saying where a text goes wrong.

use super::indices::{OUT_OF_ORDER, Table};
use super::sheet::{Sheet, WordLine};
use crate::formats::error::{ReadError, ReadResult, counted};
use crate::formats::hints::{Expected, Order};
use crate::formats::layout;
use crate::formats::shape::ArrayShape;

/// MATLAB and Octave show a matrix in blocks of columns, or after a common factor. Read as rows, it would
/// be scrambled or wrongly scaled.
pub fn refuse_display(text: &str, sheet: &Sheet) -> ReadResult<()> {
    let is_number = |word: &str| word.trim_end_matches(':').parse::<f64>().is_ok();
    let is_display = |line: &&WordLine| match text[line.place.clone()]
        .split_whitespace()
        .take(6)
        .collect::<Vec<_>>()[..]
    {
        ["Columns", first, "through" | "and", last] => is_number(first) && is_number(last),
        ["Column", "2" | "2:"] => true,
        [factor, "*"] | ["Common", "scale", "factor", "is", factor] => is_number(factor),
        _ => false,
    };
    let cause = "this is a matrix as MATLAB or Octave displays it, in blocks or after a common factor; \
        save it with save('levels.mat', 'U', '-v7')";
    sheet.word_lines.iter().find(is_display).map_or(Ok(()), |line| Err(ReadError::at_line(line.line, cause)))
}

/// A row with a bad field must not pass for a title, nor a line with a name and a whole level.
pub fn refuse_damaged_rows(text: &str, sheet: &Sheet, side: usize) -> ReadResult<()> {
    let width = sheet.width();
    let damaged = sheet.word_lines.iter().find(|line| {
        let (among_rows, numeric) = (line.line > sheet.rows[0].line, line.starts_numeric(text));
        line.numbers >= (side * side).max(8 * line.words.count)
            || line.numbers + line.words.count == width
                && line.numbers >= line.words.count
                && ((numeric && (among_rows || line.numbers > 1)) || (among_rows && line.numbers > 2))
    });
    damaged.map_or(Ok(()), |line| Err(line.error(text)))
}

/// The likeliest reason why the rows do not fit the case.
pub fn misfit(text: &str, sheet: &Sheet, expected: &Expected) -> ReadError {
    let (rows, width) = (&sheet.rows, sheet.width());
    let is_like_a_row = |line: &&WordLine| {
        let is_as_long = (width..=width + 2).contains(&(line.numbers + line.words.count));
        (is_as_long && line.numbers > line.words.count)
            || (line.starts_numeric(text) && (is_as_long || line.line > rows[0].line))
    };
    if let Some(line) = sheet.word_lines.iter().find(is_like_a_row) {
        return line.error(text);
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
        return ReadError::at_line(odd.line, format!("{hint}this line has {held}, where most have {width}"));
    }
    let complex = sheet.entries.iter().any(|entry| entry.im.is_some());
    let held = layout::with_any_count(&ArrayShape::new(&[lines, width], Order::C, complex), expected);
    let mut advice = expected.advice(held.map(|layout| layout.count));
    if (3..=8).contains(&width) && expected.counts.iter().any(|count| count * expected.side.pow(2) == lines) {
        let rows: Vec<_> = rows.iter().filter(|row| row.entries.len() == width).cloned().collect();
        let index = |k| Table { text, sheet, rows: &rows }.coordinates(k, &format!("column {}", k + 1)).err();
        if let Some(error) = (0..width - if complex { 1 } else { 2 }).find_map(index) {
            return error;
        }
        if advice.is_empty() {
            advice = format!("; {OUT_OF_ORDER}");
        }
    }
    let (lines, each) =
        (counted(lines, "line"), counted(width, if complex { "complex number" } else { "real number" }));
    format!("the file has {lines} of {each}, where the case needs {}{advice}", expected.levels_text()).into()
}
