//! What a pass promises, held to the specification in high precision.

use num_complex::Complex64;
use proptest::prelude::*;
use proptest::sample::select;
use rug::{Complex, Float};

use super::lopsided;
use crate::number::{Field, split_mix};
use crate::spec::variants::{level_before, run, step};
use crate::testing::seeded;
use crate::{Case, CheckOptions, Data, Error, Judgement, Matrix, Mesh, Number, Problem};

type Levels = Vec<Matrix<Complex>>;

/// Far past every precision that is judged here, even after σ = 1e15 and f near zeros have taken their shares.
const TRUTH: u32 = 1500;

/// Data of about `size`, whose values spread over `decades` below that. Unless they are rough, they are one cosine
/// beside a constant.
#[derive(Debug, Clone, Copy)]
struct Scattered {
    seed: u64,
    size: f64,
    decades: f64,
    is_rough: bool,
    has_zeros: bool,
    has_source: bool,
}

fn uniform(seed: u64, index: usize) -> f64 {
    f64::from(split_mix(seed, index as u64) as i32) / f64::from(i32::MAX)
}

impl Scattered {
    fn level(self, side: usize, seed: u64) -> Matrix<Complex64> {
        Matrix::from_fn(side, |j, m| {
            let draw = |k: usize| uniform(self.seed ^ seed, 4 * (j * side + m) + k);
            match self.is_rough {
                _ if self.has_zeros && draw(3) > 0.0 => Complex64::ZERO,
                true => {
                    Complex64::new(draw(0), draw(1)) * libm::exp10(-self.decades * draw(2).abs()) * self.size
                }
                false => {
                    Complex64::new(2.0, libm::cos(std::f64::consts::PI * j as f64 / (side - 1) as f64))
                        * self.size
                }
            }
        })
    }
}

impl Problem for Scattered {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>, Error> {
        let (this, side, bits) = (*self, mesh.side(), mesh.bits());
        let level = move |seed: u64| this.level(side, seed).map(|&z| N::from_f64(z, bits));
        let data = Data::new(level(0));
        Ok(if self.has_source { data.with_source(move |n| Ok(level(n as u64 ^ 1 << 40))) } else { data })
    }
}

#[derive(Debug, Clone)]
struct Trial {
    intervals: usize,
    sigma: f64,
    l: f64,
    theta: f64,
    reading: &'static str,
    data: Scattered,
    /// The precision of the levels.
    bits: u32,
}

fn trials(sigma: impl Strategy<Value = f64>, l: &'static [f64]) -> impl Strategy<Value = Trial> {
    let readings = &[
        "scheme.weights=paper",
        "scheme.weights=1/2,0,1/2",
        "scheme.weights=1,0,0",
        "scheme.weights=0,1/2,1/2",
        "scheme.nonlinearity=split",
        "scheme.nonlinearity=centred",
        "scheme.matrices=gathered",
        "scheme.source=averaged",
    ][..];
    let sizes = (select(&[1.0, 1.0, 1e-3, 3.0][..]), select(&[0.0, 3.0, 30.0][..]));
    let data = (any::<u64>(), sizes, any::<bool>(), prop::bool::weighted(0.2), any::<bool>()).prop_map(
        |(seed, (size, decades), is_rough, has_zeros, has_source)| Scattered {
            seed,
            size,
            decades,
            is_rough,
            has_zeros,
            has_source,
        },
    );
    let theta = select(&[-1.0, -0.3, 0.0, 0.1, 0.25, 0.25, 0.45, 0.49][..]);
    (1..=6usize, sigma, select(l), theta, select(readings), data, select(&[24, 53, 53, 100][..])).prop_map(
        |(intervals, decades, l, theta, reading, data, bits)| Trial {
            intervals,
            sigma: libm::exp10(decades),
            l,
            theta,
            reading,
            data,
            bits,
        },
    )
}

impl Trial {
    fn case(&self) -> Case<Scattered> {
        let settings = [
            format!("grid.intervals={}", self.intervals),
            "grid.lower=0".into(),
            format!("grid.upper={:.3e}", self.intervals as f64 * (2.0 * self.l / self.sigma).sqrt()),
            format!("time.step={}", self.l),
            "time.steps=4".into(),
            format!("problem.theta={}", self.theta),
            self.reading.into(),
        ];
        lopsided(&settings.each_ref().map(String::as_str)).with_problem(self.data)
    }

    /// The levels of the engine and of the specification, made at this precision and in f64 if that is finer.
    fn own_levels(&self) -> Vec<Levels> {
        let (case, mut runs) = (self.case(), Vec::new());
        let stored = |level: &Matrix<Complex64>| level.map(|z| Complex::with_val(self.bits, z.to_complex()));
        runs.extend([case.levels_at(self.bits).and_then(Iterator::collect), case.spec_levels(self.bits)]);
        if self.bits <= 53 {
            runs.push(case.levels().unwrap().map(|level| Ok(stored(&level?))).collect());
            let mut by_spec = Vec::new();
            run(&case.scheme(53).unwrap(), |_, level| {
                by_spec.push(stored(level));
                Ok(())
            })
            .unwrap();
            runs.push(Ok(by_spec));
        }
        runs.into_iter().flatten().filter(|levels: &Levels| levels.iter().all(Matrix::is_finite)).collect()
    }

    /// The judgement, unless the levels are refused. The specification's residual must come to the same.
    fn judge(&self, levels: &Levels) -> Option<Judgement> {
        let [default, by_spec] = [CheckOptions::default(), CheckOptions::default().by_spec()]
            .map(|options| self.case().check_with(levels, options));
        let outcome =
            |result: &Result<Judgement, Error>| result.as_ref().ok().map(Judgement::first_bad_level);
        assert_eq!(outcome(&default), outcome(&by_spec), "{default:?}\n{by_spec:?}");
        default.inspect_err(|error| assert!(error.to_string().contains("too coarse"), "{error}")).ok()
    }

    /// The largest distance of a level from the exact step, as a share of the level, by the trapezoid rule.
    fn true_step_error(&self, levels: &Levels) -> f64 {
        let (scheme, last) = (self.case().scheme::<Complex>(TRUTH).unwrap(), self.intervals);
        let mut all: Levels = levels.iter().map(|level| level.map(|z| Complex::with_val(TRUTH, z))).collect();
        all.insert(0, level_before(&scheme, &all[0]).unwrap());
        let mass = |level: &Matrix<Complex>| {
            let halvings = |(j, m): (usize, usize)| u32::from(j % last == 0) + u32::from(m % last == 0);
            level
                .nodes()
                .fold(Float::new(64), |sum, node| sum + (level[node].modulus().square() >> halvings(node)))
        };
        let share = |(n, three): (usize, &[Matrix<Complex>])| {
            let error = three[2].minus(&step(&scheme, n, &three[1], &three[0]).unwrap());
            (mass(&error) / mass(&three[2])).sqrt().to_f64()
        };
        // Where both are zero the share is NaN, which `max` passes over.
        all.windows(3).enumerate().map(share).fold(0.0, f64::max)
    }

    fn keeps_its_promise(&self, levels: &Levels, judgement: &Judgement) {
        let (error, bound) = (self.true_step_error(levels), judgement.step_error_bound().unwrap());
        assert!(error <= bound && bound <= 0.0100001, "{error} against {bound}: {judgement}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..seeded(150) })]

    #[test]
    fn own_levels_never_fail_and_a_pass_keeps_its_promise(trial in trials(-3.0..15.0, &[1e-3, 0.1, 10.0])) {
        for levels in trial.own_levels() {
            if let Some(judgement) = trial.judge(&levels) {
                prop_assert!(judgement.passed(), "{judgement}");
                trial.keeps_its_promise(&levels, &judgement);
            }
        }
    }

    #[test]
    fn own_levels_pass_at_ordinary_sigma(trial in trials(-3.0..0.5, &[0.01, 0.03])) {
        for levels in trial.own_levels() {
            let result = trial.case().check(&levels);
            prop_assert!(result.as_ref().is_ok_and(Judgement::passed), "{:?}", result.map(|found| found.to_string()));
        }
    }

    /// The error is about as large as the tolerance lets through. It is smooth, or at one node, or both.
    #[test]
    fn wrong_levels_that_pass_are_within_the_bound(
        trial in trials(-3.0..15.0, &[1e-3, 0.1, 10.0]),
        roundings in -1.0..2.5f64,
        (first, stride) in (1..=4usize, 1..=2usize),
        [everywhere, at_one_node] in select(&[[1.0, 0.0], [0.0, 1.0], [1.0, 1.0]][..]),
    ) {
        let Some(mut levels) = trial.own_levels().pop() else { return Ok(()) };
        for level in levels[first..].iter_mut().step_by(stride) {
            let unit = (level.max_norm() * libm::exp10(roundings)) >> (trial.bits - 1);
            let error = |node| everywhere * (1.0 + trial.sigma) + if node == (0, 1) { at_one_node } else { 0.0 };
            *level = Matrix::from_fn(level.side(), |j, m| level[(j, m)].clone() + unit.clone() * error((j, m)));
        }
        if let Some(judgement) = trial.case().check(&levels).ok().filter(Judgement::passed) {
            trial.keeps_its_promise(&levels, &judgement);
        }
    }
}
