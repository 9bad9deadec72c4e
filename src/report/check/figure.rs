//! The plots on the page that `check --html` writes.

use crate::check::Ratio;
use crate::diagnose::Judgement;
use crate::figure::{Axis, Figure, Mark, Panel, Series};

/// The most points in the plot. A longer run shows the worst of each stretch.
const POINTS: usize = 400;
/// A logarithmic axis has no 0, so smaller ratios are drawn here.
const FLOOR: f64 = 0.01;

fn ratios(judgement: &Judgement) -> Panel {
    let worst = |stretch: &[Ratio]| stretch.iter().copied().max_by(|a, b| a.value.total_cmp(&b.value));
    let stretches = judgement.verdict.ratios.chunks(judgement.verdict.ratios.len().div_ceil(POINTS).max(1));
    let points: Vec<_> =
        stretches.filter_map(worst).map(|ratio| (ratio.level as f64, ratio.value.max(FLOOR))).collect();
    let ends =
        [judgement.verdict.selection.first as f64 - 0.5, judgement.verdict.selection.last as f64 + 0.5];
    let mut series = vec![
        Series::new("tolerance", Mark::Guide, ends.map(|level| (level, judgement.tolerance()))),
        Series::new("ratio", if points.len() > 50 { Mark::Line } else { Mark::Joined }, points),
    ];
    let first_bad = judgement.verdict.failure.as_ref().filter(|failure| failure.ratio.value.is_finite());
    series.extend(first_bad.map(|failure| {
        Series::new("first bad level", Mark::Dots, [(failure.ratio.level as f64, failure.ratio.value)])
    }));
    let (x, y) = (Axis::Linear("level that the step made"), Axis::Log("error, in roundings"));
    Panel::Chart { title: "The ratio at each step".into(), x, y, series }
}

pub fn figure(judgement: &Judgement) -> Figure {
    let mut figure = Figure {
        caption: format!(
            "A correct solver stays under the dashed tolerance. Ratios under {FLOOR} are drawn at {FLOOR}, and infinite ones are left out."
        ),
        panels: vec![ratios(judgement)],
    };
    if let Some(failure) = &judgement.verdict.failure {
        figure.caption += " The map shows where the first bad level goes wrong, relative to its worst node.";
        figure.panels.push(Panel::Heat {
            title: format!("Residual at level {}", failure.ratio.level),
            values: failure.magnitudes.clone(),
        });
    }
    figure
}
