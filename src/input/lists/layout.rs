//! The layouts of field lists: where the records stand.

use super::header::Header;
use super::record::{Convention, Defining, LONGEST_RECORD, Record, integers, is_polynomial, is_relative};
use super::source::Source;
use super::syntax::{self, SEPARATORS};
use super::table;
use crate::input::text::excerpt::excerpt;
use crate::input::text::matrix;
use crate::input::text::polynomial::parse;
use crate::runtime::error::{Error, Result, reject};

pub(crate) enum Found {
    Record(Result<Record>),
    /// A line of prose above the first record.
    Title(String),
}

/// Gives everything in a source to `emit` with its line, until that returns false.
pub(crate) fn scan(source: &Source, emit: &mut dyn FnMut(usize, Found) -> bool) -> Result<()> {
    let mut code = source.text.clone();
    let unclosed = syntax::blank_comments(&mut code);
    let mut scanner = Scanner {
        text: &code,
        is_argument: source.is_argument,
        emit,
        header: None,
        is_table: false,
        offset: 0,
        line: 1,
        has_records: source.is_argument,
        is_after_data: false,
        is_stopped: false,
    };
    for (row, syntax) in syntax::rows(&code) {
        scanner.row(row.trim_end(), syntax);
        if scanner.is_stopped {
            return Ok(());
        }
        if scanner.is_table {
            // Blanking moves nothing, so the offsets hold for both texts.
            let end = row.as_ptr() as usize - code.as_ptr() as usize + row.len();
            scanner.text = &source.text;
            scanner.table(&source.text[end..]);
            return Ok(());
        }
    }
    match unclosed {
        Some(line) => reject!("{}: {UNCLOSED_COMMENT}", source.place(line)),
        None => Ok(()),
    }
}

const UNCLOSED_COMMENT: &str = "a comment that opens with /* is never closed";

struct Scanner<'a> {
    text: &'a str,
    is_argument: bool,
    emit: &'a mut dyn FnMut(usize, Found) -> bool,
    header: Option<Header>,
    /// Whether a row has named several columns.
    is_table: bool,
    /// A place in the text, and its line.
    offset: usize,
    line: usize,
    has_records: bool,
    /// Whether a program's `data = [...]` has passed, so that code may follow.
    is_after_data: bool,
    is_stopped: bool,
}

impl Scanner<'_> {
    /// Moves on to a slice of the text, and stays where it is for any other.
    fn move_to(&mut self, at: &str) {
        let offset = (at.as_ptr() as usize).wrapping_sub(self.text.as_ptr() as usize);
        if let Some(passed) = self.text.as_bytes().get(self.offset..offset) {
            self.line += passed.iter().filter(|&&c| c == b'\n').count();
            self.offset = offset;
        }
    }

    fn report(&mut self, at: &str, found: Found) {
        self.move_to(at);
        self.has_records |= matches!(found, Found::Record(_));
        self.is_stopped = self.is_stopped || !(self.emit)(self.line, found);
    }

    /// All that follows a header.
    fn table(&mut self, mut rest: &str) {
        while let Some(header) = self.header.as_ref().filter(|_| !self.is_stopped)
            && let Some(row) = table::next_row(&mut rest, header.separator[0].into())
        {
            match header.table_record(&row.cells) {
                Some(record) => self.report(row.text, Found::Record(record)),
                None => self.stray_row(row.text),
            }
        }
    }

    /// A row of a table that has no polynomial in its place: a comment, another header, another layout, or a fault.
    fn stray_row(&mut self, text: &str) {
        self.move_to(text);
        let mut code = text.to_owned();
        if syntax::blank_comments(&mut code).is_some() {
            return self.report(text, Found::Record(Err(Error::Input(UNCLOSED_COMMENT.into()))));
        }
        syntax::rows(&code).for_each(|(row, syntax)| self.row(row.trim_end(), syntax));
    }

    fn row(&mut self, row: &str, syntax: Result<()>) {
        let cells = syntax::items(row, SEPARATORS).filter(|cell| !syntax::unquote(cell).is_empty());
        let Some(first) = cells.clone().next() else { return };
        let is_single = cells.clone().nth(1).is_none();
        if let Some(named) = crate::input::text::names::named(&syntax::unquote(row.trim())) {
            return self.report(first, Found::Record(named.map(Record::of_name)));
        }
        let record = if self.is_argument && !first.starts_with('[') {
            parse(row).map(|value| Record::bare(Defining::Text(value.numerator)))
        } else if let Err(error) = syntax {
            Err(error)
        } else if let Some((name, list)) = assignment(row) {
            if name == "columns" {
                self.header = Header::new(&list[1..list.len() - 1]);
            } else {
                self.item(list, false);
                self.is_after_data = name == "data";
            }
            return;
        } else if let Some(header) = Header::new(row) {
            self.is_table |= header.width() > 1 && !self.is_after_data;
            self.header = Some(header);
            return;
        } else if let Some(record) = Record::cubic_form(row) {
            Ok(record)
        } else if first.starts_with('[')
            && (is_single || cells.clone().all(|cell| cell.starts_with('[')))
            && (!self.is_after_data || is_data(first))
        {
            return cells.for_each(|cell| self.item(cell, false));
        } else if let Some(header) =
            self.header.as_ref().filter(|header| header.width() > 1 && !self.is_after_data)
        {
            header.record(&syntax::items(row, &header.separator).collect::<Vec<_>>())
        } else if !is_single && cells.clone().all(is_polynomial) {
            return cells.for_each(|cell| self.item(cell, false));
        } else {
            Record::by_position(&cells.take(LONGEST_RECORD + 1).collect::<Vec<_>>(), false)
                .or_else(|error| spaced(row).ok_or(error))
        };
        let is_field = |record: &Record| !matches!(&record.defining, Defining::Text(poly) if poly.degree() <= usize::from(!is_single));
        match record {
            Ok(record) if is_field(&record) => self.report(first, Found::Record(Ok(record))),
            _ if self.is_after_data && !first.starts_with("[\"") && !is_polynomial(first) => {}
            _ if !self.has_records && is_prose(row) => self.report(first, Found::Title(excerpt(row))),
            record => self.report(first, Found::Record(record)),
        }
    }

    /// A record, or a list of them at any depth.
    fn item(&mut self, item: &str, is_nested: bool) {
        if self.is_stopped {
            return;
        }
        let Some(mut inner) = syntax::list(item) else {
            return self.report(item, Found::Record(Record::by_position(&[item], false)));
        };
        let mut front = inner.clone();
        let (Some(first), second) = (front.next(), front.next()) else { return };
        let holds_lists = |item: &str| {
            syntax::list(item)
                .is_some_and(|mut inner| inner.next().is_none_or(|first| first.starts_with('[')))
        };
        if !is_nested
            && integers(first).is_some_and(|counters| counters.len() == 4)
            && second.is_some_and(holds_lists)
            && front.next().is_none()
        {
            // Sage puts four counters before the fields.
            inner.next();
        }
        let is_outer = match second {
            Some(second) if first.starts_with('[') => matrix::integer(second).is_none(),
            Some(second) => {
                let is_absolute = |cell: &str| is_polynomial(cell) && !is_relative(cell);
                is_polynomial(second)
                    && (is_polynomial(first) || inner.clone().nth(2).is_some_and(is_absolute))
            }
            None => first.starts_with('[') || is_polynomial(first),
        };
        let fits =
            |header: &&Header| is_nested && header.width() > 1 && header.width() == inner.clone().count();
        let header = self.header.as_ref().filter(fits);
        if is_outer && header.is_none() {
            let is_coerced = syntax::has_universe(item);
            return inner.for_each(|item| match integers(item).filter(|_| is_coerced) {
                Some(list) => self.report(
                    item,
                    Found::Record(Ok(Record::bare(Defining::Coefficients(list, Convention::Magma)))),
                ),
                None => self.item(item, true),
            });
        }
        let cells: Vec<&str> = inner.take(LONGEST_RECORD + 1).collect();

        let record =
            header.map_or_else(|| Record::by_position(&cells, is_nested), |header| header.record(&cells));
        self.report(item, Found::Record(record));
    }
}

/// Whether an item has only numbers, strings and polynomials in it, as a line of a program does not.
fn is_data(item: &str) -> bool {
    match syntax::list(item) {
        Some(mut items) => items.all(is_data),
        None => {
            matrix::integer(item).is_some()
                || syntax::is_quoted(item)
                || is_polynomial(item) && parse(item).is_ok()
        }
    }
}

/// `name = [...]`, as GP, Sage or Magma write it.
fn assignment(row: &str) -> Option<(&str, &str)> {
    let (name, value) = row.split_once('=')?;
    let name = name.trim().trim_start_matches('{').trim_end_matches(':').trim();
    let list = value.trim_matches(|c: char| c.is_whitespace() || "{};".contains(c));
    let is_name = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    (is_name && syntax::list(list).is_some()).then_some((name, list))
}

/// A record with only spaces between its cells.
fn spaced(row: &str) -> Option<Record> {
    let cells: Vec<&str> =
        syntax::items(row, b" ").filter(|cell| !cell.is_empty()).take(LONGEST_RECORD + 1).collect();
    // Anything else could be a piece of a mistyped polynomial.
    let is_count = |cell: &&str| cell.bytes().all(|c| c.is_ascii_digit());
    let is_label = |cell: &&str| {
        syntax::is_quoted(cell)
            || (cell.split('.').count() == 4 && cell.split('.').all(|part| is_count(&part)))
    };
    let others =
        cells.iter().filter(|cell| !is_count(cell) && !is_label(cell) && integers(cell).is_none()).count();
    let is_clear = others <= usize::from(cells.iter().any(|cell| is_polynomial(cell)))
        || cells.iter().all(|cell| matrix::integer(cell).is_some());
    (cells.len() > 1 && is_clear).then(|| Record::by_position(&cells, false).ok())?
}

/// Whether a line that is no record is a title, and not a mistyped entry.
fn is_prose(row: &str) -> bool {
    let is_word = |word: &&str| word.chars().count() >= 3 && parse(word).is_err();
    let words = row.split(|c: char| !c.is_alphabetic()).filter(is_word).count();
    let has_formula = syntax::items(row, SEPARATORS)
        .any(|cell| cell.starts_with('[') || (is_polynomial(cell) && !cell.contains("10^")));
    !has_formula && !row.contains('\n') && (words >= 2 || (words == 1 && !row.contains(['^', '*', '+', '('])))
}
