//! An array as a file holds it, before its axes are given a meaning.

use super::values::Values;
use super::{Order, Resolution};

/// One index of an array. Strides count real numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Axis {
    pub length: usize,
    pub stride: usize,
}

/// How a file arranges its real numbers.
#[derive(Debug, Clone)]
pub struct Shape {
    pub axes: Vec<Axis>,
    /// Whether each real part is followed by its imaginary part.
    pub complex: bool,
    /// The order that the writer's language uses when it flattens an array.
    pub habit: Order,
    /// Whether the axes are the writer's own indices. The lines and columns of a text need not be.
    pub declared: bool,
    /// Whether the first axis is known to be time.
    pub time_first: bool,
}

impl Shape {
    /// An array without gaps.
    pub fn dense(lengths: &[usize], order: Order, complex: bool) -> Self {
        let unit = 1 + usize::from(complex);
        let stride =
            |faster: &[usize]| faster.iter().fold(unit, |stride, length| stride.saturating_mul(*length));
        let axis = |(k, &length): (usize, &usize)| match order {
            Order::C => Axis { length, stride: stride(&lengths[k + 1..]) },
            Order::Fortran => Axis { length, stride: stride(&lengths[..k]) },
        };
        let axes = lengths.iter().enumerate().map(axis).collect();
        Self { axes, complex, habit: order, declared: true, time_first: false }
    }

    /// `count` arrays of this shape, one for each level, `stride` real numbers apart.
    pub fn repeated(mut self, count: usize, stride: usize) -> Self {
        self.axes.insert(0, Axis { length: count, stride });
        Self { time_first: true, ..self }
    }

    /// The number of real numbers, or `usize::MAX` if it is more.
    pub fn numbers(&self) -> usize {
        self.axes.iter().fold(1 + usize::from(self.complex), |size, axis| size.saturating_mul(axis.length))
    }

    pub fn text(&self) -> String {
        shape_text(self.axes.iter().map(|axis| axis.length))
    }
}

#[derive(Debug)]
pub struct Array {
    pub values: Values,
    pub shape: Shape,
    pub resolution: Resolution,
    pub description: String,
    /// The choices that the reader made.
    pub assumptions: Vec<String>,
}

/// A shape as NumPy prints it.
pub fn shape_text(shape: impl IntoIterator<Item = usize>) -> String {
    let lengths: Vec<_> = shape.into_iter().map(|length| length.to_string()).collect();
    format!("({})", lengths.join(", "))
}
