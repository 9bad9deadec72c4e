//! What a run leaves: its fingerprint, its files and the data of its page. No level is kept whole.

use std::iter::{Peekable, StepBy};
use std::ops::RangeInclusive;
use std::path::PathBuf;

use rug::Float;

use super::definition::Case;
use super::fingerprint::Fingerprint;
use super::history::Measures;
use super::run::Precision;
use super::walk::ErrorNorms;
use crate::error::Result;
use crate::formats::{CsvWriter, LevelWriter};
use crate::number::{Matrix, Number};
use crate::spec::Scheme;

/// Levels are written with this many digits past the certified ones, so that writing adds next to no error.
const SPARE_DIGITS: u32 = 2;
/// About the most points in a curve of the page.
const POINTS: usize = 1000;

type LevelNumbers = StepBy<RangeInclusive<usize>>;

/// What is asked of a run beyond its summary.
#[derive(Debug, Clone, Default)]
pub struct Outputs {
    /// A file, and the levels to write to it.
    pub levels: Option<(PathBuf, LevelNumbers)>,
    pub history: Option<PathBuf>,
    pub has_page: bool,
}

/// What the page of a run draws.
#[derive(Debug, Clone, Default)]
pub struct Pictures {
    /// |U| at the first and at the last level.
    pub moduli: Vec<Matrix<f64>>,
    /// The curves have every `stride`-th level and the last, each with its time.
    pub stride: usize,
    pub curves: Vec<(f64, Measures<Float>)>,
}

/// What `run` reports.
#[derive(Debug, Clone)]
pub struct RunSummary {
    pub precision: Precision,
    pub errors: Option<ErrorNorms>,
    /// The max norm of the last level.
    pub last_norm: Float,
    pub fingerprint: String,
    pub pictures: Option<Pictures>,
}

/// Takes the levels of a run as they come.
pub struct Recorder {
    steps: usize,
    digits: Option<u32>,
    fingerprint: Fingerprint,
    last_norm: Float,
    levels: Option<(LevelWriter, Peekable<LevelNumbers>)>,
    history: Option<CsvWriter>,
    pictures: Option<Pictures>,
}

impl Recorder {
    /// Opens the files. Their text has all digits, or is rounded for `digits` certified ones.
    pub fn new<P>(case: &Case<P>, outputs: &Outputs, digits: Option<u32>) -> Result<Self> {
        let open = |(path, numbers): &(PathBuf, LevelNumbers)| {
            let writer = LevelWriter::create(path, case.grid.intervals + 1, Some(numbers.clone().count()))?;
            let writer =
                digits.into_iter().fold(writer, |all, digits| all.with_digits(digits + SPARE_DIGITS));
            Result::Ok((writer, numbers.clone().peekable()))
        };
        // Even and odd levels may drift apart, and an odd stride shows both.
        let stride = case.grid.steps.div_ceil(POINTS) | 1;
        Ok(Self {
            steps: case.grid.steps,
            digits,
            fingerprint: Fingerprint::default(),
            last_norm: Float::new(1),
            levels: outputs.levels.as_ref().map(open).transpose()?,
            history: outputs.history.as_deref().map(CsvWriter::create).transpose()?,
            pictures: outputs.has_page.then(|| Pictures { stride, ..Pictures::default() }),
        })
    }

    /// `settle` gives the real number to report for a figure, given the size that it is to be compared with.
    pub fn push<N: Number>(
        &mut self,
        scheme: &Scheme<N>,
        n: usize,
        level: &Matrix<N>,
        settle: impl Fn(&N, &N) -> Result<Float>,
    ) -> Result<()> {
        self.fingerprint.add(level);
        if n == self.steps {
            self.last_norm = level.max_norm();
        }
        if let Some((writer, numbers)) = &mut self.levels
            && numbers.next_if_eq(&n).is_some()
        {
            writer.push(level)?;
        }
        let pictures =
            self.pictures.as_mut().filter(|drawn| n.is_multiple_of(drawn.stride) || n == self.steps);
        if self.history.is_none() && pictures.is_none() {
            return Ok(());
        }
        let Measures { mass, energy, max_norm, error } = Measures::of_level(scheme, n, level)?;
        let measures = Measures {
            mass: settle(&mass, &mass)?,
            energy: settle(&energy, &mass)?,
            max_norm: settle(&max_norm, &max_norm)?,
            error: error.map(|error| settle(&error, &max_norm)).transpose()?,
        };
        let t = scheme.mesh.t(n as isize).to_double().re;
        if let Some(history) = &mut self.history {
            if n == 0 {
                history.push(
                    ["n", "t"].into_iter().chain(measures.named().map(|named| named.0)).map(String::from),
                )?;
            }
            let text = |(_, figure): (_, &Float)| match self.digits {
                Some(digits) => format!("{figure:.*e}", digits as usize),
                None => format!("{figure:e}"),
            };
            history.push([n.to_string(), format!("{t:?}")].into_iter().chain(measures.named().map(text)))?;
        }
        if let Some(pictures) = pictures {
            pictures.curves.push((t, measures));
            if n == 0 || n == self.steps {
                pictures.moduli.push(level.map(|z| z.modulus().to_f64()));
            }
        }
        Ok(())
    }

    pub fn finish(self, precision: Precision, errors: Option<ErrorNorms>) -> Result<RunSummary> {
        self.levels.map(|(writer, _)| writer.finish()).transpose()?;
        self.history.map(CsvWriter::finish).transpose()?;
        let Self { last_norm, pictures, .. } = self;
        Ok(RunSummary { precision, errors, last_norm, fingerprint: self.fingerprint.finish(), pictures })
    }
}
