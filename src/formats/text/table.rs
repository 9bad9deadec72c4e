//! Finding the values among the rows of a text.

use super::line::Entry;
use super::misfit::{misfit, refuse_damaged_rows};
use super::sheet::{Row, Sheet};
use super::{header, indices};
use crate::formats::array::{Axis, Shape};
use crate::formats::{Expected, Order, Outcome, layout};

/// The most columns before the values: n, j, m, t, x and y.
const INDEX_COLUMNS: usize = 6;
/// Lines of up to this many numbers may be a long list that was wrapped.
const WRAPPED_WIDTH: usize = 12;

/// The values of a text, without what stands around them.
pub struct Table {
    pub entries: Vec<Entry>,
    pub shape: Shape,
    pub assumptions: Vec<String>,
}

pub fn find(text: &str, sheet: &mut Sheet, expected: &Expected) -> Outcome<Table> {
    refuse_damaged_rows(text, sheet)?;
    header::arrange(text, sheet)?;
    let search = Search { text, sheet, expected, width: sheet.width() };
    let sheet = search.sheet;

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
        let rows = &sheet.rows[skip..];
        let mut table = search
            .wrapped(rows, true)
            .or_else(|| search.columns(rows))
            .or_else(|| search.wrapped(rows, false))?;
        table
            .assumptions
            .extend((skip > 0).then(|| format!("skipped line {} as a header", sheet.rows[0].line)));
        Some(table)
    });
    found.ok_or_else(|| misfit(text, sheet, expected))
}

struct Search<'a> {
    text: &'a str,
    sheet: &'a Sheet,
    expected: &'a Expected,
    width: usize,
}

impl Search<'_> {
    fn entries(&self, row: &Row) -> &[Entry] {
        &self.sheet.entries[row.entries.clone()]
    }

    /// The table of `rows` from the column `first` on, taken to have these axes.
    fn table(&self, rows: &[&Row], first: usize, shape: impl FnOnce(bool) -> Shape) -> Option<Table> {
        let entries = || rows.iter().flat_map(|row| &self.entries(row)[first..]);
        let shape = Shape { declared: false, ..shape(entries().any(|entry| entry.im.is_some())) };
        layout::usual(&shape, self.expected)?;
        Some(Table { entries: entries().copied().collect(), shape, assumptions: Vec::new() })
    }

    /// Fortran's order if a row is written as its `write (*, *)` writes one: a blank, then `(a,b)`.
    fn habit(&self, row: &Row) -> Order {
        let Entry { re, im } = self.entries(row)[0];
        let before = self.text[..re.start as usize].rsplit('\n').next().unwrap_or_default();
        let is_pair = im.is_some() && self.text[re.end()..].trim_start().starts_with([',', ';']);
        if is_pair && before.starts_with(' ') && before.contains('(') { Order::Fortran } else { Order::C }
    }

    /// One list of values, broken into lines that are all as long or, if `ragged`, end with each row or level.
    fn wrapped(&self, rows: &[Row], ragged: bool) -> Option<Table> {
        let widest = rows.iter().map(|row| row.entries.len()).max()?;
        let (start, end) = (rows[0].entries.start, rows[rows.len() - 1].entries.end);
        let mut short = rows.iter().filter(|row| row.entries.len() < widest).peekable();
        if short.peek().is_some() != ragged || (!ragged && widest > WRAPPED_WIDTH) {
            return None;
        }
        if !short.all(|row| (row.entries.end - start).is_multiple_of(self.expected.side)) {
            return None;
        }
        let shape = |complex| Shape::dense(&[end - start], self.habit(&rows[0]), complex);
        self.table(&rows.iter().collect::<Vec<_>>(), 0, shape)
    }

    /// Rows of one length. Other rows may head a level, and the first columns may be indices.
    fn columns(&self, rows: &[Row]) -> Option<Table> {
        let (mut body, mut headings) = (Vec::new(), Vec::new());
        for row in rows {
            if row.entries.len() == self.width {
                body.push(row)
            } else {
                headings.push((row.line, body.len()))
            }
        }
        let mut table = self.after_indices(&body)?;
        let count = layout::usual(&table.shape, self.expected)?.time.length;
        if !headings
            .iter()
            .all(|(_, before)| *before < body.len() && (before * count).is_multiple_of(body.len()))
        {
            return None;
        }
        let skipped = |(line, _): &(usize, usize)| format!("skipped line {line} and any like it as headers");
        table.assumptions.extend(headings.first().map(skipped));
        Some(table)
    }

    fn after_indices(&self, body: &[&Row]) -> Option<Table> {
        let habit = if self.width > self.expected.side { self.habit(body.first()?) } else { Order::C };
        let plain = |first: usize| {
            self.table(body, first, |complex| Shape {
                habit,
                ..Shape::dense(&[body.len(), self.width - first], Order::C, complex)
            })
        };
        if let Some(table) = plain(0) {
            return Some(table);
        }
        let column = |k: usize| body.iter().map(move |row| &self.entries(row)[k]);
        let axis = |k| indices::axis(&column(k).map(|entry| entry.real_value(self.text)).collect::<Vec<_>>());
        let axes: Vec<_> = (0..INDEX_COLUMNS.min(self.width - 1)).map_while(axis).collect();
        (1..=axes.len()).find_map(|first| {
            let (side, values) = (self.expected.side, self.width - first);
            // In `n j m re`, m is no real part.
            if axes.get(first).is_some_and(|next| next.length == side)
                && column(first).all(|entry| entry.re.is_integer(self.text))
            {
                return None;
            }
            // Without both j and m, the rows must come level by level.
            let is_in_order = |axis: &Axis| {
                axis.length > 1 && (axis.stride > 1 || [side, body.len()].contains(&axis.length))
            };
            let mut table = match indices::grid(&axes[..first], body.len(), side) {
                Some(grid) => self.table(body, first, |complex| {
                    let mut shape = Shape::dense(&[values], Order::C, complex);
                    let row = shape.numbers();
                    shape.axes.splice(..0, grid.map(|axis| Axis { stride: axis.stride * row, ..axis }));
                    Shape { time_first: true, ..shape }
                })?,
                None => axes[..first].iter().all(is_in_order).then(|| plain(first))??,
            };
            table.assumptions.push(format!("took the columns before column {} as indices", first + 1));
            Some(table)
        })
    }
}
