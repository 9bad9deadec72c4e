//! Columns of indices or coordinates before the values, as in `n j m re im` or `t x y re im`.

use crate::formats::array::Axis;

/// Coordinates are evenly spaced to this share of a step, however few digits they are printed with.
const UNEVENNESS: f64 = 0.25;

/// The loop that wrote a column, if it rises in even steps and starts again. Its stride counts rows.
pub fn axis(column: &[f64]) -> Option<Axis> {
    let first = *column.first()?;
    let stride = column.iter().position(|value| *value != first).unwrap_or(column.len()).max(1);
    let values: Vec<_> = column.iter().step_by(stride).copied().collect();
    let length = 1 + values[1..].iter().take_while(|value| **value != first).count();
    let step = (values[length - 1] - first) / (length - 1).max(1) as f64;
    let is_even =
        values[..length].windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < UNEVENNESS * step);
    let repeats = column.iter().enumerate().all(|(row, value)| *value == values[row / stride % length]);
    (is_even && repeats && column.len().is_multiple_of(stride * length)).then_some(Axis { length, stride })
}

/// The axes n, j and m of a table with one value in each of its `rows`, if its columns show both j and m.
/// The one further left is j.
pub fn grid(columns: &[Axis], rows: usize, side: usize) -> Option<[Axis; 3]> {
    let mut axes: Vec<Axis> = Vec::new();
    for axis in columns {
        // A running row number says nothing, and t repeats n.
        if axis.length > 1 && axis.length < rows && !axes.contains(axis) {
            axes.push(*axis);
        }
    }
    if axes.len() == 2 {
        axes.push(Axis { length: rows / (side * side), stride: side * side });
    }
    let mut nested = <[Axis; 3]>::try_from(axes.clone()).ok()?;
    nested.sort_by_key(|axis| (axis.stride, axis.length));
    let covered =
        nested.iter().try_fold(1, |inner, axis| (axis.stride == inner).then(|| inner * axis.length));
    // Where all three are as long, time is the outermost loop.
    let time = *nested.iter().find(|axis| axis.length != side).unwrap_or(&nested[2]);
    axes.retain(|axis| *axis != time);
    match axes[..] {
        [j, m] if covered == Some(rows) => Some([time, j, m]),
        _ => None,
    }
}
