//! The resolution that the digits show, and the text that we write ourselves.

use std::f64::consts::LOG2_10;

use rug::{Complex, Rational};

use super::*;
use crate::formats::{LevelWriter, Resolution};
use crate::number::Number;

fn resolution(print: impl Fn(f64) -> String) -> Resolution {
    open(lines(" ", |z| format!("{} {}", print(z.re), print(z.im))), &run()).unwrap().resolution()
}

fn digits(count: u32) -> Resolution {
    Resolution { bits: 53, relative: (1.0 - f64::from(count)) * LOG2_10, absolute: None }
}

fn written<N: Number>(name: &str, bits: u32, digits: Option<u32>) -> (Vec<Matrix<N>>, Stack) {
    let value = |k| {
        let [re, im] = fractions(k).map(|fraction| N::rational(&Rational::from(fraction), bits));
        re + &im.times_i()
    };
    let levels: Vec<_> =
        (0..COUNT).map(|n| Matrix::from_fn(SIDE, |j, m| value(9 * n + 3 * j + m + 1))).collect();
    let (_folder, path) = scratch(name, "");
    let writer = LevelWriter::create(&path, SIDE, Some(COUNT)).unwrap();
    let mut writer = digits.into_iter().fold(writer, LevelWriter::with_digits);
    levels.iter().for_each(|level| writer.push(level).unwrap());
    writer.finish().unwrap();
    (levels, Stack::open(&path, &run()).unwrap())
}

#[test]
fn digits_beyond_the_type_add_nothing() {
    for places in [16, 18, 25, 60] {
        assert_eq!(resolution(|x| format!("{x:.places$e}")), Resolution::binary(53));
        assert_eq!(resolution(|x| format!("{:.places$e}", x as f32)), Resolution::binary(24));
    }
    // Some libraries print 17 digits and then zeros.
    assert_eq!(resolution(|x| format!("{x:.16e}").replace('e', "0000e")), Resolution::binary(53));
    assert_eq!(resolution(|x| f64::from(x as f32).to_string()), Resolution::binary(24));
}

#[test]
fn significant_digits_count_with_or_without_trailing_zeros() {
    for count in [3, 6, 10, 15, 16] {
        let rounded = |x: f64| format!("{x:.*e}", count as usize - 1);
        assert_eq!(resolution(rounded), digits(count));
        assert_eq!(resolution(|x| rounded(x).parse::<f64>().unwrap().to_string()), digits(count));
    }
}

#[test]
fn fixed_decimals_give_an_absolute_resolution() {
    for places in [2, 6, 12, 20] {
        let absolute = Some(-(places as f64) * LOG2_10);
        assert_eq!(
            resolution(|x| format!("{x:.places$}")),
            Resolution { absolute, ..Resolution::binary(53) }
        );
    }
    assert_eq!(resolution(|x| format!("{:.15}", x as f32)).relative, -23.0);
}

#[test]
fn a_spreadsheet_has_nine_decimals_until_it_turns_to_exponents() {
    let general = |x: f64| match x.abs() < 1e-4 {
        true => format!("{x:.5E}"),
        false => format!("{x:.9}").trim_end_matches('0').into(),
    };
    assert_eq!(resolution(general).absolute, Some(-9.0 * LOG2_10));
}

#[test]
fn eight_digits_show_single_precision() {
    assert_eq!(resolution(|x| format!("{:.7e}", x as f32)), Resolution::binary(24));
    assert_eq!(resolution(|x| format!("{x:.7e}")), digits(8));
}

#[test]
fn the_coarser_of_two_formats_counts() {
    let text = lines(" ", |z| format!("{:.16e} {:.7e}", z.re, z.im));
    assert_eq!(open(text, &run()).unwrap().resolution().relative, digits(8).relative);
}

#[test]
fn plain_values_are_not_taken_for_coarse_ones() {
    assert_eq!(resolution(|_| "0".into()), Resolution::binary(53));
    assert_eq!(resolution(|_| "1".into()), digits(6));
    assert_eq!(resolution(|_| format!("{:.18e}", 0.5)), Resolution::binary(53));
}

#[test]
fn our_own_files_read_back_exactly() {
    for name in ["u.npy", "u.txt", "u.CSV", "u.tsv"] {
        let (levels, stack) = written::<Complex64>(name, 53, None);
        assert_eq!(
            (stack.level(3, 53).unwrap(), stack.resolution()),
            (levels[3].clone(), Resolution::binary(53))
        );
    }
    for bits in [24, 40, 53, 54, 64, 100, 256, 3000] {
        let (levels, stack) = written::<Complex>("u.txt", bits, None);
        assert_eq!(stack.resolution(), Resolution::binary(bits));
        assert!((0..COUNT).all(|n| stack.level::<Complex>(n, bits).unwrap() == levels[n]), "{bits} bits");
    }
}

#[test]
fn more_digits_than_f64_has_are_kept() {
    let (levels, stack) = written::<Complex>("u.txt", 500, Some(40));
    let Resolution { bits, relative, .. } = stack.resolution();
    assert_eq!(relative, digits(40).relative);
    let error = stack.level::<Complex>(3, bits).unwrap().minus(&levels[3]).max_norm();
    assert!(error < 1e-39 * levels[3].max_norm().to_f64(), "{error}");
}

#[test]
fn values_beyond_the_range_of_f64_stay_finite() {
    let stack = open("1.2345678901234567e+400 0\n0 1e-400\n", &expecting(2, &[1])).unwrap();
    let level = stack.level::<Complex>(0, stack.resolution().bits).unwrap();
    assert!(stack.resolution().bits > 53 && level.is_finite() && level[(1, 1)] != 0);
}
