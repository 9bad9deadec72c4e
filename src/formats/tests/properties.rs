//! Random numbers, formats and damage. The seed is fixed, so a failure repeats.

use std::fs;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use rug::{Complex, Float};

use super::*;
use crate::testing::seeded;

fn any_finite() -> impl Strategy<Value = f64> {
    any::<u64>().prop_map(f64::from_bits).prop_filter("finite", |x| x.is_finite())
}

/// Whatever is accepted can be read to the end.
fn read_all(file: &[u8]) {
    if let Ok(stack) = open(file, &run()) {
        assert_eq!(contents(&stack).len(), stack.len() * SIDE * SIDE);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_f64_survives_any_dialect(
        parts in vec(any_finite(), 8),
        digits in select(vec![None, Some(16), Some(18), Some(30)]),
        form in select(vec!["(A+Bj)", "A + Bim", "(A,B)", "A+Bi", "A_B"]),
        exponent in select(vec!["e", "E", "D"]),
        (separator, mark) in select(vec![(" ", "."), (",", "."), ("\t", "."), (";", "."), (";", ",")]),
    ) {
        let print = |x: f64| digits.map_or(format!("{x:e}"), |digits| format!("{x:.digits$e}")).replace('e', exponent).replace('.', mark);
        let form = if mark == "," { form.replace(',', ";") } else { form.into() };
        let entry = |z: &[f64]| form.replace('_', separator).replace('A', &print(z[0])).replace('B', &print(z[1]));
        let text: String = parts.chunks(4).map(|row| format!("{}{separator}{}\n", entry(&row[..2]), entry(&row[2..]))).collect();
        let read = contents(&open(&text, &expecting(2, &[1])).unwrap());
        prop_assert_eq!(read.iter().flat_map(|z| [z.re, z.im]).collect::<Vec<_>>(), parts, "{}", text);
    }

    #[test]
    fn decimals_round_as_mpfr_and_rust_round_them(
        text in "[-+]?[0-9]{0,25}\\.[0-9]{1,40}(e[-+]?[0-3]?[0-9]{1,2})?",
        bits in 16u32..300,
    ) {
        // The second number is no f64, so the file is not taken for a print of f64s.
        let file = format!("{text} 0.123456789012345678901234567\n0 0\n");
        let stack = open(file, &expecting(2, &[1])).unwrap();
        let nearest = Float::with_val(bits, Float::parse(&text).unwrap());
        prop_assert_eq!(&stack.level::<Complex>(0, bits).unwrap()[(0, 0)], &nearest);
        prop_assert_eq!(contents(&stack)[0].re, text.parse::<f64>().unwrap());
    }

    /// The lower bound prevents false alarms, and the upper one missed faults.
    #[test]
    fn the_resolution_covers_the_rounding_and_little_more(
        mantissas in vec((-1f64..1.0, 0i32..3), 72),
        scale in -2i32..3,
        places in 6usize..22,
        (fixed, trimmed, single) in any::<(bool, bool, bool)>(),
    ) {
        let truth: Vec<f64> = mantissas.iter().map(|(x, decade)| x * libm::exp10((scale - decade).into())).collect();
        let print = |x: &f64| {
            let x = if single { f64::from(*x as f32) } else { *x };
            let text = if fixed { format!("{x:.places$}") } else { format!("{x:.places$e}") };
            if trimmed { format!("{:?}", text.parse::<f64>().unwrap()) } else { text }
        };
        let text: String = truth.chunks(6).map(|row| row.iter().map(print).collect::<Vec<_>>().join(" ") + "\n").collect();
        let stack = open(&text, &run()).unwrap();
        let read = contents(&stack).into_iter().flat_map(|z| [z.re, z.im]);
        let error = read.zip(&truth).fold(0.0, |error, (read, truth)| (read - truth).abs().max(error));
        let size = truth.iter().fold(0.0, |size, x| x.abs().max(size));
        let spacing = libm::exp2(stack.resolution().relative) * size + stack.resolution().absolute.map_or(0.0, libm::exp2);
        prop_assert!(error <= spacing, "{error} > {spacing} in {}\n{text}", stack.description());
        // A last digit is worth 1 to 10 times its share of a number, and a rounding errs by half of it at most.
        prop_assert!(spacing <= 100.0 * error.max(f64::EPSILON * size), "{spacing} for {error} in {}\n{text}", stack.description());
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn no_text_panics(text in "([-+0-9.,;eDij() \n]|1 2 3\n|0.5 |nan|im|1.#|[*#−∞é\"]){0,80}") {
        read_all(text.as_bytes());
    }

    #[test]
    fn no_damaged_fixture_panics(file in any::<Index>(), changes in vec(any::<(Index, u8, bool)>(), 1..4)) {
        let mut paths: Vec<_> = fs::read_dir(fixture("double")).unwrap().map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        let mut bytes = fs::read(file.get(&paths)).unwrap();
        for (place, byte, in_header) in changes {
            let length = if in_header { bytes.len().min(256) } else { bytes.len() };
            bytes[place.index(length)] = byte;
        }
        read_all(&bytes);
    }
}
