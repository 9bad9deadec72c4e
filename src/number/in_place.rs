//! MPC's sums and products in the memory of a spare number, with the same bits. The specification uses none of it.

use std::cmp::Ordering;

use rug::float::Round;
use rug::ops::AssignRound;
use rug::{Complex, Float};

use super::Significand;

/// The signs of the rounding errors in the two parts of a result.
pub type Directions = (Ordering, Ordering);

/// Makes `spare` the number of this precision that is nearest to `value`.
#[inline]
pub fn assign_part<Value>(spare: &mut Float, bits: u32, value: Value) -> Ordering
where
    Float: AssignRound<Value, Round = Round, Ordering = Ordering>,
{
    if spare.prec() != bits {
        spare.set_prec(bits);
    }
    spare.assign_round(value, Round::Nearest)
}

/// Makes `spare` a + b.
#[inline]
pub fn assign_sum(spare: &mut Complex, a: &Complex, b: &Complex) -> Directions {
    let (re, im) = spare.as_mut_real_imag();
    (
        assign_part(re, a.real().prec(), a.real() + b.real()),
        assign_part(im, a.imag().prec(), a.imag() + b.imag()),
    )
}

/// Makes `spare` a·real.
#[inline]
pub fn assign_scaled(spare: &mut Complex, a: &Complex, real: &Complex) -> Directions {
    let (re, im) = spare.as_mut_real_imag();
    (
        assign_part(re, a.real().prec(), a.real() * real.real()),
        assign_part(im, a.imag().prec(), a.imag() * real.real()),
    )
}

/// Makes `spare` a·b. The centre of each stencil has the imaginary part 0, 1 or −1, which needs no product.
#[inline]
pub fn assign_product(spare: &mut Complex, a: &Complex, b: &Complex) -> Directions {
    let (x, y) = (a.real(), a.imag());
    // MPC has its own rules for zeros and infinities.
    let is_plain = x.is_normal() && y.is_normal() && b.real().is_normal();
    let is_unit = Significand::read(b.imag(), |digits| (digits.lowest_one(), digits.end)) == Some((0, 1));
    let (re, im) = spare.as_mut_real_imag();
    match (is_plain && is_unit, b.imag().is_sign_positive()) {
        (true, true) => {
            (assign_part(re, x.prec(), x * b.real() - y), assign_part(im, y.prec(), y * b.real() + x))
        }
        (true, false) => {
            (assign_part(re, x.prec(), x * b.real() + y), assign_part(im, y.prec(), y * b.real() - x))
        }
        _ if is_plain && b.imag().is_zero() => assign_scaled(spare, a, b),
        _ => {
            if spare.prec() != a.prec() {
                spare.set_prec(a.prec());
            }
            spare.assign_round(a * b, (Round::Nearest, Round::Nearest))
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn parts() -> impl Strategy<Value = (f64, f64)> {
        let part =
            || prop_oneof![-9.0..9.0, prop::sample::select(vec![0.0, -0.0, 1.0, -1.0, 2.0, f64::INFINITY])];
        (part(), part())
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn the_short_products_are_those_of_mpc(a in parts(), b in parts(), bits in 2..200u32) {
            let (a, b) = (Complex::with_val(bits, a) / 3u8, Complex::with_val(bits, b));
            let (expected, directions) = Complex::with_val_round(bits, &a * &b, (Round::Nearest, Round::Nearest));
            let mut found = Complex::new(7);
            prop_assert_eq!(assign_product(&mut found, &a, &b), directions);
            // The text shows the precision, and the sign of a zero.
            prop_assert_eq!(format!("{found:x}"), format!("{expected:x}"));
        }
    }
}
