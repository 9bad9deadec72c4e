//! Running a solver that is a Python function.

use nls_oracle::{Complex64, ConformOptions, ConvergeOptions, Error, Matrix, Nodes, Packed, Refine};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;

use crate::threads::survive_fork;
use crate::{Array, Case, Report, bad_input, bytes_of};

type Level = Matrix<Complex64>;

/// A solver in Python, and the first exception that it raised.
struct Solver {
    function: Py<PyAny>,
    exception: Option<PyErr>,
    /// Whether it is not to be called again.
    is_stopped: bool,
}

impl Solver {
    fn new(function: Py<PyAny>) -> Self {
        survive_fork();
        Self { function, exception: None, is_stopped: false }
    }

    /// Calls it with `case.json`, u₀ and the levels of the source.
    fn call(
        &mut self,
        fields: serde_json::Value,
        data: impl FnOnce() -> Result<(Level, Vec<Level>), Error>,
    ) -> Result<Packed, String> {
        if self.is_stopped {
            return Err("it was stopped".into());
        }
        let data = data();
        Python::attach(|py| {
            let levels = data.map_err(bad_input).and_then(|(initial, source)| {
                let arguments = (fields.to_string(), bytes_of(py, &[initial])?, bytes_of(py, &source)?);
                self.function.bind(py).call1(arguments)?.extract::<Array>()?.packed()
            });
            levels.map_err(|exception| {
                let cause = exception.to_string();
                // KeyboardInterrupt and its like end everything, and outrank an earlier exception.
                self.is_stopped = !exception.is_instance_of::<PyException>(py);
                if self.is_stopped || self.exception.is_none() {
                    self.exception = Some(exception);
                }
                cause
            })
        })
    }
}

/// The keywords of `assert_conforms`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Keywords {
    cases: Vec<String>,
    skip: Vec<String>,
    shard: Option<(usize, usize)>,
    up_to: Option<usize>,
    seed: Option<u64>,
    tolerance: Option<f64>,
    baseline: Option<String>,
    min_bits: Option<u32>,
    no_shrink: bool,
}

impl Keywords {
    fn options(self) -> ConformOptions {
        let options = self.cases.iter().fold(ConformOptions::default(), |options, name| options.case(name));
        let options = self.skip.iter().fold(options, |options, name| options.skip(name));
        let options =
            self.shard.into_iter().fold(options, |options, (index, count)| options.shard(index, count));
        let options = self.up_to.into_iter().fold(options, ConformOptions::up_to);
        let options = self.seed.into_iter().fold(options, ConformOptions::seed);
        let options = self.tolerance.into_iter().fold(options, ConformOptions::tolerance);
        let options = self.baseline.as_deref().into_iter().fold(options, ConformOptions::baseline);
        let options = self.min_bits.into_iter().fold(options, ConformOptions::min_bits);
        if self.no_shrink { options.no_shrink() } else { options }
    }
}

#[pyfunction]
pub fn conform(py: Python<'_>, solve: Py<PyAny>, keywords: Keywords) -> PyResult<Report> {
    let mut solver = Solver::new(solve);
    let result = py.detach(|| {
        nls_oracle::conform_packed(keywords.options(), |case| {
            let data = || Ok((case.initial()?, case.sources()?.collect::<Result<_, _>>()?));
            let levels = solver.call(case.fields().into(), data);
            solver.is_stopped |= levels.is_err();
            levels
        })
    });
    match solver.exception {
        Some(exception) => Err(exception),
        None => result.map(|found| (found.passed(), found.to_string(), found.to_json())).map_err(bad_input),
    }
}

#[pyfunction]
pub fn converge(
    py: Python<'_>,
    solve: Py<PyAny>,
    case: &Case,
    order: f64,
    nodes: &str,
    refine: &str,
) -> PyResult<Report> {
    let nodes = match nodes {
        "vertices" => Nodes::Vertices,
        "centres" | "centers" => Nodes::Centres,
        _ => return Err(bad_input(format!("nodes: {nodes:?} is not one of vertices, centres"))),
    };
    let refine = match refine {
        "both" => Refine::Both,
        "space" => Refine::Space,
        "time" => Refine::Time,
        _ => return Err(bad_input(format!("refine: {refine:?} is not one of both, space, time"))),
    };
    let (options, mut solver) =
        (ConvergeOptions::default().order(order).nodes(nodes).refine(refine), Solver::new(solve));
    let result = py.detach(|| {
        case.0.converge(options, |problem| {
            // NumPy makes zeros without using memory.
            let fields = problem.fields();
            let is_zero = fields["source_formula"] == "0";
            let halves = || if is_zero { Ok(Vec::new()) } else { problem.source_halves() };
            let levels = solver.call(fields.into(), || Ok((problem.initial().clone(), halves()?)))?;
            Ok::<_, String>(vec![levels.doubles(levels.count() - 1)])
        })
    });
    let result = result.map_err(bad_input)?;
    match solver.exception {
        // The experiments after a failure try problems that the solver need not support. The report tells of those.
        Some(exception) if solver.is_stopped || result.broke_down() => Err(exception),
        _ => Ok((result.passed(), result.to_string(), result.to_json())),
    }
}
