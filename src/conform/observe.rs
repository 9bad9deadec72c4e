//! What a solver does in the stage that fails, measured on data chosen for that. Each statement is of what was seen.

use num_complex::Complex64;

use super::attempt::{Attempt, Experiments};
use super::stage::Stage;
use super::suite_case::{Inputs, Level, SuiteCase};
use crate::engine::equation::{level_before, operators, residual};
use crate::engine::{CachedLevel, CosineSolver};
use crate::error::Result;
use crate::number::{DOUBLE_BITS, Field, Matrix, Node, Number, split_mix};
use crate::spec::difference::f;

/// Two errors are the same, and an error is absent, to within this share of the largest.
const SAME: f64 = 1e-3;
/// A guess explains a step if it leaves this share of the residual, which is above the rounding of single precision.
const EXPLAINED: f64 = 3e-5;
/// A mode that is this many times too large has come from a singular solve.
const BLOWN_UP: f64 = 1e8;
/// The share by which one short step changes constant data. Single precision still shows four digits of it.
const SHORT_STEP: f64 = 1.0 / 1024.0;

/// A sentence, and a table that may be empty. The first row is the header.
#[derive(Debug, Clone)]
pub struct Observation {
    pub words: String,
    pub table: Vec<Vec<String>>,
}

impl From<String> for Observation {
    fn from(words: String) -> Self {
        Self { words, table: Vec::new() }
    }
}

/// `place` is the experiment in which `inputs` failed the stage.
pub(super) fn observe(
    stage: Stage,
    inputs: &Inputs,
    place: usize,
    runs_other_weights: bool,
    experiments: &mut Experiments,
) -> Result<Vec<Observation>> {
    let found = match stage {
        _ if !experiments.attempts[place].case.is_held_whole() => Vec::new(),
        Stage::Data => Vec::new(),
        Stage::Linear if runs_other_weights => {
            vec![modes(stage, inputs, experiments)?, weights_one_by_one(inputs, experiments)?]
        }
        Stage::Linear | Stage::Source => vec![modes(stage, inputs, experiments)?],
        Stage::Nonlinearity => vec![own_f(inputs, place, experiments)?],
        Stage::History | Stage::Weights => vec![wrong_inputs(stage, &experiments.attempts[place])?],
    };
    Ok(found.into_iter().flatten().collect())
}

/// Level 1 from the solver and from the scheme, and whether the solver's is wrong.
struct FirstStep {
    solver: Level,
    scheme: Level,
    is_wrong: bool,
}

fn first_step(name: &str, inputs: Inputs, experiments: &mut Experiments) -> Result<Option<FirstStep>> {
    let Some(place) = experiments.run(SuiteCase::new(name, "what the solver does in one step", inputs))?
    else {
        return Ok(None);
    };
    let attempt = &experiments.attempts[place];
    let (solver, is_wrong) = (attempt.level(1)?, Stage::Linear.is_failed_by(attempt.first_bad_level()));
    Ok(attempt.case.levels()?.nth(1).and_then(Result::ok).map(|scheme| FirstStep {
        solver,
        scheme,
        is_wrong,
    }))
}

fn modulus(z: Complex64) -> f64 {
    if z.is_nan() { f64::INFINITY } else { libm::hypot(z.re, z.im) }
}

fn complex(z: Complex64) -> String {
    // A part that is far below the other is rounding.
    let part = |part: f64| {
        if part.abs() < 1e-9 * modulus(z) || part == 0.0 { "0".into() } else { format!("{part:.4e}") }
    };
    format!("{} {} {}i", part(z.re), if part(z.im).starts_with('-') { '-' } else { '+' }, part(z.im.abs()))
}

/// `1 + change`, so that a small change shows.
fn factor(change: Complex64) -> String {
    if modulus(change) < SAME { format!("1 + ({})", complex(change)) } else { complex(change + 1.0) }
}

/// The scheme multiplies each cosine mode of U⁰, or of g, by a gain of its own. This compares the solver's.
fn modes(stage: Stage, inputs: &Inputs, experiments: &mut Experiments) -> Result<Option<Observation>> {
    let (side, is_source) = (inputs.initial.side(), stage == Stage::Source);
    let cosines = CosineSolver::new(side - 1, DOUBLE_BITS);
    let size = (if is_source { &inputs.source[0] } else { &inputs.initial }).largest() / side as f64;
    // Every mode has the same size and a random phase.
    let data = |seed: u64| {
        let phase =
            |p: usize, q: usize| Complex64::from(split_mix(seed, (p * side + q) as u64) as f64 / 1e17).cis();
        cosines.modes(&Matrix::from_fn(side, |p, q| phase(p, q) * size))
    };
    let mut run = |data: Level| {
        let (initial, source) =
            if is_source { (data.map(|_| Complex64::ZERO), data) } else { (data, inputs.source[0].clone()) };
        first_step(
            "cosine-modes",
            Inputs { initial, source: vec![source; inputs.steps()], ..inputs.clone() },
            experiments,
        )
    };
    let (Some(first), Some(second)) = (run(data(1))?, run(data(2))?) else { return Ok(None) };
    let quotients = |above: &Level, below: &Level| {
        let (above, below) = (cosines.modes(above), cosines.modes(below));
        Matrix::from_fn(side, |p, q| above[(p, q)] * below[(p, q)].inverse())
    };
    let errors = |step: &FirstStep| quotients(&step.solver.minus(&step.scheme), &step.scheme);
    let (error, what) = (errors(&first), if is_source { "the source" } else { "U⁰" });
    let words = if !first.is_wrong {
        format!("With other random data for {what} the step is right, so the fault depends on the values.")
    } else if !first.solver.is_finite() {
        "With other random data too, level 1 has a NaN or an infinity.".into()
    } else if error.largest() > BLOWN_UP {
        format!(
            "Level 1 is {:.0e} times too large, as if the solver inverted a singular matrix.",
            error.largest()
        )
    } else if error.minus(&errors(&second)).largest() <= SAME * error.largest() {
        let (solver, scheme) = (quotients(&first.solver, &data(1)), quotients(&first.scheme, &data(1)));
        let row = |mode: Node| {
            vec![
                format!("{mode:?}"),
                complex(solver[mode]),
                complex(scheme[mode]),
                format!("{:.1e}", modulus(error[mode])),
            ]
        };
        let mut shown = vec![(0, 0), (0, 1), (1, 0), (1, 1), (side / 2, side / 2), (side - 1, side - 1)];
        shown.dedup();
        let header =
            ["Mode (p, q)", "Solver's gain", "Scheme's gain", "Relative error"].map(String::from).to_vec();
        let words = format!(
            "With J = {}, each cosine mode of {what} keeps its shape. {}",
            side - 1,
            pattern_of_gains(&error, is_source)
        );
        return Ok(Some(Observation {
            words,
            table: [header].into_iter().chain(shown.into_iter().map(row)).collect(),
        }));
    } else {
        let mut keeps = |factor: Complex64| {
            let is_kept = |scaled: FirstStep| {
                let off = scaled.solver.minus(&first.solver.times(&factor)).largest();
                off <= SAME * first.solver.minus(&first.scheme).largest()
            };
            Result::Ok(run(data(1).times(&factor))?.map(is_kept))
        };
        match (keeps(2.0.into())?, keeps(Complex64::I)?) {
            (Some(false), _) => format!(
                "Doubling {what} does not double level 1, although the step is linear for θ = 0. Look for a θ or a \
                 source that is built in, and for an iteration that stops early."
            ),
            (Some(true), Some(false)) => format!(
                "Doubling {what} doubles level 1, but multiplying it by i does not multiply level 1 by i. Look for \
                 an imaginary part that is dropped, as by a real array, and for a conjugate."
            ),
            (Some(true), Some(true)) => format!(
                "Level 1 is linear in {what}, but its cosine modes mix, which in the scheme they do not. Look at \
                 the nodes that are wrong, and at the order of the indices."
            ),
            _ => return Ok(None),
        }
    };
    Ok(Some(words.into()))
}

/// What the relative errors in the gains of the modes (p, q) have in common.
fn pattern_of_gains(error: &Level, is_source: bool) -> String {
    let (last, worst) = (error.side() - 1, error.largest());
    let is_off = |mode: Node| modulus(error[mode]) > SAME * worst;
    if error.map(|z| z - error[(0, 0)]).largest() <= SAME * worst {
        let advice = if is_source {
            "Look at the factor and the sign of g."
        } else {
            "Look at how the solve or the transform is scaled."
        };
        return format!("Every mode is off by one factor, {}. {advice}", factor(error[(0, 0)]));
    }
    let only =
        |holds: &dyn Fn(usize, usize) -> bool| error.nodes().all(|(p, q)| holds(p, q) || !is_off((p, q)));
    let mean = |holds: &dyn Fn(usize) -> bool| {
        let sizes: Vec<f64> =
            error.nodes().filter(|(p, q)| holds(p + q)).map(|mode| modulus(error[mode])).collect();
        sizes.iter().sum::<f64>() / sizes.len() as f64
    };
    match () {
        () if only(&|p, q| p + q == 0) => "Only the constant mode is off.",
        () if last > 1 && only(&|p, q| p == last || q == last) => "Only the last mode is off, with p = J or q = J. Look at the end of the transform.",
        () if last > 1 && only(&|p, q| p % last == 0 || q % last == 0) => {
            "Only the first and the last modes are off, with p or q equal to 0 or J. Look at the end weights of the transform."
        }
        () if is_off((0, 0)) => "The gains are off by different factors, and so is that of the constant mode, which no Laplacian acts on.",
        () if mean(&|sum| 2 * sum <= last) < mean(&|sum| 2 * sum > last) => {
            "The constant mode is right, and the gain gets worse as the mode rises. Look at the Laplacian's eigenvalues, σ and the weights."
        }
        () => "The constant mode is right, and others are off. Look at the Laplacian's eigenvalues, σ and the weights.",
    }
    .into()
}

/// Which of the three levels must carry weight for the step to go wrong.
fn weights_one_by_one(inputs: &Inputs, experiments: &mut Experiments) -> Result<Option<Observation>> {
    let mut wrong = Vec::new();
    for (triple, name) in [
        ([1.0, 0.0, 0.0], "α, in the solve"),
        ([0.0, 1.0, 0.0], "β, at level n"),
        ([0.0, 0.0, 1.0], "γ, at level n−1"),
    ] {
        let Some(step) = first_step("one-weight", inputs.with_weights(Some(triple)), experiments)? else {
            return Ok(None);
        };
        wrong.extend(step.is_wrong.then_some(name));
    }
    let words =
        format!("With all the weight on one level, the step is wrong only for {}.", wrong.join(", and for "));
    Ok((1..3).contains(&wrong.len()).then(|| words.into()))
}

/// One short step takes constant data u to about u + il·f(u), which shows the solver's own f.
fn own_f(inputs: &Inputs, place: usize, experiments: &mut Experiments) -> Result<Option<Observation>> {
    let failed = &experiments.attempts[place];
    let theta = failed.case.scheme::<Complex64>(DOUBLE_BITS)?.theta;
    let worst = failed.failure().map(|failure| failure.nodes[0]);
    let turn = Complex64::new(0.6, 0.8);
    let values =
        [0.0.into(), turn * 1e-18, 0.5.into(), turn * 5.0, inputs.initial[worst.unwrap_or_default()]];
    let (mut table, mut wrong) =
        (vec![["u", "Solver's f(u)", "Scheme's f(u)", "Difference"].map(String::from).to_vec()], Vec::new());
    for (k, &u) in values.iter().enumerate().filter(|&(k, u)| !values[..k].contains(u)) {
        let rate = modulus(f(&u, &theta)) / modulus(u);
        let l = if k == 0 { inputs.l } else { SHORT_STEP / rate.max(1.0) };
        let constant = Inputs { l, initial: inputs.initial.map(|_| u), ..inputs.without_source() };
        let Some(step) = first_step("constant-data", constant, experiments)? else { return Ok(None) };
        let error = step.solver.minus(&step.scheme);
        let node = error
            .nodes()
            .max_by(|&a, &b| modulus(error[a]).total_cmp(&modulus(error[b])))
            .unwrap_or_default();
        let slope = |level: &Level| complex((level[node] - u) / Complex64::new(0.0, l));
        table.push(vec![
            complex(u),
            slope(&step.solver),
            slope(&step.scheme),
            format!("{:.1e}", modulus(error[node]) / l),
        ]);
        wrong.extend(step.is_wrong.then(|| {
            (complex(u), error.entries().iter().all(|&z| modulus(z) >= modulus(error[node]) / 2.0))
        }));
    }
    let verdict = match &wrong[..] {
        [] => "It is right at each of these values. So look at which node's value f is given, and at other values.".into(),
        _ if wrong.iter().any(|(_, is_everywhere)| !is_everywhere) => "It is wrong at some nodes and right at others.".into(),
        [(only, _)] => format!("It is wrong at u = {only}, and right at the others."),
        _ => format!("It is wrong at {} of these {} values.", wrong.len(), table.len() - 1),
    };
    let words = format!(
        "One short step from constant data u shows f(u) as (U¹ − u)/il, to three digits, and the difference to two. That is the f of \
         the start and that of the step together, here with θ = {}. {verdict}",
        inputs.theta
    );
    Ok(Some(Observation { words, table }))
}

/// Whether the first bad step is a right one with the wrong inputs: other levels, or the data of another step.
fn wrong_inputs(stage: Stage, failed: &Attempt) -> Result<Option<Observation>> {
    let Some(n) = failed.first_bad_level().and_then(|level| level.checked_sub(1)) else { return Ok(None) };
    let scheme = failed.case.scheme::<Complex64>(DOUBLE_BITS)?;
    let level = |k: isize| {
        usize::try_from(k).map_or_else(|_| level_before(&scheme, &failed.level(0)?), |k| failed.level(k))
    };
    let left = |step: usize, now: Level, old: Level| {
        residual(&scheme, step, [failed.level(n + 1)?, now, old].map(CachedLevel::new).each_ref())
    };
    let (now, old) = (n as isize, n as isize - 1);
    let plain = left(n, level(now)?, level(old)?)?;
    let mut guesses = Vec::new();
    let earlier = || [now, old, old - 1, 0, -1].into_iter().filter(|&k| k >= -1);
    for (a, b) in earlier().flat_map(|a| earlier().map(move |b| (a, b))) {
        let words = format!(
            "from levels {a} and {b}, where {now} and {old} belong. Look at how the levels are passed on, and whether two names share one array"
        );
        guesses.push((left(n, level(a)?, level(b)?)?, words));
    }
    let data = if stage == Stage::History { "source" } else { "weights" };
    for step in (0..failed.case.steps()).filter(|&step| step.abs_diff(n) == 1 || step == 0) {
        guesses.push((left(step, level(now)?, level(old)?)?, format!("with the {data} of step {step}")));
    }
    let restarted = left(n, level(now)?, level_before(&scheme, &level(now)?)?)?;
    guesses.push((
        restarted,
        format!("if it makes the start anew from level {n}, in place of using level {old}"),
    ));
    let carried = CachedLevel::new(level(now)?).lyapunov(&operators(&scheme, n.saturating_sub(1)).a);
    guesses.push((
        plain.minus(&carried),
        "if the right side of the step before is added to its own. Look for an array that is not set to zero"
            .into(),
    ));
    let fits = guesses
        .into_iter()
        .find(|(left, _)| plain.is_finite() && left.largest() < EXPLAINED * plain.largest());
    Ok(fits.map(|(_, words)| format!("Level {} is what the scheme's step {n} makes {words}.", n + 1).into()))
}
