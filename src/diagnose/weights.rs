//! A solver that follows the scheme, with weights of its own.

use super::cause::Scope;
use super::diagnosis::Diagnosis;
use super::evidence::{Evidence, Sample};
use super::fit::Fit;
use super::terms::WEIGHTS;
use super::window::worst;
use crate::case::Problem;
use crate::check::tolerances::DEEP_COLLAPSE;
use crate::error::Result;

/// Fits α, β and γ to each bad step alone. A finding, if every one of them then passes.
pub fn other_weights<P: Problem>(evidence: &Evidence<P>) -> Result<Option<Diagnosis>> {
    let (mut first, mut before, mut after) = (None, 0.0, 0.0);
    for &(level, ratio) in evidence.steps.iter().filter(|(_, ratio)| *ratio > evidence.tolerance) {
        let window = evidence.window(level)?;
        let sample = Sample { probes: window.probes((0, 0)), ratio, window };
        let fitted = Fit::new(&[&sample], &[], Scope::Throughout, evidence.tolerance)
            .refine(&WEIGHTS.each_ref(), true);
        let Some((causes, _)) = fitted else { return Ok(None) };
        (before, after) = (ratio.max(before), worst(&sample.window.ratios(&causes)).1.max(after));
        if after > evidence.tolerance {
            return Ok(None);
        }
        let [expected, found] = [&[][..], &causes].map(|causes| sample.window.step(causes).solve.weights);
        first.get_or_insert(Diagnosis::OtherWeights { step: level - 1, found, expected });
    }
    Ok(first.filter(|_| before >= after * DEEP_COLLAPSE))
}
