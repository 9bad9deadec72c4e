//! Wide integers as slices of 64-bit limbs, lowest first, in two's complement.
//!
//! The long division keeps all its integers in one array of these. That spares it the allocation, the
//! signs and the change of length that each GMP integer would bring. Sums wrap, so the caller leaves room.

use std::hint::select_unpredictable;

use rug::integer::Order;
use rug::ops::NegAssign;
use rug::{Float, Integer};

use crate::number::Significand;

const LIMB: u32 = u64::BITS;

/// The limbs that hold a number of this many bits, and one more for its sign and for growth.
pub fn limbs_for(bits: u32) -> usize {
    bits.div_ceil(LIMB) as usize + 1
}

fn is_negative(limbs: &[u64]) -> bool {
    limbs.last().is_some_and(|&top| (top as i64) < 0)
}

/// Makes x into −x, or into −x − 1 if `carry` is false.
#[inline]
fn negate(limbs: &mut [u64], mut carry: bool) {
    for limb in limbs {
        (*limb, carry) = (!*limb).overflowing_add(carry.into());
    }
}

/// Stores a finite value·2^shift, rounded down.
#[inline]
pub fn store(limbs: &mut [u64], value: &Float, shift: i64) {
    let stored = Significand::read(value, |digits| {
        for (k, limb) in limbs.iter_mut().enumerate() {
            *limb = digits.word(k as i64 * i64::from(LIMB) - shift);
        }
        if value.is_sign_negative() {
            negate(limbs, digits.lowest_one() >= -shift);
        }
    });
    stored.unwrap_or_else(|| limbs.fill(0));
}

/// Moves the number to `value`, and leaves `limbs` spoilt.
pub fn take(limbs: &mut [u64], value: &mut Integer) {
    let negative = is_negative(limbs);
    if negative {
        negate(limbs, true);
    }
    value.assign_digits(limbs, Order::Lsf);
    if negative {
        value.neg_assign();
    }
}

/// Adds digit·2^place.
#[inline]
pub fn add_shifted(limbs: &mut [u64], digit: i64, place: u32) {
    let mut carry = i128::from(digit) << (place % LIMB);
    for limb in &mut limbs[(place / LIMB) as usize..] {
        carry += i128::from(*limb);
        *limb = carry as u64;
        carry >>= LIMB;
    }
}

/// Adds digit·factor, for a factor of as many limbs.
#[inline]
pub fn add_product(limbs: &mut [u64], digit: i64, factor: &[u64]) {
    let mut carry = 0;
    for (limb, &part) in limbs.iter_mut().zip(factor) {
        carry += i128::from(digit) * i128::from(part) + i128::from(*limb);
        *limb = carry as u64;
        carry >>= LIMB;
    }
}

/// A number cut towards zero to 53 bits: fraction·2^width, with ½ ≤ |fraction| < 1 unless both are zero.
#[derive(Clone, Copy, Default)]
pub struct Leading {
    pub fraction: f64,
    pub width: u32,
}

#[inline]
pub fn leading(limbs: &[u64]) -> Leading {
    let sign = u64::from(is_negative(limbs));
    let (mut top, mut high, mut low) = (0, 0, 0);
    // |x| = !x + 1 for a negative x.
    let (mut below, mut carry) = (0, sign == 1);
    for (k, limb) in limbs.iter().enumerate() {
        let modulus;
        (modulus, carry) = (limb ^ sign.wrapping_neg()).overflowing_add(carry.into());
        (top, high, low) = select_unpredictable(modulus == 0, (top, high, low), (k, modulus, below));
        below = modulus;
    }
    if high == 0 {
        return Leading::default();
    }
    let head = (u128::from(high) << LIMB | u128::from(low)) << high.leading_zeros();
    let size = (head >> (u128::BITS - f64::MANTISSA_DIGITS)) as i64 as f64 * (f64::EPSILON / 2.0);
    Leading {
        fraction: f64::from_bits(size.to_bits() | sign << (LIMB - 1)),
        width: (top as u32 + 1) * LIMB - high.leading_zeros(),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use rug::float::Round;

    use super::*;
    use crate::testing::seeded;

    /// Up to three limbs, which are often all zeros or all ones, so that carries run far.
    fn wide() -> impl Strategy<Value = Integer> {
        let limb = prop_oneof![Just(0), Just(1), Just(u64::MAX), any::<u64>()];
        (prop::collection::vec(limb, 0..=3), prop_oneof![Just(1), Just(-1)])
            .prop_map(|(limbs, sign)| Integer::from_digits(&limbs, Order::Lsf) * sign)
    }

    fn stored(value: &Integer) -> [u64; 5] {
        let mut limbs = [7; 5];
        store(&mut limbs, &Float::with_val(200, value), 0);
        limbs
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn sums_are_those_of_gmp(start in wide(), factor in wide(), digit in -(1i64 << 62)..1 << 62, place in 0..192u32) {
            let (mut limbs, mut found) = (stored(&start), Integer::new());
            add_shifted(&mut limbs, digit, place);
            add_product(&mut limbs, digit, &stored(&factor));
            take(&mut limbs, &mut found);
            prop_assert_eq!(found, start + (Integer::from(digit) << place) + factor * digit);
        }

        #[test]
        fn a_stored_number_is_rounded_down(value in wide(), shift in -260..120i32) {
            let (mut limbs, mut found) = ([7; 5], Integer::new());
            store(&mut limbs, &Float::with_val(200, &value), shift.into());
            take(&mut limbs, &mut found);
            prop_assert_eq!(found, value << shift);
        }

        #[test]
        fn the_leading_bits_are_cut_towards_zero(value in wide()) {
            let Leading { fraction, width } = leading(&stored(&value));
            prop_assert_eq!(width, value.significant_bits());
            prop_assert_eq!(Float::with_val(53, fraction) << width, Float::with_val_round(53, &value, Round::Zero).0);
        }
    }
}
