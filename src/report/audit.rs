//! What `audit` prints.

use std::collections::HashSet;

use serde_json::{Value, json};

use super::JSON_FORMAT;
use super::document::{Block, IndexRow, verdict_name};
use super::junit::{self, Test, TestResult};
use crate::audit::{
    Basis, Finding, Judged, Part, Support, Trial, Truth, Verdict, in_short, theorem_statement,
};
use crate::error::Result;

pub const TITLE: &str = "An audit of “Lyapunov-Sylvester Operators for Numerical Solutions of NLS Equation”";

const SCOPE: &str = "The paper, by Chteoui, Ben Mabrouk and Ounaies, solves i·u_t + Δu + f(u) = g with \
    f(u) = u − |u|^(−2θ)u on a square, by a three-level scheme in which each step is a Lyapunov equation. A claim holds, \
    is corrected (true once a named slip is mended), or is refuted. The verdict is proved if a theorem in Coq settles \
    it. It is certified if the claim is about particular runs, and those are made with rigorous error bounds. Where Coq \
    proves a part, the claim says which. The physics in the introduction is background and is not audited.";

const EVIDENCE: &str = "Every verdict is also computed, by a check that is run on a control too: the same input with one \
    thing changed, so that the opposite answer is right. Each figure is exact or is certified to one unit in its last \
    digit, unless it is labelled as confirmed at a second precision. The theorems are in proofs/Theorems.v; in them, any weights means any in [0, 1] that sum to 1. \
    A command under a trial makes exactly its runs. The audit command at the end of a claim repeats all its trials. \
    Equations are numbered through the whole paper, \
    from (1) in its introduction.";

const NOTATION: &str = "Notation: the grid has J cells of width h a side, the time step is l, and σ = 2l/h². The weights \
    α, β, γ share the Laplacian among levels n+1, n, n−1, and f̂ = (f(Uⁿ) + f(Uⁿ⁻¹))/2. With D the second difference with \
    mirrored ends, A = (i/2)I + σαD, B = σβD, C = −(i/2)I + σγD, ψ = (i + 4σγ)/2 and L_W(X) = WX + XWᵀ. As in the paper, \
    C also stands for a constant. ‖·‖ is the max norm, and ‖·‖₂ the Frobenius norm. The paper's formula for ‖·‖₂ sums over \
    the interior nodes. Ours sums over all nodes unless we say otherwise, and the verdicts on Table 1 are the same for both.";

const LEGEND: &str = "Corrected: true once a slip is mended. Proved, wholly or in part: in Coq. Certified: run with \
    rigorous error bounds. `nls-oracle audit ID` gives the evidence. The physics is not audited.";

const VERDICTS: [Verdict; 4] = [Verdict::Holds, Verdict::Corrected, Verdict::Refuted, Verdict::Undecided];

fn basis_name(basis: Basis) -> &'static str {
    match basis {
        Basis::Exact => "exact",
        Basis::Certified => "certified",
    }
}

/// What the verdict mainly rests on.
fn support_name(support: Support) -> &'static str {
    match support {
        Support::Proved | Support::MostlyProved(_) => "proved",
        Support::Certified | Support::PartlyProved(_) => "certified",
    }
}

fn proved_part(support: Support) -> Option<&'static str> {
    match support {
        Support::MostlyProved(part) | Support::PartlyProved(part) => Some(part),
        Support::Proved | Support::Certified => None,
    }
}

fn support_text(support: Support) -> String {
    match support {
        Support::Proved => {
            "The verdict is proved in Coq, by the theorems below. The evidence illustrates it.".into()
        }
        Support::Certified => {
            "The verdict is certified: the claim is about these runs, which have rigorous error bounds."
                .into()
        }
        Support::MostlyProved(part) | Support::PartlyProved(part) => {
            format!("The verdict is proved in part. {part}")
        }
    }
}

fn truth_name(truth: Truth) -> &'static str {
    match truth {
        Truth::True => "true",
        Truth::False => "false",
        Truth::Unclear => "unclear",
    }
}

/// A headline is written for a verdict, and so is withheld where there is none.
fn headline(finding: &Finding) -> &str {
    match finding.verdict() {
        Verdict::Undecided if finding.control.behaves() => "the evidence is unclear",
        Verdict::Undecided => "its control misbehaves",
        _ => &finding.headline,
    }
}

fn trial_text(trial: &Trial) -> String {
    format!("{}: {}. Result: {}.", trial.input, trial.measured, truth_name(trial.truth))
}

fn method(finding: &Finding) -> String {
    let basis = match finding.basis {
        Basis::Exact => "Computed exactly, on the sizes named",
        Basis::Certified => "Computed with error bounds, on the cases named",
    };
    format!("{basis}. {}", finding.method)
}

/// The method, the trials, the correction and the control, each under its label and with its commands.
fn evidence(finding: &Finding) -> Vec<(&'static str, String, &[String])> {
    let control = &finding.control;
    let conduct = if control.behaves() {
        "as it must be"
    } else {
        "but the opposite is right: this check cannot be trusted"
    };
    let mut lines = vec![("Evidence", method(finding), &[][..])];
    lines.extend(finding.trials.iter().map(|trial| {
        (if trial.truth == Truth::False { "Witness" } else { "Test" }, trial_text(trial), &trial.commands[..])
    }));
    lines.extend(
        finding.correction.iter().map(|trial| ("Correction", trial_text(trial), &trial.commands[..])),
    );
    lines.push((
        "Control",
        format!("{}, {conduct}.", trial_text(&control.trial).trim_end_matches('.')),
        &control.trial.commands,
    ));
    lines
}

pub fn evidence_text(finding: &Finding) -> String {
    evidence(finding)
        .iter()
        .map(|(label, words, _)| format!("{label}: {words}"))
        .collect::<Vec<_>>()
        .join("\n")
}

fn typed<'a>(arguments: impl IntoIterator<Item = &'a String>) -> Vec<String> {
    arguments.into_iter().map(|arguments| format!("nls-oracle {arguments}")).collect()
}

/// Every command of a claim, once.
fn commands(Judged { claim, finding, .. }: &Judged) -> Vec<String> {
    let (own, mut seen) = (format!("audit {}", claim.id), HashSet::new());
    let of_trials = evidence(finding).into_iter().flat_map(|(_, _, commands)| commands);
    typed(
        [&own].into_iter().chain(of_trials).chain(&finding.commands).filter(|command| seen.insert(*command)),
    )
}

/// One claim in full, under a heading of this level.
pub fn claim_blocks(Judged { claim, finding, .. }: &Judged, level: usize) -> Vec<Block> {
    let mut blocks = vec![
        Block::Heading(level, claim.id.into()),
        Block::Labelled("Claim", claim.statement.into()),
        Block::Labelled("Where", format!("{}.", claim.place)),
        Block::Verdict(finding.verdict(), format!("{}.", headline(finding))),
        Block::Labelled("How", support_text(claim.support)),
    ];
    let theorem = |name: &&str| format!("{name}: {}", theorem_statement(name).unwrap_or_default());
    blocks.extend(claim.theorems.iter().map(|name| Block::Labelled("Theorem", theorem(name))));
    for (label, words, commands) in evidence(finding) {
        blocks.push(Block::Labelled(label, words));
        blocks.extend((!commands.is_empty()).then(|| Block::Commands(typed(commands))));
    }
    blocks.extend(finding.tables.iter().cloned().map(Block::Table));
    blocks.extend(finding.notes.iter().map(|note| Block::Labelled("Note", note.clone())));
    blocks.extend(finding.figures.iter().cloned().map(Block::Figure));
    blocks
        .push(Block::Commands(typed([&format!("audit {}", claim.id)].into_iter().chain(&finding.commands))));
    blocks
}

/// Such as "The paper's claims: 12 hold, 6 corrected, 8 refuted."
fn tally(audit: &[Judged]) -> Option<String> {
    let verdicts: Vec<Verdict> = audit
        .iter()
        .filter(|judged| judged.part.is_from_paper)
        .map(|judged| judged.finding.verdict())
        .collect();
    let count = |verdict: Verdict| {
        let count = verdicts.iter().filter(|&&other| other == verdict).count();
        let name = if verdict == Verdict::Holds && count > 1 { "hold" } else { verdict_name(verdict) };
        (count > 0).then(|| format!("{count} {name}"))
    };
    let counts: Vec<String> = VERDICTS.into_iter().filter_map(count).collect();
    (!verdicts.is_empty()).then(|| format!("The paper's claims: {}.", counts.join(", ")))
}

fn index(audit: &[Judged], is_from_paper: bool) -> Option<Block> {
    let row = |Judged { claim, finding, .. }: &Judged| IndexRow {
        id: claim.id,
        place: claim.place.split(':').next().unwrap_or_default(),
        gist: claim.gist,
        verdict: finding.verdict(),
        support: proved_part(claim.support).map_or(support_name(claim.support), |_| "in part"),
        headline: headline(finding).into(),
    };
    let rows: Vec<_> =
        audit.iter().filter(|judged| judged.part.is_from_paper == is_from_paper).map(row).collect();
    let heading = if is_from_paper { "What the paper says" } else { "Beyond the paper" };
    (!rows.is_empty()).then_some(Block::Index(heading, rows))
}

fn summary(audit: &[Judged]) -> impl Iterator<Item = Block> {
    in_short(audit).map(|(label, words)| Block::Labelled(label, words))
}

/// The verdicts, one a line.
fn verdicts(audit: &[Judged]) -> Vec<Block> {
    [tally(audit).map(Block::Paragraph), index(audit, true), index(audit, false)]
        .into_iter()
        .flatten()
        .collect()
}

/// For a terminal: the summary of a whole audit, or the chosen claims in full.
pub fn screen(audit: &[Judged], is_whole: bool) -> Vec<Block> {
    if !is_whole {
        return audit.iter().flat_map(|judged| claim_blocks(judged, 2)).collect();
    }
    summary(audit).chain(verdicts(audit)).chain([Block::Paragraph(LEGEND.into())]).collect()
}

/// The whole report: the summary, the verdicts, and then each claim.
pub fn document(audit: &[Judged]) -> Vec<Block> {
    let mut blocks = vec![Block::Heading(1, TITLE.into())];
    blocks.extend(summary(audit));
    blocks.extend([Block::Paragraph(SCOPE.into()), Block::Heading(2, "Findings".into())]);
    blocks.extend(verdicts(audit));
    blocks.extend([EVIDENCE, NOTATION].map(|words| Block::Paragraph(words.into())));
    for claims in audit.chunk_by(|a, b| std::ptr::eq(a.part, b.part)) {
        let Part { title, preface, .. } = claims[0].part;
        blocks.push(Block::Heading(2, (*title).into()));
        blocks.extend(preface.map(|words| Block::Paragraph(words.into())));
        blocks.extend(claims.iter().flat_map(|judged| claim_blocks(judged, 3)));
    }
    blocks
}

pub fn json(audit: &[Judged]) -> Value {
    let trial = |trial: &Trial| {
        let commands = typed(&trial.commands);
        json!({ "input": trial.input, "measured": trial.measured, "result": truth_name(trial.truth), "commands": commands })
    };
    let claim = |judged: &Judged| {
        let Judged { claim, finding, .. } = judged;
        let mut control = trial(&finding.control.trial);
        control["behaves"] = finding.control.behaves().into();
        json!({
            "id": claim.id,
            "verdict": verdict_name(finding.verdict()),
            "statement": claim.statement,
            "place": claim.place,
            "summary": headline(finding),
            "gist": claim.gist,
            "support": support_name(claim.support),
            "basis": basis_name(finding.basis),
            "evidence": evidence_text(finding),
            "trials": finding.trials.iter().map(trial).collect::<Vec<_>>(),
            "correction": finding.correction.as_ref().map(trial),
            "control": control,
            "tables": finding.tables,
            "notes": finding.notes,
            "theorems": claim.theorems,
            "theorem_statements": claim.theorems.iter().map(|name| theorem_statement(name)).collect::<Vec<_>>(),
            "proved_in_part": proved_part(claim.support),
            "commands": commands(judged),
        })
    };
    let part = |is_from_paper: bool| {
        audit
            .iter()
            .filter(|judged| judged.part.is_from_paper == is_from_paper)
            .map(claim)
            .collect::<Vec<_>>()
    };
    let summary: Vec<Value> =
        in_short(audit).map(|(label, words)| json!({ "label": label, "text": words })).collect();
    json!({ "format": JSON_FORMAT, "in_short": summary, "claims": part(true), "repair": part(false) })
}

/// A claim passes if it is decided, whichever way.
pub fn junit(audit: &[Judged]) -> Result<String> {
    let test = |Judged { claim, finding, .. }: &Judged| {
        let verdict = format!("{}: {}", verdict_name(finding.verdict()), headline(finding));
        let details = format!("{verdict}\n{}", evidence_text(finding));
        let outcome = if finding.verdict() == Verdict::Undecided {
            TestResult::Failed(verdict)
        } else {
            TestResult::Passed
        };
        Test { name: claim.id.into(), outcome, details, stderr: String::new(), time: None }
    };
    junit::xml("audit", audit.iter().map(test))
}
