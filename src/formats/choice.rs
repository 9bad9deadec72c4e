//! Choosing among the readings of an array, and saying what was chosen.

use num_complex::Complex64;

use super::array::Array;
use super::layout::{self, Layout, Parts, Reading};
use super::{Expected, Order, Outcome, Resolution, TimeAxis};
use crate::number::{DOUBLE_BITS, Matrix};

/// Level 0 counts as the initial data within this share of their size, or the file's resolution if that is
/// coarser. This only picks a reading: the verdict compares the two again, strictly.
const RESEMBLANCE: f64 = 1e-9;

/// The most usual reading whose level 0 is `initial`, or failing that the most usual of all.
pub fn settle(
    array: &mut Array,
    expected: &Expected,
    initial: Option<&Matrix<Complex64>>,
) -> Outcome<Layout> {
    let readings = layout::readings(&array.shape, expected);
    let mut equals = readings.chunk_by(|a, b| a.rarity == b.rarity);
    let usual = equals.clone().next().ok_or_else(|| layout::misfit(&array.shape, expected))?;
    let guided = initial.filter(|_| readings.len() > 1).and_then(|initial| {
        equals.find_map(|equals| {
            let mut starting = equals.to_vec();
            starting.retain(|reading| starts_with(array, &reading.layout, initial));
            (!starting.is_empty()).then_some(starting)
        })
    });
    let [chosen] = *guided.as_deref().unwrap_or(usual) else {
        return Err(format!(
            "the shape {} fits the case with time as the first axis and as the last; say which with {}",
            array.shape.text(),
            expected.hints.setting("time_axis", &["first", "last"])
        )
        .into());
    };
    // Asymmetric initial data that bear out the usual reading leave nothing to assume.
    let is_borne_out = guided.is_some()
        && chosen.layout == usual[0].layout
        && initial
            .is_some_and(|initial| !resembles(&initial.clone().transposed(), initial, array.resolution));
    if !is_borne_out {
        array.assumptions.extend(assumptions(&chosen, &readings, guided.is_some(), expected));
    }
    array.values.prepare(&chosen.layout)?;
    Ok(chosen.layout)
}

fn starts_with(array: &mut Array, layout: &Layout, initial: &Matrix<Complex64>) -> bool {
    let level = array.values.prepare(layout).and_then(|()| array.values.level(layout, 0, DOUBLE_BITS));
    level.is_ok_and(|level| resembles(&level, initial, array.resolution))
}

fn resembles(level: &Matrix<Complex64>, initial: &Matrix<Complex64>, resolution: Resolution) -> bool {
    let size = initial.entries().iter().fold(0.0, |size, z| z.l1_norm().max(size));
    let spacing = libm::exp2(resolution.relative) * size + resolution.absolute.map_or(0.0, libm::exp2);
    let tolerance = (RESEMBLANCE * size).max(4.0 * spacing);
    level.entries().iter().zip(initial.entries()).all(|(a, b)| (a - b).l1_norm() <= tolerance)
}

fn assumptions(chosen: &Reading, all: &[Reading], guided: bool, expected: &Expected) -> Vec<String> {
    let mut notes = Vec::new();
    // The plain layout of text is how a case file's arrays are documented, and no guess to warn of.
    let is_documented = chosen.by_lines && expected.hints.in_case_file;
    let is_moved = guided && (chosen.rarity > all[0].rarity || all[1].rarity == all[0].rarity);
    let reason = if is_moved { ", since level 0 is then the initial data" } else { "" };
    let mut note = |what: &str, key, other| {
        notes.push(format!(
            "{what}{reason}; {} gives the other reading",
            expected.hints.setting(key, &[other])
        ));
    };
    if !is_documented && all.iter().any(|other| other.order != chosen.order) {
        match chosen.order {
            Some(Order::Fortran) => {
                note("the file does not state its order: took Fortran's, with j fastest", "order", "c")
            }
            _ => note("the file does not state its order: took C's, with m fastest", "order", "fortran"),
        }
    }
    if all.iter().any(|other| other.time_axis != chosen.time_axis && other.order == chosen.order) {
        match chosen.time_axis {
            Some(TimeAxis::Last) => note("took time as the last index", "time_axis", "first"),
            _ => note("took time as the first index", "time_axis", "last"),
        }
    }
    notes.extend(match chosen.parts {
        Parts::Pairs if !is_documented && all.iter().any(|other| other.parts == Parts::Halves) => {
            Some(format!("took the columns as re, im, re, im, ...{reason}"))
        }
        Parts::Halves => Some(format!("took each line as real parts followed by imaginary parts{reason}")),
        Parts::FirstAxis => Some("took the first axis as (re, im)".into()),
        Parts::Pairs | Parts::AsTyped => None,
    });
    notes
}
