//! Arrays that belong together: a real and an imaginary part, or one array for each step.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::array::Variable;
use super::error::{ReadResult, quoted};
use super::names;

/// Numbers are evenly spaced to this share of a step, however few digits they are printed with.
const UNEVENNESS: f64 = 0.25;

/// Whether the numbers rise in even steps.
pub fn is_evenly_spaced(numbers: &[f64]) -> bool {
    let [first, .., last] = numbers else { return true };
    let step = (last - first) / (numbers.len() - 1) as f64;
    numbers.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < UNEVENNESS * step)
}

/// The last variable of each name, which is the one that MATLAB, Octave and SciPy load.
pub fn last_of_each_name(variables: Vec<Variable>) -> Vec<Variable> {
    let (mut kept, mut places) = (Vec::<Variable>::new(), HashMap::new());
    for variable in variables {
        let place = *places.entry(variable.name.clone()).or_insert(kept.len());
        if place == kept.len() {
            kept.push(variable);
        } else {
            let note = format!("the file holds {} more than once: took the last", quoted(&variable.name));
            kept[place] = variable.with_notes(vec![note]);
        }
    }
    kept
}

/// The variables, with only the first name of an array to which links give several.
pub fn distinct<'a>(variables: impl IntoIterator<Item = &'a Variable>) -> Vec<Variable> {
    let mut seen = HashSet::new();
    variables
        .into_iter()
        .filter(|variable| variable.identity.is_empty() || seen.insert(&variable.identity))
        .cloned()
        .collect()
}

/// The variables, with each real part and its imaginary part as one, named `RE,IM`.
pub fn join_parts(variables: &[Variable], side: usize) -> Vec<Variable> {
    let places: HashMap<_, _> =
        variables.iter().enumerate().map(|(k, variable)| (&variable.name, k)).collect();
    let holds_real_level = |part: &Variable| {
        part.shape.as_ref().is_ok_and(|shape| !shape.complex && shape.size() >= side * side)
    };
    let mut joined: Vec<_> = variables.iter().cloned().map(Some).collect();
    for (k, re) in variables.iter().enumerate() {
        let mut partners = names::imaginary_partners(&re.name).into_iter();
        let Some(partner) = partners.find_map(|name| places.get(&name).copied()) else { continue };
        let im = &variables[partner];
        // One letter, as in `Ur` and `Ui`, may be chance. So then both must look like parts.
        if names::is_real_part(&re.name) || (holds_real_level(re) && holds_real_level(im)) {
            joined[k] =
                Some(Variable::from_parts(format!("{},{}", re.name, im.name), re.clone(), im.clone()));
            joined[partner] = None;
        }
    }
    joined.into_iter().flatten().collect()
}

/// The variables, with those whose names differ only in numbers as one series, named like `u_*`.
///
/// `u0` and `u1` are more often two things than a run, so a series has three members or else the `counts`
/// that the case needs.
pub fn join_steps(variables: &[Variable], side: usize, counts: &[usize]) -> Vec<Variable> {
    let mut groups = BTreeMap::<_, Vec<usize>>::new();
    for (k, variable) in variables.iter().enumerate() {
        if variable.shape.as_ref().map_or(true, |shape| shape.size() >= side * side) {
            groups.entry(names::split_numbers(&variable.name).0).or_default().push(k);
        }
    }
    let mut joined: Vec<_> = variables.iter().cloned().map(Some).collect();
    for places in groups.into_values() {
        let is_a_run =
            |k: &usize| variables[*k].shape.as_ref().is_ok_and(|shape| shape.size() > 2 * side * side);
        if (places.len() > 2 || (places.len() == 2 && counts.contains(&2))) && !places.iter().any(is_a_run) {
            let members = places.iter().filter_map(|k| joined[*k].take()).collect();
            joined[places[0]] = Some(series(members));
        }
    }
    joined.into_iter().flatten().collect()
}

/// The members in the order of the numbers in their names.
fn series(members: Vec<Variable>) -> Variable {
    let (texts, written): (Vec<_>, Vec<_>) =
        members.iter().map(|member| names::split_numbers(&member.name)).unzip();
    let texts = &texts[0];
    // The hyphen of `u-1` is no sign, unless another name lacks it. That of `u_-1` or `t=-1` is one.
    let is_dash = |k: usize| {
        let follows_a_word = texts[k].chars().next_back().map_or(k > 0, char::is_alphanumeric);
        follows_a_word && written.iter().all(|row| row[k].starts_with('-'))
    };
    let dashes: Vec<_> = (0..texts.len() - 1).map(is_dash).collect();
    let number = |(text, is_dash): (&&str, &bool)| {
        text[usize::from(*is_dash)..].replace(['d', 'D'], "e").parse().unwrap_or(f64::MAX)
    };
    let mut rows: Vec<(Vec<f64>, _)> = written
        .iter()
        .zip(&members)
        .map(|(row, member)| (row.iter().zip(&dashes).map(number).collect(), member.clone()))
        .collect();
    rows.sort_by(|a, b| a.0.partial_cmp(&b.0).unwrap_or(std::cmp::Ordering::Equal));
    let (rows, members): (Vec<_>, Vec<_>) = rows.into_iter().unzip();

    let (mut name, mut spacing, mut notes) = (texts[0].to_owned(), Ok(()), Vec::new());
    for (k, number) in written[0].iter().enumerate() {
        let column: Vec<_> = rows.iter().map(|row| row[k]).collect();
        let varies = column.iter().any(|value| *value != column[0]);
        name.extend([
            if !varies {
                number
            } else if dashes[k] {
                "-*"
            } else {
                "*"
            },
            texts[k + 1],
        ]);
        if varies {
            spacing = spacing.and_then(|()| require_even(&column, &members));
            if dashes[k] && column[0] > 0.0 && (names::ends_in_time(texts[k]) || number.contains('.')) {
                notes.push(format!(
                    "took the hyphen in {} for no minus sign; write `_-` for one",
                    quoted(&members[0].name)
                ));
            }
        } else if !dashes[k] && number.starts_with('-') && texts[k + 1] == "p" {
            spacing = Err(format!(
                "the number in {} has a sign and a `p`; write it with a point",
                quoted(&members[0].name)
            )
            .into());
        }
    }
    match spacing {
        Ok(()) => Variable::series(name, members).with_notes(notes),
        Err(error) => Variable::unusable(name, error),
    }
}

/// A missing step must not let the later ones move up.
fn require_even(numbers: &[f64], members: &[Variable]) -> ReadResult<()> {
    if is_evenly_spaced(numbers) {
        return Ok(());
    }
    let gap = |k: &usize| (numbers[*k] - numbers[k - 1]).abs();
    let widest = (1..numbers.len()).max_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(1);
    let [before, after] = [widest - 1, widest].map(|k| quoted(&members[k].name));
    Err(format!("the numbers in the names do not rise in even steps: {after} follows {before}").into())
}
