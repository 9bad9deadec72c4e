//! The problem of a study, and what a solver is given of it on one grid.

use std::path::Path;
use std::sync::Arc;

use num_complex::Complex64;
use serde_json::{Map, Value, json};

use super::grids::Nodes;
use crate::case::{Case, Formulas, ProblemKind, parse_case};
use crate::error::{Error, Result};
use crate::number::{DOUBLE_BITS, Exact, Matrix};
use crate::protocol::{case_toml, fields};
use crate::spec::{Grid, Reading, Start, Weights};

pub(super) type Level = Matrix<Complex64>;

/// What is known of a problem, as a formula.
#[derive(Debug, Clone)]
pub(super) enum Known {
    Solution(String),
    /// There is no source.
    Initial(String),
}

/// A problem that can be posed on any grid over its square and its times.
#[derive(Debug, Clone)]
pub(super) struct Continuum {
    pub name: String,
    pub grid: Grid,
    pub theta: Exact,
    pub known: Known,
    /// The same as the user's case has it, so that an error points into that file.
    pub stated: Option<Arc<Formulas>>,
    /// For solvers of the paper's scheme.
    pub reading: Reading,
}

/// The wavenumber of the first cosine between the walls.
fn wavenumber(grid: &Grid) -> String {
    format!("(pi/{})", grid.upper.minus(&grid.lower).as_formula())
}

/// The cosine mode with these wave numbers, as it turns under i·u_t + Δu = 0.
pub(super) fn free_mode(grid: &Grid, [p, q]: [usize; 2]) -> String {
    let (k, lower, start) = (wavenumber(grid), grid.lower.as_formula(), grid.start.as_formula());
    format!(
        "exp(-i*({p}^2 + {q}^2)*{k}^2*(t - {start}))*cos({p}*{k}*(x - {lower}))*cos({q}*{k}*(y - {lower}))"
    )
}

/// The solution that is `value` everywhere at the start, with no source.
pub(super) fn constant(grid: &Grid, theta: &Exact, value: &str) -> String {
    let (power, start) = (theta.times(-2).as_formula(), grid.start.as_formula());
    format!("{value}*exp(i*(1 - abs({value})^{power})*(t - {start}))")
}

impl Continuum {
    pub fn of(case: &Case) -> Result<Self> {
        let Case { name, grid, theta, reading, problem } = case;
        let complex = |[re, im]: &[Exact; 2]| format!("({} + i*{})", re.as_formula(), im.as_formula());
        let solution = match &problem.variant {
            _ if !problem.has_exact_solution() => None,
            ProblemKind::Arrays { .. } => None,
            ProblemKind::Formula(formulas) => formulas.exact_text().map(String::from),
            ProblemKind::Constant(value) if *value == <[Exact; 2]>::default() => Some("0".into()),
            ProblemKind::Constant(value) => Some(constant(grid, theta, &complex(value))),
            ProblemKind::Mode { amplitude, wave } => {
                Some(format!("{}*{}", complex(amplitude), free_mode(grid, *wave)))
            }
            ProblemKind::TwoParticles => {
                let (k, lower) = (wavenumber(grid), grid.lower.as_formula());
                Some(format!("exp(-8*i*{k}^2*t)*sin({k}*(x - {lower}))^2*sin({k}*(y - {lower}))^2"))
            }
        };
        let Some(solution) = solution else {
            let cause = "a study needs an exact solution, and this case has none; take kind = \"formula\" with \
                         the key `exact`, or leave the case out";
            return Err(Error::input(name, cause));
        };
        if matches!(reading.weights, Weights::List(_)) || reading.start == Start::Given {
            return Err(Error::input(name, "a list of weights or a given second level cannot be refined"));
        }
        let (name, grid, theta, reading) = (name.clone(), grid.clone(), theta.clone(), reading.clone());
        let stated =
            if let ProblemKind::Formula(formulas) = &problem.variant { Some(formulas.clone()) } else { None };
        Ok(Self { name, grid, theta, known: Known::Solution(solution), stated, reading })
    }

    pub fn on(&self, grid: &Grid, nodes: Nodes) -> Result<GridProblem> {
        let case_file = self.case_file(grid);
        let case = parse_case(&self.name, &case_file, Path::new(""), &[])?;
        let ProblemKind::Formula(formulas) = case.problem.variant.clone() else {
            return Err(Error::input(&self.name, "expected a formula"));
        };
        let formulas = self.stated.clone().unwrap_or(formulas);
        let initial = formulas.solution(&nodes.axis(grid), DOUBLE_BITS)?(&grid.start)?;
        let [initial_formula, source_formula] = formulas.texts(&grid.start)?;
        Ok(GridProblem { initial_formula, source_formula, case, case_file, formulas, nodes, initial })
    }

    fn case_file(&self, grid: &Grid) -> String {
        let (key, text) = match &self.known {
            Known::Solution(text) => ("exact", text),
            Known::Initial(text) => ("initial", text),
        };
        // A formula has no character that JSON and TOML quote differently.
        case_toml(grid, &self.theta, &format!("kind = \"formula\"\n{key} = {}", json!(text)), &self.reading)
    }
}

/// The problem on one grid of a study, as a solver is given it.
#[derive(Debug, Clone)]
pub struct GridProblem {
    case: Case,
    pub(super) case_file: String,
    formulas: Arc<Formulas>,
    initial_formula: String,
    source_formula: String,
    nodes: Nodes,
    initial: Level,
}

impl GridProblem {
    /// The same problem as a case, which has J, the steps, h, l and θ. Its own arrays are at the vertices.
    pub fn case(&self) -> &Case {
        &self.case
    }

    /// The x of each row of a level, which is also the y of each column.
    pub fn coordinates(&self) -> Vec<f64> {
        self.nodes.axis(&self.case.grid).iter().map(Exact::to_f64).collect()
    }

    /// u₀ at the nodes.
    pub fn initial(&self) -> &Matrix<Complex64> {
        &self.initial
    }

    /// g at the nodes, at t₀ + k·l/2 for k = 0 … 2·steps. Each call computes them afresh.
    pub fn source_halves(&self) -> Result<Vec<Matrix<Complex64>>> {
        (0..=2 * self.case.steps()).map(self.source()?).collect()
    }

    /// g at t₀ + k·l/2, given k.
    pub(super) fn source(&self) -> Result<impl Fn(usize) -> Result<Level>> {
        let grid = &self.case.grid;
        let source = self.formulas.source(&self.nodes.axis(grid), DOUBLE_BITS)?;
        Ok(move |k: usize| match &source {
            Some(source) => source(&grid.step.times(rug::Rational::from((k, 2))).plus(&grid.start)),
            None => Ok(self.initial.map(|_| Complex64::ZERO)),
        })
    }

    /// The fields of `case.json`: those of `conform`, and more.
    #[doc(hidden)]
    pub fn fields(&self) -> Map<String, Value> {
        let grid = &self.case.grid;
        let further = [
            ("lower", json!(grid.lower.to_f64())),
            ("upper", json!(grid.upper.to_f64())),
            ("start", json!(grid.start.to_f64())),
            ("nodes", json!(self.nodes.name())),
            ("initial_formula", json!(self.initial_formula)),
            ("source_formula", json!(self.source_formula)),
        ];
        let mut fields = fields(&self.case, "a loss of order");
        fields.extend(further.map(|(name, value)| (name.into(), value)));
        fields
    }

    /// Whether the exact solution at the last time is u₀, to within rounding.
    pub(super) fn ends_as_it_began(&self) -> Result<bool> {
        let is_same = |last: Level| last.minus(&self.initial).largest() <= 1e-11 * last.largest();
        Ok(self.solution()?.is_some_and(is_same))
    }

    /// The exact solution at the last time, if it is known.
    pub(super) fn solution(&self) -> Result<Option<Level>> {
        let grid = &self.case.grid;
        let end = grid.step.times(grid.steps).plus(&grid.start);
        let at_end = || self.formulas.solution(&self.nodes.axis(grid), DOUBLE_BITS)?(&end);
        self.formulas.exact_text().map(|_| at_end()).transpose()
    }
}
