//! The shape of the source: what each module may import, and that the specification stands alone.

use std::path::{Path, PathBuf};

/// A module may import those before it, and no other.
const LAYERS: &str = "limits error number figure spec engine lyapunov formats formula case certify check diagnose \
    protocol conform converge audit report cli";

fn source_files(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        _ if path.file_stem().is_some_and(|stem| stem == "tests") => Vec::new(),
        Ok(entries) => entries.flat_map(|entry| source_files(&entry.unwrap().path())).collect(),
        Err(_) => {
            Vec::from_iter(path.extension().filter(|&extension| extension == "rs").map(|_| path.into()))
        }
    }
}

/// What follows `crate::` in the code of a file, without its comments and its tests.
fn imports(text: &str) -> Vec<String> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let name = |rest: &str| rest.chars().take_while(|letter| letter.is_alphabetic()).collect();
    lines.flat_map(|line| line.split("crate::").skip(1)).map(name).collect()
}

#[test]
fn each_module_imports_only_from_those_before_it() {
    let (source, layers) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::from_iter(LAYERS.split(' ')));
    let (mut count, mut wrong) = (0, Vec::new());
    for file in source_files(&source) {
        let top = file.strip_prefix(&source).unwrap().iter().next().unwrap();
        let module = Path::new(top).file_stem().unwrap().to_str().unwrap();
        if ["lib", "main", "testing"].contains(&module) {
            continue;
        }
        let place = layers.iter().position(|&layer| layer == module).expect(module);
        // A name from the crate's root could come from any layer, so it is refused too.
        for import in imports(&std::fs::read_to_string(&file).unwrap()) {
            count += 1;
            if !layers[..=place].contains(&import.as_str()) {
                wrong.push(format!("{} imports crate::{import}", file.display()));
            }
        }
    }
    assert!(count > 300 && wrong.is_empty(), "{count} imports, of which these go the wrong way: {wrong:#?}");
}
