//! The search for a norm and a precision at which the bound is narrow enough.

use rug::float::Round;
use rug::ops::Pow;
use rug::{Complex, Float, Integer};

use super::ball::Ball;
use super::enclosures::{Enclosures, Norm};
use super::forecast::{LostBits, lost_bits};
use super::symmetry::lasting_zeros;
use super::weighted::widest;
use crate::case::{Case, ErrorNorms, Problem, Progress, walk};
use crate::error::{Error, Result};
use crate::limits;
use crate::number::{Field, Magnitude, Matrix, Node};
use crate::spec::{Scheme, Weights};

/// Room for what the forecast leaves out: the roundings in a step, and an Er far below the level.
const SPARE_BITS: f64 = 32.0;
/// The bits that a step is taken to lose in the max norm, where there is no forecast.
const GUESSED_LOSS: f64 = 4.0;
/// A precision costs the same up to the next multiple of this.
const LIMB_BITS: u32 = 64;
/// Under the paper's weights the max norm is kept while it loses no more than this. That covers the rows of
/// Table 1, whose certified fingerprints depend on the precision.
const TABLE_LOSS: f64 = 256.0;
/// The steps that are run at the highest precision, to see whether an Er near zero is worth seeking.
const TRIAL_STEPS: usize = 3;

/// One run of the search.
pub struct BallRun<'a, P> {
    case: &'a Case<P>,
    digits: u32,
    zeros: &'a [Node],
    norm: Norm,
    pub bits: u32,
    /// The precision of the last attempt in this norm.
    highest_bits: u32,
}

/// The first success of `run`, at rising precision. It fails with [`Error::Uncertified`] to ask for more bits.
pub fn search<P: Problem, T>(
    case: &Case<P>,
    digits: u32,
    run: impl Fn(&BallRun<P>) -> Result<T>,
) -> Result<T> {
    if !(1..=limits::DIGITS).contains(&digits) {
        return Err(Error::input("digits", format!("{digits} is outside 1 to {}", limits::DIGITS)));
    }
    let most = *limits::BITS.end();
    let wanted = f64::from(digits) * std::f64::consts::LOG2_10 + SPARE_BITS;
    let (zeros, ceiling) = (&lasting_zeros(case).unwrap_or_default(), f64::from(most) - wanted);
    // Data may have no value at few bits, and still have one. If they have none, the attempts say so.
    let guess = LostBits { max: (GUESSED_LOSS * case.steps() as f64).min(ceiling.floor()), weighted: 0.0 };
    let lost = lost_bits(case, zeros, ceiling).unwrap_or(guess);
    let keeps_max = keeps_max_norm(lost, &case.reading.weights);
    // The max norm comes last in any case, since it alone can pass a zero of U.
    let norms = [(Norm::Weighted, wanted + lost.weighted), (Norm::Max, wanted + lost.max)];
    let mut cause = format!(
        "over {} steps the error bound grows past what the limit of {most} bits can absorb; \
         take fewer steps, or use --precision without a guarantee",
        case.steps()
    );
    for (norm, needed) in norms.into_iter().skip(keeps_max.into()).filter(|norm| norm.1 <= f64::from(most)) {
        let first = (needed as u32).next_multiple_of(LIMB_BITS);
        let mut precisions: Vec<u32> = (0..limits::ATTEMPTS).map(|k| (first << k).min(most)).collect();
        precisions.dedup();
        let highest_bits = precisions[precisions.len() - 1];
        for bits in precisions {
            match run(&BallRun { case, digits, zeros, norm, bits, highest_bits }) {
                Err(Error::Uncertified { cause: too_wide, .. }) => {
                    cause = format!(
                        "at {bits} bits {too_wide}. The search stops after {} precisions or at {most} bits; \
                         --precision runs without a guarantee",
                        limits::ATTEMPTS
                    );
                }
                outcome => return outcome,
            }
        }
    }
    Err(Error::Uncertified { digits, cause })
}

/// The weighted norm is tried only where it saves a limb, and never on the rows of Table 1.
pub fn keeps_max_norm(lost: LostBits, weights: &Weights) -> bool {
    lost.max < lost.weighted + f64::from(LIMB_BITS) || (*weights == Weights::Paper && lost.max <= TABLE_LOSS)
}

/// Whether a radius is at most a quarter of 10^−digits of a midpoint. Rounding to decimal takes up to half.
pub fn narrowness(digits: u32) -> impl Fn(Magnitude, &Complex) -> bool {
    let factor =
        Magnitude::above_real(&Float::with_val_round(64, Integer::from(10).pow(digits) * 4u8, Round::Up).0);
    move |radius, mid| radius * factor * Magnitude::above(mid).reciprocal() <= 1.0.into()
}

impl<P: Problem> BallRun<'_, P> {
    pub fn enclosures(&self) -> Result<Enclosures> {
        Enclosures::new(self.case, self.case.steps(), self.bits, self.norm, self.zeros)
    }

    /// Shows `visit` each level that has the digits, and stops at the first that does not.
    pub fn walk(
        &self,
        enclosures: Enclosures,
        progress: &dyn Progress,
        mut visit: impl FnMut(&Scheme<Ball>, usize, &Matrix<Ball>) -> Result<()>,
    ) -> Result<Option<ErrorNorms>> {
        let is_narrow = narrowness(self.digits);
        let mut near_zero = None;
        let errors = walk(enclosures, progress, |scheme, n, level| {
            if !is_narrow(widest(level), &largest_entry(level).mid) {
                return Err(self.too_wide(why_wide(n, near_zero.filter(|_| self.case.theta() > 0.0))));
            }
            near_zero =
                near_zero.or_else(|| Some((n, level.nodes().find(|&node| may_be_zero(&level[node]))?)));
            visit(scheme, n, level)
        })?;
        let Some(errors) = errors else { return Ok(None) };
        if [&errors.er].into_iter().chain(&errors.relative_er).all(|norm| is_narrow(norm.radius, &norm.mid)) {
            return Ok(Some(errors.to_floats()));
        }
        if self.bits < self.highest_bits && (!may_be_zero(&errors.er) || self.first_steps_have_an_error()) {
            return Err(self.too_wide("the error against the exact solution has too few digits".into()));
        }
        let bound = |norm: &Ball| norm.size().to_float();
        let relative_er = errors.relative_er.as_ref().map(bound);
        Ok(Some(ErrorNorms { er: bound(&errors.er), relative_er, is_bound: true }))
    }

    /// Whether the highest precision can tell Er from zero at the start. If not, a long run is not repeated for it.
    fn first_steps_have_an_error(&self) -> bool {
        let steps = self.case.steps().min(TRIAL_STEPS);
        Enclosures::new(self.case, steps, self.highest_bits, self.norm, self.zeros)
            .and_then(|enclosures| walk(enclosures, &(), |_, _, _| Ok(())))
            .is_ok_and(|errors| {
                errors.is_some_and(|errors| errors.er.reciprocal_size() < Magnitude::INFINITE)
            })
    }

    fn too_wide(&self, cause: String) -> Error {
        Error::Uncertified { digits: self.digits, cause }
    }
}

/// An entry that is nearly the largest: the exponent of the larger part gives the modulus to within a factor 3.
/// A smaller entry only makes the test stricter.
fn largest_entry(level: &Matrix<Ball>) -> &Ball {
    let exponent = |z: &&Ball| z.mid.real().get_exp().max(z.mid.imag().get_exp());
    level.entries().iter().max_by_key(exponent).unwrap_or(&level[(0, 0)])
}

/// Whether the radius reaches the larger part of the midpoint. This picks words and retries, and no digit.
fn may_be_zero(z: &Ball) -> bool {
    let exponent = z.mid.real().get_exp().max(z.mid.imag().get_exp());
    !z.is_zero()
        && exponent.is_none_or(|exponent| z.radius >= Magnitude::power_of_two(i64::from(exponent) - 1))
}

fn why_wide(level: usize, near_zero: Option<(usize, Node)>) -> String {
    match near_zero {
        Some((since, (j, m))) => format!(
            "the bound is too wide from level {level} on: node ({j}, {m}) of level {since} cannot be told \
             from zero, where f is not Lipschitz, so each such step loses a share of all the bits"
        ),
        None => format!("the bound is too wide from level {level} on"),
    }
}
