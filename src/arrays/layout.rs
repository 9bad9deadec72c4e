//! Deciding which axis of an array is time, which are x and y, and which holds (re, im).

use super::array::{Array, Axis, shape_text};
use super::{Expected, Outcome, TimeAxis};

/// Where value (n, j, m) lies: at n·time.stride + j·row + m·column.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Layout {
    pub time: Axis,
    pub row: usize,
    pub column: usize,
    pub imaginary: Option<usize>,
}

pub fn fit(array: &Array, expected: &Expected) -> Outcome<Layout> {
    let (time, row, column) = match (&array.axes[..], expected.hints.time_axis) {
        (&[row, column], _) => (Axis { length: 1, stride: 0 }, row, column),
        (&[row, column, time], Some(TimeAxis::Last)) | (&[time, row, column], _) => (time, row, column),
        _ => return Err("the array must have two or three axes".into()),
    };
    if [row.length, column.length] != [expected.side; 2] || !expected.counts.contains(&time.length) {
        let shape = shape_text(array.axes.iter().map(|axis| axis.length));
        return Err(format!("the shape {shape} does not fit the case").into());
    }
    Ok(Layout { time, row: row.stride, column: column.stride, imaginary: array.imaginary })
}
