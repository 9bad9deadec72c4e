//! The format that the numbers of a text were printed with: significant digits, or decimals.

use std::collections::{BTreeMap, BTreeSet};

use super::decimal::Decimal;

/// The digits that tell any two f64s apart.
pub const DOUBLE_DIGITS: usize = 17;
/// Numbers of fewer digits than this, such as 0.1, do not say how many the format has.
const FEW_DIGITS: usize = 5;
/// What `%g` prints. It is assumed for a text that shows nothing but 0 and 1, or the like.
const DEFAULT_DIGITS: usize = 6;

/// How a nonzero number is written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct NumberForm {
    digits: usize,
    last_place: i32,
    has_exponent: bool,
}

/// How the numbers of a text are written.
#[derive(Clone, Default)]
pub struct DigitCounts {
    /// How many numbers have each form.
    forms: BTreeMap<NumberForm, usize>,
    /// The first nonzero digit met.
    first_digit: Option<u8>,
    /// Whether any number has another digit than that one, or more.
    varied: bool,
    /// The most decimals in a zero.
    zero_places: usize,
    /// Whether a number is too large or too small for f64.
    pub leaves_double: bool,
}

impl DigitCounts {
    /// Counts a finite number that shows this many significant digits.
    pub fn add(&mut self, number: &Decimal, digits: usize) {
        let (last_place, has_exponent) = (number.last_place(), number.exponent.is_some());
        let Some(first) = number.digits().next() else {
            self.zero_places = self.zero_places.max(if has_exponent { 0 } else { number.places.len() });
            return;
        };
        *self.forms.entry(NumberForm { digits, last_place, has_exponent }).or_default() += 1;
        self.varied |= *self.first_digit.get_or_insert(first) != first
            || number.places.len() > 1
            || digits - number.trailing_zeros() > 1;
        if (last_place + digits as i32).abs() > f64::MAX_10_EXP - 2 {
            self.leaves_double |= number.to_f64() == 0.0 || number.to_f64().is_infinite();
        }
    }

    /// Counts the numbers of another text too.
    pub fn merge(&mut self, other: Self) {
        for (form, count) in other.forms {
            *self.forms.entry(form).or_default() += count;
        }
        self.varied |= other.varied || self.first_digit.zip(other.first_digit).is_some_and(|(a, b)| a != b);
        self.first_digit = self.first_digit.or(other.first_digit);
        self.zero_places = self.zero_places.max(other.zero_places);
        self.leaves_double |= other.leaves_double;
    }

    fn count(&self, keep: impl Fn(&NumberForm) -> bool) -> usize {
        self.forms.iter().filter(|(form, _)| keep(form)).map(|(_, count)| count).sum()
    }

    pub fn most_digits(&self) -> usize {
        self.forms.last_key_value().map_or(0, |(form, _)| form.digits)
    }

    /// The significant digits of the format, unless it has only decimals. `%g` and `repr` drop trailing zeros,
    /// so the longest number tells. But where two in five are far shorter, the text mixes two formats.
    pub fn digits(&self) -> Option<usize> {
        let most = Some(self.most_digits()).filter(|most| *most > 0 && self.aligned_place().is_none())?;
        if !self.varied {
            return Some(most.max(DEFAULT_DIGITS));
        }
        let up_to = |limit: usize| self.count(|form| (FEW_DIGITS..=limit).contains(&form.digits));
        let (all, short) = (up_to(most), up_to(most.saturating_sub(3)));
        if short == 0 || 5 * short < 2 * all || self.fixed_place().is_some() {
            return Some(most);
        }
        // The median, since the tail of the longer format reaches down among the short numbers.
        let lengths: BTreeSet<_> = self.forms.keys().map(|form| form.digits).collect();
        lengths.into_iter().find(|digits| 2 * up_to(*digits) >= short)
    }

    /// The last place, if all numbers have the same and no exponent, as with `%f`.
    fn aligned_place(&self) -> Option<i32> {
        let Some(first) = self.forms.keys().next() else {
            return (self.zero_places > 1).then_some(-(self.zero_places as i32));
        };
        let is_aligned =
            self.forms.keys().all(|form| !form.has_exponent && form.last_place == first.last_place);
        (is_aligned && self.varied).then_some(first.last_place)
    }

    /// The power of ten to which the numbers were rounded, unless their digits show that the point floats.
    pub fn fixed_place(&self) -> Option<i32> {
        // A spreadsheet has fixed decimals until it turns to exponents, so those are first left out.
        let trimmed = || self.common_place(|form| !form.has_exponent).or_else(|| self.common_place(|_| true));
        self.aligned_place()
            .or_else(|| (self.varied && self.most_digits() < DOUBLE_DIGITS - 1).then(trimmed)?)
    }

    /// The place of round(x, 6) printed without trailing zeros. Nine in ten such numbers reach it.
    fn common_place(&self, keep: impl Fn(&NumberForm) -> bool) -> Option<i32> {
        let forms = || self.forms.keys().filter(|form| keep(form));
        let (most, finest) =
            (forms().map(|form| form.digits).max()?, forms().map(|form| form.last_place).min()?);
        let is_common = 4 * self.count(|form| keep(form) && form.last_place == finest) >= self.count(&keep);
        // A floating point gives the longest numbers in every decade, and a fixed one the finest place.
        let longest_decades = forms().filter(|form| form.digits == most).count();
        let finest_decades = forms().filter(|form| form.last_place == finest).count();
        let may_be_fixed = finest_decades > longest_decades
            || (longest_decades == 1 && forms().any(|form| !form.has_exponent));
        (is_common && may_be_fixed && most + 3 > self.most_digits()).then_some(finest)
    }
}
