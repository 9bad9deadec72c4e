//! One real number, as any of the languages prints it.

use rug::ops::Pow;
use rug::{Integer, Rational};

/// Names of infinity, and then of NaN. A name stands before any that it starts with.
const INFINITE: [&str; 5] = ["infinity", "inf32", "inf", "1.#inf", "∞"];
const UNDEFINED: [&str; 8] = ["nan(ind)", "nan(snan)", "nan32", "nan", "na", "1.#qnan", "1.#snan", "1.#ind"];

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Finiteness {
    #[default]
    Finite,
    Infinite,
    Undefined,
}

/// A number as it is written: `whole`.`places` × 10^`exponent`.
#[derive(Debug, Clone, Copy, Default)]
pub struct Decimal<'a> {
    pub negative: bool,
    finiteness: Finiteness,
    whole: &'a [u8],
    pub places: &'a [u8],
    pub exponent: Option<i32>,
}

/// Where a number without its sign stands in the text. The empty span is a zero that was left out.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub length: u16,
    pub negative: bool,
}

impl Span {
    pub fn end(self) -> usize {
        self.start as usize + usize::from(self.length)
    }

    pub fn bytes(self, text: &str) -> &[u8] {
        &text.as_bytes()[self.start as usize..self.end()]
    }

    pub fn decimal(self, text: &str) -> Decimal<'_> {
        let unsigned = scan(self.bytes(text), b".,").unwrap_or_default().0;
        Decimal { negative: self.negative, ..unsigned }
    }

    /// Whether it is written with digits alone, as an index is.
    pub fn is_integer(self, text: &str) -> bool {
        self.bytes(text).iter().all(u8::is_ascii_digit)
    }
}

fn digits(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(bytes.len())]
}

/// The number without a sign that starts `bytes`, and its length. `marks` may stand for the decimal point.
pub fn scan<'a>(bytes: &'a [u8], marks: &[u8]) -> Option<(Decimal<'a>, usize)> {
    let whole = digits(bytes);
    let (places, length) = match &bytes[whole.len()..] {
        [b'.', b'#', ..] => return named(bytes),
        [b'.', rest @ ..] if marks.contains(&b'.') => (digits(rest), whole.len() + 1 + digits(rest).len()),
        [b',', rest @ ..] if marks.contains(&b',') && !digits(rest).is_empty() => {
            (digits(rest), whole.len() + 1 + digits(rest).len())
        }
        _ => (&bytes[..0], whole.len()),
    };
    if whole.is_empty() && places.is_empty() {
        return named(bytes);
    }
    let (exponent, more) = exponent(&bytes[length..], !places.is_empty()).unzip();
    Some((Decimal { whole, places, exponent, ..Decimal::default() }, length + more.unwrap_or(0)))
}

fn named(bytes: &[u8]) -> Option<(Decimal<'static>, usize)> {
    let starts = |name: &&&str| {
        bytes.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name.as_bytes()))
    };
    let infinite = INFINITE.iter().find(starts).map(|name| (Finiteness::Infinite, name.len()));
    let (finiteness, length) =
        infinite.or_else(|| UNDEFINED.iter().find(starts).map(|name| (Finiteness::Undefined, name.len())))?;
    // Old Microsoft libraries pad a name as they would a number: 1.#INF00e+000.
    let padding = if bytes[0] == b'1' { scan(&bytes[length..], b"").map_or(0, |zeros| zeros.1) } else { 0 };
    Some((Decimal { finiteness, ..Decimal::default() }, length + padding))
}

/// The exponent that starts `bytes`, and its length.
fn exponent(bytes: &[u8], after_places: bool) -> Option<(i32, usize)> {
    // D and Q are Fortran's, and f is Julia's for Float32.
    let letter = usize::from(b"eEdDqQf".contains(bytes.first()?));
    let (negative, sign) = match bytes[letter..] {
        [b'+', ..] => (false, 1),
        [b'-', ..] => (true, 1),
        [0xe2, 0x88, 0x92, ..] => (true, 3),
        _ => (false, 0),
    };
    let figures = digits(&bytes[letter + sign..]);
    let length = letter + sign + figures.len();
    // Fortran drops the letter to make room for a third digit: 0.1234-100. In 0.5-100i there is no exponent.
    let is_bare = || {
        let goes_on =
            |rest: &[u8]| rest.first().is_some_and(|next| next.is_ascii_alphabetic() || b".*".contains(next));
        after_places
            && sign == 1
            && figures.len() == 3
            && figures[0] != b'0'
            && !goes_on(bytes[length..].trim_ascii_start())
    };
    if figures.is_empty() || (letter == 0 && !is_bare()) {
        return None;
    }
    let size =
        figures.iter().fold(0, |size: i32, digit| (10 * size + i32::from(digit - b'0')).min(100_000_000));
    Some((if negative { -size } else { size }, length))
}

impl Decimal<'_> {
    pub fn is_finite(&self) -> bool {
        self.finiteness == Finiteness::Finite
    }

    /// The significant digits as characters, with any trailing zeros.
    pub fn digits(&self) -> impl Iterator<Item = u8> {
        self.whole.iter().chain(self.places).copied().skip_while(|digit| *digit == b'0')
    }

    pub fn trailing_zeros(&self) -> usize {
        self.whole.iter().chain(self.places).rev().take_while(|digit| **digit == b'0').count()
    }

    /// The power of ten of the last digit.
    pub fn last_place(&self) -> i32 {
        self.exponent.unwrap_or(0) - self.places.len() as i32
    }

    /// The digits as a whole number.
    pub fn significand(&self) -> Integer {
        if self.whole.len() + self.places.len() <= u128::MAX.ilog10() as usize {
            return self.digits().fold(0, |value: u128, digit| 10 * value + u128::from(digit - b'0')).into();
        }
        Integer::parse([self.whole, self.places].concat()).map(Integer::from).unwrap_or_default()
    }

    /// The exact value, if it is finite.
    pub fn to_rational(self) -> Option<Rational> {
        let size =
            self.is_finite().then(|| Rational::from(10).pow(self.last_place()) * self.significand())?;
        Some(if self.negative { -size } else { size })
    }

    /// The nearest f64.
    pub fn to_f64(self) -> f64 {
        let size = match self.finiteness {
            Finiteness::Infinite => f64::INFINITY,
            Finiteness::Undefined => f64::NAN,
            Finiteness::Finite => {
                let mut plain = Vec::with_capacity(self.whole.len() + self.places.len() + 16);
                for piece in
                    [&b"0"[..], self.whole, self.places, if self.last_place() < 0 { b"e-" } else { b"e+" }]
                {
                    plain.extend_from_slice(piece);
                }
                let power = self.last_place().unsigned_abs();
                plain.extend(
                    (0..=power.checked_ilog10().unwrap_or(0))
                        .rev()
                        .map(|k| b'0' + (power / 10u32.pow(k) % 10) as u8),
                );
                str::from_utf8(&plain).ok().and_then(|plain| plain.parse().ok()).unwrap_or(f64::NAN)
            }
        };
        if self.negative { -size } else { size }
    }
}
