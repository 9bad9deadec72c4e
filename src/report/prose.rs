//! Text for a terminal.

/// The width to which prose is wrapped, and that of the labels beside it.
const WIDTH: usize = 100;
pub const LABEL_WIDTH: usize = 11;
/// How much of the end of a solver's output is shown: the lines, and the characters of each.
const TAIL_LINES: usize = 12;
const TAIL_WIDTH: usize = 240;

/// Other people's text, with nothing left in it that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|letter| if letter.is_control() { letter.escape_default().to_string() } else { letter.into() })
        .collect()
}

/// `words` after `label`, with later lines indented to match.
pub fn labelled(label: &str, words: &str) -> String {
    wrapped(words, &format!("{label:<LABEL_WIDTH$}"))
}

/// `words` after `start`, with later lines indented to match.
pub fn wrapped(words: &str, start: &str) -> String {
    let indent = " ".repeat(start.len());
    let options =
        textwrap::Options::new(WIDTH).initial_indent(start).subsequent_indent(&indent).break_words(false);
    textwrap::fill(words, options.word_splitter(textwrap::WordSplitter::NoHyphenation))
}

/// Rows of cells, in columns.
pub fn columns(rows: &[Vec<String>]) -> String {
    let rows: Vec<Vec<String>> =
        rows.iter().map(|row| row.iter().map(|cell| printable(cell)).collect()).collect();
    let length = |cell: &String| textwrap::core::display_width(cell);
    let width = |k: usize| rows.iter().filter_map(|row| row.get(k)).map(length).max().unwrap_or(0);
    let padded = |(k, cell): (usize, &String)| format!("{cell}{}", " ".repeat(width(k) + 2 - length(cell)));
    let line =
        |row: &Vec<String>| row.iter().enumerate().map(padded).collect::<String>().trim_end().to_owned();
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// The last lines of a stream, with nothing left in them that a terminal would obey.
pub fn tail(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    let lines: Vec<_> = text.split(['\n', '\r']).filter(|line| !line.trim().is_empty()).collect();
    let shown = |line: &&str| {
        let cut = line.char_indices().rev().nth(TAIL_WIDTH - 1).map_or(0, |(at, _)| at);
        format!("{}{}", if cut > 0 { "..." } else { "" }, printable(&line[cut..].replace('\t', "    ")))
    };
    lines[lines.len().saturating_sub(TAIL_LINES)..].iter().map(shown).collect::<Vec<_>>().join("\n")
}
