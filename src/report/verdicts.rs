//! The audit's verdicts, in colour for a terminal.

use anstyle::{AnsiColor, Style};

use super::prose::labelled;
use crate::audit::Verdict;

/// One claim in an overview.
#[derive(Debug, Clone)]
pub struct IndexRow {
    pub id: &'static str,
    pub place: &'static str,
    pub gist: &'static str,
    pub verdict: Verdict,
    pub support: &'static str,
    /// What was found. A terminal has no room for it.
    pub headline: String,
}

pub fn verdict_name(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Holds => "holds",
        Verdict::Corrected => "corrected",
        Verdict::Refuted => "refuted",
        Verdict::Undecided => "undecided",
    }
}

fn verdict_style(verdict: Verdict) -> Style {
    let colour = match verdict {
        Verdict::Holds => AnsiColor::Green,
        Verdict::Corrected => AnsiColor::Yellow,
        Verdict::Refuted | Verdict::Undecided => AnsiColor::Red,
    };
    colour.on_default().bold()
}

pub fn verdict_text(verdict: Verdict, words: &str) -> String {
    let (style, name) = (verdict_style(verdict), verdict_name(verdict));
    labelled("Verdict", &format!("{style}{name}{style:#}: {words}"))
}

pub fn index_text(heading: &str, rows: &[IndexRow]) -> String {
    let line = |[place, gist, verdict, support, id]: [&str; 5], style: Style| {
        format!("{place:<13}{gist:<44}{style}{verdict:<10}{style:#}{support:<10}{id}")
    };
    let lines = rows.iter().map(|&IndexRow { id, place, gist, verdict, support, .. }| {
        line([place, gist, verdict_name(verdict), support, id], verdict_style(verdict))
    });
    let (header, bold) =
        (line(["Where", heading, "Verdict", "How", "ID"], Style::new()), Style::new().bold());
    [format!("{bold}{header}{bold:#}")].into_iter().chain(lines).collect::<Vec<_>>().join("\n")
}
