//! The paper's claims, and the computations that judge them.

mod claims;
mod example;
mod finding;
mod grids;
mod measure;
mod printed;
mod runs;
mod summary;
mod table;
mod truncation;

pub use claims::{PARTS, Part};
pub use finding::{Basis, Claim, Finding, Support, Trial, Truth, Verdict};
pub use grids::{DEFAULT_STEP, Grids};
pub use summary::in_short;
pub use table::{Row, Table};

use self::measure::side_by_side;
use self::runs::Runs;
use crate::case::{Progress, suggestion};
use crate::error::{Error, Result};

/// A claim and what was found.
#[derive(Debug)]
pub struct Judged {
    pub part: &'static Part,
    pub claim: &'static Claim,
    pub finding: Finding,
}

fn all_claims() -> impl Iterator<Item = (&'static Part, &'static Claim)> {
    PARTS.iter().flat_map(|part| part.claims.iter().map(move |claim| (part, claim)))
}

/// What a theorem of `proofs/Theorems.v` says, in one line.
pub fn theorem_statement(name: &str) -> Option<&'static str> {
    include_str!("theorems.txt").lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
}

pub fn ids() -> Vec<&'static str> {
    all_claims().map(|(_, claim)| claim.id).collect()
}

/// Judges the claims with these ids, or all of them if there is none, in the paper's order.
pub fn judge(wanted: &[String], progress: &dyn Progress) -> Result<Vec<Judged>> {
    if let Some(unknown) = wanted.iter().find(|id| !ids().contains(&id.as_str())) {
        return Err(Error::input(unknown, format!("no such claim; {}", suggestion(unknown, &ids()))));
    }
    let is_wanted = |claim: &Claim| wanted.is_empty() || wanted.iter().any(|id| id == claim.id);
    let (runs, claims) = (Runs::new(progress), all_claims().filter(|(_, claim)| is_wanted(claim)));
    side_by_side(&claims.collect::<Vec<_>>(), |&(part, claim)| {
        Ok(Judged { part, claim, finding: (claim.check)(&runs)? })
    })
}
