//! The nine cases, the matrices and Coq's definitions agree exactly.

use std::collections::HashMap;

use proptest::prelude::*;
use rug::Rational;

use crate::number::{Gaussian, Matrix};
use crate::scheme::stencil::linear_part;
use crate::scheme::{Choice, Matrices, Operators, Triple, lyapunov};
use crate::testing::{gaussian, random_matrix, seeded};

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_nine_cases_are_the_matrix_form(
        intervals in 1..6usize,
        sigma in (1..1000, 1..1000),
        [alpha, beta, gamma] in [0..9u64, 0..9, 1..9],
        reading in 0..3usize,
        seed: u32,
    ) {
        let (side, sigma, matrices) = (intervals + 1, gaussian(sigma, 0), Matrices::NAMED[reading].1);
        let weights = Triple::in_proportion(alpha, beta, gamma);
        let levels: [Matrix<Gaussian>; 3] = [0, 1, 2].map(|k| random_matrix(side, u64::from(seed) + k, 0));
        let Operators { a, b, c } = Operators::new(&sigma, &weights, matrices, 0);
        let mut rest = linear_part(&sigma, &weights, matrices, levels.each_ref(), 0);
        for (w, level) in [a, b, c].iter().zip(&levels) {
            let dense = lyapunov::apply(&w.to_matrix(side, 0), level)?;
            prop_assert_eq!(&w.lyapunov(level), &dense);
            rest = rest.minus(&dense);
        }
        prop_assert_eq!(rest, Matrix::from_fn(side, |_, _| gaussian(0, 0)));
    }
}

#[test]
fn coq_computes_the_same_values() {
    let text = include_str!("../../../fixtures/coq-values.txt");
    let mut sizes = Vec::new();
    for grid in text.split("\ngrid ").skip(1) {
        let mut lines = grid
            .lines()
            .filter(|line| !line.is_empty() && !line.starts_with('#'))
            .map(|line| line.split(' ').collect::<Vec<_>>());
        let head = lines.next().unwrap();
        let rational = |word: &str| word.parse::<Rational>().unwrap();
        let (side, sigma) = (head[0].parse::<usize>().unwrap() + 1, gaussian(rational(head[1]), 0));
        let weights = Triple { alpha: rational(head[2]), beta: rational(head[3]), gamma: rational(head[4]) };
        let values: HashMap<String, Gaussian> = lines
            .map(|words| (words[..3].join(" "), gaussian(rational(words[3]), rational(words[4]))))
            .collect();
        let coq = |name: &str| Matrix::from_fn(side, |j, m| values[&format!("{name} {j} {m}")].clone());
        let (levels, operators) =
            (["next", "now", "old"].map(coq), Operators::new(&sigma, &weights, Matrices::Derived, 0));
        assert_eq!(operators.a.lyapunov(&levels[0]), coq("LA"));
        assert_eq!(operators.b.lyapunov(&levels[1]), coq("LB"));
        assert_eq!(operators.c.lyapunov(&levels[2]), coq("LC"));
        assert_eq!(linear_part(&sigma, &weights, Matrices::Derived, levels.each_ref(), 0), coq("stencil"));
        assert_eq!(linear_part(&sigma, &weights, Matrices::Printed, levels.each_ref(), 0), coq("printed"));
        sizes.push(side - 1);
    }
    assert_eq!(sizes, [1, 2, 3, 4], "from J = 2 on a grid holds all nine cases");
}
