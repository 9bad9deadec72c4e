//! HDF5, and the formats that are built on it: NetCDF 4, JLD2, MAT-files of version 7.3 and Octave's `-hdf5`.

mod dataset;
mod datatype;
mod filters;
mod object;
mod tree;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use hdf5_reader::io::Cursor;
use hdf5_reader::messages::MSG_DATATYPE;

use self::dataset::Dataset;
use self::datatype::{NO_NUMBERS, REFERENCE, TypeHead, ValueType};
use self::object::{Attribute, Hdf5File, text};
use super::conventions::Conventions;
use crate::formats::array::{Array, ArrayValues, Contents, Variable, require_few};
use crate::formats::axes::{self, Axis};
use crate::formats::bytes::Bytes;
use crate::formats::error::ReadResult;
use crate::formats::hints::Order;
use crate::formats::shape::{ArrayShape, AxisOrder};
use crate::formats::strided::{Reals, Strided};

/// How NetCDF 4 starts the name of a scale that has no values.
const BARE_DIMENSION: &str = "This is a netCDF dimension but not";

type Attributes = HashMap<String, Attribute>;

pub fn list(bytes: &Bytes, start: &[u8], side: usize) -> ReadResult<Contents> {
    let file = Arc::new(Hdf5File::open(bytes)?);
    let members = tree::members(&file)?;
    let attributes = |address: u64| file.attributes(&file.object(address)?);
    let has = |address: u64, name: &str| attributes(address).is_ok_and(|all| all.contains_key(name));
    let is_octave = members.groups.iter().skip(1).take(1).any(|(_, group)| has(*group, "OCTAVE_NEW_FORMAT"));
    let (is_matlab, is_netcdf) = (start.starts_with(b"MATLAB"), has(file.root, "_NCProperties"));
    // MATLAB and Octave store their arrays with the axes reversed.
    let (format, order) = match () {
        () if is_matlab => ("MAT-file 7.3", Order::Fortran),
        () if is_octave => ("Octave HDF5", Order::Fortran),
        () => (if is_netcdf { "NetCDF 4" } else { "HDF5" }, Order::C),
    };
    let paths = members
        .datasets
        .iter()
        .rev()
        .filter_map(|(path, address)| Some((*address.as_ref().ok()?, &path[..])));
    let reader = Hdf5Reader { file: file.clone(), paths: paths.collect(), order, is_netcdf };
    let mut variables = Vec::new();
    for (path, address) in &members.datasets {
        // Octave makes a group of each variable. MATLAB keeps what is in cells apart, under `#refs#`.
        let name = if is_octave { path.replace("/value", "") } else { path.clone() };
        if !((is_matlab && name.starts_with("#refs#")) || (is_octave && name.ends_with("/type"))) {
            let variable = address
                .clone()
                .and_then(|address| Ok(reader.variable(&name, address)?.identified(format!("@{address}"))));
            variables.push(variable.unwrap_or_else(|error| Variable::unusable(name, error)));
        }
    }
    let datasets = reader.paths.iter().map(|(address, path)| (*path, *address));
    for (path, address) in members.groups.iter().map(|(path, address)| (&path[..], *address)).chain(datasets)
    {
        for (name, attribute) in attributes(address).unwrap_or_default() {
            if attribute.count >= side * side && ValueType::parse(&attribute.datatype).is_ok() {
                variables.push(Variable::aside(
                    format!("{path}@{name}"),
                    "it is an attribute; save it as a dataset",
                ));
            }
        }
    }
    variables.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(Contents::new(format, variables))
}

/// What a dataset needs to know of the rest of its file.
struct Hdf5Reader<'a> {
    file: Arc<Hdf5File>,
    /// The shortest path to each dataset.
    paths: HashMap<u64, &'a str>,
    order: Order,
    is_netcdf: bool,
}

impl Hdf5Reader<'_> {
    fn variable(&self, name: &str, address: u64) -> ReadResult<Variable> {
        let object = self.file.object(address)?;
        let datatype = object.message(MSG_DATATYPE).ok_or(NO_NUMBERS)?;
        if TypeHead::read(&mut Cursor::new(datatype))?.class != REFERENCE {
            let (variable, attributes) = self.numbers(name, address)?;
            return Ok(if self.order == Order::C {
                axes::as_stated(variable, self.axes(&attributes)?)
            } else {
                variable
            });
        }
        // A cell array refers to a dataset for each cell.
        let cells = Dataset::new(&self.file, &object, self.file.address_size.into())?;
        match ArrayShape::new(&cells.lengths, Order::C, false).size() {
            0 => return Err("it is empty".into()),
            count => require_few(count)?,
        }
        let references =
            cells.reader()?.read(&Vec::from_iter(cells.lengths.iter().map(|length| 0..*length)))?;
        let cell = |(k, reference)| Ok(self.numbers(&format!("{name}{{{k}}}"), self.target(reference)?)?.0);
        let cells = (1..).zip(references.chunks(self.file.address_size.into())).map(cell);
        Ok(Variable::series(name, cells.collect::<ReadResult<_>>()?))
    }

    fn target(&self, reference: &[u8]) -> ReadResult<u64> {
        Ok(Cursor::new(reference).read_offset(self.file.address_size)?)
    }

    fn items(&self, attributes: &Attributes, name: &str) -> ReadResult<Vec<Vec<u8>>> {
        attributes.get(name).map_or(Ok(Vec::new()), |attribute| self.file.items(attribute))
    }

    fn text(&self, attributes: &Attributes, name: &str) -> ReadResult<String> {
        Ok(self.items(attributes, name)?.first().map_or(String::new(), |item| text(item)))
    }

    /// What labels and dimension scales say of each axis.
    fn axes(&self, attributes: &Attributes) -> ReadResult<Vec<Axis>> {
        let (labels, scales) =
            (self.items(attributes, "DIMENSION_LABELS")?, self.items(attributes, "DIMENSION_LIST")?);
        let axis = |k: usize| {
            let mut axis =
                Axis { names: Vec::from_iter(labels.get(k).map(|label| text(label))), coordinate: None };
            if let Some(scale) = scales.get(k).filter(|scales| !scales.is_empty()) {
                let address = self.target(scale)?;
                let attributes = self.file.attributes(&self.file.object(address)?)?;
                let (title, path) =
                    (self.text(&attributes, "NAME")?, self.paths.get(&address).unwrap_or(&""));
                if !title.starts_with(BARE_DIMENSION) {
                    axis.coordinate = self.numbers(path, address).ok().map(|(variable, _)| variable);
                }
                axis.names.extend([
                    path.rsplit('/').next().unwrap_or(path).into(),
                    title,
                    self.text(&attributes, "axis")?,
                ]);
            }
            Ok(axis)
        };
        (0..labels.len().max(scales.len())).map(axis).collect()
    }

    fn numbers(&self, name: &str, address: u64) -> ReadResult<(Variable, Attributes)> {
        let object = self.file.object(address)?;
        let value_type = ValueType::parse(object.message(MSG_DATATYPE).ok_or(NO_NUMBERS)?)?;
        let attributes = self.file.attributes(&object)?;
        // MATLAB stores text and objects as integers too.
        let class = self.text(&attributes, "MATLAB_class")?;
        let family = class.trim_start_matches('u').trim_end_matches(|letter: char| letter.is_ascii_digit());
        if !["", "double", "single", "int"].contains(&family) || attributes.contains_key("MATLAB_empty") {
            return Err(NO_NUMBERS.into());
        }
        let mut dataset = Dataset::new(&self.file, &object, value_type.size)?;
        let (scalar, order, complex) = (value_type.scalar, self.order, value_type.offsets.len() == 2);
        let numbers = |name: &str| {
            let Attribute { datatype, count, data } = attributes.get(name)?;
            let doubles = |of: ValueType| {
                of.doubles(data).into_iter().take(count.saturating_mul(of.offsets.len())).collect()
            };
            Some(ValueType::parse(datatype).map_or(Vec::new(), doubles))
        };
        let conventions = Conventions::read(numbers, scalar, self.is_netcdf, dataset.filters.decimals())?;
        if self.is_netcdf {
            dataset.fill.clear();
        }
        let mut shape = ArrayShape::new(&dataset.lengths, order, complex);
        match order {
            Order::Fortran => shape.lengths.reverse(),
            Order::C => shape.axis_order = AxisOrder::Unmarked,
        }
        let load = move || {
            let (reader, value_type, missing) =
                (dataset.reader()?, value_type.clone(), conventions.missing.clone());
            let read = move |ranges: &[Range<usize>]| {
                let shape = ArrayShape::new(&Vec::from_iter(ranges.iter().map(Range::len)), order, complex);
                let stored: Vec<_> =
                    if order == Order::C { ranges.into() } else { ranges.iter().rev().cloned().collect() };
                let reals = Reals::Binary(Bytes::from_vec(value_type.parts(reader.read(&stored)?)), scalar);
                Ok(Strided::dense(reals, &shape, order).refusing(missing.clone()))
            };
            Ok(Array::new(
                ArrayValues::Ranges(Box::new(read)),
                conventions.rounding(),
                Some(scalar.name(complex)),
            ))
        };
        Ok((Variable::new(name, shape, load), attributes))
    }
}
