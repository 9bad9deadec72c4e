//! A formula's values on a square grid. A term in x alone is computed once a row, and not once a node.

use rayon::prelude::*;

use super::expression::{Coordinate, Expression, Function, Term, TermId};
use super::value::{Undefined, Value};
use crate::case::entry::Entry;
use crate::error::{Error, Result};
use crate::number::{Exact, Matrix, Number};

/// An expression, and the key of the case that it comes from.
#[derive(Debug, Clone)]
pub struct Formula {
    pub expression: Expression,
    pub entry: Entry,
    /// Whether it is made of derivatives of what the user wrote.
    pub is_derived: bool,
}

/// Which variables a term holds.
#[derive(Debug, Clone, Copy, Default)]
struct Dependence {
    x: bool,
    y: bool,
    t: bool,
}

/// For each term, its one value or its values along an axis; nothing for a term in both x and y.
type Tables<N> = Vec<Vec<Value<N>>>;

/// A formula on the nodes `axis` × `axis`, at one precision.
pub struct Sampler<N> {
    formula: Formula,
    axis: Vec<Exact>,
    bits: u32,
    needed: Vec<TermId>,
    dependence: Vec<Dependence>,
    /// The terms without t.
    steady: Tables<N>,
}

impl<N: Number> Sampler<N> {
    pub fn new(formula: &Formula, axis: &[Exact], bits: u32) -> Result<Self> {
        let mut dependence = Vec::<Dependence>::new();
        for term in &formula.expression.terms {
            let is = |variable| *term == Term::Coordinate(variable);
            let own = Dependence { x: is(Coordinate::X), y: is(Coordinate::Y), t: is(Coordinate::T) };
            let union =
                |a: Dependence, b: Dependence| Dependence { x: a.x | b.x, y: a.y | b.y, t: a.t | b.t };
            dependence.push(term.operands().map(|id| dependence[id]).fold(own, union));
        }
        let (formula, needed) = (formula.clone(), formula.expression.needed());
        let mut sampler = Self { formula, axis: axis.into(), bits, needed, dependence, steady: Vec::new() };
        sampler.steady = sampler.tables(None)?;
        Ok(sampler)
    }

    /// The values at time `t`, with the first index along x.
    pub fn at(&self, t: &Exact) -> Result<Matrix<N>> {
        let (tables, side) = (self.tables(Some(t))?, self.axis.len());
        let is_mixed = |id: &TermId| self.dependence[*id].x && self.dependence[*id].y;
        let mixed: Vec<TermId> = self.needed.iter().copied().filter(is_mixed).collect();
        let row = |j: usize| {
            let mut own: Vec<Option<Value<N>>> = vec![None; tables.len()];
            let node = |m: usize| {
                for &id in &mixed {
                    let operand =
                        |id: TermId| own[id].as_ref().unwrap_or_else(|| self.look_up(&tables, id, (j, m)));
                    own[id] = Some(self.value(id, (j, m), Some(t), operand)?);
                }
                let root = self.formula.expression.root;
                Ok(own[root].as_ref().unwrap_or_else(|| self.look_up(&tables, root, (j, m))).number.clone())
            };
            (0..side).map(node).collect::<Result<Vec<N>>>()
        };
        // The rows are gathered before any error is taken, so that it is always the first.
        let rows: Vec<_> = (0..side).into_par_iter().with_min_len(16).map(row).collect();
        Matrix::from_entries(rows.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    }

    /// The terms with t at this time or, with no time, those without t.
    fn tables(&self, t: Option<&Exact>) -> Result<Tables<N>> {
        let mut tables = vec![Vec::new(); self.formula.expression.root + 1];
        for &id in &self.needed {
            let on = self.dependence[id];
            if on.t == t.is_some() && !(on.x && on.y) {
                let count = if on.x || on.y { self.axis.len() } else { 1 };
                let value = |k| self.value(id, (k, k), t, |operand| self.look_up(&tables, operand, (k, k)));
                tables[id] = (0..count).map(value).collect::<Result<_>>()?;
            }
        }
        Ok(tables)
    }

    fn look_up<'a>(&'a self, tables: &'a Tables<N>, id: TermId, (j, m): (usize, usize)) -> &'a Value<N> {
        let table = if tables[id].is_empty() { &self.steady[id] } else { &tables[id] };
        match self.dependence[id] {
            Dependence { x: true, .. } => &table[j],
            Dependence { y: true, .. } => &table[m],
            _ => &table[0],
        }
    }

    fn value<'a>(
        &self,
        id: TermId,
        (j, m): (usize, usize),
        t: Option<&Exact>,
        operand: impl Fn(TermId) -> &'a Value<N>,
    ) -> Result<Value<N>> {
        let (bits, exact) = (self.bits, |value: &Exact| Ok(Value::exact(value, self.bits)));
        let value = match self.formula.expression.terms[id] {
            Term::Fraction(ref fraction) => exact(&fraction.clone().into()),
            Term::Pi => exact(&Exact::pi_times(1)),
            Term::I => Ok(Value::rounded(N::fraction(1, 1, bits).times_i())),
            Term::Coordinate(Coordinate::X) => exact(&self.axis[j]),
            Term::Coordinate(Coordinate::Y) => exact(&self.axis[m]),
            Term::Coordinate(Coordinate::T) => exact(&t.cloned().unwrap_or_default()),
            Term::Negative(a) => Ok(operand(a).negative()),
            Term::Binary(operator, a, b) => operand(a).binary(operator, operand(b), bits),
            Term::Call(function, a) => operand(a).call(function, bits),
        };
        match value {
            Ok(value) if value.number.is_finite() => Ok(value),
            other => Err(self.error(id, (j, m), t, other.err().unwrap_or(Undefined::NotFinite))),
        }
    }

    #[cold]
    fn error(&self, id: TermId, (j, m): (usize, usize), t: Option<&Exact>, why: Undefined) -> Error {
        let (Formula { expression, entry, is_derived }, on) = (&self.formula, self.dependence[id]);
        let coordinates = [
            ("x", on.x.then(|| &self.axis[j])),
            ("y", on.y.then(|| &self.axis[m])),
            ("t", t.filter(|_| on.t)),
        ];
        let known: Vec<_> =
            coordinates.iter().filter_map(|(name, value)| Some(format!("{name} = {}", (*value)?))).collect();
        let place = if known.is_empty() { String::new() } else { format!(" at {}", known.join(", ")) };
        let column = expression.columns[id];
        match why {
            Undefined::NotFinite => {
                let subject = if *is_derived { "this, or a derivative of it," } else { "this" };
                entry.error(format!("column {column}: {subject} is undefined or out of range{place}"))
            }
            // The search for a precision fills in the digits.
            Undefined::Unbounded(function) => Error::Uncertified {
                digits: 0,
                cause: format!(
                    "the {} in column {column} of {} has no error bound{place}, where its argument cannot be \
                     told from a singularity or a branch cut",
                    Function::Elementary(function).name(),
                    entry.key
                ),
            },
        }
    }
}
