//! The plot on the page of `converge`.

use crate::converge::{Convergence, GridErrors, Refine};
use crate::figure::{Axis, Figure, Mark, Panel, Series};

/// The guide lies this many times under the error, so that neither hides the other.
const GUIDE_OFFSET: f64 = 2.5;

fn errors(result: &Convergence) -> Panel {
    let (study, order) = (&result.study, result.options.order);
    let by_steps = study.refine == Refine::Time;
    let points = |norm: fn(&GridErrors) -> Option<f64>| -> Vec<(f64, f64)> {
        let count = |grid: &GridErrors| if by_steps { grid.steps } else { grid.intervals } as f64;
        study.grids.iter().filter_map(|grid| Some((count(grid), norm(grid)?))).collect()
    };
    let (l2, changes) = (points(|grid| Some(grid.l2)), points(|grid| grid.change));
    let judged = if study.uses_changes { &changes } else { &l2 };
    let guide = judged.first().zip(judged.last()).map(|(&(coarse, error), &(fine, _))| {
        let on_guide = |count: f64| (count, error / GUIDE_OFFSET * libm::pow(coarse / count, order));
        Series::new(&format!("order {order}"), Mark::Guide, [coarse, fine].map(on_guide))
    });
    let mut series = Vec::from_iter(guide);
    series.push(Series::new("max error", Mark::Joined, points(|grid| Some(grid.max))));
    series.push(Series::new("L2 error", Mark::Joined, l2));
    series.extend(study.uses_changes.then(|| Series::new("L2 change", Mark::Joined, changes)));
    let x = Axis::Log(if by_steps { "time steps" } else { "intervals J" });
    Panel::Chart { title: "The error at the last time".into(), x, y: Axis::Log("error"), series }
}

pub fn figure(result: &Convergence) -> Figure {
    let judged = if result.study.uses_changes { "change" } else { "error" };
    let caption =
        format!("On the finest grids, the L2 {judged} should fall at least as steeply as the dashed line.");
    Figure { caption, panels: vec![errors(result)] }
}
