//! Finding the values among the rows of a text whose columns have no names.

use std::sync::Arc;

use super::indices::{RowOrder, Table};
use super::line::TextValue;
use super::misfit::{misfit, refuse_damaged_rows, refuse_display};
use super::sheet::{NumberLine, Sheet};
use super::values;
use crate::formats::array::Variable;
use crate::formats::error::{ReadError, ReadResult};
use crate::formats::hints::{Expected, Order, Parts, TimeAxis};
use crate::formats::layout::{self, PartIndex};
use crate::formats::names;
use crate::formats::shape::{ArrayShape, AxisOrder};

/// The most columns before the values: n, j, m, t, x and y.
const INDEX_COLUMNS: usize = 6;
/// The most columns after the indices that are re, im and what derives from them, such as |u| and the phase.
const VALUE_COLUMNS: usize = 6;
/// Lines of up to this many numbers may be a long list that was wrapped.
const WRAPPED_WIDTH: usize = 12;

/// The values of a text, without what stands around them.
struct TextArray {
    values: Vec<TextValue>,
    shape: ArrayShape,
    notes: Vec<String>,
}

pub fn find(text: &Arc<String>, sheet: &Sheet, expected: &Expected) -> ReadResult<Variable> {
    refuse_display(text, sheet)?;
    refuse_damaged_rows(text, sheet, expected.side)?;
    let search = RowSearch { text, sheet, expected, width: sheet.width(), parts: stated_parts(text, sheet)? };

    // A first row of whole numbers may give the shape or, from pandas, number the columns.
    let first = search.entries(&sheet.rows[0]);
    let is_header = first.iter().all(|entry| entry.im.is_none() && entry.re.is_integer(text));
    let counts_columns =
        first.len() > 2 && (0..).zip(first).all(|(k, entry)| entry.real_value(text) == f64::from(k));
    let skips: &[usize] = match (is_header, counts_columns) {
        (true, true) => &[1, 0],
        (true, false) => &[0, 1],
        (false, _) => &[0],
    };
    let found = skips.iter().find_map(|&skip| {
        let mut array = search.in_rows(&sheet.rows[skip..])?;
        array.notes.extend((skip > 0).then(|| format!("skipped line {} as a header", sheet.rows[0].line)));
        Some(array)
    });
    let TextArray { values, shape, notes } = found.ok_or_else(|| misfit(text, sheet, expected))?;
    let text = text.clone();
    Ok(Variable::new("", shape.clone(), move || values::array(&text, &values, &shape, Order::C))
        .with_notes(notes))
}

/// Where the imaginary parts are, if a header such as `re0,im0,re1,im1` says.
fn stated_parts(text: &str, sheet: &Sheet) -> ReadResult<Option<Parts>> {
    let above = text.lines().zip(1..sheet.rows[0].line).filter(|(line, _)| !line.trim().is_empty()).last();
    let Some((header, line)) = above else { return Ok(None) };
    let names = header.split(|c: char| c.is_whitespace() || ",;".contains(c));
    let parts = names.filter(|name| names::is_real_part(name) != names::is_imaginary_part(name));
    let is_real: Vec<_> = parts.map(names::is_real_part).collect();
    let half = is_real.len() / 2;
    match is_real[..] {
        _ if half == 0
            || is_real.iter().filter(|is_real| **is_real).count() != half
            || 2 * half + INDEX_COLUMNS < sheet.width() =>
        {
            Ok(None)
        }
        [false, ..] => Err(ReadError::at_line(
            line,
            "the header puts imaginary parts first; write the columns as re, im",
        )),
        _ if is_real.chunks(2).all(|pair| pair == [true, false]) && 2 * half == sheet.width() => {
            Ok(Some(Parts::Value))
        }
        _ if half > 1 && !is_real[..half].contains(&false) => Ok(Some(Parts::Row)),
        _ => Ok(None),
    }
}

struct RowSearch<'a> {
    text: &'a str,
    sheet: &'a Sheet,
    expected: &'a Expected,
    width: usize,
    parts: Option<Parts>,
}

impl RowSearch<'_> {
    /// The first way of reading the rows that fits the case.
    fn in_rows(&self, rows: &[NumberLine]) -> Option<TextArray> {
        let widest = rows.iter().map(|row| row.entries.len()).max()?;
        let short = || rows.iter().filter(|row| row.entries.len() < widest);
        let is_ragged = short().next().is_some();
        // A long list may be broken into lines after each row or level, or at a fixed number of values.
        let ends_a_row =
            |row: &NumberLine| (row.entries.end - rows[0].entries.start).is_multiple_of(self.expected.side);
        let is_list = if is_ragged { short().all(ends_a_row) } else { widest <= WRAPPED_WIDTH };
        // Fortran's `write (*, *)` starts each line with a blank, and may break it anywhere.
        let is_fortran =
            || rows.iter().all(|row| self.before(row).starts_with(' ') || self.before(row).ends_with('*'));
        let list = |is_list: bool| {
            let values = &self.sheet.entries[rows[0].entries.start..rows[rows.len() - 1].entries.end];
            is_list.then(|| self.array(values.to_vec(), &[values.len()], self.flattening(&rows[0])))?
        };
        let is_plain = |array: &TextArray| {
            layout::usual(&array.shape, self.expected)
                .is_some_and(|layout| layout.rarity.0 < PartIndex::InOtherAxis)
        };
        list(is_list && is_ragged).or_else(|| match self.table(rows) {
            Some(table) if is_plain(&table) => Some(table),
            table => list(is_list || (is_ragged && (is_fortran() || self.text.contains('*')))).or(table),
        })
    }

    fn entries(&self, row: &NumberLine) -> &[TextValue] {
        &self.sheet.entries[row.entries.clone()]
    }

    /// What stands on a line before its first digit.
    fn before(&self, row: &NumberLine) -> &str {
        self.text[..self.entries(row)[0].re.start as usize].rsplit('\n').next().unwrap_or_default()
    }

    /// The values as an array with these axes, if that fits the case.
    fn array(&self, values: Vec<TextValue>, lengths: &[usize], flattening: Order) -> Option<TextArray> {
        let shape = ArrayShape::new(lengths, flattening, values.iter().any(|value| value.im.is_some()));
        let shape = ArrayShape { axis_order: AxisOrder::Lines, parts: self.parts, ..shape };
        layout::usual(&shape, self.expected).map(|_| TextArray { values, shape, notes: Vec::new() })
    }

    /// Fortran's order if a row is written as its `write (*, *)` writes one: a blank, then `(a,b)`.
    fn flattening(&self, row: &NumberLine) -> Order {
        let (TextValue { re, im }, before) = (self.entries(row)[0], self.before(row));
        let is_pair = im.is_some() && self.text[re.end()..].trim_start().starts_with([',', ';']);
        if is_pair && before.starts_with(' ') && before.contains('(') { Order::Fortran } else { Order::C }
    }

    /// Rows of one length, of which the first columns may be indices. Other rows may head a level.
    fn table(&self, rows: &[NumberLine]) -> Option<TextArray> {
        let (mut body, mut headings) = (Vec::new(), Vec::new());
        for row in rows {
            if row.entries.len() == self.width {
                body.push(row.clone())
            } else {
                headings.push((row.line, body.len()))
            }
        }
        let mut array = self.matrix(&body, 0).or_else(|| self.after_indices(&body))?;
        let count = layout::usual(&array.shape, self.expected)?.count;
        if !headings
            .iter()
            .all(|(_, before)| *before < body.len() && (before * count).is_multiple_of(body.len()))
        {
            return None;
        }
        let skipped = |(line, _): &(usize, usize)| format!("skipped line {line} and any like it as headers");
        array.notes.extend(headings.first().map(skipped));
        Some(array)
    }

    /// The rows from the column `first` on.
    fn matrix(&self, body: &[NumberLine], first: usize) -> Option<TextArray> {
        let flattening =
            if self.width > self.expected.side { self.flattening(body.first()?) } else { Order::C };
        let values = body.iter().flat_map(|row| &self.entries(row)[first..]).copied().collect();
        self.array(values, &[body.len(), self.width - first], flattening)
    }

    fn after_indices(&self, body: &[NumberLine]) -> Option<TextArray> {
        let (side, hints) = (self.expected.side, &self.expected.hints);
        let table = Table { text: self.text, sheet: self.sheet, rows: body };
        let is_whole = |k: usize| table.column(k).all(|value| value.re.is_integer(self.text));
        // After two indices, a column that rises from top to bottom is a row number only if it looks like one.
        let index_loop =
            |k| table.index_loop(k).filter(|found| k < 2 || found.length < body.len() || is_whole(k));
        let loops: Vec<_> = (0..INDEX_COLUMNS.min(self.width - 1)).map_while(index_loop).collect();
        // In `n j m re`, m is no real part.
        let is_index = |k: usize| loops.get(k).is_some_and(|next| next.length == side) && is_whole(k);
        let mut firsts = (1..=loops.len()).filter(|first| !is_index(*first));
        let noted = |mut array: TextArray, first: usize| {
            array.notes.push(format!("took the columns before column {} as indices", first + 1));
            array
        };
        let on_grid = |first: usize, columns: &[usize]| {
            let order = RowOrder::from_loops(&loops[..first], body.len(), side)?;
            let lengths = [&order.lengths[..], &[columns.len()]].concat();
            let array = self.array(table.values(&order.rows, columns), &lengths, Order::C)?;
            let time_axis = (order.lengths[0] > 1).then_some(TimeAxis::First);
            Some(noted(TextArray { shape: ArrayShape { time_axis, ..array.shape }, ..array }, first))
        };
        let last_first = firsts.clone().rfind(|first| loops[first - 1].length > 1);
        if let Some(columns) = hints.variable.as_deref().and_then(|names| column_numbers(names, self.width)) {
            return firsts.find_map(|first| on_grid(first, &columns));
        }
        let with_others = || {
            let first =
                last_first.filter(|first| self.width - first <= VALUE_COLUMNS && hints.variable.is_none())?;
            let parts = if table.column(first).any(|value| value.im.is_some()) { 1 } else { 2 };
            let mut array = on_grid(first, &Vec::from_iter(first..self.width.min(first + parts)))?;
            let (flag, last) = (hints.setting("variable", &["RE,IM"]), first + parts);
            array
                .notes
                .push(format!("skipped the columns after column {last}; {flag} takes others by number"));
            Some(array)
        };
        // Without both j and m, the rows must come level by level.
        let in_order = |first: usize| {
            let is_in_order = loops[..first].iter().all(|found| found.is_in_order(body.len(), side));
            Some(noted(is_in_order.then(|| self.matrix(body, first))??, first))
        };
        let all_from = |first: usize| on_grid(first, &Vec::from_iter(first..self.width));
        let is_complex = |array: &TextArray| {
            layout::usual(&array.shape, self.expected).is_some_and(|layout| layout.complex)
        };
        // After the indices come one value, or those of all levels, or one value and what derives from it.
        (firsts.clone().filter(|first| self.width - first <= 2).find_map(all_from))
            .or_else(|| all_from(last_first?).filter(is_complex))
            .or_else(with_others)
            .or_else(|| firsts.find_map(in_order))
    }
}

/// `4,5` as the places 3 and 4, if the table is wide enough.
fn column_numbers(names: &str, width: usize) -> Option<Vec<usize>> {
    names
        .split(',')
        .map(|name| name.trim().parse::<usize>().ok()?.checked_sub(1).filter(|k| *k < width))
        .collect()
}
