use num_complex::Complex64;
use rug::Complex;

use crate::case::Case;
use crate::error::Result;
use crate::number::{Field, Matrix};

fn case(side: &str, problem: &str) -> Result<Case> {
    Case::from_toml(&format!(
        "format = 1\ngrid = {{ lower = '-{side}', upper = '{side}', intervals = 4 }}\n\
         time = {{ start = 0.5, step = 0.01, steps = 3 }}\n[problem]\ntheta = '1/4'\n{problem}"
    ))
}

fn formula_case(keys: &str) -> Result<Case> {
    case("pi", &format!("kind = 'formula'\n{keys}"))
}

#[test]
fn an_undefined_value_is_named_with_its_key_and_place() {
    let error = formula_case("initial = '1 + log(x)'").unwrap().initial().unwrap_err().to_string();
    assert_eq!(error, "case:7: problem.initial: column 5: this is undefined or out of range at x = 0");
}

#[test]
fn the_papers_example_as_a_formula_gives_the_same_run() {
    let levels = |problem: &str| -> Vec<Matrix<Complex>> {
        let case = case("2pi", &format!("{problem}\n[scheme]\nstart = 'analytic'")).unwrap();
        case.levels_at(200).unwrap().map(Result::unwrap).collect()
    };
    let derived = levels("kind = 'formula'\nexact = 'exp(-i*t/2)*cos(x/4)^2*cos(y/4)^2'");
    for (found, expected) in derived.iter().zip(levels("kind = 'two-particles'")) {
        assert!(found.minus(&expected).max_norm() < 1e-50);
    }
    assert!(Field::is_zero(&derived[0][(0, 2)]));
}

#[test]
fn a_solution_must_be_flat_at_the_walls() {
    let refusal =
        |exact: &str| formula_case(&format!("exact = '{exact}'")).err().map(|error| error.to_string());
    assert!(refusal("2 + sin(y)").unwrap().contains("|du/dy| reaches 1.0e0 on the wall y = -pi"));
    assert!(refusal("(x + pi)^2*(t - 1/2)*cos(20*y)").unwrap().contains("on the wall x = pi"));
    assert_eq!(refusal("exp(cos(x) + i*t*cos(2*y))"), None);
    assert_eq!(refusal("exp(-4*x^2)"), None);
}

#[test]
fn a_case_states_its_data_in_one_way() {
    assert!(formula_case("").unwrap_err().to_string().contains("needs problem.initial or problem.exact"));
    assert!(formula_case("exact = 1\nsource = 0").unwrap_err().to_string().contains("cannot stand beside"));
}

/// U⁰ at the node (1, 0) on [π/6, π/2]², where x = π/3, with ten certified digits.
fn certified(initial: &str) -> Result<Complex64> {
    let case = Case::from_toml(&format!(
        "format = 1\ngrid = {{ lower = 'pi/6', upper = 'pi/2', intervals = 2 }}\ntime = {{ step = '1/8', steps = 2 }}\n\
         problem = {{ theta = '1/4', kind = 'formula', initial = '{initial}' }}"
    ))?;
    Ok(case.certified_levels(10)?[0][(1, 0)].to_double())
}

#[test]
fn no_undefined_value_is_certified() {
    for (formula, cause) in [
        ("2+(x-pi/3)/(sin(x)^2-3/4)", "cannot certify 10 digits: at 4096 bits the division in column 11"),
        ("2+(x-pi/3)*(sin(x)^2-3/4)^-2", "the division in column 26"),
        ("2+(x-pi/3)*tan(sqrt(pi)^2/2)", "the division in column 12"),
        ("2+(x-pi/3)*sech(i*pi/2)", "the division in column 12"),
        ("1+0^(sqrt(10)^2-10)", "the power in column 4"),
        ("1+0^(-1/3)", "column 4: this is undefined"),
        ("2+0*log(x-pi/3)", "column 5: this is undefined"),
        ("(1/(x-pi/3))^0", "column 3: this is undefined"),
        ("sqrt(exp(i*pi))", "the sqrt in column 1"),
    ] {
        let error = certified(formula).expect_err(formula).to_string();
        assert!(error.contains(cause), "{formula}: {error}");
    }
}

#[test]
fn a_value_that_needs_more_bits_or_lies_on_the_negative_axis_is_certified() {
    use std::f64::consts::{LN_10, PI};
    let third = 1.0 / 3f64.sqrt();
    for (formula, re, im) in [
        ("log(sqrt(10)^2-10+1e-40)", -40.0 * LN_10, 0.0),
        ("1e-60/(sqrt(10)^2-10+1e-60)", 1.0, 0.0),
        ("1+0^(sqrt(10)^2-10+1e-60)", 1.0, 0.0),
        ("exp(1e60*(sqrt(10)^2-10))", 1.0, 0.0),
        ("2+1/(1+exp(900*x))", 2.0, 0.0),
        ("sqrt(-1/3)", 0.0, third),
        ("(-1/3)^(1/2)", 0.0, third),
        ("sqrt((i/sqrt(3))^2)", 0.0, third),
        ("sqrt(cos(x)-2)", 0.0, 1.5f64.sqrt()),
        ("log(sqrt(-1/3)*sqrt(-3))", 0.0, PI),
    ] {
        let value = certified(formula).unwrap_or_else(|error| panic!("{formula}: {error}"));
        assert!((value - Complex64::new(re, im)).l1_norm() < 1e-10 * value.l1_norm(), "{formula}: {value}");
    }
}
