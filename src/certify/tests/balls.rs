//! Each operation on balls holds its value at every point of its operands, and is not much wider than that.

use approx::assert_relative_eq;
use num_complex::Complex64;
use proptest::prelude::*;
use rug::{Complex, Float};

use crate::certify::ball::Ball;
use crate::number::{Exact, Field, Magnitude, Number, Power};
use crate::testing::seeded;

const TRUTH: u32 = 300;

fn distance(ball: &Ball, truth: &Complex) -> Float {
    Float::with_val(TRUTH, (truth.clone() - &ball.mid).abs_ref())
}

fn holds(ball: &Ball, truth: &Complex) -> bool {
    distance(ball, truth) <= ball.radius.to_float()
}

/// The midpoint, and the rim towards 0, away from it and to both sides: where the operations are extreme.
fn points(ball: &Ball) -> Vec<Complex> {
    let mid = Complex::with_val(TRUTH, &ball.mid);
    let outward = if Field::is_zero(&mid) { mid.clone() + 1u8 } else { mid.clone() / mid.clone().abs() };
    let step: Complex = outward * ball.radius.to_float() * (1.0 - 1e-14);
    [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)]
        .map(|turn| step.clone() * Complex::with_val(TRUTH, turn) + &mid)
        .to_vec()
}

/// Whether the ball holds all the values, and is within `factor` of the farthest, give or take `roundings`.
fn encloses(ball: &Ball, values: impl IntoIterator<Item = Complex>, factor: f64, roundings: f64) -> bool {
    let farthest = values.into_iter().map(|value| distance(ball, &value)).max_by(Float::total_cmp).unwrap();
    let last_place = ball.mid.modulus() >> (ball.mid.real().prec() - 1);
    let radius = ball.radius.to_float();
    farthest <= radius && radius <= farthest * factor + last_place * roundings
}

/// A ball whose radius is 0, or from 2⁻⁴⁰ up to 2 to the `widest` of its midpoint.
fn balls(bits: u32, widest: i64) -> impl Strategy<Value = Ball> {
    (
        -1.0..1.0,
        -1.0..1.0,
        -20..20,
        prop::option::weighted(0.8, prop_oneof![-40..=widest, widest - 3..=widest]),
    )
        .prop_map(move |(re, im, scale, width)| {
            let mid: Complex = Complex::with_val(bits, (re, im)) << scale;
            Ball {
                radius: width
                    .map_or(Magnitude::ZERO, |width| Magnitude::above(&mid) * Magnitude::power_of_two(width)),
                mid,
            }
        })
}

fn real(ball: &Ball) -> Ball {
    Ball { mid: ball.mid.real().clone().into(), radius: ball.radius }
}

fn thetas() -> impl Strategy<Value = Exact> {
    prop::sample::select(vec!["1/4", "9/20", "0.499", "1/3", "pi/10", "-1", "-1/2", "-19/20", "-7.3", "-100"])
        .prop_map(|theta| theta.parse().unwrap())
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn sums_and_products(a in balls(20, 2), b in balls(20, 2)) {
        let over = |b: &Ball, operation: fn(Complex, &Complex) -> Complex| {
            points(&a).into_iter().flat_map(|x| points(b).into_iter().map(move |y| operation(x.clone(), &y))).collect::<Vec<_>>()
        };
        prop_assert!(encloses(&(a.clone() + &b), over(&b, |x, y| x + y), 1.1, 2.0));
        prop_assert!(encloses(&(a.clone() - &b), over(&b, |x, y| x - y), 1.1, 2.0));
        prop_assert!(encloses(&(a.clone() * &b), over(&b, |x, y| x * y), 1.01, 2.0));
        prop_assert!(encloses(&a.clone().scaled(&real(&b)), over(&real(&b), |x, y| x * y), 1.01, 2.0));
        prop_assert!(encloses(&-a.clone().times_i(), points(&a).into_iter().map(|x| -x.times_i()), 1.01, 0.0));
    }

    #[test]
    fn a_result_is_the_same_in_the_memory_of_another_ball(a in balls(20, 2), b in balls(20, 2), spare in balls(70, 2)) {
        for (found, expected) in [
            (spare.clone().into_sum(&a, &b), a.clone() + &b),
            (spare.clone().into_product(&a, &b), a.clone() * &b),
            (spare.into_scaled(&a, &real(&b)), a.clone().scaled(&real(&b))),
        ] {
            prop_assert_eq!((found.mid, found.radius), (expected.mid, expected.radius));
        }
    }

    #[test]
    fn inverses_turns_and_norms(a in balls(20, -1), b in balls(20, 2)) {
        let largest_reciprocal = a.reciprocal_size().to_float() * points(&a)[2].modulus();
        prop_assert!(largest_reciprocal >= 1 && largest_reciprocal < 1.01);
        prop_assert!(encloses(&a.inverse(), points(&a).iter().map(Field::inverse), 1.01, 2.0));
        prop_assert!(points(&real(&b))[..3].iter().all(|x| holds(&real(&b).cis(), &x.cis())));
        prop_assert!(real(&b).cis().radius < b.radius.min(2.0.into()) + 1e-5.into());
        let outermost = [0, 1].map(|k| Complex::frobenius(&[points(&a)[k].clone(), points(&a)[k].clone(), points(&a)[k].clone()]));
        prop_assert!(encloses(&Ball::frobenius(&[a.clone(), a.clone(), a.clone()]), outermost, 1.01, 9.0));
        let larger = real(&a).larger(real(&b));
        prop_assert!((0..3).all(|k| holds(&larger, &points(&real(&a))[k].clone().larger(points(&real(&b))[k].clone()))));
    }

    #[test]
    fn the_nonlinearity_clear_of_zero(u in balls(30, -12), theta in thetas()) {
        let (power, truth) = (Power::new(&theta, 30), Power::new(&theta, TRUTH));
        // The rounding of θ is multiplied by 2·log|u|, which is at most 50 here.
        let roundings = 26.0 + 50.0 * theta.to_f64().abs();
        prop_assert!(encloses(&u.modulus_power(&power), points(&u).iter().map(|z| z.modulus_power(&truth)), 1.2, roundings));
        prop_assert!(encloses(&u.singular_term(&power), points(&u).iter().map(|z| z.singular_term(&truth)), 1.2, roundings));
    }

    #[test]
    fn the_nonlinearity_near_zero(u in balls(16, 1), theta in thetas(), is_centred: bool) {
        let u = if is_centred { Ball { mid: Complex::new(16), ..u } } else { u };
        let (power, truth) = (Power::new(&theta, 16), Power::new(&theta, TRUTH));
        let (factor, value) = (u.modulus_power(&power), u.singular_term(&power));
        prop_assert!(points(&u).iter().all(|z| holds(&value, &z.singular_term(&truth))));
        prop_assert!(points(&u).iter().all(|z| Field::is_zero(z) || holds(&factor, &z.modulus_power(&truth))));
        // Never much wider than Hölder's bound, which is twice the largest value.
        prop_assert!(value.radius.to_float() <= points(&u)[1].singular_term(&truth).modulus() * 3u8);
    }
}

#[test]
fn inputs_are_enclosed_and_exact_ones_stay_exact() {
    for text in ["1/3", "2pi", "1e-300"] {
        let value: Exact = text.parse().unwrap();
        assert!(encloses(&Ball::exact(&value, 20), [Complex::exact(&value, TRUTH)], 1.0, 1.0), "{text}");
    }
    assert!(holds(&Ball::from_f64(Complex64::new(0.1, 0.3), 20), &Complex::with_val(TRUTH, (0.1, 0.3))));
    for k in 0..20 {
        let cosine = Ball::cos_pi(k, 10, 20);
        assert!(holds(&cosine, &Complex::cos_pi(k, 10, TRUTH)));
        assert_eq!((cosine.radius == Magnitude::ZERO, cosine.is_zero()), (k % 5 == 0, k % 10 == 5));
    }
    let (zero, power) = (Ball::fraction(0, 1, 20), Power::new(&Exact::fraction(9, 20), 20));
    assert!(
        zero.singular_term(&power).is_zero()
            && (Ball::fraction(1, 3, 20) * &zero).is_zero()
            && Ball::frobenius(std::slice::from_ref(&zero)).is_zero()
    );
    assert_eq!((zero.cis().radius, zero.precision()), (Magnitude::ZERO, Some(20)));
    assert!(
        !Ball { radius: 1.0.into(), ..zero }.is_zero()
            && !Ball::point(Complex::with_val(20, f64::INFINITY)).is_finite()
    );
}

#[test]
fn underflow_is_counted() {
    let tiny = Ball::point(Complex::with_val(20, 1) >> 600_000_000);
    let square = tiny.clone() * &tiny;
    assert!(Field::is_zero(&square.mid) && square.radius == Magnitude::power_of_two(2 - (1 << 30)));
    let norm = Ball::frobenius(std::slice::from_ref(&tiny));
    assert!(holds(&norm, &tiny.mid) && norm.radius.log2().round() == f64::from(2 - (1 << 29)));
    assert_eq!(tiny.modulus_power(&Power::new(&Exact::fraction(1, 4), 20)).radius, Magnitude::INFINITE);
}

/// Sampling seldom meets the worst rounding, so the counts that the bounds rest on are pinned.
#[test]
fn roundings_are_counted_in_full() {
    const BITS: u32 = 100;
    let count = |ball: Ball| ((ball.radius.to_float() / ball.mid.modulus()) << (BITS - 1)).to_f64();
    let point = |value: u32| Ball::point(Complex::with_val(BITS, value));
    let power = |theta: &str| Power::new(&theta.parse().unwrap(), BITS);
    assert_relative_eq!(count(Ball::frobenius(&[1, 2, 3, 4, 5].map(point))), 12.0, max_relative = 1e-9);
    assert_relative_eq!(count(point(3).modulus_power(&power("1/4"))), 22.5, max_relative = 1e-9);
    // At few bits it shows that the roundings compound: t becomes t/(1 − t).
    let share = |ball: Ball| ball.radius.to_f64() / ball.mid.modulus().to_f64();
    let coarse = |value: u32| Ball::point(Complex::with_val(7, value));
    assert_relative_eq!(share(Ball::frobenius(&[3, 4].map(coarse))), 6.0 / 58.0, max_relative = 1e-9);
    let root = coarse(4).modulus_power(&Power::new(&Exact::fraction(1, 4), 7));
    assert_relative_eq!(share(root), 22.5 / 41.5, max_relative = 1e-9);
    // θ = 1/3 is off by up to 2^−101, and the logarithm of |u|² is taken as 2·(11 + 2).
    assert_relative_eq!(
        count(point(1024).modulus_power(&power("1/3"))),
        22.0 + 2.0 / 3.0 + 6.5,
        max_relative = 1e-9
    );
}

#[test]
fn a_power_that_may_leave_the_range_has_no_bound() {
    // With θ = −3 the limit is (3 + 1)·(exponent + 2) = 2²⁸, and 2^k has the exponent k + 1.
    let power = Power::new(&Exact::fraction(-3, 1), 20);
    let has_bound = |k: i32| {
        Ball::point(Complex::with_val(20, 1) << k).modulus_power(&power).radius < Magnitude::INFINITE
    };
    assert!(has_bound((1 << 26) - 4) && !has_bound((1 << 26) - 2));
}
