//! Inferring from the digits how finely a text holds its values.
//!
//! Two roundings lie between a solver's exact result and the text: to its own number type, and to
//! decimals. Both show in the digits, and the coarser is the file's resolution.

use std::collections::{BTreeMap, HashMap};
use std::f64::consts::LOG2_10;

use rug::ops::Pow;
use rug::{Assign, Float};

use super::number::Decimal;
use crate::arrays::Resolution;
use crate::number::DOUBLE_BITS;

/// The digits that tell any two f64s apart.
const DOUBLE_DIGITS: usize = 17;
const SINGLE_BITS: u32 = f32::MANTISSA_DIGITS;
/// Numbers of up to this many bits, such as 0.375, say nothing of the type that held them.
const FEW_BITS: u32 = 20;
/// Nor do numbers of fewer digits than this, such as 0.1, say how many the format has.
const FEW_DIGITS: usize = 5;
/// What `%g` prints. It is assumed for a text that shows nothing but 0 and 1, or the like.
const DEFAULT_DIGITS: usize = 6;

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
    let digits = census.digits().filter(|_| !(fixed.is_some() && census.is_aligned()));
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

/// How the numbers are written.
#[derive(Default)]
struct Census {
    /// How many nonzero numbers have each pair of significant digits and last place.
    forms: BTreeMap<(usize, i32), usize>,
    /// The fewest and the most digits after the decimal mark.
    places: Option<(usize, usize)>,
    with_exponent: bool,
    without_exponent: bool,
    /// The first nonzero digit met, and whether any number has other digits than that one.
    first_digit: Option<u8>,
    varied: bool,
    leaves_double: bool,
}

impl Census {
    fn add(&mut self, number: &Decimal, shown: usize) {
        let places = number.places.len();
        // Some writers print an exact zero as 0, whatever the format.
        if shown > 0 || places > 1 {
            let (fewest, most) = self.places.unwrap_or((places, places));
            self.places = Some((fewest.min(places), most.max(places)));
            self.with_exponent |= number.exponent.is_some();
        }
        let Some(digit) = number.digits().next() else { return };
        *self.forms.entry((shown, number.last_place())).or_default() += 1;
        self.without_exponent |= number.exponent.is_none();
        self.varied |= *self.first_digit.get_or_insert(digit) != digit
            || places > 1
            || shown - number.trailing_zeros() > 1;
        if (number.last_place() + shown as i32).abs() > 300 {
            self.leaves_double |= number.to_f64() == 0.0 || number.to_f64().is_infinite();
        }
    }

    fn count(&self, keep: impl Fn(usize, i32) -> bool) -> usize {
        self.forms.iter().filter(|((digits, place), _)| keep(*digits, *place)).map(|(_, count)| count).sum()
    }

    fn most_digits(&self) -> usize {
        self.forms.last_key_value().map_or(0, |((digits, _), _)| *digits)
    }

    /// The significant digits of the format. `%g` and `repr` drop trailing zeros, so the longest number tells.
    /// But where two in five are far shorter, the text mixes two formats and the shorter counts.
    fn digits(&self) -> Option<usize> {
        let most = Some(self.most_digits()).filter(|most| *most > 0)?;
        if !self.varied {
            return Some(most.max(DEFAULT_DIGITS));
        }
        let up_to = |limit: usize| self.count(|digits, _| (FEW_DIGITS..=limit).contains(&digits));
        let (all, short) = (up_to(most), up_to(most.saturating_sub(3)));
        if short == 0 || 5 * short < 2 * all {
            return Some(most);
        }
        // The median, since the tail of the longer format reaches down among the short numbers.
        let mut lengths: Vec<_> = self.forms.keys().map(|(digits, _)| *digits).collect();
        lengths.dedup();
        lengths.into_iter().find(|digits| 2 * up_to(*digits) >= short)
    }

    /// Whether all numbers have the same decimals and no exponent, as with `%f`.
    fn is_aligned(&self) -> bool {
        !self.with_exponent
            && self.varied_or_long()
            && self.places.is_some_and(|(fewest, most)| fewest == most)
    }

    fn varied_or_long(&self) -> bool {
        self.varied || self.places.is_some_and(|(_, most)| most > 1)
    }

    /// The power of ten to which all numbers were rounded, unless their digits show that the point floats.
    fn fixed_place(&self) -> Option<i32> {
        if self.is_aligned() {
            return self.places.map(|(places, _)| -(places as i32));
        }
        // What is left is round(x, 6) printed without trailing zeros. Nine in ten such numbers reach the last place.
        let (most, finest) = (self.most_digits(), self.forms.keys().map(|(_, place)| *place).min()?);
        let is_common = 4 * self.count(|_, place| place == finest) >= self.count(|_, _| true);
        let longest_in_decades = self.forms.keys().filter(|(digits, _)| *digits == most).count();
        let finest_in_decades = self.forms.keys().filter(|(_, place)| *place == finest).count();
        let may_be_fixed = finest_in_decades > longest_in_decades || longest_in_decades == 1;
        let has_room = self.without_exponent || finest_in_decades > 1;
        (self.varied && most < DOUBLE_DIGITS - 1 && is_common && may_be_fixed && has_room).then_some(finest)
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
        (self.needed > FEW_BITS && self.needed + 3 <= self.shown).then_some(bits.unwrap_or(self.needed))
    }
}
