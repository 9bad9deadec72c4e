//! What NetCDF's attributes say of an array's values. HDF5 files use the same names.

use std::f64::consts::LOG2_10;

use crate::formats::error::ReadResult;
use crate::formats::rounding::{RoundingEvidence, StatedRounding};
use crate::formats::scalar::{Scalar, ScalarKind};
use crate::formats::strided::Missing;

/// What NetCDF stores for a float that was never written, unless `_FillValue` names another.
const FLOAT_FILL: f64 = 9.969_209_968_386_869e36;
/// The attributes of quantised values, from the NetCDF library and from the CF conventions.
const KEPT_DIGITS: [&str; 3] = [
    "_QuantizeBitGroomNumberOfSignificantDigits",
    "_QuantizeGranularBitRoundNumberOfSignificantDigits",
    "quantization_nsd",
];
const KEPT_BITS: [&str; 2] = ["_QuantizeBitRoundNumberOfSignificantBits", "quantization_nsb"];

pub struct Conventions {
    pub missing: Missing,
    bits: u32,
    stated: StatedRounding,
}

impl Conventions {
    /// `attribute` gives the numbers of an attribute that is there. A filter may have kept only some `decimals`.
    pub fn read(
        attribute: impl Fn(&str) -> Option<Vec<f64>>,
        scalar: Scalar,
        is_netcdf: bool,
        decimals: Option<f64>,
    ) -> ReadResult<Self> {
        if ["scale_factor", "add_offset", "_Unsigned"].iter().any(|name| attribute(name).is_some()) {
            return Err(
                "it is packed with scale_factor, add_offset or _Unsigned; save the values themselves".into(),
            );
        }
        let item =
            |name: &str, k: usize| attribute(name)?.get(k).copied().filter(|number| number.is_finite());
        let half_range = libm::exp2(8.0 * scalar.width as f64 - 1.0);
        let default_fill = match scalar.kind {
            ScalarKind::Ieee | ScalarKind::Extended => Some(FLOAT_FILL),
            _ if !is_netcdf || scalar.width == 1 => None,
            ScalarKind::Signed => Some(1.0 - half_range),
            ScalarKind::Unsigned => Some(2.0 * half_range - 1.0),
        };
        let mut marks = attribute("_FillValue").unwrap_or(Vec::from_iter(default_fill));
        marks.extend(attribute("missing_value").unwrap_or_default());
        if scalar.bits() == f32::MANTISSA_DIGITS {
            marks.iter_mut().for_each(|mark| *mark = f64::from(*mark as f32));
        }
        let least = item("valid_range", 0).or(item("valid_min", 0));
        let most = item("valid_range", 1).or(item("valid_max", 0));

        let first = |names: &[&str]| names.iter().find_map(|name| item(name, 0));
        let (digits, bits) = (first(&KEPT_DIGITS), first(&KEPT_BITS));
        let decimals = decimals.into_iter().chain(item("least_significant_digit", 0)).reduce(f64::min);
        let stated = StatedRounding {
            relative: digits.map(|digits| (1.0 - digits) * LOG2_10).or(bits.map(|bits| -bits)),
            absolute: decimals.map(|decimals| -decimals * LOG2_10),
        };
        Ok(Self { missing: Missing { marks, least, most }, bits: scalar.bits(), stated })
    }

    pub fn rounding(&self) -> RoundingEvidence {
        RoundingEvidence::binary(self.bits).stating(self.stated)
    }
}
