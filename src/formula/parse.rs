//! Reading a formula, by recursive descent:
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed }
//! signed  = ("+" | "-") signed | atom [ ("^" | "**") signed ]
//! atom    = number ["pi"] | name | function "(" sum ")" | "(" sum ")"
//! ```

use super::expression::{Coordinate, Expression, Function, Operator, Term, TermId};
use crate::error::suggestion;
use crate::limits;
use crate::number::Exact;

type Symbols = &'static [(&'static str, Term)];

const SYMBOLS: Symbols = &[
    ("x", Term::Coordinate(Coordinate::X)),
    ("y", Term::Coordinate(Coordinate::Y)),
    ("t", Term::Coordinate(Coordinate::T)),
    ("i", Term::I),
    ("pi", Term::Pi),
    ("π", Term::Pi),
];

/// The error starts with the column, which counts characters from 1.
pub fn parse(text: &str) -> Result<Expression, String> {
    parse_with(text, SYMBOLS)
}

/// A time step in terms of the grid. The expression has x for h, and t for J.
#[cfg(feature = "cli")]
pub fn parse_step(text: &str) -> Result<Expression, String> {
    const GRID: Symbols = &[
        ("h", Term::Coordinate(Coordinate::X)),
        ("J", Term::Coordinate(Coordinate::T)),
        ("pi", Term::Pi),
        ("π", Term::Pi),
    ];
    parse_with(text, GRID)
}

fn parse_with(text: &str, symbols: Symbols) -> Result<Expression, String> {
    if text.chars().count() > limits::FORMULA_LENGTH {
        return Err(format!("a formula may have at most {} characters", limits::FORMULA_LENGTH));
    }
    let letters = text.chars().map(|letter| if letter == '−' { '-' } else { letter }).collect();
    let mut parser = Parser { symbols, letters, at: 0, depth: 0, expression: Expression::default() };
    parser.expression.root = parser.sum()?;
    parser.expression.written = parser.expression.terms.len();
    match parser.peek() {
        None => Ok(parser.expression),
        Some(_) => Err(parser.expected("an operator")),
    }
}

struct Parser {
    symbols: Symbols,
    letters: Vec<char>,
    at: usize,
    depth: usize,
    expression: Expression,
}

fn at_index(index: usize, cause: impl std::fmt::Display) -> String {
    format!("column {}: {cause}", index + 1)
}

impl Parser {
    /// The next character that is no space.
    fn peek(&mut self) -> Option<char> {
        self.take_while(char::is_whitespace);
        self.letters.get(self.at).copied()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let run: String = self.letters[self.at..].iter().take_while(|&&letter| wanted(letter)).collect();
        self.at += run.chars().count();
        run
    }

    fn is_next(&mut self, sign: &str) -> bool {
        self.peek();
        self.letters[self.at..].iter().copied().take(sign.len()).eq(sign.chars())
    }

    /// Takes one of the signs if it is next, and gives its meaning and its column.
    fn take<T: Copy>(&mut self, signs: &[(&str, T)]) -> Option<(T, usize)> {
        let (sign, meaning) = signs.iter().find(|(sign, _)| self.is_next(sign))?;
        let column = self.at + 1;
        self.at += sign.len();
        Some((*meaning, column))
    }

    fn expected(&mut self, wanted: &str) -> String {
        let found = match self.peek() {
            None => "the end".into(),
            Some('j') => "'j'; the imaginary unit is i, as in 2*i".into(),
            Some(letter) if letter.is_alphanumeric() || letter == '(' => {
                format!("{letter:?}; a product needs its *")
            }
            Some(letter) => format!("{letter:?}"),
        };
        at_index(self.at, format!("expected {wanted}, found {found}"))
    }

    /// Operands with these signs between them, grouped from the left.
    fn chain(
        &mut self,
        signs: &[(&str, Operator)],
        operand: fn(&mut Self) -> Result<TermId, String>,
    ) -> Result<TermId, String> {
        let mut left = operand(self)?;
        while let Some((operator, column)) = self.take(signs) {
            let right = operand(self)?;
            left = self.expression.add(Term::Binary(operator, left, right), column);
        }
        Ok(left)
    }

    fn sum(&mut self) -> Result<TermId, String> {
        self.chain(&[("+", Operator::Add), ("-", Operator::Subtract)], Self::product)
    }

    fn product(&mut self) -> Result<TermId, String> {
        self.chain(&[("*", Operator::Multiply), ("/", Operator::Divide)], Self::signed)
    }

    /// A power binds more tightly than the sign before it, so −x^2 is −(x²).
    fn signed(&mut self) -> Result<TermId, String> {
        if self.depth > limits::FORMULA_DEPTH {
            let cause = format!("brackets, signs and powers may nest {} deep", limits::FORMULA_DEPTH);
            return Err(at_index(self.at, cause));
        }
        self.depth += 1;
        let mut id;
        if let Some((is_minus, column)) = self.take(&[("+", false), ("-", true)]) {
            id = self.signed()?;
            if is_minus {
                id = self.expression.add(Term::Negative(id), column);
            }
        } else {
            id = self.atom()?;
            if let Some((power, column)) = self.take(&[("^", Operator::Power), ("**", Operator::Power)]) {
                let exponent = self.signed()?;
                id = self.expression.add(Term::Binary(power, id, exponent), column);
            }
        }
        self.depth -= 1;
        Ok(id)
    }

    fn atom(&mut self) -> Result<TermId, String> {
        match self.peek() {
            Some('(') => self.bracketed(),
            Some('0'..='9' | '.') => self.number(),
            Some(letter) if letter.is_alphabetic() => self.name(),
            _ => Err(self.expected("a number, a name or '('")),
        }
    }

    fn bracketed(&mut self) -> Result<TermId, String> {
        self.at += 1;
        let opening = self.at;
        let inside = self.sum()?;
        match self.take(&[(")", ())]) {
            Some(_) => Ok(inside),
            None => Err(self.expected(&format!("the ')' for column {opening}"))),
        }
    }

    fn name(&mut self) -> Result<TermId, String> {
        let (start, name) =
            (self.at, self.take_while(|letter| letter.is_ascii_digit() || letter.is_alphabetic()));
        if let Some((_, symbol)) = self.symbols.iter().find(|symbol| symbol.0 == name) {
            return Ok(self.expression.add(symbol.clone(), start + 1));
        }
        let Some((_, function)) = Function::NAMED.into_iter().find(|named| named.0 == name) else {
            let symbols = self.symbols.iter().map(|symbol| symbol.0).filter(|name| name.is_ascii());
            let known: Vec<&str> = symbols.chain(Function::NAMED.map(|named| named.0)).collect();
            return Err(at_index(start, format!("unknown name {name:?}; {}", suggestion(&name, &known))));
        };
        if self.peek() != Some('(') {
            return Err(at_index(self.at, format!("{name} needs its argument in round brackets")));
        }
        let argument = self.bracketed()?;
        Ok(self.expression.add(Term::Call(function, argument), start + 1))
    }

    fn number(&mut self) -> Result<TermId, String> {
        let start = self.at;
        self.take_while(|letter| letter.is_ascii_digit() || letter == '.');
        if let ['e' | 'E', '+' | '-', '0'..='9', ..] | ['e' | 'E', '0'..='9', ..] = self.letters[self.at..] {
            self.at += 2;
            self.take_while(|letter| letter.is_ascii_digit());
        }
        let digits: String = self.letters[start..self.at].iter().collect();
        let value = Exact::read(&digits).map_err(|cause| at_index(start, cause))?;
        let fraction = self.expression.add(Term::Fraction(value.parts()[0].clone()), start + 1);
        if !matches!(self.letters[self.at..], ['p', 'i', ..] | ['π', ..]) {
            return Ok(fraction);
        }
        // A case writes 3pi/4, and so may a formula. But people differ on what 1/2pi and 2pi^2 mean.
        let pi = self.name()?;
        let before: String = self.letters[..start].iter().collect();
        let before = before.trim_end_matches(|letter: char| letter.is_whitespace() || "+-".contains(letter));
        if before.ends_with(['/', '^']) || before.ends_with("**") || self.is_next("^") || self.is_next("**") {
            return Err(at_index(
                start,
                format!("{digits}pi can be read in two ways here; use * and brackets"),
            ));
        }
        Ok(self.expression.add(Term::Binary(Operator::Multiply, fraction, pi), start + 1))
    }
}
