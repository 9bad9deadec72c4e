//! Every path in an HDF5 file. One that leads nowhere, or to something that cannot be read, is kept with its reason.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::rc::Rc;

use hdf5_reader::messages::link::LinkTarget;
use hdf5_reader::messages::{MSG_DATA_LAYOUT, MSG_DATATYPE};

use super::object::Hdf5File;
use crate::formats::array::require_few;
use crate::formats::error::{ReadResult, quoted};

/// A group is listed under this many of its shortest paths. Links may give it a great many.
const PATHS_TO_A_GROUP: usize = 4;
/// The most soft links on the way to one object, as in HDF5 itself.
const SOFT_LINKS: usize = 16;

/// Paths and addresses, the shortest paths first.
#[derive(Default)]
pub struct Members {
    pub groups: Vec<(String, u64)>,
    pub datasets: Vec<(String, ReadResult<u64>)>,
}

type Links = Rc<BTreeMap<String, LinkTarget>>;

struct Tree<'a> {
    file: &'a Hdf5File,
    links: HashMap<u64, Links>,
}

pub fn members(file: &Hdf5File) -> ReadResult<Members> {
    let (mut tree, mut found, mut visits) =
        (Tree { file, links: HashMap::new() }, Members::default(), HashMap::new());
    // Each group comes with those on the way to it, to which a link may lead back.
    let mut pending = VecDeque::from([(String::new(), file.root, Vec::new())]);
    while let Some((path, group, mut ancestors)) = pending.pop_front() {
        ancestors.push(group);
        for (name, target) in &*tree.links(group)? {
            let path = if path.is_empty() { name.clone() } else { format!("{path}/{name}") };
            let member = tree.follow(group, target, &mut { SOFT_LINKS });
            match member.and_then(|address| Ok((address, tree.is_dataset(address)?))) {
                Ok((address, false)) => {
                    let count = visits.entry(address).and_modify(|count| *count += 1).or_insert(1);
                    if *count <= PATHS_TO_A_GROUP && !ancestors.contains(&address) {
                        pending.push_back((path, address, ancestors.clone()));
                    }
                }
                other => found.datasets.push((path, other.map(|(address, _)| address))),
            }
        }
        found.groups.push((path, group));
        require_few(found.datasets.len().max(found.groups.len()))?;
    }
    Ok(found)
}

impl Tree<'_> {
    fn links(&mut self, group: u64) -> ReadResult<Links> {
        if !self.links.contains_key(&group) {
            self.links
                .insert(group, Rc::new(self.file.links(&self.file.object(group)?)?.into_iter().collect()));
        }
        Ok(self.links[&group].clone())
    }

    /// Anything else is a group whose links can be read. A committed type counts as an empty one.
    fn is_dataset(&mut self, address: u64) -> ReadResult<bool> {
        let object = self.file.object(address)?;
        let is_dataset = object.message(MSG_DATA_LAYOUT).and(object.message(MSG_DATATYPE)).is_some();
        if is_dataset { Ok(true) } else { self.links(address).map(|_| false) }
    }

    fn follow(&mut self, group: u64, target: &LinkTarget, soft_links: &mut usize) -> ReadResult<u64> {
        match target {
            LinkTarget::Hard { address } => Ok(*address),
            LinkTarget::External { filename, .. } => Err(format!(
                "it is a link to another file, which is not followed; give {} itself",
                quoted(filename)
            )
            .into()),
            LinkTarget::Soft { path } => {
                let broken = || format!("it is a link to {}, which leads nowhere", quoted(path));
                *soft_links = soft_links.checked_sub(1).ok_or_else(broken)?;
                let mut names = path.split('/').filter(|name| !["", "."].contains(name));
                names.try_fold(if path.starts_with('/') { self.file.root } else { group }, |group, name| {
                    let links = self.links(group)?;
                    self.follow(group, links.get(name).ok_or_else(broken)?, soft_links)
                })
            }
        }
    }
}
