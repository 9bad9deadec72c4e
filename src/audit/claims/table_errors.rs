//! Table 1 against every reading of the scheme.

use num_complex::Complex64;
use rayon::prelude::*;

use crate::audit::figure::{Axis, Figure, Mark, Panel, Series};
use crate::audit::measure::short;
use crate::audit::printed::{Interval, PrintedRow, printed_rows};
use crate::audit::runs::{Runs, command};
use crate::audit::table::{Row, Table};
use crate::audit::{Basis, Claim, Finding, Trial};
use crate::case::{Case, Choice, Progress, table_row, walk};
use crate::certify;
use crate::error::{Error, Result};
use crate::number::{DOUBLE_BITS, Matrix, nearest};
use crate::spec::{Matrices, SourceTime};

pub const TABLE_ERRORS: Claim = Claim {
    id: "table-errors",
    statement: "On the example the scheme has the errors in the columns Er and Relative Er.",
    place: "Table 1",
    theorems: &[],
    check: table_errors,
};

/// Levels certified to this many digits give the errors to far more than the three that are printed.
const LEVEL_DIGITS: u32 = 12;

/// Table 1 under one reading.
struct ReadingErrors {
    settings: Vec<String>,
    is_interior: bool,
    /// Er and Relative Er, row by row.
    errors: Vec<[f64; 2]>,
}

/// Every reading of the paper's scheme. The weights are those that section 4 states.
fn readings() -> Vec<Vec<String>> {
    let choices: [(&str, Vec<&str>); 4] = [
        ("matrices", Matrices::NAMED.iter().map(|named| named.0).collect()),
        ("nonlinearity", vec!["averaged", "centred"]),
        ("source", SourceTime::NAMED.iter().map(|named| named.0).collect()),
        ("start", vec!["taylor", "analytic", "exact"]),
    ];
    choices.iter().fold(vec![Vec::new()], |readings, (key, values)| {
        let extend = |reading: &Vec<String>, value: &str| {
            [reading.clone(), vec![format!("scheme.{key}={value}")]].concat()
        };
        readings.iter().flat_map(|reading| values.iter().map(|value| extend(reading, value))).collect()
    })
}

/// Er and Relative Er over all nodes, and over the interior.
fn errors(case: &Case, is_certified: bool, progress: &dyn Progress) -> Result<[[f64; 2]; 2]> {
    let (data, last) = (case.scheme::<Complex64>(DOUBLE_BITS)?.data, case.intervals());
    let mut squares = [0.0_f64; 2];
    let mut visit = |n: usize, level: &Matrix<Complex64>| {
        let Some(exact) = data.exact(n as isize)? else { return Ok(()) };
        for (margin, largest) in squares.iter_mut().enumerate() {
            let inside = margin..=last - margin;
            let pairs = inside
                .clone()
                .flat_map(|j| level.row(j)[inside.clone()].iter().zip(&exact.row(j)[inside.clone()]));
            *largest = largest.max(pairs.map(|(found, exact)| (found - exact).norm_sqr()).sum());
        }
        Ok(())
    };
    let outcome = if is_certified {
        certify::levels(case, LEVEL_DIGITS)?
            .iter()
            .enumerate()
            .try_for_each(|(n, level)| visit(n, &level.map(nearest)))
    } else {
        let mut levels = case.levels()?;
        levels.scheme.data.exact = None;
        walk(levels, progress, visit).map(drop)
    };
    match outcome {
        Err(Error::Overflow { .. }) => Ok([[f64::INFINITY; 2]; 2]),
        // u keeps its modulus and vanishes on the boundary, so one norm serves every level and both sums.
        outcome => outcome
            .map(|()| squares.map(|square| [square.sqrt(), square.sqrt() / data.initial.frobenius().re])),
    }
}

fn reading_errors(printed: &[PrintedRow], progress: &dyn Progress) -> Result<Vec<ReadingErrors>> {
    let tables = |settings: Vec<String>| {
        let words: Vec<&str> = settings.iter().map(String::as_str).collect();
        let row = |(index, row): (usize, &PrintedRow)| {
            errors(&table_row(row.intervals, row.steps, &words)?, index == 0, progress)
        };
        let rows = printed.iter().enumerate().map(row).collect::<Result<Vec<_>>>()?;
        Ok([0, 1].map(|sum| ReadingErrors {
            settings: settings.clone(),
            is_interior: sum == 1,
            errors: rows.iter().map(|row| row[sum]).collect(),
        }))
    };
    Ok(readings().into_par_iter().map(tables).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

impl ReadingErrors {
    /// How many rows this reproduces before its first miss. A relative error may be in per cent.
    fn matching_rows(&self, printed: &[PrintedRow]) -> usize {
        let matches = |&(&[er, relative], row): &(&[f64; 2], &PrintedRow)| {
            let is_relative =
                |unit: &f64| row.relative_er.generous_interval().meets(Interval::point(relative / unit));
            row.er.generous_interval().meets(Interval::point(er)) && [1.0, 0.01].iter().any(is_relative)
        };
        self.errors.iter().zip(printed).take_while(matches).count()
    }

    /// The largest factor between its Er and the printed one.
    fn distance(&self, printed: &[PrintedRow]) -> f64 {
        self.errors
            .iter()
            .zip(printed)
            .map(|([er, _], row)| (er / row.er.value).max(row.er.value / er))
            .fold(1.0, f64::max)
    }
}

fn reproduced(input: &str, candidates: &[ReadingErrors], printed: &[PrintedRow]) -> Trial {
    let count =
        |rows: usize| candidates.iter().filter(|candidate| candidate.matching_rows(printed) >= rows).count();
    let measured = format!(
        "of {} readings, {} give the first row and {} all seven",
        candidates.len(),
        count(1),
        count(printed.len())
    );
    Trial::new(input, count(printed.len()) > 0, measured)
}

fn table_errors(runs: &Runs) -> Result<Finding> {
    let printed = printed_rows();
    let mut candidates = reading_errors(&printed, runs.progress)?;
    let (table, default_interior) = (runs.table()?, candidates[1].errors[0][0]);
    let trial = reproduced("The printed table", &candidates, &printed);
    let control =
        reproduced("Our own certified table, cut to three digits", &candidates, &table.as_if_printed());
    candidates.sort_by(|a, b| a.distance(&printed).total_cmp(&b.distance(&printed)));
    let closest = &candidates[0];
    let settings: Vec<&str> = closest.settings.iter().map(String::as_str).collect();
    let cells = |((printed, row), closest): ((&PrintedRow, &Row), &[f64; 2])| {
        let (er, relative_er) = (printed.er.text.clone(), printed.relative_er.text.clone());
        [
            printed.intervals.to_string(),
            er,
            short(row.er()),
            short(closest[0]),
            relative_er,
            short(row.relative_er()),
            short(closest[1]),
        ]
    };
    let method = "The table is recomputed for every combination of matrices, nonlinearity, source and start, with the \
        norm summed over all nodes or over the interior. The first row of each, and all of the default reading, are \
        certified; the other rows are in f64.";
    let (first, last) = (&table.rows[0], &table.rows[printed.len() - 1]);
    let headline = format!(
        "no reading gives them; at J = 50 Er is {}, not {}",
        short(last.er()),
        printed[printed.len() - 1].er.text
    );
    Ok(Finding::new(Basis::Certified, method, headline, vec![trial], control.should_be(true))
        .table(
            ["J", "Er, printed", "Default", "Closest", "Relative Er, printed", "Default", "Closest"],
            printed.iter().zip(&table.rows).zip(&closest.errors).map(cells),
        )
        .note(format!(
            "The closest reading, by the worst ratio in Er, has {}, summed over {}. It is still off by a factor of {}.",
            settings.join(", ").replace("scheme.", "").replace('=', " "),
            if closest.is_interior { "the interior" } else { "all nodes" },
            short(closest.distance(&printed))
        ))
        .note(format!(
            "The paper's indices may mean the interior alone. At J = 10 the default reading then gives Er = {} in place of {}.",
            short(default_interior),
            short(first.er())
        ))
        .command("table --digits 6")
        .command(command("table", &settings))
        .figure(figure(table, runs.repaired_table()?)))
}

fn figure(table: &Table, repaired: &Table) -> Figure {
    let chart = |title: &'static str, printed: fn(&PrintedRow) -> f64, computed: fn(&Row) -> f64| {
        let ours = |label: &str, table: &Table| {
            Series::new(
                label,
                Mark::Joined,
                table.rows.iter().map(|row| (row.case.intervals() as f64, computed(row))),
            )
        };
        let theirs = Series::new(
            "printed",
            Mark::Joined,
            table.printed.iter().map(|row| (row.intervals as f64, printed(row))),
        );
        let series = vec![theirs, ours("recomputed", table), ours("repaired", repaired)];
        Panel::Chart { title: format!("Table 1: {title}"), x: Axis::Linear("J"), y: Axis::Log(title), series }
    };
    Figure {
        caption: "The printed Er falls as the grid is refined, while the recomputed one turns and climbs. The repair's \
                  error falls throughout. The printed relative error, 4.00 in every row, is drawn as 4%.".into(),
        panels: vec![
            chart("Er", |row| row.er.value, Row::er),
            chart("Relative Er", |row| row.relative_er.value / 100.0, Row::relative_er),
        ],
    }
}
