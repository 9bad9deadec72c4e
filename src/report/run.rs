//! What `run` prints.

use rug::Float;
use serde_json::{Value, json};

use super::JSON_FORMAT;
use super::document::Block;
use super::figures::{arithmetic, error_number, error_text, scientific};
use crate::case::{Accuracy, Case, Choice, Pictures, RunSummary, Transient};
use crate::figure::{Axis, Figure, Mark, Panel, Series};
use crate::spec::{Reading, Weights};

/// A curve that spans more than this factor gets a logarithmic axis.
const WIDE: f64 = 1e3;

fn lines(case: &Case, accuracy: Accuracy, summary: &RunSummary) -> Vec<(&'static str, String)> {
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
    lines
}

pub fn blocks(case: &Case, accuracy: Accuracy, summary: &RunSummary) -> Vec<Block> {
    let rows = lines(case, accuracy, summary).into_iter().map(|(name, value)| vec![name.into(), value]);
    vec![Block::Table(rows.collect())]
}

/// The same with the pictures.
pub fn page_blocks(case: &Case, accuracy: Accuracy, summary: &RunSummary) -> Vec<Block> {
    let mut blocks = vec![Block::Heading(1, "nls-oracle run".into())];
    blocks
        .extend(lines(case, accuracy, summary).into_iter().map(|(name, value)| Block::Labelled(name, value)));
    let Some(Pictures { moduli, stride, curves }) = &summary.pictures else { return blocks };
    let heat = |(n, values): (usize, &_)| Panel::Heat {
        title: format!("|U| at level {n}"),
        values: Clone::clone(values),
    };
    blocks.push(Block::Figure(Figure {
        caption: "The modulus at the first and at the last level, each on its own scale.".into(),
        panels: [0, case.steps()].into_iter().zip(moduli).map(heat).collect(),
    }));
    let chart = |(column, (name, _)): (usize, (&'static str, _))| {
        let points =
            curves.iter().filter_map(|(t, measures)| Some((*t, measures.named().nth(column)?.1.to_f64())));
        let values = || points.clone().map(|point| point.1);
        let least = values().filter(|&value| value != 0.0).fold(f64::INFINITY, f64::min);
        let y = if least > 0.0 && values().any(|value| value > WIDE * least) {
            Axis::Log("")
        } else {
            Axis::Linear("")
        };
        let series = vec![Series::new("", Mark::Line, points)];
        Panel::Chart { title: name.replace('_', " "), x: Axis::Linear("t"), y, series }
    };
    let sampled = if *stride > 1 { format!(" One level in {stride} is drawn.") } else { String::new() };
    blocks.push(Block::Figure(Figure {
        caption: format!(
            "Without a source, the equation keeps the mass and the energy. The error, where the solution is known, is the \
             Frobenius norm over all nodes. Values too large or too small for an axis are left out.{sampled}"
        ),
        panels: curves.iter().take(1).flat_map(|(_, first)| first.named().enumerate().map(chart)).collect(),
    }));
    blocks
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
        Weights::Exchanged => "exchanged".into(),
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
