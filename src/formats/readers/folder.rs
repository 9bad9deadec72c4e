//! A folder, which holds the arrays of its files under the files' names.

use std::fs;
use std::path::{Path, PathBuf};

use super::file;
use crate::formats::array::{Contents, Variable, require_few};
use crate::formats::bytes::Bytes;
use crate::formats::error::ReadResult;
use crate::formats::hints::Expected;

/// The files that a solver leaves beside its levels.
const NOT_ARRAYS: [&str; 14] =
    ["png", "jpg", "svg", "pdf", "gif", "mp4", "html", "log", "md", "toml", "yaml", "xmf", "xdmf", "py"];

pub fn list(path: &Path, expected: &Expected) -> ReadResult<Contents> {
    // A file holds the whole run, or one step of it.
    let expected = Expected { counts: [&expected.counts[..], &[1]].concat(), ..expected.clone() };
    let mut variables = Vec::new();
    for member in entries(path)? {
        // Some solvers make a folder for each step.
        let files = if member.is_dir() { entries(&member)? } else { vec![member] };
        // Opening a named pipe would wait for ever.
        for file in files.into_iter().filter(|file| file.is_file()) {
            let name = file.strip_prefix(path).unwrap_or(&file).to_string_lossy().into_owned();
            match read(&file, &expected) {
                Ok(held) => variables.extend(held.into_iter().enumerate().map(|(place, variable)| {
                    reopened(variable, place, name.clone(), file.clone(), expected.clone())
                })),
                Err(error) => variables.push(Variable::unusable(&name, error.in_member(&name))),
            }
            require_few(variables.len())?;
        }
    }
    if variables.is_empty() {
        return Err("the folder holds no file of values".into());
    }
    Ok(Contents::new("folder", variables))
}

/// What may hold arrays, in the order of the names.
fn entries(folder: &Path) -> ReadResult<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<ReadResult<Vec<_>>>()?;
    paths.retain(|path| {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_hidden = path.file_name().unwrap_or_default().to_string_lossy().starts_with('.');
        !is_hidden && !NOT_ARRAYS.contains(&extension.as_str())
    });
    paths.sort();
    Ok(paths)
}

fn read(path: &Path, expected: &Expected) -> ReadResult<Vec<Variable>> {
    Ok(file::list(Bytes::open(path, expected.most_bytes())?, path, expected)?.variables)
}

/// The variable at `place` in a file, which is opened again when it is wanted and not kept open or in memory.
fn reopened(variable: Variable, place: usize, file: String, path: PathBuf, expected: Expected) -> Variable {
    let name = if variable.name.is_empty() { file.clone() } else { format!("{file}/{}", variable.name) };
    let shape = match variable.shape {
        Ok(shape) => shape,
        Err(error) => return Variable::unusable(name, error.in_member(&file)),
    };
    Variable::new(name, shape.clone(), move || {
        let load = || match read(&path, &expected)?.get(place) {
            Some(again) if again.shape.as_ref() == Ok(&shape) => again.load(),
            _ => Err("the file changed while it was being read".into()),
        };
        load().map_err(|error| error.in_member(&file))
    })
}
