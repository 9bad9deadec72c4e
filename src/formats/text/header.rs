//! A header that names one column of real parts and one of imaginary parts.

use super::indices;
use super::line::Entry;
use super::sheet::Sheet;
use crate::formats::{Fault, Outcome};

const REAL: [&str; 2] = ["re", "real"];
const IMAGINARY: [&str; 3] = ["im", "imag", "imaginary"];
/// The names of the second space index.
const ALONG_Y: [&str; 2] = ["m", "y"];

/// Puts the columns in the order indices, re, im, and drops any others, such as |u|.
pub fn arrange(text: &str, sheet: &mut Sheet) -> Outcome<()> {
    let (first, width) = (sheet.rows[0].line, sheet.width());
    let above = text.lines().zip(1..first).filter(|(line, _)| !line.trim().is_empty()).last();
    let Some((header, line)) = above else { return Ok(()) };
    let header = header.trim_start_matches(['#', '%', '!', '/', ' ']).to_lowercase();
    let names: Vec<_> = match header.contains([',', ';', '\t']) {
        true => header.split([',', ';', '\t']).collect(),
        false => header.split_whitespace().collect(),
    };
    if names.len() != width {
        return Ok(());
    }
    let is_named = |k: usize, words: &[&str]| {
        names[k].split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word))
    };
    let named = |words: &[&str]| (0..width).filter(|k| is_named(*k, words)).collect::<Vec<_>>();
    let (re, im) = match (&named(&REAL)[..], &named(&IMAGINARY)[..]) {
        (&[re], &[im]) if re != im => (re, im),
        ([re, ..], [im, ..]) if im < re => {
            return Err(Fault::at_line(
                line,
                "the header puts imaginary parts first; write the columns as re, im",
            ));
        }
        _ => return Ok(()),
    };
    let full_rows = || sheet.rows.iter().filter(|row| row.entries.len() == width);
    let column = |k: usize| full_rows().map(move |row| row.entries.start + k).map(|at| sheet.entries[at]);
    // An index out of order is kept, so that it is refused and not overlooked.
    let may_be_index = |k: &usize| {
        *k < re.min(im)
            || column(*k).all(|entry| entry.re.is_integer(text))
            || indices::axis(&column(*k).map(|entry| entry.real_value(text)).collect::<Vec<_>>()).is_some()
    };
    let mut order: Vec<_> = (0..width).filter(|k| ![re, im].contains(k)).filter(may_be_index).collect();
    order.sort_by_key(|k| is_named(*k, &ALONG_Y));
    order.extend([re, im]);

    // A short row must not pass for a whole one once columns are dropped.
    if let Some(row) = sheet.rows.iter().find(|row| row.entries.len() == order.len() && order.len() < width) {
        let cause = format!("this line has {} numbers, where the header names {width}", order.len());
        return Err(Fault::at_line(row.line, cause));
    }
    let mut entries: Vec<Entry> = Vec::with_capacity(sheet.entries.len());
    for row in &mut sheet.rows {
        let (old, start) = (&sheet.entries[row.entries.clone()], entries.len());
        match old.len() == width {
            true => entries.extend(order.iter().map(|k| old[*k])),
            false => entries.extend(old),
        }
        row.entries = start..entries.len();
    }
    sheet.entries = entries;
    Ok(())
}
