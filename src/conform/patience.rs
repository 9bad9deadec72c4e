//! Rationing the search for faults in combination, which on every case of the suite would take several seconds.

use crate::diagnose::{CheckOptions, Diagnosis, Judgement, Suspects};
use crate::error::Result;

/// What the cases so far have taught.
#[derive(Debug, Clone, Copy)]
pub struct Patience {
    /// The faults that they showed.
    suspects: Suspects,
    /// Whether a search among all faults has come to nothing. It would do so on the other cases too.
    is_spent: bool,
}

impl Default for Patience {
    fn default() -> Self {
        Self { suspects: Suspects::NONE, is_spent: false }
    }
}

impl Patience {
    /// A check that combines only the suspects and, if that leaves a failure open, one that combines all faults.
    pub fn judge(
        &mut self,
        options: CheckOptions,
        check: impl Fn(CheckOptions) -> Result<Judgement>,
    ) -> Result<Judgement> {
        let is_open = |finding: &Diagnosis| match finding {
            Diagnosis::Cause { cause, others, .. } => cause.is_fitted() && *others > 0,
            other => other.id() == "unexplained",
        };
        let mut judgement = check(CheckOptions { suspects: self.suspects, ..options })?;
        if !self.is_spent && judgement.diagnosis.iter().any(is_open) {
            let before = std::mem::replace(&mut judgement, check(options)?);
            self.is_spent = judgement.diagnosis() == before.diagnosis();
        }
        self.suspects.add(&judgement.diagnosis());
        // Rounding, or a fault that no fit has matched, would defeat the fits on the other cases too.
        self.suspects.skips_fits |= matches!(judgement.diagnosis()[..], ["unexplained" | "single-precision"]);
        Ok(judgement)
    }
}
