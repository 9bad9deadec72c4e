//! Text as editors and shells save it.

use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::ReadResult;
use crate::error::Result;

/// The text in `bytes`, with `\n` for every kind of line end.
///
/// Bytes that are not Unicode are read as Windows-1252: other code pages differ from it only outside
/// ASCII, where no number or key lies.
pub fn decode_text(path: &Path, bytes: &[u8]) -> Result<String> {
    decode(bytes).map_err(|error| error.in_file(path))
}

pub(super) fn decode(bytes: &[u8]) -> ReadResult<String> {
    if is_utf32(bytes) {
        return Err("the text is in UTF-32; save it as UTF-8".into());
    }
    let (encoding, mark) = encoding(bytes);
    let text = match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) => text,
        None if encoding == UTF_8 => WINDOWS_1252.decode_without_bom_handling(&bytes[mark..]).0,
        None => return Err("the UTF-16 text is truncated or damaged".into()),
    };
    // DOS ends a file with Ctrl-Z.
    let text = text.trim_end_matches(['\u{1a}', '\0']).trim_start_matches('\u{feff}');
    if text.contains('\0') {
        return Err("the file is not text".into());
    }
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() })
}

/// Whether the start of a file is free of the control characters that binary numbers are full of.
pub(super) fn looks_like_text(start: &[u8]) -> bool {
    let (encoding, mark) = encoding(start);
    let text = encoding.decode_without_bom_handling(&start[mark..]).0;
    let is_binary = |c: char| c.is_ascii_control() && !c.is_ascii_whitespace() && c != '\u{1a}';
    // A stray control character in plain text is better reported with its line.
    let stray = text.chars().filter(|c| is_binary(*c) || !c.is_ascii()).count();
    is_utf32(start) || !text.contains(is_binary) || 50 * stray < text.len()
}

fn is_utf32(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, 0xfe, 0, 0, _, _, 0, 0, ..] | [0, 0, 0xfe, 0xff, 0, 0, ..])
}

/// The encoding and the length of its byte-order mark. Without a mark, UTF-16 shows in its zero bytes.
fn encoding(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| {
        let pairs = || bytes.chunks_exact(2).take(512);
        let mostly_ascii = |low: usize| {
            2 * pairs().filter(|pair| pair[low] != 0 && pair[1 - low] == 0).count() > pairs().count()
        };
        match (mostly_ascii(0), mostly_ascii(1)) {
            (true, _) => (UTF_16LE, 0),
            (_, true) => (UTF_16BE, 0),
            _ => (UTF_8, 0),
        }
    })
}
