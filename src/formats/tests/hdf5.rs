//! HDF5 and NetCDF, from the writers that `fixtures/arrays/make.sh` runs.

use std::fs;

use super::*;
use crate::formats::Resolution;

fn files() -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(fixture("hdf5")).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(paths.len() > 10);
    paths
}

#[test]
fn every_writer_gives_the_same_values_without_the_initial_data() {
    for path in files() {
        let stack = Stack::open(&path, &run()).unwrap();
        assert_eq!(contents(&stack), sample(), "{path:?}");
        let bits = if path.ends_with("long-double.h5") { 64 } else { 53 };
        assert_eq!(stack.resolution(), Resolution::binary(bits), "{path:?}");
    }
}

#[test]
fn only_plain_hdf5_leaves_the_order_open() {
    assert_noted(&Stack::open(&fixture("hdf5/h5py.h5"), &run()).unwrap(), "`--order fortran`");
    for name in ["netcdf-3.nc", "netcdf-4.nc", "matlab-7.3.mat", "octave.h5"] {
        let stack = Stack::open(&fixture("hdf5").join(name), &run()).unwrap();
        assert!(stack.assumptions().is_empty(), "{name}: {:?}", stack.assumptions());
    }
}

#[test]
fn a_dataset_is_taken_by_its_path_or_its_name() {
    for name in ["/run/psi", "run/psi", "psi"] {
        let mut expected = run();
        expected.hints.variable = Some(name.into());
        assert_eq!(contents(&Stack::open(&fixture("hdf5/h5py.h5"), &expected).unwrap()), sample());
    }
}

fn read_all(file: &[u8]) -> Result<Vec<Complex64>> {
    let stack = open(file, &expecting(SIDE, &[COUNT]))?;
    let levels = (0..stack.len()).map(|n| stack.level::<Complex64>(n, 53)).collect::<Result<Vec<_>>>()?;
    Ok(levels.iter().flat_map(Matrix::entries).copied().collect())
}

#[test]
fn a_truncated_file_is_refused() {
    for path in files() {
        let file = fs::read(&path).unwrap();
        for length in (1..file.len()).step_by(file.len() / 60).chain([file.len() - 1]) {
            assert!(read_all(&file[..length]).is_err(), "{path:?} at {length}");
        }
    }
}

#[test]
fn damage_gives_an_error_or_whole_levels() {
    for path in files() {
        let (whole, mut refusals) = (fs::read(&path).unwrap(), 0);
        let used: Vec<_> = (0..whole.len()).filter(|place| whole[*place] != 0).collect();
        for (k, place) in used.iter().step_by(used.len() / 200).enumerate() {
            let mut file = whole.clone();
            file[*place] ^= [0x01, 0x80, 0xff][k % 3];
            match read_all(&file) {
                Ok(read) => assert_eq!(read.len(), sample().len()),
                Err(_) => refusals += 1,
            }
        }
        assert!(refusals > 0, "{path:?}");
    }
}
