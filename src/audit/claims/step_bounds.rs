//! Section 3: the bounds on the start and on a single step.

use num_complex::Complex64;

use crate::audit::measure::{BITS, certified, listed, max_norm, short, slope};
use crate::audit::runs::{Runs, largest};
use crate::audit::{Basis, Claim, Finding, Support, Trial, Truth};
use crate::case::{Problem, builtin_case, table_row};
use crate::certify::Ball;
use crate::engine::equation::level_before;
use crate::error::Result;
use crate::number::{Field, Matrix, Number, random_matrix};
use crate::spec::{Data, Mesh, Start};

pub const START_BOUND: Claim = Claim {
    id: "start-bound",
    gist: "‖U⁻¹‖ ≤ ‖U⁰‖ + C·l",
    statement: "‖U⁻¹‖ ≤ ‖U⁰‖ + C·l for smooth data.",
    place: "§3, eq. 14: in the proof of Lemma 3.2",
    support: Support::Proved,
    theorems: &["start_bound"],
    check: start_bound,
};

pub const ONE_STEP_BOUND: Claim = Claim {
    id: "one-step-bound",
    gist: "Each level is bounded by the two before it",
    statement: "‖Uⁿ⁺¹‖ ≤ (1 + 2C·h^ε)‖Uⁿ‖ + 2(1 + C·h^ε)‖Uⁿ⁻¹‖ + ‖Uⁿ‖^(1−2θ) + ‖Uⁿ⁻¹‖^(1−2θ) for small h.",
    place: "§3, eq. 12: in the proof of Lemma 3.2",
    support: Support::Proved,
    theorems: &["one_step_bound", "one_step_bound_as_printed"],
    check: one_step_bound,
};

pub const FIRST_STEP_BOUND: Claim = Claim {
    id: "first-step-bound",
    gist: "Small data and small h give a small U¹",
    statement: "‖U¹‖ ≤ (3 + C·h^ε)‖U⁰‖ + C·h^(2+ε)(1 + C·h^ε) + 2(‖U⁰‖ + C·h^(2+ε))^(1−2θ). If ‖U⁰‖ ≤ η and h ≤ η/C, \
        this is at most 2η(η + 2) + 2^(2−2θ)·η^(1−2θ), which tends to 0 with η.",
    place: "§3, eq. 15: with eq. 17 and 18, in the proof of Lemma 3.2",
    support: Support::Proved,
    theorems: &[
        "first_step_bound",
        "first_step_small",
        "first_step_threshold",
        "first_step_fixed_grid_fails",
    ],
    check: first_step_bound,
};

const SIZES: [usize; 3] = [8, 16, 32];

/// Whether the least C with ‖U⁻¹‖ ≤ ‖U⁰‖ + C·l stays bounded as J grows. `wave` gives the data at each J.
fn start_constant(
    input: &str,
    start: &str,
    wave: fn(usize) -> usize,
    norm: fn(&Matrix<Ball>) -> Ball,
) -> Result<Trial> {
    let constant = |intervals: usize, step: &str| {
        let settings = [
            format!("grid.intervals={intervals}"),
            format!("time.step={step}"),
            format!("problem.wave=[{},1]", wave(intervals)),
            format!("scheme.start={start}"),
            "problem.theta=1/4".into(),
        ];
        let scheme = builtin_case("mode-growth", &settings.each_ref().map(String::as_str))?.scheme(BITS)?;
        let gain = norm(&level_before(&scheme, &scheme.data.initial)?) - &norm(&scheme.data.initial);
        certified(&(gain * &scheme.mesh.l.inverse()))
    };
    let least = |intervals| Ok(constant(intervals, "1")?.max(constant(intervals, "1/100")?));
    let constants = SIZES.into_iter().map(least).collect::<Result<Vec<f64>>>()?;
    let growth = slope((SIZES[1] as f64, constants[1]), (SIZES[2] as f64, constants[2]));
    let measured = format!("C = {} at J = {}", listed(constants.into_iter().map(short)), listed(SIZES));
    // A constant that settles has exponent 0, and one that follows J has 1 or more.
    Ok(Trial::new(input, Truth::measured(growth < 0.1, growth > 0.5), measured))
}

fn start_bound(_: &Runs) -> Result<Finding> {
    let trials = vec![
        start_constant("u₀ = cos(2x)·cos(y), with the paper's start", "analytic", |_| 2, max_norm)?,
        start_constant("The same with Δₕ in place of Δ", "taylor", |_| 2, max_norm)?,
    ];
    let rough = "u₀ = cos(Jx)·cos(y), which roughens with the grid";
    let control = start_constant(rough, "analytic", |intervals| intervals, max_norm)?;
    let frobenius = start_constant("", "analytic", |_| 2, Matrix::frobenius)?;
    let method =
        "The least C that serves both l = 1 and l = 1/100 is taken in the max norm, on [0, π]² with θ = 1/4.";
    let headline = "in the max norm, with a C that depends on Δu₀".into();
    Ok(Finding::new(Basis::Certified, method, headline, trials, control.should_be(false))
        .note(format!("In the Frobenius norm the constant depends on the grid: {}.", frobenius.measured)))
}

/// Two unrelated levels, each of its own size.
struct TwoLevels {
    seed: u64,
    sizes: [f64; 2],
}

impl Problem for TwoLevels {
    fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>> {
        let [old, now] = [0, 1].map(|k| {
            let size = N::from_f64(Complex64::from(self.sizes[k]), mesh.bits());
            random_matrix(mesh.side(), 2 * self.seed + k as u64, mesh.bits()).times(&size)
        });
        Ok(Data::new(old).with_second(now))
    }
}

/// Whether each norm is at most its bound.
fn within(input: &str, norms_and_bounds: impl ExactSizeIterator<Item = (f64, f64)>) -> Trial {
    let count = norms_and_bounds.len();
    let worst = largest(norms_and_bounds.map(|(norm, bound)| norm / bound));
    Trial::new(
        input,
        worst <= 1.0,
        format!("over {count} steps the new level reaches {} times the bound", short(worst)),
    )
}

/// One step of the scheme, by the norms of its levels.
struct StepNorms {
    old: f64,
    now: f64,
    next: f64,
    theta: f64,
    /// C·h^ε, taken as 8σ + l.
    small: f64,
}

fn sample_steps(runs: &Runs) -> Result<Vec<StepNorms>> {
    const SCALES: [f64; 3] = [1e-12, 1.0, 1e12];
    let mut steps = Vec::new();
    for (theta, intervals) in
        ["0.05", "1/4", "0.45"].into_iter().flat_map(|theta| [1, 5, 12].map(|j| (theta, j)))
    {
        for sizes in SCALES.into_iter().flat_map(|old| SCALES.map(|now| [old, now])) {
            let seed = steps.len() as u64;
            let (theta, weights) = (format!("problem.theta={theta}"), format!("scheme.seed={seed}"));
            // At J = 12, 8σ is 0.49: the edge of Lemma 3.3.
            let mut case =
                table_row(intervals, 30, &[&theta, "scheme.weights=random", &weights, "time.steps=2"])?;
            case.reading.start = Start::Given;
            let norms = runs.norms(&case.copy_with(TwoLevels { seed, sizes }))?;
            let small = 16.0 * case.l() / (case.h() * case.h()) + case.l();
            steps.push(StepNorms {
                old: norms[0],
                now: norms[1],
                next: norms[2],
                theta: case.theta(),
                small,
            });
        }
    }
    Ok(steps)
}

fn one_step_bound(runs: &Runs) -> Result<Finding> {
    let steps = sample_steps(runs)?;
    let against = |input: &str, singular: fn(f64, f64) -> f64| {
        let pair = |&StepNorms { old, now, next, theta, small }: &StepNorms| {
            let linear = (1.0 + 2.0 * small) * now + 2.0 * (1.0 + small) * old;
            (next, linear + singular(now, theta) + singular(old, theta))
        };
        within(input, steps.iter().map(pair))
    };
    let trial = against("The printed bound, with 8σ + l as C·h^ε", |norm, theta| {
        libm::pow(norm, 1.0 - 2.0 * theta)
    });
    let control = against("The same without the powers 1 − 2θ", |_, _| 0.0);
    let method = "Single steps are made from seeded random levels of sizes 1e-12 to 1e12, with random weights, \
        θ = 0.05, 1/4 and 0.45, J up to 12 and 8σ ≤ 1/2. Norms are max norms.";
    let headline = "true, but it at least doubles each step".into();
    Ok(Finding::new(Basis::Certified, method, headline, vec![trial], control.should_be(false))
        .note("Applied again and again the bound at least doubles each step, so it serves a fixed number of steps and gives no bound for all n.")
        .note("The line before it averages F a second time, although F already holds the average of f."))
}

fn first_step_bound(runs: &Runs) -> Result<Finding> {
    /// The least constant that the theorem `first_step_bound` allows.
    const C: f64 = 68.0;
    // Each sample is (η, h, ‖U¹‖), where η = 10^−size and h = 10^−width.
    let sample = |(size, width): (u32, u32)| {
        let settings = [
            format!("problem.value=1e-{size}"),
            format!("grid.upper=1e-{width}"),
            format!("time.step=1e-{}", 3 * width),
            "grid.lower=0".into(),
            "time.steps=1".into(),
        ];
        let case = builtin_case("small-data", &settings.each_ref().map(String::as_str))?;
        runs.norms(&case).map(|norms| (norms[0], case.h(), norms[1]))
    };
    let fixed = [(0, 2), (3, 2), (9, 2), (30, 2)].into_iter().map(sample).collect::<Result<Vec<_>>>()?;
    let tied = [(0, 2), (3, 5), (9, 11)].into_iter().map(sample).collect::<Result<Vec<_>>>()?;
    let against = |input: &str, samples: &[(f64, f64, f64)], bound: fn(f64, f64) -> f64| {
        within(input, samples.iter().map(|&(eta, h, first)| (first, bound(eta, h))))
    };
    let trials = vec![
        against("Eq. 15, with h = 1/100 and η from 1 to 1e-30", &fixed, |eta, h| {
            let start = C * h * h * h;
            (3.0 + C * h) * eta + start * (1.0 + C * h) + 2.0 * (eta + start).sqrt()
        }),
        against("Eq. 18, with h = η/100 and η from 1 to 1e-9", &tied, |eta, _| {
            2.0 * eta * (eta + 2.0) + (8.0 * eta).sqrt()
        }),
    ];
    let control = against("Eq. 15 with its first term alone", &fixed, |eta, h| (3.0 + C * h) * eta);
    let method = "The first step is made from constant data of size η, with θ = 1/4, l = h³ and C = 68.";
    let headline = "true, but only on a grid that shrinks with the data".into();
    Ok(Finding::new(Basis::Certified, method, headline, trials, control.should_be(false)).note(
        "The argument ties h to η. On a fixed grid the bound does not tend to 0 with η, so eq. 17 has no solution \
         for small ε.",
    ))
}
