//! A formula's values on a square grid. A term in x alone is computed once a row, and not once a node.

use rayon::prelude::*;

use super::expression::{Coordinate, Expression, Term, TermId};
use super::value::{Undefined, Value};
use crate::number::{Exact, Matrix, Number};

/// Where a formula has no value, and why.
#[derive(Debug)]
pub struct NoValue {
    pub column: usize,
    /// Such as " at x = 0, t = 1", and empty for a constant.
    pub place: String,
    pub why: Undefined,
}

type Result<T> = std::result::Result<T, NoValue>;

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
    expression: Expression,
    axis: Vec<Exact>,
    bits: u32,
    needed: Vec<TermId>,
    dependence: Vec<Dependence>,
    /// The terms without t.
    steady: Tables<N>,
}

impl<N: Number> Sampler<N> {
    pub fn new(expression: &Expression, axis: &[Exact], bits: u32) -> Result<Self> {
        let mut dependence = Vec::<Dependence>::new();
        for term in &expression.terms {
            let is = |variable| *term == Term::Coordinate(variable);
            let own = Dependence { x: is(Coordinate::X), y: is(Coordinate::Y), t: is(Coordinate::T) };
            let union =
                |a: Dependence, b: Dependence| Dependence { x: a.x | b.x, y: a.y | b.y, t: a.t | b.t };
            dependence.push(term.operands().map(|id| dependence[id]).fold(own, union));
        }
        // A certified value must be defined throughout, even in a term that a factor 0 has dropped.
        let is_certified = N::fraction(0, 1, bits).error_bound().is_some();
        let needed = expression.needed(if is_certified { expression.written } else { 0 });
        let expression = expression.clone();
        let mut sampler =
            Self { expression, axis: axis.into(), bits, needed, dependence, steady: Vec::new() };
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
                let root = self.expression.root;
                Ok(own[root].as_ref().unwrap_or_else(|| self.look_up(&tables, root, (j, m))).number.clone())
            };
            (0..side).map(node).collect::<Result<Vec<N>>>()
        };
        // The rows are gathered before any error is taken, so that it is always the first.
        let rows: Vec<_> = (0..side).into_par_iter().with_min_len(16).map(row).collect();
        Ok(Matrix::with_side(
            side,
            rows.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten().collect(),
        ))
    }

    /// The terms with t at this time or, with no time, those without t.
    fn tables(&self, t: Option<&Exact>) -> Result<Tables<N>> {
        let mut tables = vec![Vec::new(); self.expression.terms.len()];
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
        let value = match self.expression.terms[id] {
            Term::Fraction(ref fraction) => exact(&fraction.clone().into()),
            Term::Pi => exact(&Exact::pi_times(1)),
            Term::I => Ok(Value::i(bits)),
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
    fn error(&self, id: TermId, (j, m): (usize, usize), t: Option<&Exact>, why: Undefined) -> NoValue {
        let on = self.dependence[id];
        let coordinates = [
            ("x", on.x.then(|| &self.axis[j])),
            ("y", on.y.then(|| &self.axis[m])),
            ("t", t.filter(|_| on.t)),
        ];
        let known: Vec<_> =
            coordinates.iter().filter_map(|(name, value)| Some(format!("{name} = {}", (*value)?))).collect();
        let place = if known.is_empty() { String::new() } else { format!(" at {}", known.join(", ")) };
        NoValue { column: self.expression.columns[id], place, why }
    }
}
