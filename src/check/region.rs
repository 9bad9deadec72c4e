//! The part of the grid that a set of nodes marks out.

use std::collections::BTreeSet;

use crate::number::Node;

/// A line of the grid.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Line {
    J(usize),
    M(usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Region {
    Node(Node),
    Corner(Node),
    Corners,
    Edge(Line),
    Boundary,
    /// A line that is not an edge.
    Line(Line),
    /// Two lines side by side or apart, as at the seam of two subdomains.
    Lines(Line, Line),
    Interior,
    /// A few nodes, of both the interior and the boundary.
    Scattered,
    /// Both the interior and the boundary.
    Everywhere,
}

impl Region {
    /// The narrowest region that holds all of `nodes`, on a grid with `last` intervals.
    pub fn of(nodes: &[Node], last: usize) -> Self {
        let is_end = |index: usize| index == 0 || index == last;
        let all = |test: &dyn Fn(usize, usize) -> bool| nodes.iter().all(|&(j, m)| test(j, m));
        let line = |line: Line, index: usize| if is_end(index) { Self::Edge(line) } else { Self::Line(line) };
        match *nodes {
            [(j, m)] if is_end(j) && is_end(m) => Self::Corner((j, m)),
            [node] => Self::Node(node),
            _ if nodes.len() == (last + 1).pow(2) => Self::Everywhere,
            _ if last > 1 && all(&|j, m| is_end(j) && is_end(m)) => Self::Corners,
            [(first, _), ..] if all(&|j, _| j == first) => line(Line::J(first), first),
            [(_, first), ..] if all(&|_, m| m == first) => line(Line::M(first), first),
            _ if all(&|j, m| is_end(j) || is_end(m)) => Self::Boundary,
            _ => two_lines(nodes, last).unwrap_or(match () {
                () if all(&|j, m| !is_end(j) && !is_end(m)) => Self::Interior,
                () if 8 * nodes.len() <= (last + 1).pow(2) => Self::Scattered,
                () => Self::Everywhere,
            }),
        }
    }

    pub fn is_broad(self) -> bool {
        matches!(self, Self::Interior | Self::Scattered | Self::Everywhere)
    }
}

/// The two lines that hold all of `nodes`, if there are such and the nodes fill more than half of them.
fn two_lines(nodes: &[Node], last: usize) -> Option<Region> {
    let lines = |index: fn(&Node) -> usize, line: fn(usize) -> Line| match Vec::from_iter(
        nodes.iter().map(index).collect::<BTreeSet<_>>(),
    )[..]
    {
        [low, high] if nodes.len() > last + 1 => Some(Region::Lines(line(low), line(high))),
        _ => None,
    };
    lines(|node| node.0, Line::J).or_else(|| lines(|node| node.1, Line::M))
}
