//! The reference levels, one at a time.

use std::sync::mpsc::SyncSender;

use nls_oracle::rug::Float;
use nls_oracle::{Case, Complex64, Error, Field, Matrix};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::threads::{Results, in_background};
use crate::{bad_input, bytes_of};

/// How the levels are made.
#[derive(Clone, Copy)]
enum Arithmetic {
    Double,
    Bits(u32),
    Digits(u32),
}

/// One level: the bytes of complex128, or the decimal text of each part.
enum Level {
    Doubles(Matrix<Complex64>),
    Text(Vec<[String; 2]>),
}

/// Sends the levels `first`, `first + stride`, … up to `last`.
struct Sender {
    channel: SyncSender<Result<Level, Error>>,
    wanted: (usize, usize, usize),
    /// For text: how many digits, or `None` for all that tell a value from its neighbours.
    text: Option<Option<usize>>,
}

impl Sender {
    /// It ends at the first level that nobody receives.
    fn send<N: Field>(
        &self,
        levels: impl IntoIterator<Item = Result<Matrix<N>, Error>>,
    ) -> Result<(), Error> {
        let (first, last, stride) = self.wanted;
        for (n, level) in levels.into_iter().enumerate().take(last + 1) {
            let level = level?;
            if n >= first
                && (n - first) % stride == 0
                && self.channel.send(Ok(self.converted(&level))).is_err()
            {
                break;
            }
        }
        Ok(())
    }

    fn converted<N: Field>(&self, level: &Matrix<N>) -> Level {
        let Some(digits) = self.text else { return Level::Doubles(level.map(N::to_double)) };
        let parts = |z: &N| {
            <[Float; 2]>::from(z.to_complex().into_real_imag()).map(|x| x.to_string_radix(10, digits))
        };
        Level::Text(level.entries().iter().map(parts).collect())
    }

    fn run(&self, case: &Case, arithmetic: Arithmetic, by_spec: bool) -> Result<(), Error> {
        match (arithmetic, by_spec) {
            (Arithmetic::Double, false) => self.send(case.levels()?),
            (Arithmetic::Double, true) => {
                self.send(case.spec_levels_in::<Complex64>(None)?.into_iter().map(Ok))
            }
            (Arithmetic::Bits(bits), false) => self.send(case.levels_at(bits)?),
            (Arithmetic::Bits(bits), true) => self.send(case.spec_levels(bits)?.into_iter().map(Ok)),
            (Arithmetic::Digits(digits), _) => self.send(case.certified_levels(digits)?.into_iter().map(Ok)),
        }
    }
}

/// A run that goes on in the background, a level ahead of its reader.
#[pyclass]
pub struct Run(Results<Level>);

#[pymethods]
impl Run {
    #[new]
    fn new(
        case: &crate::Case,
        wanted: (usize, usize, usize),
        precision: Option<u32>,
        digits: Option<u32>,
        by_spec: bool,
        text: bool,
    ) -> PyResult<Self> {
        let arithmetic = match (precision, digits) {
            (None, None) => Arithmetic::Double,
            (Some(bits), None) => Arithmetic::Bits(bits),
            (None, Some(digits)) if !by_spec => Arithmetic::Digits(digits),
            _ => return Err(bad_input("digits: it chooses the precision and the solver itself")),
        };
        // With two digits to spare, writing adds next to no error.
        let (case, text) = (case.0.clone(), text.then_some(digits.map(|digits| digits as usize + 2)));
        Ok(Self(in_background(move |channel| {
            Sender { channel, wanted, text }.run(&case, arithmetic, by_spec)
        })))
    }

    /// The next level that is wanted.
    fn next<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        match self.0.receive(py)? {
            Level::Doubles(level) => bytes_of(py, &[level]).map(Bound::<PyByteArray>::into_any),
            Level::Text(parts) => parts.into_pyobject(py),
        }
    }
}
