//! The fast engine: every value of a modulus from one evaluation of the plans at its torsion points.
//!
//! ```text
//! ζ_f(b, −k) = Norm(f)^k·(1/2)·Σ (Π u_i)^(k+1)·F(v)
//! ```
//!
//! over the points v with annihilator f and the signs u for which α·f·Λ⁻¹ is in the class b, where
//! α ≡ v has the signs u. Sums are kept modulo the classes of signs, and expanded at the end.

pub(super) mod exact;
mod float_terms;
mod horner;
mod kernel;
mod modular_terms;
mod plan;
mod plan_search;
mod scalars;
mod table;
pub(super) mod walk;

#[cfg(test)]
mod plain;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use fearless_simd::Level;

use self::exact::{Evaluator, Job};
use self::plan_search::best_plan;
use self::walk::floats;
use crate::arith::abelian::{Projection, Word};
use crate::arith::{Int, Matrix, Rational};
use crate::engine::Scope;
use crate::error::{Error, Result};
use crate::field::{Field, Ideal, RayClassGroup, Representative};

pub(crate) struct Engine<'a> {
    field: &'a Field,
    /// The lattice Λ of each wide class.
    lattices: Vec<Representative>,
    /// How many grids to try for a plan.
    tries: usize,
    pub(super) evaluator: OnceLock<Result<Evaluator<'a>>>,
    pub(super) level: Level,
}

/// How the signs act on the values at one k.
struct Signs {
    /// The ray class group modulo the sign changes that keep the value.
    quotient: Projection,
    /// For even k, the class there of a single sign change, which negates the value.
    flip: Option<Word>,
    /// How many sign vectors have the trivial class.
    trivial: u64,
}

impl Signs {
    fn new(group: &RayClassGroup, k: usize) -> Self {
        let (signs, mut keeping) = (group.sign_classes(), group.group().trivial_subgroup());
        let pairs: u64 =
            signs[1..].iter().map(|sign| keeping.insert(&group.group().sum(sign, &signs[0]))).product();
        let mut all = keeping.clone();
        let trivial = (1 << signs.len()) / (pairs * all.insert(&signs[0]));
        let quotient = if k.is_multiple_of(2) { keeping.quotient() } else { all.quotient() };
        Self { flip: k.is_multiple_of(2).then(|| quotient.apply(&signs[0])), quotient, trivial }
    }

    /// Whether a sign change both keeps the class and negates the value.
    fn force_zero(&self) -> bool {
        self.flip == Some(self.quotient.group.zero())
    }
}

/// The value where the signs force it: zero, except that the pole of Riemann's function breaks the
/// symmetry and gives ζ(0) = −1/2.
fn forced_value(group: &RayClassGroup, k: usize) -> Rational {
    let is_riemann = group.field.degree() == 1 && group.modulus.norm == 1 && k == 0;
    Rational::new(Int::from(-i32::from(is_riemann)), Int::from(2))
}

/// v_0 = β/N in K/Λ, with β·f/(N·Λ) the ideal that it was made for.
pub(super) struct Start {
    pub(crate) lattice: usize,
    /// Row j is ω_j·β on the basis of Λ.
    pub(crate) multiples: Matrix,
    /// The signs of β.
    pub(crate) negative: u16,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(field: &'a Field, tries: usize) -> Result<Self> {
        Ok(Self::with_lattices(field, field.representatives(1)?, tries))
    }

    pub(super) fn with_lattices(field: &'a Field, lattices: Vec<Representative>, tries: usize) -> Self {
        Self { field, lattices, tries, evaluator: OnceLock::new(), level: Level::new() }
    }

    pub(super) fn evaluator(&self) -> Result<&Evaluator<'a>> {
        let plan = |lattice| best_plan(self.field, &self.field.ideal_of(lattice), self.tries);
        let make =
            || Ok(Evaluator::new(&self.field.order, self.lattices.iter().map(plan).collect::<Result<_>>()?));
        self.evaluator.get_or_init(make).as_ref().map_err(Error::clone)
    }

    /// Frees what was kept for the values at one k.
    pub(crate) fn forget(&self, k: usize) {
        if let Some(Ok(evaluator)) = self.evaluator.get() {
            evaluator.forget(k);
        }
    }

    /// The values of a scope, in the order of the class numbers.
    pub(crate) fn values(&self, group: &RayClassGroup, k: usize, scope: Scope) -> Result<Vec<Rational>> {
        if scope == Scope::Principal {
            return Ok(vec![self.value(group, k, &Ideal::whole(&self.field.order))?]);
        }
        let signs = Signs::new(group, k);
        if signs.force_zero() {
            return Ok(vec![forced_value(group, k); group.group().order() as usize]);
        }
        let (classes, cofactor) = (&signs.quotient, group.modulus.cofactor(&self.field.order));
        let cofactor_class = self.field.class_group.class_of(&self.field.order, &cofactor)?;
        let mut starts = Vec::new();
        for (wide, (ideal, class)) in group.representatives.iter().enumerate() {
            let wide_group = &self.field.class_group.group;
            let start =
                self.start(&cofactor, ideal, &wide_group.sum(&cofactor_class, &wide_group.element(wide)))?;
            let mut class = class.clone();
            group.add_signs(&mut class, start.negative);
            starts.push((start, classes.apply(&class)));
        }
        let values = self.evaluate(group, k, scope, &signs, classes, starts)?;
        let steps: Vec<_> = group.numbering.iter().map(|step| step.image(classes)).collect();
        Ok(classes
            .group
            .indices(&classes.group.zero(), &steps)
            .into_iter()
            .map(|index| values[index as usize].clone())
            .collect())
    }

    /// The value at the class of one ideal prime to f, from the orbit of that class alone.
    pub(crate) fn value(&self, group: &RayClassGroup, k: usize, ideal: &Ideal) -> Result<Rational> {
        let signs = Signs::new(group, k);
        if signs.force_zero() {
            return Ok(forced_value(group, k));
        }
        let start = self.start_of(group, ideal)?;
        let is_negated = k.is_multiple_of(2) && start.negative.count_ones() % 2 == 1;
        let nothing = Projection::new(group.group().invariants.len(), Vec::new(), 1);
        let value =
            self.evaluate(group, k, Scope::Principal, &signs, &nothing, vec![(start, Vec::new())])?.remove(0);
        Ok(if is_negated { -value } else { value })
    }

    pub(super) fn start_of(&self, group: &RayClassGroup, ideal: &Ideal) -> Result<Start> {
        let order = &self.field.order;
        let product = ideal.times(order, &group.modulus.cofactor(order));
        self.start(&product, &None, &self.field.class_group.class_of(order, &product)?)
    }

    /// The start with (β) = ideal·prime·Λ, given the wide class of ideal·prime.
    fn start(&self, ideal: &Ideal, prime: &Representative, class: &[u64]) -> Result<Start> {
        let (field, wide) = (self.field, &self.field.class_group.group);
        let lattice = wide.index(&wide.negative(class));
        let beta = field.generator(ideal, &[prime, &self.lattices[lattice]])?;
        let basis = field.ideal_of(&self.lattices[lattice]);
        let rows: Option<Vec<_>> =
            field.order.multiplication(&beta.element).rows().map(|row| basis.coordinates(row)).collect();
        let rows = rows.ok_or_else(|| Error::Unproved("a generator lies outside its ideal".into()))?;
        Ok(Start { lattice, multiples: Matrix::from_rows(field.degree(), rows), negative: beta.negative })
    }

    /// The values by their index in `classes`.
    fn evaluate(
        &self,
        group: &RayClassGroup,
        k: usize,
        scope: Scope,
        signs: &Signs,
        classes: &Projection,
        starts: Vec<(Start, Word)>,
    ) -> Result<Vec<Rational>> {
        let (evaluator, modulus) = (self.evaluator()?, group.modulus.least);
        let source = |(start, class): (Start, Word)| {
            let forms = evaluator.plans[start.lattice].forms_modulo(&start.multiples, modulus);
            (start.lattice, forms.iter().map(|form| floats(form, modulus)).collect(), class)
        };
        let flip = signs.flip.as_ref().filter(|_| scope == Scope::All);
        evaluator.values(&Job {
            group,
            k,
            scope,
            level: self.level,
            classes,
            sources: starts.into_iter().map(source).collect(),
            opposites: flip.map(|flip| classes.group.indices(flip, &classes.group.basis())),
            // The walk takes one of each pair ±v, which is every point when v = −v.
            quarters: signs.trivial * if modulus <= 2 { 1 } else { 2 },
        })
    }
}
