//! What `table` prints.

use rug::Float;
use serde_json::{Value, json};

use super::JSON_FORMAT;
use super::document::Block;
use super::figures::{arithmetic, error_number, error_text};
use super::run::{reading, without_nulls};
use crate::audit::Table;
use crate::case::Precision;

/// The digits that fit beside the printed figures.
const SHORT: u32 = 6;

pub fn blocks(table: &Table) -> Vec<Block> {
    let digits = table.accuracy.digits();
    let Some(finest) = table.rows.iter().max_by_key(|row| row.precision.bits()) else { return Vec::new() };
    let cells = |digits: Option<u32>, index: usize| {
        let (case, errors) = (&table.rows[index].case, &table.rows[index].errors);
        let relative_er =
            errors.relative_er.as_ref().map_or("none".into(), |value| error_text(errors, value, digits));
        [
            case.intervals().to_string(),
            case.grid.step.to_string(),
            error_text(errors, &errors.er, digits),
            relative_er,
        ]
    };
    let header =
        ["J", "l", "Er, printed", "Er, recomputed", "Relative Er, printed", "Relative Er, recomputed"];
    let mut side_by_side = vec![header.map(String::from).to_vec()];
    for (index, printed) in table.printed.iter().enumerate() {
        let [intervals, step, er, relative_er] = cells(Some(digits.unwrap_or(SHORT).min(SHORT)), index);
        side_by_side.push(vec![
            intervals,
            step,
            printed.er.text.clone(),
            er,
            printed.relative_er.text.clone(),
            relative_er,
        ]);
    }
    let mut blocks = vec![
        Block::Heading(1, "Table 1, as printed and as recomputed".into()),
        Block::Labelled("Scheme", reading(&finest.case.reading)),
        Block::Labelled("Numbers", arithmetic(finest.precision, table.accuracy)),
    ];
    if !table.settings.is_empty() {
        blocks.push(Block::Labelled("Settings", table.settings.join(", ")));
    }
    blocks.push(Block::Table(side_by_side));
    if finest.precision != Precision::Double && digits.is_none_or(|digits| digits > SHORT) {
        let header = ["J", "l", "Er, in full", "Relative Er, in full"].map(String::from);
        let rows = (0..table.rows.len()).map(|index| cells(digits, index));
        blocks.push(Block::Table([header].into_iter().chain(rows).map(Vec::from).collect()));
    }
    blocks.push(Block::Paragraph(
        "Er is the largest Frobenius norm of the error over all levels, summed over all nodes. \
         The paper's text reads its 4.00 as 4%."
            .into(),
    ));
    blocks
}

pub fn json(table: &Table) -> Value {
    let rows = table.rows.iter().zip(&table.printed).map(|(row, printed)| {
        let figure = |value: &Float| error_number(&row.errors, value, table.accuracy.digits());
        without_nulls(json!({
            "intervals": row.case.intervals(),
            "steps": row.case.steps(),
            "er": figure(&row.errors.er),
            "relative_er": row.errors.relative_er.as_ref().map(figure),
            "er_is_bound": row.errors.is_bound.then_some(true),
            "printed_er": printed.er.text,
            "printed_relative_er": printed.relative_er.text,
            "precision": row.precision.as_argument(),
        }))
    });
    without_nulls(
        json!({ "format": JSON_FORMAT, "digits": table.accuracy.digits(), "rows": rows.collect::<Vec<_>>() }),
    )
}
