//! A formula as a Python expression in NumPy's names, which has the values that this crate gives it.

use super::expression::{Coordinate, Expression, Function, Operator, Term, TermId};
use crate::limits;
use crate::number::Elementary;

/// How tightly the text of a term holds together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

impl Expression {
    /// The text, with `time` standing for t. Text repeats the terms that an expression shares, so a long one names
    /// each term instead: `[v0 := x, v1 := v0*v0][-1]`.
    pub fn text(&self, time: &str) -> String {
        let (needed, mut texts) = (self.needed(0), vec![(String::new(), Binding::Atom); self.root + 1]);
        let is_short = needed.iter().all(|&id| {
            texts[id] = self.term_text(id, time, |id| texts[id].clone());
            texts[id].0.len() <= limits::FORMULA_LENGTH
        });
        if is_short {
            return texts.swap_remove(self.root).0;
        }
        let step = |&id: &TermId| {
            format!("v{id} := {}", self.term_text(id, time, |id| (format!("v{id}"), Binding::Atom)).0)
        };
        format!("[{}][-1]", needed.iter().map(step).collect::<Vec<_>>().join(", "))
    }

    fn term_text(
        &self,
        id: TermId,
        time: &str,
        text: impl Fn(TermId) -> (String, Binding),
    ) -> (String, Binding) {
        let operand = |id: TermId, least: Binding| match text(id) {
            (text, binding) if binding < least => format!("({text})"),
            (text, _) => text,
        };
        // NumPy takes roots and logarithms of negative numbers only as complex ones, and −0 would pick the other side.
        let for_cut = |id: TermId| match self.fraction(id) {
            Some(value) if *value > 0 => format!("({})", text(id).0),
            _ => format!("({} + 0*i)", text(id).0),
        };
        match self.terms[id] {
            // NumPy takes no large whole number, and raises none to a negative power.
            Term::Fraction(ref value) if value.is_integer() => {
                (format!("{value}.0"), if *value < 0 { Binding::Sum } else { Binding::Atom })
            }
            Term::Fraction(ref value) => {
                (value.to_string(), if *value < 0 { Binding::Sum } else { Binding::Product })
            }
            Term::Pi => ("pi".into(), Binding::Atom),
            Term::I => ("i".into(), Binding::Atom),
            Term::Coordinate(Coordinate::X) => ("x".into(), Binding::Atom),
            Term::Coordinate(Coordinate::Y) => ("y".into(), Binding::Atom),
            Term::Coordinate(Coordinate::T) => (time.into(), Binding::Atom),
            Term::Negative(a) => (format!("-{}", operand(a, Binding::Product)), Binding::Sum),
            // NumPy has no sech.
            Term::Call(Function::Sech, a) => (format!("1/cosh({})", text(a).0), Binding::Product),
            Term::Call(function @ Function::Elementary(Elementary::Sqrt | Elementary::Log), a) => {
                (format!("{}{}", function.name(), for_cut(a)), Binding::Atom)
            }
            Term::Call(function, a) => (format!("{}({})", function.name(), text(a).0), Binding::Atom),
            Term::Binary(Operator::Power, a, b)
                if !self.fraction(b).is_some_and(|power| power.is_integer()) =>
            {
                (format!("{}**{}", for_cut(a), operand(b, Binding::Atom)), Binding::Power)
            }
            Term::Binary(operator, a, b) => {
                let (sign, binding, left, right) = match operator {
                    Operator::Add => (" + ", Binding::Sum, Binding::Sum, Binding::Product),
                    Operator::Subtract => (" - ", Binding::Sum, Binding::Sum, Binding::Product),
                    Operator::Multiply => ("*", Binding::Product, Binding::Product, Binding::Power),
                    Operator::Divide => ("/", Binding::Product, Binding::Product, Binding::Power),
                    Operator::Power => ("**", Binding::Power, Binding::Atom, Binding::Atom),
                };
                (format!("{}{sign}{}", operand(a, left), operand(b, right)), binding)
            }
        }
    }
}
