//! The findings in order of weight. A sentence stands only if its claims have come out as it says.

use super::Judged;
use super::Verdict::{self, Corrected, Holds, Refuted};

/// A sentence, the verdict that it rests on, and the claims that must have it.
type Sentence = (&'static str, Verdict, &'static [&'static str]);

const FALSE: &[Sentence] = &[
    ("The solution need not stay bounded (Lemma 3.2).", Refuted, &["boundedness"]),
    ("With l = h³ the scheme need not converge (Lemma 3.4).", Refuted, &["convergence"]),
    ("Table 1 is not the scheme's error, which climbs as J grows.", Refuted, &["table-errors", "table-rate"]),
    ("The order in time is 1, not 2, even with α = γ.", Refuted, &["order-symmetric"]),
];

const TRUE: &[Sentence] = &[
    ("Each step has one solution.", Holds, &["solvability"]),
    (
        "The scheme converges to a smooth solution without zeros, with an error O(l + h²): for fixed α ≥ γ and \
         β < 1/2, or the paper's weights with l ≤ c·h⁴. Its example has zeros.",
        Holds,
        &["conditional-convergence"],
    ),
    (
        "A repair of ours is bounded, and has order 2 away from zeros.",
        Holds,
        &["repair-bounded", "repair-order"],
    ),
];

const MISPRINTS: &[Sentence] = &[
    (
        "+ψ for −ψ, σα for σγ, two indices, and 1/2 for 1 in a bound.",
        Corrected,
        &["matrix-form", "gathered-form", "boundary-cases", "bound-c"],
    ),
    ("The leading truncation error has β for 1, and lacks two terms.", Corrected, &["principal-part"]),
];

/// What is false, what is true instead, and what is only a misprint, each under its label.
pub fn in_short(audit: &[Judged]) -> impl Iterator<Item = (&'static str, String)> {
    let stands = |(_, verdict, ids): &&Sentence| {
        ids.iter().all(|id| {
            audit.iter().any(|judged| judged.claim.id == *id && judged.finding.verdict() == *verdict)
        })
    };
    let paragraph = move |(label, sentences): (_, &[Sentence])| {
        (label, sentences.iter().filter(stands).map(|sentence| sentence.0).collect::<Vec<_>>().join(" "))
    };
    let labelled = [("False", FALSE), ("Instead", TRUE), ("Misprints", MISPRINTS)];
    labelled.into_iter().map(paragraph).filter(|(_, words)| !words.is_empty())
}
