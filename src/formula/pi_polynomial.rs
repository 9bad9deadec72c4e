//! Sums of powers of π with rational factors. Arithmetic on the coordinates stays among these, so that a cosine
//! can tell when its argument is a rational multiple of π.

use std::collections::BTreeMap;

use rug::Rational;

use super::expression::is_small;
use crate::number::Exact;

/// The highest power of π that is followed, and the negative of the lowest.
const DEGREE: i32 = 4;

/// The factor of each power, none of them zero. An operation gives `None` if its result is not one of these.
#[derive(Debug, Clone)]
pub struct PiPolynomial(BTreeMap<i32, Rational>);

impl PiPolynomial {
    fn sum_of(terms: impl Iterator<Item = (i32, Rational)>) -> Option<Self> {
        let mut factors = BTreeMap::<i32, Rational>::new();
        terms.for_each(|(power, factor)| *factors.entry(power).or_default() += factor);
        factors.retain(|_, factor| !factor.is_zero());
        factors
            .iter()
            .all(|(power, factor)| power.abs() <= DEGREE && is_small(factor))
            .then_some(Self(factors))
    }

    pub fn new(value: &Exact) -> Option<Self> {
        Self::sum_of((0..).zip(value.parts().map(Rational::clone)))
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        Self::sum_of(self.0.clone().into_iter().chain(other.0.clone()))
    }

    pub fn negative(&self) -> Self {
        Self(self.0.iter().map(|(&power, factor)| (power, -factor.clone())).collect())
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        Self::sum_of(
            self.0.iter().flat_map(|(p, a)| other.0.iter().map(move |(q, b)| (p + q, a.clone() * b))),
        )
    }

    pub fn inverse(&self) -> Option<Self> {
        let (power, factor) = self.0.first_key_value().filter(|_| self.0.len() == 1)?;
        Some(Self([(-power, factor.clone().recip())].into()))
    }

    /// The q for which this is q·π^power.
    pub fn multiple_of(&self, power: i32) -> Option<Rational> {
        self.0.keys().all(|&other| other == power).then(|| self.factor(power))
    }

    pub fn to_exact(&self) -> Option<Exact> {
        let is_linear = self.0.keys().all(|power| (0..=1).contains(power));
        is_linear.then(|| Exact::from(self.factor(0)).plus(&Exact::pi_times(self.factor(1))))
    }

    fn factor(&self, power: i32) -> Rational {
        self.0.get(&power).cloned().unwrap_or_default()
    }
}
