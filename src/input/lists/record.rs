//! One entry of a field list: which cell is the polynomial, and what the others state.

use std::borrow::Cow;

use super::syntax::{self, unquote};
use crate::arith::{Int, Poly};
use crate::input::text::excerpt::excerpt;
use crate::input::text::matrix;
use crate::input::text::names::Named;
use crate::input::text::polynomial::{MAGMA_VARIABLE, parse};
use crate::runtime::error::{Result, reject};

/// More cells than any layout has, and more coefficients than any degree within the limit.
pub(super) const LONGEST_RECORD: usize = 100;

/// What a layout says of the order of a list of coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Convention {
    Unknown,
    /// nftables: high first, and monic.
    Nftables,
    /// Belabas: high first, and not always monic.
    CubicForm,
    /// LMFDB: low first, and monic.
    Lmfdb,
    /// A sequence that Magma coerces to a polynomial: low first.
    Magma,
    /// Voight and Sage: low first. Others write such pairs too, so a monic end overrules it.
    Pair,
}

#[derive(Clone)]
pub(crate) enum Defining {
    Text(Poly),
    /// A polynomial that we chose for this name.
    Chosen(Poly, String),
    Coefficients(Vec<Int>, Convention),
}

#[derive(Clone)]
pub(crate) struct Record {
    pub(crate) defining: Defining,
    pub(crate) label: String,
    pub(crate) discriminant: Option<Int>,
    pub(crate) class_number: Option<Int>,
    /// Another cell that holds a polynomial, as a message quotes it.
    pub(crate) unread: Option<String>,
}

/// An integer as a spreadsheet may save it: `1125`, `1125.0`, `"1,125"`, `1.125E+03`.
pub(crate) fn integer(cell: &str) -> Option<Int> {
    let text = unquote(cell);
    let text = text.trim();
    matrix::integer(text).or_else(|| {
        let groups: Vec<&str> = text.split([',', '.', ' ', '\u{a0}', '\u{202f}', '\'']).collect();
        match groups[..] {
            [whole, "0" | "00"] => matrix::integer(whole),
            [last] | [_, last] if last.contains("E+") => {
                matrix::rational(text).filter(|value| value.is_integer()).map(|value| value.to_integer())
            }
            [first, ref rest @ ..] if first.len() <= 4 && rest.iter().all(|group| group.len() == 3) => {
                matrix::integer(&groups.concat())
            }
            _ => None,
        }
    })
}

pub(crate) fn integers(cell: &str) -> Option<Vec<Int>> {
    let text = unquote(cell);
    let text: Cow<str> = match text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')) {
        Some(inner) => format!("[{inner}]").into(),
        None => text,
    };
    syntax::list(text.trim())?.map(matrix::integer).collect()
}

/// Whether a cell is meant as a polynomial of degree above one, even if it is malformed.
pub(crate) fn is_polynomial(cell: &str) -> bool {
    let has_power = cell.contains(['^', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹']) || cell.contains("**");
    let is_valid = || parse(&unquote(cell)).is_ok_and(|value| value.numerator.degree() > 1);
    !cell.starts_with('[')
        && (cell.contains(char::is_alphabetic) || cell.contains(MAGMA_VARIABLE))
        && if syntax::is_quoted(cell) || !has_power { is_valid() } else { true }
}

/// Whether a cell is, or has at some depth, what could define a field. The invariants of a group are all above 1.
pub(super) fn holds_polynomial(cell: &str) -> bool {
    match (integers(cell), syntax::list(cell)) {
        (Some(list), _) => list.len() > 2 && list.iter().any(|c| *c <= Int::ONE),
        (None, Some(mut items)) => items.any(holds_polynomial),
        (None, None) => is_relative(cell) || is_polynomial(cell),
    }
}

/// Sage writes the polynomial of a field over a subfield in `xF`.
pub(super) fn is_relative(cell: &str) -> bool {
    cell.starts_with("xF^")
}

pub(super) fn defining(cell: &str, convention: Convention) -> Result<Defining> {
    if let Some(coefficients) = integers(cell) {
        return Ok(Defining::Coefficients(coefficients, convention));
    }
    let text = unquote(cell);
    if text.trim_start().starts_with('[') {
        reject!("malformed entry {}: coefficients must be integers", excerpt(&text));
    }
    if let Some((first, rest)) = text.trim().split_once(char::is_whitespace)
        && matrix::integer(first).is_some()
        && rest.trim_start().starts_with(|c: char| c.is_alphabetic() || c == '\\')
    {
        reject!(
            "{} is ambiguous: put * after {first} if it is a coefficient, or a comma if it is the discriminant",
            excerpt(&text)
        );
    }
    Ok(Defining::Text(parse(&text)?.numerator))
}

/// The order of a class group given by its invariants. LMFDB writes `[-1]` for an unknown one.
pub(super) fn group_order(cell: &str) -> Option<Int> {
    integers(cell)
        .filter(|invariants| invariants.iter().all(|d| d.sign() > 0))
        .map(|invariants| invariants.into_iter().product())
}

impl Record {
    pub(crate) fn bare(defining: Defining) -> Self {
        Self { defining, label: String::new(), discriminant: None, class_number: None, unread: None }
    }

    pub(super) fn of_name(Named { poly, chosen_for, label }: Named) -> Self {
        let defining = match chosen_for {
            Some(name) => Defining::Chosen(poly, name),
            None => Defining::Text(poly),
        };
        Self { label, ..Self::bare(defining) }
    }

    /// A record whose columns have no names. `is_nested` says that it stands in an outer list.
    pub(crate) fn by_position(cells: &[&str], is_nested: bool) -> Result<Self> {
        if cells.len() > LONGEST_RECORD {
            reject!("malformed entry: it has more than {LONGEST_RECORD} cells");
        }
        if let Some(coefficients) =
            cells.iter().map(|cell| matrix::integer(cell)).collect::<Option<Vec<Int>>>()
        {
            return Ok(Self::bare(Defining::Coefficients(coefficients, Convention::Unknown)));
        }
        let is_list = |cell: &&str| {
            unquote(cell).starts_with(['[', '{']) && integers(cell).is_none_or(|list| list.len() > 1)
        };
        let is_linear = |cell: &&str| parse(&unquote(cell)).is_ok_and(|value| value.numerator.degree() > 0);
        // LMFDB's label comes first, even if it looks like a polynomial.
        let label_cells =
            usize::from(cells.len() == 5 && syntax::is_quoted(cells[0]) && integer(cells[2]).is_some());
        let front = &cells[label_cells..cells.len().min(3)];
        let place = front
            .iter()
            .position(|cell| is_polynomial(cell))
            .or_else(|| front.iter().position(is_list))
            .or_else(|| front.iter().rposition(is_linear));
        let place = place.map(|place| label_cells + place).unwrap_or_else(|| {
            usize::from(cells.len() > 1 && (syntax::is_quoted(cells[0]) || integer(cells[0]).is_some()))
        });
        let before = &cells[..place];
        let mut after = &cells[place + 1..];
        // In the Bordeaux tables the signature follows, and the later polynomials are elements of the field.
        let is_listed = before.is_empty() && after.first().is_some_and(|cell| cell.starts_with('['));
        let is_bordeaux = is_listed && integers(after[0]).is_some_and(|signature| signature.len() == 2);
        let others = before[label_cells..].iter().chain(after).filter(|_| !is_bordeaux);
        let unread = others.copied().find(|cell| holds_polynomial(cell)).map(excerpt);
        if is_listed {
            after = &[];
        }
        // Before LMFDB's discriminant stands a label, even one of digits.
        let is_lmfdb = before.len() == 1 && after.len() == 3 && integer(after[0]).is_some();
        let is_label = |cell: &&&str| {
            is_lmfdb || (matrix::integer(&unquote(cell)).is_none() && integers(cell).is_none())
        };
        let label = before.iter().find(is_label).or(after.last().filter(|cell| {
            after.len() == 1 && integer(cell).is_none() && !cell.starts_with('[') && !is_relative(cell)
        }));
        let (convention, discriminant, class_number) =
            match (before.last().filter(|cell| !is_label(cell)).and_then(|cell| integer(cell)), after) {
                (Some(stated), [h, group]) if integers(group).is_some() => {
                    (Convention::Nftables, Some(stated), integer(h))
                }
                (Some(stated), []) if is_nested => (Convention::Pair, Some(stated), None),
                (Some(stated), _) => (Convention::Unknown, Some(stated), None),
                (None, [stated, _, group]) if integer(stated).is_some() => {
                    (Convention::Lmfdb, integer(stated), group_order(group))
                }
                (None, _) => (Convention::Unknown, after.first().and_then(|cell| integer(cell)), None),
            };
        let is_second = |cell: &&&str| !syntax::is_quoted(cell) && is_polynomial(cell) && !is_relative(cell);
        if let Some(extra) = after.iter().find(is_second) {
            reject!("malformed entry: {} is a second polynomial", excerpt(extra));
        }
        let label = label.map_or_else(String::new, |cell| unquote(cell).into_owned());
        Ok(Self { defining: defining(cells[place], convention)?, label, discriminant, class_number, unread })
    }

    /// Belabas's `discriminant: (Hessian) [form]`.
    pub(crate) fn cubic_form(row: &str) -> Option<Self> {
        let (stated, rest) = row.split_once(':')?;
        let (_, form) = rest.trim().strip_prefix('(')?.split_once(')')?;
        let form = integers(form.trim_matches(|c: char| c.is_whitespace() || c == ',' || c == ';'))?;
        Some(Self {
            discriminant: Some(matrix::integer(stated)?),
            ..Self::bare(Defining::Coefficients(form, Convention::CubicForm))
        })
    }
}
