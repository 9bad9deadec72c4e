//! What cases can have in common. One that sets the failures apart from the passes is a clue to the fault.

use num_complex::Complex64;

use super::{Specimen, WeightRule};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Feature {
    Source(bool),
    OddIntervals(bool),
    Weights(WeightRule),
    ChangingWeights,
    ZeroAlpha,
    Zeros,
    NegativeTheta,
    ThetaOtherThan(f64),
    IntervalsFrom(usize),
    IntervalsUpTo(usize),
    StepsFrom(usize),
    SigmaFrom(f64),
}

impl Feature {
    fn holds(self, specimen: &Specimen) -> bool {
        let case = &specimen.case;
        match self {
            Self::Source(has) => specimen.has_source() == has,
            Self::OddIntervals(is_odd) => (case.intervals() % 2 == 1) == is_odd,
            Self::Weights(rule) => specimen.rule == rule,
            Self::ChangingWeights => specimen.rule != WeightRule::Constant,
            Self::ZeroAlpha => specimen.weights().iter().any(|[alpha, ..]| *alpha == 0.0),
            Self::Zeros => case.problem.initial.entries().contains(&Complex64::ZERO),
            Self::NegativeTheta => case.theta() < 0.0,
            Self::ThetaOtherThan(theta) => case.theta() != theta,
            Self::IntervalsFrom(least) => case.intervals() >= least,
            Self::IntervalsUpTo(most) => case.intervals() <= most,
            Self::StepsFrom(least) => case.steps() >= least,
            Self::SigmaFrom(least) => specimen.sigma() >= least,
        }
    }

    /// The features that every failed case has and no passed case has.
    pub fn separating(failed: &[&Specimen], passed: &[&Specimen]) -> Vec<Self> {
        if failed.is_empty() || passed.is_empty() {
            return Vec::new();
        }
        let intervals = failed.iter().map(|specimen| specimen.case.intervals());
        let candidates = [
            Self::Source(true),
            Self::Source(false),
            Self::OddIntervals(true),
            Self::OddIntervals(false),
            Self::Weights(WeightRule::Paper),
            Self::Weights(WeightRule::Varying),
            Self::ChangingWeights,
            Self::ZeroAlpha,
            Self::Zeros,
            Self::NegativeTheta,
            // The θ at which f vanishes, and the paper's.
            Self::ThetaOtherThan(0.0),
            Self::ThetaOtherThan(0.25),
            Self::IntervalsFrom(intervals.clone().min().unwrap_or(0)),
            Self::IntervalsUpTo(intervals.max().unwrap_or(0)),
            Self::StepsFrom(failed.iter().map(|specimen| specimen.case.steps()).min().unwrap_or(0)),
            Self::SigmaFrom(failed.iter().map(|specimen| specimen.sigma()).fold(f64::INFINITY, f64::min)),
        ];
        let separates = |feature: &Self| {
            failed.iter().all(|specimen| feature.holds(specimen))
                && !passed.iter().any(|specimen| feature.holds(specimen))
        };
        candidates.into_iter().filter(separates).collect()
    }
}
