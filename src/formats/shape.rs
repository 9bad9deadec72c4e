//! What a file says of an array's axes, and where in an array one level lies.

use std::fmt;
use std::ops::Range;

use super::hints::{Order, Parts, TimeAxis};

/// How far the axes of a file are the indices of the solver's array.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AxisOrder {
    /// They are the solver's own, with j before m.
    Declared,
    /// The file has y before x, and they are shown with x first.
    #[cfg_attr(not(feature = "hdf5"), allow(dead_code))]
    Exchanged,
    /// They may be reversed, as HDF5 stores the arrays of Fortran and Julia.
    #[cfg_attr(not(feature = "hdf5"), allow(dead_code))]
    Unmarked,
    /// They are the lines and columns of a text.
    Lines,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ArrayShape {
    pub lengths: Vec<usize>,
    /// Whether the values are of a complex type.
    pub complex: bool,
    pub axis_order: AxisOrder,
    /// The order in which the writer's language flattens an array.
    pub flattening: Order,
    /// Where time stands, if the file says.
    pub time_axis: Option<TimeAxis>,
    /// Where real values keep their imaginary parts, if the file says.
    pub parts: Option<Parts>,
}

impl ArrayShape {
    pub fn new(lengths: &[usize], flattening: Order, complex: bool) -> Self {
        let (lengths, axis_order) = (lengths.to_vec(), AxisOrder::Declared);
        Self { lengths, complex, axis_order, flattening, time_axis: None, parts: None }
    }

    /// `count` arrays of this shape, one for each level.
    pub fn repeated(mut self, count: usize) -> Self {
        self.lengths.insert(0, count);
        Self { time_axis: Some(TimeAxis::First), ..self }
    }

    /// The number of values, or `usize::MAX` if it is more.
    pub fn size(&self) -> usize {
        self.lengths.iter().fold(1, |size, length| size.saturating_mul(*length))
    }

    /// The number of real numbers, or `usize::MAX` if it is more.
    pub fn reals(&self) -> usize {
        self.size().saturating_mul(1 + usize::from(self.complex))
    }

    /// The axes that are not of length 1.
    pub fn long_axes(&self) -> Vec<usize> {
        (0..self.lengths.len()).filter(|axis| self.lengths[*axis] != 1).collect()
    }

    /// How many real numbers lie between neighbours along each axis, if they are stored without gaps.
    pub fn strides(&self, order: Order) -> Vec<usize> {
        let stride = |axis: usize| {
            let faster = if order == Order::C { &self.lengths[axis + 1..] } else { &self.lengths[..axis] };
            Self::new(faster, order, self.complex).reals()
        };
        (0..self.lengths.len()).map(stride).collect()
    }
}

impl fmt::Display for ArrayShape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&shape_text(&self.lengths))
    }
}

/// A shape as NumPy prints it.
pub fn shape_text(lengths: &[usize]) -> String {
    format!("({})", lengths.iter().map(usize::to_string).collect::<Vec<_>>().join(", "))
}

/// A move of `by` places along one axis of an array.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct AxisStep {
    pub axis: usize,
    pub by: usize,
}

/// One level in an array: the value (j, m) has the index `origin` + j·`row` + m·`column`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LevelSlice {
    pub side: usize,
    pub origin: Vec<usize>,
    pub row: AxisStep,
    pub column: AxisStep,
    /// From a real part to its imaginary part, in an array of real numbers that holds both.
    pub imaginary: Option<AxisStep>,
}

impl LevelSlice {
    pub fn moved(mut self, step: AxisStep, times: usize) -> Self {
        self.origin[step.axis] += times * step.by;
        self
    }

    /// The smallest range on each axis that holds the level.
    #[cfg_attr(not(feature = "hdf5"), allow(dead_code))]
    pub fn bounds(&self) -> Vec<Range<usize>> {
        let last = self.clone().moved(self.row, self.side - 1).moved(self.column, self.side - 1);
        let last = last.moved(self.imaginary.unwrap_or_default(), 1);
        self.origin.iter().zip(last.origin).map(|(first, last)| *first..last + 1).collect()
    }
}
