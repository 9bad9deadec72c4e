//! A report as a list of blocks, and its layout as text. `markdown` and `html` lay out the same blocks.

use super::prose::{LABEL_WIDTH, columns, labelled, printable, wrapped};
#[cfg(feature = "cli")]
pub use super::{markdown::markdown, verdicts::IndexRow, verdicts::verdict_name};
use crate::figure::Figure;

#[derive(Debug, Clone)]
pub enum Block {
    /// How a command ended, as in "PASS: order 2.00". On a page it is the title.
    Outcome {
        #[cfg_attr(not(feature = "cli"), expect(dead_code))]
        command: &'static str,
        verdict: &'static str,
        summary: String,
    },
    /// Level 1 is the title.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    Heading(usize, String),
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    Paragraph(String),
    /// A paragraph under a short label.
    Labelled(&'static str, String),
    /// The first row is the header.
    Table(Vec<Vec<String>>),
    /// A table that belongs to the labelled paragraph before it.
    Detail(Vec<Vec<String>>),
    /// Lines that are not wrapped.
    Lines(Vec<String>),
    /// Lines to type.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    Commands(Vec<String>),
    /// What another program wrote, under a title.
    Quote(String, String),
    /// Drawn on a page, and left out elsewhere.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    Figure(Figure),
    /// The verdict on a claim, and a line on it.
    #[cfg(feature = "cli")]
    Verdict(crate::audit::Verdict, String),
    /// An overview of claims, under the heading of the column that states them.
    #[cfg(feature = "cli")]
    Index(&'static str, Vec<IndexRow>),
}

impl Block {
    /// Whether it is set in the column beside the labels, where no blank line parts one block from the next.
    fn is_beside_labels(&self) -> bool {
        match self {
            Self::Labelled(..) | Self::Detail(_) => true,
            #[cfg(feature = "cli")]
            Self::Verdict(..) => true,
            _ => false,
        }
    }

    fn text(&self) -> String {
        let each = |start: &str, lines: &[String]| {
            lines.iter().map(|line| format!("{start}{}", printable(line))).collect::<Vec<_>>().join("\n")
        };
        match self {
            Self::Outcome { verdict, summary, .. } => {
                format!("{}: {}", verdict.to_uppercase(), printable(summary))
            }
            Self::Heading(level, title) => {
                let rule = if *level == 1 { "=" } else { "-" };
                format!("{title}\n{}", rule.repeat(textwrap::core::display_width(title)))
            }
            Self::Paragraph(words) => wrapped(&printable(words), ""),
            Self::Labelled(label, words) => labelled(label, &printable(words)),
            Self::Table(rows) => columns(rows),
            Self::Detail(rows) => textwrap::indent(&columns(rows), &" ".repeat(LABEL_WIDTH + 2)),
            Self::Lines(lines) => each("", lines),
            Self::Commands(lines) => each("  $ ", lines),
            Self::Quote(title, words) => format!("{title}:\n{}", textwrap::indent(words, "  | ")),
            Self::Figure(_) => String::new(),
            #[cfg(feature = "cli")]
            Self::Verdict(verdict, words) => super::verdicts::verdict_text(*verdict, words),
            #[cfg(feature = "cli")]
            Self::Index(heading, rows) => super::verdicts::index_text(heading, rows),
        }
    }
}

pub(super) fn without_figures(blocks: &[Block]) -> Vec<&Block> {
    blocks.iter().filter(|block| !matches!(block, Block::Figure(_))).collect()
}

/// The blocks as plain text.
pub fn text(blocks: &[Block]) -> String {
    let (blocks, mut out) = (without_figures(blocks), String::new());
    for (index, block) in blocks.iter().enumerate() {
        let hangs_together = blocks.get(index + 1).is_none_or(|next| {
            block.is_beside_labels() && (next.is_beside_labels() || matches!(next, Block::Commands(_)))
        });
        out += &block.text();
        out += if hangs_together { "\n" } else { "\n\n" };
    }
    out
}
