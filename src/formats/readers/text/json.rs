//! A JSON object, whose lists of numbers are named arrays. A bare list is read as any other text.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde_json::Value;
use serde_json::value::RawValue;

use super::line::{self, Dialect};
use super::values;
use crate::formats::array::Variable;
use crate::formats::hints::Order;
use crate::formats::shape::{ArrayShape, AxisOrder};

/// `None` unless the text is an object that has a list of numbers.
pub fn list(text: &str) -> Option<Vec<Variable>> {
    let members: BTreeMap<String, &RawValue> = serde_json::from_str(text).ok()?;
    let variables: Vec<_> =
        members.into_iter().filter_map(|(name, value)| variable(name, value.get())).collect();
    (!variables.is_empty()).then_some(variables)
}

/// The numbers are read from the text, which keeps all their digits.
fn variable(name: String, text: &str) -> Option<Variable> {
    let (text, mut numbers) = (Arc::new(text.replace('\r', " ")), Vec::new());
    let words = line::read(&text, 0..text.len(), Dialect::POINT, &mut numbers);
    if !text.starts_with('[') || numbers.is_empty() {
        return None;
    }
    let lengths = lengths(&serde_json::from_str(&text).ok()?);
    let Some(lengths) =
        lengths.filter(|lengths| words.is_none() && numbers.len() == lengths.iter().product::<usize>())
    else {
        return Some(Variable::unusable(name, "it is no even array of numbers"));
    };
    let shape = ArrayShape::new(&lengths, Order::C, numbers.iter().any(|value| value.im.is_some()));
    let shape = ArrayShape { axis_order: AxisOrder::Lines, ..shape };
    Some(Variable::new(name, shape.clone(), move || values::array(&text, &numbers, &shape, Order::C)))
}

/// The length of each axis, unless the lists are ragged.
fn lengths(value: &Value) -> Option<Vec<usize>> {
    let Value::Array(items) = value else { return Some(Vec::new()) };
    let inner = lengths(items.first()?)?;
    items[1..]
        .iter()
        .all(|item| lengths(item).as_ref() == Some(&inner))
        .then(|| [vec![items.len()], inner].concat())
}
