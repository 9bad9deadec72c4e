//! A report as a list of blocks, and its rendering for a terminal and as Markdown.

use comfy_table::presets::{ASCII_MARKDOWN, NOTHING};

/// The width to which prose is wrapped.
const WIDTH: usize = 100;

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
        Block::Paragraph(words) => wrap(words, ""),
        Block::Labelled(label, words) => wrap(words, &format!("{label:<11}")),
        Block::Table(rows) => {
            let mut table = comfy_table::Table::new();
            table.load_style(NOTHING).add_rows(rows.clone());
            table.column_iter_mut().for_each(|column| _ = column.set_padding((0, 2)));
            table.trim_fmt()
        }
        Block::Commands(lines) => {
            lines.iter().map(|line| format!("  $ {line}")).collect::<Vec<_>>().join("\n")
        }
    };
    let mut out = String::new();
    for (index, block) in blocks.iter().enumerate() {
        let hangs_together = matches!(
            blocks[index..],
            [Block::Labelled(..), Block::Labelled(..) | Block::Commands(_), ..] | [_]
        );
        out += &render(block);
        out += if hangs_together { "\n" } else { "\n\n" };
    }
    out
}

/// `words` after `label`, with later lines indented to match.
fn wrap(words: &str, label: &str) -> String {
    let indent = " ".repeat(label.len());
    let options =
        textwrap::Options::new(WIDTH).initial_indent(label).subsequent_indent(&indent).break_words(false);
    textwrap::fill(words, options.word_splitter(textwrap::WordSplitter::NoHyphenation))
}

/// The blocks as GitHub-flavoured Markdown.
pub fn markdown(blocks: &[Block]) -> String {
    let render = |block: &Block| match block {
        Block::Heading(level, title) => format!("{} {}", "#".repeat(*level), escaped(title)),
        Block::Paragraph(words) => escaped(words),
        Block::Labelled(label, words) => format!("**{label}.** {}", escaped(words)),
        Block::Table(rows) => {
            let mut rows = rows.iter().map(|row| row.iter().map(|cell| escaped(cell)).collect::<Vec<_>>());
            let mut table = comfy_table::Table::new();
            table.load_style(ASCII_MARKDOWN).set_header(rows.next().unwrap_or_default()).add_rows(rows);
            table.to_string()
        }
        Block::Commands(lines) => format!("```sh\n{}\n```", lines.join("\n")),
    };
    blocks.iter().map(render).collect::<Vec<_>>().join("\n\n") + "\n"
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
