//! Finding the levels among named arrays. Where the user could mean another array, the file is refused.

use super::array::Variable;
use super::error::{ReadResult, quoted};
use super::hints::Expected;
use super::layout::{self, PartIndex};
use super::shape::ArrayShape;
use super::{grouping, names};

/// How many names a message lists.
const LISTED: usize = 8;
/// A solver may have this many numbered arrays that are no run, such as the stages k1 to k4.
const WORK_ARRAYS: usize = 4;

/// The variable that the user named, or else the one that can be meant. It may still not fit the case.
pub fn select(variables: Vec<Variable>, expected: &Expected) -> ReadResult<Variable> {
    let (asides, variables): (Vec<_>, Vec<_>) = variables.into_iter().partition(|variable| variable.is_aside);
    match (&variables[..], &asides[..]) {
        ([], []) => return Err("it holds no arrays".into()),
        ([only], _) if only.name.is_empty() => return Ok(only.clone()),
        ([], [first, ..]) => return Ok(first.clone()),
        _ => {}
    }
    let stored = grouping::last_of_each_name(variables);
    let paired = grouping::join_parts(&stored, expected.side);
    let joined = grouping::join_steps(&paired, expected.side, &expected.counts);
    let Some(name) = &expected.hints.variable else {
        return likeliest(&grouping::distinct(&joined), &asides, expected);
    };

    let series = grouping::join_steps(&stored, expected.side, &expected.counts);
    let all = &[&joined[..], &paired, &series, &stored];
    let parts = || {
        let (re, im) = name.split_once(',')?;
        Some(Variable::from_parts(name.clone(), named(&all[2..], re.trim())?, named(&all[2..], im.trim())?))
    };
    let missing = || format!("there is no variable {}; it holds {}", quoted(name), list(&joined)).into();
    named(all, name).or_else(parts).or_else(|| named(&[&asides], name)).ok_or_else(missing)
}

/// The variable with this whole name, or else the only one that has it within a struct or a group.
fn named(lists: &[&[Variable]], name: &str) -> Option<Variable> {
    let path = |name: &str| format!("/{}", name.trim_start_matches('/')).replace('.', "/");
    let wanted = path(name);
    let whole = lists.iter().copied().flatten().find(|variable| path(&variable.name) == wanted);
    // `U` must not come to mean `ref.U`.
    let is_inner = |variable: &&Variable| {
        path(&variable.name).ends_with(&wanted) && !names::is_auxiliary(&variable.name)
    };
    let only = |list: &[Variable]| match &grouping::distinct(list.iter().filter(is_inner))[..] {
        [only] => Some(only.clone()),
        _ => None,
    };
    whole.cloned().or_else(|| lists.iter().copied().find_map(only))
}

fn likeliest(variables: &[Variable], asides: &[Variable], expected: &Expected) -> ReadResult<Variable> {
    let in_case_file = expected.hints.in_case_file;
    // A whole run goes before one level, and complex values before real ones such as |U|; but initial data
    // and sources may well be real. Then come a plain layout, and a name outside structs and groups.
    let rank = |variable: &Variable| {
        let layout = layout::usual(variable.shape.as_ref().ok()?, expected)?;
        let count = expected.counts.iter().position(|count| *count == layout.count)?;
        let is_nested = variable.name.contains(['.', '/']);
        Some((count, !layout.complex && !in_case_file, layout.rarity.0 != PartIndex::Plain, is_nested))
    };
    let ranks: Vec<_> = variables.iter().map(rank).collect();
    let size = |variable: &Variable| variable.shape.as_ref().map_or(0, ArrayShape::reals);
    let flag = expected.hints.setting("variable", &["NAME"]);
    let none_fits = || format!("no variable holds {}; it holds {}", expected.levels_text(), list(variables));

    let Some(best) = ranks.iter().flatten().min() else {
        // The error of the array that is most likely meant says more than a list.
        let is_meant = |variable: &&Variable| {
            variables.len() == 1
                || size(variable) >= expected.side.pow(2)
                || (variable.shape.is_err() && names_levels(&variable.name))
        };
        let meant = variables.iter().filter(is_meant).rev();
        let meant = meant.max_by_key(|variable| (names_levels(&variable.name), size(variable)));
        return meant.cloned().ok_or_else(|| none_fits().into());
    };
    let fitting = variables.iter().zip(&ranks).filter(|(_, rank)| rank.as_ref() == Some(best));
    let fitting: Vec<_> = fitting.map(|(variable, _)| variable.clone()).collect();
    let [chosen] = &fitting[..] else {
        return Err(
            format!("several variables fit the case: {}; choose one with {flag}", list(&fitting)).into()
        );
    };
    let (name, mut others) =
        (quoted(&chosen.name), variables.iter().filter(|other| other.name != chosen.name));
    // The initial data must not pass for the last level when the run beside them has the wrong shape.
    if best.0 > 0 && others.clone().any(|other| other.shape.is_err() || size(other) > size(chosen)) {
        return Err(format!("{}; to take fewer levels, use {flag}", none_fits()).into());
    }
    let mut rivals = others.clone().chain(asides.iter().filter(|_| names::is_auxiliary(&chosen.name)));
    if let Some(rival) = rivals.find(|other| is_rival(other, chosen, expected)) {
        if let Err(error) = &rival.shape {
            return Err(error.clone().within(format!(
                "{name} fits the case, and {flag} takes it; but you may mean {}",
                quoted(&rival.name)
            )));
        }
        let rival = list(std::slice::from_ref(rival));
        return Err(format!("{name} fits the case, but you may mean {rival}; choose one with {flag}").into());
    }
    require_both_parts(chosen, expected)?;
    let has_choice = ranks.iter().flatten().count() > 1
        || (!in_case_file && others.any(|other| size(other) > 2 * expected.side.pow(2)));
    let note = has_choice.then(|| format!("took the variable {name}; {flag} takes another"));
    Ok(chosen.clone().with_notes(Vec::from_iter(note)))
}

/// Whether the name is one that the levels, a part of them or a series of them would have.
fn names_levels(name: &str) -> bool {
    names::is_solution(name) || names::is_real_part(name) || name.contains('*')
}

/// Whether `other` may be the user's run, although `chosen` fits the case better.
fn is_rival(other: &Variable, chosen: &Variable, expected: &Expected) -> bool {
    let (is_doubtful, is_plainly_named) =
        (names::is_auxiliary(&chosen.name), names::is_solution(&chosen.name));
    if names::is_auxiliary(&other.name) && !(is_doubtful && names::is_solution(&other.name)) {
        return false;
    }
    let is_better_named = names::is_solution(&other.name) && !is_plainly_named;
    let Ok(shape) = &other.shape else {
        let is_pair = other.name.contains(',') && !is_plainly_named;
        return is_pair || (!expected.hints.in_case_file && (is_doubtful || is_better_named));
    };
    // Data are not judged, and the run that goes with them is often in the same file.
    if expected.hints.in_case_file {
        return false;
    }
    let (axes, held) = (shape.long_axes().len(), layout::with_any_count(shape, expected));
    let is_complex = shape.complex || held.as_ref().is_some_and(|layout| layout.complex);
    let count = held.as_ref().map_or(0, |layout| layout.count);
    let has_levels = axes > 2 || count > 1 || (axes == 1 && shape.size() > expected.side.pow(2));
    match (is_doubtful, is_plainly_named) {
        (true, _) => {
            axes > 1 || is_complex || (shape.size() >= expected.side.pow(2) && !names::is_axis(&other.name))
        }
        // A solver's work arrays may be large matrices, or be numbered.
        (false, true) => is_complex && axes > 2 && (!other.name.contains('*') || count > WORK_ARRAYS),
        (false, false) => has_levels && (is_complex || is_better_named),
    }
}

/// Half of the values must not be read as real ones.
fn require_both_parts(chosen: &Variable, expected: &Expected) -> ReadResult<()> {
    let is_real = |shape| layout::usual(shape, expected).is_some_and(|layout| !layout.complex);
    let lacking = match &chosen.name {
        _ if !chosen.shape.as_ref().is_ok_and(is_real) => return Ok(()),
        name if names::is_imaginary_part(name) => "real part, `re`",
        name if names::is_real_part(name) && !expected.hints.in_case_file => "imaginary part, `im`",
        _ => return Ok(()),
    };
    let (name, flag) = (quoted(&chosen.name), expected.hints.setting("variable", &["RE,IM"]));
    Err(format!("{name} lacks its {lacking}; if that has another name, give both with {flag}").into())
}

fn list(variables: &[Variable]) -> String {
    let entry = |variable: &Variable| match &variable.shape {
        Ok(shape) => format!("{} {shape}", quoted(&variable.name)),
        Err(_) => format!("{} (not read)", quoted(&variable.name)),
    };
    let names = variables.iter().take(LISTED).map(entry).collect::<Vec<_>>().join(", ");
    match variables.len().saturating_sub(LISTED) {
        0 => names,
        more => format!("{names} and {more} more"),
    }
}
