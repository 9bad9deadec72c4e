//! The native half of the Python package. Arrays cross as the bytes of complex128, so no NumPy is linked.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::thread;
use std::time::Duration;

use nls_oracle::{Case, Complex64, ConvergeOptions, Error, Matrix, Nodes, Refine, rug};
use pyo3::exceptions::{PyException, PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

type Level = Matrix<Complex64>;

/// How often Ctrl-C is looked for.
const POLL: Duration = Duration::from_millis(50);
const VALUE_BYTES: usize = size_of::<Complex64>();

fn bad_input(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

fn open(case: PathBuf, settings: &[String]) -> PyResult<Case> {
    Case::open(case, &settings.iter().map(String::as_str).collect::<Vec<_>>()).map_err(bad_input)
}

fn write_level(level: &Level, bytes: &mut [u8]) {
    let parts = level.entries().iter().flat_map(|z| [z.re, z.im]);
    parts.zip(bytes.as_chunks_mut().0).for_each(|(part, place)| *place = part.to_ne_bytes());
}

fn to_bytes<'py>(py: Python<'py>, levels: &[Level]) -> PyResult<Bound<'py, PyByteArray>> {
    let size = levels.first().map_or(1, |level| level.entries().len()) * VALUE_BYTES;
    PyByteArray::new_with(py, levels.len() * size, |bytes| {
        levels.iter().zip(bytes.chunks_mut(size)).for_each(|(level, place)| write_level(level, place));
        Ok(())
    })
}

fn to_levels(bytes: &[u8], side: usize) -> Vec<Level> {
    let parts: Vec<f64> = bytes.as_chunks().0.iter().map(|part| f64::from_ne_bytes(*part)).collect();
    let level = |values: &[[f64; 2]]| {
        Matrix::from_fn(side, |j, m| Complex64::new(values[j * side + m][0], values[j * side + m][1]))
    };
    parts.as_chunks().0.chunks_exact((side * side).max(1)).map(level).collect()
}

/// The next result of another thread. Python handles Ctrl-C only on this one, so it does no long work itself.
fn receive<T: Send>(py: Python<'_>, results: &mut Receiver<Result<T, Error>>) -> PyResult<T> {
    loop {
        py.check_signals()?;
        let results = &mut *results;
        match py.detach(move || results.recv_timeout(POLL)) {
            Ok(result) => return result.map_err(bad_input),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("the oracle has stopped"));
            }
        }
    }
}

/// The reference levels, and their side.
#[pyfunction]
fn run(py: Python<'_>, case: PathBuf, settings: Vec<String>) -> PyResult<(Bound<'_, PyByteArray>, usize)> {
    let case = open(case, &settings)?;
    let side = case.intervals() + 1;
    let size = side * side * VALUE_BYTES;
    let all = size.checked_mul(case.steps() + 1).ok_or_else(|| PyMemoryError::new_err(()))?;
    let (sender, mut results) = sync_channel(1);
    // The thread ends at the first level that nobody receives.
    thread::spawn(move || match case.levels() {
        Ok(mut levels) => levels.try_for_each(|level| sender.send(level)),
        Err(error) => sender.send(Err(error)),
    });
    let fill = |bytes: &mut [u8]| {
        bytes
            .chunks_mut(size)
            .try_for_each(|place| receive(py, &mut results).map(|level| write_level(&level, place)))
    };
    Ok((PyByteArray::new_with(py, all, fill)?, side))
}

/// Whether the levels pass, and the report. They are judged at the precision of f32 if they come from that.
#[pyfunction]
fn check(
    py: Python<'_>,
    case: PathBuf,
    settings: Vec<String>,
    levels: (&[u8], usize),
    is_single: bool,
) -> PyResult<(bool, String)> {
    let (case, levels) = (open(case, &settings)?, to_levels(levels.0, levels.1));
    let (sender, mut results) = sync_channel(1);
    thread::spawn(move || {
        let single =
            |level: &Level| level.map(|z| rug::Complex::with_val(f32::MANTISSA_DIGITS, (z.re, z.im)));
        let judgement = match is_single {
            true => case.check(&levels.iter().map(single).collect::<Vec<_>>()),
            false => case.check(&levels),
        };
        sender.send(judgement.map(|judgement| (judgement.passed(), judgement.to_string())))
    });
    receive(py, &mut results)
}

/// A solver in Python, and the first exception that it raised.
struct Solver {
    function: Py<PyAny>,
    exception: Option<PyErr>,
    /// Whether it is not to be called again.
    is_stopped: bool,
}

impl Solver {
    fn new(function: Py<PyAny>) -> Self {
        Self { function, exception: None, is_stopped: false }
    }

    /// Calls it with `case.json`, u₀ and the levels of the source.
    fn call(
        &mut self,
        fields: serde_json::Value,
        data: impl FnOnce() -> Result<(Level, Vec<Level>), Error>,
    ) -> Result<Vec<Level>, String> {
        if self.is_stopped {
            return Err("it was stopped".into());
        }
        let data = data();
        Python::attach(|py| {
            let levels = data.map_err(bad_input).and_then(|(initial, source)| {
                let arguments = (fields.to_string(), to_bytes(py, &[initial])?, to_bytes(py, &source)?);
                let answer = self.function.bind(py).call1(arguments)?;
                answer.extract().map(|(bytes, side)| to_levels(bytes, side))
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

/// Whether the solver passes the conformance suite, and the report.
#[pyfunction]
fn conform(py: Python<'_>, solve: Py<PyAny>) -> PyResult<(bool, String)> {
    let mut solver = Solver::new(solve);
    let result = py.detach(|| {
        nls_oracle::conform(|case| {
            let data = || Ok((case.initial()?, case.sources()?.collect::<Result<_, _>>()?));
            let levels = solver.call(case.fields().into(), data);
            solver.is_stopped |= levels.is_err();
            levels
        })
    });
    match solver.exception {
        Some(exception) => Err(exception),
        None => result.map(|result| (result.passed(), result.to_string())).map_err(bad_input),
    }
}

/// Whether the solver converges, and the report.
#[pyfunction]
fn converge(
    py: Python<'_>,
    solve: Py<PyAny>,
    case: PathBuf,
    settings: Vec<String>,
    order: f64,
    nodes: &str,
    refine: &str,
) -> PyResult<(bool, String)> {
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
    let (case, mut solver) = (open(case, &settings)?, Solver::new(solve));
    let options = ConvergeOptions::default().order(order).nodes(nodes).refine(refine);
    let result = py.detach(|| {
        case.converge(options, |problem| {
            // NumPy makes zeros without using memory.
            let fields = problem.fields();
            let is_zero = fields["source_formula"] == "0";
            let halves = || if is_zero { Ok(Vec::new()) } else { problem.source_halves() };
            solver.call(fields.into(), || Ok((problem.initial().clone(), halves()?)))
        })
    });
    let result = result.map_err(bad_input)?;
    match solver.exception {
        // The experiments after a failure try problems that the solver need not support. The report tells of those.
        Some(exception) if solver.is_stopped || result.broke_down() => Err(exception),
        _ => Ok((result.passed(), result.to_string())),
    }
}

/// Runs the command, and gives its exit code.
#[pyfunction]
fn main(arguments: Vec<OsString>) -> u8 {
    nls_oracle::cli::run(arguments)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{check, conform, converge, main, run};
}
