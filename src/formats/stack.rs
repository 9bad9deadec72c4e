//! The levels in a file or a folder.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};

use num_complex::Complex64;

use super::array::{Array, ArrayValues, Contents, Variable};
use super::bytes::Bytes;
use super::choice::{self, Guide};
use super::error::{ReadError, ReadResult, quoted};
use super::hints::Expected;
use super::layout::{self, LevelLayout};
use super::readers::{file, folder};
use super::rounding::Resolution;
use super::selection;
use super::shape::AxisOrder;
use crate::error::{Error, Result};
use crate::number::{Matrix, Number};

/// Levels whose shape fits the case.
pub struct Stack {
    path: PathBuf,
    /// Reading changes nothing but caches, so a panic elsewhere cannot leave the values broken.
    values: AssertUnwindSafe<ArrayValues>,
    layout: LevelLayout,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    resolution: Resolution,
    description: String,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    assumptions: Vec<String>,
}

/// What the first level of a file is taken to be.
#[derive(Clone, Copy)]
enum FirstLevel<'a> {
    Unknown,
    /// Probably these initial data.
    Initial(&'a Matrix<Complex64>),
    /// U⁻¹, provided that these initial data follow it.
    Before(&'a Matrix<Complex64>),
}

impl Stack {
    /// Opens a folder, or a file in any format, which is told from its contents.
    pub fn open(path: &Path, expected: &Expected) -> Result<Self> {
        Self::open_guided(path, expected, None)
    }

    /// [`Stack::open`] for levels that should start with `initial`. Where the file leaves its layout open,
    /// the one is taken under which they do, and [`Stack::assumptions`] says so.
    pub fn open_guided(
        path: &Path,
        expected: &Expected,
        initial: Option<&Matrix<Complex64>>,
    ) -> Result<Self> {
        let open = || {
            let bytes = (!path.is_dir()).then(|| Bytes::open(path, expected.most_bytes())).transpose()?;
            let attempt = |expected: &Expected, first| {
                let contents = match &bytes {
                    Some(bytes) => file::list(bytes.clone(), path, expected)?,
                    None => folder::list(path, expected)?,
                };
                Self::among(contents, path, expected, first)
            };
            let Some(initial) = initial else { return attempt(expected, FirstLevel::Unknown) };
            attempt(expected, FirstLevel::Initial(initial)).or_else(|error| {
                let one_more = Expected { counts: vec![expected.likely_count() + 1], ..expected.clone() };
                attempt(&one_more, FirstLevel::Before(initial)).map_err(|_| error)
            })
        };
        open().map_err(|error| error.in_file(path))
    }

    fn among(contents: Contents, path: &Path, expected: &Expected, first: FirstLevel) -> ReadResult<Self> {
        let variable = selection::select(contents.variables, expected)?;
        let name = (!variable.name.is_empty()).then(|| format!("variable {}", quoted(&variable.name)));
        let named = |error: ReadError| name.iter().fold(error, ReadError::within);
        let mut stack = Self::of(&variable, path, expected, first).map_err(named)?;
        let words = [contents.format, name.unwrap_or_default(), stack.description];
        stack.description = words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(", ");
        Ok(stack)
    }

    fn of(variable: &Variable, path: &Path, expected: &Expected, first: FirstLevel) -> ReadResult<Self> {
        let shape = variable.shape.clone()?;
        let mut layouts = layout::layouts(&shape, expected);
        // Nothing is unpacked on the word of a header that does not fit.
        if layouts.is_empty() {
            return Err(layout::misfit(&shape, expected).into());
        }
        let Array { values, rounding, element, mut notes } = variable.load()?;
        let (resolution, digits) = rounding.resolution();
        let guide = match first {
            FirstLevel::Unknown => None,
            FirstLevel::Initial(initial) | FirstLevel::Before(initial) => {
                Some(Guide { initial, resolution, values: &values })
            }
        };
        if let (FirstLevel::Before(_), Some(guide)) = (first, &guide) {
            layouts = layouts.into_iter().map(LevelLayout::without_first).collect();
            if !layouts.iter().any(|layout| guide.confirms(layout)) {
                return Err("the second level is not the initial data".into());
            }
            notes.push(
                "the file has one level too many, and its second is the initial data: took the first as \
                 level -1, and did not check it"
                    .into(),
            );
        }
        let (layout, assumed) = choice::settle(&layouts, &shape, expected, guide.as_ref())?;
        let has_own_shape = shape.axis_order != AxisOrder::Lines && shape.lengths.len() > 1;
        let words = [element, has_own_shape.then(|| format!("shape {shape}")), digits];
        Ok(Self {
            path: path.into(),
            values: AssertUnwindSafe(values),
            layout,
            resolution,
            description: words.into_iter().flatten().collect::<Vec<_>>().join(", "),
            assumptions: [notes, assumed].concat(),
        })
    }

    /// The number of levels, which is one of the expected counts.
    pub fn len(&self) -> usize {
        self.layout.count
    }

    #[cfg(feature = "cli")]
    pub fn resolution(&self) -> Resolution {
        self.resolution
    }

    /// What was read, such as "NumPy .npy, complex128, shape (101, 11, 11)".
    #[cfg(feature = "cli")]
    pub fn description(&self) -> String {
        self.description.clone()
    }

    /// The choices made where the file left something open.
    #[cfg(feature = "cli")]
    pub fn assumptions(&self) -> &[String] {
        &self.assumptions
    }

    /// One level, correctly rounded to `bits`. NaN and infinity come through as they are.
    pub fn level<N: Number>(&self, index: usize, bits: u32) -> Result<Matrix<N>> {
        if index >= self.len() {
            return Err(Error::input(self.path.display(), format!("the file holds no level {index}")));
        }
        let level = self.values.level(&self.layout.slice(index), bits);
        level.map_err(|error| error.within(format!("level {index}")).in_file(&self.path))
    }
}

impl fmt::Debug for Stack {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.path.display(), self.description)
    }
}
