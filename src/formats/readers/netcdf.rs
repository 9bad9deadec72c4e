//! NetCDF 3, in its three variants. NetCDF 4 is HDF5.

use std::collections::HashMap;

use netcdf_reader::classic::{data, header};
use netcdf_reader::{NcDimension, NcFormat, NcType, NcVariable};

use super::conventions::Conventions;
use crate::formats::array::{Array, ArrayValues, Contents, Variable, require_few};
use crate::formats::axes::{self, Axis};
use crate::formats::bytes::Bytes;
use crate::formats::error::{ReadError, ReadResult};
use crate::formats::hints::Order;
use crate::formats::scalar::{Scalar, ScalarKind};
use crate::formats::shape::{ArrayShape, AxisOrder};
use crate::formats::strided::{Reals, Strided};

/// Far more than the names and attributes of a solver's file need.
const HEADER_BYTES: usize = 4 << 20;

impl From<netcdf_reader::Error> for ReadError {
    fn from(error: netcdf_reader::Error) -> Self {
        format!("the NetCDF header is truncated or damaged ({})", error.to_string().escape_debug()).into()
    }
}

pub fn list(bytes: &Bytes, version: u8, side: usize) -> ReadResult<Contents> {
    let format = match version {
        1 => NcFormat::Classic,
        2 => NcFormat::Offset64,
        _ => NcFormat::Cdf5,
    };
    let header = header::parse_header(&bytes.sample(0, HEADER_BYTES)?, format)?;
    let stored = header.variables;
    require_few(stored.len())?;
    let record_bytes = data::compute_record_stride(&stored)? as usize;
    let mut plain = HashMap::new();
    for stored in &stored {
        let variable = variable(bytes, stored, record_bytes);
        if let Ok((_, end)) = variable {
            bytes.require_length(end)?;
        }
        let variable =
            variable.map_or_else(|error| Variable::unusable(&stored.name, error), |(variable, _)| variable);
        let role = stored
            .attributes
            .iter()
            .find(|attribute| attribute.name == "axis")
            .and_then(|axis| axis.value.as_string());
        plain.insert(&stored.name, (variable, role));
    }
    // The coordinate of an axis is the variable of its name.
    let axis = |NcDimension { name, .. }: &NcDimension| {
        let (coordinate, role) = plain.get(name).cloned().unzip();
        Axis { names: [name.clone()].into_iter().chain(role.flatten()).collect(), coordinate }
    };
    let variables = stored.iter().map(|stored| {
        axes::as_stated(plain[&stored.name].0.clone(), stored.dimensions.iter().map(axis).collect())
    });
    let attributes =
        header.global_attributes.iter().chain(stored.iter().flat_map(|stored| &stored.attributes));
    let large = attributes
        .filter(|attribute| attribute.value.as_f64_vec().is_some_and(|numbers| numbers.len() >= side * side));
    let asides = large.map(|attribute| {
        Variable::aside(format!("@{}", attribute.name), "it is an attribute; save it as a variable")
    });
    Ok(Contents::new("NetCDF 3", variables.chain(asides).collect()))
}

/// The variable, and where its values end. Along the unlimited axis, the variables take turns in records of `record_bytes`.
fn variable(bytes: &Bytes, stored: &NcVariable, record_bytes: usize) -> ReadResult<(Variable, usize)> {
    let (kind, width) = match stored.dtype {
        NcType::Double => (ScalarKind::Ieee, 8),
        NcType::Float => (ScalarKind::Ieee, 4),
        NcType::Short => (ScalarKind::Signed, 2),
        NcType::Int => (ScalarKind::Signed, 4),
        NcType::Int64 => (ScalarKind::Signed, 8),
        _ => return Err("it is not an array of numbers".into()),
    };
    let lengths: Vec<_> = stored.dimensions.iter().map(|axis| axis.size as usize).collect();
    let shape = ArrayShape { axis_order: AxisOrder::Unmarked, ..ArrayShape::new(&lengths, Order::C, false) };
    let (scalar, start) = (Scalar { kind, width, big_endian: true }, stored.data_offset as usize);
    let attribute = |name: &str| {
        Some(
            stored
                .attributes
                .iter()
                .find(|attribute| attribute.name == name)?
                .value
                .as_f64_vec()
                .unwrap_or_default(),
        )
    };
    let conventions = Conventions::read(attribute, scalar, true, None)?;
    // One piece for each record, or one for all.
    let (count, piece) = match &lengths[..] {
        [count, rest @ ..] if stored.is_record_var => (*count, ArrayShape::new(rest, Order::C, false).size()),
        _ => (1, shape.size()),
    };
    let (bytes, piece, dense) = (bytes.clone(), piece.saturating_mul(width), shape.clone());
    let end = count
        .checked_sub(1)
        .map_or(0, |last| last.saturating_mul(record_bytes).saturating_add(piece).saturating_add(start));
    let load = move || {
        let (mut values, mut strides) = (bytes.slice(start..end)?, dense.strides(Order::C));
        if count > 1 && record_bytes.is_multiple_of(width) {
            strides[0] = record_bytes / width;
        } else if count > 1 {
            let record = |k: usize| values.read(k * record_bytes..k * record_bytes + piece);
            values = Bytes::collect(|out| (0..count).try_for_each(|k| out.write_all(&record(k)?)))?;
        }
        let values =
            Strided::new(Reals::Binary(values, scalar), strides, false).refusing(conventions.missing.clone());
        Ok(Array::new(ArrayValues::Strided(values), conventions.rounding(), Some(scalar.name(false))))
    };
    Ok((Variable::new(&stored.name, shape, load), end))
}
