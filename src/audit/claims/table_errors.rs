//! Table 1 against every reading of the scheme, and what a relative error of 4% means.

use super::repair::repaired_table;
use super::table_columns::as_if_printed;
use crate::audit::example::{ExampleRun, Rigour, SumOver};
use crate::audit::measure::{listed, short, side_by_side};
use crate::audit::printed::{Interval, PrintedRow, printed_rows};
use crate::audit::runs::{Runs, command};
use crate::audit::{Basis, Claim, Finding, Support, Trial};
use crate::case::{Choice, table_row};
use crate::error::Result;
use crate::figure::{Axis, Figure, Mark, Panel, Series};
use crate::spec::{Matrices, SourceTime};

pub const TABLE_ERRORS: Claim = Claim {
    id: "table-errors",
    gist: "The scheme has the printed errors",
    statement: "On the example the scheme has the errors in the columns Er and Relative Er.",
    place: "Table 1",
    support: Support::PartlyProved(
        "Coq proves that the first row's Er is not the scheme's, for both sums, from the default start and the paper's. \
         The other rows, the other readings and the column Relative Er rest on certified runs.",
    ),
    theorems: &["table_first_row_fails"],
    check: table_errors,
};

pub const TABLE_RATIO: Claim = Claim {
    id: "table-ratio",
    gist: "An error of 4% puts U/u near 1 ± 0.04",
    statement: "A relative error of 4% means that the ratio of the numerical to the exact solution is of the order of \
        1 ± 0.04.",
    place: "§4: after Table 1",
    support: Support::Proved,
    theorems: &["table_ratio_of_norms", "table_ratio_at_nodes_fails"],
    check: table_ratio,
};

const FOUR_PER_CENT: f64 = 0.04;

/// One way to read the paper's scheme and its norm.
struct TableReading {
    settings: Vec<String>,
    nodes: SumOver,
    first_row: ExampleRun,
}

/// Whether a run has the figure that one column of a row prints.
type Column = fn(&PrintedRow, &ExampleRun, SumOver) -> bool;

fn has_er(row: &PrintedRow, run: &ExampleRun, nodes: SumOver) -> bool {
    row.er.generous_interval().meets(&Interval::around(run.er(nodes)))
}

/// The figure may be in per cent.
fn has_relative_er(row: &PrintedRow, run: &ExampleRun, nodes: SumOver) -> bool {
    let printed = row.relative_er.generous_interval();
    [1.0, 100.0].iter().any(|whole| printed.meets(&Interval::around(whole * run.relative_er(nodes))))
}

fn run_row(runs: &Runs, row: &PrintedRow, settings: &[String]) -> Result<ExampleRun> {
    let settings: Vec<&str> = settings.iter().map(String::as_str).collect();
    Ok(runs.examples(&[table_row(row.intervals, row.steps, &settings)?], Rigour::Certified)?.remove(0))
}

/// Every reading, the default first. The weights are those that section 4 states.
fn readings(runs: &Runs, first: &PrintedRow) -> Result<Vec<TableReading>> {
    let choices: [(&str, Vec<&str>); 4] = [
        ("matrices", Matrices::NAMED.iter().map(|named| named.0).collect()),
        ("nonlinearity", vec!["averaged", "centred"]),
        ("source", SourceTime::NAMED.iter().map(|named| named.0).collect()),
        ("start", vec!["taylor", "analytic", "exact"]),
    ];
    let schemes = choices.iter().fold(vec![Vec::new()], |schemes, (key, values)| {
        let extend = |scheme: &[String], value: &str| [scheme, &[format!("scheme.{key}={value}")]].concat();
        schemes.iter().flat_map(|scheme| values.iter().map(|value| extend(scheme, value))).collect()
    });
    let both_sums = |settings: &Vec<String>| {
        let run = run_row(runs, first, settings)?;
        Ok([SumOver::All, SumOver::Interior].map(|nodes| TableReading {
            settings: settings.clone(),
            nodes,
            first_row: run.clone(),
        }))
    };
    Ok(side_by_side(&schemes, both_sums)?.into_iter().flatten().collect())
}

/// Whether some reading gives a whole column. A reading is run no further than its first miss.
fn reproduced(
    input: &str,
    runs: &Runs,
    readings: &[TableReading],
    rows: &[PrintedRow],
    column: Column,
) -> Result<Trial> {
    let survivors: Vec<_> =
        readings.iter().filter(|reading| column(&rows[0], &reading.first_row, reading.nodes)).collect();
    let first = format!("the first row comes from {} of {} readings", survivors.len(), readings.len());
    'readings: for reading in survivors {
        for row in &rows[1..] {
            if !column(row, &run_row(runs, row, &reading.settings)?, reading.nodes) {
                continue 'readings;
            }
        }
        return Ok(Trial::new(
            input,
            true,
            format!("{first}, and one of them gives all {} rows", rows.len()),
        ));
    }
    Ok(Trial::new(input, false, format!("{first}, and the whole column from none")))
}

fn table_errors(runs: &Runs) -> Result<Finding> {
    let (printed, table) = (printed_rows(), runs.table()?);
    let readings = readings(runs, &printed[0])?;
    let trials = vec![
        reproduced("The column Er", runs, &readings, &printed, has_er)?.run_by([command("table", &[])]),
        reproduced("The column Relative Er, as 4 or as 4%", runs, &readings, &printed, has_relative_er)?
            .run_by([command("table", &[])]),
    ];
    let control =
        reproduced("Our own column Er, cut to three digits", runs, &readings, &as_if_printed(runs)?, has_er)?;
    let first_er = |reading: &TableReading| reading.first_row.er(reading.nodes);
    let least = readings.iter().min_by(|a, b| first_er(a).total_cmp(&first_er(b))).unwrap_or(&readings[0]);
    let cells = |(row, run): (&PrintedRow, &ExampleRun)| {
        let [all, interior] = [SumOver::All, SumOver::Interior].map(|nodes| short(run.er(nodes)));
        let relative = [SumOver::All, SumOver::Interior].map(|nodes| short(run.relative_er(nodes)));
        let [relative_all, relative_interior] = relative;
        let (er, relative_er) = (row.er.text.clone(), row.relative_er.text.clone());
        [row.intervals.to_string(), er, all, interior, relative_er, relative_all, relative_interior]
    };
    let method = "Each column is tested alone, since no solver can give both. The readings are all combinations of \
        matrices, nonlinearity, source and start, with the norm summed over all nodes or over the interior. The table \
        and the witnesses' command have the default reading, and `--set` gives any other.";
    let last = printed.len() - 1;
    let headline = format!(
        "no reading gives either column; at J = 50 Er is {}, not {}",
        short(table[last].er(SumOver::All)),
        printed[last].er.text
    );
    Ok(Finding::new(Basis::Certified, method, headline, trials, control.should_be(true))
        .table(
            ["J", "Er, printed", "All nodes", "Interior", "Relative Er, printed", "All nodes", "Interior"],
            printed.iter().zip(&table).map(cells),
        )
        .note(format!(
            "The least Er of any reading at J = 10 is {}, which is {} times the printed one. That reading has {}, and \
             sums over {}.",
            short(first_er(least)),
            short(first_er(least) / printed[0].er.value.to_f64()),
            least.settings.join(", ").replace("scheme.", "").replace('=', " "),
            if least.nodes == SumOver::Interior { "the interior" } else { "all nodes" },
        ))
        .command(command("table --intervals 10", &least.settings.iter().map(String::as_str).collect::<Vec<_>>()))
        .figure(figure(&printed, &table, &repaired_table(runs)?)))
}

fn figure(printed: &[PrintedRow], table: &[ExampleRun], repaired: &[ExampleRun]) -> Figure {
    let chart = |title: &'static str,
                 theirs: fn(&PrintedRow) -> f64,
                 ours: fn(&ExampleRun, SumOver) -> f64| {
        let curve = |label: &str, values: Vec<f64>| {
            Series::new(label, Mark::Joined, printed.iter().map(|row| row.intervals as f64).zip(values))
        };
        let computed = |rows: &[ExampleRun]| rows.iter().map(|run| ours(run, SumOver::All)).collect();
        let series = vec![
            curve("printed", printed.iter().map(theirs).collect()),
            curve("recomputed", computed(table)),
            curve("repaired", computed(repaired)),
        ];
        Panel::Chart { title: format!("Table 1: {title}"), x: Axis::Linear("J"), y: Axis::Log(title), series }
    };
    Figure {
        caption: "The printed Er falls as the grid is refined, while the recomputed one turns and climbs. The repair's \
                  error falls throughout; its last two points are confirmed at a second precision, and all others are \
                  certified. The printed relative error, 4.00 in every row, is drawn as 4%."
            .into(),
        panels: vec![
            chart("Er", |row| row.er.value.to_f64(), ExampleRun::er),
            chart("Relative Er", |row| row.relative_er.value.to_f64() / 100.0, ExampleRun::relative_er),
        ],
    }
}

fn table_ratio(runs: &Runs) -> Result<Finding> {
    let (within, beyond): (Vec<_>, Vec<_>) =
        runs.table()?.into_iter().partition(|run| run.relative_er(SumOver::All) <= FOUR_PER_CENT);
    let is_near_one = |input: &str, rows: &[ExampleRun], deviation: fn(&ExampleRun) -> f64| {
        let measured = format!(
            "the ratio is off by up to {} at J = {}",
            listed(rows.iter().map(deviation).map(short)),
            listed(rows.iter().map(|run| run.case.intervals()))
        );
        Trial::new(input, rows.iter().all(|run| deviation(run) <= FOUR_PER_CENT), measured)
    };
    let trial = is_near_one("‖U‖₂/‖u‖₂", &within, |run| run.norm_deviation);
    let at_nodes = is_near_one("", &within, |run| run.node_deviation);
    let control = is_near_one("‖U‖₂/‖u‖₂ where the relative error is above 4%", &beyond, |run| {
        run.norm_deviation
    });
    let method = "The ratio of the norms is taken at every level, in the recomputed rows of Table 1 whose relative error is at most 4%.";
    let headline = "true of the ratio of the norms, which is what the error measures".into();
    Ok(Finding::new(Basis::Certified, method, headline, vec![trial], control.should_be(false))
        .note(format!(
            "The paper claims only an order of magnitude, and nothing for each node. A norm says little where u is small: \
             at the interior nodes {}.",
            at_nodes.measured
        )))
}
