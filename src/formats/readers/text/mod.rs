//! Levels as text.

mod columns;
mod indices;
mod json;
mod line;
mod misfit;
mod octave;
mod rows;
mod sheet;
mod values;

use std::sync::Arc;

use self::line::Dialect;
use self::sheet::Sheet;
use crate::formats::array::Contents;
use crate::formats::bytes::Bytes;
use crate::formats::encoding;
use crate::formats::error::ReadResult;
use crate::formats::hints::Expected;
use crate::limits;

/// `None` if nothing in the file looks like a row of numbers.
pub fn list(bytes: &Bytes, expected: &Expected) -> ReadResult<Option<Contents>> {
    if bytes.len() > limits::TEXT_BYTES {
        let limit = limits::TEXT_BYTES >> 30;
        return Err(format!("a text file may have at most {limit} GiB; save a .npy file").into());
    }
    let text = Arc::new(encoding::decode(&bytes.read(0..bytes.len())?)?);
    if octave::recognises(&text) {
        return Ok(Some(Contents::new("Octave text", octave::list(&text)?)));
    }
    if let Some(members) = json::list(&text) {
        return Ok(Some(Contents::new("JSON", members)));
    }
    if let Some(columns) = columns::list(&text, expected)? {
        return Ok(Some(Contents::new("table", columns)));
    }
    let sheet = Sheet::read(&text, Dialect::for_case(expected))?;
    if sheet.rows.is_empty() {
        let like_a_row = sheet.word_lines.iter().find(|line| line.starts_numeric(&text) || line.numbers > 2);
        return like_a_row.filter(|_| text.is_ascii()).map_or(Ok(None), |line| Err(line.error(&text)));
    }
    Ok(Some(Contents::new("text", vec![rows::find(&text, &sheet, expected)?])))
}
