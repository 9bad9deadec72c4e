//! The specification gives the values that Coq computes from its own definitions.

use std::collections::HashMap;

use nls_oracle::number::Gaussian;
use nls_oracle::rug::{Complex, Rational};
use nls_oracle::spec::difference::{difference_form, f_of, laplacian};
use nls_oracle::spec::nine_cases::nine_cases;
use nls_oracle::spec::repair::{flow, split_step};
use nls_oracle::spec::variants::as_read;
use nls_oracle::spec::{Matrices, Operators, Scheme, Triple, Weights, next_level};
use nls_oracle::{Case, Data, Error, Field, Matrix, Mesh, Number, Problem};

const BITS: u32 = 256;
/// Rounding at that precision moves no value here by 2⁻²⁰⁰.
const ROUNDING_BITS: u32 = 200;
/// Every radius in the fixture is below 2⁻⁸⁰.
const RADIUS_BITS: u32 = 80;
/// No step in the fixture magnifies an error in its input 1,024 times.
const STEP_GAIN: u32 = 1024;

fn rational(word: &str) -> Rational {
    word.parse().unwrap()
}

fn real(word: &str) -> Gaussian {
    Gaussian::rational(&rational(word), 0)
}

fn rounded<N: Field>(z: &Gaussian) -> N {
    N::rational(&z.im, BITS).times_i() + &N::rational(&z.re, BITS)
}

/// The lines of the fixture for one grid.
struct Block {
    /// The word `grid` or `scheme`, then J, then four parameters.
    head: Vec<&'static str>,
    /// A centre and a radius for each name and node.
    values: HashMap<String, (Gaussian, Rational)>,
}

fn blocks(kind: &str) -> Vec<Block> {
    let mut blocks: Vec<Block> = Vec::new();
    for line in include_str!("../fixtures/coq-values.txt").lines().filter(|line| !line.starts_with('#')) {
        let words: Vec<&str> = line.split(' ').collect();
        if matches!(words[0], "grid" | "scheme") {
            blocks.push(Block { head: words, values: HashMap::new() });
        } else {
            let centre = Gaussian { re: rational(words[3]), im: rational(words[4]) };
            let radius = words.get(5).copied().map_or_else(Rational::new, rational);
            blocks.last_mut().unwrap().values.insert(words[..3].join(" "), (centre, radius));
        }
    }
    blocks.retain(|block| block.head[0] == kind);
    blocks
}

impl Block {
    fn intervals(&self) -> usize {
        self.head[1].parse().unwrap()
    }

    fn entry(&self, name: &str, j: usize, m: usize) -> &(Gaussian, Rational) {
        &self.values[&format!("{name} {j} {m}")]
    }

    fn level(&self, name: &str) -> Matrix<Gaussian> {
        Matrix::from_fn(self.intervals() + 1, |j, m| self.entry(name, j, m).0.clone())
    }

    fn in_mpc(&self, name: &str) -> Matrix<Complex> {
        self.level(name).map(rounded::<Complex>)
    }

    /// The largest radius on a level.
    fn radius(&self, name: &str) -> Rational {
        self.level(name).nodes().map(|(j, m)| self.entry(name, j, m).1.clone()).max().unwrap()
    }

    /// Asserts that each value is within its radius of Coq's, but for rounding and for `slack`.
    fn assert_encloses(&self, name: &str, level: &Matrix<Complex>, slack: &Rational) {
        assert!(
            self.radius(name) < (Rational::from(1) >> RADIUS_BITS),
            "{name} is too wide to test anything"
        );
        for (j, m) in level.nodes() {
            let (centre, radius) = self.entry(name, j, m);
            let distance = (rounded::<Complex>(centre) - &level[(j, m)]).modulus();
            let allowed = (Rational::from(1) >> ROUNDING_BITS) + radius + slack;
            assert!(distance <= allowed, "{:?}: {name} is off by {distance} at ({j}, {m})", self.head);
        }
    }

    /// The number of the step, in a `scheme` block.
    fn step(&self) -> usize {
        self.head[5].parse().unwrap()
    }

    /// The scheme of a `scheme` block, with the paper's weights and with the level `source` as g at all times.
    fn scheme(&self, source: &str) -> Scheme<Complex> {
        let settings = [
            "grid.lower=0".to_string(),
            format!("grid.upper={}", rational(self.head[2]) * rational(self.head[1])),
            format!("grid.intervals={}", self.intervals()),
            format!("time.step={}", rational(self.head[3])),
            format!("time.steps={}", self.step() + 1),
            format!("problem.theta={}", rational(self.head[4])),
        ];
        let case = Case::open("table1-j10", &settings.each_ref().map(String::as_str)).unwrap();
        case.with_problem(SteadySource(self.level(source))).scheme(BITS).unwrap()
    }
}

/// A source that does not change in time. The tests pass their own levels, so U⁰ is never read.
#[derive(Debug, Clone)]
struct SteadySource(Matrix<Gaussian>);

impl Problem for SteadySource {
    fn data<N: Number>(&self, _: &Mesh<N>) -> Result<Data<N>, Error> {
        let g = self.0.map(rounded::<N>);
        Ok(Data::new(g.clone()).with_source(move |_| Ok(g.clone())))
    }
}

#[test]
fn the_fixture_covers_every_grid_and_theta() {
    let sizes: Vec<usize> = blocks("grid").iter().map(Block::intervals).collect();
    assert_eq!(sizes, [1, 2, 3, 4], "from J = 2 on a grid holds all nine cases");
    let thetas: Vec<&str> = blocks("scheme").iter().map(|block| block.head[4]).collect();
    assert_eq!(thetas, ["0/1", "-1/1", "1/4"]);
}

#[test]
fn coq_computes_the_same_operators() {
    for block in blocks("grid") {
        let [alpha, beta, gamma] = [3, 4, 5].map(|k| rational(block.head[k]));
        let operators = Operators::new(&real(block.head[2]), &Triple { alpha, beta, gamma }, 0);
        let levels = ["next", "now", "old"].map(|name| block.level(name));
        let images =
            |Operators { a, b, c }| [(a, 0), (b, 1), (c, 2)].map(|(w, k)| nine_cases(&w, &levels[k], 0));
        assert_eq!(images(operators.clone()), ["LA", "LB", "LC"].map(|name| block.level(name)));
        for (matrices, name) in [(Matrices::Derived, "stencil"), (Matrices::Printed, "printed")] {
            let [a, b, c] = images(as_read(operators.clone(), matrices));
            assert_eq!(a.plus(&b).plus(&c), block.level(name));
        }
    }
}

#[test]
fn coq_encloses_f_the_flow_and_the_start() {
    for block in blocks("scheme") {
        let (scheme, no_slack) = (block.scheme("start-source"), Rational::new());
        let [next, now, old] = ["next", "now", "old"].map(|name| block.in_mpc(name));
        let [h, l] = [2, 3].map(|k| rounded::<Complex>(&real(block.head[k])));
        block.assert_encloses("f-now", &f_of(&now, &scheme.theta), &no_slack);
        block.assert_encloses("f-old", &f_of(&old, &scheme.theta), &no_slack);
        let backwards = -l.clone();
        block.assert_encloses("split-next", &next.map(|u| flow(u, &l, &scheme.theta)), &no_slack);
        block.assert_encloses("split-old", &old.map(|u| flow(u, &backwards, &scheme.theta)), &no_slack);
        block.assert_encloses("start", &scheme.start(&old, &laplacian(&h, &old)).unwrap(), &no_slack);
    }
}

#[test]
fn coq_encloses_a_step_of_the_scheme() {
    for block in blocks("scheme") {
        let scheme = block.scheme("source");
        let next = scheme.step(block.step(), &block.in_mpc("now"), &block.in_mpc("old")).unwrap();
        block.assert_encloses("next", &next, &(block.radius("source") * STEP_GAIN));
    }
}

#[test]
fn coq_encloses_a_step_of_the_repair() {
    for block in blocks("scheme") {
        let mut scheme = block.scheme("split-source");
        scheme.reading.weights = Weights::Constant(Triple::midpoint());
        let [g, now, old] = ["split-source", "now", "split-old"].map(|name| block.in_mpc(name));
        let next = split_step(&scheme, &scheme.operators(block.step()), &g, [&now, &old]);
        block.assert_encloses("split-next", &next, &(block.radius("split-old") * STEP_GAIN));
    }
}

/// For θ = 0 and θ = −1, f keeps rationals rational.
#[test]
fn a_step_in_rationals_is_exactly_coqs() {
    for block in blocks("scheme").iter().filter(|block| block.head[4] != "1/4") {
        for name in ["f-now", "f-old", "start", "source"] {
            assert_eq!(block.radius(name), 0, "{name}");
        }
        let [h, l] = [2, 3].map(|k| real(block.head[k]));
        let [next, now, old] = ["next", "now", "old"].map(|name| block.level(name));
        let f_hat = block.level("f-now").plus(&block.level("f-old")).times(&real("1/2"));
        let (linear_part, weights) = (block.level("source").minus(&f_hat), Weights::Paper.at(block.step()));
        assert_eq!(difference_form([&h, &l], &weights, [&next, &now, &old], 0), linear_part);
        let operators = Operators::new(&(l.doubled() * &(h.clone() * &h).inverse()), &weights, 0);
        assert_eq!(next_level(&operators, &linear_part.times(&l.doubled()), &now, &old, 0), next);
    }
}
