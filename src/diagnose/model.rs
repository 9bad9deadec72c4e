//! A case's own equations and tables, in the form that faults are put into.

use std::cell::OnceCell;

use num_complex::Complex64;
use rug::Rational;

use super::equation::{Equation, First, GridData, MIRRORED, Values, mean, only};
use crate::case::{Case, Problem, rounded_weights};
use crate::number::{DOUBLE_BITS, Matrix, Node};
use crate::spec::{Grid, Nonlinearity, Scheme, SourceTime, Start, Weights};

type Level = Matrix<Complex64>;

/// The case, at f64.
pub struct Model<'a> {
    scheme: &'a Scheme<Complex64>,
    theta: f64,
    /// The case begun some half steps later. A problem is never asked for a time outside its run.
    begin_later: Box<dyn Fn(i8) -> Option<Scheme<Complex64>> + 'a>,
    shifted: [OnceCell<Option<Scheme<Complex64>>>; 5],
}

impl<'a> Model<'a> {
    pub fn new<P: Problem>(case: &'a Case<P>, scheme: &'a Scheme<Complex64>) -> Self {
        let begin_later = |half_steps: i8| {
            let start = case.grid.start.plus(&case.grid.step.times(Rational::from((half_steps, 2))));
            case.scheme_on(&Grid { start, ..case.grid.clone() }, DOUBLE_BITS).ok()
        };
        Self { scheme, theta: case.theta(), begin_later: Box::new(begin_later), shifted: Default::default() }
    }

    fn weights(&self, n: usize) -> [f64; 3] {
        let weights = &self.scheme.reading.weights;
        let n = if let Weights::List(triples) = weights { n.min(triples.len() - 1) } else { n };
        rounded_weights(weights, n)
    }

    /// Step `n` of the scheme.
    pub fn equation(&self, n: usize) -> Equation {
        let Scheme { mesh, reading, .. } = self.scheme;
        let before = match n {
            // The paper's formula at n = −1.
            0 if reading.weights == Weights::Paper => [0.5, 0.0, 0.5],
            _ => self.weights(n.saturating_sub(1)),
        };
        Equation {
            n,
            other_weights: [self.weights(0), before, self.weights(n + 1)],
            weights: self.weights(n),
            sigma: mesh.sigma.re,
            l: mesh.l.re,
            shifts: [Complex64::I, Complex64::ZERO, -Complex64::I],
            matrices: reading.matrices,
            axes: [1.0; 2],
            diagonal: 1.0,
            ends: [[MIRRORED; 2]; 2],
            transposed: [false; 2],
            adjoint: false,
            nonlinearity: reading.nonlinearity,
            f_weights: if reading.nonlinearity == Nonlinearity::Centred {
                [0.0, 1.0, 0.0]
            } else {
                [0.0, 0.5, 0.5]
            },
            f_of_average: false,
            linear: Complex64::ONE,
            singular: Complex64::ONE,
            theta: self.theta,
            softening: [0.0; 2],
            source: Complex64::ONE,
            g_weights: if reading.source == SourceTime::Averaged {
                mean(0, -2)
            } else {
                only(GridData::Source(0))
            },
            g_transposed: false,
            g_conjugated: false,
            first: match reading.start {
                Start::Taylor => First::Taylor,
                Start::Analytic => First::Analytic,
                Start::Exact => First::Is(GridData::ExactSecond),
                Start::Given => First::Is(GridData::GivenSecond),
            },
            start: [1.0; 3],
            start_source: GridData::Source(0),
        }
    }

    fn shifted(&self, half_steps: i8) -> Option<&Scheme<Complex64>> {
        self.shifted[(half_steps + 2) as usize].get_or_init(|| (self.begin_later)(half_steps)).as_ref()
    }

    fn table(&self, table: GridData, n: usize) -> Option<Level> {
        let (data, n) = (&self.scheme.data, n as isize);
        let source = |scheme: &Scheme<Complex64>, n: isize| {
            Some(scheme.data.source(n).ok()?.unwrap_or_else(|| data.initial.map(|_| Complex64::ZERO)))
        };
        match table {
            GridData::Source(half_steps) => {
                let whole = n + isize::from(half_steps / 2);
                let earliest = -isize::from(self.scheme.reading.source == SourceTime::Averaged);
                if half_steps % 2 == 0 && (earliest..self.scheme.mesh.grid.steps as isize).contains(&whole) {
                    source(self.scheme, whole)
                } else {
                    source(self.shifted(half_steps)?, n)
                }
            }
            GridData::FirstSource => source(self.scheme, 0),
            GridData::TrueLaplacian => data.laplacian.clone(),
            GridData::ExactBefore => data.exact(-1).ok()?,
            GridData::ExactSecond => data.exact(1).ok()?,
            GridData::GivenSecond => data.second.clone(),
        }
    }
}

/// The tables of one step, each made when it is first asked for.
pub struct StepData<'a> {
    model: &'a Model<'a>,
    n: usize,
    made: [OnceCell<Option<Level>>; 10],
}

impl<'a> StepData<'a> {
    pub fn new(model: &'a Model<'a>, n: usize) -> Self {
        Self { model, n, made: Default::default() }
    }
}

/// Three levels, n + 1 first, with their step's tables.
impl Values for ([&Level; 3], &StepData<'_>) {
    fn last(&self) -> usize {
        self.0[0].side() - 1
    }

    fn level(&self, k: usize, node: Node) -> Complex64 {
        self.0[k][node]
    }

    fn table(&self, table: GridData, node: Node) -> Complex64 {
        let StepData { model, n, made } = self.1;
        let slot = match table {
            GridData::Source(half_steps) => (half_steps + 2) as usize,
            GridData::FirstSource => 5,
            GridData::TrueLaplacian => 6,
            GridData::ExactBefore => 7,
            GridData::ExactSecond => 8,
            GridData::GivenSecond => 9,
        };
        made[slot]
            .get_or_init(|| model.table(table, *n))
            .as_ref()
            .map_or(f64::NAN.into(), |values| values[node])
    }
}
