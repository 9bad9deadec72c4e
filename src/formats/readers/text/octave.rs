//! What Octave's `save` writes by default: for each variable, lines such as `# name: U`, then its values.

use std::ops::Range;
use std::sync::Arc;

use super::line::Dialect;
use super::sheet::{self, Sheet};
use super::values;
use crate::formats::array::{Array, Variable, require_few};
use crate::formats::error::{ReadError, ReadResult, quoted};
use crate::formats::hints::Order;
use crate::formats::shape::ArrayShape;
use crate::limits;

/// A variable, a field of a struct, or a cell. Fields and cells follow the item that holds them.
#[derive(Default)]
struct OctaveItem {
    name: String,
    kind: String,
    lengths: Vec<usize>,
    /// An array with `# ndims` has one value a line, in Fortran's order. Any other has one row a line.
    listed: bool,
    /// The number of fields, or of the characters of a string.
    fields: usize,
    line: usize,
    values: Vec<(usize, Range<usize>)>,
}

impl OctaveItem {
    fn shape(&self) -> ArrayShape {
        ArrayShape::new(&self.lengths, Order::Fortran, self.kind.contains("complex"))
    }

    fn is_full_array(&self) -> bool {
        let other_kinds = ["diagonal", "sparse", "permutation", "bool", "null"];
        self.kind.ends_with("matrix") && !other_kinds.iter().any(|word| self.kind.contains(word))
    }

    fn load(&self, text: &Arc<String>) -> ReadResult<Array> {
        let (sheet, shape) =
            (Sheet::of_lines(text, self.values.iter().cloned(), Dialect::POINT), self.shape());
        if let Some(line) = sheet.word_lines.first() {
            return Err(line.error(text));
        }
        let (held, needed) = (sheet.entries.len(), shape.size());
        if held != needed {
            let cause =
                format!("the file is truncated or damaged: the shape needs {needed} values, not {held}");
            return Err(ReadError::at_line(self.line, cause));
        }
        if !shape.complex && sheet.entries.iter().any(|value| value.im.is_some()) {
            return Err(ReadError::at_line(self.line, "the type is real, but a value is complex"));
        }
        values::array(text, &sheet.entries, &shape, if self.listed { Order::Fortran } else { Order::C })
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

pub fn list(text: &Arc<String>) -> ReadResult<Vec<Variable>> {
    let (mut items, mut found) = (items(text).into_iter(), Vec::new());
    while let Some(item) = items.next() {
        found.extend(variables(text, item.name.clone(), item, &mut items, 0)?);
        require_few(found.len())?;
    }
    Ok(found)
}

/// The arrays in `item`, whose fields or cells are the next of `rest`.
fn variables(
    text: &Arc<String>,
    name: String,
    item: OctaveItem,
    rest: &mut dyn Iterator<Item = OctaveItem>,
    depth: usize,
) -> ReadResult<Vec<Variable>> {
    let is_cell = item.kind.ends_with("cell");
    let count = match &item.kind {
        _ if depth > limits::NESTING => return Err(ReadError::at_line(item.line, "it is nested too deeply")),
        _ if is_cell => item.shape().size(),
        _ if item.is_full_array() => {
            let text = text.clone();
            return Ok(vec![Variable::new(name, item.shape(), move || item.load(&text))]);
        }
        kind if ["struct", "class", "handle"].iter().any(|holder| kind.ends_with(holder)) => item.fields,
        kind => {
            let cause = format!("it is of type {}, not a full array of numbers", quoted(kind));
            return Ok(vec![Variable::unusable(name, cause)]);
        }
    };
    let mut found = Vec::new();
    for k in 1..=count {
        let Some(member) = rest.next() else { break };
        let name = if is_cell { format!("{name}{{{k}}}") } else { format!("{name}.{}", member.name) };
        found.extend(variables(text, name, member, rest, depth + 1)?);
    }
    Ok(if is_cell { Variable::cells(&name, found) } else { found })
}

fn items(text: &str) -> Vec<OctaveItem> {
    let mut items: Vec<OctaveItem> = Vec::new();
    for (line, place) in sheet::lines(text) {
        let content = text[place.clone()].trim();
        let keyword = content.strip_prefix("# ").and_then(|rest| rest.split_once(": "));
        if let Some(("name", name)) = keyword {
            items.push(OctaveItem { name: name.into(), line, ..OctaveItem::default() });
        }
        let Some(item) = items.last_mut() else { continue };
        let length = |word: &str| word.parse().unwrap_or(0);
        match keyword {
            Some(("type", kind)) => item.kind = kind.into(),
            Some(("rows" | "columns", count)) => item.lengths.push(length(count)),
            Some(("length", count)) => item.fields = length(count),
            Some(("ndims", _)) => item.listed = true,
            None if item.listed && item.lengths.is_empty() => {
                item.lengths = content.split_whitespace().take(64).map(length).collect();
            }
            None => item.values.push((line, place)),
            Some(_) => {}
        }
    }
    items
}
