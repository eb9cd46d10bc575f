//! A primitive character θ that is totally odd or totally even, and its exact L-values. Its values are powers of z.

use std::sync::Arc;

use super::base::{Base, Fraction};
use crate::arith::abelian::{AbelianGroup, Step};
use crate::arith::{Int, Rational, cyclotomic};
use crate::engine::Cost;
use crate::field::{Modulus, Prime, QuadraticCharacter, RayClassGroup, steps_in};
use crate::lseries::lvalues::Character;
use crate::lseries::real::RealSeries;
use crate::runtime::error::Result;
use crate::runtime::progress::Share;

/// A `RealSeries`, whose lifetime may then be shortened.
pub(crate) trait Real: Sync {
    fn character(&self) -> Option<&QuadraticCharacter>;
    fn value(&self, k: usize, progress: &Share) -> Result<Rational>;
    fn cost(&self, k: usize) -> Result<Cost>;
}

impl Real for RealSeries<'_> {
    fn character(&self) -> Option<&QuadraticCharacter> {
        self.character
    }

    fn value(&self, k: usize, progress: &Share) -> Result<Rational> {
        self.value(k, progress)
    }

    fn cost(&self, k: usize) -> Result<Cost> {
        self.offer(k).map(|(_, cost)| cost)
    }
}

pub(crate) enum Source<'a> {
    /// The trivial character, or a quadratic one. Its values need no units.
    Real(&'a dyn Real),
    /// On the classes of its conductor.
    Ray(Modulus, Character),
}

pub(crate) struct Theta<'a> {
    pub(super) base: &'a Base<'a>,
    source: Source<'a>,
    pub(crate) order: u64,
    pub(super) is_odd: bool,
    /// The minimal polynomial of z.
    pub(super) cyclotomic: Vec<Int>,
    /// It tells the character from the others of its field.
    name: String,
}

/// Whether a character is totally odd, from the real places in its conductor. Nothing if it is neither that nor totally even.
pub(crate) fn parity(degree: usize, ramified_places: u16) -> Option<bool> {
    [0, degree].contains(&(ramified_places.count_ones() as usize)).then_some(ramified_places != 0)
}

impl<'a> Theta<'a> {
    pub(crate) fn new(base: &'a Base<'a>, source: Source<'a>, is_odd: bool) -> Self {
        let (order, name) = match &source {
            Source::Real(series) => {
                series.character().map_or((1, String::new()), |chi| (2, format!("{:?}", chi.twist)))
            }
            Source::Ray(conductor, character) => {
                (character.order, format!("{} {character:?}", conductor.text))
            }
        };
        let cyclotomic = cyclotomic::polynomial(order as usize).coefficients().to_vec();
        Self { base, source, order, is_odd, cyclotomic, name }
    }

    /// For a real source: its quadratic character, if it is not trivial.
    pub(super) fn as_real(&self) -> Option<Option<&QuadraticCharacter>> {
        if let Source::Real(series) = &self.source { Some(series.character()) } else { None }
    }

    /// The prime powers of the conductor.
    pub(super) fn ramified(&self) -> &[(Arc<Prime>, usize)] {
        match &self.source {
            Source::Real(series) => series.character().map_or(&[], QuadraticCharacter::conductor),
            Source::Ray(conductor, _) => &conductor.factors,
        }
    }

    pub(super) fn is_ramified_at(&self, prime: &Prime) -> bool {
        self.ramified().iter().any(|(own, _)| own.ideal == prime.ideal)
    }

    /// The least common multiple of the conductor and p^exponent. It is an input error if that is past the limits.
    pub(super) fn modulus_with(&self, p: u64, exponent: usize) -> Result<Modulus> {
        Modulus::new(self.base.order, self.ramified().to_vec())?
            .with_powers(self.base.order, p, |prime| exponent * prime.ramification)
    }

    /// The e with θ(prime) = z^e, unless it ramifies.
    pub(super) fn at(&self, prime: &Prime, progress: &Share) -> Result<Option<u64>> {
        Ok(match &self.source {
            _ if self.is_ramified_at(prime) => None,
            Source::Real(series) => series
                .character()
                .map_or(Some(true), |chi| chi.splits(self.base.order, prime))
                .map(|splits| u64::from(!splits)),
            Source::Ray(conductor, character) => {
                let field = self.base.field(progress)?;
                let group = RayClassGroup::new(&field, conductor.clone())?;
                Some(character.at_product(group.exponents_of(&group.class_of(&prime.ideal)?)))
            }
        })
    }

    /// The same character on the classes of a multiple of the conductor.
    pub(super) fn lifted(&self, group: &RayClassGroup, progress: &Share) -> Result<Character> {
        let values = match &self.source {
            Source::Real(_) => {
                let at = |prime: &Prime| self.at(prime, progress).map(Option::unwrap_or_default);
                group.primes.iter().flatten().map(|candidate| at(&candidate.prime)).collect::<Result<_>>()?
            }
            Source::Ray(conductor, character) => {
                let own = RayClassGroup::new(group.field, conductor.clone())?;
                let at = |step: &Step| character.at_product(own.exponents_of(&step.word));
                steps_in(group, &own)?.iter().map(at).collect()
            }
        };
        Ok(Character { order: self.order, values })
    }

    /// L(θ, −k), with one coefficient for each power of z below the order.
    pub(super) fn lvalue(&self, k: usize, progress: &Share) -> Result<Arc<Fraction>> {
        self.base.known.lvalues.try_get((self.name.clone(), k), || {
            let mut numerators = vec![Int::ZERO; self.order as usize];
            let denominator = match &self.source {
                Source::Real(series) => {
                    let (numerator, denominator) = series.value(k, progress)?.into_raw();
                    numerators[0] = numerator;
                    denominator
                }
                Source::Ray(conductor, character) => {
                    let field = self.base.field(progress)?;
                    let group = RayClassGroup::new(&field, conductor.clone())?;
                    let values = self.base.classes(&group, k, progress)?;
                    let exponents = images(&group, &[self.order], &|i| vec![character.values[i]]);
                    exponents
                        .iter()
                        .zip(&values.numerators)
                        .for_each(|(&e, value)| numerators[e as usize] += value);
                    values.denominator.clone()
                }
            };
            Ok(Arc::new(Fraction { numerators, denominator }))
        })
    }

    /// What `lvalue` still takes.
    pub(super) fn lvalue_cost(&self, k: usize) -> Result<Cost> {
        match &self.source {
            _ if self.base.known.lvalues.peek(&(self.name.clone(), k)).is_some() => Ok(Cost::default()),
            Source::Real(series) => series.cost(k),
            Source::Ray(conductor, _) => self.base.classes_cost(conductor, k),
        }
    }
}

/// For each class by number, the index of its image in a product of cyclic groups with fewer than 2^32 elements. `image`
/// gives that of generator i.
pub(super) fn images(group: &RayClassGroup, orders: &[u64], image: &dyn Fn(usize) -> Vec<u64>) -> Vec<u32> {
    let target = AbelianGroup { invariants: orders.to_vec() };
    let steps: Vec<Step> = group
        .numbering
        .iter()
        .enumerate()
        .map(|(i, step)| Step { word: image(i), count: step.count })
        .collect();
    target.indices(&target.zero(), &steps)
}
