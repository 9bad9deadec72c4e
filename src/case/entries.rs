//! The keys of a case: those of its TOML text, overridden by `--set` arguments.

use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::entry::{Entry, EntryValue};
use crate::error::{Error, Result, suggestion};

/// The version of the case file format.
const FORMAT: u64 = 1;

const SECTIONS: [&str; 4] = ["grid", "time", "problem", "scheme"];

#[rustfmt::skip]
const KEYS: [&str; 22] = [
    "format",
    "grid.lower", "grid.upper", "grid.intervals",
    "time.start", "time.step", "time.steps",
    "problem.theta", "problem.kind", "problem.value", "problem.amplitude", "problem.wave",
    "problem.initial", "problem.source", "problem.exact", "problem.second",
    "scheme.weights", "scheme.seed", "scheme.matrices", "scheme.nonlinearity", "scheme.source", "scheme.start",
];

/// The keys whose values may be lists, which `--set` takes without their brackets.
const LIST_KEYS: [&str; 4] = ["problem.value", "problem.amplitude", "problem.wave", "scheme.weights"];

/// Known keys only, in a format that this release reads.
pub struct Entries {
    name: String,
    /// A later entry overrides an earlier one.
    entries: Vec<Entry>,
}

impl Entries {
    pub fn read(name: &str, text: &str, settings: &[&str]) -> Result<Self> {
        let source =
            TomlText { origin: name.into(), breaks: Some(text.match_indices('\n').map(|at| at.0).collect()) };
        let document = DeTable::parse(text).map_err(|error| {
            let line = error.span().and_then(|span| source.line(span.start));
            let cause =
                format!("not valid TOML: {}{}", error.message(), lookalike(text, line).unwrap_or_default());
            Error::Input { origin: name.into(), line, cause }
        })?;
        let mut entries = Vec::new();
        for entry in source.table("", document.get_ref()) {
            match entry.value {
                EntryValue::Table(keys) if SECTIONS.contains(&&*entry.key) => entries.extend(keys),
                _ => entries.push(entry),
            }
        }
        for setting in settings {
            entries.push(read_setting(setting)?);
        }
        let entries = Self { name: name.into(), entries };
        // The format comes first, because another format may have other keys.
        if let Some(format) = entries.get("format").filter(|format| format.whole(FORMAT..=FORMAT).is_err()) {
            return Err(format.error(format!("this release reads format {FORMAT} only")));
        }
        entries.entries.iter().try_for_each(require_known)?;
        match entries.get("format") {
            Some(_) => Ok(entries),
            None => Err(Error::at_line(name, 1, format!("a case file starts with `format = {FORMAT}`"))),
        }
    }

    pub fn get(&self, key: &str) -> Option<&Entry> {
        self.entries.iter().rfind(|entry| &*entry.key == key)
    }

    pub fn require(&self, key: &str) -> Result<&Entry> {
        self.get(key).ok_or_else(|| {
            let (section, name) = key.split_once('.').unwrap_or_default();
            let line =
                self.entries.iter().find(|entry| entry.key.starts_with(section)).and_then(|entry| entry.line);
            Error::Input {
                origin: self.name.clone(),
                line,
                cause: format!("[{section}] lacks the key {name}"),
            }
        })
    }

    /// Refuses a key that `owner`'s value leaves unused, unless a `--set` of the owner made it so.
    pub fn refuse_unused(&self, key: &str, owner: &str, only_for: &[&str]) -> Result<()> {
        let owner_is_set = self.get(owner).is_some_and(Entry::is_setting);
        match self.get(key).filter(|entry| entry.is_setting() || !owner_is_set) {
            Some(entry) => {
                Err(entry.error(format!("applies only where {owner} is \"{}\"", only_for.join("\" or \""))))
            }
            None => Ok(()),
        }
    }
}

/// A character on this line that a word processor puts in place of TOML's.
fn lookalike(text: &str, line: Option<usize>) -> Option<&'static str> {
    text.lines().nth(line? - 1)?.chars().find_map(|letter| match letter {
        '“' | '”' | '‘' | '’' => Some("; the line has curly quotes, where straight ones belong"),
        _ if letter.is_whitespace() && !letter.is_ascii() => {
            Some("; the line has a non-breaking or wide space")
        }
        _ => None,
    })
}

fn require_known(entry: &Entry) -> Result<()> {
    match entry.value {
        _ if KEYS.contains(&&*entry.key) => Ok(()),
        _ if SECTIONS.contains(&&*entry.key) => {
            Err(entry.error(format!("expected a section, [{}]", entry.key)))
        }
        EntryValue::Table(_) => {
            Err(entry.error(format!("unknown section; {}", suggestion(&entry.key, &SECTIONS))))
        }
        _ => Err(entry.error(format!("unknown key; {}", suggestion(&entry.key, &KEYS)))),
    }
}

/// `section.key=value`. The value is TOML, but a shell strips quotes, so words need none.
fn read_setting(setting: &str) -> Result<Entry> {
    let source = TomlText { origin: format!("--set {setting}").into(), breaks: None };
    let Some((key, value)) = setting.split_once('=').map(|(key, value)| (key.trim(), value.trim())) else {
        return Err(Error::input(source.origin, "expected section.key=value, such as time.steps=10"));
    };
    let as_toml = |text: &str| DeValue::parse(text).ok().map(|parsed| source.entry(key.into(), &parsed));
    let as_list = || match value {
        _ if value.starts_with('[') => as_toml(&quote_words(value)),
        _ if LIST_KEYS.contains(&key) && value.contains(',') => as_toml(&quote_words(&format!("[{value}]"))),
        _ => None,
    };
    let as_word = || Entry {
        key: key.into(),
        value: EntryValue::Text(value.into()),
        origin: source.origin.clone(),
        line: None,
    };
    Ok(as_toml(value).or_else(as_list).unwrap_or_else(as_word))
}

/// `[1/2, 0]` as `['1/2','0']`.
fn quote_words(list: &str) -> String {
    let marks = ['[', ']', ','];
    let quote = |piece: &str| {
        let word = piece.trim_end_matches(marks);
        let mark = &piece[word.len()..];
        match word.trim().trim_matches(['"', '\'']) {
            "" => mark.to_owned(),
            word => format!("'{word}'{mark}"),
        }
    };
    list.split_inclusive(marks).map(quote).collect()
}

/// A piece of TOML, to which byte offsets refer.
struct TomlText {
    origin: Arc<str>,
    /// The offsets of a file's line breaks.
    breaks: Option<Vec<usize>>,
}

impl TomlText {
    fn line(&self, offset: usize) -> Option<usize> {
        self.breaks.as_ref().map(|breaks| breaks.partition_point(|&at| at < offset) + 1)
    }

    fn table(&self, prefix: &str, table: &DeTable<'_>) -> Vec<Entry> {
        table
            .iter()
            .map(|(key, value)| self.entry(format!("{prefix}{}", key.get_ref()).into(), value))
            .collect()
    }

    fn entry(&self, key: Arc<str>, parsed: &Spanned<DeValue<'_>>) -> Entry {
        let value = match parsed.get_ref() {
            DeValue::String(text) => EntryValue::Text(text.to_string()),
            DeValue::Float(number) => EntryValue::Text(number.as_str().into()),
            DeValue::Integer(number) => {
                EntryValue::Text(match u64::from_str_radix(number.as_str(), number.radix()) {
                    Ok(whole) => whole.to_string(),
                    Err(_) => number.to_string(),
                })
            }
            DeValue::Array(items) => {
                EntryValue::List(items.iter().map(|item| self.entry(key.clone(), item)).collect())
            }
            DeValue::Table(table) => EntryValue::Table(self.table(&format!("{key}."), table)),
            DeValue::Boolean(_) => EntryValue::Other("true or false"),
            DeValue::Datetime(_) => EntryValue::Other("a date"),
        };
        Entry { key, value, origin: self.origin.clone(), line: self.line(parsed.span().start) }
    }
}
