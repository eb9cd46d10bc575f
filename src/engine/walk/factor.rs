//! A factor of the modulus that is prime to the rest, with the homomorphism from its residues into the classes of a job.
//!
//! It takes y to the class of (α), for a totally positive α that is y modulo this factor and 1 modulo the rest.

use super::digits::{Digit, Signed, fill_block};
use super::orbits::Orbits;
use crate::arith::abelian::{Projection, Step, Subgroup, Word};
use crate::field::residue::{Residue, ResidueRing};
use crate::field::{Ideal, Modulus, ResidueUnits};
use crate::runtime::error::Result;

pub(crate) struct Factor {
    pub(crate) modulus: Modulus,
    residues: ResidueUnits,
    /// The logarithm of −1.
    minus_one: Word,
    classes: Projection,
    /// O_K modulo the least integer of the factor, and the generators there.
    pub(crate) ring: ResidueRing,
    generators: Vec<Residue>,
}

impl Factor {
    /// The product of those prime powers of the job's modulus whose bits are set.
    pub(crate) fn new(orbits: &Orbits, chosen: u64) -> Result<Self> {
        let group = orbits.job.group;
        let order = &group.field.order;
        let exponents = group
            .modulus
            .factors
            .iter()
            .enumerate()
            .map(|(i, (_, e))| if chosen >> i & 1 == 1 { *e } else { 0 });
        let modulus = group.modulus.divisor(order, &exponents.collect::<Vec<_>>())?;
        let residues = group.residues.part(chosen);
        let positions = || group.residues.positions(chosen);
        let minus_one = positions().map(|i| group.unit_logs[0][i]).collect();
        let images = positions().map(|i| orbits.classes.apply(&group.residue_classes()[i])).collect();
        let classes = Projection { group: orbits.classes.group.clone(), images };
        let ring = ResidueRing::new(order, &Ideal::rational(order, &modulus.least.into()));
        let generators =
            (0..residues.rank()).map(|i| ring.canonical(residues.lift(order, &modulus, &ring, i))).collect();
        Ok(Self { modulus, residues, minus_one, classes, ring, generators })
    }

    /// The subgroup ±1.
    pub(super) fn signs(&self) -> Subgroup {
        let mut span = self.residues.trivial_subgroup();
        span.insert(&self.minus_one);
        span
    }

    /// Generators of the residues that keep a class or flip it, as they enlarge `span`. Those that flip it count negatively.
    pub(super) fn stabilizer_digits(&self, flips: &Subgroup, span: &mut Subgroup) -> Vec<Digit> {
        let unsigned = flips.quotient();
        let images = self.classes.images.iter().map(|class| unsigned.apply(class)).collect();
        let zero = self.classes.group.zero();
        let mut digits = Vec::new();
        for mut log in (Projection { group: unsigned.group, images }).kernel() {
            log.resize(self.generators.len(), 0);
            log.iter_mut().for_each(|e| *e %= self.residues.exponent);
            let count = span.insert(&log);
            if count > 1 {
                let base =
                    Signed { element: self.element(&log), is_negated: self.classes.apply(&log) != zero };
                digits.push(Digit { base, count, class: zero.clone() });
            }
        }
        digits
    }

    fn element(&self, log: &[u64]) -> Residue {
        let powers = self.generators.iter().zip(log).map(|(generator, &e)| self.ring.power(generator, e));
        powers.fold(self.ring.one(), |product, power| self.ring.multiply(&product, &power))
    }

    /// Representatives of the cosets of `span`.
    pub(super) fn coset_digits(&self, span: &Subgroup) -> Vec<Digit> {
        let digit = |i: usize| Digit {
            base: Signed { element: self.generators[i], is_negated: false },
            count: span.pivot(i),
            class: self.classes.images[i].clone(),
        };
        (0..self.generators.len()).filter(|&i| span.pivot(i) > 1).map(digit).collect()
    }

    /// Each unit modulo the factor, with the index of its class.
    pub(crate) fn units(&self) -> impl Iterator<Item = (Residue, u32)> {
        let mut digits = self.coset_digits(&self.residues.trivial_subgroup());
        // In the order in which a block takes them.
        digits.sort_by_key(|digit| std::cmp::Reverse(digit.count));
        let steps: Vec<Step> =
            digits.iter().map(|digit| Step { word: digit.class.clone(), count: digit.count }).collect();
        let (units, _) = fill_block(&self.ring, &mut digits, usize::MAX);
        units
            .into_iter()
            .map(|unit| unit.element)
            .zip(self.classes.group.indices(&self.classes.group.zero(), &steps))
    }

    /// Steps through the classes of its units, modulo `span`.
    pub(crate) fn class_steps(&self, mut span: Subgroup) -> Vec<Step> {
        let steps =
            self.classes.images.iter().map(|class| Step { word: class.clone(), count: span.insert(class) });
        steps.filter(|step| step.count > 1).collect()
    }
}
