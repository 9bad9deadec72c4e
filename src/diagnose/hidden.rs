//! The known faults that would have passed too, because the precision or the data hide them.

use super::cause::{Cause, Scope};
use super::evidence::Sample;
use super::faults::FAULTS;
use super::run::JudgedRun;
use super::thresholds::{BETTER_FIT, BETTER_FIT_VALUES, LARGEST_UNIT};
use super::window::distinct;
use crate::case::Problem;
use crate::check::rounding::DOUBLE_EPSILON;
use crate::check::tolerances;
use crate::error::Result;
use crate::number::Magnitude;

/// How many of a run's first steps are looked at, besides three later ones.
const EARLY_STEPS: usize = 6;

/// A known fault under which every step so far has passed.
#[derive(Debug, Clone)]
struct Unseen {
    cause: Cause,
    /// Whether other levels would show it. If not, it is no fault in this case: a wrong sign on no source, say.
    is_fault: bool,
    /// Whether these levels would show it in f64.
    shows_in_double: bool,
    /// The sum of the squares of its residual.
    squares: f64,
}

/// What the steps that were looked at leave open.
#[derive(Debug, Clone)]
pub struct Hidden {
    unseen: Vec<Unseen>,
    /// The scheme's own residual at the same nodes.
    residual: Vec<f64>,
}

impl Default for Hidden {
    fn default() -> Self {
        let unseen = |cause| Unseen { cause, is_fault: false, shows_in_double: false, squares: 0.0 };
        let unseen = FAULTS.iter().map(|fault| unseen(Cause::known(fault, Scope::Throughout))).collect();
        Self { unseen, residual: Vec::new() }
    }
}

impl Hidden {
    /// Looks at early, middle and late steps of a run, under this tolerance.
    pub fn of<P: Problem>(run: &JudgedRun<P>, tolerance: f64) -> Result<Self> {
        let (mut hidden, levels) =
            (Self::default(), || run.selection().with_equation().filter(|&level| level > 0));
        let count = levels().count();
        for (_, level) in levels().enumerate().filter(|&(k, _)| Self::is_sampled(k, count)) {
            hidden.look_at(run, level, tolerance)?;
        }
        Ok(hidden)
    }

    /// Whether step `k` of `count` is one to look at.
    pub fn is_sampled(k: usize, count: usize) -> bool {
        k < EARLY_STEPS || [count / 4, count / 2, count - 1].contains(&k)
    }

    /// Tries each fault that is still unseen on the step that makes `level`.
    pub fn look_at<P: Problem>(&mut self, run: &JudgedRun<P>, level: usize, tolerance: f64) -> Result<()> {
        let window = run.window(level, tolerance)?;
        if window.unit > LARGEST_UNIT || window.has_blown_up {
            return Ok(());
        }
        // What f64 would let through, in the units of the rows.
        let size = window.levels.iter().fold(Magnitude::ZERO, |sum, level| sum + level.size.norm);
        let gain = Magnitude::ONE + run.equations.model.sigma * 8.0;
        let in_double = DOUBLE_EPSILON * size * gain * tolerances::arithmetic(run.case.intervals());
        let limit = in_double.to_f64() / (window.unit * tolerance);

        let sample = Sample::new(window, 0.0);
        let plain: Vec<f64> = sample.rows(&[], 1).collect();
        self.unseen.retain(|unseen| sample.holds_under(&[unseen.cause]) != Some(false));
        for unseen in &mut self.unseen {
            for (faulty, plain) in sample.rows(&[unseen.cause], 1).zip(&plain) {
                unseen.shows_in_double |= (faulty - plain).abs() > limit;
                unseen.squares += faulty * faulty;
            }
            unseen.is_fault = unseen.is_fault || sample.window.could_show(unseen.cause, &sample.probes);
        }
        self.residual.extend(plain);
        Ok(())
    }

    fn ids_of(&self, is_wanted: impl Fn(&Unseen) -> bool) -> Vec<&'static str> {
        let mut ids = Vec::new();
        for id in self.unseen.iter().filter(|unseen| is_wanted(unseen)).map(|unseen| unseen.cause.id()) {
            ids.extend((!ids.contains(&id)).then_some(id));
        }
        ids
    }

    /// All that are hidden.
    pub fn ids(&self) -> Vec<&'static str> {
        self.ids_of(|unseen| unseen.is_fault || unseen.shows_in_double)
    }

    /// Those that f64, under its default tolerance, would show on the same data.
    pub fn by_precision(&self) -> Vec<&'static str> {
        self.ids_of(|unseen| unseen.shows_in_double)
    }

    /// One of those that fits the levels clearly better than the scheme does.
    pub fn suspect(&self) -> Option<&'static str> {
        let own: f64 = self.residual.iter().map(|part| part * part).sum();
        let is_better =
            |unseen: &&Unseen| unseen.shows_in_double && unseen.squares < BETTER_FIT * BETTER_FIT * own;
        let best = self.unseen.iter().filter(is_better).min_by(|a, b| a.squares.total_cmp(&b.squares))?;
        (distinct(self.residual.iter().copied()) >= BETTER_FIT_VALUES).then(|| best.cause.id())
    }
}
