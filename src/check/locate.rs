//! Where a bad level is wrong, and what it should have been.

use num_complex::Complex64;
use rug::Complex;

use super::arithmetic::Working;
use super::region::Region;
use super::residual::{Equations, Residual};
use super::tolerances::REGION_CONTRAST;
use crate::case::Problem;
use crate::engine::equation::{operators, step};
use crate::engine::{CosineSolver, LinearSolver, RefinementSolver};
use crate::error::Result;
use crate::number::{DOUBLE_BITS, Magnitude, Matrix, Node, Number, nearest};
use crate::spec::difference::neighbours;

/// The first bad level.
#[derive(Debug, Clone)]
pub struct Failure {
    pub level: usize,
    pub ratio: f64,
    pub region: Region,
    /// The nodes at fault, the worst first.
    pub nodes: Vec<Node>,
    /// The value at the worst node.
    pub observed: Complex,
    /// What the scheme makes there from the candidate's own earlier levels; absent beside a NaN.
    pub expected: Option<Complex>,
    /// The residual's modulus at each node, relative to `peak`: 1 at a NaN, and 0 elsewhere if there is one.
    pub magnitudes: Matrix<f64>,
    /// The residual's max norm.
    pub peak: Magnitude,
}

/// The nodes over `limit` or near the worst, the worst first.
fn support(sizes: &Matrix<f64>, limit: f64) -> Vec<Node> {
    let worst = sizes.entries().iter().copied().fold(0.0, f64::max);
    // Sizes relative to the peak are known to f64's precision at best.
    let floor = limit.min(worst / REGION_CONTRAST).max(f64::EPSILON * worst * sizes.side() as f64);
    let mut nodes: Vec<Node> = sizes.nodes().filter(|&node| sizes[node] >= floor).collect();
    nodes.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
    nodes
}

fn moduli(matrix: &Matrix<Complex64>) -> Matrix<f64> {
    matrix.map(|z| z.norm_sqr().sqrt())
}

/// The nodes at which a finite residual is too large.
fn bad_nodes<N: Working>(residual: &Residual<N>, tolerance: f64) -> Vec<Node> {
    let peak = N::norm(&residual.values);
    let (sizes, limit) =
        (moduli(&N::in_units(&residual.values, peak)), (residual.scale.unit * tolerance / peak).to_f64());
    support(&Matrix::from_fn(sizes.side(), |j, m| sizes[(j, m)] * residual.share((j, m))), limit)
}

impl Failure {
    /// The failure of a level whose residual is its error.
    pub fn direct(level: usize, residual: &Residual<Complex>, tolerance: f64) -> Self {
        let (values, peak) = (residual.levels[0].values(), Working::norm(&residual.values));
        let (magnitudes, nodes) = if peak == Magnitude::INFINITE {
            let culprit =
                residual.levels.iter().map(|level| level.values()).find(|values| !values.is_finite());
            let marks =
                culprit.unwrap_or(&residual.values).map(|z| if Number::is_finite(z) { 0.0 } else { 1.0 });
            let nodes = support(&marks, 1.0);
            (marks, nodes)
        } else {
            (moduli(&Complex::in_units(&residual.values, peak)), bad_nodes(residual, tolerance))
        };
        let worst = nodes[0];
        Self {
            level,
            ratio: residual.ratio().to_f64(),
            region: Region::of(&nodes, values.side() - 1),
            nodes,
            observed: values[worst].clone(),
            expected: (peak < Magnitude::INFINITE).then(|| values[worst].clone() - &residual.values[worst]),
            magnitudes,
            peak,
        }
    }

    fn narrow_to(&mut self, nodes: Vec<Node>) {
        self.region = Region::of(&nodes, self.magnitudes.side() - 1);
        self.nodes = nodes;
    }
}

pub fn failure<P: Problem>(
    equations: &Equations<P, Complex>,
    level: usize,
    residual: &Residual<Complex>,
    tolerance: f64,
) -> Result<Failure> {
    let mut failure = Failure::direct(level, residual, tolerance);
    if level == 0 && failure.expected.is_some() {
        failure.expected = Some(equations.scheme.data.initial[failure.nodes[0]].clone());
    }
    if !equations.is_stepped(level) || failure.expected.is_none() {
        return Ok(failure);
    }
    let (scheme, last) = (&equations.scheme, equations.case.intervals());
    let operators = operators(scheme, level - 1);
    let error = CosineSolver::new(last, DOUBLE_BITS)
        .solve(&nearest(&operators.a.beside), Complex::in_units(&residual.values, failure.peak));
    // L_A spreads a wrong value over five residuals, and its inverse spreads a wrong equation over all values.
    let wrong_values = support(&moduli(&error), (residual.scale.unit * tolerance / failure.peak).to_f64());
    let is_narrower = |nodes: &[Node]| {
        let region = Region::of(nodes, last);
        !region.is_broad() && !nodes.is_empty() && nodes.len() < failure.nodes.len()
    };
    if is_narrower(&wrong_values) {
        failure.narrow_to(wrong_values);
    } else if level == 1 && equations.candidate.selection.has_equation(2) {
        // A fault that the start shares reaches one node further in step 0 than in later steps.
        let later = equations.residual(2)?;
        if (Magnitude::from(tolerance)..Magnitude::INFINITE).contains(&later.ratio()) {
            let nodes = bad_nodes(&later, tolerance);
            if is_narrower(&nodes) && touches(&nodes, &failure.nodes, last) {
                failure.narrow_to(nodes);
            }
        }
    }
    // The step is made in high precision, since a solve in f64 errs by ε·‖R‖, which a large σ makes large.
    let (solver, earlier) =
        (RefinementSolver::new(last, scheme.mesh.bits), [1, 2].map(|k| &residual.levels[k].level));
    let (worst, made) = (failure.nodes[0], step(scheme, &solver, level - 1, &operators, earlier)?);
    failure.observed = residual.levels[0].values()[worst].clone();
    failure.expected = Some(made[worst].clone());
    Ok(failure)
}

/// Whether each of `nodes` is in `core` or beside it.
fn touches(core: &[Node], nodes: &[Node], last: usize) -> bool {
    let core: std::collections::BTreeSet<_> = core.iter().collect();
    nodes.iter().all(|&(j, m)| {
        let ((west, east), (south, north)) = (neighbours(j, last), neighbours(m, last));
        [(j, m), (west, m), (east, m), (j, south), (j, north)].iter().any(|node| core.contains(node))
    })
}
