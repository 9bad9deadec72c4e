//! How far an elementary function can move over a ball of radius r about m.

use super::ball::Ball;
use crate::number::{Elementary, Field, Magnitude};

/// The function over the ball; `None` if the ball may hold a pole or meet the branch cut.
pub fn enclosure(z: &Ball, function: Elementary) -> Option<Ball> {
    let value = at_mid(z, function);
    let radius = value.radius
        + if z.radius == Magnitude::ZERO { Magnitude::ZERO } else { drift(z, function, &value)? };
    // Only a narrow ball shows that the true value is out of range too.
    let is_out_of_range = !value.mid.real().is_finite() && z.radius < Magnitude::ONE;
    (radius < Magnitude::INFINITE || is_out_of_range).then_some(Ball { radius, ..value })
}

/// The function at the midpoint alone, to within one rounding.
fn at_mid(z: &Ball, function: Elementary) -> Ball {
    let mid = function.of_wide(&z.mid);
    // At 0 each function is 0, 1 or infinite, and log 1 is 0.
    if Field::is_zero(&z.mid) || (function == Elementary::Log && z.mid == 1) {
        Ball::point(mid)
    } else {
        Ball::inexact(mid, Magnitude::ZERO)
    }
}

/// A bound on |F(z) − F(m)|, where `value` holds F(m).
fn drift(z: &Ball, function: Elementary, value: &Ball) -> Option<Magnitude> {
    let r = z.radius;
    // Each derivative of F is ±F or ±F′, so Taylor's series is under the larger of them times eʳ − 1 ≤ r/(1 − r).
    let entire = |derivative| value.size().max(at_mid(z, derivative).size()) * r * r.geometric_sum();
    // With t = r/|m|, |log(z/m)| ≤ t/(1 − t), and |√(z/m) − 1| is no larger.
    let logarithmic = || {
        let t = r * Magnitude::above(&z.mid).reciprocal();
        let clears_cut = *z.mid.real() > 0 || *z.mid.imag().as_abs() > r.to_float();
        (clears_cut && t < 1.0.into()).then(|| t * t.geometric_sum())
    };
    Some(match function {
        Elementary::Abs | Elementary::Conj => r,
        Elementary::Exp => entire(Elementary::Exp),
        Elementary::Sin => entire(Elementary::Cos),
        Elementary::Cos => entire(Elementary::Sin),
        Elementary::Sinh => entire(Elementary::Cosh),
        Elementary::Cosh => entire(Elementary::Sinh),
        Elementary::Tanh => {
            let sech = enclosure(z, Elementary::Cosh)?.inverse().size();
            r * sech * sech
        }
        Elementary::Log => logarithmic()?,
        // Near 0, no two roots are farther apart than twice the largest.
        Elementary::Sqrt if r * Magnitude::above(&z.mid).reciprocal() >= 0.5.into() => {
            z.size().sqrt() * Magnitude::from(2.0)
        }
        Elementary::Sqrt => value.size() * logarithmic()?,
    })
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;
    use proptest::prelude::*;
    use rug::Complex;

    use super::*;
    use crate::number::Elementary::*;
    use crate::number::Number;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn an_enclosure_holds_the_value_at_every_point_of_the_ball(
            function in prop::sample::select(vec![Exp, Log, Sqrt, Sin, Cos, Sinh, Cosh, Tanh, Abs, Conj]),
            (re, im) in (-4.0..4.0, prop_oneof![Just(0.0), -0.01..0.01, -4.0..4.0]),
            (scale, angle) in (-40..2, 0.0..6.3),
        ) {
            let radius = libm::scalbn(1.0, scale);
            let ball = Ball { mid: Complex::with_val(24, (re, im)), radius: radius.into() };
            let offset = Complex::with_val(200, (libm::cos(angle), libm::sin(angle))) * (0.999 * radius);
            if let Some(found) = enclosure(&ball, function) {
                let distance = function.of_wide(&(offset + &ball.mid)) - &found.mid;
                prop_assert!(*distance.abs().real() <= found.radius.to_float());
            } else {
                prop_assert!(scale > -8 || (matches!(function, Log | Sqrt) && re < 0.0));
            }
        }
    }

    fn radius(function: Elementary, mid: (f64, f64), radius: f64) -> Option<f64> {
        let ball = Ball { mid: Complex::with_val(100, mid), radius: radius.into() };
        ball.elementary(function).map(|found| found.radius.to_f64())
    }

    #[test]
    fn a_small_ball_grows_by_the_derivative() {
        let (r, sech) = (1e-9, 1.0 / libm::cosh(2.0));
        for (function, mid, slope) in [
            (Exp, (2.0, 0.0), libm::exp(2.0)),
            (Log, (0.0, 4.0), 0.25),
            (Log, (-3.0, -4.0), 0.2),
            (Tanh, (2.0, 0.0), sech * sech),
            // The bound for a root is twice its derivative.
            (Sqrt, (9.0, 0.0), 1.0 / 3.0),
            (Sqrt, (0.25, 0.0), 2.0),
        ] {
            assert_relative_eq!(
                radius(function, mid, r).unwrap(),
                slope * r,
                epsilon = 0.0,
                max_relative = 1e-6
            );
        }
    }

    #[test]
    fn exact_values_stay_exact_and_a_pole_or_a_cut_has_no_enclosure() {
        assert_eq!([radius(Log, (1.0, 0.0), 0.0), radius(Cos, (0.0, 0.0), 0.0)], [Some(0.0); 2]);
        assert!(radius(Exp, (1.0, 0.0), 0.0) > Some(0.0));
        assert_eq!([radius(Exp, (1.0, 0.0), 2.0), radius(Log, (-4.0, 0.5), 0.5)], [None; 2]);
        assert_relative_eq!(radius(Sqrt, (0.0, 0.0), 9.0).unwrap(), 6.0, max_relative = 1e-12);
    }
}
