//! The search for a precision at which the bound is narrow enough.

use rug::float::Round;
use rug::ops::Pow;
use rug::{Complex, Float, Integer};

use super::ball::Ball;
use super::forecast::lost_bits;
use super::solver::BallSolver;
use crate::case::{Case, ErrorNorms, Problem, Progress, walk};
use crate::engine::{Levels, RefinementSolver};
use crate::error::{Error, Result};
use crate::limits;
use crate::number::{Field, Magnitude, Matrix};

/// Room for what the forecast leaves out: the roundings in a step, and an Er far below the level.
const SPARE_BITS: f64 = 32.0;
/// A precision costs the same up to the next multiple of this.
const LIMB_BITS: u32 = 64;

pub struct Certificate {
    pub bits: u32,
    pub errors: Option<ErrorNorms>,
}

/// The levels as balls.
pub fn enclosures<P: Problem>(case: &Case<P>, bits: u32) -> Result<Levels<Ball>> {
    let approximate = RefinementSolver::new(case.intervals(), bits);
    crate::engine::levels(case.scheme(bits)?, BallSolver { approximate, bits })
}

/// Runs the case at rising precision until every level and both errors have `digits` sure digits.
/// Each attempt shows its levels to `visit`, with a state from `begin`; the last state is returned.
pub fn certify<P: Problem, S>(
    case: &Case<P>,
    digits: u32,
    progress: &dyn Progress,
    begin: impl Fn() -> Result<S>,
    visit: impl Fn(&mut S, usize, &Matrix<Ball>) -> Result<()>,
) -> Result<(Certificate, S)> {
    let refuse = |cause: String| Error::Uncertified { digits, cause };
    let most = *limits::BITS.end();
    let wanted = f64::from(digits) * std::f64::consts::LOG2_10 + SPARE_BITS;
    let needed = wanted + lost_bits(case, f64::from(most) - wanted)?;
    if needed > f64::from(most) {
        return Err(refuse(format!(
            "over {} steps the error bound grows past what the limit of {most} bits can absorb; \
             take fewer steps, or use --precision without a guarantee",
            case.steps()
        )));
    }
    let (mut bits, mut attempts) = ((needed as u32).next_multiple_of(LIMB_BITS), 1);
    loop {
        case.require_room(bits)?;
        let mut state = begin()?;
        match attempt(case, digits, bits, progress, |n, level| visit(&mut state, n, level)) {
            Err(Error::Uncertified { cause, .. }) if bits == most || attempts == limits::ATTEMPTS => {
                return Err(refuse(format!(
                    "at {bits} bits {cause}. The search stops after {} precisions or at {most} bits; \
                     --precision runs without a guarantee",
                    limits::ATTEMPTS
                )));
            }
            Err(Error::Uncertified { .. }) => (bits, attempts) = ((2 * bits).min(most), attempts + 1),
            outcome => return Ok((Certificate { bits, errors: outcome? }, state)),
        }
    }
}

/// Whether a radius is at most a quarter of 10^−digits of a midpoint. Rounding to decimal takes up to half.
pub fn narrowness(digits: u32) -> impl Fn(Magnitude, &Complex) -> bool {
    let factor =
        Magnitude::above_real(&Float::with_val_round(64, Integer::from(10).pow(digits) * 4u8, Round::Up).0);
    move |radius, mid| radius * factor * Magnitude::above(mid).reciprocal() <= 1.0.into()
}

fn attempt<P: Problem>(
    case: &Case<P>,
    digits: u32,
    bits: u32,
    progress: &dyn Progress,
    mut visit: impl FnMut(usize, &Matrix<Ball>) -> Result<()>,
) -> Result<Option<ErrorNorms>> {
    let is_narrow = narrowness(digits);
    let mut near_zero = None;
    let errors = walk(enclosures(case, bits)?, progress, |n, level| {
        let widest = level.entries().iter().fold(Magnitude::ZERO, |widest, z| widest.max(z.radius));
        if !is_narrow(widest, &largest_entry(level).mid) {
            return Err(Error::Uncertified {
                digits,
                cause: why_wide(n, near_zero.filter(|_| case.theta() > 0.0)),
            });
        }
        near_zero = near_zero.or_else(|| Some((n, level.nodes().find(|&node| may_be_zero(&level[node]))?)));
        visit(n, level)
    })?;
    let norms = errors.iter().flat_map(|errors| [&errors.er].into_iter().chain(&errors.relative_er));
    if let Some(wide) = norms.into_iter().find(|norm| !is_narrow(norm.radius, &norm.mid)) {
        let size = wide.size().to_float();
        let cause = format!(
            "the error against the exact solution is under {size:.2e} and may be zero, which has no significant digits"
        );
        return Err(Error::Uncertified { digits, cause });
    }
    Ok(errors.map(|errors| errors.to_floats()))
}

/// The exponent of the larger part, which gives the modulus to within a factor 3.
fn exponent(z: &Ball) -> Option<i32> {
    z.mid.real().get_exp().max(z.mid.imag().get_exp())
}

/// An entry that is nearly the largest. A smaller one only makes the test stricter.
fn largest_entry(level: &Matrix<Ball>) -> &Ball {
    level.entries().iter().max_by_key(|z| exponent(z)).unwrap_or(&level[(0, 0)])
}

fn may_be_zero(z: &Ball) -> bool {
    !z.is_zero() && exponent(z).is_none_or(|exponent| z.radius >= Magnitude::power_of_two(exponent.into()))
}

fn why_wide(level: usize, near_zero: Option<(usize, (usize, usize))>) -> String {
    match near_zero {
        Some((since, (j, m))) => format!(
            "the bound is too wide from level {level} on: node ({j}, {m}) of level {since} cannot be told \
             from zero, where f is not Lipschitz, so each such step loses a share of all the bits"
        ),
        None => format!("the bound is too wide from level {level} on"),
    }
}
