//! The equation of one step with every coefficient open to change, so that a fault can be put in.
//!
//! It is evaluated node by node, which lets a wrong guess be dropped after one node. A test holds it, with no
//! fault put in, to the scheme under every reading.

use num_complex::Complex64;

use crate::number::Node;
use crate::spec::{Matrices, Nonlinearity};

const I: Complex64 = Complex64::I;

/// The first or last row of D: its coefficients for the end node, the next one, and the far end.
pub type End = [f64; 3];
pub const MIRRORED: End = [-2.0, 2.0, 0.0];

/// Values on the grid that a step may draw on, besides the candidate's levels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GridData {
    /// g at tₙ plus this many half steps, from −2 to 2.
    Source(i8),
    FirstSource,
    TrueLaplacian,
    ExactBefore,
    ExactSecond,
    GivenSecond,
}

/// How level 1 is made.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum First {
    /// By step 0, from U⁻¹ = U⁰ − il·slope.
    Taylor,
    /// The same, with the true Δu₀ in the slope.
    Analytic,
    /// By step 0, from this U⁻¹.
    From(GridData),
    /// U¹ = U⁰ + il·slope.
    Euler,
    /// U¹ is this.
    Is(GridData),
}

#[derive(Debug, Clone, Copy)]
pub struct Equation {
    pub n: usize,
    pub has_paper_weights: bool,
    /// The case's weights for the steps 0, n − 1 and n + 1; NaN where the case has none.
    pub other_weights: [[f64; 3]; 3],
    /// α, β, γ. Here and below, three values belong to the levels n + 1, n and n − 1.
    pub weights: [f64; 3],
    pub sigma: f64,
    pub l: f64,
    /// The terms without a Laplacian: i, 0, −i.
    pub shifts: [Complex64; 3],
    pub matrices: Matrices,
    /// The factors of the second differences along x and y.
    pub axes: [f64; 2],
    /// The factor of D's diagonal.
    pub diagonal: f64,
    /// For each axis, the rows 0 and J of D.
    pub ends: [[End; 2]; 2],
    /// For each axis, whether Dᵀ stands in for D.
    pub transposed: [bool; 2],
    /// Whether L_W(X) is WX + XWᴴ.
    pub adjoint: bool,
    pub nonlinearity: Nonlinearity,
    /// f̂ = Σ f_weights·f(level); or, if `f_of_average`, f(Σ f_weights·level).
    pub f_weights: [f64; 3],
    pub f_of_average: bool,
    /// f(u) = linear·u − singular·ρ^(−2θ)·u, where ρ = √(|u|² + softening[1]) + softening[0].
    pub linear: Complex64,
    pub singular: Complex64,
    pub theta: f64,
    pub softening: [f64; 2],
    /// ĝ = source·Σ weight·table.
    pub source: Complex64,
    pub g_weights: [(GridData, f64); 3],
    pub g_transposed: bool,
    pub g_conjugated: bool,
    pub first: First,
    /// slope = start[0]·ΔU⁰ + start[1]·f(U⁰) − start[2]·start_source.
    pub start: [f64; 3],
    pub start_source: GridData,
}

/// What an equation is evaluated on.
pub trait StepValues {
    /// J.
    fn last(&self) -> usize;
    /// A value of level n + 1 (`k` = 0), n or n − 1.
    fn level(&self, k: usize, node: Node) -> Complex64;
    /// NaN if the case has no such table.
    fn table(&self, table: GridData, node: Node) -> Complex64;
}

/// The weights that take g from one table.
pub fn only(table: GridData) -> [(GridData, f64); 3] {
    [(table, 1.0), (table, 0.0), (table, 0.0)]
}

/// The weights that average g over two times, given in half steps from tₙ.
pub fn mean(first: i8, second: i8) -> [(GridData, f64); 3] {
    [(GridData::Source(first), 0.5), (GridData::Source(second), 0.5), (GridData::Source(0), 0.0)]
}

impl Equation {
    /// The part of L_D(U) that D's diagonal makes, and the rest.
    fn differences(&self, (j, m): Node, last: usize, u: &dyn Fn(Node) -> Complex64) -> [Complex64; 2] {
        let (mut own, mut beside) = (0.0, Complex64::ZERO);
        for (axis, index) in [j, m].into_iter().enumerate() {
            let end =
                |row: usize| (row == 0 || row == last).then(|| self.ends[axis][usize::from(row == last)]);
            let along = |k: usize| u(if axis == 0 { (k, m) } else { (j, k) }) * self.axes[axis];
            own += self.axes[axis] * end(index).map_or(-2.0, |end| end[0]);
            for other in [index.wrapping_sub(1), index + 1].into_iter().filter(|&other| other <= last) {
                let row = if self.transposed[axis] { other } else { index };
                beside += along(other) * end(row).map_or(1.0, |end| end[1]);
            }
            if let Some([_, _, far]) = end(index).filter(|end| end[2] != 0.0) {
                beside += along(last - index) * far;
            }
        }
        [u((j, m)) * (own * self.diagonal), beside]
    }

    /// L_A, L_B or L_C at a node.
    fn operator(&self, k: usize, node: Node, last: usize, u: &dyn Fn(Node) -> Complex64) -> Complex64 {
        let [own, beside] = self.differences(node, last, u);
        let shift = if self.adjoint { self.shifts[k].re.into() } else { self.shifts[k] };
        let own = shift * u(node) + own * (self.sigma * self.weights[k]);
        match (k, self.matrices) {
            (2, Matrices::Printed) => beside * (self.sigma * self.weights[2]) - own,
            (2, Matrices::Gathered) => beside * (self.sigma * self.weights[0]) + own,
            _ => beside * (self.sigma * self.weights[k]) + own,
        }
    }

    /// f(u)/u.
    fn rate(&self, u: Complex64) -> Complex64 {
        if u == Complex64::ZERO {
            return u;
        }
        let modulus = libm::hypot(u.re, u.im);
        let modulus =
            if self.softening[1] == 0.0 { modulus } else { (modulus * modulus + self.softening[1]).sqrt() };
        self.linear - self.singular * libm::pow(modulus + self.softening[0], -2.0 * self.theta)
    }

    fn f(&self, u: Complex64) -> Complex64 {
        self.rate(u) * u
    }

    /// Under the split scheme, f's flow over `steps` time steps; otherwise nothing.
    fn flow(&self, u: Complex64, steps: f64) -> Complex64 {
        if self.nonlinearity != Nonlinearity::Split {
            return u;
        }
        let angle = self.rate(u) * (steps * self.l);
        let (sin, cos) = libm::sincos(angle.re);
        Complex64::new(cos, sin) * libm::exp(-angle.im) * u
    }

    fn g(&self, values: &impl StepValues, table: GridData, (j, m): Node) -> Complex64 {
        let g = values.table(table, if self.g_transposed { (m, j) } else { (j, m) });
        self.source * if self.g_conjugated { g.conj() } else { g }
    }

    /// l·uₜ at the start.
    fn first_change(&self, values: &impl StepValues, node: Node) -> Complex64 {
        let laplacian = if self.first == First::Analytic {
            values.table(GridData::TrueLaplacian, node) * self.l
        } else {
            let [own, beside] = self.differences(node, values.last(), &|node| values.level(1, node));
            (own + beside) * (self.sigma / 2.0)
        };
        let forcing = self.f(values.level(1, node)) * self.start[1]
            - self.g(values, self.start_source, node) * self.start[2];
        I * (laplacian * self.start[0] + forcing * self.l)
    }

    /// 2l·(f̂ − ĝ).
    fn forcing(&self, values: &impl StepValues, node: Node, levels: [Complex64; 3]) -> Complex64 {
        let terms = self.f_weights.into_iter().zip(levels).filter(|(weight, _)| *weight != 0.0);
        let f: Complex64 = match self.nonlinearity {
            Nonlinearity::Split => Complex64::ZERO,
            _ if self.f_of_average => self.f(terms.map(|(weight, u)| u * weight).sum()),
            _ => terms.map(|(weight, u)| self.f(u) * weight).sum(),
        };
        let tables = self.g_weights.into_iter().filter(|(_, weight)| *weight != 0.0);
        (f - tables.map(|(table, weight)| self.g(values, table, node) * weight).sum::<Complex64>())
            * (2.0 * self.l)
    }
}

/// A step as a solver codes it: in three places, which need not agree.
#[derive(Debug, Clone, Copy)]
pub struct CodedStep {
    pub solve: Equation,
    pub right_side: Equation,
    pub start: Equation,
}

impl CodedStep {
    /// Level `k` at a node, with U⁻¹ made as the start says.
    pub fn level(&self, values: &impl StepValues, k: usize, node: Node) -> Complex64 {
        match (self.start.n, k, self.start.first) {
            (0, 2, First::From(table)) => values.table(table, node),
            (0, 2, _) => values.level(1, node) - self.start.first_change(values, node),
            _ => values.level(k, node),
        }
    }

    pub fn residual(&self, values: &impl StepValues, node: Node) -> Complex64 {
        let Self { solve, right_side, start } = self;
        let (last, u) = (values.last(), |k: usize, node: Node| self.level(values, k, node));
        match (start.n, start.first) {
            (0, First::Is(table)) => I * (u(0, node) - values.table(table, node)),
            (0, First::Euler) => I * (u(0, node) - u(1, node) - start.first_change(values, node)),
            _ => {
                solve.operator(0, node, last, &|node| solve.flow(u(0, node), -1.0))
                    + right_side.operator(1, node, last, &|node| u(1, node))
                    + right_side.operator(2, node, last, &|node| right_side.flow(u(2, node), 1.0))
                    + right_side.forcing(values, node, [0, 1, 2].map(|k| u(k, node)))
            }
        }
    }
}
