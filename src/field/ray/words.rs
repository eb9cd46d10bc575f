//! The presentation of a ray class group. A word has the exponents of the generators of (O_K/f)^×, then those of
//! the n signs, and then those of one prime for each generator of the wide class group.

use super::{Field, Representative, ResidueUnits};
use crate::arith::abelian::Word;
use crate::arith::modular::{add, sub};
use crate::field::order::Ideal;
use crate::runtime::error::Result;

pub(super) struct Words<'a> {
    field: &'a Field,
    residues: &'a ResidueUnits,
    /// The length of a word.
    pub(super) rank: usize,
    /// A multiple of every order, below 2^62.
    pub(super) exponent: u64,
}

impl<'a> Words<'a> {
    pub(super) fn new(field: &'a Field, residues: &'a ResidueUnits) -> Option<Self> {
        let wide = &field.class_group.group;
        let exponent =
            num_integer::lcm(residues.exponent, 2).checked_mul(wide.exponent()).filter(|&m| m < 1 << 62)?;
        Some(Self {
            field,
            residues,
            rank: residues.rank() + field.degree() + wide.invariants.len(),
            exponent,
        })
    }

    /// The word of (α), from the logarithm of α modulo f and its signs.
    fn of_element(&self, mut log: Word, negative: u16) -> Word {
        log.extend((0..self.field.degree()).map(|i| u64::from(negative >> i & 1)));
        log.resize(self.rank, 0);
        log
    }

    /// The word of a principal product of representatives.
    fn of_product(&self, ideals: &[&Representative]) -> Result<Word> {
        let generator = self.field.generator(&Ideal::whole(&self.field.order), ideals)?;
        Ok(self.of_element(self.residues.log(&generator)?, generator.negative))
    }

    /// The relations among the residues, the squares of the signs, and the units.
    pub(super) fn principal_relations(&self, unit_logs: &[Word]) -> Vec<Word> {
        let signs = self.residues.rank()..self.residues.rank() + self.field.degree();
        let squares = signs.map(|i| (0..=i).map(|j| if j == i { 2 } else { 0 }).collect());
        let units = unit_logs.iter().zip(&self.field.all_units);
        let units = units.map(|(log, unit)| self.of_element(log.clone(), unit.negative));
        self.residues.relations().into_iter().chain(squares).chain(units).collect()
    }

    /// The word of the representative B_c of each wide class c. Adds a relation for each generator of that group.
    ///
    /// For c = b + g with a generator g, both B_b·B_g·B_−c and B_c·B_−c are principal. That gives the word of B_c
    /// from that of B_b.
    pub(super) fn of_representatives(
        &self,
        ideals: &[Representative],
        relations: &mut Vec<Word>,
    ) -> Result<Vec<Word>> {
        let wide = &self.field.class_group.group;
        let m = self.exponent;
        let mut words = vec![vec![0; self.rank]];
        for (step, place) in wide.basis().iter().zip(self.rank - wide.invariants.len()..) {
            let stride = words.len();
            for from in 0..stride * (step.count as usize - 1) + 1 {
                let to = wide.sum(&wide.element(from), &step.word);
                let target = &ideals[wide.index(&to)];
                let opposite = &ideals[wide.index(&wide.negative(&to))];
                let long = self.of_product(&[&ideals[from], &ideals[stride], opposite])?;
                let short = self.of_product(&[target, opposite])?;
                let mut word: Word =
                    (0..self.rank).map(|t| add(sub(words[from][t], long[t], m), short[t], m)).collect();
                word[place] += 1;
                if wide.index(&to) == 0 { relations.push(word) } else { words.push(word) }
            }
        }
        Ok(words)
    }
}
