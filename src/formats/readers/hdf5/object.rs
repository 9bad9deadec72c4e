//! The objects of an HDF5 file, with their links and attributes, after the "HDF5 File Format Specification".
//!
//! The library's own objects parse every message at once, and drop the links that they cannot follow. Here a
//! message is parsed only when it is needed, so one that is not understood spoils nothing else.

use std::collections::hash_map::{Entry, HashMap};
use std::sync::{Mutex, PoisonError};

use hdf5_reader::btree_v2::{BTreeV2Header, BTreeV2Record, collect_btree_v2_records_storage};
use hdf5_reader::error::Error as Hdf5Error;
use hdf5_reader::fractal_heap::FractalHeap;
use hdf5_reader::global_heap::GlobalHeapCollection;
use hdf5_reader::io::Cursor;
use hdf5_reader::local_heap::LocalHeap;
use hdf5_reader::messages::link::LinkTarget;
use hdf5_reader::messages::shared::SharedMessage;
use hdf5_reader::messages::{self, attribute_info, link, link_info, shared, symbol_table_msg};
use hdf5_reader::superblock::Superblock;
use hdf5_reader::symbol_table::SymbolTableNode;
use hdf5_reader::{RangeRequestStorage, btree_v1, checksum};

use crate::formats::bytes::Bytes;
use crate::formats::error::{ReadError, ReadResult};

pub const PLAINLY: &str = "save the levels as a plain dataset, or as .npy";
/// The most blocks in an object's header. They could run in a circle.
const HEADER_BLOCKS: usize = 1024;

/// Only a checksum shows that a file is damaged. Any other failure may be the reader's.
impl From<Hdf5Error> for ReadError {
    fn from(error: Hdf5Error) -> Self {
        match error {
            Hdf5Error::ChecksumMismatch { .. } => "the file is damaged: a checksum is wrong".into(),
            _ => format!(
                "this HDF5 structure cannot be read ({}); {PLAINLY}",
                error.to_string().escape_debug()
            )
            .into(),
        }
    }
}

/// How the library parses a message: from its bytes, the sizes of an address and a length, and its own size.
type Parser<T> = fn(&mut Cursor, u8, u8, usize) -> Result<T, Hdf5Error>;

pub struct Hdf5File {
    /// From the superblock on, where addresses start.
    pub bytes: Bytes,
    pub storage: RangeRequestStorage,
    pub address_size: u8,
    pub length_size: u8,
    pub root: u64,
    heaps: Mutex<HashMap<u64, GlobalHeapCollection>>,
}

/// The messages in an object's header, each with its type.
pub struct Object(Vec<(u16, Vec<u8>)>);

pub struct Attribute {
    pub datatype: Vec<u8>,
    pub count: usize,
    pub data: Vec<u8>,
}

impl Object {
    pub fn message(&self, kind: u16) -> Option<&[u8]> {
        self.messages(kind).next()
    }

    fn messages(&self, kind: u16) -> impl Iterator<Item = &[u8]> {
        self.0.iter().filter(move |message| message.0 == kind).map(|message| &message.1[..])
    }
}

fn storage(bytes: Bytes) -> RangeRequestStorage {
    RangeRequestStorage::new(bytes.len() as u64, move |at, length| {
        Ok(bytes.read(at as usize..at as usize + length)?)
    })
}

/// The text before the first NUL.
pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes.split(|byte| *byte == 0).next().unwrap_or_default()).into()
}

impl Hdf5File {
    pub fn open(bytes: &Bytes) -> ReadResult<Self> {
        let superblock = Superblock::parse_from_storage(&storage(bytes.clone()))?;
        bytes.require_length(superblock.eof_address as usize)?;
        let bytes = bytes.slice(superblock.base_address as usize..bytes.len())?;
        let (address_size, length_size) = (superblock.offset_size, superblock.length_size);
        let root = superblock.root_object_header_address()?;
        Ok(Self {
            storage: storage(bytes.clone()),
            bytes,
            address_size,
            length_size,
            root,
            heaps: Mutex::default(),
        })
    }

    pub fn read(&self, address: u64, length: u64) -> ReadResult<Vec<u8>> {
        Ok(self.bytes.read(address as usize..address.saturating_add(length) as usize)?)
    }

    pub fn parse<T>(&self, parser: Parser<T>, message: &[u8]) -> ReadResult<T> {
        Ok(parser(&mut Cursor::new(message), self.address_size, self.length_size, message.len())?)
    }

    pub fn is_defined(&self, address: u64) -> bool {
        !Cursor::is_undefined_offset(address, self.address_size)
    }

    pub fn object(&self, address: u64) -> ReadResult<Object> {
        self.header(address, true)
    }

    fn header(&self, address: u64, follows_shared: bool) -> ReadResult<Object> {
        let prefix = self.bytes.sample(address as usize, 34)?;
        let (is_new, flags, width, before) = match prefix[..] {
            // Times and limits on attributes may stand before the size.
            [b'O', b'H', b'D', b'R', 2, flags, ..] => {
                (true, flags, 1 << (flags & 3), 6 + (flags & 32) / 2 + (flags & 16) / 4)
            }
            [1, ..] => (false, 0, 4, 8),
            _ => return Err(Hdf5Error::InvalidObjectHeaderSignature.into()),
        };
        let size = Cursor::new(&prefix).at_offset(before.into())?.read_uvar(width)?;
        let start = if is_new { usize::from(before) + width } else { 16 };
        // Each block with the place of its first message. The new kind has a signature and a checksum of 4 bytes.
        let frame = if is_new { 4 } else { 0 };
        let mut blocks = vec![(self.read(address, size.saturating_add((start + frame) as u64))?, start)];
        let mut found = Vec::new();
        for _ in 0..HEADER_BLOCKS {
            let Some((block, start)) = blocks.pop() else { return Ok(Object(found)) };
            let (body, sum) = block.split_at(block.len().saturating_sub(frame));
            if is_new && checksum::jenkins_lookup3(body).to_le_bytes() != sum {
                return Err(Hdf5Error::ChecksumMismatch { expected: 0, actual: 0 }.into());
            }
            let (kind_size, spare) = if is_new { (1, usize::from(flags & 4) / 2) } else { (2, 3) };
            let mut cursor = Cursor::new(body.get(start..).unwrap_or_default());
            while cursor.remaining() as usize >= kind_size + 3 + spare {
                let (kind, size) = (cursor.read_uvar(kind_size)? as u16, cursor.read_u16_le()?);
                let is_shared = cursor.read_bytes(1 + spare)?[0] & 2 != 0;
                let message = cursor.read_bytes(size.into())?;
                if kind == messages::MSG_CONTINUATION {
                    let next = self.parse(messages::continuation::parse, message)?;
                    blocks.push((self.read(next.offset, next.length)?, frame));
                } else if !is_shared {
                    found.push((kind, message.to_vec()));
                } else if follows_shared {
                    found.push((kind, self.shared(kind, message)?));
                }
            }
        }
        Err(format!("an object's header has over {HEADER_BLOCKS} blocks; {PLAINLY}").into())
    }

    /// A message that another object holds, such as a committed type.
    fn shared(&self, kind: u16, reference: &[u8]) -> ReadResult<Vec<u8>> {
        let found = shared::parse(&mut Cursor::new(reference), kind, self.address_size, 0, reference.len())?;
        let SharedMessage::SharedInOhdr { address, .. } = found else {
            return Err(format!("HDF5's table of shared messages is not read; {PLAINLY}").into());
        };
        Ok(self.header(address, false)?.message(kind).ok_or("a shared message is missing")?.to_vec())
    }

    /// The links or attributes of an object that has too many for its header.
    fn dense(&self, heap: u64, index: u64) -> ReadResult<Vec<Vec<u8>>> {
        let (storage, address_size, length_size) = (&self.storage, self.address_size, self.length_size);
        if !self.is_defined(heap) {
            return Ok(Vec::new());
        }
        let heap = FractalHeap::parse_at_storage(storage, heap, address_size, length_size)?;
        let index = BTreeV2Header::parse_at_storage(storage, index, address_size, length_size)?;
        let records =
            collect_btree_v2_records_storage(storage, &index, address_size, length_size, None, &[], None)?;
        let mut cache = Default::default();
        let message = |record| match record {
            BTreeV2Record::LinkNameHash { heap_id, .. }
            | BTreeV2Record::AttributeNameHash { heap_id, .. } => Ok(heap.get_object_storage_cached(
                &heap_id,
                storage,
                address_size,
                length_size,
                &mut cache,
            )?),
            _ => Err(format!("an index of names is of an unknown kind; {PLAINLY}").into()),
        };
        records.into_iter().map(message).collect()
    }

    /// The members of a group, by name.
    pub fn links(&self, group: &Object) -> ReadResult<Vec<(String, LinkTarget)>> {
        if let Some(table) = group.message(messages::MSG_SYMBOL_TABLE) {
            return self.symbols(table);
        }
        let mut stored: Vec<_> = group.messages(messages::MSG_LINK).map(<[u8]>::to_vec).collect();
        if let Some(info) = group.message(messages::MSG_LINK_INFO) {
            let info = self.parse(link_info::parse, info)?;
            stored.extend(self.dense(info.fractal_heap_address, info.btree_name_index_address)?);
        }
        stored.iter().map(|link| self.parse(link::parse, link).map(|link| (link.name, link.target))).collect()
    }

    /// The links of the old kind of group.
    fn symbols(&self, table: &[u8]) -> ReadResult<Vec<(String, LinkTarget)>> {
        let (storage, address_size, length_size) = (&self.storage, self.address_size, self.length_size);
        let table = self.parse(symbol_table_msg::parse, table)?;
        let heap = LocalHeap::parse_at_storage(storage, table.heap_address, address_size, length_size)?;
        let names = self.read(heap.data_segment_address, heap.data_segment_size)?;
        let name = |at: u64| text(names.get(at as usize..).unwrap_or_default());
        let nodes = btree_v1::collect_btree_v1_leaves_storage(
            storage,
            table.btree_address,
            address_size,
            length_size,
            None,
            &[],
            None,
        )?;
        let mut found = Vec::new();
        for (_, node) in nodes {
            let count = Cursor::new(&self.read(node, 8)?[6..]).read_uvar(2)?;
            let node = self.read(node, 8 + count * (2 * u64::from(address_size) + 24))?;
            for entry in SymbolTableNode::parse(&mut Cursor::new(&node), address_size, length_size)?.entries {
                let target = match entry.cache_type {
                    2 => LinkTarget::Soft { path: name(Cursor::new(&entry.scratch).read_uvar(4)?) },
                    _ => LinkTarget::Hard { address: entry.object_header_address },
                };
                found.push((name(entry.link_name_offset), target));
            }
        }
        Ok(found)
    }

    pub fn attributes(&self, object: &Object) -> ReadResult<HashMap<String, Attribute>> {
        let mut stored: Vec<_> = object.messages(messages::MSG_ATTRIBUTE).map(<[u8]>::to_vec).collect();
        if let Some(info) = object.message(messages::MSG_ATTRIBUTE_INFO) {
            let info = self.parse(attribute_info::parse, info)?;
            stored.extend(self.dense(info.fractal_heap_address, info.btree_name_index_address)?);
        }
        stored.iter().map(|message| self.attribute(message)).collect()
    }

    fn attribute(&self, message: &[u8]) -> ReadResult<(String, Attribute)> {
        let mut cursor = Cursor::new(message);
        let (version, flags) = (cursor.read_u8()?, cursor.read_u8()?);
        let sizes = [cursor.read_uvar(2)?, cursor.read_uvar(2)?, cursor.read_uvar(2)?];
        cursor.skip((version == 3).into())?;
        let padding = if version == 1 { 8 } else { 1 };
        let [name, datatype, space] =
            sizes.map(|size| cursor.read_bytes(size.next_multiple_of(padding) as usize));
        let is_shared = version > 1 && flags & 1 == 1;
        let datatype =
            if is_shared { self.shared(messages::MSG_DATATYPE, datatype?)? } else { datatype?.to_vec() };
        let count =
            self.parse(messages::dataspace::parse, space?)?.num_elements().map_err(Hdf5Error::from)? as usize;
        Ok((text(name?), Attribute { datatype, count, data: message[cursor.position() as usize..].to_vec() }))
    }

    /// The bytes of each item. A string or a list of variable length lies in a heap.
    pub fn items(&self, Attribute { datatype, count, data }: &Attribute) -> ReadResult<Vec<Vec<u8>>> {
        const VARIABLE_LENGTH: u32 = 9;
        let mut cursor = Cursor::new(datatype);
        let (class, size) = (cursor.read_u32_le()? & 15, cursor.read_u32_le()?.max(1));
        let mut heaps = self.heaps.lock().unwrap_or_else(PoisonError::into_inner);
        let item = |stored: &[u8]| {
            if class != VARIABLE_LENGTH {
                return Ok(stored.to_vec());
            }
            let mut cursor = Cursor::new(stored);
            let (length, heap) = (cursor.read_u32_le()?, cursor.read_offset(self.address_size)?);
            if length == 0 {
                return Ok(Vec::new());
            }
            let heap = match heaps.entry(heap) {
                Entry::Occupied(known) => known.into_mut(),
                // A length is padded to 8 bytes here, which the library overlooks.
                Entry::Vacant(new) => new.insert(GlobalHeapCollection::parse_at_storage(
                    &self.storage,
                    heap,
                    self.address_size,
                    8,
                )?),
            };
            Ok(heap
                .get_object(cursor.read_u32_le()? as u16)
                .ok_or("an attribute is missing from its heap")?
                .data
                .clone())
        };
        data.chunks_exact(size as usize).take(*count).map(item).collect()
    }
}
