//! Inferring from the digits how finely a text holds its values.
//!
//! Two roundings lie between a solver's exact result and the text: to its own number type, and to
//! decimals. Both show in the digits, and the coarser is the file's resolution.

use std::collections::HashMap;
use std::f64::consts::LOG2_10;

use rug::ops::Pow;
use rug::{Assign, Float};

use super::census::{Census, DOUBLE_DIGITS};
use super::number::Decimal;
use crate::formats::Resolution;
use crate::number::DOUBLE_BITS;

const SINGLE_BITS: u32 = f32::MANTISSA_DIGITS;
/// Numbers of up to this many bits, such as 0.375, say nothing of the type that held them.
const FEW_BITS: u32 = 20;

pub struct Precision {
    pub resolution: Resolution,
    /// Whether the numbers are f64s in print, and stand for those.
    pub doubles: bool,
    pub description: String,
}

pub fn infer<'a>(numbers: impl Iterator<Item = Decimal<'a>>) -> Precision {
    let (mut census, mut bits) = (Census::default(), Bits::default());
    for number in numbers.filter(Decimal::is_finite) {
        let shown = number.digits().count();
        census.add(&number, shown);
        if shown > 0 {
            bits.add(&number, shown - number.trailing_zeros());
        }
    }
    let (most, fixed) = (census.most_digits(), census.fixed_place());
    let digits = census.digits();
    let type_bits = bits.of_type();
    let binary = Resolution::binary(type_bits.unwrap_or(bits.needed.max(DOUBLE_BITS)));
    let decimal = digits.map_or(f64::NEG_INFINITY, |digits| (1.0 - digits as f64) * LOG2_10);
    // The 18th digit of 1.00000000000000000e-01 shows that it is a tenth, and not the f64 next to that.
    let has_double_digits =
        most == DOUBLE_DIGITS || (most > DOUBLE_DIGITS && bits.longest >= DOUBLE_DIGITS - 1);
    let printed = match (digits, fixed) {
        (Some(digits), Some(place)) => format!("{digits} digits and {} decimals", -place),
        (Some(digits), None) => format!("{digits} digits"),
        (None, Some(place)) => format!("{} decimals", -place),
        (None, None) => "no digits but zeros".into(),
    };
    Precision {
        resolution: Resolution {
            // More bits than f64 has ask for MPFR, and so for its range.
            bits: if census.leaves_double { binary.bits.max(64) } else { binary.bits },
            relative: binary.relative.max(decimal),
            absolute: fixed.map(|place| f64::from(place) * LOG2_10),
        },
        doubles: has_double_digits && bits.needed <= DOUBLE_BITS && !census.leaves_double,
        description: match type_bits {
            Some(SINGLE_BITS) => format!("single precision printed with {printed}"),
            Some(DOUBLE_BITS) => format!("double precision printed with {printed}"),
            Some(bits) => format!("{bits}-bit numbers printed with {printed}"),
            None => printed,
        },
    }
}

/// The fewest bits with which a binary type has a number within one last place of each decimal.
struct Bits {
    needed: u32,
    /// The most digits in a number, without trailing zeros.
    longest: usize,
    /// The most bits in those digits, read as a whole number.
    shown: u32,
    powers: HashMap<i32, Float>,
    scratch: [Float; 2],
}

impl Default for Bits {
    fn default() -> Self {
        Self {
            needed: FEW_BITS,
            longest: 0,
            shown: 0,
            powers: HashMap::new(),
            scratch: [Float::new(64), Float::new(64)],
        }
    }
}

impl Bits {
    fn add(&mut self, number: &Decimal, digits: usize) {
        if digits > self.longest {
            self.longest = digits;
            self.powers.clear();
        }
        // Every number of up to 17 digits passes for an f64, since some printers get the last digit wrong.
        let enough = (digits as f64 * LOG2_10) as u32 + 1;
        let enough = if digits <= DOUBLE_DIGITS { enough.min(DOUBLE_BITS) } else { enough };
        if self.needed >= enough && digits < self.longest {
            return;
        }
        let mut significand = number.significand();
        let zeros = number.trailing_zeros() as u32;
        if zeros > 0 {
            significand /= rug::Integer::from(10).pow(zeros);
        }
        self.shown = self.shown.max(significand.significant_bits());
        if self.needed >= enough {
            return;
        }
        // 16 bits more than the digits have, so that this arithmetic does not count.
        let (place, work) = (number.last_place() + zeros as i32, (self.longest as f64 * LOG2_10) as u32 + 16);
        let unit = &*self.powers.entry(place).or_insert_with(|| Float::with_val(work, 10).pow(place));
        let [value, gap] = &mut self.scratch;
        value.set_prec(work);
        value.assign(unit * &significand);
        while self.needed < enough {
            gap.set_prec(self.needed);
            gap.assign(&*value);
            *gap -= &*value;
            if gap.cmp_abs(unit).is_some_and(|order| order.is_le()) {
                break;
            }
            self.needed += 1;
        }
    }

    /// The precision of the solver's type, if the digits are more than it needs and so give it away.
    fn of_type(&self) -> Option<u32> {
        // A few values may all end in zero bits.
        let bits =
            [SINGLE_BITS, DOUBLE_BITS].into_iter().find(|bits| (bits - 3..=*bits).contains(&self.needed));
        // Any decimals need about as many bits as they show. Eight digits of an f32 show only two or three more.
        let spare = if self.needed == SINGLE_BITS { 2 } else { 3 };
        (self.needed > FEW_BITS && self.needed + spare <= self.shown).then_some(bits.unwrap_or(self.needed))
    }
}
