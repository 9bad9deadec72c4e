//! What `run` prints.

use rug::Float;
use serde_json::{Value, json};

use super::JSON_FORMAT;
use super::document::Block;
use super::figures::{arithmetic, error_number, error_text, scientific};
use crate::case::{Accuracy, Case, Choice, RunSummary, Transient};
use crate::spec::{Reading, Weights};

pub fn blocks(case: &Case, accuracy: Accuracy, summary: &RunSummary) -> Vec<Block> {
    let grid = format!(
        "J = {}, h = {}, l = {}, {} steps, θ = {}",
        case.intervals(),
        case.grid.spacing(),
        case.grid.step,
        case.steps(),
        case.theta
    );
    let mut lines = vec![
        ("case", case.name.clone()),
        ("grid", grid),
        ("scheme", reading(&case.reading)),
        ("arithmetic", arithmetic(summary.precision, accuracy)),
    ];
    if let Some(errors) = &summary.errors {
        let figure = |value: &Float| error_text(errors, value, accuracy.digits());
        lines.push(("Er", figure(&errors.er)));
        lines.push((
            "Relative Er",
            errors.relative_er.as_ref().map_or("none: the solution is zero".into(), figure),
        ));
    }
    lines.push(("last max norm", scientific(&summary.last_norm, accuracy.digits())));
    lines.push(("fingerprint", summary.fingerprint.clone()));
    vec![Block::Table(lines.into_iter().map(|(name, value)| vec![name.into(), value]).collect())]
}

pub fn json(case: &Case, accuracy: Accuracy, summary: &RunSummary) -> Value {
    let (errors, digits) = (summary.errors.as_ref(), accuracy.digits());
    without_nulls(json!({
        "format": JSON_FORMAT,
        "case": case.name,
        "intervals": case.intervals(),
        "steps": case.steps(),
        "precision": summary.precision.as_argument(),
        "digits": digits,
        "er": errors.map(|errors| error_number(errors, &errors.er, digits)),
        "relative_er": errors.and_then(|errors| Some(error_number(errors, errors.relative_er.as_ref()?, digits))),
        "er_is_bound": errors.and_then(|errors| errors.is_bound.then_some(true)),
        "last_max_norm": scientific(&summary.last_norm, digits),
        "fingerprint": summary.fingerprint,
    }))
}

/// The object without the fields that do not apply.
pub fn without_nulls(mut object: Value) -> Value {
    if let Some(fields) = object.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    object
}

/// The reading in the words of a case file.
pub fn reading(reading: &Reading) -> String {
    let weights = match &reading.weights {
        Weights::Paper => "paper".into(),
        Weights::Constant(triple) => triple.to_string(),
        Weights::List(_) => "listed".into(),
        Weights::Random(seed) => format!("random (seed {seed})"),
    };
    let Reading { matrices, nonlinearity, source, start, .. } = reading;
    let [matrices, nonlinearity, source, start] =
        [matrices.name(), nonlinearity.name(), source.name(), start.name()];
    format!(
        "weights {weights}, matrices {matrices}, nonlinearity {nonlinearity}, source {source}, start {start}"
    )
}

/// The warning for weights under which a mode grows by 10^`decades` over the run.
pub fn instability(decades: f64) -> String {
    let factor = match decades {
        ..0.01 => format!("{:.2e} of its size", libm::exp10(decades) - 1.0),
        ..3.0 => format!("a factor of {:.2}", libm::exp10(decades)),
        _ => format!("a factor of about {:.1}e{:.0}", libm::exp10(decades.fract()), decades.floor()),
    };
    format!(
        "these weights are linearly unstable: over this run the worst mode grows by {factor}. \
         `nls-oracle audit stable-weights` says which are stable"
    )
}

/// The warning for a mode that grows a great deal for a time.
pub fn transient(Transient { factor, level, from_start }: Transient) -> String {
    let start = match from_start {
        ..2.0 => String::new(),
        _ => format!("; the explicit start alone multiplies it by {from_start:.0}"),
    };
    format!(
        "transient growth: the worst mode grows by a factor of {factor:.0} by level {level}{start}. \
         A shorter time step lessens it; see `nls-oracle audit stable-weights`"
    )
}
