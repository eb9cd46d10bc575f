//! Sets of integers, written as inclusive ranges: `2,3,10..20`.

use super::excerpt::excerpt;
use crate::field::LEAST_INTEGER_LIMIT;
use crate::runtime::error::{Error, Result, reject};

/// Disjoint inclusive ranges in increasing order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Ranges(Vec<(i64, i64)>);

impl std::str::FromStr for Ranges {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = |word: &str| {
            word.trim().replace('−', "-").parse::<i64>().map_err(|error| {
                Error::Input(match error.kind() {
                    std::num::IntErrorKind::PosOverflow | std::num::IntErrorKind::NegOverflow => {
                        format!("{} is past the limit of 2^63", excerpt(word))
                    }
                    _ => format!(
                        "{} is not an integer; write a range such as 7, 1..100 or 2,3,10..20",
                        excerpt(word)
                    ),
                })
            })
        };
        let mut ranges = Vec::new();
        let bare = text.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
        for part in bare.split(',') {
            let (first, last) = ends(part)?;
            let mut first = number(first)?;
            let mut last = number(last)?;
            // Values of s are often counted down from 0.
            if first > last && first <= 0 {
                (first, last) = (last, first);
            } else if first > last {
                reject!("the range {first}..{last} is empty; write the smaller end first");
            }
            ranges.push((first, last));
        }
        Ok(Self::normalized(ranges))
    }
}

/// Of `a..b`, of `a-b` with no other sign, or of one number.
fn ends(part: &str) -> Result<(&str, &str)> {
    let part = part.trim();
    let dashes = ['-', '–', '−'];
    match part.split_once("..").ok_or_else(|| part.rsplit_once(dashes)) {
        Ok(ends) => Ok(ends),
        Err(None | Some(("", _))) => Ok((part, part)),
        Err(Some((first, _))) if first.contains(dashes) => {
            reject!("{} is ambiguous; write a range with a negative end as -3..0", excerpt(part))
        }
        Err(Some(ends)) => Ok(ends),
    }
}

impl Ranges {
    /// None may be empty.
    pub(crate) fn normalized(mut ranges: Vec<(i64, i64)>) -> Self {
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    pub(crate) fn union(all: &[Self]) -> Self {
        Self::normalized(all.iter().flat_map(|ranges| ranges.0.iter().copied()).collect())
    }

    pub(crate) fn single(n: i64) -> Self {
        Self(vec![(n, n)])
    }

    /// The integer at a position below `count`.
    pub(crate) fn nth(&self, mut position: u64) -> i64 {
        for &(first, last) in &self.0 {
            match position.checked_sub(last.abs_diff(first) + 1) {
                Some(rest) => position = rest,
                None => return first + position as i64,
            }
        }
        panic!("a position beyond the ranges")
    }

    pub(crate) fn intervals(&self) -> &[(i64, i64)] {
        &self.0
    }

    /// The least and the greatest.
    pub(crate) fn bounds(&self) -> Option<(i64, i64)> {
        Some((self.0.first()?.0, self.0.last()?.1))
    }

    /// The number of integers, or `u64::MAX` if there are more.
    pub(crate) fn count(&self) -> u64 {
        self.0
            .iter()
            .fold(0, |count, (first, last)| count.saturating_add(last.abs_diff(*first)).saturating_add(1))
    }

    pub(crate) fn contains(&self, n: i64) -> bool {
        self.0.get(self.0.partition_point(|range| range.1 < n)).is_some_and(|range| range.0 <= n)
    }

    /// As a filter: one that is empty passes everything.
    pub(crate) fn passes(&self, n: i64) -> bool {
        self.0.is_empty() || self.contains(n)
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = i64> + Clone {
        self.0.iter().flat_map(|&(first, last)| first..=last)
    }
}

/// For the ranges of `--N` and `--norm`.
pub(crate) fn check_positive(flag: &str, ranges: &Ranges) -> Result<()> {
    match ranges.bounds() {
        Some((least, _)) if least < 1 => reject!("{flag} {least}: the range must be of positive integers"),
        Some((_, greatest)) if greatest as u64 > LEAST_INTEGER_LIMIT => {
            reject!("{flag} {greatest} is past the limit of {LEAST_INTEGER_LIMIT}")
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_merge_and_bad_ones_are_refused() {
        let ranges: Ranges = "10..12, 2,3,11..14,-3..-2".parse().unwrap();
        assert_eq!(ranges.iter().collect::<Vec<_>>(), [-3, -2, 2, 3, 10, 11, 12, 13, 14]);
        assert!(ranges.contains(13) && !ranges.contains(4) && ranges.count() == 9);
        for (text, same) in
            [("1-100", "1..100"), ("[1..10]", "1..10"), ("0..-3", "-3..0"), ("[2, 5–7]", "2,5..7")]
        {
            assert_eq!(text.parse::<Ranges>(), same.parse());
        }
        for bad in [
            "",
            "1..",
            "..3",
            "5..1",
            "1...4",
            "-3-1",
            "1--4",
            "1-",
            "[1..3",
            "1,,2",
            "1.5",
            "1..99999999999999999999",
        ] {
            assert!(bad.parse::<Ranges>().is_err(), "{bad}");
        }
    }
}
