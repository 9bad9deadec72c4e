//! The page that `check --html` writes.

use super::check::{paragraphs, summary, verdict};
use super::document::Block;
use crate::diagnose::Judgement;
use crate::figure::{Axis, Figure, Mark, Panel, Series};

/// The most points in the plot. A longer run shows the worst of each stretch.
const POINTS: usize = 400;
/// A logarithmic axis has no 0, so smaller ratios are drawn here.
const FLOOR: f64 = 0.01;

fn ratios(judgement: &Judgement) -> Panel {
    let worst = |stretch: &[(usize, f64)]| stretch.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1));
    let stretches =
        judgement.measurement.ratios.chunks(judgement.measurement.ratios.len().div_ceil(POINTS).max(1));
    let points: Vec<_> =
        stretches.filter_map(worst).map(|(level, ratio)| (level as f64, ratio.max(FLOOR))).collect();
    let ends = [
        judgement.measurement.selection.first as f64 - 0.5,
        judgement.measurement.selection.last as f64 + 0.5,
    ];
    let mut series = vec![
        Series::new("tolerance", Mark::Guide, ends.map(|level| (level, judgement.tolerance()))),
        Series::new("ratio", if points.len() > 50 { Mark::Line } else { Mark::Joined }, points),
    ];
    let first_bad = judgement.measurement.failure.as_ref().filter(|failure| failure.ratio.is_finite());
    series.extend(
        first_bad.map(|failure| {
            Series::new("first bad level", Mark::Dots, [(failure.level as f64, failure.ratio)])
        }),
    );
    let (x, y) = (Axis::Linear("level that the step made"), Axis::Log("error, in roundings"));
    Panel::Chart { title: "The ratio at each step".into(), x, y, series }
}

pub fn blocks(judgement: &Judgement) -> Vec<Block> {
    let mut figure = Figure {
        caption: format!(
            "A correct solver stays under the dashed tolerance. Ratios under {FLOOR} are drawn at {FLOOR}, and infinite ones are left out."
        ),
        panels: vec![ratios(judgement)],
    };
    if let Some(failure) = &judgement.measurement.failure {
        figure.caption += " The map shows where the first bad level goes wrong, relative to its worst node.";
        figure.panels.push(Panel::Heat {
            title: format!("Residual at level {}", failure.level),
            values: failure.magnitudes.clone(),
        });
    }
    let mut blocks = vec![
        Block::Heading(1, format!("nls-oracle check: {}", verdict(judgement))),
        Block::Labelled("In short", summary(judgement)),
        Block::Figure(figure),
    ];
    blocks.extend(paragraphs(judgement).into_iter().map(|(label, words)| Block::Labelled(label, words)));
    blocks
}
