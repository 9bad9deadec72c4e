//! The recurrences that carry an error, against the theorems' formulas on data that are simple enough to follow by hand.
//!
//! Sampling seldom meets the worst case, so a term that is left out or too small may not show in a run.

use approx::assert_relative_eq;
use rug::Complex;

use crate::case::{Case, table_row};
use crate::certify::Ball;
use crate::certify::forecast::lost_bits;
use crate::certify::weighted::WeightedError;
use crate::number::{Field, Magnitude, Matrix};

const L: f64 = 0.125;
/// Each bound is rounded up a few dozen times in f64.
const CLOSE: f64 = 1e-12;

/// Constant data of size 3, with J = 2 and σ = 4.
fn case(theta: &str, scheme: &[&str], steps: usize) -> Case {
    let grid =
        ["grid.lower=0", "grid.upper=1/2", "time.step=1/8", "problem.kind=constant", "problem.value=3"];
    table_row(2, steps, &[&grid, scheme, &[&format!("problem.theta={theta}")]].concat()).unwrap()
}

fn point(value: f64) -> Ball {
    Ball::point(Complex::with_val(100, value))
}

#[test]
fn the_weighted_error_is_that_of_the_theorems() {
    // The last two levels have the errors 2 and 3, and the powers |u|^(−2θ) = 5 and 7.
    let weights = [0.5, 0.25, 2.0].map(point);
    let (from_now, from_old) = (2.0 / 17f64.sqrt(), (257.0f64 / 17.0).sqrt());
    let linear = from_now * 2.0 + from_old * 3.0;
    for (theta, nonlinearity, expected) in [
        ("0", "averaged", linear),
        ("1/4", "averaged", linear + L * ((1.0 + 5.0) * 2.0 + (1.0 + 7.0) * 3.0)),
        ("-3/2", "centred", linear + L * 2.0 * (1.0 + 4.0 * 5.0) * 2.0),
        ("-3/2", "split", from_now * 2.0 + from_old * (1.0 + 3.0 * L * 7.0) * 3.0),
    ] {
        let mut error =
            WeightedError::new(&case(theta, &[&format!("scheme.nonlinearity={nonlinearity}")], 1));
        error.push(3.0.into(), 7.0.into());
        error.push(2.0.into(), 5.0.into());
        assert_relative_eq!(error.after_solve(weights.each_ref()).to_f64(), expected, max_relative = CLOSE);
    }
}

#[test]
fn a_step_is_widened_by_twice_the_weighted_error() {
    let weights = [0.5, 0.0, 0.5].map(point);
    // The moduli are 0, 3 and 9, within 1/4. An error of 1/8 widens that to 1/2.
    let step = Matrix::from_fn(3, |j, _| Ball {
        radius: (0.25 * j.min(1) as f64).into(),
        ..point([0.0, 3.0, 9.0][j])
    });
    for (theta, two_theta, power) in [("1/4", 0.5, 1.0 / 2.5f64.sqrt()), ("-3/2", 3.0, 9.5 * 9.5 * 9.5)] {
        let case = case(theta, &["scheme.nonlinearity=split"], 1);
        let (mut error, mut scheme) = (WeightedError::new(&case), case.scheme::<Ball>(100).unwrap());
        scheme.data.lasting_zeros = vec![(0, 0), (0, 1), (0, 2)];
        error.push(0.125.into(), Magnitude::ZERO);
        error.push(Magnitude::ZERO, Magnitude::ZERO);
        let (level, gain) =
            (error.enclose(&scheme, weights.each_ref(), step.clone()).unwrap(), 1.0 + two_theta * L * power);
        assert!(level[(0, 1)].is_zero());
        assert_relative_eq!(level[(1, 1)].radius.to_f64(), 0.5 + 2.0 * gain / 8.0, max_relative = CLOSE);
        // The level's own error has the step's rounding too, J times the widest radius.
        error.push(Magnitude::ZERO, Magnitude::ZERO);
        let carried = error.after_solve(weights.each_ref()).to_f64();
        assert_relative_eq!(carried, gain * (gain / 8.0 + 2.0 * 0.25), max_relative = CLOSE);
    }
}

/// The forecast picks the precision, and the fingerprint of a certified run depends on that.
#[test]
fn the_forecast_follows_the_two_recurrences() {
    let bound = |weight: f64| (1.0 + 16.0 * weight * weight).sqrt() + 4.0 * weight;
    for (theta, scheme, [alpha, beta, gamma]) in [
        (0.25, "scheme.weights=1/8,3/8,1/2", [0.5, 1.5, 2.0]),
        (-0.75, "scheme.weights=1/8,3/8,1/2", [0.5, 1.5, 2.0]),
        (-0.75, "scheme.nonlinearity=split", [2.0, 0.0, 2.0]),
    ] {
        let case = case(&theta.to_string(), &[scheme], 4);
        let (mut max, mut through_f, mut weighted) = (vec![0.0; 2], vec![0.0; 2], WeightedError::new(&case));
        let mut lost = [0.0f64; 2];
        for (n, level) in case.levels().unwrap().enumerate() {
            let size = level.unwrap().max_norm().to_f64();
            let (power, rounding) =
                (libm::pow(size, -2.0 * theta), bound(alpha) * (bound(alpha) + 1.0) * size);
            let carried = 8.0 * beta * max[n + 1] + bound(gamma) * max[n] + through_f[n + 1] + through_f[n];
            max.push(bound(alpha) * carried + rounding);
            let slope = if n == 0 { 0.0 } else { (1.0f64 - 2.0 * theta).max(1.0) * power };
            through_f.push(L * (1.0 + slope) * max[n + 2]);
            let solved = weighted.after_solve([alpha, beta, gamma].map(point).each_ref());
            let error = (weighted.flow_gain(power.into()) * solved).to_f64() + 16.0 * 2.0 * rounding;
            weighted.push(if n == 0 { Magnitude::ZERO } else { error.into() }, power.into());
            lost = [lost[0].max(libm::log2(max[n + 2] / size)), lost[1].max(libm::log2(error / size))];
        }
        let forecast = lost_bits(&case, &[], 1e4).unwrap();
        assert_relative_eq!([forecast.max, forecast.weighted][..], lost[..], max_relative = CLOSE);
    }
}

#[test]
fn a_forecast_that_overflows_goes_on_as_it_began() {
    let growing = |steps| case("-1", &["time.step=1"], steps);
    let finite = growing(100).levels().unwrap().take_while(Result::is_ok).count() - 1;
    let [short, long] = [finite, 3 * finite].map(|steps| lost_bits(&growing(steps), &[], f64::MAX).unwrap());
    assert_relative_eq!(long.max, 3.0 * short.max, max_relative = CLOSE);
    assert_relative_eq!(long.weighted, 3.0 * short.weighted, max_relative = CLOSE);
}
