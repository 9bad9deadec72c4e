//! Columns of indices or coordinates, as in `n j m re im` or `t x y re im`.

use super::line::TextValue;
use super::sheet::{NumberLine, Sheet};
use crate::formats::error::{ReadError, ReadResult};
use crate::formats::grouping::is_evenly_spaced;

pub const OUT_OF_ORDER: &str = "with a line for each value, the lines must come in the order of their indices, \
    unless a header names the columns x and y";

/// Rows of one length, with or without names for their columns.
pub struct Table<'a> {
    pub text: &'a str,
    pub sheet: &'a Sheet,
    pub rows: &'a [NumberLine],
}

impl Table<'_> {
    pub fn column(&self, k: usize) -> impl Iterator<Item = TextValue> {
        self.rows.iter().map(move |row| self.sheet.entries[row.entries.start + k])
    }

    /// The column as an index. An error calls it `name`.
    pub fn coordinates(&self, k: usize, name: &str) -> ReadResult<Vec<f64>> {
        let coordinate = |(value, row): (TextValue, &NumberLine)| {
            let cause = || format!("{name} is an index, but holds no finite real number here");
            let value = value.real_value(self.text);
            if value.is_finite() { Ok(value) } else { Err(ReadError::at_line(row.line, cause())) }
        };
        self.column(k).zip(self.rows).map(coordinate).collect()
    }

    pub fn index_loop(&self, k: usize) -> Option<IndexLoop> {
        IndexLoop::of(&self.coordinates(k, "").ok()?)
    }

    /// The values in these columns, of the rows in this order.
    pub fn values(&self, order: &[usize], columns: &[usize]) -> Vec<TextValue> {
        let starts = order.iter().map(|row| self.rows[*row].entries.start);
        starts.flat_map(|start| columns.iter().map(move |k| self.sheet.entries[start + k])).collect()
    }
}

/// The loop that wrote a column: it takes `length` values, and each for `stride` rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct IndexLoop {
    pub length: usize,
    stride: usize,
}

impl IndexLoop {
    /// `None` unless the column rises in even steps and starts again.
    fn of(column: &[f64]) -> Option<Self> {
        let first = *column.first()?;
        let stride = column.iter().position(|value| *value != first).unwrap_or(column.len()).max(1);
        let values: Vec<_> = column.iter().step_by(stride).copied().collect();
        let length = 1 + values[1..].iter().take_while(|value| **value != first).count();
        let repeats = column.iter().enumerate().all(|(row, value)| *value == values[row / stride % length]);
        let is_whole = column.len().is_multiple_of(stride * length);
        (is_evenly_spaced(&values[..length]) && repeats && is_whole).then_some(Self { length, stride })
    }

    /// Whether the loop agrees with rows that come level by level, in a table that lacks j or m.
    pub fn is_in_order(self, rows: usize, side: usize) -> bool {
        self.length > 1 && (self.stride > 1 || [side, rows].contains(&self.length))
    }
}

/// Which row of a table holds each value.
pub struct RowOrder {
    /// The numbers of values that n, j and m take.
    pub lengths: [usize; 3],
    /// The rows, with m running fastest and n slowest.
    pub rows: Vec<usize>,
}

impl RowOrder {
    /// From the loops of a table with one value in each of its `rows`, if they show both j and m.
    /// The one that comes first is j.
    pub fn from_loops(loops: &[IndexLoop], rows: usize, side: usize) -> Option<Self> {
        let mut axes: Vec<IndexLoop> = Vec::new();
        for axis in loops {
            // A running row number says nothing, and t repeats n.
            if axis.length > 1 && axis.length < rows && !axes.contains(axis) {
                axes.push(*axis);
            }
        }
        if axes.len() == 2 {
            axes.push(IndexLoop { length: rows / (side * side), stride: side * side });
        }
        let mut nested = <[IndexLoop; 3]>::try_from(axes.clone()).ok()?;
        nested.sort_by_key(|axis| (axis.stride, axis.length));
        let covered =
            nested.iter().try_fold(1, |inner, axis| (axis.stride == inner).then(|| inner * axis.length));
        // Where all three are as long, time is the outermost loop.
        let n = *nested.iter().find(|axis| axis.length != side).unwrap_or(&nested[2]);
        axes.retain(|axis| *axis != n);
        let (&[j, m], true) = (&axes[..], covered == Some(rows)) else { return None };
        let row = |k: usize| {
            k / m.length / j.length * n.stride + k / m.length % j.length * j.stride + k % m.length * m.stride
        };
        Some(Self { lengths: [n.length, j.length, m.length], rows: (0..rows).map(row).collect() })
    }

    /// From the finite coordinates (x, y, t) of rows in any order, if they fill an even grid. The rows of
    /// one node with the same t keep their order.
    pub fn from_coordinates(points: &[[f64; 3]]) -> Option<Self> {
        let mut sorted: Vec<_> = (0..points.len()).collect();
        sorted.sort_by(|a, b| points[*a].partial_cmp(&points[*b]).unwrap_or(std::cmp::Ordering::Equal));
        let nodes: Vec<_> = sorted.chunk_by(|a, b| points[*a][..2] == points[*b][..2]).collect();
        let at = |node: usize| points[nodes[node][0]];
        let times = |node: usize| nodes[node].iter().map(|row| points[*row][2]);
        let columns = (0..nodes.len()).take_while(|node| at(*node)[0] == at(0)[0]).count().max(1);
        let x: Vec<_> = (0..nodes.len()).step_by(columns).map(|node| at(node)[0]).collect();
        let y: Vec<_> = (0..columns).map(|node| at(node)[1]).collect();
        let is_in_place = |node: usize| {
            at(node)[..2] == [x[node / columns], y[node % columns]]
                && (points.len() == nodes.len() || times(node).eq(times(0)))
        };
        let is_grid = x.len() * y.len() == nodes.len() && (0..nodes.len()).all(is_in_place);
        (is_grid && is_evenly_spaced(&x) && is_evenly_spaced(&y)).then(|| Self {
            lengths: [nodes[0].len(), x.len(), y.len()],
            rows: (0..nodes[0].len()).flat_map(|n| nodes.iter().map(move |node| node[n])).collect(),
        })
    }
}
