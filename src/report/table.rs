//! What `table` prints.

use rug::Float;
use serde_json::{Value, json};

use super::JSON_FORMAT;
use super::document::Block;
use super::figures::{arithmetic, error_number, error_text};
use super::run::{reading, without_nulls};
use crate::audit::{Row, Table};
use crate::case::Precision;

/// The digits that fit beside the printed figures.
const SHORT: u32 = 6;

/// J, l, Er and Relative Er.
fn cells(Row { case, errors, .. }: &Row, digits: Option<u32>) -> [String; 4] {
    let relative_er =
        errors.relative_er.as_ref().map_or("none".into(), |value| error_text(errors, value, digits));
    [
        case.intervals().to_string(),
        case.grid.step.to_string(),
        error_text(errors, &errors.er, digits),
        relative_er,
    ]
}

fn with_header<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> Block {
    Block::Table([header.map(String::from)].into_iter().chain(rows).map(Vec::from).collect())
}

pub fn blocks(table: &Table) -> Vec<Block> {
    let digits = table.accuracy.digits();
    let Some(finest) = table.rows.iter().max_by_key(|row| row.precision.bits()) else { return Vec::new() };
    let short = table.rows.iter().map(|row| cells(row, Some(digits.unwrap_or(SHORT).min(SHORT))));
    let (title, rows, remark) = match &table.printed {
        Some(printed) => (
            "Table 1, as printed and as recomputed",
            with_header(
                [
                    "J",
                    "l",
                    "Er, printed",
                    "Er, recomputed",
                    "Relative Er, printed",
                    "Relative Er, recomputed",
                ],
                short.zip(printed).map(|([intervals, step, er, relative_er], printed)| {
                    [
                        intervals,
                        step,
                        printed.er.text.clone(),
                        er,
                        printed.relative_er.text.clone(),
                        relative_er,
                    ]
                }),
            ),
            "The paper's text reads its 4.00 as 4%.",
        ),
        None => (
            "The paper's example on chosen grids",
            with_header(
                ["J", "l", "Er", "Relative Er", "Order"],
                short.zip(table.orders()).map(|([intervals, step, er, relative_er], order)| {
                    [
                        intervals,
                        step,
                        er,
                        relative_er,
                        order.map_or(String::new(), |order| format!("{order:.2}")),
                    ]
                }),
            ),
            "The order is that of Relative Er in h, against the row before. It is local, and need not be the limit.",
        ),
    };
    let mut blocks = vec![
        Block::Heading(1, title.into()),
        Block::Labelled("Scheme", reading(&finest.case.reading)),
        Block::Labelled("Numbers", arithmetic(finest.precision, table.accuracy)),
    ];
    if !table.settings.is_empty() {
        blocks.push(Block::Labelled("Settings", table.settings.join(", ")));
    }
    blocks.push(rows);
    if finest.precision != Precision::Double && digits.is_none_or(|digits| digits > SHORT) {
        let header = ["J", "l", "Er, in full", "Relative Er, in full"];
        blocks.push(with_header(header, table.rows.iter().map(|row| cells(row, digits))));
    }
    blocks.push(Block::Paragraph(format!(
        "Er is the largest Frobenius norm of the error over all levels, summed over all nodes. {remark}"
    )));
    blocks
}

pub fn json(table: &Table) -> Value {
    let rows = table.rows.iter().zip(table.orders()).enumerate().map(|(index, (row, order))| {
        let figure = |value: &Float| error_number(&row.errors, value, table.accuracy.digits());
        let printed = table.printed.as_ref().map(|printed| &printed[index]);
        let mut fields = without_nulls(json!({
            "intervals": row.case.intervals(),
            "steps": row.case.steps(),
            "er": figure(&row.errors.er),
            "relative_er": row.errors.relative_er.as_ref().map(figure),
            "er_is_bound": row.errors.is_bound.then_some(true),
            "printed_er": printed.map(|printed| &printed.er.text),
            "printed_relative_er": printed.map(|printed| &printed.relative_er.text),
            "precision": row.precision.as_argument(),
        }));
        if printed.is_none() {
            fields["order"] = json!(order);
        }
        fields
    });
    without_nulls(
        json!({ "format": JSON_FORMAT, "digits": table.accuracy.digits(), "rows": rows.collect::<Vec<_>>() }),
    )
}
