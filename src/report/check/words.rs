//! The numbers and places of a check, as text.

use std::f64::consts::LOG10_2;

use rug::float::Round;
use rug::{Complex, Float};

use crate::check::{Line, Region, Selection};
use crate::formats::Resolution;
use crate::number::Magnitude;
use crate::report::figures::scientific;

pub fn ratio(value: f64) -> String {
    match value {
        ..10.0 => format!("{value:.2}").trim_end_matches('0').trim_end_matches('.').into(),
        ..1e4 => format!("{value:.0}"),
        f64::INFINITY => "infinite".into(),
        _ => format!("{value:.1e}"),
    }
}

pub fn size(value: Magnitude) -> String {
    scientific(&value.to_float(), Some(2))
}

/// A bound, which is not rounded down.
pub fn bound(value: Magnitude) -> String {
    let (digits, exponent) = match value.to_float().to_sign_string_exp_round(10, Some(2), Round::Up) {
        (_, digits, Some(exponent)) => (digits, exponent - 1),
        _ => return size(value),
    };
    format!("{}.{}e{exponent}", &digits[..1], &digits[1..])
}

pub fn region(region: Region) -> String {
    let line = |line: Line| match line {
        Line::J(j) => format!("j = {j}"),
        Line::M(m) => format!("m = {m}"),
    };
    match region {
        Region::Node((j, m)) => format!("node ({j}, {m})"),
        Region::Corner((j, m)) => format!("corner ({j}, {m})"),
        Region::Corners => "corners".into(),
        Region::Edge(edge) => format!("edge {}", line(edge)),
        Region::Boundary => "boundary".into(),
        Region::Line(inside) => format!("line {}", line(inside)),
        Region::Lines(low, high) => format!("lines {} and {}", line(low), line(high)),
        Region::Scattered => "scattered nodes".into(),
        Region::Interior => "interior".into(),
        Region::Everywhere => "everywhere".into(),
    }
}

pub fn levels(Selection { first, last, stride }: Selection) -> String {
    match stride {
        _ if first == last => format!("level {last}"),
        1 => format!("levels {first} to {last}"),
        _ => format!("levels {first} to {last} in strides of {stride}"),
    }
}

pub fn resolution(resolution: Resolution) -> String {
    match resolution {
        Resolution { absolute: Some(place), .. } => format!("{:.0} decimal places", -place * LOG10_2 + 0.0),
        Resolution { relative, .. } if relative.fract() == 0.0 => format!("{} bits", 1.0 - relative),
        Resolution { relative, .. } => format!("{:.0} digits", 1.0 - relative * LOG10_2),
    }
}

/// Both values, with enough digits to show how they differ.
pub fn values(observed: &Complex, expected: Option<&Complex>) -> (String, Option<String>) {
    let exponent = |z: &Complex| z.real().get_exp().max(z.imag().get_exp());
    let shared_bits =
        expected.and_then(|expected| Some(exponent(observed)? - exponent(&(observed.clone() - expected))?));
    let digits = Some(4 + (f64::from(shared_bits.unwrap_or(0)) * LOG10_2).max(2.0) as u32);
    let text = |z: &Complex| {
        let sign = if z.imag().is_sign_negative() { '-' } else { '+' };
        let part = |part: Float| if part.is_nan() { "NaN".into() } else { scientific(&part, digits) };
        format!("{} {sign} {}i", part(z.real().clone()), part(z.imag().clone().abs()))
    };
    (text(observed), expected.map(text))
}
