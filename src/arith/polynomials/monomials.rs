//! Dense homogeneous polynomials: the monomials y^a in a fixed number of variables.
//!
//! A monomial is ranked by a_2, a_3, ... alone, those of smaller a_2 + a_3 + ... first. So the
//! monomials of one degree are a prefix of those of the next, and multiplying by y_1 keeps the rank.

/// The number of monomials of a degree: C(degree + variables − 1, variables − 1), or `usize::MAX`.
pub(crate) fn count(variables: usize, degree: usize) -> usize {
    (1..variables).try_fold(1usize, |count, i| Some(count.checked_mul(degree + i)? / i)).unwrap_or(usize::MAX)
}

pub(crate) struct Monomials {
    variables: usize,
    /// `below[v][d]` counts the monomials in v variables of degree less than d.
    below: Vec<Vec<usize>>,
    /// For each rank, a_2 + a_3 + ... and then a_2, a_3, ...
    exponents: Vec<u16>,
}

impl Monomials {
    /// The monomials up to a degree below 2^16.
    pub(crate) fn new(variables: usize, degree: usize) -> Self {
        let below =
            |v: usize| (0..=degree + 1).map(|d| if d == 0 { 0 } else { count(v + 1, d - 1) }).collect();
        let mut table = Self { variables, below: (0..variables).map(below).collect(), exponents: Vec::new() };
        let mut monomial = vec![0; variables];
        for total in 0..=if variables == 1 { 0 } else { degree as u16 } {
            monomial[0] = total;
            table.list(&mut monomial, 1, total);
        }
        table
    }

    fn list(&mut self, monomial: &mut [u16], position: usize, left: u16) {
        if position == self.variables {
            return self.exponents.extend_from_slice(monomial);
        }
        for rest in 0..=if position + 1 == self.variables { 0 } else { left } {
            monomial[position] = left - rest;
            self.list(monomial, position + 1, rest);
        }
    }

    /// The rank of the monomial with exponents a_2, a_3, ..., given last first.
    #[inline]
    pub(crate) fn rank(&self, reversed_tail: impl Iterator<Item = usize>) -> usize {
        let mut rank = 0;
        let mut suffix = 0;
        for (exponent, below) in reversed_tail.zip(&self.below[1..]) {
            suffix += exponent;
            rank += below[suffix];
        }
        rank
    }

    /// The exponents a_1, a_2, ... of the monomials of a degree, in order of rank.
    pub(crate) fn of_degree(&self, degree: usize) -> impl Iterator<Item = [usize; crate::arith::MAX_DEGREE]> {
        self.exponents.chunks(self.variables).take(count(self.variables, degree)).map(move |stored| {
            let mut exponents = std::array::from_fn(|j| stored.get(j).map_or(0, |&a| a.into()));
            exponents[0] = degree - exponents[0];
            exponents
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rank_inverts_the_listing() {
        for variables in 1..=5 {
            let table = Monomials::new(variables, 6);
            for degree in 0..=6 {
                let listed: Vec<_> = table.of_degree(degree).collect();
                assert_eq!(listed.len(), count(variables, degree));
                for (rank, a) in listed.iter().enumerate() {
                    assert_eq!(a.iter().sum::<usize>(), degree);
                    assert_eq!(table.rank(a[1..variables].iter().rev().copied()), rank);
                }
            }
        }
    }
}
