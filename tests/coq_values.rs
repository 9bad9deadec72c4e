//! The specification gives the values that Coq computes from its own definitions.

use std::collections::HashMap;

use nls_oracle::Matrix;
use nls_oracle::number::Gaussian;
use nls_oracle::rug::Rational;
use nls_oracle::spec::nine_cases::nine_cases;
use nls_oracle::spec::variants::as_read;
use nls_oracle::spec::{Matrices, Operators, Triple};

fn gaussian(re: Rational, im: impl Into<Rational>) -> Gaussian {
    Gaussian { re, im: im.into() }
}

#[test]
fn coq_computes_the_same_values() {
    let text = include_str!("../fixtures/coq-values.txt");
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
        let (levels, operators) = (["next", "now", "old"].map(coq), Operators::new(&sigma, &weights, 0));
        let images =
            |Operators { a, b, c }| [(a, 0), (b, 1), (c, 2)].map(|(w, k)| nine_cases(&w, &levels[k], 0));
        assert_eq!(images(operators.clone()), ["LA", "LB", "LC"].map(coq));
        for (matrices, name) in [(Matrices::Derived, "stencil"), (Matrices::Printed, "printed")] {
            let [a, b, c] = images(as_read(operators.clone(), matrices));
            assert_eq!(a.plus(&b).plus(&c), coq(name));
        }
        sizes.push(side - 1);
    }
    assert_eq!(sizes, [1, 2, 3, 4], "from J = 2 on a grid holds all nine cases");
}
