//! The one model of all formats: a file gives named arrays, which are read only when they are wanted.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::bytes::Bytes;
use super::error::{ReadError, ReadResult, quoted};
use super::hints::Order;
use super::rounding::RoundingEvidence;
use super::scalar::Scalar;
use super::shape::{ArrayShape, AxisOrder, AxisStep, LevelSlice};
use super::strided::{Reals, Strided};
use crate::limits;
use crate::number::{Matrix, Number};

/// How many members of a series stay loaded. One equation of the scheme needs three levels.
const LOADED_MEMBERS: usize = 3;

/// What a file or a folder holds.
pub struct Contents {
    /// Such as "NumPy .npz".
    pub format: String,
    pub variables: Vec<Variable>,
}

impl Contents {
    pub fn new(format: &str, variables: Vec<Variable>) -> Self {
        Self { format: format.into(), variables }
    }
}

/// Refuses a file with more variables than the limit.
pub fn require_few(count: usize) -> ReadResult<()> {
    match count > limits::VARIABLES {
        true => Err(format!("it holds over {} arrays; save the levels as one", limits::VARIABLES).into()),
        false => Ok(()),
    }
}

/// An array whose values have not been read.
#[derive(Clone)]
pub struct Variable {
    /// Empty for the one array of a format without names.
    pub name: String,
    /// The shape of an array of numbers, or why the variable cannot be used.
    pub shape: ReadResult<ArrayShape>,
    /// Whether it is something like a log or a remark, which is seldom the run.
    pub is_aside: bool,
    /// The same for all names that links give to one array, and empty where there are no links.
    pub identity: String,
    load: Arc<dyn Fn() -> ReadResult<Array> + Send + Sync>,
}

impl Variable {
    pub fn new(
        name: impl Into<String>,
        shape: ArrayShape,
        load: impl Fn() -> ReadResult<Array> + Send + Sync + 'static,
    ) -> Self {
        Self {
            name: name.into(),
            shape: Ok(shape),
            is_aside: false,
            identity: String::new(),
            load: Arc::new(load),
        }
    }

    pub fn unusable(name: impl Into<String>, error: impl Into<ReadError>) -> Self {
        let error = error.into();
        Self {
            name: name.into(),
            shape: Err(error.clone()),
            is_aside: false,
            identity: String::new(),
            load: Arc::new(move || Err(error.clone())),
        }
    }

    pub fn aside(name: impl Into<String>, error: impl Into<ReadError>) -> Self {
        Self { is_aside: true, ..Self::unusable(name, error) }
    }

    pub fn load(&self) -> ReadResult<Array> {
        (self.load)()
    }

    pub fn renamed(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    pub fn identified(self, identity: String) -> Self {
        Self { identity, ..self }
    }

    /// The same variable, whose reader has something to tell the user.
    pub fn with_notes(self, notes: Vec<String>) -> Self {
        let load = self.load;
        let noted = move || load().map(|array| Array { notes: [&notes[..], &array.notes].concat(), ..array });
        Self { load: Arc::new(noted), ..self }
    }

    /// re + i·im.
    pub fn from_parts(name: String, re: Self, im: Self) -> Self {
        let shape = common_shape(&[re.clone(), im.clone()]).and_then(|shape| match shape.complex {
            true => Err("real and imaginary parts must be real numbers".into()),
            false => Ok(ArrayShape { complex: true, ..shape }),
        });
        let identity = re.identity.clone() + &im.identity;
        match shape {
            Ok(shape) => Self::new(name, shape, move || Ok(Array::from_parts(re.load()?, im.load()?)))
                .identified(identity),
            Err(error) => Self::unusable(name, error),
        }
    }

    /// A cell array as a series, if its `cells` hold arrays and not structs.
    pub fn cells(name: &str, cells: Vec<Self>) -> Vec<Self> {
        let are_arrays = !cells.is_empty() && cells.iter().all(|cell| cell.name.ends_with('}'));
        if are_arrays { vec![Self::series(name, cells)] } else { cells }
    }

    /// One or more variables of one shape, with a new first axis for time.
    pub fn series(name: impl Into<String>, members: Vec<Self>) -> Self {
        let identity = members.iter().map(|member| &member.identity[..]).collect();
        match common_shape(&members) {
            Ok(shape) => {
                Self::new(name, shape.repeated(members.len()), move || Array::series(members.clone()))
                    .identified(identity)
            }
            Err(error) => Self::unusable(name, error),
        }
    }
}

/// The shape that all have. It is complex if any is.
fn common_shape(variables: &[Variable]) -> ReadResult<ArrayShape> {
    let mut common = variables[0].shape.clone()?;
    for variable in variables {
        let shape = variable.shape.clone()?;
        let (name, first) = (|| quoted(&variable.name), || quoted(&variables[0].name));
        if shape.lengths != common.lengths {
            return Err(format!("{} has the shape {shape}, and {} has {common}", name(), first()).into());
        }
        let orders = [shape.axis_order, common.axis_order];
        if orders.contains(&AxisOrder::Exchanged) && orders.contains(&AxisOrder::Unmarked) {
            return Err(format!("only one of {} and {} has names for its axes", first(), name()).into());
        }
        common.complex |= shape.complex;
    }
    Ok(common)
}

/// A variable that is ready to give levels.
pub struct Array {
    pub values: ArrayValues,
    pub rounding: RoundingEvidence,
    /// The type of a binary value, such as "complex128".
    pub element: Option<String>,
    /// The choices that the reader made.
    pub notes: Vec<String>,
}

impl Array {
    pub fn new(values: ArrayValues, rounding: RoundingEvidence, element: Option<String>) -> Self {
        Self { values, rounding, element, notes: Vec::new() }
    }

    /// Binary values without gaps, which fill `bytes`.
    pub fn binary(bytes: Bytes, scalar: Scalar, shape: &ArrayShape, order: Order) -> ReadResult<Self> {
        let (scalar, note) = scalar.resolved_in(&bytes)?;
        let values = ArrayValues::Strided(Strided::dense(Reals::Binary(bytes, scalar), shape, order));
        let array =
            Self::new(values, RoundingEvidence::binary(scalar.bits()), Some(scalar.name(shape.complex)));
        Ok(Self { notes: Vec::from_iter(note), ..array })
    }

    pub fn from_parts(re: Self, im: Self) -> Self {
        let values = ArrayValues::Parts(Box::new([re.values, im.values]));
        Self { values, rounding: re.rounding.merged(im.rounding), ..re }
    }

    /// Every member is loaded once, so that a bad one is found now and the rounding is that of them all.
    fn series(members: Vec<Variable>) -> ReadResult<Self> {
        let (mut rounding, mut element, mut notes) = (RoundingEvidence::default(), None, Vec::new());
        for member in &members {
            let array = member.load()?;
            (rounding, element) = (rounding.merged(array.rounding), array.element);
            if notes.is_empty() {
                notes = array.notes;
            }
        }
        Ok(Self {
            values: ArrayValues::Series(ArraySeries { members, loaded: Mutex::default() }),
            rounding,
            element,
            notes,
        })
    }
}

/// Reads the values whose indices lie in a range on each axis.
pub type ReadRanges = Box<dyn Fn(&[Range<usize>]) -> ReadResult<Strided> + Send + Sync>;

pub enum ArrayValues {
    Strided(Strided),
    /// An array that is read piece by piece.
    #[cfg_attr(not(feature = "hdf5"), allow(dead_code))]
    Ranges(ReadRanges),
    /// Real parts and imaginary parts.
    Parts(Box<[ArrayValues; 2]>),
    Series(ArraySeries),
    #[cfg(feature = "hdf5")]
    View(Box<super::axes::View>),
}

impl ArrayValues {
    /// One level, correctly rounded to `bits`.
    pub fn level<N: Number>(&self, slice: &LevelSlice, bits: u32) -> ReadResult<Matrix<N>> {
        self.read(slice, bits, 0.0)
    }

    /// Real values get the imaginary part `zero`, which is ±0.
    pub fn read<N: Number>(&self, slice: &LevelSlice, bits: u32, zero: f64) -> ReadResult<Matrix<N>> {
        if let Some(step) = slice.imaginary.filter(|step| self.is_far(*step, slice.side)) {
            let re = LevelSlice { imaginary: None, ..slice.clone() };
            return joined([(self, &re), (self, &re.clone().moved(step, 1))], bits);
        }
        match self {
            Self::Strided(strided) => strided.level(slice, bits, zero),
            Self::Ranges(read) => {
                let within = LevelSlice { origin: vec![0; slice.origin.len()], ..slice.clone() };
                read(&slice.bounds())?.level(&within, bits, zero)
            }
            Self::Parts(parts) => joined([(&parts[0], slice), (&parts[1], slice)], bits),
            Self::Series(series) => series.level(slice, bits, zero),
            #[cfg(feature = "hdf5")]
            Self::View(view) => view.level(slice, bits, zero),
        }
    }

    /// Whether imaginary parts lie so far from the real parts that the two are better read apart.
    fn is_far(&self, step: AxisStep, side: usize) -> bool {
        match self {
            Self::Strided(strided) => strided.distance(step) > side * side,
            Self::Series(_) => step.axis == 0,
            Self::Ranges(_) | Self::Parts(_) => step.by > 1,
            #[cfg(feature = "hdf5")]
            Self::View(_) => false,
        }
    }
}

/// (re − 0i) + i·(im + 0i). Adding −0 changes no number, so even the signs of zeros are kept.
fn joined<N: Number>([re, im]: [(&ArrayValues, &LevelSlice); 2], bits: u32) -> ReadResult<Matrix<N>> {
    let (re, im) = (re.0.read::<N>(re.1, bits, -0.0)?, im.0.read::<N>(im.1, bits, 0.0)?);
    Ok(Matrix::from_fn(re.side(), |j, m| im[(j, m)].clone().times_i() + &re[(j, m)]))
}

/// Arrays along a first axis, of which only the last few that were used are loaded.
pub struct ArraySeries {
    members: Vec<Variable>,
    loaded: Mutex<VecDeque<(usize, Arc<ArrayValues>)>>,
}

impl ArraySeries {
    fn member(&self, index: usize) -> ReadResult<Arc<ArrayValues>> {
        let mut loaded = self.loaded.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, values)) = loaded.iter().find(|(held, _)| *held == index) {
            return Ok(values.clone());
        }
        loaded.truncate(LOADED_MEMBERS - 1);
        let values = Arc::new(self.members[index].load()?.values);
        loaded.push_front((index, values.clone()));
        Ok(values)
    }

    fn level<N: Number>(&self, slice: &LevelSlice, bits: u32, zero: f64) -> ReadResult<Matrix<N>> {
        let LevelSlice { side, row, column, .. } = *slice;
        // Members that are smaller than a level give it value by value.
        if side > 1 && (row.axis == 0 || column.axis == 0) {
            let value = |k: usize| {
                let node =
                    LevelSlice { side: 1, ..slice.clone() }.moved(row, k / side).moved(column, k % side);
                Ok(self.level::<N>(&node, bits, zero)?[(0, 0)].clone())
            };
            let values = (0..side * side).map(value).collect::<ReadResult<Vec<N>>>()?;
            return Ok(Matrix::from_fn(side, |j, m| values[j * side + m].clone()));
        }
        let inner = |step: AxisStep| AxisStep { axis: step.axis.saturating_sub(1), ..step };
        let within = LevelSlice {
            side,
            origin: slice.origin[1..].to_vec(),
            row: inner(row),
            column: inner(column),
            imaginary: slice.imaginary.map(inner),
        };
        self.member(slice.origin[0])?.read(&within, bits, zero)
    }
}
