//! Files and folders with several arrays.

use std::fs;
use std::io::Write;

use super::*;

/// A .npy file of the sample's levels in `range`.
fn levels(range: std::ops::Range<usize>) -> Vec<u8> {
    npy("<c16", false, &format!("({}, 3, 3)", range.len()), &bytes(&sample()[9 * range.start..9 * range.end]))
}

fn part(values: &[Complex64], part: fn(&Complex64) -> f64) -> Vec<u8> {
    let data: Vec<_> = values.iter().map(part).flat_map(f64::to_le_bytes).collect();
    npy("<f8", false, &format!("({}, 3, 3)", values.len() / 9), &data)
}

fn npz<N: AsRef<str>>(arrays: impl IntoIterator<Item = (N, Vec<u8>)>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, file) in arrays {
        zip.start_file(format!("{}.npy", name.as_ref()), zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(&file).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn folder(files: impl IntoIterator<Item = (String, Vec<u8>)>) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, file) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, file).unwrap();
    }
    folder
}

#[test]
fn a_variable_that_fits_is_not_taken_from_beside_one_that_may_be_meant() {
    let (real, pickled) = (part(&sample(), |z| z.re), npy("|O", false, "(4,)", &[]));
    for (mine, file, other) in [
        ("U", levels(0..3), "ref"),
        ("U", levels(3..4), "exact"),
        ("U_less_ref", levels(0..3), "ref"),
        ("U", real, "good"),
        ("U", pickled, "good"),
        ("mine", levels(0..3), "U"),
    ] {
        let file = npz([(mine, file), (other, levels(0..4))]);
        assert_refused(open_guided(&file, &run()), &format!("you may mean \"{mine}\""));
        let mut expected = run();
        expected.hints.variable = Some(other.into());
        assert_eq!(contents(&open(file, &expected).unwrap()), sample());
    }
}

#[test]
fn the_source_and_work_arrays_may_stand_beside_the_run() {
    let others = ["u0", "u1", "k1", "k2", "k3"].map(|name| (name, levels(0..1)));
    let stack =
        open(npz(others.into_iter().chain([("g", levels(1..4)), ("U", levels(0..4))])), &run()).unwrap();
    assert_eq!(contents(&stack), sample());
    assert_noted(&stack, "took the variable \"U\"");
}

#[test]
fn parts_are_joined_with_the_signs_of_their_zeros() {
    let mut values = sample();
    values[..4].copy_from_slice(
        &[(0.0, 0.0), (0.0, -0.0), (-0.0, 0.0), (-0.0, -0.0)].map(|(re, im)| Complex64::new(re, im)),
    );
    for (re, im) in [("Ur", "Ui"), ("psi_re", "psi_im"), ("REAL", "IMAG"), ("ReU", "ImU")] {
        let file = npz([
            (im, part(&values, |z| z.im)),
            ("size", part(&values, |z| z.l1_norm())),
            (re, part(&values, |z| z.re)),
        ]);
        assert_eq!(bytes(&contents(&open(file, &run()).unwrap())), bytes(&values));
    }
    let short = npz([("re", part(&values, |z| z.re)), ("im", part(&values[9..], |z| z.im))]);
    assert_refused(open(short, &run()), "\"im\" has the shape (3, 3, 3), and \"re\" has (4, 3, 3)");
}

#[test]
fn steps_are_ordered_by_their_numbers() {
    for names in [
        ["u8", "u9", "u10", "u11"],
        ["t0", "t0.25", "t0.5", "t0.75"],
        ["J2_n0/u", "J2_n5/u", "J2_n10/u", "J2_n15/u"],
    ] {
        let arrays = || (0..4).rev().map(|n| (names[n], levels(n..n + 1)));
        assert_eq!(contents(&open(npz(arrays()), &run()).unwrap()), sample());
        let files = arrays().map(|(name, file)| (format!("{name}.npy"), file));
        let folder = folder(files.chain([("notes.txt".into(), b"a run".to_vec())]));
        assert_eq!(contents(&Stack::open(folder.path(), &run()).unwrap()), sample());
    }
}

#[test]
fn a_missing_or_damaged_step_is_named() {
    let with_steps =
        |steps: [usize; 4]| folder((0..4).map(|n| (format!("u_{}.npy", steps[n]), levels(n..n + 1))));
    assert_refused(Stack::open(with_steps([0, 1, 3, 4]).path(), &run()), "\"u_3.npy\" follows \"u_1.npy\"");
    let folder = with_steps([0, 1, 2, 3]);
    fs::write(folder.path().join("u_2.npy"), &levels(2..3)[..200]).unwrap();
    assert_refused(Stack::open(folder.path(), &run()), "\"u_2.npy\": the file is truncated");
    assert_refused(Stack::open(TempDir::new().unwrap().path(), &run()), "the folder holds no file");
}

#[test]
fn the_texts_of_a_folder_have_one_precision() {
    let text = lines(" ", |z| format!("{}{:+}j", z.re, z.im));
    let mut levels: Vec<_> =
        text.lines().collect::<Vec<_>>().chunks(3).map(|rows| rows.join("\n") + "\n").collect();
    levels[0] = "1+0j 1+0j 1+0j\n".repeat(3);
    let folder = folder(levels.into_iter().enumerate().map(|(n, level)| (format!("{n}.txt"), level.into())));
    let stack = Stack::open(folder.path(), &run()).unwrap();
    assert_eq!(contents(&stack)[9..], sample()[9..]);
    assert_eq!(stack.resolution(), crate::formats::Resolution::binary(53));
}

#[test]
fn signs_and_exponents_in_names_count() {
    for names in [
        ["t=-0.004", "t=-0.003", "t=-0.002", "t=-0.001"],
        ["t-0.2", "t-0.1", "t0.0", "t0.1"],
        ["t-2", "t-1", "t+0", "t+1"],
        ["-4", "-3", "-2", "-1"],
        ["u-0", "u-1", "u-2", "u-3"],
        ["u_-.5", "u_.0", "u_.5", "u_1.0"],
        ["u_0.0", "u_5e-05", "u_0.0001", "u_0.00015"],
        ["u_0.0D+00", "u_5.0D-01", "u_1.0D+00", "u_1.5D+00"],
        ["u_5e2", "u_1e3", "u_1.5e3", "u_2e3"],
        ["2024-01-05_2d_8", "2024-01-05_2d_9", "2024-01-05_2d_10", "2024-01-05_2d_11"],
    ] {
        let stack = open(npz((0..4).rev().map(|n| (names[n], levels(n..n + 1)))), &run()).unwrap();
        assert_eq!((contents(&stack), stack.assumptions()), (sample(), &[][..]), "{names:?}");
    }
    let named =
        |pattern: &str| npz((0..4).map(|n| (pattern.replace('#', &(n + 1).to_string()), levels(n..n + 1))));
    assert_noted(&open(named("g_t-0.00#"), &run()).unwrap(), "for no minus sign");
    assert_refused(open(named("g_t=-0p00#"), &run()), "write it with a point");
}

#[test]
fn whatever_is_not_read_keeps_a_reference_from_being_taken() {
    for other in ["a/b/mine.npy", ".mine.npy", "mine.log", "mine.yaml"] {
        let with = |name: &str| folder([(name.into(), levels(0..4)), (other.into(), levels(0..4))]);
        assert_refused(Stack::open(with("ref.npy").path(), &run()), "you may mean");
        assert_eq!(contents(&Stack::open(with("U.npy").path(), &run()).unwrap()), sample());
        assert_eq!(
            contents(&Stack::open(&with("expected.npy").path().join("expected.npy"), &run()).unwrap()),
            sample()
        );
    }
    let pairs = serde_json::json!(Vec::from_iter(sample().iter().map(|z| [z.re, z.im])));
    assert_refused(open(format!("{{\"mine\": {pairs},\n\"ref\":\n{pairs},}}"), &run()), "is not a number");
    for other in [
        r#"{"a": {"b": [[1, 2], [3, 4]]}}"#,
        r#""AAAA""#,
        r#"[{"re": 1, "im": 2}]"#,
        r#"["1+2j"]"#,
        "[[NaN, 1], [2, 3]]",
    ] {
        let with = |name: &str| format!(r#"{{"mine": {other}, "{name}": {pairs:#}}}"#);
        assert_refused(open(with("ref"), &run()), "you may mean");
        assert_eq!(contents(&open(with("U"), &run()).unwrap()), sample());
    }
}
