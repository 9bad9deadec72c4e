//! The filters that are read. `tests/hdf5_test.py` holds each to the values that were written.

use hdf5_reader::filters::{self, FILTER_DEFLATE, FILTER_SCALEOFFSET};
use hdf5_reader::messages::MSG_FILTER_PIPELINE;
use hdf5_reader::messages::filter_pipeline::{self, FilterDescription};

use super::object::{Hdf5File, Object};
use crate::formats::error::{ReadResult, quoted};

/// HDF5's own: gzip, shuffle, Fletcher's checksum, szip, n-bit and scale-offset.
const BUILT_IN: std::ops::RangeInclusive<u16> = FILTER_DEFLATE..=FILTER_SCALEOFFSET;
const LZF: u16 = 32000;

#[derive(Clone)]
pub struct Filters {
    applied: Vec<FilterDescription>,
    /// Whether a chunk that reaches past the array is stored as it is.
    spares_edges: bool,
}

impl Filters {
    pub fn of(file: &Hdf5File, dataset: &Object, spares_edges: bool) -> ReadResult<Self> {
        let pipeline =
            dataset.message(MSG_FILTER_PIPELINE).map(|message| file.parse(filter_pipeline::parse, message));
        let applied = pipeline.transpose()?.map_or(Vec::new(), |pipeline| pipeline.filters);
        if let Some(FilterDescription { id, name, .. }) =
            applied.iter().find(|filter| !BUILT_IN.contains(&filter.id) && filter.id != LZF)
        {
            let name = name.as_ref().map_or(String::new(), |name| format!(", {},", quoted(name)));
            return Err(format!(
                "its filter {id}{name} is not read; save it with gzip, or with no compression"
            )
            .into());
        }
        Ok(Self { applied, spares_edges })
    }

    /// The decimals that scale-offset keeps of a float. Its settings start with 0 for that, and the count.
    pub fn decimals(&self) -> Option<f64> {
        let filter = self.applied.iter().find(|filter| filter.id == FILTER_SCALEOFFSET)?;
        if let [0, decimals, ..] = filter.client_data[..] { Some(f64::from(decimals as i32)) } else { None }
    }

    /// The `length` bytes of a chunk, whose values have `size` bytes. `skipped` has a bit for each filter that it was spared.
    pub fn undo(
        &self,
        mut chunk: Vec<u8>,
        skipped: u32,
        is_edge: bool,
        size: usize,
        length: usize,
    ) -> ReadResult<Vec<u8>> {
        // An earlier filter may have added a header or a checksum.
        let most = length + length / 8 + 1024;
        for (k, filter) in self.applied.iter().enumerate().rev() {
            chunk = match filter.id {
                _ if (is_edge && self.spares_edges) || skipped.unbounded_shr(k as u32) & 1 == 1 => chunk,
                LZF => lzf(&chunk, most).ok_or("a chunk cannot be unpacked as LZF")?,
                _ => filters::apply_pipeline_with_limit(
                    &chunk,
                    std::slice::from_ref(filter),
                    0,
                    size,
                    None,
                    Some(most),
                )?,
            };
        }
        if chunk.len() == length {
            Ok(chunk)
        } else {
            Err(format!("a chunk has {} bytes, not {length}", chunk.len()).into())
        }
    }
}

/// LZF is a series of literal runs and of copies from up to 8 KiB back. The one crate for it is deprecated.
fn lzf(packed: &[u8], most: usize) -> Option<Vec<u8>> {
    let (mut bytes, mut out) = (packed.iter().map(|byte| usize::from(*byte)), Vec::new());
    while let Some(control) = bytes.next() {
        let (length, low) = (control >> 5, control & 31);
        if length == 0 {
            (0..=low).try_for_each(|_| bytes.next().map(|byte| out.push(byte as u8)))?;
        } else {
            let length = 2 + length + if length == 7 { bytes.next()? } else { 0 };
            let start = out.len().checked_sub((low << 8) + bytes.next()? + 1).filter(|_| out.len() < most)?;
            (start..start + length).for_each(|at| out.push(out[at]));
        }
    }
    Some(out)
}
