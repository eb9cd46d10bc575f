//! The rows of a table under a header. Its cells are literal, as in CSV: only a double quote has a meaning there.

use std::borrow::Cow;

use super::record::integers;

pub(super) struct TableRow<'a> {
    pub(super) text: &'a str,
    /// Trimmed, and with their quotes.
    pub(super) cells: Vec<&'a str>,
}

/// Takes the first row off a text. It spans several lines if a quoted cell does.
pub(super) fn next_row<'a>(rest: &mut &'a str, separator: char) -> Option<TableRow<'a>> {
    let text = Some(*rest).filter(|text| !text.is_empty())?;
    let mut cells = Vec::new();
    let mut start = 0;
    loop {
        let end = start + cell_length(&text[start..], separator);
        cells.push(text[start..end].trim());
        if !text[end..].starts_with(separator) {
            *rest = text.get(end + 1..).unwrap_or(&text[end..]);
            return Some(TableRow { text: &text[..end], cells });
        }
        start = end + 1;
    }
}

fn cell_length(text: &str, separator: char) -> usize {
    let plain = |from: usize| text[from..].find([separator, '\n']).map_or(text.len(), |length| from + length);
    let start = text.len() - text.trim_start_matches(' ').len();
    let protected = match text[start..].chars().next() {
        Some('"') => quoted_length(&text[start..]),
        Some('[' | '{') => list_length(&text[start..]),
        _ => None,
    };
    let is_whole_cell =
        |&end: &usize| text[end..plain(end)].trim().is_empty() || text[end..].trim_start().starts_with('#');
    plain(protected.map(|length| start + length).filter(is_whole_cell).unwrap_or(0))
}

fn quoted_length(text: &str) -> Option<usize> {
    let mut end = 1;
    loop {
        end += text[end..].find('"')? + 1;
        if !text[end..].starts_with('"') {
            return Some(end);
        }
        end += 1;
    }
}

/// People leave a list of integers unquoted, although it has commas.
fn list_length(text: &str) -> Option<usize> {
    let end = text.find([']', '}', '\n'])?;
    text.get(..=end).and_then(integers).map(|_| end + 1)
}

/// A label as it was before it was quoted, and before an export put an apostrophe in front of a formula.
pub(super) fn label(cell: &str) -> String {
    let is_quoted = cell.starts_with('"') && quoted_length(cell) == Some(cell.len());
    let text: Cow<str> =
        if is_quoted { cell[1..cell.len() - 1].replace("\"\"", "\"").into() } else { cell.into() };
    text.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(&text).to_owned()
}

/// Whether a spreadsheet would run a cell.
pub(crate) fn is_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r'])
}
