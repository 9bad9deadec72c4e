//! Blocks as Markdown.

use comfy_table::presets::ASCII_MARKDOWN;

use super::document::{Block, IndexRow, verdict_name, without_figures};

/// The blocks as GitHub-flavoured Markdown.
pub fn markdown(blocks: &[Block]) -> String {
    let render = |block: &Block| match block {
        Block::Outcome { verdict, summary, .. } => {
            format!("**{}**: {}", verdict.to_uppercase(), escaped(summary))
        }
        Block::Heading(level, title) => format!("{} {}", "#".repeat(*level), escaped(title)),
        Block::Paragraph(words) => escaped(words),
        Block::Labelled(label, words) => format!("**{label}.** {}", escaped(words)),
        Block::Table(rows) | Block::Detail(rows) => {
            markdown_table(rows.iter().map(|row| row.iter().map(|cell| escaped(cell)).collect()))
        }
        Block::Commands(lines) => format!("```sh\n{}\n```", lines.join("\n")),
        Block::Lines(lines) => textwrap::indent(&lines.join("\n"), "    "),
        Block::Quote(title, words) => format!("{}:\n\n{}", escaped(title), textwrap::indent(words, "    ")),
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
