//! A table with a line for each value, under a header. Each column that is no index is a named array.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use super::indices::{OUT_OF_ORDER, RowOrder, Table};
use super::line::{self, Dialect, TextValue};
use super::sheet::{self, NumberLine, Sheet};
use super::values;
use crate::formats::array::Variable;
use crate::formats::error::{ReadError, ReadResult, counted, quoted};
use crate::formats::hints::{Expected, Order};
use crate::formats::names;
use crate::formats::shape::{ArrayShape, AxisOrder};

/// How far down a header is sought.
const HEADER_LINES: usize = 200;

/// `None` unless a header names both x and y, or real and imaginary parts, or an index and a reference.
pub fn list(text: &Arc<String>, expected: &Expected) -> ReadResult<Option<Vec<Variable>>> {
    let Some(header) = TableHeader::find(text) else { return Ok(None) };
    // A title may mention x and y by chance.
    let is_surely_a_header =
        header.parts().is_some() || header.names.iter().filter(|name| !names::is_axis(name)).count() < 3;
    let variables = ColumnTable::read(text, header)
        .and_then(|table| table.map(|table| table.variables(expected)).transpose());
    if is_surely_a_header { variables } else { Ok(variables.unwrap_or_default()) }
}

fn is_part(name: &str) -> bool {
    names::is_real_part(name) || names::is_imaginary_part(name)
}

fn is_known(name: &str) -> bool {
    names::is_axis(name) || is_part(name)
}

#[derive(Clone)]
struct TableHeader {
    line: usize,
    names: Vec<String>,
    /// `None` for blanks.
    delimiter: Option<char>,
}

impl TableHeader {
    /// The last line before the values that could be the header.
    fn find(text: &str) -> Option<Self> {
        let mut found = None;
        for (line, place) in sheet::lines(text).take(HEADER_LINES) {
            let mut numbers = Vec::new();
            let words =
                line::read(text, place.clone(), Dialect::POINT, &mut numbers).map_or(0, |words| words.count);
            if numbers.is_empty() {
                found = Self::parse(line, &text[place]).or(found);
            } else if found.is_some() && numbers.len() > words {
                break;
            }
        }
        found
    }

    /// A bar may part the names or stand in one, as in |u|. The reading that knows more names is taken.
    fn parse(line: usize, text: &str) -> Option<Self> {
        let text = text.trim_start_matches(['#', '%', '!', '/', ' ']);
        let parts_names = |mark: &char| fields(text, Some(*mark)).len() > 1;
        let delimiters = [Some('|').filter(parts_names), ['\t', ';', ','].into_iter().find(parts_names)];
        let headers = delimiters.into_iter().skip(delimiters[0].is_none().into());
        let headers = headers.filter_map(|delimiter| Self::with_delimiter(line, text, delimiter));
        // Of equals, this keeps the first.
        headers.min_by_key(|header| Reverse(header.places(is_known).len()))
    }

    fn with_delimiter(line: usize, text: &str, delimiter: Option<char>) -> Option<Self> {
        let name = |field: Range<usize>| text[field].trim().trim_matches(['"', '\'']).trim().to_owned();
        let mut names: Vec<_> = fields(text, delimiter).into_iter().map(name).collect();
        if delimiter.is_none() {
            // As in `columns: x [mm] y [mm] u`.
            names.drain(..names.iter().position(|name| name.ends_with(':')).map_or(0, |label| label + 1));
            names.retain(|name| !name.starts_with(['(', '[']));
        }
        while names.last().is_some_and(String::is_empty) {
            names.pop();
        }
        let header = Self { line, names, delimiter };
        // `# re im` may stand over any list of pairs.
        let is_remark = delimiter.is_none() && header.names.len() == 2 && header.parts() == Some([0, 1]);
        // Numbered names, as in re0, im0, re1, stand over the rows of a matrix.
        let has = |is_named: fn(&str) -> bool| {
            header.names.iter().any(|name| is_named(name) && !name.contains(|c: char| c.is_ascii_digit()))
        };
        let has_choice = has(names::is_axis)
            && (has(names::is_auxiliary) || (has(names::is_real_part) && has(names::is_imaginary_part)));
        let is_header = names::space_axes(&header.names).is_some() || header.parts().is_some() || has_choice;
        (is_header && !is_remark).then_some(header)
    }

    fn places(&self, is_named: fn(&str) -> bool) -> Vec<usize> {
        (0..self.names.len()).filter(|k| is_named(&self.names[*k])).collect()
    }

    /// The columns of the real and of the imaginary part, if there is one of each.
    fn parts(&self) -> Option<[usize; 2]> {
        match (&self.places(names::is_real_part)[..], &self.places(names::is_imaginary_part)[..]) {
            (&[re], &[im]) if re != im => Some([re, im]),
            _ => None,
        }
    }

    /// The value in each column of a line, if it has as many fields as there are names.
    fn cells(&self, text: &str, place: Range<usize>, mark: Dialect) -> Option<Vec<TextValue>> {
        let (line, width) = (&text[place.clone()], self.names.len());
        let mut fields = fields(line, self.delimiter);
        while fields.len() > width && fields.last().is_some_and(|field| line[field.clone()].trim().is_empty())
        {
            fields.pop();
        }
        let mut found = Vec::new();
        if fields.len() != width {
            // The values may have blanks in them, a comment after them, or another delimiter than the names.
            let is_row = line::read(text, place, mark, &mut found).is_none() && found.len() == width;
            return is_row.then_some(found);
        }
        let value = |field: Range<usize>| {
            found.clear();
            let words =
                line::read(text, place.start + field.start..place.start + field.end, mark, &mut found);
            found.first().copied().filter(|_| words.is_none() && found.len() == 1).unwrap_or_default()
        };
        Some(fields.into_iter().map(value).collect())
    }
}

/// The fields between delimiters that are not within quotes or parentheses.
fn fields(line: &str, delimiter: Option<char>) -> Vec<Range<usize>> {
    let (mut found, mut start, mut is_quoted, mut is_enclosed) = (Vec::new(), 0, false, false);
    for (at, letter) in line.char_indices() {
        match letter {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '(' | ')' => is_enclosed = letter == '(' && line[at..].contains(')'),
            _ if !is_enclosed && delimiter.map_or(letter.is_whitespace(), |mark| mark == letter) => {
                found.push(start..at);
                start = at + letter.len_utf8();
            }
            _ => {}
        }
    }
    found.push(start..line.len());
    found.retain(|field| delimiter.is_some() || !field.is_empty());
    found
}

struct ColumnTable {
    text: Arc<String>,
    header: TableHeader,
    sheet: Sheet,
    /// The first line that has numbers and is no row.
    odd_line: Option<ReadError>,
    /// The same, if it lacks just one column.
    lacking: Option<ReadError>,
}

impl ColumnTable {
    /// `None` if the lines do not have the header's columns.
    fn read(text: &Arc<String>, header: TableHeader) -> ReadResult<Option<Self>> {
        let read = |mark| Self::with_mark(text, header.clone(), mark);
        let table = sheet::with_decimal_mark(text, Dialect::POINT, read, |table| &table.sheet);
        let is_all_known = table.header.names.iter().all(|name| is_known(name));
        match (table.sheet.rows.len(), table.lacking.clone()) {
            (0, Some(error)) if is_all_known => Err(error),
            (0, _) => Ok(None),
            _ => Ok(Some(table)),
        }
    }

    /// Lines that are no rows are skipped: were one a damaged row, the grid would not be whole.
    fn with_mark(text: &Arc<String>, header: TableHeader, mark: Dialect) -> Self {
        let (mut sheet, mut odd_line, mut lacking) = (Sheet::default(), None, None);
        let (axes, width) = (header.places(names::is_axis), header.names.len());
        for (line, place) in sheet::lines(text).skip(header.line) {
            let mut numbers = Vec::new();
            let is_comment = text[place.clone()].trim_start().starts_with(['#', '%', '!']);
            let has_index = |row: &Vec<TextValue>| match &axes[..] {
                [] => row.iter().any(|value| value.is_number()),
                _ => axes.iter().any(|k| row[*k].is_number()),
            };
            if let Some(row) =
                header.cells(text, place.clone(), mark).filter(|row| !is_comment && has_index(row))
            {
                sheet
                    .rows
                    .push(NumberLine { line, entries: sheet.entries.len()..sheet.entries.len() + width });
                sheet.entries.extend(row);
            } else if odd_line.is_none()
                && line::read(text, place, mark, &mut numbers).is_none()
                && !numbers.is_empty()
            {
                let cause = format!(
                    "this line has {}, where the header names {width}",
                    counted(numbers.len(), "number")
                );
                if numbers.len() + 1 == width && numbers.iter().all(|value| value.im.is_none()) {
                    let last = quoted(&header.names[width - 1]);
                    lacking =
                        Some(ReadError::at_line(line, format!("{cause}: the column {last} is missing")));
                }
                odd_line = lacking.clone().or(Some(ReadError::at_line(line, cause)));
            }
        }
        Self { text: text.clone(), header, sheet, odd_line, lacking }
    }

    fn table(&self) -> Table<'_> {
        Table { text: &self.text, sheet: &self.sheet, rows: &self.sheet.rows }
    }

    fn coordinates(&self, column: usize) -> ReadResult<Vec<f64>> {
        self.table().coordinates(column, &format!("the column {}", quoted(&self.header.names[column])))
    }

    /// The shape of each column as an array, and the rows in the order of its values.
    fn arrangement(&self, side: usize) -> ReadResult<(ArrayShape, Vec<usize>)> {
        let (header, rows) = (&self.header, self.sheet.rows.len());
        let grid = |order: RowOrder, axis_order| {
            let level = ArrayShape { axis_order, ..ArrayShape::new(&order.lengths[1..], Order::C, false) };
            (if order.lengths[0] > 1 { level.repeated(order.lengths[0]) } else { level }, order.rows)
        };
        if let Some([x, y]) = names::space_axes(&header.names) {
            let time = header.places(names::is_time).first().map(|k| self.coordinates(*k)).transpose()?;
            let (x, y) = (self.coordinates(x)?, self.coordinates(y)?);
            let points: Vec<_> =
                (0..rows).map(|k| [x[k], y[k], time.as_ref().map_or(0.0, |time| time[k])]).collect();
            let cause = format!("the {rows} rows do not hold each node of an even grid once for each level");
            return Ok(grid(RowOrder::from_coordinates(&points).ok_or(cause)?, AxisOrder::Declared));
        }
        let mut others: Vec<_> = (0..header.names.len()).filter(|k| !is_part(&header.names[*k])).collect();
        others.sort_by_key(|k| names::is_along_y(&header.names[*k]));
        let mut loops = Vec::new();
        for column in others {
            // An index out of order must not be overlooked.
            match self.table().index_loop(column) {
                None if names::is_axis(&header.names[column]) => {
                    return self.coordinates(column).and(Err(OUT_OF_ORDER.into()));
                }
                found => loops.extend(found),
            }
        }
        match RowOrder::from_loops(&loops, rows, side) {
            Some(order) => Ok(grid(order, AxisOrder::Lines)),
            None if loops.iter().all(|found| found.length == 1 || found.is_in_order(rows, side)) => {
                let shape =
                    ArrayShape { axis_order: AxisOrder::Lines, ..ArrayShape::new(&[rows], Order::C, false) };
                Ok((shape, (0..rows).collect()))
            }
            None => Err(OUT_OF_ORDER.into()),
        }
    }

    fn variables(&self, expected: &Expected) -> ReadResult<Vec<Variable>> {
        let (names, table) = (&self.header.names, self.table());
        let is_whole = table.rows.len().is_multiple_of(expected.side.pow(2));
        if let (Some(error), false) = (&self.odd_line, is_whole) {
            return Err(error.clone());
        }
        let (shape, rows) = self.arrangement(expected.side)?;
        let variable = |column: usize| {
            let name = &names[column];
            if names.iter().filter(|other| *other == name).count() > 1 {
                return Variable::unusable(
                    name,
                    ReadError::at_line(self.header.line, "several columns have this name"),
                );
            }
            if let Some(row) = table.column(column).position(|value| !value.is_number()) {
                let cause = format!("the column {} has no number here", quoted(name));
                return Variable::unusable(name, ReadError::at_line(table.rows[row].line, cause));
            }
            let values = table.values(&rows, &[column]);
            let shape =
                ArrayShape { complex: values.iter().any(|value| value.im.is_some()), ..shape.clone() };
            let text = self.text.clone();
            Variable::new(name, shape.clone(), move || values::array(&text, &values, &shape, Order::C))
        };
        let parts = self.header.parts().filter(|[re, _]| !names::is_auxiliary(&names[*re]));
        if let (Some([re, im]), None) = (parts, &expected.hints.variable) {
            return Ok(vec![Variable::from_parts(
                format!("{},{}", names[re], names[im]),
                variable(re),
                variable(im),
            )]);
        }
        // What stands before the last index, such as a row number, is no array.
        let last_index = names::space_axes(names).map_or(0, |[x, y]| x.max(y));
        let column = |(k, name): (usize, &String)| match () {
            () if is_part(name) || names::is_solution(name) => Some(variable(k)),
            () if names::is_axis(name)
                || ((name.is_empty() || k < last_index) && table.index_loop(k).is_some()) =>
            {
                None
            }
            () if !name.is_empty() && table.column(k).any(TextValue::is_number) => Some(variable(k)),
            () => Some(Variable::aside(name, "the column has no name, or no numbers")),
        };
        Ok(names.iter().enumerate().filter_map(column).collect())
    }
}
