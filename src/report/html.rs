//! Blocks as one self-contained page. All text is escaped; only our own markup and plots are not.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use regex_lite::Regex;

use super::document::{Block, verdict_name};
use super::plot;
use crate::audit::Verdict;
use crate::error::{Error, Result};

/// Whether a page's words are ours and hold formulas, or may hold a user's, which stay as they are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Words {
    Formulas,
    Plain,
}

/// The subscripts of L_A and u_tt, and the exponents of h^ε and h^(2+ε).
const SCRIPTS: &str = r"([Lu)])_([ABCW]|[txy]+)\b|\^\(([^()]*)\)|\^(.)";

struct Typesetter(Option<Regex>);

impl Typesetter {
    fn words(&self, words: &str) -> Markup {
        let escaped = html! { (words) };
        let Some(scripts) = &self.0 else { return escaped };
        let script = |found: &regex_lite::Captures| match found.get(3).or(found.get(4)) {
            Some(exponent) => format!("<sup>{}</sup>", exponent.as_str()),
            None => format!("{}<sub>{}</sub>", &found[1], &found[2]),
        };
        PreEscaped(scripts.replace_all(&escaped.0, script).into_owned())
    }

    fn block(&self, block: &Block) -> Result<Markup> {
        let line = |label: &str, content: Markup| html! { div.line { span.label { (label) } " " span { (content) } } };
        let badge =
            |verdict: Verdict| html! { span.verdict.(verdict_name(verdict)) { (verdict_name(verdict)) } };
        Ok(match block {
            Block::Outcome { summary, .. } => {
                html! { h1 { (title(block)) } "\n" (line("In short", self.words(summary))) }
            }
            Block::Heading(1, title) => html! { h1 { (title) } },
            Block::Heading(2, title) => html! { h2 { (title) } },
            Block::Heading(_, title) => html! { h3 id=(title) { (title) } },
            Block::Paragraph(words) => html! { p { (self.words(words)) } },
            Block::Labelled(label, words) => line(label, self.words(words)),
            Block::Verdict(verdict, words) => {
                line("Verdict", html! { (badge(*verdict)) " " (self.words(words)) })
            }
            Block::Index(heading, rows) => html! { table.index {
                tr { th { "Where" } th { (heading) ", and what we found" } th { "Verdict" } th { "How" } }
                @for row in rows { tr {
                    td { (row.place) }
                    td { a href={ "#" (row.id) } { (self.words(row.gist)) } " " small { (self.words(&row.headline)) } }
                    td { (badge(row.verdict)) }
                    td { (row.support) }
                } }
            } },
            Block::Table(rows) | Block::Detail(rows) => {
                html! { div.scroll { table { @for (index, row) in rows.iter().enumerate() {
                    tr { @for cell in row { @if index == 0 { th { (self.words(cell)) } } @else { td { (self.words(cell)) } } } }
                } } } }
            }
            Block::Commands(lines) | Block::Lines(lines) => html! { pre { (lines.join("\n")) } },
            Block::Quote(title, words) => html! { p { (title) ":" } pre { (words) } },
            Block::Figure(figure) => {
                let panels = figure.panels.iter().map(plot::svg).collect::<Result<String>>()?;
                html! { figure { div role="img" aria-label=(figure.caption) { (PreEscaped(panels)) } figcaption { (self.words(&figure.caption)) } } }
            }
        })
    }
}

fn title(block: &Block) -> String {
    match block {
        Block::Outcome { command, verdict, .. } => format!("nls-oracle {command}: {verdict}"),
        Block::Heading(_, title) => title.clone(),
        _ => String::new(),
    }
}

/// The page, under the title of its first block.
pub fn page(blocks: &[Block], words: Words) -> Result<String> {
    let scripts = (words == Words::Formulas).then(|| Regex::new(SCRIPTS)).transpose();
    let typesetter = Typesetter(scripts.map_err(|cause| Error::input("page", cause))?);
    let body = blocks.iter().map(|block| typesetter.block(block)).collect::<Result<Vec<_>>>()?;
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (blocks.first().map(title).unwrap_or_default()) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body { @for block in body { (block) "\n" } }
        }
    };
    Ok(page.into_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn paragraph(words: &str, kind: Words) -> String {
        page(&[Block::Paragraph(words.into())], kind).unwrap()
    }

    #[test]
    fn formulas_get_their_scripts() {
        let page = paragraph("‖L_A‖ < h^ε + h^(2+ε) + f(u)_tt in bound_b_norm", Words::Formulas);
        assert!(page.contains(
            "‖L<sub>A</sub>‖ &lt; h<sup>ε</sup> + h<sup>2+ε</sup> + f(u)<sub>tt</sub> in bound_b_norm"
        ));
    }

    #[test]
    fn a_users_words_stay_as_they_are() {
        assert!(paragraph("<b>u_t^2.npy", Words::Plain).contains("<p>&lt;b&gt;u_t^2.npy</p>"));
    }
}
