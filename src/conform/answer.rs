//! The verdict on what a solver gave back, and as much of its levels as a diagnosis needs.

use std::fmt::Debug;

use super::suite_case::SuiteCase;
use crate::check::tolerances::CONFIRMING_BITS;
use crate::check::{Candidate, CheckOptions, Selection, Store};
use crate::diagnose::{Judgement, Origin, Review};
use crate::error::{Error, Result};
use crate::formats::Resolution;
use crate::number::DOUBLE_BITS;

trait InMemory: Store + Debug + Send + Sync {}

impl<T: Store + Debug + Send + Sync> InMemory for T {}

/// Levels in a row, without loss.
#[derive(Debug)]
pub struct Held {
    store: Box<dyn InMemory>,
    selection: Selection,
    resolution: Resolution,
}

impl Held {
    pub fn candidate(&self) -> Candidate<'_> {
        Candidate { store: &*self.store, selection: self.selection, resolution: self.resolution }
    }
}

/// The diagnosis comes later, from all answers together.
#[derive(Debug)]
pub struct Answer {
    pub judgement: Judgement,
    pub levels: Option<Held>,
}

impl Answer {
    /// `store` has every level of the case.
    pub fn new(
        case: &SuiteCase,
        store: &dyn Store,
        resolution: Resolution,
        origin: Option<Origin>,
        tolerance: Option<f64>,
    ) -> Result<Self> {
        let (options, all) =
            (CheckOptions { tolerance, ..CheckOptions::default() }, Selection::consecutive(0, case.steps()));
        let (candidate, name) = (
            Candidate { store, selection: all, resolution },
            origin.as_ref().map_or("levels", |origin| &origin.path),
        );
        let judgement =
            Review { case, candidate, options, name }.of(candidate.verdict(case, options, &())?)?;

        let bad_step =
            judgement.first_bad_level().map(|level| Selection::consecutive(level.saturating_sub(2), level));
        let held = |selection: Selection| {
            let store: Box<dyn InMemory> = match resolution.bits {
                DOUBLE_BITS => {
                    Box::new(selection.levels().map(|n| store.double(n)).collect::<Result<Vec<_>>>()?)
                }
                bits => Box::new(
                    selection
                        .levels()
                        .map(|n| store.wide(n, bits + CONFIRMING_BITS))
                        .collect::<Result<Vec<_>>>()?,
                ),
            };
            Ok::<_, Error>(Held { store, selection, resolution })
        };
        let levels = if case.is_held_whole() { Some(all) } else { bad_step }.map(held).transpose()?;
        Ok(Self { judgement: Judgement { origin, ..judgement }, levels })
    }
}
