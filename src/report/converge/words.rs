//! The experiments, the facts and the advice of `converge`, in sentences.

use super::norm;
use crate::converge::{Blame, Convergence, Doubt, Experiment, Trend};

/// A stable name, and what it stands for.
pub struct Named {
    pub id: &'static str,
    pub words: String,
}

pub fn experiment(experiment: Experiment) -> Named {
    let constant =
        |size: f64| format!("constant data of size {} and no source, so that f alone acts", figure(size));
    let (id, words) = match experiment {
        Experiment::Consistency => {
            ("consistency", "h and l both halved, to see that the limit is the solution".into())
        }
        Experiment::Amplitude(size) => ("amplitude", constant(size)),
        Experiment::Time => ("time", "l halved alone".into()),
        Experiment::Space => ("space", "h halved alone".into()),
        Experiment::Linear => ("linear", "θ = 0, so that f = 0, and no source".into()),
        Experiment::Source => ("source", "θ = 0, with a source".into()),
        Experiment::Nonlinearity(size) => ("nonlinearity", constant(size)),
        Experiment::Coupling => ("coupling", "f with the Laplacian, and no source".into()),
    };
    Named { id, words }
}

pub fn blame(blame: &Blame) -> Named {
    let (id, words) = match blame {
        Blame::Transposed => (
            "transposed",
            "The transpose of the last level is far nearer the solution. The first index runs along x.",
        ),
        Blame::Conjugated => ("conjugated", "The conjugate of the last level is far nearer the solution."),
        Blame::StepTooMany => (
            "clock",
            "The last level is far nearer the solution one step after the last time. A loop `while t < T` takes a \
             step too many where the sum of the steps rounds down, so count the steps.",
        ),
        Blame::StepTooFew => (
            "clock",
            "The last level is far nearer the solution one step before the last time. Look at the number of steps, \
             the first of them, and which level is saved.",
        ),
        Blame::OtherEquation => (
            "other-equation",
            "The grids tend to one limit, and it is not the solution of i·u_t + Δu + u − |u|^(−2θ)·u = g with \
             ∂u/∂n = 0.",
        ),
        Blame::NoSource => (
            "no-source",
            "The last level does not depend on g. Judge a solver that has no source term, or periodic walls, with \
             `nls-oracle converge source-free`.",
        ),
        Blame::Time => ("time", "The order is lost in time."),
        Blame::Space => ("space", "The order is lost in space."),
        Blame::Constants => (
            "constants",
            "Even constant data change their shape or size, at θ = 0 with no source. Look at the boundary \
             condition, ∂u/∂n = 0, at the factor i, for a damping or a rescaling, and at what is saved.",
        ),
        Blame::ThetaZero => (
            "theta-zero",
            "At θ = 0, where f(u) = u − |u|^(−2θ)·u vanishes, the solver stops or constant data turn. It may \
             not read θ, or its f may differ. So the linear part and the source could not be tried alone.",
        ),
        Blame::Linear => {
            ("linear", "The linear part, i·u_t + Δu = 0 with ∂u/∂n = 0, loses the order on its own.")
        }
        Blame::Source => (
            "source",
            "The linear part keeps the order, and loses it once there is a source. Look at the sign of g, the \
             time at which it is taken, and how it is joined to the rest of the step.",
        ),
        Blame::WrongF => (
            "nonlinearity",
            "On constant data, where f(u) = u − |u|^(−2θ)·u alone acts, the error stops falling. Look at \
             its signs and its exponent, for a floor or a cap on |u|, and at the weights with which it is stepped.",
        ),
        Blame::Nonlinearity => (
            "nonlinearity",
            "On constant data, where f alone acts, the error falls at too low an order. So the formula for f may \
             well be right. Look at how it is stepped: the time at which it is taken, the stages and the start.",
        ),
        Blame::SharedByAll => (
            "shared",
            "The linear part alone and f alone both lose the order. The fault may be in what they share: the time \
             stepping, the factor i, the number of steps and what is saved.",
        ),
        Blame::SharedByTerms => (
            "shared",
            "The linear part keeps the order, and f and g each lose it. The fault may be in what they share, such \
             as the stages, the weights or the start of the method that steps both.",
        ),
        Blame::Coupling => (
            "coupling",
            "The linear part and f each keep the order alone, and lose it together, as in a splitting of too \
             low an order.",
        ),
    };
    Named { id, words: words.into() }
}

/// Three significant digits at most.
fn figure(value: f64) -> String {
    let rounded: f64 = format!("{value:.2e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e4).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// What was plain to see, whatever its cause.
pub fn facts(result: &Convergence) -> Vec<String> {
    let (mut facts, theta) = (Vec::new(), result.theta.to_f64());
    if let Some([coarse, fine]) = result.deciding().jump() {
        let (from, to) = (norm(coarse.l2), norm(fine.l2));
        facts.push(format!(
            "The error jumps from {from} to {to} on the grid with J = {} and {} steps.",
            fine.intervals, fine.steps
        ));
    }
    if let Some(place) = &result.evidence.place {
        facts.push(match &place.walls[..] {
            [] => format!(
                "On the finest grid the error is largest at x = {}, y = {}.",
                figure(place.x),
                figure(place.y)
            ),
            walls => format!(
                "In a very short run, over 90% of the squared error lies at the walls {}.",
                walls.join(", ")
            ),
        });
    }
    // f is a polynomial for θ = 0, −1, −2, ….
    if result.coverage.has_zeros && theta.fract() != 0.0 && !result.passed() {
        facts.push(
            "The solution has zeros, or comes very near 0, and f is not smooth there. That alone can cost a right \
             solver its order, so try a solution that stays clear of 0."
                .into(),
        );
    }
    facts
}

/// What a pass has covered, and what it has not.
pub fn reach(result: &Convergence) -> Vec<String> {
    let (covered, studies) = (&result.coverage, &result.evidence.studies);
    let joint = studies
        .iter()
        .find(|(kind, _)| *kind == Experiment::Consistency)
        .map_or(&result.study, |(_, joint)| joint);
    let (Some(finest), Some(longest)) = (joint.grids.last(), result.study.grids.last()) else {
        return Vec::new();
    };
    let [least, largest, width, duration] =
        [covered.least, covered.largest, covered.width, covered.duration].map(figure);
    let probed: Vec<_> = result.amplitudes().map(figure).collect();
    let probed =
        if probed.is_empty() { String::new() } else { format!(" (and f alone at {})", probed.join(" and ")) };
    let mut reach = vec![format!(
        "This covers amplitudes |u| from {least} to {largest}{probed}, cosine modes up to {} half waves across a \
         square of side {width}, and a time of {duration} in up to {} steps. A fault that moves the last level by \
         less than about {} would not show.",
        covered.highest_mode,
        longest.steps.max(finest.steps),
        norm(finest.l2)
    )];
    reach
        .extend((!covered.has_source).then(|| "The case has no source, so the term g was not tried.".into()));
    reach.extend(covered.is_periodic.then(|| {
        "Its solution is periodic as well as flat at the walls, so it cannot tell periodic walls from ∂u/∂n = 0.".into()
    }));
    reach
}

/// What to do next, after anything but a pass.
pub fn advice(result: &Convergence) -> Option<String> {
    let (study, blames) = (result.deciding(), &result.evidence.blames);
    let names_part =
        blames.iter().any(|blame| !matches!(blame, Blame::Time | Blame::Space | Blame::OtherEquation));
    let advice = match (&study.no_answer, study.doubt, study.trend) {
        (Some(why), ..) if why.timed_out() => "If the solver needs longer, raise --timeout.",
        (Some(_), ..) | (.., Trend::Reached | Trend::Rounding) => return None,
        (_, Some(Doubt::Reference), _) => {
            "Our reference must be a hundred times nearer the solution than the solver is. Take smoother data that \
             are flat at the walls and clear of 0, or a shorter time, or a case with an exact solution."
        }
        (_, Some(Doubt::Unresolved), _) => {
            "The solver misses the order, but on these grids so does a scheme that is known to have order 2. Take a \
             smoother solution with no zeros, or a shorter time."
        }
        (.., Trend::Lower | Trend::Jumps) if names_part => return None,
        (.., Trend::Lower) => "The experiments do not single out the linear part, the source or f.",
        (.., Trend::BlowsUp) => {
            "An explicit method must take smaller steps of its own, since l falls only as fast as h. A NaN can also \
             come from f at a zero of u, where f is 0."
        }
        (.., Trend::Stalls) => {
            "That may be the tolerance of an iteration or of the solver's own steps, single precision or the digits \
             that were saved, or else a small fault. Tighten these, and save complex128."
        }
        _ if study.jump().is_some() => {
            "Look at what differs on that grid: the stability of the step, or a path for that size."
        }
        _ => {
            "No finer grid is within the limit. Errors of different orders may be mixed: refine space and time apart, \
             or take a smoother solution. If the solver has a tolerance of its own, tighten it."
        }
    };
    Some(advice.into())
}
