//! A folder, which holds the arrays of its files under the files' names.

use std::fs;
use std::path::{Path, PathBuf};

use super::file;
use crate::formats::array::{Contents, Variable, require_few};
use crate::formats::bytes::Bytes;
use crate::formats::error::ReadResult;
use crate::formats::hints::Expected;

/// These cannot hold the run.
const PICTURES: [&str; 6] = ["png", "jpg", "svg", "pdf", "gif", "mp4"];
/// The other files that a solver leaves beside its levels.
const NOT_ARRAYS: [&str; 8] = ["html", "log", "md", "toml", "yaml", "xmf", "xdmf", "py"];
/// A file with more arrays than this stays open. To list it again for each would take quadratic time.
const REOPENED_ARRAYS: usize = 256;

pub fn list(path: &Path, expected: &Expected) -> ReadResult<Contents> {
    // A file holds the whole run, or one step of it.
    let expected = Expected { counts: [&expected.counts[..], &[1]].concat(), ..expected.clone() };
    let variables = members(path, "", &expected)?;
    if variables.iter().all(|variable| variable.is_aside) {
        return Err("the folder holds no file of values".into());
    }
    Ok(Contents::new("folder", variables))
}

/// The arrays in a folder, in the order of the names, which start with `prefix`.
fn members(folder: &Path, prefix: &str, expected: &Expected) -> ReadResult<Vec<Variable>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<ReadResult<Vec<_>>>()?;
    paths.sort();
    let mut variables = Vec::new();
    for path in paths {
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let name = format!("{prefix}{file_name}");
        let held = match &*extension {
            kind if PICTURES.contains(&kind) && path.is_file() => continue,
            kind if NOT_ARRAYS.contains(&kind) || file_name.starts_with('.') => {
                Ok(vec![Variable::aside(&name, "in a folder such a file is not read; give the file itself")])
            }
            // Some solvers make a folder for each step.
            _ if path.is_dir() && prefix.is_empty() => members(&path, &format!("{name}/"), expected),
            _ if path.is_dir() => Err("a folder is read only two deep; give this one itself".into()),
            // Opening a named pipe would wait for ever.
            _ if !path.is_file() => Err("it is no regular file, or a link that leads nowhere".into()),
            _ => read(&path, expected).map(|held| {
                let stays_open = held.len() > REOPENED_ARRAYS;
                let member = |(place, variable)| {
                    member(
                        variable,
                        (!stays_open).then_some(place),
                        name.clone(),
                        path.clone(),
                        expected.clone(),
                    )
                };
                held.into_iter().enumerate().map(member).collect()
            }),
        };
        variables
            .extend(held.unwrap_or_else(|error| vec![Variable::unusable(&name, error.in_member(&name))]));
        require_few(variables.len())?;
    }
    Ok(variables)
}

fn read(path: &Path, expected: &Expected) -> ReadResult<Vec<Variable>> {
    Ok(file::list(Bytes::open(path, expected.most_bytes())?, path, expected)?.variables)
}

/// A variable of a file. With a `place` there, the file is opened again when it is wanted, and not kept open or in memory.
fn member(
    variable: Variable,
    place: Option<usize>,
    file: String,
    path: PathBuf,
    expected: Expected,
) -> Variable {
    let name = if variable.name.is_empty() { file.clone() } else { format!("{file}/{}", variable.name) };
    let identity =
        if variable.identity.is_empty() { String::new() } else { file.clone() + &variable.identity };
    let (shape, place) = match (variable.shape.clone(), place) {
        (Err(error), _) if variable.is_aside => return Variable::aside(name, error.in_member(&file)),
        (Err(error), _) => return Variable::unusable(name, error.in_member(&file)),
        (Ok(_), None) => return variable.renamed(name).identified(identity),
        (Ok(shape), Some(place)) => (shape, place),
    };
    Variable::new(name, shape.clone(), move || {
        let load = || match read(&path, &expected)?.get(place) {
            Some(again) if again.shape.as_ref() == Ok(&shape) => again.load(),
            _ => Err("the file changed while it was being read".into()),
        };
        load().map_err(|error| error.in_member(&file))
    })
    .identified(identity)
}
