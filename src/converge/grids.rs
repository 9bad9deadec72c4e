//! The grids of a study, and where their nodes lie.

use num_complex::Complex64;
use rug::Rational;

use crate::limits;
use crate::number::{Exact, Matrix};
use crate::spec::Grid;

/// A study takes at least this many grids, which give three orders.
pub const FEWEST_GRIDS: usize = 4;
/// And at most this many.
const MOST_GRIDS: usize = 7;
/// A case's grid is not coarsened below this J.
const FEWEST_INTERVALS: usize = 4;

/// Where a solver keeps its values.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Nodes {
    /// J + 1 to a side, the walls included
    #[default]
    Vertices,
    /// J to a side, at the centres of the cells
    #[cfg_attr(feature = "cli", value(alias = "centers"))]
    Centres,
}

/// Which steps are halved from one grid to the next.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Refine {
    /// h and l
    #[default]
    Both,
    /// h alone
    Space,
    /// l alone
    Time,
}

impl Nodes {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Vertices => "vertices",
            Self::Centres => "centres",
        }
    }

    /// The coordinates along one side.
    pub(super) fn axis(self, grid: &Grid) -> Vec<Exact> {
        let first = usize::from(self == Self::Centres);
        let at = |halves: usize| grid.spacing().times(Rational::from((halves, 2))).plus(&grid.lower);
        (first..=2 * grid.intervals).step_by(2).map(at).collect()
    }

    /// The root of the mean of |v|² over the square, by the trapezoidal or the midpoint rule.
    pub(super) fn l2_norm(self, values: &Matrix<Complex64>) -> f64 {
        let is_on_wall = |j: usize| self == Self::Vertices && (j == 0 || j + 1 == values.side());
        let weight = |j: usize| if is_on_wall(j) { 0.5 } else { 1.0 };
        let (largest, length) = (values.largest(), (0..values.side()).map(weight).sum::<f64>());
        if largest == 0.0 || largest == f64::INFINITY {
            return largest;
        }
        let square = |(j, m)| weight(j) * weight(m) * values[(j, m)].unscale(largest).norm_sqr();
        values.nodes().map(square).sum::<f64>().sqrt() / length * largest
    }

    /// Values on a finer grid, at the nodes of one with this side.
    pub(super) fn restricted(self, fine: &Matrix<Complex64>, side: usize) -> Matrix<Complex64> {
        if self == Self::Centres && side != fine.side() {
            // Centres do not nest. A cosine series interpolates with no error of its own order.
            return self.interpolated(fine, self, side);
        }
        let stride = (fine.side() - 1).checked_div(side - 1).unwrap_or(1);
        Matrix::from_fn(side, |j, m| fine[(stride * j, stride * m)])
    }

    /// J, for a level with this side.
    fn intervals(self, side: usize) -> usize {
        side - usize::from(self == Self::Vertices)
    }

    /// The cosine series through `values` at these nodes, summed at the nodes `to` with this side.
    pub(super) fn interpolated(self, values: &Matrix<Complex64>, to: Self, side: usize) -> Matrix<Complex64> {
        let (count, intervals) = (values.side(), self.intervals(values.side()));
        let cosines = |nodes: Self, side: usize| -> Vec<Vec<f64>> {
            let place = |j: usize| j as f64 + if nodes == Self::Centres { 0.5 } else { 0.0 };
            let angle = |j: usize| std::f64::consts::PI * place(j) / nodes.intervals(side) as f64;
            (0..side).map(|j| (0..count).map(|k| libm::cos(k as f64 * angle(j))).collect()).collect()
        };
        // The first and the Jth wave count half, and so do the nodes on the walls.
        let share = |k: usize| if k.is_multiple_of(intervals) { 0.5 } else { 1.0 };
        let weight = |to: &[f64], (j, from): (usize, &Vec<f64>)| {
            let sum: f64 = (0..count).map(|k| share(k) * to[k] * from[k]).sum();
            2.0 * sum / intervals as f64 * if self == Self::Vertices { share(j) } else { 1.0 }
        };
        let from = cosines(self, count);
        let row = |to: &Vec<f64>| from.iter().enumerate().map(|from| weight(to, from)).collect();
        let weights: Vec<Vec<f64>> = cosines(to, side).iter().map(row).collect();
        let combine = |weights: &[f64], values: &[Complex64]| -> Complex64 {
            weights.iter().zip(values).map(|(weight, value)| value * weight).sum()
        };
        let columns: Vec<Vec<_>> = weights
            .iter()
            .map(|along_y| (0..count).map(|j| combine(along_y, values.row(j))).collect())
            .collect();
        Matrix::from_fn(side, |j, m| combine(&weights[j], &columns[m]))
    }
}

/// The same square and times, with this J and this many steps.
pub(super) fn resized(grid: &Grid, intervals: usize, steps: usize) -> Grid {
    Grid { intervals, steps, step: grid.step.times(Rational::from((grid.steps, steps))), ..grid.clone() }
}

/// The number of values in `source-halves`.
fn source_values(intervals: usize, steps: usize) -> u64 {
    (intervals as u64 + 1).pow(2) * (2 * steps as u64 + 1)
}

/// The first grid of a study: the case's own, coarsened until the fewest grids are within the limits.
pub(super) fn first_grid(case: &Grid, has_source: bool) -> Grid {
    let fits = |intervals: usize, steps: usize| {
        let values = source_values(intervals, steps);
        let is_small = values <= limits::SOURCE_FREE_VALUES && steps <= limits::SOURCE_FREE_STEPS;
        values <= limits::FOLDER_VALUES || (!has_source && is_small && intervals <= limits::INTERVALS)
    };
    let (mut intervals, mut steps) = (case.intervals, case.steps);
    while !fits(intervals << (FEWEST_GRIDS - 1), steps << (FEWEST_GRIDS - 1)) {
        (intervals, steps) = (intervals.div_ceil(2).max(intervals.min(FEWEST_INTERVALS)), steps.div_ceil(2));
    }
    resized(case, intervals, steps)
}

impl Refine {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Both => "both",
            Self::Space => "space",
            Self::Time => "time",
        }
    }

    /// The grids that a study may use, given its [`first_grid`].
    pub(super) fn grids(self, first: &Grid) -> Vec<Grid> {
        let Grid { intervals, steps, .. } = *first;
        // What is held fixed is fine, so that its error disturbs the other little.
        let grid = |k: usize| match self {
            Self::Both => resized(first, intervals << k, steps << k),
            Self::Space => resized(first, intervals << k, steps << 3),
            Self::Time => resized(first, intervals << 1, steps << (k + 1)),
        };
        let fits = |grid: &Grid| source_values(grid.intervals, grid.steps) <= limits::FOLDER_VALUES;
        (0..FEWEST_GRIDS).map(grid).chain((FEWEST_GRIDS..MOST_GRIDS).map(grid).take_while(fits)).collect()
    }
}
