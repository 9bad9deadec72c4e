//! The ways in which an array can be read as levels: which axis is time, which are x and y, and
//! where the imaginary parts are.

use super::array::{Axis, Shape, shape_text};
use super::{Expected, Order, TimeAxis};

/// Where value (n, j, m) lies: at n·time.stride + j·row + m·column.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Layout {
    pub side: usize,
    pub time: Axis,
    pub row: usize,
    pub column: usize,
    /// How far an imaginary part lies after its real part.
    pub imaginary: Option<usize>,
}

impl Layout {
    /// How many real numbers lie from the first of a level to its last.
    pub fn extent(&self) -> usize {
        (self.side - 1) * (self.row + self.column) + self.imaginary.unwrap_or(0) + 1
    }
}

/// Where an array keeps its imaginary parts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Parts {
    /// The type is complex, or there are none.
    AsTyped,
    /// re, im, re, im, … along the last axis.
    Pairs,
    /// All real parts, then all imaginary parts, along the last axis.
    Halves,
    /// (re, im) is the first of four axes.
    FirstAxis,
}

/// One way to read an array, with the hints that ask for it.
#[derive(Debug, Clone, Copy)]
pub struct Reading {
    pub layout: Layout,
    pub time_axis: Option<TimeAxis>,
    pub order: Option<Order>,
    pub parts: Parts,
    /// Whether it takes each line of a text as one j, as a matrix is printed.
    pub by_lines: bool,
    /// 0 for the way that people most often mean.
    pub rarity: u8,
}

/// The readings that fit the case and the hints, the most usual first. All have the same number of levels.
pub fn readings(shape: &Shape, expected: &Expected) -> Vec<Reading> {
    let hints = &expected.hints;
    let time_axis = if shape.time_first { Some(TimeAxis::First) } else { hints.time_axis };
    let allowed = |reading: &Reading| {
        reading.time_axis.zip(time_axis).is_none_or(|(its, wanted)| its == wanted)
            && reading.order.zip(hints.order).is_none_or(|(its, wanted)| its == wanted)
    };
    let views = views(shape, expected);
    // A complex reading goes before a real one with twice the levels.
    for complex in [true, false] {
        for &count in &expected.counts {
            let views = views.iter().filter(|view| view.imaginary.is_some() == complex);
            let mut found: Vec<_> =
                views.flat_map(|view| view.readings(shape, expected.side, count)).collect();
            found.retain(allowed);
            found.sort_by_key(|reading| reading.rarity);
            if !found.is_empty() {
                return found;
            }
        }
    }
    Vec::new()
}

/// The layout of the most usual reading, if any fits.
pub fn usual(shape: &Shape, expected: &Expected) -> Option<Layout> {
    readings(shape, expected).first().map(|reading| reading.layout)
}

/// Why a shape has no reading.
pub fn misfit(shape: &Shape, expected: &Expected) -> String {
    let (side, count) = (expected.side, expected.likely_count());
    let needed = match (count, expected.hints.time_axis) {
        (1, _) => shape_text([side; 2]),
        (_, Some(TimeAxis::First)) => format!("{} with time first", shape_text([count, side, side])),
        (_, Some(TimeAxis::Last)) => format!("{} with time last", shape_text([side, side, count])),
        _ => format!("{} or {}", shape_text([count, side, side]), shape_text([side, side, count])),
    };
    let advice = expected.advice(count_held(shape, expected));
    format!("the shape {} does not fit the case, which needs {needed}{advice}", shape.text())
}

/// The number of levels, if only that keeps a shape from fitting.
pub fn count_held(shape: &Shape, expected: &Expected) -> Option<usize> {
    let numbers = shape.numbers() / (expected.side * expected.side);
    let counts = [numbers / 2, numbers].into_iter().filter(|count| *count > 0).collect();
    usual(shape, &Expected { counts, ..expected.clone() }).map(|layout| layout.time.length)
}

/// The axes of the complex values, without those of length 1.
struct View {
    axes: Vec<Axis>,
    imaginary: Option<usize>,
    parts: Parts,
}

fn views(shape: &Shape, expected: &Expected) -> Vec<View> {
    let side = expected.side;
    let view = |axes: &[&[Axis]], imaginary, parts| View {
        axes: axes.concat().into_iter().filter(|axis| axis.length != 1).collect(),
        imaginary,
        parts,
    };
    let typed = view(&[&shape.axes], shape.complex.then_some(1), Parts::AsTyped);
    let mut views = Vec::new();
    if let ([others @ .., last], false) = (&typed.axes[..], shape.complex) {
        let (length, stride) = (last.length / 2, last.stride);
        if last.length % 2 == 0 {
            let pairs = Axis { length, stride: stride.saturating_mul(2) };
            views.push(view(&[others, &[pairs]], Some(stride), Parts::Pairs));
        }
        if !shape.declared && [2 * side, 2 * side * side].contains(&last.length) {
            views.push(view(&[others, &[Axis { length, stride }]], Some(length * stride), Parts::Halves));
        }
        if let [Axis { length: 2, stride }, _, _, _] = typed.axes[..] {
            views.push(view(&[&typed.axes[1..]], Some(stride), Parts::FirstAxis));
        }
    }
    // Half of a list of pairs must not pass for a solver's levels, which are never real.
    if shape.complex || shape.declared || typed.axes.len() > 1 || expected.hints.in_case_file {
        views.push(typed);
    }
    views
}

impl View {
    fn readings(&self, shape: &Shape, side: usize, count: usize) -> Vec<Reading> {
        use Order::*;
        use TimeAxis::*;
        let area = side * side;
        let mut found = Vec::new();
        // `strides` are those of n, j and m.
        let mut add = |strides: [usize; 3], time_axis, order: Option<Order>, rarity: u8| {
            let ([stride, row, column], imaginary) = (strides, self.imaginary);
            let layout = Layout { side, time: Axis { length: count, stride }, row, column, imaginary };
            let rarity = rarity + if matches!(self.parts, Parts::AsTyped | Parts::Pairs) { 0 } else { 8 };
            let time_axis = (count > 1).then_some(time_axis);
            let reading = Reading { layout, time_axis, order, parts: self.parts, by_lines: false, rarity };
            if order.is_some() || shape.declared {
                return found.push(reading);
            }
            let layout = Layout { row: column, column: row, ..layout };
            found.push(Reading { order: Some(C), by_lines: true, ..reading });
            found.push(Reading { order: Some(Fortran), layout, rarity: rarity + 2, ..reading });
        };
        let foreign = |order| 2 * u8::from(order != shape.habit);
        // Time first is the convention in C order. Users of Fortran order are divided.
        let late = u8::from(shape.habit == C);
        // A level flattened along an axis with this stride.
        let flattened = |stride: usize| [(C, side * stride, stride), (Fortran, stride, side * stride)];
        let has = |lengths: &[usize]| self.axes.iter().map(|axis| axis.length).eq(lengths.iter().copied());
        let stride = |k: usize| self.axes[k].stride;

        if self.axes.len() == 1 && has(&[count * area]) {
            for (order, row, column) in flattened(stride(0)) {
                let (slow, fast) = if order == C { (First, Last) } else { (Last, First) };
                add([area * stride(0), row, column], slow, Some(order), foreign(order));
                if count > 1 {
                    add([stride(0), count * row, count * column], fast, Some(order), foreign(order) + 1);
                }
            }
        }
        // Levels one below the other.
        if has(&[count * side, side]) {
            add([side * stride(0), stride(0), stride(1)], First, None, 0);
        }
        if count == 1 {
            return found;
        }
        if has(&[count, side, side]) {
            add([stride(0), stride(1), stride(2)], First, None, 0);
        }
        if has(&[side, side, count]) {
            add([stride(2), stride(0), stride(1)], Last, None, late);
        }
        for (lengths, time, space, time_axis, rarity) in
            [([count, area], 0, 1, First, 0), ([area, count], 1, 0, Last, late)]
        {
            if has(&lengths) {
                for (order, row, column) in flattened(stride(space)) {
                    add([stride(time), row, column], time_axis, Some(order), rarity + foreign(order));
                }
            }
        }
        // Levels side by side, as MATLAB writes a 3-D array to text.
        if has(&[side, side * count]) {
            add([side * stride(1), stride(0), stride(1)], Last, Some(Fortran), late);
            add([stride(1), stride(0), count * stride(1)], Last, Some(C), late + 2);
        }
        found
    }
}
