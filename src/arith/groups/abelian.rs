//! Finite abelian groups, written additively: presentations, subgroups and enumeration.
//!
//! All arithmetic is modulo a number that kills the group and is below 2^62.

use crate::arith::modular::{add, bezout, gcd, mul, residue, sub};

/// An element, by its coordinates on the generators of its group.
pub(crate) type Word = Vec<u64>;

/// A subgroup H of (Z/exponent)^r, as a lower triangular basis of its preimage in Z^r.
///
/// The words x with 0 ≤ x_i < `pivot(i)` represent each coset of H once.
#[derive(Clone)]
pub(crate) struct Subgroup {
    exponent: u64,
    /// Row i has i + 1 entries, and its last divides the exponent.
    rows: Vec<Word>,
}

impl Subgroup {
    /// The subgroup with these triangular rows. They must span every exponent·e_i.
    pub(crate) fn triangular(exponent: u64, rows: Vec<Word>) -> Self {
        Self { exponent, rows }
    }

    /// The subgroup spanned by the d_i·e_i, for divisors d_i of the exponent.
    pub(crate) fn diagonal(exponent: u64, divisors: &[u64]) -> Self {
        let row = |(i, &d): (usize, &u64)| (0..=i).map(|j| if j == i { d } else { 0 }).collect();
        Self::triangular(exponent, divisors.iter().enumerate().map(row).collect())
    }

    pub(crate) fn pivot(&self, i: usize) -> u64 {
        self.rows[i][i]
    }

    pub(crate) fn is_everything(&self) -> bool {
        (0..self.rows.len()).all(|i| self.pivot(i) == 1)
    }

    /// Adds a generator, and returns the factor by which that enlarges the subgroup.
    pub(crate) fn insert(&mut self, word: &[u64]) -> u64 {
        let m = self.exponent;
        let mut rest = word.to_vec();
        // The factor is the order of the word modulo H, so it divides the exponent.
        let mut factor = 1;
        for (i, row) in self.rows.iter_mut().enumerate().rev() {
            let pivot = row[i];
            let entry = rest[i] % m;
            if entry.is_multiple_of(pivot) {
                subtract_multiple(&mut rest[..i], entry / pivot, row, m);
            } else {
                let step = Elimination::new(pivot, entry, m);
                row[..i].iter_mut().zip(&mut rest).for_each(|(a, b)| step.apply(a, b));
                row[i] = step.gcd;
                factor *= pivot / step.gcd;
            }
        }
        factor
    }

    /// The quotient by this subgroup, and the map onto it.
    pub(crate) fn quotient(&self) -> Projection {
        Projection::new(self.rows.len(), self.rows.clone(), self.exponent)
    }
}

fn subtract_multiple(target: &mut [u64], factor: u64, source: &[u64], modulus: u64) {
    if factor != 0 {
        for (x, &y) in target.iter_mut().zip(source).filter(|(_, y)| **y != 0) {
            *x = sub(*x, mul(factor, y, modulus), modulus);
        }
    }
}

/// The unimodular operation that takes a pair (a, b) to (gcd, 0), for an a that does not divide b.
struct Elimination {
    gcd: u64,
    matrix: [u64; 4],
    modulus: u64,
}

impl Elimination {
    fn new(a: u64, b: u64, modulus: u64) -> Self {
        let (gcd, x, y) = bezout(a, b);
        let matrix = [x, y, -((b / gcd) as i64), (a / gcd) as i64].map(|entry| residue(entry, modulus));
        Self { gcd, matrix, modulus }
    }

    #[inline]
    fn apply(&self, a: &mut u64, b: &mut u64) {
        if *a | *b != 0 {
            let m = self.modulus;
            let [p, q, r, s] = self.matrix;
            (*a, *b) = (add(mul(p, *a, m), mul(q, *b, m), m), add(mul(r, *a, m), mul(s, *b, m), m));
        }
    }
}

/// Z/d_1 × ... × Z/d_t, where each d_i > 1 is a multiple of the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AbelianGroup {
    pub(crate) invariants: Vec<u64>,
}

impl AbelianGroup {
    /// The order, or `u64::MAX` if it is larger.
    pub(crate) fn order(&self) -> u64 {
        self.invariants.iter().fold(1, |order, &d| order.saturating_mul(d))
    }

    pub(crate) fn exponent(&self) -> u64 {
        self.invariants.first().copied().unwrap_or(1)
    }

    pub(crate) fn zero(&self) -> Word {
        vec![0; self.invariants.len()]
    }

    /// sum += factor·word
    pub(crate) fn add_multiple(&self, sum: &mut [u64], factor: u64, word: &[u64]) {
        if factor != 0 {
            for ((x, &y), &d) in sum.iter_mut().zip(word).zip(&self.invariants) {
                *x = add(*x, mul(factor, y, d), d);
            }
        }
    }

    pub(crate) fn sum(&self, a: &[u64], b: &[u64]) -> Word {
        a.iter().zip(b).zip(&self.invariants).map(|((&x, &y), &d)| add(x, y, d)).collect()
    }

    pub(crate) fn negative(&self, word: &[u64]) -> Word {
        word.iter().zip(&self.invariants).map(|(&x, &d)| sub(0, x, d)).collect()
    }

    /// The e with χ(word) = exp(2πi·e/exponent), for the character χ that takes generator t to exp(2πi·character_t/d_t).
    pub(crate) fn pairing(&self, character: &[u64], word: &[u64]) -> u64 {
        let terms = character.iter().zip(word).zip(&self.invariants);
        terms.fold(0, |sum, ((&j, &c), &d)| add(sum, mul(j, c, d) * (self.exponent() / d), self.exponent()))
    }

    /// The index of the sum of the elements with two indices.
    #[inline]
    pub(crate) fn add_indices(&self, mut a: u32, mut b: u32) -> u32 {
        let mut sum = 0;
        let mut stride = 1;
        for &d in &self.invariants {
            let d = d as u32;
            sum += stride * add((a % d).into(), (b % d).into(), d.into());
            a /= d;
            b /= d;
            stride *= u64::from(d);
        }
        sum as u32
    }

    pub(crate) fn trivial_subgroup(&self) -> Subgroup {
        Subgroup::diagonal(self.exponent(), &self.invariants)
    }

    /// The position of an element, the first coordinate running fastest.
    pub(crate) fn index(&self, word: &[u64]) -> usize {
        word.iter().zip(&self.invariants).rev().fold(0, |index, (x, d)| index * d + x) as usize
    }

    pub(crate) fn element(&self, index: usize) -> Word {
        mixed_radix(index as u64, self.invariants.iter().copied()).collect()
    }

    /// The generators with their orders: the steps that enumerate the group in index order.
    pub(crate) fn basis(&self) -> Vec<Step> {
        let unit = |i: usize| (0..self.invariants.len()).map(|j| u64::from(i == j)).collect();
        self.invariants.iter().enumerate().map(|(i, &count)| Step { word: unit(i), count }).collect()
    }

    /// The indices of start + Σ e_i·step_i for 0 ≤ e_i < count_i, with e_1 running fastest.
    pub(crate) fn indices(&self, start: &[u64], steps: &[Step]) -> Vec<u32> {
        assert!(u32::try_from(self.order()).is_ok());
        let total = steps.iter().map(|step| step.count as usize).product();
        let mut indices = vec![0u32; total];
        let mut column = Vec::with_capacity(total);
        for (t, &d) in self.invariants.iter().enumerate().rev() {
            column.clear();
            column.push(start[t] as u32);
            for step in steps {
                let run = column.len();
                let word = step.word[t];
                if run == 1 {
                    let multiples = std::iter::successors(Some(start[t]), |&x| Some(add(x, word, d)));
                    column.extend(multiples.take(step.count as usize).skip(1).map(|x| x as u32));
                    continue;
                }
                for from in (0..step.count as usize - 1).map(|power| power * run) {
                    column.extend_from_within(from..);
                    column[from + run..].iter_mut().for_each(|x| *x = add((*x).into(), word, d) as u32);
                }
            }
            indices.iter_mut().zip(&column).for_each(|(index, x)| *index = *index * d as u32 + x);
        }
        indices
    }
}

/// The digits of a number, the least significant first.
pub(crate) fn mixed_radix(mut number: u64, radices: impl Iterator<Item = u64>) -> impl Iterator<Item = u64> {
    radices.map(move |radix| {
        let digit = number % radix;
        number /= radix;
        digit
    })
}

/// The multiples 0, ..., count − 1 of an element: one digit of a mixed-radix enumeration.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub(crate) word: Word,
    pub(crate) count: u64,
}

impl Step {
    pub(crate) fn image(&self, projection: &Projection) -> Self {
        Self { word: projection.apply(&self.word), count: self.count }
    }
}

/// A homomorphism from Z^r into a finite abelian group.
#[derive(Clone)]
pub(crate) struct Projection {
    pub(crate) group: AbelianGroup,
    /// The images of the r basis vectors.
    pub(crate) images: Vec<Word>,
}

impl Projection {
    /// Z^rank modulo the relations and modulo exponent·Z^rank, by the Smith normal form. Missing
    /// entries of a relation are zero.
    pub(crate) fn new(rank: usize, mut relations: Vec<Word>, exponent: u64) -> Self {
        let m = exponent;
        relations.resize(relations.len().max(rank), Vec::new());
        for row in &mut relations {
            row.resize(rank, 0);
            row.iter_mut().filter(|x| **x >= m).for_each(|x| *x %= m);
        }
        // Column operations also act on the identity matrix, kept below the relations.
        let height = relations.len();
        let mut rows = relations;
        rows.extend((0..rank).map(|i| (0..rank).map(|j| u64::from(i == j) % m).collect()));
        let mut orders = Vec::with_capacity(rank);
        for t in 0..rank {
            loop {
                clear_column(&mut rows[t..height], t, m);
                clear_row(&mut rows[t..], t, m);
                if rows[t + 1..height].iter().any(|row| row[t] != 0) {
                    continue;
                }
                let order = gcd(rows[t][t], m);
                let is_stray = |row: &Word| order > 1 && row.iter().any(|x| x % order != 0);
                let Some(stray) = rows[t + 1..height].iter().find(|row| is_stray(row)) else {
                    orders.push(order);
                    break;
                };
                // The pivot must divide all that remains: add an offending row and go on.
                rows[t] = stray.clone();
                rows[t][t] = order % m;
            }
        }
        let kept: Vec<usize> = (0..rank).rev().filter(|&t| orders[t] > 1).collect();
        let group = AbelianGroup { invariants: kept.iter().map(|&t| orders[t]).collect() };
        let image = |row: &Word| kept.iter().map(|&t| row[t] % orders[t]).collect();
        Self { group, images: rows[height..].iter().map(image).collect() }
    }

    /// Each row is a word in the first `rank` generators and then its image, so that reducing by the rows keeps track of both.
    fn graph(&self, rank: usize) -> Subgroup {
        let exponent = self.group.exponent();
        let mut graph =
            Subgroup::diagonal(exponent, &[&vec![exponent; rank][..], &self.group.invariants].concat());
        for (i, image) in self.images[..rank].iter().enumerate() {
            graph
                .insert(&(0..rank).map(|j| u64::from(i == j)).chain(image.iter().copied()).collect::<Word>());
        }
        graph
    }

    /// Words that span the kernel. Their missing entries are zero.
    pub(crate) fn kernel(&self) -> Vec<Word> {
        let mut rows = self.graph(self.images.len()).rows;
        rows.truncate(self.images.len());
        rows
    }

    /// A word with a given image, whose entries are zero from `rank` on, if there is one.
    pub(crate) fn preimage(&self, rank: usize, image: &[u64]) -> Option<Word> {
        let exponent = self.group.exponent();
        let graph = self.graph(rank);
        let mut rest = [&vec![0; rank][..], image].concat();
        for i in (rank..rest.len()).rev() {
            let quotient = rest[i] / graph.pivot(i);
            rest[i]
                .is_multiple_of(graph.pivot(i))
                .then(|| subtract_multiple(&mut rest[..i], quotient, &graph.rows[i], exponent))?;
        }
        Some(rest[..rank].iter().map(|&x| sub(0, x, exponent)).collect())
    }

    /// The image of a word, whose missing entries are zero.
    pub(crate) fn apply(&self, word: &[u64]) -> Word {
        let mut image = self.group.zero();
        word.iter().zip(&self.images).for_each(|(&x, basis)| self.group.add_multiple(&mut image, x, basis));
        image
    }
}

/// Row operations that leave column t zero below the first row.
fn clear_column(rows: &mut [Word], t: usize, modulus: u64) {
    let least = (0..rows.len()).min_by_key(|&i| rows[i][t].wrapping_sub(1)).unwrap_or(0);
    rows.swap(0, least);
    let (first, others) = rows.split_first_mut().expect("a relation for each generator");
    for row in others.iter_mut().filter(|row| row[t] != 0) {
        if row[t].is_multiple_of(first[t]) {
            let quotient = row[t] / first[t];
            subtract_multiple(&mut row[t..], quotient, &first[t..], modulus);
        } else {
            let step = Elimination::new(first[t], row[t], modulus);
            first[t..].iter_mut().zip(&mut row[t..]).for_each(|(a, b)| step.apply(a, b));
        }
    }
}

/// Column operations that leave the first row zero right of column t.
fn clear_row(rows: &mut [Word], t: usize, modulus: u64) {
    for j in t + 1..rows[0].len() {
        let pivot = rows[0][t];
        let entry = rows[0][j];
        if entry != 0 && entry.is_multiple_of(pivot) {
            let quotient = entry / pivot;
            for row in rows.iter_mut().filter(|row| row[t] != 0) {
                row[j] = sub(row[j], mul(quotient, row[t], modulus), modulus);
            }
        } else if entry != 0 {
            let step = Elimination::new(pivot, entry, modulus);
            for row in rows.iter_mut() {
                let (left, right) = row.split_at_mut(j);
                step.apply(&mut left[t], &mut right[0]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::hermite::hermite_form_modulo;
    use crate::arith::random::Random;
    use crate::arith::{Int, Matrix};

    #[test]
    fn quotients_have_the_right_order_kill_the_relations_and_are_enumerated_once() {
        let mut random = Random::new(7);
        for round in 0..500 {
            let (rank, exponent) = (round % 4 + 1, [1, 8, 12, 30, 36][round % 5]);
            let entry = |random: &mut Random| random.below(exponent) * (1 + random.below(3)) % exponent;
            let relations: Vec<Word> =
                (0..1 + round % 3).map(|_| (0..rank).map(|_| entry(&mut random)).collect()).collect();
            let matrix = Matrix::from_fn(relations.len(), rank, |i, j| relations[i][j].into());
            let map = Projection::new(rank, relations.clone(), exponent);
            let group = &map.group;
            assert_eq!(
                Int::from(group.order()),
                hermite_form_modulo(&matrix, &exponent.into()).diagonal_product()
            );
            assert!(group.invariants.windows(2).all(|pair| pair[0] % pair[1] == 0));
            assert!(relations.iter().all(|relation| map.apply(relation) == group.zero()));
            let element = group.element(random.below(group.order()) as usize);
            assert_eq!(map.preimage(rank, &element).map(|word| map.apply(&word)), Some(element));
            let mut span = group.trivial_subgroup();
            let steps: Vec<Step> =
                map.images.iter().map(|word| Step { word: word.clone(), count: span.insert(word) }).collect();
            let mut indices = group.indices(&map.images[0], &steps);
            indices.sort_unstable();
            assert!(indices.into_iter().eq(0..group.order() as u32));
        }
    }
}
