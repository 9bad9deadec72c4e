//! One step of a candidate, ready to be tried under any guess.

use std::collections::BTreeSet;
use std::sync::Arc;

use num_complex::Complex64;

use super::cause::{Cause, step_with};
use super::equation::{CodedStep, Equation, GridData, StepValues};
use super::model::{CaseModel, StepData};
use super::thresholds::{BLOW_UP, OTHER_EQUATION};
use crate::check::residual::Level;
use crate::check::rounding::StepScale;
use crate::number::{Magnitude, Matrix, Measured, Node, split_mix};

/// How many nodes are drawn from the whole grid, and from each edge, to screen a guess.
const DRAWS: [u64; 2] = [64, 6];

pub struct Window<'a> {
    /// The level that the step makes.
    pub level: usize,
    pub levels: [Arc<Level<Complex64>>; 3],
    data: StepData<'a>,
    pub scheme: Equation,
    scale: StepScale,
    /// The residual that counts as a ratio of 1, away from zeros.
    pub unit: f64,
    pub tolerance: f64,
    pub has_blown_up: bool,
}

impl<'a> Window<'a> {
    pub fn new(
        model: &'a CaseModel<'a>,
        levels: [Arc<Level<Complex64>>; 3],
        scale: StepScale,
        tolerance: f64,
    ) -> Self {
        let (n, [next, now, old]) = (scale.n, scale.levels.map(|level| level.norm));
        let has_blown_up =
            next > ((now + old) * (Magnitude::ONE + scale.model.sigma * 8.0) + scale.forcing) * BLOW_UP;
        let (data, scheme, unit) = (StepData::new(model, n), model.equation(n), scale.unit.to_f64());
        Self { level: n + 1, levels, data, scheme, scale, unit, tolerance, has_blown_up }
    }

    pub fn values(&self) -> impl StepValues {
        (self.levels.each_ref().map(|level| level.values()), &self.data)
    }

    pub fn step(&self, causes: &[Cause]) -> CodedStep {
        step_with(&self.scheme, causes)
    }

    /// The residual at a node, in units of the scale there.
    pub fn scaled(&self, step: &CodedStep, node: Node) -> Complex64 {
        let values = self.values();
        let scaled = step.residual(&values, node).unscale(self.unit);
        // The allowance near zeros is costly, and cannot matter to a ratio that is under 1 without it.
        if self.scale.is_uniform() || scaled.norm_sqr() < 1.0 {
            return scaled;
        }
        let sizes = |k: usize, node: Node| step.level(&values, k, node).size();
        scaled * (self.scale.unit / self.scale.at(node, values.last(), &sizes)).to_f64()
    }

    /// NaN if the guess needs data that the case lacks.
    pub fn ratio(&self, step: &CodedStep, node: Node) -> f64 {
        self.scaled(step, node).norm_sqr().sqrt()
    }

    pub fn ratios(&self, causes: &[Cause]) -> Matrix<f64> {
        let step = self.step(causes);
        Matrix::from_fn(self.levels[0].values().side(), |j, m| self.ratio(&step, (j, m)))
    }

    /// Whether the causes change the residual by more than the tolerance.
    pub fn is_touched_by(&self, causes: &[Cause]) -> bool {
        let (plain, faulty) = (self.step(&[]), self.step(causes));
        let change = |node| (self.scaled(&faulty, node) - self.scaled(&plain, node)).l1_norm();
        self.levels[0].values().nodes().any(|node| change(node) > self.tolerance)
    }

    /// Whether the cause would change the residual at one of these nodes if the levels were random.
    pub fn could_show(&self, cause: Cause, nodes: &[Node]) -> bool {
        let norm = self.levels[0].size.norm.to_f64();
        let values = RandomLevels { real: self.values(), size: if norm > 0.0 { norm } else { 1.0 } };
        let (plain, faulty) = (self.step(&[]), self.step(&[cause]));
        nodes.iter().any(|&node| {
            let [plain, faulty] = [plain, faulty].map(|step| step.residual(&values, node));
            (faulty - plain).l1_norm() > OTHER_EQUATION * plain.l1_norm()
        })
    }

    /// `first`, then the corners, some nodes of each edge, and some from anywhere.
    pub fn probes(&self, first: Node) -> Vec<Node> {
        let last = self.values().last();
        let index = |draw: u64| (split_mix(self.level as u64, draw) % (last as u64 + 1)) as usize;
        let along = [0, last].into_iter().chain((0..DRAWS[1]).map(index));
        let edges = along.flat_map(|k| [(0, k), (last, k), (k, 0), (k, last)]);
        let anywhere = (0..DRAWS[0]).map(|draw| (index(2 * draw), index(2 * draw + 1)));
        let others: BTreeSet<Node> = edges.chain(anywhere).filter(|&node| node != first).collect();
        [first].into_iter().chain(others).collect()
    }
}

/// A step's own data, with random values of about one size in place of its levels.
struct RandomLevels<V> {
    real: V,
    size: f64,
}

impl<V: StepValues> StepValues for RandomLevels<V> {
    fn last(&self) -> usize {
        self.real.last()
    }

    fn level(&self, k: usize, (j, m): Node) -> Complex64 {
        let draw = split_mix(k as u64, (j * (self.last() + 1) + m) as u64);
        Complex64::new((draw as i32).into(), ((draw >> 32) as i32).into()) / f64::from(i32::MAX) * self.size
    }

    fn table(&self, table: GridData, node: Node) -> Complex64 {
        self.real.table(table, node)
    }
}

/// The node with the largest ratio, and that ratio; NaN if one is.
pub fn worst(ratios: &Matrix<f64>) -> (Node, f64) {
    let place = ratios.entries().iter().enumerate().max_by_key(|(_, ratio)| ratio.abs().to_bits());
    let node = place.map_or((0, 0), |(k, _)| (k / ratios.side(), k % ratios.side()));
    (node, ratios[node])
}

/// How many of the values differ by more than rounding. Symmetric data repeat themselves, and
/// only distinct values are evidence.
pub fn distinct(values: impl IntoIterator<Item = f64>) -> usize {
    const KEPT_BITS: u32 = 10;
    let leading = |value: f64| value.abs().to_bits() >> (f64::MANTISSA_DIGITS - KEPT_BITS);
    values.into_iter().map(leading).collect::<BTreeSet<_>>().len()
}
