//! Figures, as data. `report::plot` draws them.

use crate::number::Matrix;

/// One or more panels, and a sentence on what to see in them.
#[derive(Debug, Clone)]
pub struct Figure {
    pub caption: String,
    pub panels: Vec<Panel>,
}

#[derive(Debug, Clone)]
pub enum Panel {
    Chart {
        title: String,
        x: Axis,
        y: Axis,
        series: Vec<Series>,
    },
    /// Values over the nodes (j, m).
    Heat {
        title: String,
        values: Matrix<f64>,
    },
}

#[derive(Debug, Clone, Copy)]
pub enum Axis {
    Linear(&'static str),
    Log(&'static str),
}

#[derive(Debug, Clone)]
pub struct Series {
    pub label: String,
    pub mark: Mark,
    pub points: Vec<(f64, f64)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Line,
    /// A line with a dot at each point.
    Joined,
    Dots,
    /// A grey dashed line to compare with.
    Guide,
    /// The polygon, filled.
    Region,
}

impl Series {
    pub fn new(label: &str, mark: Mark, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { label: label.into(), mark, points: points.into_iter().collect() }
    }
}
