//! Where the values of a dataset lie, and reading a block of them. The index of the chunks is read once.

use std::collections::{HashMap, VecDeque};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use hdf5_reader::btree_v1::{BTreeV1Key, collect_btree_v1_leaves_storage};
use hdf5_reader::chunk_index::{self, ChunkEntry};
use hdf5_reader::extensible_array::collect_extensible_array_chunk_entries_storage;
use hdf5_reader::fixed_array::collect_fixed_array_chunk_entries_storage;
use hdf5_reader::messages::layout::{ChunkIndexing, DataLayout};
use hdf5_reader::messages::{self, DataspaceMessage};

use super::filters::Filters;
use super::object::{Hdf5File, Object, PLAINLY};
use crate::formats::bytes::Bytes;
use crate::formats::error::ReadResult;
use crate::limits;

/// A block has about this many values, or more if it must be widened along an axis but the first: its values then lie apart.
const BLOCK_VALUES: usize = 1 << 16;
const SPREAD_VALUES: usize = 1 << 22;
/// Up to this size a block takes in whole chunks, so that each is unpacked once.
const BLOCK_BYTES: usize = 1 << 30;
/// A step has three levels, and the parts of each may lie in two blocks.
const HELD_BLOCKS: usize = 4;

/// The most bytes in a value, with its padding.
const VALUE_BYTES: usize = 64;

/// A range of indices on each axis.
type Block = Vec<Range<usize>>;

#[derive(Clone)]
pub struct Dataset {
    file: Arc<Hdf5File>,
    space: DataspaceMessage,
    pub lengths: Vec<usize>,
    layout: DataLayout,
    pub filters: Filters,
    /// What stands for a value that was never written. If it is empty, such a value is refused.
    pub fill: Vec<u8>,
    /// The bytes in a value.
    size: usize,
}

impl Dataset {
    pub fn new(file: &Arc<Hdf5File>, object: &Object, size: usize) -> ReadResult<Self> {
        let message = |kind| object.message(kind).ok_or("the dataset's header is not whole");
        let (space, layout) = (
            file.parse(messages::dataspace::parse, message(messages::MSG_DATASPACE)?)?,
            message(messages::MSG_DATA_LAYOUT)?,
        );
        // The message starts with its version, its class and its flags.
        let refused = match layout {
            _ if object.message(messages::MSG_EXTERNAL_FILES).is_some() => {
                Some("its values lie in other files")
            }
            [0..=2, ..] => Some("it has a layout from before HDF5 1.6.3"),
            [_, 3, ..] => Some("it is a virtual dataset"),
            _ => None,
        };
        if let Some(cause) = refused {
            return Err(format!("{cause}, and that is not read; {PLAINLY}").into());
        }
        let filters = Filters::of(file, object, matches!(layout, [4 | 5, 2, flags, ..] if flags & 1 == 1))?;
        let fill =
            match (object.message(messages::MSG_FILL_VALUE), object.message(messages::MSG_FILL_VALUE_OLD)) {
                (Some(new), _) => file.parse(messages::fill_value::parse_new, new)?.value,
                (_, Some(old)) => file.parse(messages::fill_value::parse_old, old)?.value,
                _ => None,
            };
        if size > VALUE_BYTES {
            return Err(format!("a value has {size} bytes; {PLAINLY}").into());
        }
        let fill = fill.filter(|fill| fill.len() == size).unwrap_or(vec![0; size]);
        let (lengths, layout) = (
            space.dims.iter().map(|length| *length as usize).collect(),
            file.parse(messages::layout::parse, layout)?.layout,
        );
        Ok(Self { file: file.clone(), space, lengths, layout, filters, fill, size })
    }

    pub fn reader(&self) -> ReadResult<BlockReader> {
        let (mut chunk, mut index) = (vec![1; self.lengths.len()], HashMap::new());
        if let DataLayout::Chunked { address, dims, chunk_indexing, .. } = &self.layout {
            // The size of a value follows the lengths.
            let dims = dims
                .get(..chunk.len())
                .filter(|dims| !dims.contains(&0))
                .ok_or("its chunks have no shape")?;
            chunk = dims.iter().map(|length| *length as usize).collect();
            if chunk.iter().fold(self.size, |bytes, length| bytes.saturating_mul(*length)) as u64
                > limits::ARRAY_BYTES
            {
                return Err(format!("a chunk is over {} GiB; {PLAINLY}", limits::ARRAY_BYTES >> 30).into());
            }
            if self.file.is_defined(*address) && !self.lengths.contains(&0) {
                let start = |entry: &ChunkEntry| {
                    entry.offsets.iter().take(dims.len()).map(|at| *at as usize).collect()
                };
                index.extend(
                    self.chunks(*address, dims, chunk_indexing.as_ref())?
                        .into_iter()
                        .map(|entry| (start(&entry), entry)),
                );
            }
        }
        Ok(BlockReader { dataset: self.clone(), chunk, index, held: Mutex::default() })
    }

    fn chunks(
        &self,
        address: u64,
        dims: &[u32],
        indexing: Option<&ChunkIndexing>,
    ) -> ReadResult<Vec<ChunkEntry>> {
        let (storage, address_size, length_size) =
            (&self.file.storage, self.file.address_size, self.file.length_size);
        // An array of chunks is laid out by the largest shape that the dataset may take.
        let (shape, rank) = (&self.space.dims, dims.len() as u32);
        let largest = self.space.max_dims.as_ref().unwrap_or(shape);
        let (first, last): (Vec<_>, Vec<_>) =
            shape.iter().zip(dims).map(|(length, chunk)| (0, (length - 1) / u64::from(*chunk))).unzip();
        let used = Some((&first[..], &last[..]));
        Ok(match indexing {
            Some(&ChunkIndexing::SingleChunk { filtered_size, filters }) => {
                vec![chunk_index::single_chunk_entry(address, filtered_size, filters, dims.len())]
            }
            Some(ChunkIndexing::Implicit) => chunk_index::collect_implicit_chunk_entries(
                address,
                largest,
                dims,
                self.size,
                used,
                self.file.bytes.len() as u64,
            )?,
            Some(ChunkIndexing::FixedArray { .. }) => collect_fixed_array_chunk_entries_storage(
                storage,
                address,
                address_size,
                length_size,
                largest,
                dims,
                used,
            )?,
            Some(ChunkIndexing::ExtensibleArray { .. }) => collect_extensible_array_chunk_entries_storage(
                storage,
                address,
                address_size,
                length_size,
                shape,
                Some(largest),
                dims,
                used,
            )?,
            Some(ChunkIndexing::BTreeV2) => chunk_index::collect_v2_chunk_entries_storage(
                storage,
                address,
                address_size,
                length_size,
                rank,
                dims,
                None,
            )?,
            None => {
                let leaves = collect_btree_v1_leaves_storage(
                    storage,
                    address,
                    address_size,
                    length_size,
                    Some(rank),
                    dims,
                    None,
                )?;
                let entry = |(key, address)| match key {
                    BTreeV1Key::RawData { chunk_size, filter_mask, offsets } => {
                        Ok(ChunkEntry { address, size: chunk_size.into(), filter_mask, offsets })
                    }
                    _ => Err("the index of its chunks is that of a group"),
                };
                leaves.into_iter().map(entry).collect::<Result<_, _>>()?
            }
        })
    }
}

pub struct BlockReader {
    dataset: Dataset,
    /// The lengths of a chunk, and ones if there are no chunks.
    chunk: Vec<usize>,
    /// The chunks that were written, by their first indices.
    index: HashMap<Vec<usize>, ChunkEntry>,
    /// The blocks that were read last.
    held: Mutex<VecDeque<(Block, Bytes)>>,
}

impl BlockReader {
    /// The stored values in `wanted`, in C's order.
    pub fn read(&self, wanted: &[Range<usize>]) -> ReadResult<Vec<u8>> {
        let mut held = self.held.lock().unwrap_or_else(PoisonError::into_inner);
        let place = held.iter().position(|(block, _)| overlap(block, wanted) == wanted);
        let (block, bytes) = match place.and_then(|place| held.remove(place)) {
            Some(found) => found,
            None => {
                let block = self.widened(wanted);
                // Large blocks are held only two at a time.
                let is_large = volume(&block) > BLOCK_VALUES.max(volume(wanted));
                held.truncate(if is_large { 1 } else { HELD_BLOCKS - 1 });
                let bytes = self.fetch(&block)?;
                (block, Bytes::from_vec(bytes))
            }
        };
        let mut values = vec![0; volume(wanted) * self.dataset.size];
        copy(&bytes, &block, &mut values, wanted, self.dataset.size)?;
        held.push_front((block, bytes));
        Ok(values)
    }

    /// A block around `wanted`, which the next levels will share.
    fn widened(&self, wanted: &[Range<usize>]) -> Block {
        let mut block = wanted.to_vec();
        for axis in (0..block.len()).rev() {
            let across = volume(&block) / block[axis].len();
            let count = (if axis == 0 { BLOCK_VALUES } else { SPREAD_VALUES } / across).max(1);
            let count =
                count.next_multiple_of(self.chunk[axis]).min(BLOCK_BYTES / self.dataset.size / across).max(1);
            let Range { start, end } = block[axis];
            block[axis] = start - start % count..end.next_multiple_of(count).min(self.dataset.lengths[axis]);
        }
        block
    }

    fn fetch(&self, block: &[Range<usize>]) -> ReadResult<Vec<u8>> {
        let Dataset { file, lengths, layout, filters, fill, size, .. } = &self.dataset;
        let mut values =
            if fill.is_empty() { vec![0; volume(block) * size] } else { fill.repeat(volume(block)) };
        let unwritten =
            || if fill.is_empty() { Err("values are missing: they were never written") } else { Ok(()) };
        let whole: Block = lengths.iter().map(|length| 0..*length).collect();
        match layout {
            DataLayout::Compact { data } => {
                copy(&Bytes::from_vec(data.clone()), &whole, &mut values, block, *size)?
            }
            DataLayout::Contiguous { address, .. } if !file.is_defined(*address) => unwritten()?,
            DataLayout::Contiguous { address, size: length } => {
                let stored = file.bytes.slice(*address as usize..address.saturating_add(*length) as usize)?;
                copy(&stored, &whole, &mut values, block, *size)?;
            }
            DataLayout::Chunked { .. } => {
                let numbers: Block = block
                    .iter()
                    .zip(&self.chunk)
                    .map(|(range, chunk)| range.start / chunk..range.end.div_ceil(*chunk))
                    .collect();
                for number in indices(&numbers) {
                    let chunk: Block = number
                        .iter()
                        .zip(&self.chunk)
                        .map(|(k, length)| k * length..(k + 1) * length)
                        .collect();
                    let Some(entry) = self.index.get(&Vec::from_iter(chunk.iter().map(|range| range.start)))
                    else {
                        unwritten()?;
                        continue;
                    };
                    let length = volume(&chunk) * size;
                    let stored =
                        file.read(entry.address, if entry.size > 0 { entry.size } else { length as u64 })?;
                    let unpacked = filters.undo(
                        stored,
                        entry.filter_mask,
                        overlap(&chunk, &whole) != chunk,
                        *size,
                        length,
                    )?;
                    copy(&Bytes::from_vec(unpacked), &chunk, &mut values, block, *size)?;
                }
            }
        }
        Ok(values)
    }
}

fn volume(block: &[Range<usize>]) -> usize {
    block.iter().map(Range::len).product()
}

fn overlap(a: &[Range<usize>], b: &[Range<usize>]) -> Block {
    a.iter().zip(b).map(|(a, b)| a.start.max(b.start)..a.end.min(b.end)).collect()
}

/// Every index in a block, in C's order.
fn indices(block: &[Range<usize>]) -> impl Iterator<Item = Vec<usize>> {
    (0..volume(block)).map(move |mut count| {
        let mut index = vec![0; block.len()];
        for (place, range) in index.iter_mut().zip(block).rev() {
            (*place, count) = (range.start + count % range.len(), count / range.len());
        }
        index
    })
}

/// Copies the values that two blocks share, each of `size` bytes, in runs that are as long as both allow.
fn copy(
    from: &Bytes,
    source: &[Range<usize>],
    to: &mut [u8],
    target: &[Range<usize>],
    size: usize,
) -> ReadResult<()> {
    let shared = overlap(source, target);
    let outer = (0..shared.len()).rfind(|&axis| source[axis] != target[axis]).unwrap_or(0);
    let run = volume(&shared[outer..]) * size;
    for mut index in indices(&shared[..outer]) {
        index.extend(shared[outer..].iter().map(|range| range.start));
        let [start, place] = [source, target].map(|block| {
            size * block
                .iter()
                .zip(&index)
                .fold(0, |before, (range, k)| before * range.len() + k - range.start)
        });
        to[place..][..run].copy_from_slice(&from.read(start..start + run)?);
    }
    Ok(())
}
