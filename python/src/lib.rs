//! The native half of the Python package. Arrays cross as bytes, so no NumPy is linked.

mod check;
mod run;
mod solvers;
mod threads;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use nls_oracle::{Complex64, Matrix, Packed};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyByteArray;

/// Whether it passed, the report as text, and the report as JSON.
type Report = (bool, String, String);

fn bad_input(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

#[pyclass(frozen)]
struct Case(Arc<nls_oracle::Case>);

#[pymethods]
impl Case {
    #[staticmethod]
    fn open(file_or_name: PathBuf, settings: Vec<String>) -> PyResult<Self> {
        threads::survive_fork();
        let case =
            nls_oracle::Case::open(file_or_name, &settings.iter().map(String::as_str).collect::<Vec<_>>());
        case.map(|case| Self(case.into())).map_err(bad_input)
    }

    #[staticmethod]
    fn from_toml(text: &str) -> PyResult<Self> {
        threads::survive_fork();
        nls_oracle::Case::from_toml(text).map(|case| Self(case.into())).map_err(bad_input)
    }

    fn intervals(&self) -> usize {
        self.0.intervals()
    }

    fn steps(&self) -> usize {
        self.0.steps()
    }
}

/// Levels in C order: their bytes, NumPy's name of their type, and their side.
#[derive(FromPyObject)]
struct Array(PyBackedBytes, String, usize);

impl Array {
    fn packed(&self) -> PyResult<Packed> {
        Packed::new(self.0.to_vec(), &self.1, self.2).map_err(bad_input)
    }
}

/// Levels as the bytes of complex128.
fn bytes_of<'py>(py: Python<'py>, levels: &[Matrix<Complex64>]) -> PyResult<Bound<'py, PyByteArray>> {
    let length = levels.iter().map(|level| size_of_val(level.entries())).sum();
    PyByteArray::new_with(py, length, |bytes| {
        let parts = levels.iter().flat_map(Matrix::entries).flat_map(|z| [z.re, z.im]);
        parts.zip(bytes.as_chunks_mut().0).for_each(|(part, place)| *place = part.to_ne_bytes());
        Ok(())
    })
}

/// Runs the command, and gives its exit code.
#[pyfunction]
fn main(arguments: Vec<OsString>) -> u8 {
    threads::survive_fork();
    nls_oracle::cli::run(arguments)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::check::{Monitor, check};
    #[pymodule_export]
    use super::run::Run;
    #[pymodule_export]
    use super::solvers::{conform, converge};
    #[pymodule_export]
    use super::{Case, main};
}
