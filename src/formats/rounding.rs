//! How finely a file holds its values.
//!
//! Two roundings lie between a solver's exact result and a text: to its own number type, and to
//! decimals. Both show in the digits, and the coarser is the file's resolution.

use std::collections::HashMap;
use std::f64::consts::LOG2_10;

use rug::ops::Pow;
use rug::{Assign, Float};

use super::decimal::Decimal;
use super::digits::{DOUBLE_DIGITS, DigitCounts};
use crate::number::DOUBLE_BITS;

const SINGLE_BITS: u32 = f32::MANTISSA_DIGITS;
/// Numbers of up to this many bits, such as 0.375, say nothing of the type that held them.
const FEW_BITS: u32 = 20;

/// The precision of a file.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Resolution {
    /// A working precision that holds the values; never less than that of f64.
    pub bits: u32,
    /// log₂ of ε, the largest relative spacing of the values: −52 for f64.
    pub relative: f64,
    /// log₂ of the last place, for a fixed number of decimals.
    pub absolute: Option<f64>,
}

impl Resolution {
    /// Binary floating point with a significand of `bits` bits.
    pub fn binary(bits: u32) -> Self {
        Self { bits: bits.max(DOUBLE_BITS), relative: 1.0 - f64::from(bits), absolute: None }
    }
}

/// How coarsely lossy storage says that it keeps the values, in the terms of [`Resolution`].
#[derive(Clone, Copy, Default)]
pub struct StatedRounding {
    pub relative: Option<f64>,
    pub absolute: Option<f64>,
}

fn coarser(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    a.into_iter().chain(b).reduce(f64::max)
}

/// The evidence on how values were rounded. That of several arrays can be merged.
#[derive(Default)]
pub struct RoundingEvidence {
    /// The significand of the narrowest binary type.
    binary_bits: Option<u32>,
    text: Option<(DigitCounts, BitsNeeded)>,
    stated: StatedRounding,
}

impl RoundingEvidence {
    pub fn binary(bits: u32) -> Self {
        Self { binary_bits: Some(bits), ..Self::default() }
    }

    pub fn stating(self, other: StatedRounding) -> Self {
        let StatedRounding { relative, absolute } = self.stated;
        let stated = StatedRounding {
            relative: coarser(relative, other.relative),
            absolute: coarser(absolute, other.absolute),
        };
        Self { stated, ..self }
    }

    pub fn of_text<'a>(numbers: impl Iterator<Item = Decimal<'a>>) -> Self {
        let (mut counts, mut bits) = (DigitCounts::default(), BitsNeeded::default());
        for number in numbers.filter(Decimal::is_finite) {
            let shown = number.digits().count();
            counts.add(&number, shown);
            if shown > 0 {
                bits.add(&number, shown - number.trailing_zeros());
            }
        }
        Self { text: Some((counts, bits)), ..Self::default() }
    }

    /// Texts count as one, since a single level may be too plain to show how many digits the format has.
    pub fn merged(self, other: Self) -> Self {
        let text =
            self.text.into_iter().chain(other.text).reduce(|(mut counts, mut bits), (more, theirs)| {
                counts.merge(more);
                bits.needed = bits.needed.max(theirs.needed);
                bits.longest = bits.longest.max(theirs.longest);
                bits.shown = bits.shown.max(theirs.shown);
                (counts, bits)
            });
        let binary_bits = self.binary_bits.into_iter().chain(other.binary_bits).min();
        Self { binary_bits, text, stated: self.stated }.stating(other.stated)
    }

    /// Whether the numbers are f64s in print, and stand for those.
    pub fn is_printed_double(&self) -> bool {
        self.text.as_ref().is_some_and(|(counts, bits)| {
            // The 18th digit of 1.00000000000000000e-01 shows that it is a tenth, and not the f64 next to that.
            let most = counts.most_digits();
            let has_digits =
                most == DOUBLE_DIGITS || (most > DOUBLE_DIGITS && bits.longest >= DOUBLE_DIGITS - 1);
            has_digits && bits.needed <= DOUBLE_BITS && !counts.leaves_double
        })
    }

    /// The coarsest of the roundings, and the words that describe one that is not the type's.
    pub fn resolution(&self) -> (Resolution, Option<String>) {
        let ((shown, words), StatedRounding { relative, absolute }) = (self.shown(), self.stated);
        let words = words.or(relative.or(absolute).map(|_| "stored with a loss of digits".into()));
        let relative = relative.map_or(shown.relative, |stated| stated.max(shown.relative));
        (Resolution { relative, absolute: coarser(absolute, shown.absolute), ..shown }, words)
    }

    /// What the types and the digits show.
    fn shown(&self) -> (Resolution, Option<String>) {
        let Some((counts, bits)) = &self.text else {
            return (Resolution::binary(self.binary_bits.unwrap_or(DOUBLE_BITS)), None);
        };
        let (digits, fixed) = (counts.digits(), counts.fixed_place());
        let type_bits = bits.of_type().into_iter().chain(self.binary_bits).min();
        let binary = Resolution::binary(type_bits.unwrap_or(bits.needed.max(DOUBLE_BITS)));
        let decimal = digits.map_or(f64::NEG_INFINITY, |digits| (1.0 - digits as f64) * LOG2_10);
        let resolution = Resolution {
            // More bits than f64 has ask for MPFR, and so for its range.
            bits: if counts.leaves_double { binary.bits.max(64) } else { binary.bits },
            relative: binary.relative.max(decimal),
            absolute: fixed.map(|place| f64::from(place) * LOG2_10),
        };
        let printed = match (digits, fixed) {
            (Some(digits), Some(place)) => format!("{digits} digits and {} decimals", -place),
            (Some(digits), None) => format!("{digits} digits"),
            (None, Some(place)) => format!("{} decimals", -place),
            (None, None) => "no digits but zeros".into(),
        };
        let description = match type_bits {
            Some(SINGLE_BITS) => format!("single precision printed with {printed}"),
            Some(DOUBLE_BITS) => format!("double precision printed with {printed}"),
            Some(bits) => format!("{bits}-bit numbers printed with {printed}"),
            None => printed,
        };
        (resolution, Some(description))
    }
}

/// The fewest bits with which a binary type has a number within one last place of each decimal.
struct BitsNeeded {
    needed: u32,
    /// The most digits in a number, without trailing zeros.
    longest: usize,
    /// The most bits in those digits, read as a whole number.
    shown: u32,
    powers: HashMap<i32, Float>,
    scratch: [Float; 2],
}

impl Default for BitsNeeded {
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

impl BitsNeeded {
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
