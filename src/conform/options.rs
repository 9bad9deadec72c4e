//! Which cases to run, and what to hold a solver to.

use std::path::Path;
use std::str::FromStr;

use super::gate::Gate;
use super::sizes;
use super::suite::suite;
use super::suite_case::SuiteCase;
use crate::case::builtin_names;
use crate::error::{Error, Result, suggestion};
use crate::limits;

/// Part `index` of `count`, counted from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        let read = |(index, count): (&str, &str)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        };
        let shard =
            text.split_once('/').and_then(read).filter(|shard| (1..=shard.count).contains(&shard.index));
        shard.ok_or("expected K/N with K from 1 to N, such as 2/3")
    }
}

/// What [`conform_with`](crate::conform_with) should run and ask for. The default is the suite, up to J = 33.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct ConformOptions {
    pub(crate) names: Vec<String>,
    pub(crate) skipped: Vec<String>,
    pub(crate) shard: Option<Shard>,
    pub(crate) up_to: Option<usize>,
    pub(crate) seed: Option<u64>,
    pub(crate) tolerance: Option<f64>,
    /// What to call the report in an error, and its text.
    pub(crate) baseline: Option<(String, String)>,
    pub(crate) min_bits: Option<u32>,
    pub(crate) no_shrink: bool,
}

impl ConformOptions {
    /// Runs this case, and not the whole suite: a name, a case file or a folder. It may be called again.
    pub fn case(mut self, name: &str) -> Self {
        self.names.push(name.into());
        self
    }

    /// Leaves a case out.
    pub fn skip(mut self, name: &str) -> Self {
        self.skipped.push(name.into());
        self
    }

    /// Runs part `index` of `count`, counted from 1.
    pub fn shard(self, index: usize, count: usize) -> Self {
        Self { shard: Some(Shard { index, count }), ..self }
    }

    /// Adds short cases on random data, at a ladder of sizes up to and including this J.
    pub fn up_to(self, intervals: usize) -> Self {
        Self { up_to: Some(intervals), ..self }
    }

    /// Draws other sizes and data for the ladder, which then goes at least as far as the suite.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// The largest ratio that passes, for a solver that stops short of full precision.
    pub fn tolerance(self, ratio: f64) -> Self {
        Self { tolerance: Some(ratio), ..self }
    }

    /// Fails a case that has got worse since the run of which this is the JSON report.
    pub fn baseline(self, report: &str) -> Self {
        Self { baseline: Some(("baseline".into(), report.into())), ..self }
    }

    /// Fails a case whose levels have fewer bits.
    pub fn min_bits(self, bits: u32) -> Self {
        Self { min_bits: Some(bits), ..self }
    }

    /// Runs nothing more after a failure.
    pub fn no_shrink(self) -> Self {
        Self { no_shrink: true, ..self }
    }

    /// The cases, and the gate that they must pass.
    pub(crate) fn plan(&self) -> Result<(Vec<SuiteCase>, Gate)> {
        if self.tolerance.is_some_and(|tolerance| !(tolerance > 0.0 && tolerance.is_finite())) {
            return Err(Error::input("tolerance", "must be a positive, finite number"));
        }
        let (cases, baseline) =
            (self.cases()?, self.baseline.as_ref().map(|(name, text)| (&name[..], &text[..])));
        let gate = Gate::new(baseline, self.min_bits, &cases, self.seed.unwrap_or(0))?;
        Ok((cases, gate))
    }

    /// The cases named, or the suite, and then the ladder; less those skipped, and dealt out in turn to the shards.
    /// Never none, which would pass.
    fn cases(&self) -> Result<Vec<SuiteCase>> {
        let (mut cases, seed) = (suite(), self.seed.unwrap_or(0));
        let known: Vec<String> = cases.iter().map(|case| case.name.clone()).collect();
        let unknown = |name: &str| {
            Error::input(
                name.escape_debug(),
                format!("no such case in the suite, and no such file; {}", suggestion(name, &known)),
            )
        };
        let in_range = |origin: &str, intervals: usize| match intervals {
            1..=limits::INTERVALS => Ok(intervals),
            _ => Err(Error::input(origin, format!("J must be from 1 to {}", limits::INTERVALS))),
        };
        let has_ladder = self.seed.is_some() && self.names.is_empty();
        let top = self.up_to.or(cases.iter().map(SuiteCase::intervals).max().filter(|_| has_ladder));
        let mut sizes = top
            .map(|top| in_range("--up-to", top).map(|top| sizes::ladder(top, seed)))
            .transpose()?
            .unwrap_or_default();

        cases.retain(|case| self.names.is_empty() || self.names.contains(&case.name));
        let mut own: Vec<SuiteCase> = Vec::new();
        for name in self.names.iter().filter(|name| !known.contains(name)) {
            match sizes::named(name) {
                Some(intervals) => sizes.push(in_range(name, intervals)?),
                None if Path::new(name).exists() || builtin_names().contains(name) => {
                    own.push(SuiteCase::of_file(Path::new(name))?)
                }
                None => return Err(unknown(name)),
            }
        }
        sizes.sort_unstable();
        sizes.dedup();
        cases.extend(sizes.into_iter().map(|intervals| sizes::case(intervals, seed)));
        for case in own {
            if cases.iter().any(|other| other.name == case.name) {
                return Err(Error::input(&case.name, "two of the cases have this name"));
            }
            cases.push(case);
        }
        let is_case = |name: &String| {
            known.contains(name)
                || sizes::named(name).is_some()
                || cases.iter().any(|case| case.name == *name)
        };
        if let Some(name) = self.skipped.iter().find(|name| !is_case(name)) {
            return Err(unknown(name));
        }
        cases.retain(|case| !self.skipped.contains(&case.name));

        let Shard { index, count } = self.shard.unwrap_or(Shard { index: 1, count: 1 });
        match cases.len() {
            0 => Err(Error::input("--skip", "no case is left to run")),
            chosen if chosen < index || !(1..=count).contains(&index) => Err(Error::input(
                "--shard",
                format!("part {index} of {count} is empty; take at most {chosen} parts"),
            )),
            _ => Ok(cases.into_iter().skip(index - 1).step_by(count).collect()),
        }
    }
}
