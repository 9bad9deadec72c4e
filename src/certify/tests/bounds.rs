//! Each operation on bounds is above the true value, and close to it.

use proptest::prelude::*;
use rug::{Complex, Float};

use crate::certify::solver::inverse_norm;
use crate::number::Magnitude;
use crate::testing::seeded;

fn wide(bound: Magnitude) -> Float {
    Float::with_val(2000, bound.to_float())
}

/// At least the truth, and above it by no more than a few dozen roundings of f64.
fn is_tight(bound: Magnitude, truth: Float) -> bool {
    wide(bound) >= truth && wide(bound) <= truth * (1.0 + 1e-13)
}

fn bounds() -> impl Strategy<Value = Magnitude> {
    (0.5..4.0, prop_oneof![-3..3i64, -70..70i64, -900..900i64])
        .prop_map(|(value, exponent)| Magnitude::new(value, exponent))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn arithmetic_rounds_up(a in bounds(), b in bounds()) {
        prop_assert!(is_tight(a + b, wide(a) + wide(b)));
        prop_assert!(is_tight(a * b, wide(a) * wide(b)));
        prop_assert!(is_tight(a.sqrt(), wide(a).sqrt()));
        prop_assert!(is_tight(inverse_norm(a), (wide(a).square() * 16u8 + 1u8).sqrt() + wide(a) * 4u8));
        prop_assert_eq!((wide(a.max(b)), wide(a.min(b))), (wide(a).max(&wide(b)), wide(a).min(&wide(b))));
        prop_assert!((wide(a).log2() - a.log2()).abs() < 1e-12);
    }

    #[test]
    fn a_modulus_and_its_reciprocal_round_up(re in bounds(), im in bounds()) {
        let z = Complex::with_val(200, (wide(re) / -3, wide(im) / 7));
        let modulus = Float::with_val(2000, z.abs_ref());
        prop_assert!(is_tight(Magnitude::above(&z), modulus.clone()));
        prop_assert!(is_tight(Magnitude::above(&z).reciprocal(), modulus.recip()));
    }

    #[test]
    fn the_geometric_sum_rounds_up(t in bounds()) {
        match 1u8 - wide(t) {
            gap if gap <= 0 => prop_assert_eq!(t.geometric_sum(), Magnitude::INFINITE),
            gap => prop_assert!(is_tight(t.geometric_sum(), gap.recip())),
        }
    }
}

#[test]
fn a_wide_number_is_rounded_up_to_the_next_f64() {
    let above = |last_place: i32| Magnitude::above_real(&-((Float::with_val(200, 1) << last_place) + 1u8));
    assert_eq!([-52, -53, -150].map(above), [(1.0 + f64::EPSILON).into(); 3]);
}

#[test]
fn zero_and_infinity_behave() {
    let (zero, one, infinite) = (Magnitude::ZERO, Magnitude::from(1.0), Magnitude::INFINITE);
    assert!(zero < Magnitude::new(1.0, -(1 << 50)) && Magnitude::new(1.0, 1 << 38) < infinite);
    assert_eq!(
        [zero + one, zero * infinite, zero.sqrt(), Magnitude::power_of_two(0)],
        [one, zero, zero, one]
    );
    assert_eq!(
        [one + infinite, Magnitude::new(1.0, -(1 << 39)) * infinite, infinite.sqrt(), zero.reciprocal()],
        [infinite; 4]
    );
    assert_eq!([one / infinite, f64::from_bits(1).into()], [zero, Magnitude::power_of_two(-1074)]);
    assert_eq!([Magnitude::from(f64::NAN), Magnitude::new(0.5, 1 << 39)], [infinite; 2]);
    assert_eq!(Magnitude::new(1.0, -(1 << 50)), Magnitude::new(0.5, -(1 << 39)));
    assert_eq!(
        [(0, 0), (0, -3), (3, 0)].map(|z| Magnitude::above(&Complex::with_val(8, z))),
        [0.0, 3.0, 3.0].map(Magnitude::from)
    );
    assert!(
        infinite.to_float().is_infinite()
            && zero.to_float().is_zero()
            && Magnitude::power_of_two(-(1 << 35)).to_float() > 0
    );
}
