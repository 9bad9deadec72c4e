//! Where a solver's error lies.

use super::comparison::Comparison;
use super::coverage::modulus;
use super::grids::Nodes;
use super::problem::Level;
use crate::number::Node;

/// The nodes of a wall are those in this many outermost lines.
const WALL_LINES: usize = 2;
/// An error is at the walls if they hold this share of its squares, and at one wall if that holds the second share.
const AT_WALLS: f64 = 0.9;
const AT_WALL: f64 = 0.02;
/// An error under this share of the solution may be the rounding of f32, and has no place.
const FAINT: f64 = 1e-6;

#[derive(Debug, Clone)]
pub struct Place {
    /// The x and y of the largest error on the finest grid.
    pub x: f64,
    pub y: f64,
    /// The walls that hold nearly all the error of a very short run, if any do.
    pub walls: Vec<&'static str>,
}

impl Place {
    pub(super) fn of(Comparison { grid, level, solution }: &Comparison, nodes: Nodes) -> Self {
        let (error, axis) = (level.minus(solution).map(modulus), nodes.axis(grid));
        let (j, m) = error.nodes().max_by(|&a, &b| error[a].total_cmp(&error[b])).unwrap_or_default();
        Self { x: axis[j].to_f64(), y: axis[m].to_f64(), walls: Vec::new() }
    }

    pub(super) fn find_walls(&mut self, error: &Level, size: f64) {
        let last = error.side() - 1;
        let is_at = |(j, m): Node| [j, last - j, m, last - m].map(|distance| distance < WALL_LINES);
        let sum = |holds: &dyn Fn(Node) -> bool| -> f64 {
            error.nodes().filter(|&node| holds(node)).map(|node| error[node].norm_sqr()).sum()
        };
        let all = sum(&|_| true);
        if error.largest() > FAINT * size && sum(&|node| is_at(node).contains(&true)) > AT_WALLS * all {
            let names = ["x = lower", "x = upper", "y = lower", "y = upper"].into_iter().enumerate();
            let holding = names.filter(|&(wall, _)| sum(&|node| is_at(node)[wall]) > AT_WALL * all);
            self.walls = holding.map(|(_, name)| name).collect();
        }
    }
}
