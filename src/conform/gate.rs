//! Failing a solver that is right, but less accurate than it was or than it must be.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::suite_case::SuiteCase;
use crate::diagnose::Judgement;
use crate::error::{Error, Result};

/// A residual has regressed if it has grown by more than this. Correct solvers of one kind differ by up to 3 times,
/// and six lost bits leave a ratio of 10 or more.
const GROWTH: f64 = 5.0;
/// A ratio under this is the luck of a few roundings, so growth is counted from here at least.
const LEAST_RATIO: f64 = 0.5;
/// A report with no `bits` had other bits if its reach differs by more than this many. Less may be the tolerance's.
const REACH_BITS: f64 = 8.0;

/// What a JSON report of `conform` says of one case. Those of the first releases have no `intervals` and no `bits`.
#[derive(Debug, Clone, Deserialize)]
struct Earlier {
    name: String,
    verdict: String,
    intervals: Option<usize>,
    bits: Option<u32>,
    worst_ratio: Option<f64>,
    smallest_visible_error: Option<String>,
}

#[derive(Debug, Clone, Deserialize)]
struct Report {
    format: u32,
    #[serde(default)]
    seed: u64,
    cases: Vec<Earlier>,
}

#[derive(Debug, Clone, Default)]
pub struct Gate {
    baseline: BTreeMap<String, Earlier>,
    min_bits: Option<u32>,
}

impl Gate {
    /// `baseline` is a name for errors, and the text of a report. It must be of the same cases.
    pub fn new(
        baseline: Option<(&str, &str)>,
        min_bits: Option<u32>,
        cases: &[SuiteCase],
        seed: u64,
    ) -> Result<Self> {
        let Some((name, text)) = baseline else { return Ok(Self { min_bits, ..Self::default() }) };
        let refuse = |cause: String| Err(Error::input(name, cause));
        let report: Report = serde_json::from_str(text).map_err(|cause| {
            Error::input(name, format!("this is no report of `conform --format json`: {cause}"))
        })?;
        if report.format != 1 {
            return refuse(format!(
                "the report has format {}, and this release reads format 1",
                report.format
            ));
        }
        if report.seed != seed {
            return refuse(format!("the baseline has the seed {}, and this run {seed}", report.seed));
        }
        let baseline: BTreeMap<_, _> =
            report.cases.into_iter().map(|case| (case.name.clone(), case)).collect();
        for case in cases {
            let Some(earlier) = baseline.get(case.name()) else {
                return refuse(format!(
                    "the baseline lacks the case {}; make it with the same cases and --up-to",
                    case.name()
                ));
            };
            if earlier.intervals.is_some_and(|intervals| intervals != case.intervals()) {
                return refuse(format!("the baseline's case {} has another J", case.name()));
            }
            if earlier.worst_ratio.is_none() {
                return refuse(format!(
                    "the baseline has no levels for the case {}; take the report of a pass",
                    case.name()
                ));
            }
        }
        Ok(Self { baseline, min_bits })
    }

    /// Why levels that have not failed are not good enough.
    pub fn regression(&self, name: &str, judgement: &Judgement) -> Option<String> {
        let (bits, ratio) = (judgement.bits(), judgement.worst_ratio());
        if let Some(least) = self.min_bits.filter(|&least| bits < least) {
            return Some(format!("the levels have {bits} bits, and {least} are asked for"));
        }
        let earlier = self.baseline.get(name)?;
        let (earlier_bits, earlier_ratio) = (earlier.bits(judgement), earlier.worst_ratio?);
        // A ratio is in units of its own precision.
        let growth =
            ratio / earlier_ratio.max(LEAST_RATIO) * libm::exp2(f64::from(earlier_bits) - f64::from(bits));
        match () {
            () if bits < earlier_bits => {
                Some(format!("the precision has fallen from {earlier_bits} bits to {bits}"))
            }
            () if earlier.verdict == "pass" && !judgement.passed() => {
                Some("it passed, and is now too coarse to judge".into())
            }
            () if growth > GROWTH => {
                Some(format!("the worst ratio has grown from {earlier_ratio:.2} to {ratio:.2}"))
            }
            () => None,
        }
    }
}

impl Earlier {
    fn bits(&self, now: &Judgement) -> u32 {
        let reach = self.smallest_visible_error.as_ref().and_then(|text| rug::Float::parse(text).ok());
        let lost =
            reach.map(|reach| now.verdict.visible.log2() - rug::Float::with_val(24, reach).log2().to_f64());
        let lost = lost.filter(|lost| lost.is_finite() && lost.abs() > REACH_BITS).unwrap_or(0.0);
        self.bits.unwrap_or((f64::from(now.bits()) + lost) as u32)
    }
}
