//! Abelian fields, with their Dirichlet characters. `docs/analytic.md` has the proof that a polynomial defines one.

mod character;
mod frobenius;

use std::hash::Hash;

use rustc_hash::FxHashMap;

use self::character::{Component, part_at};
use self::frobenius::{Algebra, Element};
use crate::arith::abelian::{AbelianGroup, Projection, Subgroup, Word};
use crate::arith::factor::{factor, totient, with_repeats};
use crate::arith::modular::{gcd, mul, primes_from};
use crate::arith::poly_mod::PolyRing;
use crate::arith::{Int, MAX_DEGREE, Poly, cyclotomic};

pub(crate) use self::character::DirichletCharacter;

/// The largest order of a root of unity whose polynomial is known at sight.
pub(crate) const LARGEST_CYCLOTOMIC: u64 = 2000;

/// Any other polynomial is examined up to this degree, and this product of the degree and the bits of a root.
const LARGEST_DEGREE: usize = 64;
const LARGEST_BITS: u64 = 640;

/// So many primes refuse most fields that are not Galois, at little cost.
const SIFTING_PRIMES: usize = 10;

/// Whether the polynomial is squarefree modulo p, with factors of different degrees.
fn splits_unevenly(poly: &Poly, p: u64) -> bool {
    let ring = PolyRing::new(p);
    let degrees = ring.degrees(&ring.reduce(poly.coefficients()), poly.degree());
    degrees.iter().sum::<usize>() == poly.degree() && degrees.first() != degrees.last()
}

pub(crate) struct AbelianField {
    /// One of each Galois orbit.
    pub(crate) characters: Vec<DirichletCharacter>,
}

/// A group of automorphisms, with the words in (Z/f)^× that the Artin map takes to them.
struct Artin<T> {
    components: Vec<Component>,
    /// The identity first.
    elements: Vec<T>,
    quotient: Projection,
}

impl<T: Clone + Eq + Hash> Artin<T> {
    /// `ramified` has all primes that may ramify, and `frobenius` gives the automorphism of any other prime that `is_good`.
    /// Nothing unless it does, and they generate a group of the order n.
    fn new(
        n: usize,
        ramified: &[u64],
        is_good: impl Fn(u64) -> bool,
        frobenius: impl Fn(u64) -> Option<T>,
        (identity, compose): (T, impl Fn(&T, &T) -> T),
    ) -> Option<Self> {
        let local: Vec<_> = ramified.iter().map(|&p| Component::at(p, n as u64)).collect::<Option<_>>()?;
        let components: Vec<Component> = local.into_iter().flatten().collect();
        let orders: Vec<u64> = components.iter().map(|component| component.order).collect();
        let mut span = Subgroup::diagonal(n as u64, &orders);
        let mut kernel = span.clone();
        let mut generators: Vec<(Word, T)> = Vec::new();
        let mut primes = primes_from(2).filter(|&q| is_good(q));
        while !span.is_everything() {
            let q = primes.next()?;
            let word: Word = components.iter().map(|component| component.log(q)).collect();
            if span.insert(&word) > 1 {
                generators.push((word, frobenius(q)?));
            }
        }

        // Two ways to one element differ by a word of the kernel, and those generate it.
        let free = AbelianGroup { invariants: vec![n as u64; orders.len()] };
        let mut words = FxHashMap::from_iter([(identity.clone(), free.zero())]);
        let mut elements = vec![identity];
        for position in 0..n {
            let element = elements.get(position)?.clone();
            for (step, generator) in &generators {
                let word = free.sum(&words[&element], step);
                let product = compose(&element, generator);
                if let Some(earlier) = words.get(&product) {
                    kernel.insert(&free.sum(&word, &free.negative(earlier)));
                } else {
                    words.insert(product.clone(), word);
                    elements.push(product);
                }
            }
        }
        let quotient = kernel.quotient();
        (elements.len() == n && quotient.group.order() == n as u64).then_some(Self {
            components,
            elements,
            quotient,
        })
    }

    fn field(&self) -> Option<AbelianField> {
        let Projection { group, images } = &self.quotient;
        let mut is_listed = vec![false; group.order() as usize];
        let mut characters = Vec::new();
        while let Some(index) = is_listed.iter().position(|is_listed| !is_listed) {
            let word = group.element(index);
            let values: Word = images.iter().map(|image| group.pairing(&word, image)).collect();
            let common = values.iter().fold(group.exponent(), |common, &value| gcd(common, value));
            let order = group.exponent() / common;
            for power in (1..=order).filter(|&power| gcd(power, order) == 1) {
                let mut conjugate = group.zero();
                group.add_multiple(&mut conjugate, power, &word);
                is_listed[group.index(&conjugate)] = true;
            }
            let exponents: Word = values.iter().map(|value| value / common).collect();
            characters.push(DirichletCharacter::new(&self.components, &exponents, order)?);
        }
        Some(AbelianField { characters })
    }
}

impl AbelianField {
    /// Nothing unless the monic polynomial is proved to define an abelian field of a degree above 1.
    pub(crate) fn of(poly: &Poly) -> Option<Self> {
        if poly.degree() < 2 { None } else { Self::cyclotomic(poly).or_else(|| Self::by_automorphisms(poly)) }
    }

    /// The polynomial of a root of unity z, or of z + 1/z.
    fn cyclotomic(poly: &Poly) -> Option<Self> {
        let n = poly.degree();
        // Below `LARGEST_CYCLOTOMIC`, m < 5·φ(m).
        let (m, is_real) =
            (3..=LARGEST_CYCLOTOMIC.min(10 * n as u64)).find_map(|m| match totient(m) as usize {
                units if units == n => (cyclotomic::polynomial(m as usize) == *poly).then_some((m, false)),
                units if units == 2 * n => {
                    (cyclotomic::real_polynomial(m as usize) == *poly).then_some((m, true))
                }
                _ => None,
            })?;
        let class = |a: u64| if is_real { a.min(m - a) } else { a };
        let primes: Vec<u64> = factor(m).into_iter().map(|(p, _)| p).collect();
        let compose = |a: &u64, b: &u64| class(mul(*a, *b, m));
        Artin::new(n, &primes, |q| m % q != 0, |q| Some(class(q % m)), (1, compose))?.field()
    }

    fn by_automorphisms(poly: &Poly) -> Option<Self> {
        let n = poly.degree();
        if n > LARGEST_DEGREE || n as u64 * poly.root_bits() > LARGEST_BITS {
            return None;
        }
        if n <= MAX_DEGREE && primes_from(2).take(SIFTING_PRIMES).any(|p| splits_unevenly(poly, p)) {
            return None;
        }
        let algebra = Algebra::new(poly)?;
        let is_good = |q: u64| algebra.discriminant.residue(q) != 0;
        let p = primes_from(3).find(|&p| is_good(p))?;
        // Most other fields fail here, before their discriminant is factored.
        let first = algebra.frobenius(p)?;
        // In a Galois field, a ramified prime divides the discriminant at least n/2 times.
        let primes = with_repeats(&algebra.discriminant).ok()?;
        let frequent = primes.chunk_by(|a, b| a == b).filter(|run| 2 * run.len() >= n);
        let ramified: Vec<u64> = frequent.map(|run| run[0].to_u64()).collect::<Option<_>>()?;

        // Modulo p the automorphisms stay different.
        let ring = algebra.modulo(p);
        let numerator = |q: u64| if q == p { Some(first.clone()) } else { algebra.frobenius(q) };
        let frobenius = |q: u64| Some(algebra.over_derivative(&numerator(q)?, p));
        let compose = |a: &Element, b: &Element| ring.compose(a, b);
        let artin = Artin::new(n, &ramified, is_good, frobenius, (ring.x(), compose))?;
        algebra.acts_freely(&artin.elements[1..], p).then(|| artin.field())?
    }

    /// The number of characters that pass a test.
    fn count(&self, passes: impl Fn(&DirichletCharacter) -> bool) -> u64 {
        self.characters.iter().filter(|chi| passes(chi)).map(|chi| chi.degree() as u64).sum()
    }

    pub(crate) fn is_real(&self) -> bool {
        self.count(|chi| chi.is_odd) == 0
    }

    /// The characters of one parity.
    pub(crate) fn of_parity(&self, is_odd: bool) -> Vec<DirichletCharacter> {
        self.characters.iter().filter(|chi| chi.is_odd == is_odd).cloned().collect()
    }

    /// By the conductor–discriminant formula.
    pub(crate) fn discriminant(&self) -> Int {
        Int::from(-1).pow(self.count(|chi| chi.is_odd) as usize) * Self::conductors(&self.characters)
    }

    pub(crate) fn real_discriminant(&self) -> Int {
        Self::conductors(&self.of_parity(false))
    }

    fn conductors(characters: &[DirichletCharacter]) -> Int {
        characters.iter().map(|chi| Int::from(chi.conductor).pow(chi.degree())).product()
    }

    /// The field has the roots of unity of the order q if it has all φ(q) characters modulo q.
    pub(crate) fn roots_of_unity(&self) -> u64 {
        let has_roots = |&q: &u64| self.count(|chi| q % chi.conductor == 0) == totient(q);
        let largest = |p: u64| std::iter::successors(Some(1), |q| Some(q * p)).take_while(has_roots).last();
        primes_from(2).take_while(|&p| p <= self.count(|_| true) + 1).filter_map(largest).product()
    }

    /// Hasse's index of a CM field, where the characters decide it.
    pub(crate) fn unit_index(&self) -> Option<u64> {
        let w = self.roots_of_unity();
        let twos = part_at(2, w);
        // If the conductor of the roots of unity has two primes, 1 − z is a unit, whose quotient by its conjugate is no square.
        if factor(if twos == 2 { w / 2 } else { w }).len() > 1 {
            return Some(2);
        }
        // Otherwise as in `QuadraticCharacter::unit_index`: d·O_K is no square of an ideal if an odd prime ramifies over K, or
        // if the prime 2 + z + 1/z has an odd index of ramification in K.
        let is_no_square = if twos == 2 {
            let common = self.of_parity(true).iter().fold(0, |common, chi| gcd(common, chi.conductor));
            !common.is_power_of_two()
        } else {
            let ramification =
                self.count(|chi| !chi.is_odd) / self.count(|chi| !chi.is_odd && chi.conductor % 2 == 1);
            ramification / (twos / 4) % 2 == 1
        };
        // A cyclic field has the index 1 (Hasse), and an extension of odd degree keeps it.
        (is_no_square || self.count(|chi| chi.order == 2) == 1).then_some(1)
    }
}
