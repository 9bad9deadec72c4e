//! The ways in which an array can be read as levels: which axis is time, which are x and y, and
//! where the imaginary parts are.
//!
//! A way is written as a pattern, with a word for each axis. A word has the indices that share the
//! axis, the fastest last: `n` is the level, `j` and `m` the node, and `p` the part, real or imaginary.
//! So `n j m` is a plain array, `nj m` has the levels one below the other, and `n j mp` has pairs.

use super::hints::Order::{C, Fortran};
use super::hints::TimeAxis::{First, Last};
use super::hints::{Expected, Order, Parts, TimeAxis};
use super::shape::{ArrayShape, AxisOrder, AxisStep, LevelSlice, shape_text};

/// Each pattern with the flags that ask for it, and how rare it is among writers that flatten in C's
/// order and in Fortran's. Time first is the convention in C's order; users of Fortran's are divided.
const PATTERNS: [(&str, TimeAxis, Option<Order>, [u8; 2]); 13] = [
    ("njm", First, Some(C), [0, 2]),
    ("nmj", Last, Some(Fortran), [2, 0]),
    ("nj m", First, None, [0, 0]),
    // These differ from the first three only where there are several levels.
    ("jmn", Last, Some(C), [1, 3]),
    ("mjn", First, Some(Fortran), [3, 1]),
    ("n j m", First, None, [0, 0]),
    ("j m n", Last, None, [1, 0]),
    ("n jm", First, Some(C), [0, 2]),
    ("n mj", First, Some(Fortran), [2, 0]),
    ("jm n", Last, Some(C), [1, 2]),
    ("mj n", Last, Some(Fortran), [3, 0]),
    // Levels side by side, as MATLAB writes a 3-D array to text.
    ("j nm", Last, Some(Fortran), [1, 0]),
    ("j mn", Last, Some(C), [3, 2]),
];
const ONE_LEVEL_PATTERNS: usize = 3;

/// Where the index of the part stands, the most usual first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum PartIndex {
    /// It is the fastest, or there is none.
    Plain,
    OwnAxis,
    /// It cuts the last axis into blocks.
    InLastAxis,
    InOtherAxis,
    /// Lines of real and of imaginary parts take turns.
    AlternateLines,
}

/// One way to read an array, with the flags that ask for it.
#[derive(Debug, Clone)]
pub struct LevelLayout {
    /// The number of levels.
    pub count: usize,
    first: LevelSlice,
    time: AxisStep,
    pub complex: bool,
    pub time_axis: Option<TimeAxis>,
    pub order: Option<Order>,
    pub parts: Option<Parts>,
    /// Whether it takes each line of a text as one j, as a matrix is printed.
    pub by_lines: bool,
    /// The least is what people most often mean.
    pub rarity: (PartIndex, u8),
}

impl LevelLayout {
    pub fn slice(&self, level: usize) -> LevelSlice {
        self.first.clone().moved(self.time, level)
    }

    /// The same without its first level.
    pub fn without_first(self) -> Self {
        Self { first: self.slice(1), count: self.count - 1, ..self }
    }
}

/// The layouts that fit the case and the hints, the most usual first. All have the same number of levels.
pub fn layouts(shape: &ArrayShape, expected: &Expected) -> Vec<LevelLayout> {
    fn agrees<T: PartialEq>(its: Option<T>, wanted: Option<T>) -> bool {
        its.zip(wanted).is_none_or(|(its, wanted)| its == wanted)
    }
    let hints = &expected.hints;
    // Half of a list of pairs must not pass for a solver's levels, which are never real.
    let is_list = shape.axis_order == AxisOrder::Lines && shape.long_axes().len() < 2;
    let may_be_real = !is_list || hints.in_case_file;
    let is_allowed = |layout: &LevelLayout| {
        (layout.complex || may_be_real)
            && agrees(layout.time_axis, shape.time_axis.or(hints.time_axis))
            && agrees(layout.order, hints.order)
            && agrees(layout.parts, hints.parts.or(shape.parts).map(|parts| parts.among(layout.count)))
    };
    // Complex values go before twice as many real ones.
    for has_part_index in [true, false] {
        for &count in &expected.counts {
            let size = count.saturating_mul(expected.side.pow(2) << usize::from(has_part_index));
            if size == shape.size() && !(has_part_index && shape.complex) {
                let mut found = all_layouts(shape, expected.side, count, has_part_index);
                found.retain(is_allowed);
                found.sort_by_key(|layout| layout.rarity);
                if !found.is_empty() {
                    return found;
                }
            }
        }
    }
    Vec::new()
}

pub fn usual(shape: &ArrayShape, expected: &Expected) -> Option<LevelLayout> {
    layouts(shape, expected).into_iter().next()
}

/// The usual layout, if only the number of levels keeps the shape from fitting.
pub fn with_any_count(shape: &ArrayShape, expected: &Expected) -> Option<LevelLayout> {
    let levels = shape.size() / expected.side.pow(2);
    let with_count = |count| usual(shape, &Expected { counts: vec![count], ..expected.clone() });
    let found = [levels / 2, levels].into_iter().filter(|count| *count > 0).filter_map(with_count);
    found.min_by_key(|layout| layout.rarity.0.max(PartIndex::OwnAxis))
}

/// Why a shape has no layout.
pub fn misfit(shape: &ArrayShape, expected: &Expected) -> String {
    let (side, count) = (expected.side, expected.likely_count());
    let (first, last) = (shape_text(&[count, side, side]), shape_text(&[side, side, count]));
    let needed = match (count, shape.time_axis.or(expected.hints.time_axis)) {
        (1, _) => shape_text(&[side; 2]),
        (_, Some(First)) => format!("{first} with time first"),
        (_, Some(Last)) => format!("{last} with time last"),
        (_, None) => format!("{first} or {last}"),
    };
    let advice = expected.advice(with_any_count(shape, expected).map(|layout| layout.count));
    format!("the shape {shape} does not fit the case, which needs {needed}{advice}")
}

fn all_layouts(shape: &ArrayShape, side: usize, count: usize, has_part_index: bool) -> Vec<LevelLayout> {
    let mut found = Vec::new();
    let patterns = if count == 1 { &PATTERNS[..ONE_LEVEL_PATTERNS] } else { &PATTERNS };
    for &(plain, time_axis, order, rarities) in patterns {
        let plain = if count == 1 { plain.replace('n', "") } else { plain.into() };
        let variants = if has_part_index { with_part_index(&plain) } else { vec![(plain, PartIndex::Plain)] };
        for (pattern, part_index) in variants {
            let Some([time, row, column, part]) = steps(&pattern, shape, side, count) else { continue };
            let rarity = rarities[usize::from(shape.flattening == Fortran)];
            let layout = |[row, column]: [AxisStep; 2], order, rarity| LevelLayout {
                count,
                first: LevelSlice {
                    side,
                    origin: vec![0; shape.lengths.len()],
                    row,
                    column,
                    imaginary: has_part_index.then_some(part),
                },
                time,
                complex: shape.complex || has_part_index,
                time_axis: (count > 1).then_some(time_axis),
                order,
                parts: parts(&pattern),
                by_lines: false,
                rarity: (part_index, rarity),
            };
            match (shape.axis_order, order) {
                (_, Some(_)) | (AxisOrder::Declared | AxisOrder::Exchanged, _) => {
                    found.push(layout([row, column], order, rarity))
                }
                (AxisOrder::Unmarked | AxisOrder::Lines, None) => {
                    let by_lines = shape.axis_order == AxisOrder::Lines;
                    found.push(LevelLayout { by_lines, ..layout([row, column], Some(C), rarity) });
                    found.push(layout([column, row], Some(Fortran), rarity + 2));
                }
            }
        }
    }
    found
}

/// The pattern with `p` in each place, within a word or as a word of its own.
fn with_part_index(pattern: &str) -> Vec<(String, PartIndex)> {
    let mut found = vec![(format!("{pattern} p"), PartIndex::Plain)];
    for (before, after) in (0..=pattern.len()).map(|place| pattern.split_at(place)) {
        let part_index = match after {
            "" => PartIndex::Plain,
            " j" | " m" => PartIndex::AlternateLines,
            _ if after.contains(' ') => PartIndex::InOtherAxis,
            _ => PartIndex::InLastAxis,
        };
        found.push((format!("{before}p{after}"), part_index));
        if before.is_empty() || before.ends_with(' ') {
            found.push((format!("{before}p {after}"), PartIndex::OwnAxis));
        }
    }
    found
}

/// How much lies between a real part and its imaginary part.
fn parts(pattern: &str) -> Option<Parts> {
    let (_, faster) = pattern.split_once('p')?;
    Some(match faster.matches(['j', 'm']).count() {
        _ if faster.contains('n') => Parts::Run,
        0 => Parts::Value,
        1 => Parts::Row,
        _ => Parts::Level,
    })
}

/// How n, j, m and p move through the array, if it has the shape that the pattern needs.
fn steps(pattern: &str, shape: &ArrayShape, side: usize, count: usize) -> Option<[AxisStep; 4]> {
    let (mut steps, mut axes) = ([AxisStep::default(); 4], shape.long_axes().into_iter());
    for word in pattern.split(' ') {
        let (axis, mut by) = (axes.next()?, 1);
        for index in word.chars().rev().filter_map(|letter| "njmp".find(letter)) {
            steps[index] = AxisStep { axis, by };
            by *= [count, side, side, 2][index];
        }
        if by != shape.lengths[axis] {
            return None;
        }
    }
    axes.next().is_none().then_some(steps)
}
