//! Pass, fail or refuse: what the judged levels add up to.

use super::bound::Bound;
use super::locate::Failure;
use super::options::CheckOptions;
use super::refusal::Refusal;
use super::rounding::Rounding;
use super::selection::Selection;
use super::tolerances::COARSEST_FORCING;
use crate::error::{Error, Result};
use crate::formats::Resolution;
use crate::number::Magnitude;

/// How the levels were judged.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Each by the residual of its own equation.
    Residual,
    /// The same, but those that have no equation were taken as given.
    Local,
    /// The first two against a high-precision run, and the rest by their residuals.
    Anchored,
    /// Against a high-precision run.
    Trajectory,
}

/// How far one level is from its equation, in units of one rounding, and how far it may be.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ratio {
    pub level: usize,
    /// Infinite for a NaN.
    pub value: f64,
    pub tolerance: f64,
}

impl Ratio {
    pub fn passes(self) -> bool {
        self.value <= self.tolerance
    }
}

/// What is known of one level.
#[derive(Debug, Clone, Copy)]
pub struct JudgedLevel {
    pub ratio: Ratio,
    /// The error in one value, relative to the level's max norm, that would have failed.
    pub visible: Magnitude,
    /// If a step makes the level.
    pub bound: Option<Bound>,
    /// The default tolerance as a share of the step's terms f and g, if the case has any.
    pub hidden_forcing: Option<Magnitude>,
}

/// How far some levels are from the scheme's, and where they first fail.
#[derive(Debug, Clone)]
pub struct Verdict {
    /// From the first level that was given to the last.
    pub selection: Selection,
    pub resolution: Resolution,
    pub rounding: Rounding,
    pub method: Method,
    /// That of the first bad level, or else the widest that a level was given.
    pub tolerance: f64,
    pub ratios: Vec<Ratio>,
    pub failure: Option<Failure>,
    /// How many levels a step's residual judged.
    pub steps: usize,
    /// These two are the worst over the levels.
    pub visible: Magnitude,
    pub bound: Option<Bound>,
    /// This is the best, since a fault in f or g shows if one step shows it.
    pub(super) hidden_forcing: Option<Magnitude>,
    /// Why a comparison of runs tells nothing.
    pub(super) doubt: Option<Refusal>,
}

impl Verdict {
    pub(super) fn new(intervals: usize, resolution: Resolution, options: CheckOptions) -> Result<Self> {
        if options.tolerance.is_some_and(|tolerance| !(tolerance > 0.0 && tolerance.is_finite())) {
            return Err(Error::input("tolerance", "must be a positive, finite number"));
        }
        let rounding = Rounding::of(resolution, intervals);
        Ok(Self {
            selection: Selection::consecutive(0, 0),
            resolution,
            rounding,
            method: Method::Residual,
            tolerance: options.tolerance.unwrap_or(rounding.tolerance),
            ratios: Vec::new(),
            failure: None,
            steps: 0,
            visible: Magnitude::ZERO,
            bound: None,
            hidden_forcing: None,
            doubt: None,
        })
    }

    pub(super) fn add(&mut self, JudgedLevel { ratio, visible, bound, hidden_forcing }: JudgedLevel) {
        let widest = self.tolerance.max(ratio.tolerance);
        self.tolerance = self.failure.as_ref().map_or(widest, |failure| failure.ratio.tolerance);
        self.ratios.push(ratio);
        self.steps += usize::from(bound.is_some());
        self.visible = self.visible.max(visible);
        self.bound = self.bound.into_iter().chain(bound).reduce(Bound::max);
        self.hidden_forcing = self.hidden_forcing.into_iter().chain(hidden_forcing).reduce(Magnitude::min);
    }

    /// Whether some step may be too far from the exact one, which no later step can mend.
    pub fn is_coarse(&self) -> bool {
        self.bound.is_some_and(Bound::is_coarse)
    }

    /// Why the levels show neither that they are right nor that they are wrong.
    pub fn refusal(&self) -> Option<Refusal> {
        let hidden_forcing = self.hidden_forcing.filter(|&share| share > COARSEST_FORCING.into());
        let coarse = self.bound.filter(|bound| bound.is_coarse()).map(|bound| Refusal::Step(bound.level));
        match self.failure {
            Some(_) => self.doubt.filter(|doubt| *doubt == Refusal::MaybeSingle),
            None => self.doubt.or(hidden_forcing.map(Refusal::Forcing)).or(coarse),
        }
    }

    pub fn passed(&self) -> bool {
        self.failure.is_none() && self.refusal().is_none()
    }

    pub fn worst_ratio(&self) -> f64 {
        self.ratios.iter().map(|ratio| ratio.value).fold(0.0, f64::max)
    }

    pub fn bad_levels(&self) -> impl Iterator<Item = usize> {
        self.ratios.iter().filter(|ratio| !ratio.passes()).map(|ratio| ratio.level)
    }
}
