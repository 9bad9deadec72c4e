//! Section 3: the bounds on the start and on a single step.

use num_complex::Complex64;

use crate::audit::measure::{listed, short, slope};
use crate::audit::runs::Runs;
use crate::audit::{Basis, Claim, Finding, Trial, Truth};
use crate::case::{Problem, builtin_case, table_row};
use crate::engine::equation::level_before;
use crate::error::Result;
use crate::number::{DOUBLE_BITS, Gaussian, Matrix, Number, random_matrix};
use crate::spec::{Data, Mesh, Start};

pub const START_BOUND: Claim = Claim {
    id: "start-bound",
    statement: "‖U⁻¹‖ ≤ ‖U⁰‖ + C·l for smooth data.",
    place: "Section 3, proof of Lemma 3.2",
    theorems: &["start_bound"],
    check: start_bound,
};

pub const ONE_STEP_BOUND: Claim = Claim {
    id: "one-step-bound",
    statement: "‖Uⁿ⁺¹‖ ≤ (1 + 2C·h^ε)‖Uⁿ‖ + 2(1 + C·h^ε)‖Uⁿ⁻¹‖ + ‖Uⁿ‖^(1−2θ) + ‖Uⁿ⁻¹‖^(1−2θ) for small h.",
    place: "Section 3, proof of Lemma 3.2",
    theorems: &["one_step_bound", "one_step_bound_as_printed"],
    check: one_step_bound,
};

const SIZES: [usize; 4] = [10, 20, 40, 80];

type Level = Matrix<Complex64>;

fn max_norm(level: &Level) -> f64 {
    level.max_norm().to_f64()
}

/// Whether the least C with ‖U⁻¹‖ ≤ ‖U⁰‖ + C·l stays bounded as J grows. `wave` gives the data at each J.
fn start_constant(
    input: &str,
    start: &str,
    wave: fn(usize) -> usize,
    norm: fn(&Level) -> f64,
) -> Result<Trial> {
    let constant = |intervals: usize, step: f64| {
        let settings = [
            format!("grid.intervals={intervals}"),
            format!("time.step={step}"),
            format!("problem.wave=[{},1]", wave(intervals)),
            format!("scheme.start={start}"),
            "problem.theta=1/4".into(),
        ];
        let scheme =
            builtin_case("mode-growth", &settings.each_ref().map(String::as_str))?.scheme(DOUBLE_BITS)?;
        Ok((norm(&level_before(&scheme, &scheme.data.initial)?) - norm(&scheme.data.initial)) / step)
    };
    let least = |intervals| {
        [1.0, 1e-2, 1e-4]
            .iter()
            .try_fold(0.0, |most: f64, &step| Result::Ok(most.max(constant(intervals, step)?)))
    };
    let constants = SIZES.into_iter().map(least).collect::<Result<Vec<f64>>>()?;
    let growth = slope((SIZES[2] as f64, constants[2]), (SIZES[3] as f64, constants[3]));
    let measured = format!("C = {} at J = {}", listed(constants.into_iter().map(short)), listed(SIZES));
    // A constant that settles has exponent 0, and one that follows J has 1 or more.
    Ok(Trial::new(input, Truth::measured(growth < 0.1, growth > 0.5), measured))
}

fn start_bound(_: &Runs) -> Result<Finding> {
    let trials = vec![
        start_constant("u₀ = cos(2x)·cos(y), with the paper's start", "analytic", |_| 2, max_norm)?,
        start_constant("The same with Δₕ for Δ", "taylor", |_| 2, max_norm)?,
    ];
    let control = start_constant(
        "u₀ = cos(Jx)·cos(y), which roughens with the grid",
        "analytic",
        |intervals| intervals,
        max_norm,
    )?;
    let frobenius = start_constant("", "analytic", |_| 2, |level| level.frobenius().re)?;
    let method = "The least C that serves l = 1, 1/100 and 1/10000 is measured in the max norm, in f64, on [0, π]² with θ = 1/4.";
    let headline = "in the max norm, with a C that depends on Δu₀".into();
    Ok(Finding::new(Basis::Sampled, method, headline, trials, control.should_be(false))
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
            let number = |re: f64, im: f64| N::from_f64(Complex64::new(re, im) * self.sizes[k], mesh.bits());
            random_matrix::<Gaussian>(mesh.side(), 2 * self.seed + k as u64, 0)
                .map(|z| number(z.re.to_f64(), z.im.to_f64()))
        });
        Ok(Data::new(old).with_second(now))
    }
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

fn sample_steps() -> Result<Vec<StepNorms>> {
    const SCALES: [f64; 5] = [1e-12, 1e-3, 1.0, 1e3, 1e12];
    let mut steps = Vec::new();
    for (theta, intervals) in
        ["0.05", "1/4", "0.45"].into_iter().flat_map(|theta| [1, 2, 5, 12].map(|j| (theta, j)))
    {
        for sizes in SCALES.into_iter().flat_map(|old| SCALES.map(|now| [old, now])) {
            let seed = steps.len() as u64;
            let (theta, weights) = (format!("problem.theta={theta}"), format!("scheme.seed={seed}"));
            // At J = 12, 8σ is 0.49: the edge of Lemma 3.3.
            let mut case = table_row(intervals, 30, &[&theta, "scheme.weights=random", &weights])?;
            case.reading.start = Start::Given;
            let case = case.with_problem(TwoLevels { seed, sizes });
            let norms =
                case.levels()?.take(3).map(|level| Ok(max_norm(&level?))).collect::<Result<Vec<f64>>>()?;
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

fn one_step_bound(_: &Runs) -> Result<Finding> {
    let steps = sample_steps()?;
    let within = |input: &str, bound: fn(&StepNorms) -> f64| {
        let worst = steps.iter().map(|step| step.next / bound(step)).fold(0.0, f64::max);
        Trial::new(
            input,
            worst <= 1.0,
            format!("over {} steps ‖Uⁿ⁺¹‖ reaches {} times the bound", steps.len(), short(worst)),
        )
    };
    let trial = within(
        "The printed bound, with 8σ + l as C·h^ε",
        |&StepNorms { old, now, theta, small, .. }| {
            let singular = |norm: f64| libm::pow(norm, 1.0 - 2.0 * theta);
            (1.0 + 2.0 * small) * now + 2.0 * (1.0 + small) * old + singular(now) + singular(old)
        },
    );
    let control =
        within("The larger of ‖Uⁿ‖ and ‖Uⁿ⁻¹‖ as the bound", |step| step.now.max(step.old));
    let method = "Single steps are made in f64 from seeded random levels of sizes 1e-12 to 1e12, with random weights, \
        θ = 0.05, 1/4 and 0.45, J up to 12 and 8σ ≤ 1/2. Norms are max norms.";
    let headline = "true, but it at least doubles each step".into();
    Ok(Finding::new(Basis::Sampled, method, headline, vec![trial], control.should_be(false))
        .note("Applied again and again the bound at least doubles each step, so it serves a fixed number of steps and gives no bound for all n.")
        .note("The line before it averages F a second time, although F already holds the average of f."))
}
