//! A problem stated by formulas: u₀ and g, or an exact solution from which both follow.

use num_complex::Complex64;
use rug::{Complex, Rational};

use super::entries::Entries;
use super::entry::Entry;
use crate::error::{Error, Result};
use crate::formula::{Coordinate, Expression, NoValue, Sampler, Undefined, parse};
use crate::number::{DOUBLE_BITS, Exact, Field, Matrix, Number, Power};
use crate::spec::difference::f;
use crate::spec::{Data, Grid, Mesh, Start};

/// The normal derivative counts as zero under this share of max|u|/(L₁ − L₀). That is far above rounding, and admits
/// a solution that decays towards the walls.
const WALL_SLOPE: f64 = 1e-10;
/// The walls are searched at this many places, and at this many times.
const WALL_PLACES: i64 = 41;
const WALL_TIMES: i64 = 7;
/// The precision of that search, for a formula that has no value in f64.
const WALL_BITS: u32 = 256;

#[derive(Debug, Clone)]
pub struct Formulas {
    /// u₀ is this at t = t₀.
    initial: Formula,
    source: SourceFormula,
    theta: Exact,
    needs_laplacian: bool,
}

#[derive(Debug, Clone)]
enum SourceFormula {
    Zero,
    Given(Formula),
    /// `initial` is the solution u at all times, and this is i·u_t + Δu.
    Derived(Formula),
}

/// A function on a grid, given the time.
pub type OfTime<N> = Box<dyn Fn(&Exact) -> Result<Matrix<N>> + Send + Sync>;

/// An expression, and the key of the case that it comes from.
#[derive(Debug, Clone)]
struct Formula {
    expression: Expression,
    entry: Entry,
    /// Whether it is made of derivatives of what the user wrote.
    is_derived: bool,
}

impl Formula {
    fn read(entry: &Entry) -> Result<Self> {
        let expression = parse(entry.text("a formula")?).map_err(|cause| entry.error(cause))?;
        Ok(Self { expression, entry: entry.clone(), is_derived: false })
    }

    fn derived(&self, derive: impl Fn(&Expression) -> Expression) -> Self {
        Self { expression: derive(&self.expression), entry: self.entry.clone(), is_derived: true }
    }

    /// The values on the nodes `axis` × `axis`.
    fn on<N: Number>(&self, axis: &[Exact], bits: u32) -> Result<OfTime<N>> {
        let sampler = Sampler::new(&self.expression, axis, bits).map_err(|fault| self.error(fault))?;
        let formula = self.clone();
        Ok(Box::new(move |t| sampler.at(t).map_err(|fault| formula.error(fault))))
    }

    fn error(&self, NoValue { column, place, why }: NoValue) -> Error {
        match why {
            Undefined::NotFinite => {
                let subject = if self.is_derived { "this, or a derivative of it," } else { "this" };
                self.entry.error(format!("column {column}: {subject} is undefined or out of range{place}"))
            }
            // The search for a precision fills in the digits.
            Undefined::Unbounded(operation) => Error::Uncertified {
                digits: 0,
                cause: format!(
                    "the {operation} in column {column} of {} has no error bound{place}, where its argument cannot \
                     be told from a singularity or a branch cut",
                    self.entry.key
                ),
            },
        }
    }
}

impl Formulas {
    pub(super) fn read(entries: &Entries, grid: &Grid, theta: &Exact, start: Start) -> Result<Self> {
        let (initial, source) = (entries.get("problem.initial"), entries.get("problem.source"));
        let (initial, source) = match (entries.get("problem.exact"), initial) {
            (Some(exact), _) => {
                // A `--set` of the solution overrides the file's data.
                let clashes = |other: &&Entry| other.is_setting() || !exact.is_setting();
                if let Some(other) = initial.into_iter().chain(source).find(clashes) {
                    return Err(other.error("cannot stand beside problem.exact, from which it is derived"));
                }
                let solution = Formula::read(exact)?;
                require_flat_walls(&solution, grid)?;
                let linear_part = solution.derived(Expression::linear_part);
                (solution, SourceFormula::Derived(linear_part))
            }
            (None, Some(initial)) => (
                Formula::read(initial)?,
                source.map(Formula::read).transpose()?.map_or(SourceFormula::Zero, SourceFormula::Given),
            ),
            (None, None) => {
                let kind = entries.require("problem.kind")?;
                return Err(kind.error("\"formula\" needs problem.initial or problem.exact"));
            }
        };
        Ok(Self { initial, source, theta: theta.clone(), needs_laplacian: start == Start::Analytic })
    }

    /// The exact solution, as it was written.
    pub fn exact_text(&self) -> Option<&str> {
        self.initial.entry.text("").ok().filter(|_| matches!(self.source, SourceFormula::Derived(_)))
    }

    /// u₀ as it was written, if there is no source or it is written as 0.
    pub fn source_free_text(&self) -> Option<&str> {
        let is_zero =
            |source: &Formula| source.entry.text("").is_ok_and(|text| text.trim().parse() == Ok(0.0));
        match &self.source {
            SourceFormula::Given(source) if !is_zero(source) => None,
            SourceFormula::Derived(_) => None,
            _ => self.initial.entry.text("").ok(),
        }
    }

    /// u₀ and g as text, for a problem that starts at `start`.
    pub fn texts(&self, start: &Exact) -> Result<[String; 2]> {
        let source = match &self.source {
            SourceFormula::Zero => "0".into(),
            SourceFormula::Derived(linear_part) if self.theta != Exact::default() => {
                let (u, power) = (self.initial.expression.text("t"), self.theta.times(-2).as_formula());
                // f(0) = 0, so the power is taken of 1 there.
                format!("{} + ({u})*(1 - (abs({u}) + ({u} == 0))**{power})", linear_part.expression.text("t"))
            }
            SourceFormula::Given(formula) | SourceFormula::Derived(formula) => formula.expression.text("t"),
        };
        Ok([self.initial.expression.text(&format!("(1.0*{})", start.as_formula())), source])
    }

    /// u₀ at t = t₀ and, if it is known, the solution at other times.
    pub fn solution<N: Number>(&self, axis: &[Exact], bits: u32) -> Result<OfTime<N>> {
        self.initial.on(axis, bits)
    }

    /// g, unless it is zero.
    pub fn source<N: Number>(&self, axis: &[Exact], bits: u32) -> Result<Option<OfTime<N>>> {
        let (SourceFormula::Given(formula) | SourceFormula::Derived(formula)) = &self.source else {
            return Ok(None);
        };
        let values = formula.on::<N>(axis, bits)?;
        if self.exact_text().is_none() {
            return Ok(Some(values));
        }
        let (solution, power) = (self.solution::<N>(axis, bits)?, Power::new(&self.theta, bits));
        // g = i·u_t + Δu + f(u).
        Ok(Some(Box::new(move |t| {
            let (linear_part, u) = (values(t)?, solution(t)?);
            Ok(Matrix::from_fn(u.side(), |j, m| f(&u[(j, m)], &power) + &linear_part[(j, m)]))
        })))
    }

    pub(super) fn data<N: Number>(&self, mesh: &Mesh<N>) -> Result<Data<N>> {
        let (grid, bits) = (&mesh.grid, mesh.bits);
        let axis: Vec<_> = (0..mesh.side()).map(|j| grid.spacing().times(j).plus(&grid.lower)).collect();
        let by_level = |function: OfTime<N>| {
            let Grid { start, step, .. } = grid.clone();
            move |n: isize| function(&step.times(n).plus(&start))
        };
        let solution = self.solution(&axis, bits)?;
        let mut data = Data::new(solution(&grid.start)?);
        let laplacian = self.initial.derived(Expression::laplacian).on(&axis, bits);
        match laplacian.and_then(|values| values(&grid.start)) {
            Ok(laplacian) => data = data.with_laplacian(laplacian),
            Err(error) if self.needs_laplacian => return Err(error),
            Err(_) => {}
        }
        if let Some(source) = self.source(&axis, bits)? {
            data = data.with_source(by_level(source));
        }
        Ok(if self.exact_text().is_some() { data.with_exact(by_level(solution)) } else { data })
    }
}

/// `count` points from `first` over `length`, both ends included. They are uneven, so no wave vanishes at them all.
fn uneven(first: &Exact, length: &Exact, count: i64) -> Vec<Exact> {
    let last = count - 1;
    let share = |k: i64| Rational::from((k * (7 * last + k), 8 * last * last));
    (0..count).map(|k| length.times(share(k)).plus(first)).collect()
}

/// Refuses a solution that breaks the boundary condition ∂u/∂n = 0.
fn require_flat_walls(solution: &Formula, grid: &Grid) -> Result<()> {
    let width = grid.upper.minus(&grid.lower);
    let axis = uneven(&grid.lower, &width, WALL_PLACES);
    let times = uneven(&grid.start, &grid.step.times(grid.steps), WALL_TIMES);
    let moduli = |formula: &Formula| {
        let in_double = formula.on::<Complex64>(&axis, DOUBLE_BITS);
        let at = |t| match in_double.as_ref().map(|values| values(t)) {
            Ok(Ok(level)) => Ok(level),
            _ => Ok(formula.on::<Complex>(&axis, WALL_BITS)?(t)?.map(Field::to_double)),
        };
        times
            .iter()
            .map(|t| at(t).map(|level| level.map(|z| libm::hypot(z.re, z.im))))
            .collect::<Result<Vec<_>>>()
    };
    let largest = moduli(solution)?.iter().flat_map(Matrix::entries).fold(0.0, |a, &b| f64::max(a, b));
    for (variable, name) in [(Coordinate::X, "x"), (Coordinate::Y, "y")] {
        let slopes = moduli(&solution.derived(|u| u.derivative(variable)))?;
        for wall in [0, axis.len() - 1] {
            let node = |k| if variable == Coordinate::X { (wall, k) } else { (k, wall) };
            let on_wall = slopes.iter().flat_map(|level| (0..axis.len()).map(|k| level[node(k)]));
            let slope = on_wall.fold(0.0, f64::max);
            if slope * width.to_f64() > WALL_SLOPE * largest {
                return Err(solution.entry.error(format!(
                    "the normal derivative must be zero on the walls, but |du/d{name}| reaches {slope:.1e} on the \
                     wall {name} = {}; build the solution from cos(k*pi*({name} - lower)/(upper - lower)) with \
                     whole k",
                    axis[wall]
                )));
            }
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests;
