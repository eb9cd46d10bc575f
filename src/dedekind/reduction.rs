//! Theorem 1: a Dedekind sum as a combination of unimodular diagonal sums.
//!
//! If y = Σ a_j·σ_j, multiplying by 1 = Σ a_j·σ_j/y moves an exponent from some σ_j to y. That is
//! repeated until a σ_j has none left; the points where it vanishes, which the sum must still omit,
//! are then subtracted as a sum of lower rank. With y one of the forms, this diagonalizes. With y a
//! new short vector, it lowers the index.
//!
//! Sums over the same lattice with the same forms are kept together and handled once, the most
//! complicated first.

use std::collections::BTreeMap;

use num_traits::Zero;

use super::DiagonalSum;
use super::ash_rudolph::split;
use crate::arith::hermite::{hermite_form, kernel};
use crate::arith::{Int, Matrix, Rational, make_primitive};
use crate::runtime::error::{Result, reject};

/// The most terms that a reduction handles unless asked for more: some seconds of work.
pub(crate) const TERM_LIMIT: u64 = 3_000_000;

/// The coefficient of each tuple of exponents.
type Terms = BTreeMap<Vec<usize>, Rational>;

/// A lattice with different primitive forms that span its dual, ordered by how far they are from
/// being unimodular.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Arrangement {
    rank: usize,
    count: usize,
    /// The index if the forms are as many as the rank, else zero.
    index: Int,
    /// In Hermite form.
    lattice: Matrix,
    /// On the basis of the lattice, sorted.
    forms: Matrix,
}

/// A combination of sums Σ' e(⟨x, v⟩)/Π ⟨x, σ_j⟩^e_j over sublattices of one Z^n.
pub(crate) struct Reduction {
    pending: BTreeMap<Arrangement, Terms>,
    handled: u64,
    limit: u64,
}

fn accumulate(terms: &mut Terms, exponents: Vec<usize>, coefficient: Rational) {
    match terms.get_mut(&exponents) {
        Some(sum) => *sum = &*sum + coefficient,
        None => drop(terms.insert(exponents, coefficient)),
    }
}

impl Reduction {
    pub(crate) fn new(limit: u64) -> Self {
        Self { pending: BTreeMap::new(), handled: 0, limit }
    }

    /// Adds a sum whose forms, the rows of `forms`, span the dual of the lattice.
    pub(crate) fn add(
        &mut self,
        lattice: &Matrix,
        forms: &Matrix,
        exponents: &[usize],
        coefficient: Rational,
    ) {
        if !coefficient.is_zero() {
            let lattice = hermite_form(lattice.clone());
            let forms = forms.times_transpose(&lattice);
            self.insert(lattice, forms, &Terms::from([(exponents.to_vec(), coefficient)]), 1);
        }
    }

    /// Adds sign·terms, after making the forms primitive and different. If one vanishes, so does the sum.
    fn insert(&mut self, lattice: Matrix, mut forms: Matrix, terms: &Terms, sign: i64) {
        let scales: Vec<Int> = (0..forms.height()).map(|j| make_primitive(&mut forms[j])).collect();
        if scales.iter().any(Int::is_zero) {
            return;
        }
        let mut distinct: Vec<&[Int]> = forms.rows().collect();
        distinct.sort_unstable();
        distinct.dedup();
        let places: Vec<usize> =
            forms.rows().map(|form| distinct.partition_point(|known| *known < form)).collect();
        let rank = lattice.height();
        let count = distinct.len();
        let forms = Matrix::from_rows(rank, distinct);
        let index = if count == rank { forms.determinant().abs() } else { Int::ZERO };
        let merged = self.pending.entry(Arrangement { rank, count, index, lattice, forms }).or_default();
        for (exponents, coefficient) in terms {
            let mut totals = vec![0; count];
            let mut divisor = Int::from(sign);
            for ((&e, &place), scale) in exponents.iter().zip(&places).zip(&scales) {
                totals[place] += e;
                divisor *= scale.pow(e);
            }
            accumulate(
                merged,
                totals,
                if divisor.is_one() { coefficient.clone() } else { coefficient / divisor },
            );
        }
    }

    /// Adds sign·terms over the points of the lattice where `wall` vanishes.
    fn insert_on_wall(&mut self, lattice: &Matrix, wall: &[Int], forms: &Matrix, terms: &Terms, sign: i64) {
        let rank = lattice.height();
        if rank > 1 {
            // The Hermite form of the wall in Z^n, with its coordinates carried along on the left.
            let inner = kernel(&Matrix::from_rows(1, wall.chunks(1)), None);
            let rows = inner.rows().map(|row| [row, &lattice.apply(row)].concat());
            let both = hermite_form(Matrix::from_rows(rank + lattice.width(), rows));
            let inner = Matrix::from_rows(rank, both.rows().map(|row| &row[..rank]));
            let outer = Matrix::from_rows(lattice.width(), both.rows().map(|row| &row[rank..]));
            self.insert(outer, forms.times_transpose(&inner), terms, sign);
        }
    }

    /// Moves exponents onto the form `target`, which depends on the independent forms before it.
    fn partial_fractions(
        &mut self,
        lattice: &Matrix,
        forms: &Matrix,
        target: usize,
        mut layer: Terms,
    ) -> Result<()> {
        let relation = kernel(&Matrix::from_rows(forms.width(), forms.rows().take(target + 1)), None);
        let share = |j: usize| (j, Rational::new(-&relation[0][j], relation[0][target].clone()));
        let shares: Vec<(usize, Rational)> =
            (0..target).filter(|&j| !relation[0][j].is_zero()).map(share).collect();
        let mut exhausted = vec![Terms::new(); target];
        while !layer.is_empty() {
            self.spend(layer.len() * shares.len())?;
            for (exponents, coefficient) in std::mem::take(&mut layer) {
                for (j, share) in &shares {
                    let mut moved = exponents.clone();
                    moved[*j] -= 1;
                    moved[target] += 1;
                    let terms = if moved[*j] > 0 {
                        &mut layer
                    } else {
                        moved.remove(*j);
                        &mut exhausted[*j]
                    };
                    accumulate(terms, moved, &coefficient * share);
                }
            }
        }
        for (j, _) in shares {
            let others =
                Matrix::from_rows(forms.width(), forms.rows().take(j).chain(forms.rows().skip(j + 1)));
            self.insert_on_wall(lattice, &forms[j], &others, &exhausted[j], -1);
            self.insert(lattice.clone(), others, &exhausted[j], 1);
        }
        Ok(())
    }

    fn spend(&mut self, terms: usize) -> Result<()> {
        self.handled += terms as u64;
        if self.handled > self.limit {
            reject!("the reduction needs more terms than the limit of {}", self.limit);
        }
        Ok(())
    }

    /// The combination as diagonal sums, of index 1 if `unimodular`.
    pub(crate) fn finish(mut self, unimodular: bool) -> Result<Vec<DiagonalSum>> {
        let mut done = Vec::new();
        while let Some((Arrangement { rank, count, index, lattice, mut forms }, mut terms)) =
            self.pending.pop_last()
        {
            terms.retain(|_, coefficient| !coefficient.is_zero());
            if terms.is_empty() {
                continue;
            }
            if count > rank {
                let independent = forms.transpose().independent_columns();
                let target = (0..rank).find(|&j| independent[j] != j).unwrap_or(rank);
                self.partial_fractions(&lattice, &forms, target, terms)?;
            } else if unimodular && !index.is_one() {
                let y = split(&forms, |_| true).vector;
                self.insert_on_wall(&lattice, &y, &forms, &terms, 1);
                forms.push_row(&y);
                let extended = terms.into_iter().map(|(exponents, c)| ([&exponents[..], &[0]].concat(), c));
                self.partial_fractions(&lattice, &forms, rank, extended.collect())?;
            } else {
                // At index 1, the basis dual to the forms makes them the coordinates.
                let (lattice, forms) = if index.is_one() {
                    (forms.inverse().0.transpose().times(&lattice), Matrix::identity(rank))
                } else {
                    (lattice, forms)
                };
                let sum = |(exponents, coefficient)| DiagonalSum {
                    coefficient,
                    lattice: lattice.clone(),
                    forms: forms.clone(),
                    exponents,
                };
                done.extend(terms.into_iter().map(sum));
            }
        }
        Ok(done)
    }
}
