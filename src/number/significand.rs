//! Reading the bits of an MPFR number in place, which is many times faster than converting it.

use gmp_mpfr_sys::gmp::limb_t;
use rug::Float;

const LIMB: i64 = limb_t::BITS as i64;

/// The binary digits of |x|. A digit in place k is worth 2ᵏ.
pub struct Significand<'a> {
    limbs: &'a [limb_t],
    /// The place of the lowest digit that is stored.
    start: i64,
    /// The place above the highest 1, which is MPFR's exponent.
    pub end: i64,
}

impl Significand<'_> {
    /// What `reader` makes of the digits; `None` for zero, infinity and NaN.
    #[inline(always)]
    pub fn read<T>(x: &Float, reader: impl FnOnce(Significand) -> T) -> Option<T> {
        let (digits, end) = (x.get_significand()?, i64::from(x.get_exp()?));
        let limbs = digits.as_limbs();
        Some(reader(Significand { limbs, start: end - limbs.len() as i64 * LIMB, end }))
    }

    /// The 64 digits from `place` up.
    #[inline]
    pub fn word(&self, place: i64) -> u64 {
        let (offset, mut window) = (place - self.start, 0);
        for k in 0..64 / LIMB + 1 {
            // A negative index wraps, and so is out of range too.
            let limb = self.limbs.get(((offset >> LIMB.ilog2()) + k) as usize);
            window |= limb.map_or(0, |&limb| u128::from(limb)) << (k * LIMB);
        }
        (window >> (offset & (LIMB - 1))) as u64
    }

    /// The place of the lowest 1.
    #[inline]
    pub fn lowest_one(&self) -> i64 {
        let index = self.limbs.iter().position(|&limb| limb != 0).unwrap_or(0);
        self.start + index as i64 * LIMB + i64::from(self.limbs[index].trailing_zeros())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn the_digits_are_those_of_gmp(value in 1..i64::MAX, divisor in -9..-1, bits in 1..300u32, place in -400..100i32) {
            let x: Float = Float::with_val(bits, value) / divisor;
            let (whole, exponent) = x.to_integer_exp().unwrap();
            let lowest_one = i64::from(exponent) + i64::from(whole.find_one(0).unwrap());
            let word = (whole.abs() << (exponent - place)).to_u64_wrapping();
            let found = Significand::read(&x, |digits| (digits.lowest_one(), digits.word(place.into())));
            prop_assert_eq!(found, Some((lowest_one, word)));
        }
    }
}
