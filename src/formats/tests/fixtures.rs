//! The files of real writers, which `fixtures/arrays/make.sh` makes.

use std::f64::consts::LOG2_10;
use std::fs;

use rug::{Complex, Float, Rational};

use super::*;
use crate::formats::{Order, Resolution};

fn files(folder: &str) -> Vec<PathBuf> {
    let files: Vec<_> = fs::read_dir(fixture(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!files.is_empty());
    files
}

fn opened(folder: &str) -> impl Iterator<Item = (PathBuf, Stack)> {
    files(folder).into_iter().map(|path| {
        let stack = Stack::open_guided(&path, &run(), Some(&initial())).unwrap();
        assert_eq!(stack.len(), COUNT, "{path:?}");
        (path, stack)
    })
}

#[test]
fn every_double_file_gives_the_same_bits() {
    for (path, stack) in opened("double") {
        assert_eq!(contents(&stack), sample(), "{path:?}");
        assert_eq!(stack.resolution(), Resolution::binary(53), "{path:?}");
        // Text stands for the f64, so that a run in high precision starts from the same data.
        assert_eq!(
            stack.level::<Complex>(0, 200).unwrap()[(0, 0)],
            Complex::with_val(53, (-11.0 / 7.0, -1.0 / 3.0))
        );
    }
}

#[test]
fn only_a_fortran_stream_needs_the_initial_data_or_a_flag() {
    for path in files("double") {
        let mut expected = run();
        if path.to_string_lossy().ends_with("-stream.bin") {
            assert_noted(&Stack::open(&path, &expected).unwrap(), "--order fortran");
            expected.hints.order = Some(Order::Fortran);
        }
        assert_eq!(contents(&Stack::open(&path, &expected).unwrap()), sample(), "{path:?}");
    }
}

#[test]
fn single_precision_shows_however_it_is_printed() {
    let narrow =
        |values: Vec<Complex64>| values.iter().map(|z| (z.re as f32, z.im as f32)).collect::<Vec<_>>();
    for (path, stack) in opened("single") {
        assert_eq!(narrow(contents(&stack)), narrow(sample()), "{path:?}");
        assert_eq!(stack.resolution(), Resolution::binary(24), "{path:?}");
    }
}

#[test]
fn wider_types_keep_all_their_bits() {
    for (folder, bits) in [("extended", 64), ("quadruple", 113)] {
        for (path, stack) in opened(folder) {
            assert_eq!(stack.resolution(), Resolution::binary(bits), "{path:?}");
            let read = (0..COUNT).flat_map(|n| stack.level::<Complex>(n, bits).unwrap().entries().to_vec());
            for (k, value) in (1..).zip(read) {
                let parts = fractions(k).map(|fraction| Float::with_val(bits, Rational::from(fraction)));
                assert_eq!([value.real(), value.imag()], parts.each_ref(), "{path:?}");
            }
        }
    }
}

#[test]
fn rounded_text_lies_within_the_resolution_that_it_reports() {
    for (folder, relative, absolute) in [("digits-6", Some(-5.0), None), ("decimals-8", None, Some(-8.0))] {
        for (path, stack) in opened(folder) {
            let resolution = stack.resolution();
            assert_eq!(resolution.absolute, absolute.map(|place| place * LOG2_10), "{path:?}");
            assert!(relative.is_none_or(|digits| resolution.relative == digits * LOG2_10), "{path:?}");
            for (read, truth) in contents(&stack).iter().zip(sample()) {
                let spacing = libm::exp2(
                    resolution.absolute.unwrap_or(resolution.relative + libm::log2(truth.l1_norm())),
                );
                assert!((read - truth).l1_norm() <= spacing, "{path:?}: {read} for {truth}");
            }
        }
    }
}

#[test]
fn refusals_say_what_to_do() {
    for (name, cause) in [
        ("objects.npy", "pickled Python objects"),
        ("two-runs.npz", "\"U\" (4, 3, 3), \"V\" (4, 3, 3); choose one with `--variable NAME`"),
        ("version-4.mat", "save it with -v7"),
        ("octave-binary.mat", "save('-v7'"),
    ] {
        assert_refused(Stack::open(&fixture("refused").join(name), &run()), cause);
    }
}

#[test]
fn a_variable_is_taken_by_name() {
    for name in ["numpy.npz", "scipy.mat", "octave-v7.mat", "octave-text.mat"] {
        let (path, mut expected) = (fixture("double").join(name), run());
        expected.hints.variable = Some("u0".into());
        assert_eq!(contents(&Stack::open(&path, &expected).unwrap()), initial().entries());
        expected.hints.variable = Some("t".into());
        assert_refused(Stack::open(&path, &expected), "does not fit the case");
        expected.hints.variable = Some("V".into());
        assert_refused(Stack::open(&path, &expected), "there is no variable \"V\"");
    }
}

#[test]
fn initial_data_do_not_stand_in_for_a_run_of_the_wrong_length() {
    for name in ["numpy.npz", "scipy.mat", "octave-v6.mat", "octave-text.mat"] {
        assert_refused(
            Stack::open(&fixture("double").join(name), &expecting(SIDE, &[5, 1])),
            "no variable holds 5 levels",
        );
    }
}

#[test]
fn no_file_fits_another_grid() {
    for path in files("double").into_iter().chain(files("single")).chain(files("decimals-8")) {
        assert!(Stack::open(&path, &expecting(4, &[COUNT, 1])).is_err(), "{path:?}");
    }
}

/// Where the cut leaves the levels whole, they are the right ones. Text with numbers of varying length cannot
/// show a cut inside the last.
#[test]
fn a_truncated_file_is_never_misread() {
    for path in files("double") {
        let (bytes, name) = (fs::read(&path).unwrap(), path.file_name().unwrap().to_str().unwrap());
        let whole = contents(&Stack::open(&path, &run()).unwrap());
        for length in (0..bytes.len() - 30).step_by(7).chain([bytes.len() / 2]) {
            if let Ok(stack) = Stack::open(&scratch(name, &bytes[..length]).1, &expecting(SIDE, &[COUNT])) {
                assert_eq!(contents(&stack), whole, "{name} cut to {length} bytes: {}", stack.description());
            }
        }
    }
}

#[test]
fn a_field_of_a_struct_is_not_the_variable_of_its_name() {
    let doubled: Vec<_> = sample().iter().map(|z| 2.0 * z).collect();
    for path in files("beside-reference") {
        for (name, values) in [(None, &doubled), (Some("U"), &doubled), (Some("ref.U"), &sample())] {
            let mut expected = run();
            expected.hints.variable = name.map(String::from);
            assert_eq!(&contents(&Stack::open_guided(&path, &expected, Some(&initial())).unwrap()), values);
        }
    }
}
