use num_complex::Complex64;
use proptest::prelude::*;
use rug::Complex;

use super::evaluate::{NoValue, Sampler};
use super::expression::{Coordinate, Expression, Function};
use super::parse::parse;
use crate::number::{Exact, Field, Number};
use crate::testing::seeded;

/// The value at x, y and t.
fn value_at<N: Number>(expression: Expression, [x, y, t]: [Exact; 3], bits: u32) -> Result<N, NoValue> {
    Ok(Sampler::<N>::new(&expression, &[x, y], bits)?.at(&t)?[(0, 1)].clone())
}

fn point() -> [Exact; 3] {
    ["3/7", "5/4", "2/3"].map(|text| text.parse().unwrap())
}

fn value(text: &str) -> Complex64 {
    value_at(parse(text).unwrap(), point(), 53).unwrap()
}

fn wide(expression: Expression, point: [Exact; 3]) -> Complex {
    value_at(expression, point, 300).unwrap()
}

#[test]
fn operators_bind_as_in_mathematics() {
    let expected = [
        ("-2^2", -4.0),
        ("-2**2", -4.0),
        ("2^3^2", 512.0),
        ("2^-1*4", 2.0),
        ("8/4/2", 1.0),
        ("8-4-2", 2.0),
        ("1+2*3^2", 19.0),
        ("2*-3", -6.0),
        ("(-2)^3", -8.0),
        ("0.1+0.2-0.3", 0.0),
        ("1e2 − .5E+1", 95.0),
        ("i*i", -1.0),
        ("0^0 + 0^0.5", 1.0),
        ("3pi/4/π", 0.75),
    ];
    for (text, number) in expected {
        assert_eq!(value(text), number.into(), "{text}");
    }
    assert_eq!(value("exp(-x^2)"), libm::exp(-9.0 / 49.0).into());
    assert_eq!(value("sqrt(-4)"), Complex64::new(0.0, 2.0));
    assert_eq!(value("log(-cos(0))").im, std::f64::consts::PI);
}

#[test]
fn cosines_of_rational_multiples_of_pi_keep_their_zeros() {
    let point = || ["pi/2", "1/6", "3"].map(|text| text.parse().unwrap());
    for text in [
        "cos(x)",
        "sin(2*x)",
        "cos(3*pi*y)",
        "cos(pi*x/(2*pi)*2)",
        "cos(x + pi*t)",
        "tan(-6*x)",
        "1 + cos(12*x*y)",
    ] {
        assert!(value_at::<Complex64>(parse(text).unwrap(), point(), 53).unwrap().is_zero(), "{text}");
        assert!(Field::is_zero(&wide(parse(text).unwrap(), point())), "{text}");
    }
}

/// Every function and operator, of real and of complex arguments.
fn samples() -> Vec<String> {
    let calls = Function::NAMED
        .iter()
        .flat_map(|(name, _)| [format!("{name}(x*y - t/5)"), format!("{name}(x^2*t - i*y*x - 1)")]);
    let others =
        ["x/(y + i*x*t)", "-(x + y)^(1/3)", "(x + i)^(x*y*t)", "2^x - (t - x)^-3", "x^(2/2) - (y - t)"];
    calls.chain(others.map(String::from)).collect()
}

#[test]
fn f64_agrees_with_high_precision() {
    for text in samples() {
        let exact = wide(parse(&text).unwrap(), point());
        // No sample has more than a dozen roundings, or cancels more than one digit.
        assert!(
            (value(&text).to_complex() - &exact).abs().real().to_f64() < exact.abs().real().to_f64() * 1e-14,
            "{text}"
        );
    }
}

#[test]
fn derivatives_agree_with_difference_quotients() {
    let step: Exact = "1e-20".parse().unwrap();
    for text in samples() {
        for (axis, variable) in [Coordinate::X, Coordinate::Y, Coordinate::T].into_iter().enumerate() {
            let u = parse(&text).unwrap();
            for u in [u.derivative(variable), u] {
                let [before, after] = [-1, 1].map(|side| {
                    let mut moved = point();
                    moved[axis] = moved[axis].plus(&step.times(side));
                    wide(u.clone(), moved)
                });
                let quotient = (after - before) / Complex::exact(&step.times(2), 300);
                // A central difference is wrong by about the square of its step.
                let error = (quotient - wide(u.derivative(variable), point())).abs().real().to_f64();
                assert!(error < 1e-33, "{text} by {variable:?}: {error}");
            }
        }
    }
}

#[test]
fn the_text_of_a_formula_reads_back() {
    for text in samples() {
        let formula = parse(&text).unwrap().linear_part();
        let again = parse(&formula.text("t")).unwrap();
        assert!((wide(formula, point()) - wide(again, point())).abs().real().to_f64() < 1e-80, "{text}");
    }
}

#[test]
fn errors_point_at_the_column() {
    let expected = [
        ("", "column 1: expected a number"),
        ("π + 2x", "column 6: expected an operator, found 'x'; a product needs its *"),
        ("1 + (x", "column 7: expected the ')' for column 5, found the end"),
        ("x)", "column 2: expected an operator, found ')'"),
        ("2*coss(x)", "column 3: unknown name \"coss\"; did you mean cos?"),
        ("sin x", "column 5: sin needs its argument"),
        ("1.2.3", "column 1: \"1.2.3\" is not a number"),
        ("x * * 2", "column 5: expected a number"),
        ("1/2pi", "column 3: 2pi can be read in two ways"),
        ("2pi^2", "column 1: 2pi can be read in two ways"),
        ("1e999", "column 1: \"1e999\" is out of range"),
        (&"(".repeat(9000), "column 66: brackets, signs and powers may nest 64 deep"),
        (&"x+".repeat(5001), "a formula may have at most 10000 characters"),
    ];
    for (text, message) in expected {
        let found = parse(text).unwrap_err();
        assert!(found.starts_with(message), "{found}");
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn no_text_makes_the_parser_panic(text in "[-+*/^() .0-9eExytipπ−sincoh\\PC]{0,12}") {
        prop_assert!(parse(&text).err().is_none_or(|cause| cause.starts_with("column ")));
    }

    #[test]
    fn any_formula_has_a_finite_value_or_an_error(text in formulas()) {
        let formula = parse(&text).unwrap();
        for formula in [formula.linear_part(), formula] {
            prop_assert!(value_at::<Complex64>(formula.clone(), point(), 53).ok().is_none_or(|z| z.is_finite()));
            prop_assert!(value_at::<Complex>(formula, point(), 64).ok().is_none_or(|z| z.is_finite()));
        }
    }
}

fn formulas() -> impl Strategy<Value = String> {
    let leaves =
        prop::sample::select(vec!["x", "y", "t", "i", "pi", "0", "1", "2", "999", "1e300", "1e-300"]);
    leaves.prop_map(String::from).prop_recursive(5, 24, 2, |inner| {
        let (signs, names) = (vec!["+", "-", "*", "/", "^"], Function::NAMED.map(|named| named.0).to_vec());
        prop_oneof![
            (inner.clone(), prop::sample::select(signs), inner.clone())
                .prop_map(|(a, sign, b)| format!("({a}){sign}-{b}")),
            (prop::sample::select(names), inner).prop_map(|(name, a)| format!("{name}({a})")),
        ]
    })
}
