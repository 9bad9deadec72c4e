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
        let count = fine.side();
        if self == Self::Vertices || side == count {
            let stride = (count - 1).checked_div(side - 1).unwrap_or(1);
            return Matrix::from_fn(side, |j, m| fine[(stride * j, stride * m)]);
        }
        // Centres do not nest. A cosine series interpolates with no error of its own order.
        let cosines = |side: usize| -> Vec<Vec<f64>> {
            let angle = |j: usize| std::f64::consts::PI * (j as f64 + 0.5) / side as f64;
            (0..side).map(|j| (1..count).map(|k| libm::cos(k as f64 * angle(j))).collect()).collect()
        };
        let weight = |a: &[f64], b: &[f64]| {
            (1.0 + 2.0 * a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>()) / count as f64
        };
        let from = cosines(count);
        let weights: Vec<Vec<f64>> =
            cosines(side).iter().map(|to| from.iter().map(|from| weight(to, from)).collect()).collect();
        let combine = |weights: &[f64], values: &[Complex64]| -> Complex64 {
            weights.iter().zip(values).map(|(weight, value)| value * weight).sum()
        };
        let columns: Vec<Vec<_>> = weights
            .iter()
            .map(|along_y| (0..count).map(|j| combine(along_y, fine.row(j))).collect())
            .collect();
        Matrix::from_fn(side, |j, m| combine(&weights[j], &columns[m]))
    }
}

impl Refine {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Both => "both",
            Self::Space => "space",
            Self::Time => "time",
        }
    }

    /// The grids that a study may use, over the square and the times of `case`.
    pub(super) fn grids(self, case: &Grid) -> Vec<Grid> {
        let fits = |&(intervals, steps): &(usize, usize)| {
            (intervals as u64 + 1).pow(2) * (2 * steps as u64 + 1) <= limits::FOLDER_VALUES
        };
        let (mut intervals, mut steps) = (case.intervals, case.steps);
        while !fits(&(intervals << (FEWEST_GRIDS - 1), steps << (FEWEST_GRIDS - 1))) {
            (intervals, steps) =
                (intervals.div_ceil(2).max(intervals.min(FEWEST_INTERVALS)), steps.div_ceil(2));
        }
        // What is held fixed is fine, so that its error disturbs the other little.
        let sizes = (0..MOST_GRIDS).map(|k| match self {
            Self::Both => (intervals << k, steps << k),
            Self::Space => (intervals << k, steps << 3),
            Self::Time => (intervals << 1, steps << (k + 1)),
        });
        let grid = |(intervals, steps)| {
            let step = case.step.times(Rational::from((case.steps, steps)));
            Grid { intervals, steps, step, ..case.clone() }
        };
        sizes.take_while(fits).map(grid).collect()
    }
}
