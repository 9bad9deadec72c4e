//! What cases can have in common. One that sets the failures apart from the passes is a clue to the fault.

use num_complex::Complex64;

use super::suite_case::SuiteCase;
use crate::protocol::WeightRule;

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
    fn holds(self, case: &SuiteCase) -> bool {
        match self {
            Self::Source(has) => case.has_source() == has,
            Self::OddIntervals(is_odd) => (case.intervals() % 2 == 1) == is_odd,
            Self::Weights(rule) => case.rule() == rule,
            Self::ChangingWeights => case.rule() != WeightRule::Constant,
            Self::ZeroAlpha => case.all_weights().iter().any(|[alpha, ..]| *alpha == 0.0),
            Self::Zeros => case.initial().is_ok_and(|initial| initial.entries().contains(&Complex64::ZERO)),
            Self::NegativeTheta => case.theta() < 0.0,
            Self::ThetaOtherThan(theta) => case.theta() != theta,
            Self::IntervalsFrom(least) => case.intervals() >= least,
            Self::IntervalsUpTo(most) => case.intervals() <= most,
            Self::StepsFrom(least) => case.steps() >= least,
            Self::SigmaFrom(least) => case.sigma() >= least,
        }
    }

    /// The features that every failed case has and no passed case has.
    pub fn separating(failed: &[&SuiteCase], passed: &[&SuiteCase]) -> Vec<Self> {
        if failed.is_empty() || passed.is_empty() {
            return Vec::new();
        }
        let intervals = failed.iter().map(|case| case.intervals());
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
            Self::StepsFrom(failed.iter().map(|case| case.steps()).min().unwrap_or(0)),
            Self::SigmaFrom(failed.iter().map(|case| case.sigma()).fold(f64::INFINITY, f64::min)),
        ];
        let separates = |feature: &Self| {
            failed.iter().all(|case| feature.holds(case)) && !passed.iter().any(|case| feature.holds(case))
        };
        candidates.into_iter().filter(separates).collect()
    }
}
