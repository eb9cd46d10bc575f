//! The one syntax under every field list: rows of cells, nested brackets, quoted strings, comments.
//!
//! Items are slices of the text, cut one level at a time, so no tree is ever held.

use std::borrow::Cow;

use crate::input::limits::NESTING;
use crate::input::text::polynomial::without_universe;
use crate::runtime::error::{Error, Result};

/// A quote that is not closed within so many bytes opens no string.
const LONGEST_STRING: usize = 2000;

/// The length of the quoted string at `at`, if one starts there. A quote opens a string only at the
/// start of an item, so an apostrophe in a title or a label does not.
fn string_length(text: &[u8], at: usize) -> Option<usize> {
    let quote = *text.get(at).filter(|c| matches!(c, b'"' | b'\''))?;
    let before = text[..at].iter().rev().find(|&&c| c != b' ');
    if before.is_some_and(|c| !b"[(,;\t\n*|".contains(c)) {
        return None;
    }
    // A backslash escapes a quote in a program's string but not in CSV: take the reading that ends an item.
    let ends_item =
        |end: usize| text[end..].iter().find(|&&c| c != b' ').is_none_or(|c| b"]),;\t\n*|#\\/".contains(c));
    let scan = |has_escapes: bool| {
        let mut end = at + 1;
        loop {
            end += match (*text.get(end).filter(|_| end - at < LONGEST_STRING)?, text.get(end + 1)) {
                // Only a cell of CSV spans lines.
                (b'\n', _) if has_escapes || quote != b'"' => return None,
                (b'\\', Some(&next)) if has_escapes && next != b'\n' => 2,
                (c, Some(&next)) if c == quote && next == quote => 2,
                (c, _) if c == quote => return Some(end + 1),
                _ => 1,
            };
        }
    };
    let fitting = [true, false].into_iter().filter_map(scan).find(|&end| ends_item(end));
    fitting
        .or_else(|| scan(false).filter(|&end| quote == b'"' && !text[at..end].contains(&b'\n')))
        .map(|end| end - at)
}

/// Whether only white space stands before a place on its line.
fn starts_line(text: &[u8], at: usize) -> bool {
    text[..at].iter().rev().find(|c| !b" \t".contains(c)).is_none_or(|&c| c == b'\n')
}

/// Whether a place goes on with a word that fills its cell so far, as in `K#1` or an address.
fn is_in_label(text: &[u8], at: usize) -> bool {
    let before = &text[at.saturating_sub(LONGEST_STRING)..at];
    let word = before.rsplit(|c| b",;\t|\n".contains(c)).next().unwrap_or_default().trim_ascii_start();
    word.len() > usize::from(word == b"x")
        && word[0].is_ascii_alphabetic()
        && word.iter().all(|c| c.is_ascii_alphanumeric() || b":._-/#".contains(c))
}

/// The length of the `%12 =` with which GP numbers a result, at a `%`. Zero if it is something else.
fn history_length(text: &[u8]) -> usize {
    let digits = text[1..].iter().take_while(|c| c.is_ascii_digit()).count();
    let spaces = text[1 + digits..].iter().take_while(|c| b" \t".contains(c)).count();
    if digits > 0 && text.get(1 + digits + spaces) == Some(&b'=') { digits + spaces + 2 } else { 0 }
}

/// Blanks the comments of GP, Sage, Magma and TeX, the numbers of GP's results, Markdown's fences, and the
/// backslashes that continue a line. Returns the line of a block comment that never ends.
pub(crate) fn blank_comments(text: &mut String) -> Option<usize> {
    let mut bytes = std::mem::take(text).into_bytes();
    let mut at = 0;
    let mut unclosed = None;
    while at < bytes.len() {
        let rest = &bytes[at..];
        let line = || rest.iter().position(|&c| c == b'\n').unwrap_or(rest.len());
        let blank = match rest {
            [b'#', ..] | [b'/', b'/', ..] if is_in_label(&bytes, at) => 0,
            [b'#', ..] | [b'\\', b'\\', ..] | [b'/', b'/', ..] => line(),
            [b'%', ..] if starts_line(&bytes, at) && history_length(rest) > 0 => history_length(rest),
            [b'%', ..] | [b'`', b'`', b'`', ..] if at == 0 || bytes[at - 1] == b'\n' => line(),
            [b'/', b'*', inside @ ..] => inside.windows(2).position(|pair| pair == b"*/").map_or_else(
                || {
                    unclosed = Some(1 + bytes[..at].iter().filter(|&&c| c == b'\n').count());
                    rest.len()
                },
                |length| length + 4,
            ),
            [b'\\', after @ ..] if after.iter().find(|c| !b" \t".contains(c)).is_none_or(|&c| c == b'\n') => {
                1
            }
            _ => 0,
        };
        bytes[at..at + blank].iter_mut().filter(|c| **c != b'\n').for_each(|c| *c = b' ');
        at += if blank > 0 { blank } else { string_length(&bytes, at).unwrap_or(1) };
    }
    // Only whole characters were blanked.
    *text = String::from_utf8(bytes).unwrap_or_default();
    unclosed
}

/// The lines of a text, a bracket that spans several making them one. A line whose brackets do not
/// match is an error, and reading goes on with the next.
pub(crate) fn rows(mut text: &str) -> impl Iterator<Item = (&str, Result<()>)> {
    std::iter::from_fn(move || {
        let bytes = text.as_bytes();
        let mut at = 0;
        let mut depth = 0;
        let mut fault = None;
        while fault.is_none() && at < bytes.len() && (depth > 0 || bytes[at] != b'\n') {
            match bytes[at] {
                b'[' if depth == NESTING => {
                    fault = Some(format!("the brackets are past the nesting limit of {NESTING}"))
                }
                b']' if depth == 0 => fault = Some("malformed entry: a `]` closes no bracket".into()),
                b'[' => depth += 1,
                b']' => depth -= 1,
                _ => {}
            }
            at += string_length(bytes, at).unwrap_or(1);
        }
        let fault = fault.or_else(|| {
            (depth > 0).then(|| "malformed entry: a `[` is never closed; is the file cut short?".into())
        });
        let end = if fault.is_some() { text.find('\n').unwrap_or(text.len()) } else { at };
        let row = &text[..end];
        let is_last = text.is_empty();
        text = text.get(end + 1..).unwrap_or(&text[end..]);
        (!is_last).then(|| (row, fault.map_or(Ok(()), |cause| Err(Error::Input(cause)))))
    })
}

pub(crate) const SEPARATORS: &[u8] = b",;\t|";

/// The trimmed items between separators that are outside brackets and strings, empty ones included.
pub(crate) fn items<'a>(text: &'a str, separators: &'a [u8]) -> impl Iterator<Item = &'a str> + Clone {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let bytes = text.as_bytes();
        let mut at = 0;
        let mut depth = 0usize;
        while at < bytes.len()
            && (depth > 0
                || !separators.contains(&bytes[at])
                || (separators.len() > 1 && is_inner_tab(bytes, at)))
        {
            depth = (depth + usize::from(bytes[at] == b'[')).saturating_sub(usize::from(bytes[at] == b']'));
            at += string_length(bytes, at).unwrap_or(1);
        }
        rest = text.get(at + 1..);
        Some(text[..at].trim())
    })
}

/// Whether a tab is only the space around an operator in a polynomial.
fn is_inner_tab(bytes: &[u8], at: usize) -> bool {
    let is_operator = |c: &u8| b"+-*^=".contains(c);
    bytes[at] == b'\t'
        && (bytes[..at].last().is_some_and(is_operator)
            || matches!(&bytes[at + 1..], [c, b' ' | b'\t', ..] if is_operator(c)))
}

/// What stands in `[...]`, or in Magma's `[*...*]`.
fn inside(item: &str) -> Option<&str> {
    let inner = item.strip_prefix('[')?.strip_suffix(']')?;
    Some(inner.strip_prefix('*').and_then(|rest| rest.strip_suffix('*')).unwrap_or(inner))
}

/// Whether a list names the universe of its items, as Magma's `[Qx | ...]` does.
pub(crate) fn has_universe(item: &str) -> bool {
    inside(item).is_some_and(|inner| without_universe(inner).len() < inner.len())
}

/// The nonempty items of a list.
pub(crate) fn list(item: &str) -> Option<impl Iterator<Item = &str> + Clone> {
    Some(items(without_universe(inside(item)?), SEPARATORS).filter(|item| !item.is_empty()))
}

pub(crate) fn is_quoted(item: &str) -> bool {
    string_length(item.as_bytes(), 0) == Some(item.len())
}

/// An item without its quotes and escapes.
pub(crate) fn unquote(item: &str) -> Cow<'_, str> {
    if !is_quoted(item) {
        return item.into();
    }
    let quote = char::from(item.as_bytes()[0]);
    let mut text = String::new();
    let mut characters = item[1..item.len() - 1].chars().peekable();
    while let Some(c) = characters.next() {
        let escaped = characters.next_if(|&next| (c == quote || c == '\\') && (next == quote || next == c));
        text.push(escaped.unwrap_or(c));
    }
    text.into()
}
