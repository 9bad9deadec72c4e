//! Finding the levels in a file of several named arrays.

use super::array::Shape;
use super::{Expected, Outcome, layout, quoted};
use crate::limits;

/// How many names a message lists.
const LISTED: usize = 8;

pub struct Variable<T> {
    pub name: String,
    /// The shape of an array of numbers, or why the variable cannot be used.
    pub shape: Result<Shape, String>,
    /// What the reader needs to find its values.
    pub place: T,
}

/// The variable to read.
pub struct Chosen<T> {
    /// Quoted.
    pub name: String,
    pub shape: Shape,
    pub place: T,
    pub assumptions: Vec<String>,
}

pub fn require_few(count: usize) -> Outcome<()> {
    match count > limits::VARIABLES {
        true => {
            Err(format!("the file holds over {} variables; save the levels as one array", limits::VARIABLES)
                .into())
        }
        false => Ok(()),
    }
}

/// The variable that the user named, or else the one that fits the case.
pub fn choose<T>(mut variables: Vec<Variable<T>>, expected: &Expected) -> Outcome<Chosen<T>> {
    let mut assumptions = Vec::new();
    let index = match &expected.hints.variable {
        _ if variables.is_empty() => return Err("the file holds no variables".into()),
        Some(name) => variables.iter().position(|variable| variable.name == *name).ok_or_else(|| {
            format!("there is no variable {}; the file holds {}", quoted(name), list(variables.iter()))
        })?,
        None => likeliest(&variables, expected, &mut assumptions)?,
    };
    let Variable { name, shape, place } = variables.swap_remove(index);
    let name = quoted(&name);
    match shape {
        Ok(shape) if layout::usual(&shape, expected).is_some() => {
            Ok(Chosen { name, shape, place, assumptions })
        }
        Ok(shape) => Err(format!("variable {name}: {}", layout::misfit(&shape, expected)).into()),
        Err(cause) => Err(format!("variable {name}: {cause}").into()),
    }
}

fn likeliest<T>(
    variables: &[Variable<T>],
    expected: &Expected,
    assumptions: &mut Vec<String>,
) -> Outcome<usize> {
    // A whole run goes before one level, and complex values before real ones such as |U|. Initial data and
    // sources may well be real, so a case file gets no such guess.
    let rank = |variable: &Variable<T>| {
        let layout = layout::usual(variable.shape.as_ref().ok()?, expected)?;
        let count = expected.counts.iter().position(|count| *count == layout.time.length)?;
        Some((count, layout.imaginary.is_none() && !expected.hints.in_case_file))
    };
    let ranks: Vec<_> = variables.iter().map(rank).collect();
    let size = |k: &usize| variables[*k].shape.as_ref().map_or(0, Shape::numbers);
    let largest = (0..variables.len()).rev().max_by_key(size).unwrap_or(0);
    let Some(best) = ranks.iter().flatten().min() else {
        if variables.len() == 1 || size(&largest) >= expected.side * expected.side {
            return Ok(largest);
        }
        let (needed, held) = (expected.levels_text(), list(variables.iter()));
        return Err(format!("no variable holds {needed}; the file holds {held}").into());
    };
    let flag = expected.hints.setting("variable", &["NAME"]);
    let equals: Vec<_> = (0..variables.len()).filter(|k| ranks[*k] == Some(*best)).collect();
    let [index] = equals[..] else {
        let names = list(equals.iter().map(|k| &variables[*k]));
        return Err(format!("several variables fit the case: {names}; choose one with {flag}").into());
    };
    // The initial data must not pass for the last level when the run beside them has the wrong shape.
    let unread = variables.iter().any(|variable| variable.shape.is_err());
    if best.0 > 0 && (size(&largest) > size(&index) || unread) {
        let (needed, held) = (expected.levels_text(), list(variables.iter()));
        return Err(format!(
            "no variable holds {needed}; the file holds {held}; to take fewer levels, use {flag}"
        )
        .into());
    }
    if ranks.iter().flatten().count() > 1 {
        assumptions
            .push(format!("took the variable {}; {flag} takes another", quoted(&variables[index].name)));
    }
    Ok(index)
}

fn list<'a, T: 'a>(variables: impl ExactSizeIterator<Item = &'a Variable<T>>) -> String {
    let more = variables.len().saturating_sub(LISTED);
    let entry = |variable: &Variable<T>| {
        let shape = variable.shape.as_ref().map_or("(not an array of numbers)".into(), Shape::text);
        format!("{} {shape}", quoted(&variable.name))
    };
    let names = variables.take(LISTED).map(entry).collect::<Vec<_>>().join(", ");
    if more > 0 { format!("{names} and {more} more") } else { names }
}
