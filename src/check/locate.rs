//! Where a bad level is wrong, and what it should have been.

use num_complex::Complex64;
use rug::Complex;

use super::region::Region;
use super::residual::Residual;
use super::tolerances::NOISE_SPREAD;
use super::verdict::Ratio;
use crate::engine::equation::{operators, step};
use crate::engine::{Checking, CosineSolver, LinearSolver};
use crate::error::Result;
use crate::number::{DOUBLE_BITS, Magnitude, Matrix, Measured, Node};
use crate::spec::Scheme;
use crate::spec::difference::neighbours;

/// A node belongs to the region of a fault if it is over the tolerance, or within this factor of the
/// worst node. Without the second rule, a broad fault just over the tolerance would look like one node.
const REGION_CONTRAST: f64 = 4.0;

/// The first bad level.
#[derive(Debug, Clone)]
pub struct Failure {
    pub ratio: Ratio,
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
fn bad_nodes<N: Measured>(residual: &Residual<N>, tolerance: f64) -> Vec<Node> {
    let peak = residual.norms.largest;
    let (sizes, limit) =
        (moduli(&N::in_units(&residual.values, peak)), (residual.unit * tolerance / peak).to_f64());
    support(&Matrix::from_fn(sizes.side(), |j, m| sizes[(j, m)] * residual.share((j, m))), limit)
}

impl Failure {
    /// The failure of a level whose residual is its error.
    pub(super) fn direct<N: Measured>(ratio: Ratio, residual: &Residual<N>) -> Self {
        let (values, peak) = (residual.levels[0].values(), residual.norms.largest);
        let (magnitudes, nodes) = if peak == Magnitude::INFINITE {
            let culprit =
                residual.levels.iter().map(|level| level.values()).find(|values| !values.is_finite());
            let marks = culprit.unwrap_or(&residual.values).map(|z| if z.is_finite() { 0.0 } else { 1.0 });
            let nodes = support(&marks, 1.0);
            (marks, nodes)
        } else {
            (moduli(&N::in_units(&residual.values, peak)), bad_nodes(residual, ratio.tolerance))
        };
        let worst = nodes[0];
        Self {
            ratio,
            region: Region::of(&nodes, values.side() - 1),
            nodes,
            observed: values[worst].to_complex(),
            expected: (peak < Magnitude::INFINITE)
                .then(|| (values[worst].clone() - &residual.values[worst]).to_complex()),
            magnitudes,
            peak,
        }
    }

    /// The failure of any level that has an equation.
    pub(super) fn of<N: Checking>(scheme: &Scheme<N>, ratio: Ratio, residual: &Residual<N>) -> Result<Self> {
        let mut failure = Self::direct(ratio, residual);
        if ratio.level == 0 && failure.expected.is_some() {
            failure.expected = Some(scheme.data.initial[failure.nodes[0]].to_complex());
        }
        if residual.step.is_none() || failure.expected.is_none() {
            return Ok(failure);
        }
        let (n, last) = (ratio.level - 1, scheme.mesh.intervals());
        let operators = operators(scheme, n);
        let error = CosineSolver::new(last, DOUBLE_BITS)
            .solve(&operators.a.beside.to_double(), N::in_units(&residual.values, failure.peak));
        // L_A spreads a wrong value over five residuals, and its inverse spreads a wrong equation over all values.
        failure
            .narrow_to(support(&moduli(&error), (residual.unit * ratio.tolerance / failure.peak).to_f64()));
        // The step is made in the residual's arithmetic, since a solve in f64 errs by ε·‖R‖, which a large σ makes large.
        let (solver, earlier) =
            (N::solver(last, scheme.mesh.bits), [1, 2].map(|k| &residual.levels[k].cached));
        let (worst, made) = (failure.nodes[0], step(scheme, &solver, n, &operators, earlier)?);
        Ok(Self {
            observed: residual.levels[0].values()[worst].to_complex(),
            expected: Some(made[worst].to_complex()),
            ..failure
        })
    }

    /// Takes a hint from a later level. A fault that the start shares reaches one node further in step 0 than in step 1.
    pub(super) fn sharpen<N: Measured>(&mut self, later: Ratio, residual: &Residual<N>) {
        if (self.ratio.level, later.level) == (1, 2) && !later.passes() && later.value.is_finite() {
            let (worst, mut nodes) = (self.nodes[0], bad_nodes(residual, later.tolerance));
            // The observed and the expected value are those of the worst node, which must stay first.
            nodes.sort_by_key(|&node| node != worst);
            if nodes.first() == Some(&worst) && touches(&nodes, &self.nodes, self.magnitudes.side() - 1) {
                self.narrow_to(nodes);
            }
        }
    }

    fn narrow_to(&mut self, nodes: Vec<Node>) {
        let region = Region::of(&nodes, self.magnitudes.side() - 1);
        if !region.is_broad() && !nodes.is_empty() && nodes.len() < self.nodes.len() {
            (self.region, self.nodes) = (region, nodes);
        }
    }

    /// Whether one node stands so far above all others that rounding cannot be the cause.
    pub(super) fn is_one_value(&self) -> bool {
        self.magnitudes.entries().iter().filter(|&&size| size * NOISE_SPREAD > 1.0).count() == 1
    }
}

/// Whether each of `nodes` is in `core` or beside it.
fn touches(core: &[Node], nodes: &[Node], last: usize) -> bool {
    let core: std::collections::BTreeSet<_> = core.iter().collect();
    nodes.iter().all(|&(j, m)| {
        let ((west, east), (south, north)) = (neighbours(j, last), neighbours(m, last));
        [(j, m), (west, m), (east, m), (j, south), (j, north)].iter().any(|node| core.contains(node))
    })
}
