//! Choosing cases by name and by shard.

use std::str::FromStr;

use super::suite::suite;
use super::suite_case::SuiteCase;
use crate::case::suggestion;
use crate::error::{Error, Result};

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

/// The cases named, or all, less those skipped, dealt out in turn to the shards. Never none, which would pass.
pub fn select(names: &[String], skipped: &[String], shard: Option<Shard>) -> Result<Vec<SuiteCase>> {
    let mut cases = suite();
    let known: Vec<_> = cases.iter().map(SuiteCase::name).collect();
    if let Some(name) = names.iter().chain(skipped).find(|name| !known.contains(&name.as_str())) {
        return Err(Error::input(
            name.escape_debug(),
            format!("no such case in the suite; {}", suggestion(name, &known)),
        ));
    }
    cases.retain(|case| (names.is_empty() || names.contains(&case.name)) && !skipped.contains(&case.name));
    let Shard { index, count } = shard.unwrap_or(Shard { index: 1, count: 1 });
    match cases.len() {
        0 => Err(Error::input("--skip", "no case is left to run")),
        chosen if chosen < index => Err(Error::input(
            "--shard",
            format!("part {index} of {count} is empty; take at most {chosen} parts"),
        )),
        _ => Ok(cases.into_iter().skip(index - 1).step_by(count).collect()),
    }
}
