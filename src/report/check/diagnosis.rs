//! A diagnosis in words.

use super::words::{ratio, region, size};
use crate::check::Region;
use crate::diagnose::{Cause, Change, Diagnosis, OutputMistake, Pattern, Resemblance, Scope, Slip};
use crate::number::Magnitude;

/// Relative changes in this range are what rounding a constant to f32 makes.
const SINGLE_ROUNDING: std::ops::Range<f64> = 1e-10..2e-7;

/// A factor this near to 1 is shown by its difference from 1.
const NEAR_ONE: f64 = 5e-4;
/// A part of a fitted factor that is under this share of it is shown as 0.
const FIT_NOISE: f64 = 1e-14;

/// The message, with the tolerance that would pass the levels if the solver may be inexact by design.
pub fn advice(diagnosis: &Diagnosis) -> String {
    match diagnosis {
        Diagnosis::Unexplained {
            resemblance: Resemblance::Iteration { tolerance, hidden_error, hidden_faults },
            ..
        } => {
            format!("{} {}", message(diagnosis, true), iteration(*tolerance, *hidden_error, hidden_faults))
        }
        _ => message(diagnosis, true),
    }
}

pub fn iteration(tolerance: f64, hidden_error: Magnitude, hidden_faults: &[&str]) -> String {
    let faults = if hidden_faults.is_empty() {
        String::new()
    } else {
        format!(", and the known faults {}", hidden_faults.join(", "))
    };
    format!(
        "The residual is small and spread over the grid, as that of an iteration that stops early is. Only if the \
         solver does so by design, pass --tolerance {tolerance:.1e}. That would hide any error under {} of a \
         level's largest value{faults}.",
        size(hidden_error)
    )
}

/// `takes_settings` is whether the command has `--set`, so that another reading of the scheme may be offered.
pub fn message(diagnosis: &Diagnosis, takes_settings: bool) -> String {
    match diagnosis {
        Diagnosis::Cause { cause, others, before, after, twins } => {
            let twins: Vec<_> = twins.iter().map(|twin| format!("{} [{}]", what(twin), twin.id())).collect();
            let twins = match twins.is_empty() {
                true => String::new(),
                false => format!(" These levels would be the same if {}.", twins.join(", or if ")),
            };
            format!("It looks as if {}. {}{}{twins}", what(cause), collapse(*others, *before, *after), remedy(cause, takes_settings))
        }
        Diagnosis::Replayed { cause, level } => {
            format!("It looks as if {}. A run with that fault gives the file's level {level}.{}", what(cause), remedy(cause, takes_settings))
        }
        Diagnosis::OtherWeights { step, found, expected } => {
            // The fit is good to about seven places, since the three Laplacians are nearly alike.
            let [found, expected] = [found, expected].map(|triple| triple.map(|weight| figure((weight * 1e7).round() / 1e7 + 0.0)).join(", "));
            format!(
                "Every bad step follows the scheme, but with other weights. Step {step} fits (α, β, γ) = ({found}), \
                 where the case has ({expected})."
            )
        }
        Diagnosis::Miswritten(mistake) => miswritten(*mistake).into(),
        Diagnosis::InitialData { is_rounded_to_single: true, .. } => String::from(
            "Level 0 is the case's initial data rounded to single precision. Look at how the data are read, as with \
             cmplx() without a kind in Fortran."
        ),
        Diagnosis::InitialData { factor, steps_pass, .. } => {
            let what = factor.map_or("is not the case's initial data".into(), |factor| {
                let part = |part: f64| figure(if part.abs() < FIT_NOISE * factor.l1_norm() { 0.0 } else { part });
                let sign = if factor.im < 0.0 { '-' } else { '+' };
                let (near_one, less_one) = ((factor - 1.0).l1_norm() < NEAR_ONE, figure(factor.re - 1.0));
                let real = if near_one { format!("1 + ({less_one})") } else { part(factor.re) };
                format!("is the case's initial data times {real} {sign} {}i", part(factor.im.abs()))
            });
            let steps = steps_pass.map_or("", |pass| if pass { " The rest of the file follows the scheme." } else { " Later levels are bad too." });
            format!("Level 0 {what}.{steps} Check u₀, the nodes xⱼ = L₀ + jh for j = 0 … J, and that the case is the one you ran.")
        }
        Diagnosis::ExactSolution => "The file holds the exact solution u(tₙ), which the scheme only approximates. Save the solver's levels.".into(),
        Diagnosis::RealPart => "The level is the real part of the right one. Store and save complex values.".into(),
        Diagnosis::Unwritten { level, copy_of: None } => {
            format!("Level {level} is zero, or NetCDF's fill value, at every node. Check that the loop reaches it and stores it.")
        }
        Diagnosis::Unwritten { level, copy_of: Some(other) } => format!(
            "Level {level} is a copy of level {other}. Check that each level is stored as an array of its own, \
             and not as a reference to a buffer that is used again."
        ),
        Diagnosis::SinglePrecision => String::from(
            "The values are single-precision numbers, and the residual is the size of their rounding. Look for a \
             float32 or complex64 in the solver. If that is meant, save complex64, which is judged at that precision."
        ),
        Diagnosis::DoublePrecision => String::from(
            "The residual is the size of f64's rounding at every step, although the file has more digits. Look for \
             a double in the solver, its constants included."
        ),
        Diagnosis::SmallRemainder => {
            "What that leaves is still over the tolerance, but no larger than single-precision rounding. Mend it and \
             check again."
                .into()
        }
        Diagnosis::InexactZeros(error) => format!(
            "The source is off only where the solution vanishes, by f of about {}: it was made from a u that is \
             a rounding error there, as cos(π/2) is, and f magnifies that. Set those zeros exactly, or use cospi.",
            size(*error)
        ),
        Diagnosis::NotFinite { level, at_zeros } => {
            let hint = " The level before it has exact zeros, where |u|^(-2θ) u is ∞·0 unless f(0) = 0 is set apart.";
            format!("Level {level} is the first with a NaN or an infinity.{}", if *at_zeros { hint } else { "" })
        }
        Diagnosis::ZeroPower { level, bits } => format!(
            "Level {level} is NaN or infinite throughout, at the very step where 2^(n+3) becomes 0 in a {bits}-bit \
             integer. Compute 2^-(n+3) in floating point."
        ),
        Diagnosis::Remainder { levels, region: place } => {
            let more = if levels.len() > 1 { format!(", the first of {} such levels", levels.len()) } else { String::new() };
            format!("That does not explain level {} ({}){more}. Mend it and check again.", levels[0], region(*place))
        }
        Diagnosis::Unexplained { pattern, region, resemblance: Resemblance::SeveralCoefficients } => {
            unexplained(*pattern, *region) + " The residual is a sum of the scheme's own terms, as if several coefficients were off."
        }
        Diagnosis::Unexplained { pattern, region, .. } => unexplained(*pattern, *region),
    }
}

/// Up to five significant digits.
fn figure(value: f64) -> String {
    let rounded: f64 = format!("{value:.4e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e5).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

fn what(cause: &Cause) -> String {
    let slip = match cause.slip {
        Slip::Known(fault) => fault.what.into(),
        Slip::Fitted(term, x) => {
            let (name, sign, change) = (term.name, if x < 0.0 { '-' } else { '+' }, figure(x.abs()));
            match term.change {
                Change::Factor if x.abs() < NEAR_ONE => {
                    format!("{name} is 1 {sign} {change} times the scheme's")
                }
                Change::Factor if (1.0 + x).abs() < 1e-6 => format!("{name} is missing"),
                Change::Factor => format!("{name} is {} times the scheme's", figure(1.0 + x)),
                Change::Offset => format!("{name} is the scheme's {sign} {change}"),
                Change::Extra => format!("the equation has an extra term, {name}, of size {}", figure(x)),
            }
        }
    };
    slip + match cause.scope {
        Scope::Throughout => "",
        Scope::NotInStart => " (but not in the start)",
        Scope::Solve => " (in the solve only)",
        Scope::RightSide => " (on the right-hand side only)",
        Scope::NotInSolve => " (but not in the solve)",
        Scope::Start => " (in the start only)",
        Scope::PaperWeights => " (under the paper's weights only)",
    }
}

fn collapse(others: usize, before: f64, after: f64) -> String {
    let with = match others {
        0 => "With that put into the scheme".into(),
        1 => "With that and the other cause here".into(),
        _ => format!("With that and the {others} other causes here"),
    };
    format!("{with}, the worst ratio falls from {} to {}.", ratio(before), ratio(after))
}

fn remedy(cause: &Cause, takes_settings: bool) -> String {
    match cause.slip {
        Slip::Known(fault) => {
            let setting = fault
                .setting
                .filter(|_| takes_settings)
                .map(|setting| format!(" If it is meant, add --set {setting}."));
            format!(" {}{}", fault.remedy, setting.unwrap_or_default())
        }
        Slip::Fitted(term, x) if term.change != Change::Extra && SINGLE_ROUNDING.contains(&x.abs()) => {
            " The value is a least-squares fit. A change this small may be a constant in single precision, \
             such as 0.01 for 0.01d0."
                .into()
        }
        Slip::Fitted(..) => " The value is a least-squares fit.".into(),
    }
}

fn miswritten(mistake: OutputMistake) -> &'static str {
    match mistake {
        OutputMistake::Transposed => {
            "The first bad level is right once x and y are swapped. Levels are indexed [n, j, m] with j along x: \
             check meshgrid's indexing, and the order in which the file is written (see --order)."
        }
        OutputMistake::Conjugated => {
            "The first bad level is right once the levels are conjugated. Check the sign of i, and any ' in \
             MATLAB or Julia."
        }
        OutputMistake::Adjoint => {
            "The first bad level is right once the levels are transposed and conjugated. In MATLAB and Julia, \
             ' does both."
        }
        OutputMistake::PartsSwapped => {
            "The first bad level is right once real and imaginary parts are swapped. Write re, then im."
        }
        OutputMistake::Ahead => {
            "The file holds level n+1 where level n belongs. Level 0 is the initial data, before any step."
        }
        OutputMistake::Behind => {
            "The file holds level n-1 where level n belongs. Level 0 is the initial data, U⁻¹ is not saved, and \
             step 0 makes level 1."
        }
    }
}

fn unexplained(pattern: Pattern, place: Option<Region>) -> String {
    let when = match pattern {
        Pattern::NoResidual => {
            return "No cause was found. Save three or more levels in a row, best from level 0, so that the \
                    residual can be taken. The tolerance is for a solver that works in f64 or better."
                .into();
        }
        Pattern::Start => " Every later step follows the scheme, so look at the start.".into(),
        Pattern::Once(level) => format!(
            " Every other step follows the scheme, and the later ones build on the wrong level, so look at what \
             is special about step {}.",
            level - 1
        ),
        Pattern::Echo(level) => format!(
            " Only equations that hold level {level} fail, so check whether the solver went on from other values \
             than it saved."
        ),
        Pattern::From(level) => {
            format!(" The steps before follow the scheme, so look at what changes at step {}.", level - 1)
        }
        Pattern::Other => String::new(),
    };
    let place = match place {
        Some(place) if !place.is_broad() => format!(" The fault is confined to the {}.", region(place)),
        Some(Region::Interior) => " The boundary is right.".into(),
        _ => String::new(),
    };
    format!("No known fault and no change of one coefficient explains the residual.{place}{when}")
}
