//! NetCDF 3, in its three variants. NetCDF 4 is HDF5.

use netcdf_reader::classic::{data, header};
use netcdf_reader::{NcFormat, NcType, NcVariable};

use crate::formats::array::{Array, ArrayValues, Contents, Variable, require_few};
use crate::formats::bytes::Bytes;
use crate::formats::error::{ReadError, ReadResult};
use crate::formats::hints::Order;
use crate::formats::rounding::RoundingEvidence;
use crate::formats::scalar::{Scalar, ScalarKind};
use crate::formats::shape::{ArrayShape, AxisOrder};
use crate::formats::strided::{Reals, Strided};

pub const PACKED: &str = "it is packed with scale_factor or add_offset; save the values themselves";

/// Far more than the names and attributes of a solver's file need.
const HEADER_BYTES: usize = 4 << 20;

impl From<netcdf_reader::Error> for ReadError {
    fn from(error: netcdf_reader::Error) -> Self {
        format!("the NetCDF header is truncated or damaged ({})", error.to_string().escape_debug()).into()
    }
}

pub fn list(bytes: &Bytes, version: u8) -> ReadResult<Contents> {
    let format = match version {
        1 => NcFormat::Classic,
        2 => NcFormat::Offset64,
        _ => NcFormat::Cdf5,
    };
    let stored = header::parse_header(&bytes.sample(0, HEADER_BYTES)?, format)?.variables;
    require_few(stored.len())?;
    let record_bytes = data::compute_record_stride(&stored)? as usize;
    let variables = stored.iter().map(|stored| {
        variable(bytes, stored, record_bytes).unwrap_or_else(|error| Variable::unusable(&stored.name, error))
    });
    Ok(Contents::new("NetCDF 3", variables.collect()))
}

/// Along the unlimited axis, the variables take turns in records of `record_bytes`.
fn variable(bytes: &Bytes, stored: &NcVariable, record_bytes: usize) -> ReadResult<Variable> {
    let (kind, width) = match stored.dtype {
        NcType::Double => (ScalarKind::Ieee, 8),
        NcType::Float => (ScalarKind::Ieee, 4),
        NcType::Short => (ScalarKind::Signed, 2),
        NcType::Int => (ScalarKind::Signed, 4),
        NcType::Int64 => (ScalarKind::Signed, 8),
        _ => return Err("it is not an array of numbers".into()),
    };
    if stored.attributes.iter().any(|attribute| ["scale_factor", "add_offset"].contains(&&*attribute.name)) {
        return Err(PACKED.into());
    }
    let (names, lengths): (Vec<_>, Vec<_>) =
        stored.dimensions.iter().map(|axis| (axis.name.clone(), axis.size as usize)).unzip();
    let shape = ArrayShape { axis_order: AxisOrder::Unmarked, ..ArrayShape::new(&lengths, Order::C, false) };
    let (scalar, start) = (Scalar { kind, width, big_endian: true }, stored.data_offset as usize);
    // One piece for each record, or one for all.
    let (count, piece) = match &lengths[..] {
        [count, rest @ ..] if stored.is_record_var => (*count, ArrayShape::new(rest, Order::C, false).size()),
        _ => (1, shape.size()),
    };
    let (bytes, piece, dense) = (bytes.clone(), piece.saturating_mul(width), shape.clone());
    Ok(Variable::new(&stored.name, shape.with_axis_names(&names), move || {
        let end = (count - 1).saturating_mul(record_bytes).saturating_add(piece).saturating_add(start);
        let (mut values, mut strides) = (bytes.slice(start..end)?, dense.strides(Order::C));
        if count > 1 && record_bytes.is_multiple_of(width) {
            strides[0] = record_bytes / width;
        } else if count > 1 {
            let record = |k: usize| values.read(k * record_bytes..k * record_bytes + piece);
            values = Bytes::collect(|out| (0..count).try_for_each(|k| out.write_all(&record(k)?)))?;
        }
        let values = ArrayValues::Strided(Strided::new(Reals::Binary(values, scalar), strides, false));
        Ok(Array::new(values, RoundingEvidence::binary(scalar.bits()), Some(scalar.name(false))))
    }))
}
