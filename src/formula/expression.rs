//! A formula as a list of operations, each on earlier ones. Nothing that walks it needs to recurse.

use std::collections::HashMap;

use rug::Rational;

use crate::number::Elementary;

/// Fractions of more bits than this are left to floating point, so that no formula makes them grow without end.
const FRACTION_BITS: u32 = 8192;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Coordinate {
    X,
    Y,
    T,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Function {
    Elementary(Elementary),
    Tan,
    Sech,
}

impl Function {
    pub const NAMED: [(&str, Self); 12] = [
        ("exp", Self::Elementary(Elementary::Exp)),
        ("log", Self::Elementary(Elementary::Log)),
        ("sqrt", Self::Elementary(Elementary::Sqrt)),
        ("sin", Self::Elementary(Elementary::Sin)),
        ("cos", Self::Elementary(Elementary::Cos)),
        ("tan", Self::Tan),
        ("sinh", Self::Elementary(Elementary::Sinh)),
        ("cosh", Self::Elementary(Elementary::Cosh)),
        ("tanh", Self::Elementary(Elementary::Tanh)),
        ("sech", Self::Sech),
        ("abs", Self::Elementary(Elementary::Abs)),
        ("conj", Self::Elementary(Elementary::Conj)),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED.iter().find(|named| named.1 == self).map_or("", |named| named.0)
    }
}

/// The place of a term in its [`Expression`].
pub type TermId = usize;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Term {
    Fraction(Rational),
    Pi,
    I,
    Coordinate(Coordinate),
    Negative(TermId),
    Binary(Operator, TermId, TermId),
    Call(Function, TermId),
}

impl Term {
    pub fn operands(&self) -> impl Iterator<Item = TermId> + use<> {
        let pair = match *self {
            Self::Binary(_, left, right) => [Some(left), Some(right)],
            Self::Negative(only) | Self::Call(_, only) => [Some(only), None],
            _ => [None, None],
        };
        pair.into_iter().flatten()
    }
}

pub fn is_small(fraction: &Rational) -> bool {
    fraction.numer().significant_bits() + fraction.denom().significant_bits() <= FRACTION_BITS
}

/// Equal terms are held once, so a derivative is only a few times as long as its formula.
#[derive(Debug, Clone, Default)]
pub struct Expression {
    pub terms: Vec<Term>,
    /// For each term, the column of the formula that it comes from.
    pub columns: Vec<usize>,
    /// The term that is the formula's value.
    pub root: TermId,
    /// How many of the terms were read from the text, and not derived.
    pub written: usize,
    known: HashMap<Term, TermId>,
}

impl Expression {
    /// Adds a term, or finds a simpler one with the same value.
    pub fn add(&mut self, term: Term, column: usize) -> TermId {
        use Operator::{Add, Divide, Multiply, Power, Subtract};
        let term = match term {
            Term::Binary(Add | Subtract, kept, zero) if self.equals(zero, 0) => return kept,
            Term::Binary(Add, zero, kept) if self.equals(zero, 0) => return kept,
            Term::Binary(Multiply | Divide | Power, kept, one) if self.equals(one, 1) => return kept,
            Term::Binary(Multiply, one, kept) if self.equals(one, 1) => return kept,
            Term::Binary(Multiply, a, b) if self.equals(a, 0) || self.equals(b, 0) => {
                Term::Fraction(0.into())
            }
            Term::Binary(Power, _, zero) if self.equals(zero, 0) => Term::Fraction(1.into()),
            _ => match (self.folded(&term), term) {
                (Some(fraction), _) => Term::Fraction(fraction),
                (None, Term::Binary(Subtract, zero, b)) if self.equals(zero, 0) => Term::Negative(b),
                (None, term) => term,
            },
        };
        *self.known.entry(term).or_insert_with_key(|term| {
            self.terms.push(term.clone());
            self.columns.push(column);
            self.terms.len() - 1
        })
    }

    pub fn equals(&self, id: TermId, whole: i32) -> bool {
        self.fraction(id).is_some_and(|fraction| *fraction == whole)
    }

    pub fn fraction(&self, id: TermId) -> Option<&Rational> {
        if let Term::Fraction(fraction) = &self.terms[id] { Some(fraction) } else { None }
    }

    /// The value of arithmetic on fractions.
    fn folded(&self, term: &Term) -> Option<Rational> {
        let (operator, a, b) = match *term {
            Term::Negative(a) => return Some(-self.fraction(a)?.clone()),
            Term::Binary(operator, a, b) => (operator, self.fraction(a)?.clone(), self.fraction(b)?),
            _ => return None,
        };
        let value = match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide if !b.is_zero() => a / b,
            Operator::Divide | Operator::Power => return None,
        };
        is_small(&value).then_some(value)
    }

    /// The first `kept` terms and those that the root needs, in order.
    pub fn needed(&self, kept: usize) -> Vec<TermId> {
        let mut is_needed: Vec<_> = (0..self.terms.len()).map(|id| id < kept || id == self.root).collect();
        for id in (0..self.terms.len()).rev() {
            if is_needed[id] {
                self.terms[id].operands().for_each(|operand| is_needed[operand] = true);
            }
        }
        (0..self.terms.len()).filter(|&id| is_needed[id]).collect()
    }
}
