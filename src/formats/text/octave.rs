//! What Octave's `save` writes by default: for each variable, lines such as `# name: U`, then its values.

use std::ops::Range;

use super::sheet::{self, Sheet};
use super::table::Table;
use crate::formats::array::Shape;
use crate::formats::variables::{self, Variable};
use crate::formats::{Expected, Fault, Order, Outcome};

const CELL_ELEMENT: &str = "<cell-element>";

/// A variable, a field of a struct, or a cell.
#[derive(Default)]
struct Block<'a> {
    name: &'a str,
    kind: &'a str,
    lengths: Vec<usize>,
    /// An array with `# ndims` has one value a line, in Fortran's order. Any other has one row a line.
    listed: bool,
    line: usize,
    values: Vec<(usize, Range<usize>)>,
}

impl Block<'_> {
    /// Real values are given an imaginary part if `complex`.
    fn shape(&self, complex: bool) -> Result<Shape, String> {
        let is_dense = !["diagonal", "sparse", "permutation", "bool", "null"]
            .iter()
            .any(|word| self.kind.contains(word));
        if !(self.kind.ends_with("matrix") && is_dense) {
            return Err(format!(
                "it is of type {}, not a full array of numbers",
                crate::formats::quoted(self.kind)
            ));
        }
        let order = if self.listed { Order::Fortran } else { Order::C };
        Ok(Shape {
            habit: Order::Fortran,
            ..Shape::dense(&self.lengths, order, complex || self.kind.contains("complex"))
        })
    }
}

pub fn recognises(text: &str) -> bool {
    let mut lines = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .take(8)
        .skip_while(|line| !line.starts_with("# name: "));
    lines.nth(1).is_some_and(|line| line.starts_with("# type: "))
}

/// The levels, and the name of their variable.
pub fn find(text: &str, expected: &Expected) -> Outcome<(Table, String)> {
    let blocks = blocks(text);
    let mut found = Vec::new();
    for group in blocks.chunk_by(|_, next| next.name == CELL_ELEMENT) {
        let (shape, place) = match group {
            [head, cells @ ..] if head.kind == "cell" && !cells.is_empty() => (
                cells[0].shape(true).map(|level| level.clone().repeated(cells.len(), level.numbers())),
                cells,
            ),
            _ => (group[0].shape(false), &group[..1]),
        };
        found.push(Variable { name: group[0].name.into(), shape, place });
    }
    variables::require_few(found.len())?;
    let chosen = variables::choose(found, expected)?;
    let (first, mut entries) = (&chosen.place[0], Vec::new());
    for block in chosen.place {
        let fault = |cause: String| Fault::at_line(block.line, format!("variable {}: {cause}", chosen.name));
        if block.shape(true).is_err() || (&block.lengths, block.listed) != (&first.lengths, first.listed) {
            return Err(fault("this cell does not hold numbers in the shape of the first".into()));
        }
        let sheet = Sheet::with_mark(text, block.values.iter().cloned(), b'.');
        if let Some(caption) = sheet.captions.first() {
            return Err(caption.fault(text));
        }
        let (held, needed) = (sheet.entries.len(), block.lengths.iter().product::<usize>());
        if held != needed {
            return Err(fault(format!(
                "the file is truncated or damaged: the shape needs {needed} values, not {held}"
            )));
        }
        if !chosen.shape.complex && sheet.entries.iter().any(|entry| entry.im.is_some()) {
            return Err(fault("the type is real, but a value is complex".into()));
        }
        entries.extend(sheet.entries);
    }
    Ok((Table { entries, shape: chosen.shape, assumptions: chosen.assumptions }, chosen.name))
}

fn blocks(text: &str) -> Vec<Block<'_>> {
    let mut blocks: Vec<Block> = Vec::new();
    for (line, place) in sheet::lines(text) {
        let content = text[place.clone()].trim();
        let keyword = content.strip_prefix("# ").and_then(|rest| rest.split_once(": "));
        if let Some(("name", name)) = keyword {
            blocks.push(Block { name, line, ..Block::default() });
        }
        let Some(block) = blocks.last_mut() else { continue };
        let length = |word: &str| word.parse().unwrap_or(0);
        match keyword {
            Some(("type", kind)) => block.kind = kind,
            Some(("rows" | "columns", count)) => block.lengths.push(length(count)),
            Some(("ndims", _)) => block.listed = true,
            None if block.listed && block.lengths.is_empty() => {
                block.lengths = content.split_whitespace().take(64).map(length).collect();
            }
            None => block.values.push((line, place)),
            Some(_) => {}
        }
    }
    blocks
}
