//! Time stepping. Only the last two levels are held.

use super::{Nonlinearity, Operators, Scheme, Solver};
use crate::error::{Error, Result};
use crate::number::{Matrix, Number};

/// The levels U⁰, U¹, … of a case, made one at a time. It ends after the last level or the first error.
#[must_use = "levels are made only when asked for"]
pub struct Levels<N> {
    pub(crate) scheme: Scheme<N>,
    solver: Box<dyn Solver<N>>,
    now: Matrix<N>,
    /// The level before `now`; or, while `skips_step` holds, the given U¹.
    other: Matrix<N>,
    skips_step: bool,
    /// f of the level before `now`, kept so that f is evaluated once a level.
    f_old: Option<Matrix<N>>,
    /// The matrices of the last step.
    operators: Option<Operators<N>>,
    /// How many levels have been handed out.
    made: usize,
}

impl<N: Number> Levels<N> {
    pub(crate) fn new(scheme: Scheme<N>, solver: impl Solver<N> + 'static) -> Result<Self> {
        let now = scheme.data.initial.clone();
        let (other, skips_step) = match scheme.second_level()? {
            Some(second) => (second, true),
            None => (scheme.with_exact_zeros(scheme.level_before(&now)?), false),
        };
        Ok(Self {
            scheme,
            solver: Box::new(solver),
            now,
            other,
            skips_step,
            f_old: None,
            operators: None,
            made: 0,
        })
    }

    /// Makes the next level current and returns its number, or `None` after the last.
    pub(crate) fn advance(&mut self) -> Result<Option<usize>> {
        let level = self.made;
        if level > self.scheme.mesh.grid.steps {
            return Ok(None);
        }
        self.made = usize::MAX;
        if level > 0 {
            if !std::mem::take(&mut self.skips_step) {
                let next = self.step(level - 1)?;
                self.other = self.scheme.with_exact_zeros(next);
            }
            std::mem::swap(&mut self.now, &mut self.other);
        }
        if !self.now.is_finite() {
            return Err(Error::Overflow { level });
        }
        self.made = level + 1;
        Ok(Some(level))
    }

    /// The level that [`Levels::advance`] last made.
    pub(crate) fn current(&self) -> &Matrix<N> {
        &self.now
    }

    /// Uⁿ⁺¹.
    fn step(&mut self, n: usize) -> Result<Matrix<N>> {
        let (scheme, now, old) = (&self.scheme, &self.now, &self.other);
        let kept = self.operators.take().filter(|_| scheme.reading.weights.repeats_at(n, scheme.mesh.bits));
        let operators = &*self.operators.insert(kept.unwrap_or_else(|| scheme.operators(n)));
        let solve = |right: Matrix<N>| match &operators.a.beside {
            // With α = 0, L_A = iI: the step is explicit, and zeros stay exact.
            sigma_alpha if sigma_alpha.is_zero() => right.map(|z| -z.clone().times_i()),
            sigma_alpha => self.solver.solve(sigma_alpha, &right),
        };
        if scheme.reading.nonlinearity == Nonlinearity::Split {
            // The repair: W = N(Uⁿ⁻¹), L_A(V) + L_C(W) = 2l·g, Uⁿ⁺¹ = N(V). Here B = 0.
            let right = scheme.right_side(n, operators, [now, &scheme.flow(old)], None)?;
            return Ok(scheme.flow(&solve(right)));
        }
        let f_old = self.f_old.take().unwrap_or_else(|| scheme.f(old));
        let f_now = self.f_old.insert(scheme.f(now));
        Ok(solve(scheme.right_side(n, operators, [now, old], Some([f_now, &f_old]))?))
    }
}

impl<N: Number> Iterator for Levels<N> {
    type Item = std::result::Result<Matrix<N>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose().map(|made| made.map(|_| self.now.clone()))
    }
}
