//! Axes that a file names or gives coordinates for. The array is shown with x before y, with time outside them, and
//! with every coordinate rising.

use num_complex::Complex64;

use super::array::{Array, ArrayValues, Variable};
use super::error::{ReadResult, quoted};
use super::grouping::is_evenly_spaced;
use super::hints::TimeAxis;
use super::names;
use super::shape::{ArrayShape, AxisOrder, AxisStep, LevelSlice};
use crate::number::{DOUBLE_BITS, Matrix, Number};

/// What a file says of one axis.
#[derive(Clone, Default)]
pub struct Axis {
    /// A label, the name of a coordinate and the like. The first that is known counts.
    pub names: Vec<String>,
    pub coordinate: Option<Variable>,
}

/// The variable as its axes, in the order of the file, show it.
pub fn as_stated(variable: Variable, mut axes: Vec<Axis>) -> Variable {
    let (Ok(stored), false) = (variable.shape.clone(), axes.is_empty()) else { return variable };
    axes.resize(stored.lengths.len(), Axis::default());
    let name = |axis: &Axis| axis.names.iter().find(|name| names::is_axis(name)).cloned().unwrap_or_default();
    let (time, space) = roles(&Vec::from_iter(axes.iter().map(name)), &stored);

    let (mut order, mut shape) = (Vec::from_iter(0..axes.len()), stored.clone());
    if let Some([x, y]) = space {
        (order[x.min(y)], order[x.max(y)]) = (x, y);
        shape.axis_order = if x < y { AxisOrder::Declared } else { AxisOrder::Exchanged };
    }
    if let Some(time) = time {
        let is_last = match space {
            Some([x, y]) => time > x.max(y),
            None => stored.lengths[time + 1..].iter().all(|length| *length <= 2) && time > 1,
        };
        // Only the axis of the parts may stand before a time that is first.
        let first = (0..time)
            .find(|axis| stored.lengths[*axis] > 2 || space.is_some_and(|space| space.contains(axis)));
        if let Some(first) = first.filter(|_| !is_last) {
            order[first..=time].rotate_right(1);
        }
        shape.time_axis = Some(if is_last { TimeAxis::Last } else { TimeAxis::First });
    }
    shape.lengths = order.iter().map(|axis| stored.lengths[*axis]).collect();
    Variable::new(variable.name.clone(), shape, move || {
        let falls = |(k, axis): (usize, &Axis)| {
            let is_space = space.is_some_and(|space| space.contains(&k));
            Ok(axis.falls(stored.lengths[k], is_space)?.then_some(stored.lengths[k]))
        };
        let (falling, array) =
            (axes.iter().enumerate().map(falls).collect::<ReadResult<_>>()?, variable.load()?);
        let view = View { values: array.values, order: order.clone(), falling };
        Ok(Array { values: ArrayValues::View(view.into()), ..array })
    })
}

/// The axes of time, and of x and y, as far as the names tell.
fn roles(names: &[String], shape: &ArrayShape) -> (Option<usize>, Option<[usize; 2]>) {
    let only = |fits: &dyn Fn(usize) -> bool| match Vec::from_iter(
        (0..names.len()).filter(|axis| fits(*axis)),
    )[..]
    {
        [only] => Some(only),
        _ => None,
    };
    // On their own, j and n may stand for any axis.
    let called = |words: &[&str]| only(&|axis| words.contains(&&*names::axis_word(&names[axis])));
    let time = called(&["t", "time", "times"]);
    let partner = |of: usize| {
        only(&|axis| axis != of && Some(axis) != time && shape.lengths[axis] == shape.lengths[of])
    };
    let space = names::space_axes(names)
        .or_else(|| called(&["x"]).and_then(|x| Some([x, partner(x)?])))
        .or_else(|| called(&["y"]).and_then(|y| Some([partner(y)?, y])));
    let other = |space: [usize; 2]| {
        let is_named = |axis: usize| !space.contains(&axis) && names::is_time(&names[axis]);
        only(&is_named).or_else(|| only(&|axis| !space.contains(&axis) && shape.lengths[axis] > 2))
    };
    (time.or_else(|| other(space?)), space)
}

impl Axis {
    /// A coordinate that was never written, or is not as long as its axis, says nothing.
    fn falls(&self, length: usize, is_space: bool) -> ReadResult<bool> {
        let fits =
            |variable: &&Variable| variable.shape.as_ref().is_ok_and(|shape| shape.lengths == [length]);
        let Some(coordinate) = self.coordinate.as_ref().filter(fits) else { return Ok(false) };
        let (values, step) = (coordinate.load()?.values, AxisStep::default());
        let point = |k| LevelSlice { side: 1, origin: vec![k], row: step, column: step, imaginary: None };
        let points = (0..length).map(|k| Ok(values.level::<Complex64>(&point(k), DOUBLE_BITS)?[(0, 0)].re));
        let Ok(mut points) = points.collect::<ReadResult<Vec<f64>>>() else { return Ok(false) };
        if points.iter().all(|point| *point == points[0]) || points.iter().any(|point| point.is_nan()) {
            return Ok(false);
        }
        let falls = points[0] > points[length - 1];
        if falls {
            points.reverse();
        }
        let fault = match () {
            () if !points.is_sorted() => "neither rises nor falls",
            () if is_space && !is_evenly_spaced(&points) => "is not evenly spaced",
            () => return Ok(falls),
        };
        Err(format!(
            "its coordinate {} {fault}, so the values are not in the case's places",
            quoted(&coordinate.name)
        )
        .into())
    }
}

/// An array with its axes in another order, and some of them reversed.
pub struct View {
    values: ArrayValues,
    /// The stored axis that each axis shows.
    order: Vec<usize>,
    /// The length of each stored axis that is reversed.
    falling: Vec<Option<usize>>,
}

impl View {
    pub fn level<N: Number>(&self, slice: &LevelSlice, bits: u32, zero: f64) -> ReadResult<Matrix<N>> {
        let step = |step: AxisStep| AxisStep { axis: self.order[step.axis], ..step };
        let (row, column, imaginary) = (step(slice.row), step(slice.column), slice.imaginary.map(step));
        let mut origin = slice.origin.clone();
        for (range, &axis) in slice.bounds().iter().zip(&self.order) {
            origin[axis] = self.falling[axis].map_or(range.start, |length| length - range.end);
        }
        let falls = |step: AxisStep| self.falling[step.axis].is_some();
        if imaginary.is_some_and(falls) {
            return Err(
                "the axis of the real and imaginary parts has a falling coordinate; save them apart".into()
            );
        }
        let level = self.values.read::<N>(
            &LevelSlice { side: slice.side, origin, row, column, imaginary },
            bits,
            zero,
        )?;
        if !falls(row) && !falls(column) {
            return Ok(level);
        }
        let place = |step, k: usize| if falls(step) { slice.side - 1 - k } else { k };
        Ok(Matrix::from_fn(slice.side, |j, m| level[(place(row, j), place(column, m))].clone()))
    }
}
