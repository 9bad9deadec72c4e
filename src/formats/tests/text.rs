//! The dialects and surroundings of text.

use rug::{Complex, Rational};

use super::*;

fn pairs(separator: &str) -> String {
    lines(separator, |z| format!("{:e}{separator}{:e}", z.re, z.im))
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[track_caller]
fn assert_reads(file: impl AsRef<[u8]>) {
    let shown = String::from_utf8_lossy(file.as_ref()).into_owned();
    let stack = open(file, &run()).unwrap_or_else(|error| panic!("{error}\n{shown}"));
    assert_eq!(contents(&stack), sample(), "{shown}");
    assert_eq!(stack.resolution(), crate::formats::Resolution::binary(53), "{shown}");
}

#[test]
fn every_spelling_of_a_complex_number() {
    let sign = |z: Complex64| if z.im < 0.0 { '-' } else { '+' };
    let spellings: [&dyn Fn(Complex64) -> String; 9] = [
        &|z| format!("({:.18e}+{:.18e}j)", z.re, z.im),
        &|z| format!("{}{:+}i", z.re, z.im),
        &|z| format!("{:?} {} {:?}im", z.re, sign(z), z.im.abs()),
        &|z| format!("{} {:+}*I", z.re, z.im),
        &|z| format!("{} + i*{}", z.re, z.im),
        &|z| format!("( {:.16e} , {:.16e} )", z.re, z.im).replace('e', "D"),
        &|z| format!("\"({},{})\"", z.re, z.im),
        &|z| format!("np.complex128({}{:+}j)", z.re, z.im),
        &|z| format!("{:e}{:+e}j", z.re, z.im).replace('-', "−"),
    ];
    for spelling in spellings {
        for separator in [" ", "\t", ",", ", ", ";"] {
            assert_reads(lines(separator, spelling));
        }
    }
}

#[test]
fn decimal_commas() {
    for separator in [";", "\t", " "] {
        assert_reads(pairs(separator).replace('.', ","));
        assert_reads(lines(separator, |z| format!("{}{:+}i", z.re, z.im)).replace('.', ","));
    }
    assert_reads(lines(",", |z| format!("\"{}\",\"{}\"", z.re, z.im)).replace('.', ","));
    assert_refused(
        open("1,5 2,5\n3,5 4,5\n", &expecting(2, &[1])),
        ":1: the commas may be decimal marks or separators",
    );
    for whole_numbers in ["1,0,2,0\n3,0,4,0\n", "(1,0) (2,0)\n(3,0) (4,0)\n", "1+0i,2+0i\n3+0i,4+0i"] {
        let read = open(whole_numbers, &expecting(2, &[1])).unwrap();
        assert_eq!(contents(&read), [1.0, 2.0, 3.0, 4.0].map(Complex64::from));
    }
}

#[test]
fn encodings_and_line_ends() {
    let text = format!("Résultats\n{}", pairs(","));
    assert_reads(format!("\u{feff}{}", pairs(",")));
    assert_reads(text.replace('\n', "\r\n") + "\u{1a}");
    assert_reads(text.replace('\n', "\r"));
    assert_reads(text.trim_end());
    assert_reads(encoding_rs::WINDOWS_1252.encode(&text).0);
    for mark in ["", "\u{feff}"] {
        assert_reads(utf16(&format!("{mark}{text}"), u16::to_le_bytes));
        assert_reads(utf16(&format!("{mark}{text}"), u16::to_be_bytes));
    }
}

#[test]
fn titles_headers_comments_and_indices() {
    let text = pairs(",");
    for top in [
        "2D run of 2016-01-02\n\n",
        "sep=,\nre0,im0,re1,im1,re2,im2\n",
        "4 3 3\n",
        "0,1,2,3,4,5\n",
        "% 1 2\n,,,\n",
    ] {
        assert_reads(format!("{top}{text}\n# end\nDone in 0.3 s\n"));
    }
    assert_reads(each_line(&text, |_, line| format!("  {line}, ! a row\n")));
    assert_reads(each_line(&text, |k, line| {
        format!("{}{line}", if k % 3 == 0 { "n = 1, t = 0.5\n" } else { "" })
    }));
    assert_reads(format!(",0,1,2,3,4,5\n{}", each_line(&text, |k, line| format!("{k},{line}"))));
    assert_reads(each_line(&text, |k, line| format!("{},{},{line}", k / 3, k % 3)));
    let column = lines("\n", |z| format!("{} {}", z.re, z.im));
    assert_reads(format!("4 3\n{column}"));
    assert_reads(each_line(&column, |k, line| format!("{} {} {line}", k / 3 % 3 + 1, k % 3 + 1)));
}

#[test]
fn real_parts_then_imaginary_parts_show_in_the_initial_data() {
    let (re, im) = (lines(" ", |z| z.re.to_string()), lines(" ", |z| z.im.to_string()));
    let text: String = re.lines().zip(im.lines()).map(|(re, im)| format!("{re} {im}\n")).collect();
    let stack = Stack::open_guided(&scratch("halves.txt", text).1, &run(), Some(&initial())).unwrap();
    assert_eq!(contents(&stack), sample());
}

#[test]
fn single_values_in_their_rarer_forms() {
    let (inf, nan) = (f64::INFINITY, f64::NAN);
    for (text, re, im) in [
        ("2j", 0.0, 2.0),
        ("0.5-100i", 0.5, -100.0),
        ("(0.5-100,.25+101)", 0.5e-100, 0.25e101),
        ("1.5f0 - 2.0f-3im", 1.5, -2e-3),
        ("(nan-infj)", nan, -inf),
        ("Inf + NaN*im", inf, nan),
        ("NaN-Infi", nan, -inf),
        ("(-Infinity,NA)", -inf, nan),
        ("(1.#INF00e+000,-nan(ind))", inf, nan),
    ] {
        let read = contents(&open(format!("{text} {text}\n{text} {text}\n"), &expecting(2, &[1])).unwrap());
        assert_eq!(format!("{:?}", read[3]), format!("{:?}", Complex64::new(re, im)), "{text}");
    }
    let touching = open("-0.5E+00-1.5E+00\n 0.25-100.0\n", &expecting(2, &[1])).unwrap();
    assert_eq!(contents(&touching), [-0.5, -1.5, 0.25, -100.0].map(Complex64::from));
}

#[test]
fn short_decimals_are_exact() {
    for tenth in ["0.1", "1.00000000000000000000e-01"] {
        let stack = open(format!("{tenth} 0\n0 {tenth}\n"), &expecting(2, &[1])).unwrap();
        assert_eq!(
            stack.level::<Complex>(0, 300).unwrap()[(1, 1)],
            Complex::with_val(300, Rational::from((1, 10)))
        );
    }
}

#[test]
fn damage_is_placed() {
    let text = pairs(" ");
    let with_line = |new: &str| each_line(&text, |k, line| if k == 4 { new.into() } else { line.into() });
    let aligned = lines(" ", |z| format!("{:.10} {:.10}", z.re, z.im));
    for (file, cause) in [
        (with_line("1 2 3.x 4 5 6"), ":5: \"3.x\" at column 5 is not a number"),
        (with_line("oops 2 3 4 5 6"), ":5: \"oops\" at column 1"),
        (with_line("1 2 ***** 4 5 6"), "too narrow"),
        (with_line("1 2 ... 5 6"), "left out"),
        (with_line("1 2 \u{1b}[2J 4 5 6"), "\\u{1b}"),
        (with_line("1 2 1e999999 4 5 6"), "past the limits"),
        (with_line("1 2 3 4 5"), ":5: this line has 5 numbers, where most have 6"),
        (with_line(""), "11 lines of 6 real numbers, where the case needs 4 levels of 3 x 3 values"),
        (text.lines().skip(3).collect::<Vec<_>>().join("\n"), "it holds 3 levels"),
        (aligned[..aligned.len() - 3].into(), ":12: the file is truncated"),
        (format!("im0,re0,im1,re1,im2,re2\n{}", pairs(",")), "imaginary parts first"),
        (with_line("1 2 (3.5) 4 5 6"), "\"(3.5)\" at column 5"),
        (with_line("#DIV/0! 2 3 4 5 6"), ":5: \"#DIV/0!\""),
        (text.replacen(&text[..text.find(' ').unwrap()], "n/a", 1), ":1: \"n/a\""),
        (text[text.find(' ').unwrap()..].into(), ":1: this line has 5 numbers"),
        (format!("U =\n\n   1.0e-03 *\n\n{text}"), ":3: this is a matrix as MATLAB"),
        (format!("  Columns 1 through 4\n\n{text}"), ":1: this is a matrix as MATLAB"),
        (with_line("99999999*0"), ":5: \"99999999*0\""),
        ("no numbers here\n".into(), "no line of numbers"),
    ] {
        assert_refused(open(file, &run()), cause);
    }
}

#[test]
fn real_columns_as_data_say_where_they_take_the_imaginary_parts() {
    let (text, mut expected) = ("1 2 3 4\n5 6 7 8\n", Expected { side: 2, ..data() });
    let complex = |parts: [(f64, f64); 4]| parts.map(|(re, im)| Complex64::new(re, im));
    let stack = open(text, &expected).unwrap();
    assert_eq!(contents(&stack), complex([(1.0, 2.0), (3.0, 4.0), (5.0, 6.0), (7.0, 8.0)]));
    assert_noted(&stack, "`parts = \"row\"`");

    let named = open(format!("re0 re1 im0 im1\n{text}"), &expected).unwrap();
    expected.hints.parts = Some(crate::formats::Parts::Row);
    for stack in [named, open(text, &expected).unwrap()] {
        assert_eq!(contents(&stack), complex([(1.0, 3.0), (2.0, 4.0), (5.0, 7.0), (6.0, 8.0)]));
        assert!(stack.assumptions().is_empty());
    }
}

#[test]
fn repeat_counts() {
    let mut expected = [Complex64::ZERO; 9];
    expected[4..6].fill(Complex64::from(1.5));
    for text in [" 4*0., 2*1.5\n 3*0.\n", "4*(0.,0.) 2*(1.5,0.) 3*(0.,0.)\n"] {
        let mut data = data();
        data.hints.order = Some(crate::formats::Order::C);
        assert_eq!(contents(&open(text, &data).unwrap()), expected);
    }
}
