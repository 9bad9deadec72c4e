//! Derivatives of a formula, by the rules of calculus.

use super::expression::Operator::{self, Add, Divide, Multiply, Power, Subtract};
use super::expression::{Coordinate, Expression, Function, Term, TermId};
use crate::number::Elementary::{self, Abs, Conj, Cos, Cosh, Exp, Log, Sin, Sinh, Sqrt, Tanh};

impl Expression {
    /// ∂u/∂v, where u is this formula.
    pub fn derivative(&self, v: Coordinate) -> Self {
        let mut result = self.clone();
        result.root = result.differentiate(self.root, v);
        result
    }

    /// Δu.
    pub fn laplacian(&self) -> Self {
        let mut result = self.clone();
        let [xx, yy] = [Coordinate::X, Coordinate::Y].map(|v| {
            let first = result.differentiate(self.root, v);
            result.differentiate(first, v)
        });
        result.root = result.add(Term::Binary(Add, xx, yy), 1);
        result
    }

    /// i·u_t + Δu.
    pub fn linear_part(&self) -> Self {
        let mut result = self.laplacian();
        let (i, u_t) = (result.add(Term::I, 1), result.differentiate(self.root, Coordinate::T));
        let i_u_t = result.add(Term::Binary(Multiply, i, u_t), 1);
        result.root = result.add(Term::Binary(Add, i_u_t, result.root), 1);
        result
    }

    fn differentiate(&mut self, of: TermId, v: Coordinate) -> TermId {
        let [zero, one] = [0, 1].map(|whole| self.add(Term::Fraction(whole.into()), 1));
        let mut slopes = vec![zero; of + 1];
        for id in 0..=of {
            let (term, column) = (self.terms[id].clone(), self.columns[id]);
            let mut rules = Rules { expression: self, column };
            slopes[id] = match term {
                Term::Coordinate(other) if other == v => one,
                _ if term.operands().all(|operand| slopes[operand] == zero) => zero,
                Term::Negative(a) => rules.add(Term::Negative(slopes[a])),
                Term::Binary(operator, a, b) => rules.of_binary(id, operator, [a, b], [slopes[a], slopes[b]]),
                Term::Call(function, a) => rules.of_call(id, function, a, slopes[a]),
                Term::Fraction(_) | Term::Pi | Term::I | Term::Coordinate(_) => zero,
            };
        }
        slopes[of]
    }
}

/// Adds the terms of one rule, under the column of what is differentiated.
struct Rules<'a> {
    expression: &'a mut Expression,
    column: usize,
}

impl Rules<'_> {
    fn add(&mut self, term: Term) -> TermId {
        self.expression.add(term, self.column)
    }

    fn whole(&mut self, value: i32) -> TermId {
        self.add(Term::Fraction(value.into()))
    }

    fn join(&mut self, a: TermId, operator: Operator, b: TermId) -> TermId {
        self.add(Term::Binary(operator, a, b))
    }

    fn call(&mut self, function: Elementary, a: TermId) -> TermId {
        self.add(Term::Call(Function::Elementary(function), a))
    }

    /// a·b + c·d.
    fn sum_of_products(&mut self, [a, b]: [TermId; 2], [c, d]: [TermId; 2]) -> TermId {
        let (first, second) = (self.join(a, Multiply, b), self.join(c, Multiply, d));
        self.join(first, Add, second)
    }

    /// The derivative of `value`, which is a ∘ b.
    fn of_binary(
        &mut self,
        value: TermId,
        operator: Operator,
        [a, b]: [TermId; 2],
        [da, db]: [TermId; 2],
    ) -> TermId {
        match operator {
            Add | Subtract => self.join(da, operator, db),
            Multiply => self.sum_of_products([da, b], [a, db]),
            // (a/b)′ = (a′ − (a/b)·b′)/b.
            Divide => {
                let correction = self.join(value, Multiply, db);
                let above = self.join(da, Subtract, correction);
                self.join(above, Divide, b)
            }
            // (aᵇ)′ = b·a^(b−1)·a′ + aᵇ·log a·b′.
            Power => {
                let one = self.whole(1);
                let exponent = self.join(b, Subtract, one);
                let (lower, log) = (self.join(a, Power, exponent), self.call(Log, a));
                let (by_base, by_exponent) = (self.join(b, Multiply, lower), self.join(value, Multiply, log));
                self.sum_of_products([by_base, da], [by_exponent, db])
            }
        }
    }

    /// The derivative of `value`, which is function(a).
    fn of_call(&mut self, value: TermId, function: Function, a: TermId, da: TermId) -> TermId {
        let two = self.whole(2);
        let outer = match function {
            Function::Elementary(Exp) => value,
            Function::Elementary(Sin) => self.call(Cos, a),
            Function::Elementary(Sinh) => self.call(Cosh, a),
            Function::Elementary(Cosh) => self.call(Sinh, a),
            Function::Elementary(Cos) => {
                let sin = self.call(Sin, a);
                self.add(Term::Negative(sin))
            }
            Function::Elementary(Tanh) => {
                let sech = self.add(Term::Call(Function::Sech, a));
                self.join(sech, Power, two)
            }
            Function::Tan => {
                let (one, square) = (self.whole(1), self.join(value, Power, two));
                self.join(one, Add, square)
            }
            Function::Sech => {
                let (negative, tanh) = (self.add(Term::Negative(value)), self.call(Tanh, a));
                self.join(negative, Multiply, tanh)
            }
            Function::Elementary(Log) => return self.join(da, Divide, a),
            Function::Elementary(Conj) => return self.call(Conj, da),
            Function::Elementary(Sqrt) => {
                let twice = self.join(two, Multiply, value);
                return self.join(da, Divide, twice);
            }
            // |a|′ = (ā·a′ + a·ā′)/2|a|.
            Function::Elementary(Abs) => {
                let (bar, d_bar) = (self.call(Conj, a), self.call(Conj, da));
                let (above, twice) =
                    (self.sum_of_products([bar, da], [a, d_bar]), self.join(two, Multiply, value));
                return self.join(above, Divide, twice);
            }
        };
        self.join(outer, Multiply, da)
    }
}
