//! A formula as text that both this crate and Python read.

use super::expression::{Coordinate, Expression, Function, Operator, Term, TermId};

/// The most bytes in the texts of all terms together. Text repeats what an [`Expression`] shares.
const BUDGET: usize = 64 << 20;

/// How tightly the text of a term holds together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

impl Expression {
    /// The text, with `time` standing for t; `None` if it is too long.
    pub fn text(&self, time: &str) -> Option<String> {
        let (mut texts, mut bytes) = (vec![(String::new(), Binding::Atom); self.root + 1], 0);
        for id in self.needed() {
            let operand = |id: TermId, least: Binding| match &texts[id] {
                (text, binding) if *binding < least => format!("({text})"),
                (text, _) => text.clone(),
            };
            texts[id] = match self.terms[id] {
                Term::Fraction(ref value) if *value < 0 => (value.to_string(), Binding::Sum),
                Term::Fraction(ref value) if value.is_integer() => (value.to_string(), Binding::Atom),
                Term::Fraction(ref value) => (value.to_string(), Binding::Product),
                Term::Pi => ("pi".into(), Binding::Atom),
                Term::I => ("i".into(), Binding::Atom),
                Term::Coordinate(Coordinate::X) => ("x".into(), Binding::Atom),
                Term::Coordinate(Coordinate::Y) => ("y".into(), Binding::Atom),
                Term::Coordinate(Coordinate::T) => (time.into(), Binding::Atom),
                Term::Negative(a) => (format!("-{}", operand(a, Binding::Product)), Binding::Sum),
                // NumPy has no sech.
                Term::Call(Function::Sech, a) => (format!("1/cosh({})", texts[a].0), Binding::Product),
                Term::Call(function, a) => (format!("{}({})", function.name(), texts[a].0), Binding::Atom),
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
            };
            bytes += texts[id].0.len();
            if bytes > BUDGET {
                return None;
            }
        }
        texts.pop().map(|(text, _)| text)
    }
}
