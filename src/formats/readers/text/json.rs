//! JSON with objects, whose lists of numbers are named arrays. A bare list is read as any other text.

use std::sync::Arc;

use serde::Deserializer;
use serde::de::{MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

use super::line::{self, Dialect};
use super::values;
use crate::formats::array::Variable;
use crate::formats::hints::Order;
use crate::formats::shape::{ArrayShape, AxisOrder};
use crate::limits;

/// `None` unless the text is JSON that has a list of numbers in an object.
pub fn list(text: &str) -> Option<Vec<Variable>> {
    let has_names =
        text.trim_start_matches(|letter: char| letter == '[' || letter.is_whitespace()).starts_with('{');
    // Python writes NaN and Infinity, which JSON lacks. Numbers of the same length stand in for them.
    let valid = has_names.then(|| text.replace("NaN", "111").replace("Infinity", "11111111"))?;
    let variables =
        Json { text, valid: &valid }.variables(String::new(), serde_json::from_str(&valid).ok()?, 0);
    variables.iter().any(|variable| !variable.is_aside).then_some(variables)
}

/// The members of an object, even those that share a name.
struct Members;

impl<'a> Visitor<'a> for Members {
    type Value = Vec<(String, &'a RawValue)>;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}

struct Json<'a> {
    text: &'a str,
    valid: &'a str,
}

impl Json<'_> {
    /// The arrays in a part of the valid text.
    fn variables(&self, name: String, value: &RawValue, depth: usize) -> Vec<Variable> {
        let json = value.get();
        let members = match json.as_bytes()[0] {
            b'"' => return vec![Variable::aside(name, "it is a string")],
            b'{' | b'[' if depth > limits::NESTING => {
                return vec![Variable::unusable(name, "it is nested too deeply")];
            }
            b'{' => {
                let members =
                    serde_json::Deserializer::from_str(json).deserialize_map(Members).unwrap_or_default();
                members
                    .into_iter()
                    .map(|(key, value)| (if name.is_empty() { key } else { format!("{name}.{key}") }, value))
                    .collect()
            }
            b'[' if json.contains('{') => {
                let items: Vec<&RawValue> = serde_json::from_str(json).unwrap_or_default();
                (1..).zip(items).map(|(k, item)| (format!("{name}({k})"), item)).collect::<Vec<_>>()
            }
            b'[' => {
                return vec![array(
                    name,
                    &self.text[json.as_ptr().addr() - self.valid.as_ptr().addr()..][..json.len()],
                    json,
                )];
            }
            _ => return Vec::new(),
        };
        let found: Vec<_> =
            members.into_iter().flat_map(|(name, value)| self.variables(name, value, depth + 1)).collect();
        // Objects such as {"re": 1, "im": 2} may be the values of the run.
        if found.is_empty() { vec![Variable::aside(name, "it holds no list of numbers")] } else { found }
    }
}

/// The numbers are read from the text, which keeps all their digits.
fn array(name: String, text: &str, valid: &str) -> Variable {
    let (text, mut numbers) = (Arc::new(text.replace('\r', " ")), Vec::new());
    let words = line::read(&text, 0..text.len(), Dialect::POINT, &mut numbers);
    if numbers.is_empty() {
        return Variable::aside(name, "it holds no numbers");
    }
    let lengths = serde_json::from_str(valid).ok().and_then(|value| lengths(&value));
    let Some(lengths) =
        lengths.filter(|lengths| words.is_none() && numbers.len() == lengths.iter().product::<usize>())
    else {
        // The smallest level has four values.
        let entry = if numbers.len() < 4 { Variable::aside } else { Variable::unusable };
        return entry(name, "it is no even array of numbers");
    };
    let shape = ArrayShape::new(&lengths, Order::C, numbers.iter().any(|value| value.im.is_some()));
    let shape = ArrayShape { axis_order: AxisOrder::Lines, ..shape };
    Variable::new(name, shape.clone(), move || values::array(&text, &numbers, &shape, Order::C))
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
