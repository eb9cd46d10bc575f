//! Matrices as in GP, `[1,0;0,1]`, and lists such as `1/3,0`. Decimals are read exactly.

use super::excerpt::excerpt;
use crate::arith::{Int, Matrix, Rational};
use crate::runtime::error::{Result, reject};

const DIGIT_LIMIT: usize = 2000;

/// Digits with an optional sign.
pub(crate) fn integer(text: &str) -> Option<Int> {
    let text = text.trim();
    let (is_negative, digits) = text
        .strip_prefix(['-', '−'])
        .map_or((false, text.strip_prefix('+').unwrap_or(text)), |rest| (true, rest));
    let is_number = digits.len() <= DIGIT_LIMIT && digits.bytes().all(|c| c.is_ascii_digit());
    let size: Int = is_number.then(|| digits.parse().ok())??;
    Some(if is_negative { -size } else { size })
}

pub(crate) fn rational(text: &str) -> Option<Rational> {
    if let Some((top, bottom)) = text.split_once('/') {
        return Some(Rational::new(integer(top)?, integer(bottom).filter(|bottom| !bottom.is_zero())?));
    }
    let (mantissa, exponent) = text.trim().split_once(['e', 'E']).unwrap_or((text.trim(), "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = i64::from(exponent.parse::<i16>().ok()?) - fraction.len() as i64;
    if exponent.unsigned_abs() as usize > DIGIT_LIMIT || !fraction.bytes().all(|c| c.is_ascii_digit()) {
        return None;
    }
    let digits = integer(&format!("{whole}{fraction}"))?;
    let scale = Int::from(10).pow(exponent.unsigned_abs() as usize);
    Some(if exponent < 0 { Rational::new(digits, scale) } else { (digits * scale).into() })
}

pub(crate) fn rows(text: &str) -> Result<Vec<Vec<Rational>>> {
    let text = text.trim();
    let inner = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let entry = |word: &str| match rational(word) {
        Some(value) => Ok(value),
        None => reject!(
            "{} is not an integer, a fraction or a decimal within the limit of {DIGIT_LIMIT} digits",
            excerpt(word)
        ),
    };
    let rows: Vec<Vec<Rational>> =
        inner.split(';').map(|row| row.split(',').map(entry).collect()).collect::<Result<_>>()?;
    if let Some(i) = rows.iter().position(|row| row.len() != rows[0].len()) {
        reject!("row {} has {} entries, and the first row has {}", i + 1, rows[i].len(), rows[0].len());
    }
    Ok(rows)
}

/// One row or one column.
pub(crate) fn list(text: &str) -> Result<Vec<Rational>> {
    let rows = rows(text.trim().trim_end_matches('~'))?;
    if rows.len() > 1 && rows[0].len() > 1 {
        reject!("{} is a matrix, and a list such as 1/3,0 is needed", excerpt(text));
    }
    Ok(rows.concat())
}

/// The columns of an integer matrix, as the rows of the result.
pub(crate) fn columns(text: &str) -> Result<Matrix> {
    let rows = rows(text)?;
    if let Some(entry) = rows.iter().flatten().find(|entry| !entry.is_integer()) {
        reject!("the entry {entry} is not an integer");
    }
    Ok(Matrix::from_fn(rows[0].len(), rows.len(), |j, i| rows[i][j].numer().clone()))
}

/// The inverse of `columns`.
pub(crate) fn columns_text(columns: &Matrix) -> String {
    let row = |row: &[Int]| row.iter().map(Int::to_string).collect::<Vec<_>>().join(",");
    format!("[{}]", columns.transpose().rows().map(row).collect::<Vec<_>>().join(";"))
}
