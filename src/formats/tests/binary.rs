//! Binary files that the fixtures do not cover: ambiguous, damaged and oversized ones.

use std::io::Write;

use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};
use rug::Complex;

use super::*;
use crate::formats::TimeAxis;

fn npy(code: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if fortran { "True" } else { "False" };
    let header =
        format!("{:117}\n", format!("{{'descr': '{code}', 'fortran_order': {order}, 'shape': {shape}, }}"));
    [b"\x93NUMPY\x01\0\x76\0", header.as_bytes(), data].concat()
}

fn bytes(values: &[Complex64]) -> Vec<u8> {
    values.iter().flat_map(|z| [z.re, z.im]).flat_map(f64::to_le_bytes).collect()
}

/// A big-endian MAT-file with one complex array, whose parts are each a type and its bytes.
fn mat(lengths: &[u32], parts: [(u32, &[u8]); 2], compressed: bool) -> Vec<u8> {
    let words = |words: &[u32]| words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>();
    let element = |kind, data: &[u8]| {
        [&words(&[kind, data.len() as u32]), data, &vec![0; data.len().next_multiple_of(8) - data.len()]]
            .concat()
    };
    let head =
        [element(6, &words(&[0x806, 0])), element(5, &words(lengths)), b"\0\x01\0\x01U\0\0\0".to_vec()];
    let mut body =
        element(14, &[head.concat(), parts.map(|(kind, data)| element(kind, data)).concat()].concat());
    if compressed {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(&body).unwrap();
        let packed = encoder.finish().unwrap();
        body = [words(&[15, packed.len() as u32]), packed].concat();
    }
    [format!("{:124}", "MATLAB 5.0 MAT-file").as_bytes(), b"\x01\0MI", &body].concat()
}

#[test]
fn a_cube_is_settled_by_convention_by_the_initial_data_or_by_the_flag() {
    let (cube, mut expected) = (values(27), expecting(3, &[3]));
    let stack = open(npy("<c16", false, "(3, 3, 3)", &bytes(&cube)), &expected).unwrap();
    assert_eq!(contents(&stack), cube);
    assert!(stack.assumptions()[0].contains("--time-axis last"));

    let time_last: Vec<_> = (0..27).map(|k| cube[9 * (k % 3) + k / 3]).collect();
    let (_folder, path) = scratch("cube.NPY", npy("<c16", false, "(3, 3, 3)", &bytes(&time_last)));
    assert_eq!(contents(&Stack::open_guided(&path, &expected, Some(&initial())).unwrap()), cube);
    let in_fortran_order = npy("<c16", true, "(3, 3, 3)", &bytes(&cube));
    assert_refused(open(in_fortran_order, &expected), "`--time-axis first` or `--time-axis last`");
    expected.hints.time_axis = Some(TimeAxis::Last);
    assert_eq!(contents(&Stack::open(&path, &expected).unwrap()), cube);
}

#[test]
fn integers_are_exact() {
    let integers = [-1, 0, 7, i64::MAX];
    let stack =
        open(npy(">i8", false, "(2, 2)", &integers.map(i64::to_be_bytes).concat()), &expecting(2, &[1]))
            .unwrap();
    assert_eq!(stack.level::<Complex>(0, 64).unwrap().entries(), integers);
    let stack = open(npy("|u1", false, "(2, 2)", &[0, 1, 2, 255]), &expecting(2, &[1])).unwrap();
    assert_eq!(contents(&stack), [0.0, 1.0, 2.0, 255.0].map(Complex64::from));
}

#[test]
fn matlab_may_store_each_part_in_a_small_type() {
    let file =
        mat(&[2, 2], [(2, &[1, 2, 3, 200]), (3, &[-1i16, 0, 300, 4].map(i16::to_be_bytes).concat())], true);
    let by_rows =
        [(1.0, -1.0), (3.0, 300.0), (2.0, 0.0), (200.0, 4.0)].map(|(re, im)| Complex64::new(re, im));
    assert_eq!(contents(&open(file, &expecting(2, &[1])).unwrap()), by_rows);
}

#[test]
fn bad_files_get_their_cause() {
    let data = bytes(&sample());
    for (file, cause) in [
        (Vec::new(), "the file is empty"),
        (npy("<c16", false, "(4, 3, 3)", &data[1..]), "truncated: shape (4, 3, 3) needs 704 bytes, not 703"),
        (npy("<c16", false, "(3, 3, 3)", &data), "144 bytes follow"),
        (npy("<c16", false, "(3, 3, 3)", &data[144..]), "it holds 3 levels, so say which with `--levels"),
        (npy("<c16", false, "(6, 6)", &data), "needs (4, 3, 3) or (3, 3, 4)"),
        (npy("<c16", false, "(0, 3, 3)", &[]), "does not fit"),
        (npy("<U4", false, "(4, 3, 3)", &data), "not a real or complex number"),
        (npy("<c16", false, "(100000, 100000, 100000)", &data), "truncated"),
        (npy("<c16", false, "(4000000000, 4000000000, 4000000000)", &data), "no file can hold"),
        (mat(&[2_000_000_000; 3], [(2, &[1]); 2], true), "does not fit"),
        (mat(&[3, 3, 4], [(2, &[1; 35]); 2], false), "fewer values"),
        (b"MATLAB 7.3 MAT-file, Platform: GLNXA64".to_vec(), "save('levels.mat', 'U', '-v7')"),
        (data[8..].to_vec(), "568 bytes, where 4 levels of 3 x 3 values take 576 as complex128"),
    ] {
        assert_refused(open(file, &run()), cause);
    }
    assert_refused(
        Stack::open(&scratch("levels.NPY", &data).1, &run()),
        "does not start as NumPy's files do",
    );
    assert_refused(Stack::open(&fixture("double"), &run()), "folder");
    assert_refused(Stack::open(&fixture("absent.npy"), &run()), "absent.npy: no such file");
}

#[test]
fn compressed_data_are_not_unpacked_beyond_what_the_case_needs() {
    let zeros = vec![0; 20 << 20];
    assert_refused(
        open(mat(&[3, 3, 4], [(9, &zeros), (9, &[])], true), &run()),
        "an element claims 20971520 bytes",
    );

    let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
    gzip.write_all(&zeros).unwrap();
    assert_refused(open(gzip.finish().unwrap(), &run()), "the most that is read for this case");

    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    zip.start_file("U.npy", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(&npy("<c16", false, "(4, 3, 3)", &zeros)).unwrap();
    assert_refused(open(zip.finish().unwrap().into_inner(), &run()), "needs 704 bytes");
}

#[test]
fn a_changed_byte_fails_the_checksum() {
    let mut file = std::fs::read(fixture("double/numpy.npz")).unwrap();
    let last = bytes(&sample()[35..]);
    let place = file.windows(16).position(|window| window == last).unwrap();
    file[place] ^= 1;
    assert_refused(open(file, &run()), "damaged");

    let mut file = std::fs::read(fixture("double/scipy-compressed.mat")).unwrap();
    *file.last_mut().unwrap() ^= 1;
    assert_refused(open(file, &run()), "damaged");
}

#[test]
fn raw_types_of_one_size_are_told_apart_by_their_contents() {
    let (data, mut expected) = (values(81), expecting(9, &[1]));
    expected.hints.in_case_file = true;
    let real: Vec<_> = data.iter().flat_map(|z| z.im.to_le_bytes()).collect();
    assert_eq!(open(real, &expected).unwrap().description(), "raw binary, float64");
    let single: Vec<_> =
        data.iter().flat_map(|z| [z.re as f32, z.im as f32]).flat_map(f32::to_le_bytes).collect();
    assert_eq!(open(single, &expected).unwrap().description(), "raw binary, complex64");

    // The bytes of the f64 1 are also those of the complex64 1.875i.
    let ones = 1f64.to_le_bytes().repeat(81);
    assert_refused(open(&ones, &expected), "`raw = \"complex64\"` or `raw = \"float64\"`");
    expected.hints.raw = Some("float64".parse().unwrap());
    assert_eq!(contents(&open(ones, &expected).unwrap()), [Complex64::ONE; 81]);
}

#[test]
fn a_run_that_blew_up_is_read() {
    let mut data = sample();
    data[27..].fill(Complex64::new(f64::INFINITY, f64::NAN));
    for file in [bytes(&data), npy("<c16", false, "(4, 3, 3)", &bytes(&data))] {
        let last = open(file, &run()).unwrap().level::<Complex>(3, 100).unwrap();
        assert!(last[(0, 0)].real().is_infinite() && last[(0, 0)].imag().is_nan());
    }
}

#[test]
fn negative_zeros_are_no_record_markers() {
    let mut data = sample();
    data[..9].fill(Complex64::new(-0.0, -0.0));
    assert_eq!(contents(&open(bytes(&data), &run()).unwrap()), data);
}

#[test]
fn a_record_cut_to_the_size_of_a_stream_is_refused() {
    let file = std::fs::read(fixture("single/fortran-record.dat")).unwrap();
    assert_refused(open(&file[..file.len() - 8], &run()), "record at byte 0 is truncated");
}

#[test]
fn leading_zeros_do_not_hide_the_type() {
    let (mut expected, zeros) = (expecting(100, &[1]), 9_900);
    expected.hints.in_case_file = true;
    let reals = values(100).into_iter().flat_map(|z| z.im.to_le_bytes());
    let stack = open([vec![0; 8 * zeros], reals.collect()].concat(), &expected).unwrap();
    assert_eq!(stack.description(), "raw binary, float64");

    let extended_one = [0, 0, 0, 0, 0, 0, 0, 0x80, 0xff, 0x3f, 0, 0, 0, 0, 0, 0];
    let data = [vec![0; 16 * zeros], extended_one.repeat(100)].concat();
    let stack = open(npy("<f16", false, "(100, 100)", &data), &expected).unwrap();
    assert_eq!(contents(&stack)[zeros], Complex64::ONE);
}
