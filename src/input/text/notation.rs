//! Ideals as other systems print them and as people write them, brought to one form: a product of powers of
//! lists of generators.

use super::excerpt::excerpt;
use super::matrix;
use crate::arith::Int;
use crate::runtime::error::{Result, reject};

const ADVICE: &str = "give generators as polynomials in the root x, such as (17,x+8)";

/// One factor, with its generators still as text.
pub(super) struct Factor {
    pub(super) generators: Vec<String>,
    pub(super) exponent: u64,
    /// The norm and the least positive integer, which LMFDB states.
    pub(super) stated: Option<[Int; 2]>,
}

/// The characters outside all brackets, an outermost closing one included, with their positions.
fn outside(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0i64;
    text.char_indices().filter(move |&(_, c)| {
        depth += i64::from(matches!(c, '(' | '[')) - i64::from(matches!(c, ')' | ']'));
        depth == 0
    })
}

/// Splits at an ASCII separator outside all brackets.
pub(crate) fn split_outside(text: &str, separator: char) -> Vec<&str> {
    let mut start = 0;
    let ends = outside(text).filter(|&(_, c)| c == separator).map(|(at, _)| at).chain([text.len()]);
    ends.map(|end| text[std::mem::replace(&mut start, end + 1)..end].trim()).collect()
}

pub(super) fn factors(text: &str) -> Result<Vec<Factor>> {
    let text = text.trim().replace(char::is_whitespace, " ").replace("**", "^").replace(['·', '⋅'], "*");
    refuse_what_needs_a_basis(&text)?;
    let one = |generators: Vec<&str>| {
        Ok(vec![Factor {
            generators: generators.into_iter().map(String::from).collect(),
            exponent: 1,
            stated: None,
        }])
    };
    if let Some(inner) = text
        .strip_prefix("ideal")
        .and_then(|rest| rest.trim_start().strip_prefix('<')?.strip_suffix('>')?.split_once('|'))
    {
        return one(split_outside(inner.1, ','));
    }
    let text = if text.contains("Fractional ideal") {
        with_one_variable(&text.replace("Fractional ideal", ""))?
    } else {
        text
    };
    let is_sum = outside(&text).any(|(at, c)| {
        "+-−–".contains(c) && text[..at].trim_end().ends_with(|before| before != '^' && before != '*')
    });
    let is_quotient = outside(&text).any(|(_, c)| c == '/') && text.contains(char::is_alphabetic);
    match (is_sum || is_quotient, text.contains([',', '['])) {
        (true, false) => one(vec![&text]),
        (true, true) => reject!(
            "{} is ambiguous; put each list of generators in brackets, and only multiply those",
            excerpt(&text)
        ),
        (false, _) => split_outside(&with_stars(&text), '*').into_iter().map(factor).collect(),
    }
}

fn refuse_what_needs_a_basis(text: &str) -> Result<()> {
    if text.contains([';', '~']) || text.starts_with("Mat(") {
        reject!(
            "a matrix or prime of PARI depends on PARI's basis; {ADVICE}: see idealtwoelt and nfbasistoalg"
        );
    }
    let is_number = |word: &str| word.parse::<u128>().is_ok();
    if text.split_once('.').is_some_and(|(norm, index)| is_number(norm) && is_number(index)) {
        reject!(
            "the label {} depends on a stored order of the ideals; `zetadb ideals --norm` lists those of a norm",
            excerpt(text)
        );
    }
    if text.match_indices('.').any(|(at, _)| text[..at].ends_with(|c: char| c == '$' || c.is_alphabetic())) {
        reject!("an element such as $.1 or O.2 is ambiguous, as it depends on Magma's basis; {ADVICE}");
    }
    Ok(())
}

/// Sage's generator may have any name, such as `sqrt5`. It becomes x.
fn with_one_variable(text: &str) -> Result<String> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    let mut names: Vec<&str> = words.filter(|word| word.starts_with(char::is_alphabetic)).collect();
    names.dedup();
    match names[..] {
        [] => Ok(text.into()),
        [name] => Ok(text.replace(name, "x")),
        _ => reject!("it has the names {} and {}; {ADVICE}", excerpt(names[0]), excerpt(names[1])),
    }
}

/// Puts the * between factors that stand side by side, as in `(11,x+3)^2(11,x+7)`.
fn with_stars(text: &str) -> String {
    let mut starred = String::new();
    let is_end = |at: usize, c: char| {
        (c.is_ascii_digit() || c == ')' || c == ']') && text[at + 1..].trim_start().starts_with(['(', '['])
    };
    let mut start = 0;
    for (at, _) in outside(text).filter(|&(at, c)| is_end(at, c)) {
        starred += &text[std::mem::replace(&mut start, at + 1)..=at];
        starred.push('*');
    }
    starred + &text[start..]
}

fn factor(word: &str) -> Result<Factor> {
    let (base, exponent) = match split_outside(word, '^')[..] {
        // In `2x^3` the exponent is that of x alone.
        [base, _] if base.ends_with(char::is_alphabetic) => (word, 1),
        [base] => (base, 1),
        [base, exponent] => match exponent.trim_matches(['(', ')']).parse::<i64>() {
            Ok(exponent) if exponent >= 0 => (base, exponent as u64),
            Ok(_) => reject!("a negative power of an ideal is not integral"),
            Err(_) => reject!("{} is not an exponent within the limit of 2^63", excerpt(exponent)),
        },
        _ => reject!("{} has two exponents", excerpt(word)),
    };
    let generators = match base.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']'])) {
        Some(inner) => split_outside(inner, ','),
        None if !base.is_empty() && !base.contains(',') => vec![base],
        None => reject!("{} is malformed; write an ideal such as 12, (7,x+4) or 3*(11,x+3)^2", excerpt(base)),
    };
    let stated = match generators[..] {
        [norm, least, _] if base.starts_with('[') => {
            matrix::integer(norm).zip(matrix::integer(least)).map(<[Int; 2]>::from)
        }
        _ => None,
    };
    Ok(Factor { generators: generators.into_iter().map(String::from).collect(), exponent, stated })
}
