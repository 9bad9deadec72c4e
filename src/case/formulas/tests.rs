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
