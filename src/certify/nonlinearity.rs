//! How far |u|^(−2θ) and s(u) = |u|^(−2θ)·u can move over a ball. With p = 1 − 2θ, |s(u)| = |u|ᵖ.

use rug::float::Round;
use rug::ops::PowAssignRound;
use rug::{Complex, Float};

use super::ball::Ball;
use crate::number::{Field, Magnitude, Power, modulus_power};

/// While (|θ| + 1)·|log₂|u|| stays under this, nothing in the power leaves MPFR's range.
const SAFE_LOGARITHM: f64 = (1 << 28) as f64;
/// Roundings in a simple power, besides those of |u|²: a root raised to at most 20, and the result.
const ROOT_ROUNDINGS: f64 = 22.0;

/// |u|^(−2θ) over the ball, with an infinite radius if it has no bound there.
pub fn power(u: &Ball, power: &Power<Ball>) -> Ball {
    if Field::is_zero(&u.mid) {
        return Ball { mid: u.mid.clone(), radius: Magnitude::INFINITE };
    }
    let size = Magnitude::above(&u.mid);
    let (value, theta) = (at_mid(u, size, power), power.exponent.size());
    let drift = log_drift(u, size, theta);
    Ball { radius: value.radius + value.size() * drift * drift.geometric_sum(), mid: value.mid }
}

/// s(u) over the ball: by the Lipschitz bound where it is well clear of 0, and by the Hölder bound elsewhere.
pub fn singular_term(u: &Ball, power: &Power<Ball>) -> Ball {
    if Field::is_zero(&u.mid) {
        return Ball { mid: u.mid.clone(), radius: largest_value(u, power) };
    }
    let (size, theta) = (Magnitude::above(&u.mid), power.exponent.size());
    let factor = at_mid(u, size, power);
    let value = Ball::point(u.mid.clone()).scaled(&factor);
    let drift = log_drift(u, size, theta);
    let radius = if drift < 0.5.into() {
        // |s′(z)| = max(1, p)·|z|^(−2θ) at every z of the ball. Rounding keeps the sign of θ.
        let slope =
            if *power.exponent.mid.real() > 0 { Magnitude::from(1.0) + theta + theta } else { 1.0.into() };
        value.radius + slope * factor.size() * drift.geometric_sum() * u.radius
    } else {
        Magnitude::INFINITE
    };
    let radius = if radius == Magnitude::INFINITE {
        Magnitude::above(&value.mid) + largest_value(u, power)
    } else {
        radius
    };
    Ball { mid: value.mid, radius }
}

/// |u|^(−2θ) at the nonzero midpoint alone, whose modulus is `size`.
fn at_mid(u: &Ball, size: Magnitude, power: &Power<Ball>) -> Ball {
    let mid = modulus_power(&u.mid, &power.exponent.mid, power.fraction);
    let (theta, one) = (power.exponent.size(), Magnitude::from(1.0));
    // The larger part lies within a factor 2 of |u|, and its exponent within 1 of its logarithm.
    let exponent = u.mid.real().get_exp().max(u.mid.imag().get_exp()).unwrap_or(0);
    let logarithm = Magnitude::from(f64::from(exponent).abs() + 2.0);
    if size == Magnitude::INFINITE || (theta + one) * logarithm > SAFE_LOGARITHM.into() {
        return Ball { mid, radius: Magnitude::INFINITE };
    }
    // Each rounding moves the logarithm by under 2^(1 − bits); the two in |u|² are raised to θ.
    let roundings =
        (theta + theta + ROOT_ROUNDINGS.into()) * Magnitude::power_of_two(1 - i64::from(mid.real().prec()));
    let log_error = roundings + power.exponent.radius * (logarithm + logarithm);
    Ball { radius: Magnitude::above(&mid) * log_error * log_error.geometric_sum(), mid }
}

/// How far the logarithm of |z|^(−2θ) moves over the ball: at most 2|θ|·t/(1 − t), where t = r/|mid|.
fn log_drift(u: &Ball, size: Magnitude, theta: Magnitude) -> Magnitude {
    let relative = u.radius * size.reciprocal();
    (theta + theta) * relative * relative.geometric_sum()
}

/// The largest |z|ᵖ over the ball, for any p that θ's own ball allows.
fn largest_value(u: &Ball, power: &Power<Ball>) -> Magnitude {
    let mut size = u.size().to_float();
    let Ball { mid: minus_theta, radius } = &power.exponent;
    // A size under 1 gains from a smaller p, and one over 1 from a larger.
    let (slack, round) =
        if size < 1 { (-radius.to_float(), Round::Down) } else { (radius.to_float(), Round::Up) };
    let minus_theta =
        Float::with_val_round(Complex::prec(minus_theta).0, minus_theta.real() + &slack, round).0;
    let p = Float::with_val_round(minus_theta.prec(), &(minus_theta << 1u32) + 1u32, round).0;
    if size.is_zero() {
        return Magnitude::ZERO;
    }
    size.pow_assign_round(&p, Round::Up);
    Magnitude::above_real(&size)
}
