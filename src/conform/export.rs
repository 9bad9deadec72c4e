//! Writing test vectors, with a manifest.

use std::fs;
use std::path::Path;

use serde_json::{Map, Value, json};
use sha2::{Digest, Sha256};

use super::vectors::{DIGITS, Vector};
use crate::error::{Error, Result};
use crate::formats::write_atomically;
use crate::protocol::{FORMAT, Folder, Interruption, cannot_write};

/// A file's name, and its contents.
type File = (String, Vec<u8>);

/// Writes a folder for each vector, and then `manifest.json`. Returns the manifest.
///
/// If a file is there with other contents, nothing at all is written unless `replaces` holds.
pub fn export(vectors: &[Vector], folder: &Path, replaces: bool) -> Result<Value> {
    let (mut files, mut entries) = (Vec::new(), Vec::new());
    for vector in vectors {
        let own = files_of(vector)?;
        entries.push(entry(vector, &own));
        files
            .extend(own.into_iter().map(|(name, bytes)| (folder.join(vector.case.name()).join(name), bytes)));
    }
    let manifest = json!({ "format": FORMAT, "certified_digits": DIGITS, "cases": entries });
    files.push((folder.join("manifest.json"), format!("{manifest:#}\n").into()));

    files.retain(|(path, bytes)| !holds(path, bytes));
    let taken: Vec<_> =
        files.iter().map(|(path, _)| path).filter(|path| path.symlink_metadata().is_ok()).collect();
    if let (Some(first), false) = (taken.first(), replaces) {
        let more = if taken.len() > 1 { format!(" (the first of {})", taken.len()) } else { String::new() };
        let cause = format!(
            "is there with other contents{more}, so nothing was written; take another folder, or add --force"
        );
        return Err(Error::input(first.display(), cause));
    }
    // Every folder comes first, so that one that cannot be made leaves no files behind.
    for parent in files.iter().filter_map(|(path, _)| path.parent()) {
        fs::create_dir_all(parent).map_err(cannot_write(parent))?;
    }
    files.iter().try_for_each(|(path, bytes)| write_atomically(path, bytes))?;
    Ok(manifest)
}

fn holds(path: &Path, bytes: &[u8]) -> bool {
    fs::metadata(path).is_ok_and(|found| found.is_file() && found.len() == bytes.len() as u64)
        && fs::read(path).is_ok_and(|found| found == bytes)
}

/// The files are drafted elsewhere, since none may be written before all have been compared.
fn files_of(Vector { case, expected, tolerance }: &Vector) -> Result<Vec<File>> {
    let (failed, side) = (cannot_write(&std::env::temp_dir()), case.intervals() + 1);
    let draft = tempfile::tempdir().map_err(&failed)?;
    let mut folder = Folder::create(draft.path(), Interruption::default())?;
    case.write(&mut folder)?;
    folder.array("expected", side, Some(expected.len()), expected.iter().map(Ok))?;
    folder.file("tolerance.txt", format!("{tolerance:e}\n"))?;
    let read = |name: String| fs::read(draft.path().join(&name)).map(|bytes| (name, bytes)).map_err(&failed);
    folder.names.into_iter().map(read).collect()
}

fn entry(vector: &Vector, files: &[File]) -> Value {
    let checksum = |(name, bytes): &File| (name.clone(), format!("{:x}", Sha256::digest(bytes)).into());
    json!({
        "name": vector.case.name(),
        "catches": vector.case.problem.catches,
        "tolerance": vector.tolerance,
        "largest_value": vector.largest(),
        "sha256": files.iter().map(checksum).collect::<Map<_, _>>(),
    })
}
