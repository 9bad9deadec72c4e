//! A report as a list of blocks, and its rendering for a terminal and as Markdown.

use anstyle::{AnsiColor, Style};
use comfy_table::presets::ASCII_MARKDOWN;

use super::prose::{columns, labelled, printable, wrapped};
use crate::audit::Verdict;
use crate::figure::Figure;

#[derive(Debug, Clone)]
pub enum Block {
    /// Level 1 is the title.
    Heading(usize, String),
    Paragraph(String),
    /// A paragraph under a short label.
    Labelled(&'static str, String),
    /// The first row is the header.
    Table(Vec<Vec<String>>),
    /// Lines to type.
    Commands(Vec<String>),
    /// A verdict, and a line on it.
    Verdict(Verdict, String),
    /// An overview of claims, under the heading of the column that states them.
    Index(&'static str, Vec<IndexRow>),
    /// Drawn on a page, and left out elsewhere.
    Figure(Figure),
}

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

fn without_figures(blocks: &[Block]) -> Vec<&Block> {
    blocks.iter().filter(|block| !matches!(block, Block::Figure(_))).collect()
}

/// The blocks as plain text.
pub fn text(blocks: &[Block]) -> String {
    let render = |block: &Block| match block {
        Block::Heading(level, title) => {
            format!(
                "{title}\n{}",
                if *level == 1 { "=" } else { "-" }.repeat(textwrap::core::display_width(title))
            )
        }
        Block::Paragraph(words) => wrapped(&printable(words), ""),
        Block::Labelled(label, words) => labelled(label, &printable(words)),
        Block::Table(rows) => columns(rows),
        Block::Commands(lines) => {
            lines.iter().map(|line| format!("  $ {line}")).collect::<Vec<_>>().join("\n")
        }
        Block::Verdict(verdict, words) => {
            let (style, name) = (verdict_style(*verdict), verdict_name(*verdict));
            labelled("Verdict", &format!("{style}{name}{style:#}: {words}"))
        }
        Block::Index(heading, rows) => {
            let line = |[place, gist, verdict, support, id]: [&str; 5], style: Style| {
                format!("{place:<13}{gist:<44}{style}{verdict:<11}{style:#}{support:<11}{id}")
            };
            let lines = rows.iter().map(|&IndexRow { id, place, gist, verdict, support, .. }| {
                line([place, gist, verdict_name(verdict), support, id], verdict_style(verdict))
            });
            let (header, bold) =
                (line(["Where", heading, "Verdict", "How", "ID"], Style::new()), Style::new().bold());
            [format!("{bold}{header}{bold:#}")].into_iter().chain(lines).collect::<Vec<_>>().join("\n")
        }
        Block::Figure(_) => String::new(),
    };
    let (blocks, mut out) = (without_figures(blocks), String::new());
    for (index, block) in blocks.iter().enumerate() {
        let hangs_together = matches!(
            blocks[index..],
            [
                Block::Labelled(..) | Block::Verdict(..),
                Block::Labelled(..) | Block::Verdict(..) | Block::Commands(_),
                ..
            ] | [_]
        );
        out += &render(block);
        out += if hangs_together { "\n" } else { "\n\n" };
    }
    out
}

/// The blocks as GitHub-flavoured Markdown.
pub fn markdown(blocks: &[Block]) -> String {
    let render = |block: &Block| match block {
        Block::Heading(level, title) => format!("{} {}", "#".repeat(*level), escaped(title)),
        Block::Paragraph(words) => escaped(words),
        Block::Labelled(label, words) => format!("**{label}.** {}", escaped(words)),
        Block::Table(rows) => {
            markdown_table(rows.iter().map(|row| row.iter().map(|cell| escaped(cell)).collect()))
        }
        Block::Commands(lines) => format!("```sh\n{}\n```", lines.join("\n")),
        Block::Verdict(verdict, words) => {
            format!("**Verdict: {}**; {}", verdict_name(*verdict), escaped(words))
        }
        Block::Index(heading, rows) => {
            let cells = |IndexRow { id, place, gist, verdict, support, headline }: &IndexRow| {
                let link = format!("[{}](#{id})", escaped(gist));
                vec![
                    escaped(place),
                    link,
                    verdict_name(*verdict).into(),
                    (*support).into(),
                    escaped(headline),
                ]
            };
            let header = ["Where", heading, "Verdict", "How", "What we found"].map(String::from).to_vec();
            markdown_table([header].into_iter().chain(rows.iter().map(cells)))
        }
        Block::Figure(_) => String::new(),
    };
    without_figures(blocks).into_iter().map(render).collect::<Vec<_>>().join("\n\n") + "\n"
}

fn markdown_table(mut rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut table = comfy_table::Table::new();
    table.load_style(ASCII_MARKDOWN).set_header(rows.next().unwrap_or_default()).add_rows(rows);
    table.to_string()
}

/// Text that Markdown shows as it is.
fn escaped(words: &str) -> String {
    let mut out = String::new();
    for letter in words.chars() {
        if "\\`*_[]<>|~&$".contains(letter) {
            out.push('\\');
        }
        out.push(if letter.is_control() { ' ' } else { letter });
    }
    out
}
