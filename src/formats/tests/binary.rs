//! Binary files that the fixtures do not cover: ambiguous, damaged and oversized ones.

use std::io::Write;

use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};
use rug::Complex;

use super::*;
use crate::formats::{Order, Parts, TimeAxis};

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
        (b"MATLAB 7.3 MAT-file, Platform: GLNXA64".to_vec(), "HDF5"),
        (b"# vtk DataFile Version 3.0\nlevels\nBINARY\n\x01\x02".to_vec(), "a VTK file"),
        (b"<?xml version=\"1.0\"?>\n<VTKFile type=\"ImageData\">".to_vec(), "VTK"),
        (data[8..].to_vec(), "568 bytes, where 4 levels of 3 x 3 values take 576 as complex128"),
    ] {
        assert_refused(open(file, &run()), cause);
    }
    assert_refused(
        Stack::open(&scratch("levels.NPY", &data).1, &run()),
        "does not start as NumPy's files do",
    );
    assert_refused(Stack::open(&fixture("double"), &run()), "several variables fit");
    assert_refused(Stack::open(&fixture("absent.npy"), &run()), "absent.npy: no such file");
}

#[test]
fn compressed_data_are_not_unpacked_beyond_what_the_case_needs() {
    let zeros = vec![0; 20 << 20];
    assert_refused(
        open(mat(&[3, 3, 4], [(9, &zeros), (9, &[])], true), &run()),
        "the most that is read for this case",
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

#[test]
fn a_variable_that_is_held_twice_is_the_last() {
    let [first, last] = [1, 2].map(|value| mat(&[2, 2], [(2, &[value; 4]); 2], false));
    let stack = open([&first, &last[128..]].concat(), &expecting(2, &[1])).unwrap();
    assert_eq!(contents(&stack), [Complex64::new(2.0, 2.0); 4]);
    assert_noted(&stack, "more than once");

    let octave = |value| format!("# name: U\n# type: matrix\n# rows: 2\n# columns: 2\n{value} 0\n0 0\n");
    assert_eq!(contents(&open(octave(1) + &octave(2), &expecting(2, &[1])).unwrap())[0].re, 2.0);
}

#[test]
fn the_padding_of_long_double_is_not_read() {
    let padded = |low: [u8; 10]| [&low[..], &[0x40; 6]].concat();
    let (zero, three) = (padded([0; 10]), padded([0, 0, 0, 0, 0, 0, 0, 0xc0, 0, 0x40]));
    let read = |code, data: Vec<u8>| open(npy(code, false, "(2, 2)", &data), &expecting(2, &[1]));
    assert_refused(read("<f16", zero.repeat(4)), "zeros with stray padding");

    let mut data = [zero.repeat(3), three].concat();
    assert_eq!(contents(&read("<f16", data.clone()).unwrap()), [0.0, 0.0, 0.0, 3.0].map(Complex64::from));
    data.reverse();
    assert_eq!(contents(&read(">f16", data).unwrap()), [3.0, 0.0, 0.0, 0.0].map(Complex64::from));

    // As a quadruple number, 1/10 also has the bits that mark an 80-bit one.
    for (quadruple, value) in [(0x3fff_u128 << 112, 1.0), (0x3ffb_9999_9999_9999_9999_9999_9999_999a, 0.1)] {
        assert_eq!(contents(&read("<f16", quadruple.to_le_bytes().repeat(4)).unwrap())[0].re, value);
    }
}

#[test]
fn old_and_short_spellings_of_the_npy_header() {
    for (code, shape) in [("<c16", "(4L, 3L, 3L)"), ("<D", "(4, 3, 3)")] {
        assert_eq!(contents(&open(npy(code, false, shape, &bytes(&sample())), &run()).unwrap()), sample());
    }
}

fn transposed(values: &[Complex64]) -> Vec<Complex64> {
    (0..values.len()).map(|k| values[k / 9 * 9 + k % 3 * 3 + k / 3 % 3]).collect()
}

#[test]
fn appended_levels_may_differ_in_their_order() {
    let level = |(n, level): (usize, &[Complex64])| match n {
        0 => npy("<c16", false, "(3, 3)", &bytes(level)),
        _ => npy("<c16", true, "(3, 3)", &bytes(&transposed(level))),
    };
    let file: Vec<_> = sample().chunks(9).enumerate().flat_map(level).collect();
    assert_eq!(contents(&open(file, &run()).unwrap()), sample());
}

#[test]
fn an_order_that_is_taken_because_it_fits_is_named_plainly() {
    let (file, mut expected) = (bytes(&transposed(&sample())), run());
    let stack = open_guided(&file, &expected).unwrap();
    assert_eq!(contents(&stack), sample());
    assert_noted(&stack, "its levels are transposed, and so wrong; `--order c`");
    expected.hints.order = Some(Order::C);
    assert_eq!(contents(&open_guided(&file, &expected).unwrap()), transposed(&sample()));
}

#[test]
fn real_and_imaginary_parts_may_take_turns_in_blocks_of_any_size() {
    for (parts, block) in [(Parts::Row, 3), (Parts::Level, 9), (Parts::Run, 36)] {
        let apart = |block: &[Complex64]| {
            [block.iter().map(|z| z.re).collect::<Vec<_>>(), block.iter().map(|z| z.im).collect()].concat()
        };
        let file: Vec<_> = sample().chunks(block).flat_map(apart).flat_map(f64::to_le_bytes).collect();
        let stack = open_guided(&file, &run()).unwrap();
        assert_eq!(contents(&stack), sample());
        assert_noted(&stack, "`--parts value`");

        let (file, mut expected) = (npy("<f8", false, "(24, 3)", &file), run());
        assert_refused(open(&file, &expected), "`--parts run` or `--parts level`");
        expected.hints.parts = Some(parts);
        assert_eq!(contents(&open(&file, &expected).unwrap()), sample());
    }
}

#[test]
fn a_level_before_the_initial_data_is_skipped_but_one_after_the_last_is_not() {
    let (run_bytes, extra) = (bytes(&sample()), bytes(&[Complex64::I; 9]));
    let stack =
        open_guided(npy("<c16", false, "(5, 3, 3)", &[&extra[..], &run_bytes].concat()), &run()).unwrap();
    assert_eq!(contents(&stack), sample());
    assert_noted(&stack, "level -1");
    let too_long = npy("<c16", false, "(5, 3, 3)", &[run_bytes, extra].concat());
    assert_refused(open_guided(too_long, &run()), "it holds 5 levels");
}

#[test]
fn a_stream_that_starts_with_zeros_has_no_empty_records() {
    let mut data = sample();
    data[..2].fill(Complex64::ZERO);
    assert_eq!(contents(&open(bytes(&data), &run()).unwrap()), data);
}
