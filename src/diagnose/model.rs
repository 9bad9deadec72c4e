//! A case's own equations and tables, in the form that faults are put into.

use std::cell::OnceCell;

use num_complex::Complex64;
use rug::Rational;

use super::equation::{Equation, First, GridData, MIRRORED, StepValues, mean, only};
use crate::case::{Case, Problem, rounded_weights};
use crate::error::Result;
use crate::number::{DOUBLE_BITS, Matrix, Node};
use crate::spec::{Grid, Nonlinearity, Scheme, SourceTime, Start, Weights};

/// The case, at f64.
pub struct CaseModel<'a> {
    scheme: Scheme<Complex64>,
    theta: f64,
    /// The case begun some half steps later. A problem is never asked for a time outside its run.
    begin_later: Box<dyn Fn(i8) -> Option<Scheme<Complex64>> + 'a>,
    shifted: [OnceCell<Option<Scheme<Complex64>>>; 5],
}

impl<'a> CaseModel<'a> {
    pub fn new<P: Problem>(case: &'a Case<P>) -> Result<Self> {
        let begin_later = |half_steps: i8| {
            let start = case.grid.start.plus(&case.grid.step.times(Rational::from((half_steps, 2))));
            case.scheme_on(&Grid { start, ..case.grid.clone() }, DOUBLE_BITS).ok()
        };
        let (scheme, theta) = (case.scheme(DOUBLE_BITS)?, case.theta());
        Ok(Self { scheme, theta, begin_later: Box::new(begin_later), shifted: Default::default() })
    }

    fn weights(&self, n: usize) -> [f64; 3] {
        match &self.scheme.reading.weights {
            Weights::List(triples) if n >= triples.len() => [f64::NAN; 3],
            weights => rounded_weights(weights, n),
        }
    }

    /// Step `n` of the scheme.
    pub fn equation(&self, n: usize) -> Equation {
        let Scheme { mesh, reading, .. } = &self.scheme;
        let is_papers = |n: usize| self.weights(n) == rounded_weights(&Weights::Paper, n);
        let has_paper_weights = reading.weights == Weights::Paper || (is_papers(0) && is_papers(1));
        let before = match n {
            // The paper's formula at n = −1.
            0 if has_paper_weights => [0.5, 0.0, 0.5],
            0 if matches!(reading.weights, Weights::List(_)) => [f64::NAN; 3],
            _ => self.weights(n.saturating_sub(1)),
        };
        Equation {
            n,
            has_paper_weights,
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

    fn table(&self, table: GridData, n: usize) -> Option<Matrix<Complex64>> {
        let (data, n) = (&self.scheme.data, n as isize);
        let source = |scheme: &Scheme<Complex64>, n: isize| scheme.g(n).ok();
        match table {
            GridData::Source(half_steps) => {
                let whole = n + isize::from(half_steps / 2);
                let earliest = -isize::from(self.scheme.reading.source == SourceTime::Averaged);
                if half_steps % 2 == 0 && (earliest..self.scheme.mesh.grid.steps as isize).contains(&whole) {
                    source(&self.scheme, whole)
                } else {
                    // A source from arrays does not move with the start, and is unknown at other times.
                    source(self.shifted(half_steps)?, n)
                        .filter(|g| Some(g) != source(&self.scheme, n).as_ref())
                }
            }
            GridData::FirstSource => source(&self.scheme, 0),
            GridData::TrueLaplacian => data.laplacian.clone(),
            GridData::ExactBefore => data.exact(-1).ok()?,
            GridData::ExactSecond => data.exact(1).ok()?,
            GridData::GivenSecond => data.second.clone(),
        }
    }
}

/// The tables of one step, each made when it is first asked for.
pub struct StepData<'a> {
    model: &'a CaseModel<'a>,
    n: usize,
    made: [OnceCell<Option<Matrix<Complex64>>>; 10],
}

impl<'a> StepData<'a> {
    pub fn new(model: &'a CaseModel<'a>, n: usize) -> Self {
        Self { model, n, made: Default::default() }
    }
}

/// Three levels, n + 1 first, with their step's tables.
impl StepValues for ([&Matrix<Complex64>; 3], &StepData<'_>) {
    fn last(&self) -> usize {
        self.0[0].side() - 1
    }

    fn level(&self, k: usize, node: Node) -> Complex64 {
        self.0[k][node]
    }

    fn table(&self, table: GridData, node: Node) -> Complex64 {
        let StepData { model, n, made } = self.1;
        if model.scheme.data.source.is_none() && matches!(table, GridData::Source(_) | GridData::FirstSource)
        {
            return Complex64::ZERO;
        }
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
