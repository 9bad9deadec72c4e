//! The problem of a study, and what a solver is given of it on one grid.

use std::cell::OnceCell;
use std::path::Path;
use std::sync::Arc;

use num_complex::Complex64;
use rug::{Integer, Rational};
use serde_json::{Map, Value, json};

use super::grids::{Nodes, first_grid};
use super::reference::Reference;
use crate::case::{Case, Formulas, ProblemKind, parse_case};
use crate::error::{Error, Result};
use crate::number::{DOUBLE_BITS, Exact, Matrix};
use crate::protocol::{Interruption, case_toml, fields};
use crate::spec::{Grid, Reading, Start, Weights};

pub(super) type Level = Matrix<Complex64>;

/// What is known of a problem, as a formula.
#[derive(Debug, Clone)]
pub(super) enum Known {
    Solution(String),
    /// There is no source, and the solution is a [`Reference`].
    Initial(String),
}

/// A problem that can be posed on any grid over its square and its times.
#[derive(Debug, Clone)]
pub(super) struct Continuum {
    pub name: String,
    /// The first grid of a study.
    pub grid: Grid,
    pub theta: Exact,
    pub known: Known,
    /// False only where g is known to be 0.
    pub has_source: bool,
    /// The same as the user's case has it, so that an error points into that file.
    stated: Option<Arc<Formulas>>,
    /// For solvers of the paper's scheme.
    pub reading: Reading,
    pub interruption: Interruption,
    reference: OnceCell<Reference>,
}

/// The solution at the last time, at the nodes of one grid.
pub(super) struct Solution {
    pub level: Level,
    /// Its estimated L² error as a share of its size, unless it is exact.
    pub error: Option<f64>,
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
fn constant(grid: &Grid, theta: &Exact, value: &str) -> String {
    let (power, start) = (theta.times(-2).as_formula(), grid.start.as_formula());
    format!("{value}*exp(i*(1 - abs({value})^{power})*(t - {start}))")
}

impl Continuum {
    pub fn of(case: &Case, interruption: Interruption) -> Result<Self> {
        let Case { name, grid, theta, reading, problem } = case;
        let complex = |[re, im]: &[Exact; 2]| format!("({} + i*{})", re.as_formula(), im.as_formula());
        let known = match &problem.variant {
            ProblemKind::Arrays { .. } => None,
            ProblemKind::Formula(formulas) => {
                (formulas.exact_text().map(|text| Known::Solution(text.into())))
                    .or(formulas.source_free_text().map(|text| Known::Initial(text.into())))
            }
            ProblemKind::Constant(value) if *value == <[Exact; 2]>::default() => {
                Some(Known::Solution("0".into()))
            }
            ProblemKind::Constant(value) => Some(Known::Solution(constant(grid, theta, &complex(value)))),
            ProblemKind::Mode { amplitude, wave } => {
                let mode = format!("{}*{}", complex(amplitude), free_mode(grid, *wave));
                Some(if problem.has_exact_solution() { Known::Solution(mode) } else { Known::Initial(mode) })
            }
            ProblemKind::TwoParticles => {
                let (k, lower) = (wavenumber(grid), grid.lower.as_formula());
                Some(Known::Solution(format!(
                    "exp(-8*i*{k}^2*t)*sin({k}*(x - {lower}))^2*sin({k}*(y - {lower}))^2"
                )))
            }
        };
        let Some(known) = known else {
            let cause = "a study needs an exact solution, or a formula for u₀ and no source; take kind = \"formula\" \
                         with the key `exact` or `initial` alone, or leave the case out";
            return Err(Error::input(name, cause));
        };
        if matches!(reading.weights, Weights::List(_)) || reading.start == Start::Given {
            return Err(Error::input(name, "a list of weights or a given second level cannot be refined"));
        }
        let stated =
            if let ProblemKind::Formula(formulas) = &problem.variant { Some(formulas.clone()) } else { None };
        let has_source = matches!(known, Known::Solution(_))
            && matches!(problem.variant, ProblemKind::Formula(_) | ProblemKind::TwoParticles);
        let (name, theta, reading, reference) =
            (name.clone(), theta.clone(), reading.clone(), OnceCell::new());
        let grid = first_grid(grid, has_source);
        Ok(Self { name, grid, theta, known, has_source, stated, reading, interruption, reference })
    }

    /// The problem with another θ and other data.
    pub fn variant(&self, theta: &Exact, known: Known) -> Self {
        let has_source = matches!(known, Known::Solution(_));
        let mut variant =
            Self { theta: theta.clone(), known, has_source, stated: None, ..self.over(&self.grid) };
        if !has_source && variant.reading.start == Start::Exact {
            variant.reading.start = Start::Analytic;
        }
        variant
    }

    /// The problem over the times of another grid.
    pub fn over(&self, grid: &Grid) -> Self {
        Self { grid: grid.clone(), reference: OnceCell::new(), ..self.clone() }
    }

    /// The problem with its step halved until it lasts no longer than `duration`.
    pub fn shortened(&self, duration: f64) -> Self {
        let halvings = libm::log2(self.duration() / duration).ceil().clamp(0.0, 64.0) as u32;
        let step = self.grid.step.times(Rational::from((1, Integer::from(1) << halvings)));
        self.over(&Grid { step, ..self.grid.clone() })
    }

    pub fn duration(&self) -> f64 {
        self.grid.step.times(self.grid.steps).to_f64()
    }

    pub fn width(&self) -> f64 {
        self.grid.upper.minus(&self.grid.lower).to_f64()
    }

    /// `posed` is this problem on some grid.
    pub fn solution(&self, posed: &GridProblem) -> Result<Solution> {
        if let Known::Solution(_) = self.known {
            return Ok(Solution { level: posed.exact()?(2 * posed.case.steps())?, error: None });
        }
        let Some(Reference { initial, last, error }) = self.reference.get() else {
            _ = self.reference.set(Reference::of(self)?);
            return self.solution(posed);
        };
        let at_nodes = |level| Nodes::Vertices.interpolated(level, posed.nodes, posed.initial.side());
        // These nodes may show something of u₀ that those of the reference miss.
        let missed = posed.nodes.l2_norm(&at_nodes(initial).minus(&posed.initial));
        let size = posed.nodes.l2_norm(&posed.initial).max(f64::MIN_POSITIVE);
        Ok(Solution { level: at_nodes(last), error: Some(error + missed / size) })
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
        let has_source = self.has_source;
        let source_formula = if has_source { source_formula } else { "0".into() };
        Ok(GridProblem {
            initial_formula,
            source_formula,
            has_source,
            case,
            case_file,
            formulas,
            nodes,
            initial,
        })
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
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(super) case_file: String,
    formulas: Arc<Formulas>,
    initial_formula: String,
    source_formula: String,
    pub(super) has_source: bool,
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
        let source = self.formulas.source(&self.nodes.axis(&self.case.grid), DOUBLE_BITS)?;
        Ok(move |k: usize| match &source {
            Some(source) if self.has_source => source(&self.time(k)),
            _ => Ok(self.initial.map(|_| Complex64::ZERO)),
        })
    }

    /// The same for the solution, where that is a formula.
    pub(super) fn exact(&self) -> Result<impl Fn(usize) -> Result<Level>> {
        let solution = self.formulas.solution(&self.nodes.axis(&self.case.grid), DOUBLE_BITS)?;
        Ok(move |k: usize| solution(&self.time(k)))
    }

    fn time(&self, halves: usize) -> Exact {
        self.case.grid.step.times(Rational::from((halves, 2))).plus(&self.case.grid.start)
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
}
