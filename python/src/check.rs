//! Judging levels: all at once, or as they are made.

use std::sync::Arc;

use nls_oracle::{CheckOptions, Judgement};
use pyo3::prelude::*;

use crate::threads::{in_background, survive_fork};
use crate::{Array, Case, Report, bad_input};

fn options(tolerance: Option<f64>, by_spec: bool) -> CheckOptions {
    let options = if by_spec { CheckOptions::default().by_spec() } else { CheckOptions::default() };
    tolerance.map_or(options, |ratio| options.tolerance(ratio))
}

fn report(judgement: Judgement) -> Report {
    (judgement.passed(), judgement.to_string(), judgement.to_json())
}

#[pyfunction]
pub fn check(
    py: Python<'_>,
    case: &Case,
    array: Array,
    held: Option<(usize, usize, usize)>,
    local: bool,
    tolerance: Option<f64>,
    by_spec: bool,
) -> PyResult<Report> {
    let (case, levels, options) = (case.0.clone(), array.packed()?, options(tolerance, by_spec));
    let options = held.map_or(options, |(first, last, stride)| options.levels(first..=last, stride));
    let options = if local { options.local() } else { options };
    let mut result = in_background(move |sender| {
        let judgement =
            case.check_stored(&levels, levels.count(), levels.side(), levels.resolution(), options)?;
        _ = sender.send(Ok(report(judgement)));
        Ok(())
    });
    result.receive(py)
}

#[pyclass]
pub struct Monitor {
    case: Arc<nls_oracle::Case>,
    monitor: nls_oracle::Monitor<Arc<nls_oracle::Case>>,
}

#[pymethods]
impl Monitor {
    #[new]
    fn new(case: &Case, tolerance: Option<f64>, by_spec: bool) -> Self {
        Self {
            case: case.0.clone(),
            monitor: nls_oracle::Monitor::new(case.0.clone(), options(tolerance, by_spec)),
        }
    }

    /// Whether all is well so far.
    fn check(&mut self, py: Python<'_>, n: usize, array: Array) -> PyResult<bool> {
        let level = array.packed()?;
        self.case.require_side(level.side()).map_err(bad_input)?;
        survive_fork();
        py.detach(|| self.monitor.push(n, &level, level.resolution())).map_err(bad_input)
    }

    fn finish(&self, py: Python<'_>) -> PyResult<Report> {
        survive_fork();
        py.detach(|| self.monitor.finish()).map(report).map_err(bad_input)
    }

    fn steps_judged(&self) -> usize {
        self.monitor.steps_judged()
    }

    fn worst_ratio(&self) -> f64 {
        self.monitor.worst_ratio()
    }
}
