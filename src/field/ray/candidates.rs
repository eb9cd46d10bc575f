//! The primes that number ray classes: (p, g(x)) with p prime to the discriminant of the polynomial,
//! by norm and then by the coefficients of g, constant term first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use crate::arith::abelian::Word;
use crate::arith::modular::is_prime;
use crate::arith::poly_mod::PolyMod;
use crate::field::class_group::ClassGroup;
use crate::field::order::{Order, Prime};
use crate::runtime::error::Result;

pub(crate) struct Candidate {
    /// Its position in the sequence.
    pub(crate) id: usize,
    pub(crate) prime: Prime,
    /// Its class in the wide class group.
    pub(crate) class: Word,
}

/// The sequence, as far as it has been needed.
#[derive(Default)]
pub(crate) struct Candidates {
    listed: Vec<Arc<Candidate>>,
    /// (norm, factor, p) for the primes over every p up to `reached` that are not yet listed.
    waiting: BinaryHeap<Reverse<(u64, PolyMod, u64)>>,
    reached: u64,
}

impl Candidates {
    pub(crate) fn get(&mut self, order: &Order, classes: &ClassGroup, id: usize) -> Result<Arc<Candidate>> {
        while self.listed.len() <= id {
            match self.waiting.peek() {
                Some(&Reverse((norm, factor, p))) if norm <= self.reached => {
                    let prime = Prime::of_factor(order, p, &factor, 1);
                    let class = classes.class_of(order, &prime.ideal)?;
                    self.listed.push(Arc::new(Candidate { id: self.listed.len(), prime, class }));
                    self.waiting.pop();
                }
                _ => self.advance(order),
            }
        }
        Ok(self.listed[id].clone())
    }

    fn advance(&mut self, order: &Order) {
        self.reached += 1;
        let p = self.reached;
        if is_prime(p) && order.index.residue(p) != 0 && order.discriminant.residue(p) != 0 {
            let entry = |(factor, _): (PolyMod, usize)| {
                Reverse((p.saturating_pow(factor.degree() as u32), factor, p))
            };
            self.waiting.extend(order.factors_modulo(p, order.degree()).into_iter().map(entry));
        }
    }
}
