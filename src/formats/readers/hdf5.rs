//! HDF5, and the formats that are built on it: NetCDF 4, MAT-files of version 7.3 and Octave's `-hdf5`.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use hdf5_reader::error::Error as Hdf5Error;
use hdf5_reader::group::Group;
use hdf5_reader::{
    ByteOrder, Dataset, Datatype, H5Type, Hdf5File, OpenOptions, RangeRequestStorage, SliceInfo,
    SliceInfoElem,
};

use crate::formats::array::{Array, ArrayValues, Contents, Variable, require_few};
use crate::formats::bytes::Bytes;
use crate::formats::error::{ReadError, ReadResult};
use crate::formats::hints::Order;
use crate::formats::names;
use crate::formats::rounding::RoundingEvidence;
use crate::formats::scalar::{Scalar, ScalarKind};
use crate::formats::shape::{ArrayShape, AxisOrder};
use crate::formats::strided::{Reals, Strided};
use crate::limits;

/// A chunk may reach over many levels, and would be unpacked for each if the cache did not hold them all.
const CACHED_LEVELS: usize = 64;
/// How many values are read at once from an array in which time runs fastest.
const BATCH_VALUES: usize = 1 << 19;
/// Enough for the chunks that one level of the largest grid crosses.
const CACHED_CHUNKS: usize = 1 << 16;
/// The bytes in the widest value, a pair of 16-byte numbers.
const VALUE_BYTES: usize = 32;
/// How a datatype describes x86's `long double`: 80 bits, with an exponent of 15 above a significand of 64.
const EXTENDED: [u8; 8] = [0, 0, 80, 0, 64, 15, 0, 64];

impl From<Hdf5Error> for ReadError {
    fn from(error: Hdf5Error) -> Self {
        let cause = error.to_string();
        let advice =
            if cause.contains("filter") { "; save it with gzip, or with no compression" } else { "" };
        format!("the HDF5 data are damaged or cannot be read ({}){advice}", cause.escape_debug()).into()
    }
}

pub fn list(bytes: &Bytes, start: &[u8], side: usize) -> ReadResult<Contents> {
    let file = bytes.clone();
    let read = move |at: u64, length| Ok(file.read(at as usize..at as usize + length)?);
    let options = OpenOptions::default()
        .with_chunk_cache_bytes((CACHED_LEVELS * 16 * side * side).clamp(8 << 20, 256 << 20))
        .with_chunk_cache_slots(CACHED_CHUNKS)
        .with_max_read_bytes(limits::ARRAY_BYTES as usize);
    let storage = Arc::new(RangeRequestStorage::new(bytes.len() as u64, read));
    let root = Hdf5File::from_storage_with_options(storage, options)?.root_group()?;
    let is_octave =
        root.groups().is_ok_and(|all| all.iter().any(|group| group.attribute("OCTAVE_NEW_FORMAT").is_ok()));
    // MATLAB and Octave store their arrays with the axes reversed.
    let (format, order) = match start {
        _ if start.starts_with(b"MATLAB") => ("MAT-file 7.3", Order::Fortran),
        _ if is_octave => ("Octave HDF5", Order::Fortran),
        _ if root.attribute("_NCProperties").is_ok() => ("NetCDF 4", Order::C),
        _ => ("HDF5", Order::C),
    };
    let datasets = datasets(root)?;
    let by_address = datasets.iter().flat_map(|(_, found)| found).map(|dataset| (dataset.address(), dataset));
    let tree = Hdf5Tree { by_address: by_address.collect(), order };
    let mut variables = Vec::new();
    for (path, dataset) in &datasets {
        // Octave makes a group of each variable. MATLAB keeps what is in cells apart, under `#refs#`.
        let name = if is_octave { path.replace("/value", "") } else { path.clone() };
        if !(name.starts_with('#') || (is_octave && name.ends_with("/type"))) {
            let variable = dataset.clone().and_then(|dataset| tree.variable(&name, &dataset));
            variables.push(variable.unwrap_or_else(|error| Variable::unusable(name, error)));
        }
    }
    Ok(Contents::new(format, variables))
}

/// Every dataset with its path. One that cannot be opened spoils no other.
fn datasets(root: Group) -> ReadResult<Vec<(String, ReadResult<Dataset>)>> {
    let (mut found, mut visited, mut pending) = (Vec::new(), HashSet::new(), vec![(String::new(), root)]);
    while let Some((path, group)) = pending.pop() {
        // Links may run in a circle.
        if !visited.insert(group.address()) {
            continue;
        }
        let groups = match group.members() {
            Ok((groups, datasets)) => {
                found.extend(
                    datasets.into_iter().map(|dataset| (format!("{path}{}", dataset.name()), Ok(dataset))),
                );
                groups
            }
            Err(_) => {
                let (groups, datasets) = group.member_names()?;
                let open = |name: &String| (format!("{path}{name}"), group.dataset(name).map_err(Into::into));
                found.extend(datasets.iter().map(open));
                groups.iter().map(|name| group.group(name)).collect::<Result<_, _>>()?
            }
        };
        pending.extend(groups.into_iter().rev().map(|group| (format!("{path}{}/", group.name()), group)));
        require_few(found.len().max(visited.len()))?;
    }
    Ok(found)
}

/// What a dataset needs to know of the rest of its file.
struct Hdf5Tree<'a> {
    by_address: HashMap<u64, &'a Dataset>,
    order: Order,
}

impl Hdf5Tree<'_> {
    fn variable(&self, name: &str, dataset: &Dataset) -> ReadResult<Variable> {
        if !matches!(dataset.dtype(), Datatype::Reference { .. }) {
            return self.numbers(name, dataset);
        }
        // A cell array refers to a dataset for each cell.
        require_few(dataset.num_elements()? as usize)?;
        let references = dataset.read_raw_bytes()?;
        let cell = |(k, reference): (usize, &[u8])| {
            self.numbers(&format!("{name}{{{k}}}"), self.target(reference).ok_or("a cell holds no array")?)
        };
        match (1..).zip(references.chunks(8)).map(cell).collect::<ReadResult<Vec<_>>>()? {
            cells if cells.is_empty() => Err("it is empty".into()),
            cells => Ok(Variable::series(name, cells)),
        }
    }

    fn target(&self, reference: &[u8]) -> Option<&Dataset> {
        self.by_address.get(&u64::from_le_bytes(*reference.first_chunk()?)).copied()
    }

    /// The names of the axes, where NetCDF or HDF5's dimension scales give them.
    fn axis_names(&self, dataset: &Dataset) -> Option<Vec<String>> {
        let list = dataset.attribute("DIMENSION_LIST").ok()?.raw_data;
        let name = |scales: &[u8]| {
            let references = dataset.resolve_vlen_reference_bytes(scales, 8).unwrap_or_default();
            self.target(&references).map_or(String::new(), |scale| scale.name().into())
        };
        Some(list.chunks(dataset.vlen_reference_size()).map(name).collect())
    }

    fn numbers(&self, name: &str, dataset: &Dataset) -> ReadResult<Variable> {
        let has = |attribute: &str| dataset.attribute(attribute).is_ok();
        let class =
            dataset.attribute("MATLAB_class").and_then(|class| class.read_string()).unwrap_or_default();
        let element = ValueType::of(dataset)
            .filter(|_| !["char", "logical"].contains(&&*class) && !has("MATLAB_empty"));
        let element = element.ok_or("it is not an array of real or complex numbers")?;
        if has("scale_factor") || has("add_offset") {
            return Err(super::netcdf::PACKED.into());
        }
        let mut lengths: Vec<_> = dataset.shape().iter().map(|length| *length as usize).collect();
        let (order, complex) = (self.order, element.offsets.len() == 2);
        let shape = if order == Order::Fortran {
            lengths.reverse();
            ArrayShape::new(&lengths, order, complex)
        } else {
            ArrayShape { axis_order: AxisOrder::Unmarked, ..ArrayShape::new(&lengths, order, complex) }
                .with_axis_names(&self.axis_names(dataset).unwrap_or_default())
        };
        let dataset = dataset.clone();
        Ok(Variable::new(name, shape, move || {
            let scalar = element.scalar;
            let reader = DatasetReader {
                dataset: dataset.clone(),
                element: element.clone(),
                order,
                batch: Mutex::default(),
            };
            let values = ArrayValues::Ranges(Box::new(move |ranges| reader.read(ranges)));
            Ok(Array::new(values, RoundingEvidence::binary(scalar.bits()), Some(scalar.name(complex))))
        }))
    }
}

/// A real number, or a compound of a real and an imaginary part.
#[derive(Clone)]
struct ValueType {
    scalar: Scalar,
    /// The bytes at which the parts start.
    offsets: Vec<usize>,
}

impl ValueType {
    fn of(dataset: &Dataset) -> Option<Self> {
        let (datatype, offsets) = match dataset.dtype() {
            Datatype::Compound { fields, .. } => {
                let [a, b] = &fields[..] else { return None };
                let is_pair = |re: &str, im| names::imaginary_partners(re).contains(im);
                let (re, im) = [(a, b), (b, a)].into_iter().find(|(re, im)| is_pair(&re.name, &im.name))?;
                let offsets = vec![re.byte_offset as usize, im.byte_offset as usize];
                (re.datatype == im.datatype).then_some((&re.datatype, offsets))?
            }
            real => (real, vec![0]),
        };
        let is_extended =
            || dataset.raw_datatype().is_ok_and(|raw| raw.windows(8).any(|bytes| bytes == EXTENDED));
        let (kind, size, byte_order) = match *datatype {
            Datatype::FloatingPoint { size: size @ (12 | 16), byte_order } if is_extended() => {
                (ScalarKind::Extended, size, byte_order)
            }
            Datatype::FloatingPoint { size: size @ (2 | 4 | 8 | 16), byte_order } => {
                (ScalarKind::Ieee, size, byte_order)
            }
            Datatype::FixedPoint { size: size @ (1 | 2 | 4 | 8), signed, byte_order } => {
                (if signed { ScalarKind::Signed } else { ScalarKind::Unsigned }, size, byte_order)
            }
            _ => return None,
        };
        let scalar = Scalar { kind, width: size.into(), big_endian: byte_order == ByteOrder::BigEndian };
        let room = dataset.raw_element_size().ok().filter(|size| *size <= VALUE_BYTES)?;
        offsets.iter().all(|offset| offset + scalar.width <= room).then_some(Self { scalar, offsets })
    }
}

struct DatasetReader {
    dataset: Dataset,
    element: ValueType,
    /// In Fortran's order the file has the axes reversed.
    order: Order,
    /// What was read last, and its ranges in the file.
    batch: Mutex<Option<(Vec<Range<usize>>, Bytes)>>,
}

impl DatasetReader {
    /// The values whose indices lie in `ranges`.
    fn read(&self, ranges: &[Range<usize>]) -> ReadResult<Strided> {
        let mut ranges = ranges.to_vec();
        if self.order == Order::Fortran {
            ranges.reverse();
        }
        // Values that lie apart are read one by one, so the next levels are fetched along with this one.
        let (size, mut skipped) = (ranges.iter().map(Range::len).product::<usize>(), 0);
        if let (Some(fastest), Some(&length)) = (ranges.last_mut(), self.dataset.shape().last())
            && fastest.len() == 1
            && size > 1
        {
            let count = BATCH_VALUES.div_ceil(size);
            skipped = fastest.start % count;
            *fastest = fastest.start - skipped..(length as usize).min(fastest.start - skipped + count);
        }
        let mut batch = self.batch.lock().unwrap_or_else(PoisonError::into_inner);
        let bytes = match batch.take() {
            Some((held, bytes)) if held == ranges => bytes,
            _ => self.fetch(&ranges)?,
        };
        let (lengths, parts) =
            (ranges.iter().map(Range::len).collect::<Vec<_>>(), self.element.offsets.len());
        let mut strides = ArrayShape::new(&lengths, Order::C, parts == 2).strides(Order::C);
        if self.order == Order::Fortran {
            strides.reverse();
        }
        let wanted = bytes.slice(skipped * parts * self.element.scalar.width..bytes.len())?;
        *batch = Some((ranges, bytes));
        Ok(Strided::new(Reals::Binary(wanted, self.element.scalar), strides, parts == 2))
    }

    /// The parts of each value, the real one first.
    fn fetch(&self, ranges: &[Range<usize>]) -> ReadResult<Bytes> {
        let slice = |range: &Range<usize>| SliceInfoElem::Slice {
            start: range.start as u64,
            end: range.end as u64,
            step: 1,
        };
        let (ValueType { scalar, offsets }, mut bytes) = (&self.element, Vec::new());
        for StoredValue(value) in
            &self.dataset.read_slice(&SliceInfo { selections: ranges.iter().map(slice).collect() })?
        {
            offsets.iter().for_each(|at| bytes.extend_from_slice(&value[*at..][..scalar.width]));
        }
        Ok(Bytes::from_vec(bytes))
    }
}

/// The bytes of one value as they are stored, so that the library converts and rounds nothing.
#[derive(Clone)]
struct StoredValue([u8; VALUE_BYTES]);

impl H5Type for StoredValue {
    fn hdf5_type() -> Datatype {
        Datatype::Opaque { size: VALUE_BYTES as u32, tag: String::new() }
    }

    fn from_bytes(bytes: &[u8], _: &Datatype) -> Result<Self, Hdf5Error> {
        let (mut value, length) = ([0; VALUE_BYTES], bytes.len().min(VALUE_BYTES));
        value[..length].copy_from_slice(&bytes[..length]);
        Ok(Self(value))
    }

    fn element_size(datatype: &Datatype) -> usize {
        hdf5_reader::dtype_element_size(datatype).unwrap_or(VALUE_BYTES)
    }
}
