//! The reference engine: Proposition 1 of the paper, read literally, at s = 0.
//!
//! ```text
//! ζ_f(b, 0) = η·Σ_{ε ∈ U/U_f} Σ_π sgn(π)·Ψ([A_π(1)|...|A_π(ν)])(Q, ρ(ε)ᵗ·v)
//! ```
//!
//! U is the group of totally positive units, W is a basis of f·b⁻¹, and column j of A_i holds the
//! coordinates of ε_i·W_j. We take W = α·(a fixed basis of an ideal Λ in the class of f·b⁻¹). Then the A_i
//! and the signs of Q, up to one sign for each form, depend on Λ alone: the cocycle is reduced once
//! for each wide class, and only v and η vary. It uses neither the plan nor the kernel.

use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Scope;
use crate::arith::{Int, Matrix, Rational, dot, lll, sort_with_sign};
use crate::cocycle::strata;
use crate::dedekind::{DiagonalSum, Reduction, bernoulli, sum_in_pairs};
use crate::error::{Error, Result};
use crate::field::residue::{Coordinates, coordinates_modulo};
use crate::field::{Element, Field, Ideal, RayClassGroup, Units, log_determinant};

pub(crate) struct ReferenceEngine<'a> {
    field: &'a Field,
    units: Units,
    term_limit: u64,
    /// For each wide class, Λ and its cocycle.
    cycles: Vec<(Ideal, OnceLock<Result<Cycle>>)>,
}

/// Σ_π sgn(π)·Ψ(\[A_π(1)|...|A_π(ν)\]) for one lattice, as unimodular sums.
struct Cycle {
    /// The basis of Λ, on ω.
    basis: Matrix,
    /// The matrices A_iᵗ, which multiply rows of coordinates by ε_i.
    actions: Vec<Matrix>,
    /// Each with, for each vector x_j of its basis, the set of i with Q_i(x_j) < 0.
    sums: Vec<(DiagonalSum, Vec<u16>)>,
    /// η for the basis of Λ itself.
    eta: i64,
}

fn unproved(what: &str) -> Error {
    Error::Unproved(format!("the reference engine found no {what}"))
}

impl<'a> ReferenceEngine<'a> {
    pub(crate) fn new(field: &'a Field, term_limit: u64) -> Result<Self> {
        let units = field
            .units
            .totally_positive(&field.order)
            .ok_or_else(|| unproved("basis of the totally positive units"))?;
        let cycles =
            field.representatives(1)?.iter().map(|ideal| (field.ideal_of(ideal), OnceLock::new())).collect();
        Ok(Self { field, units, term_limit, cycles })
    }

    pub(crate) fn values(&self, group: &RayClassGroup, scope: Scope) -> Result<Vec<Rational>> {
        let classes = if scope == Scope::All { group.group().order() } else { 1 };
        (0..classes).into_par_iter().map(|class| self.value(group, class, u64::MAX)).collect()
    }

    /// Whether no reduction has been refused as too large.
    pub(crate) fn is_reduced(&self) -> bool {
        self.cycles.iter().all(|(_, cycle)| !matches!(cycle.get(), Some(Err(_))))
    }

    /// The value of a class. It is an input error if that takes more than `most_products` products of
    /// Bernoulli values.
    pub(crate) fn value(&self, group: &RayClassGroup, class: u64, most_products: u64) -> Result<Rational> {
        let (order, classes, modulus) = (&self.field.order, &self.field.class_group, group.modulus.least);
        // With (γ) = b·(N/f)·Λ, the ideal f·b⁻¹ is (N/γ)·Λ, and v is γ/N on the basis of Λ.
        let product = group.ideal_of(class).times(order, &group.modulus.cofactor(order));
        let (lattice, cycle) =
            &self.cycles[classes.group.index(&classes.group.negative(&classes.class_of(order, &product)?))];
        let cycle = cycle.get_or_init(|| self.reduce(lattice)).as_ref().map_err(Error::clone)?;
        let gamma = classes.generator(order, &product.times(order, lattice))?;
        let (inverse, scale) = cycle.basis.inverse();
        let v: Vec<Int> =
            inverse.apply(&gamma).iter().map(|x| (x / &scale).residue(modulus).into()).collect();
        let orbit = orbit(v, &cycle.actions, modulus, most_products / (cycle.sums.len() as u64 + 1))?;
        let eta = cycle.eta * order.position(&Element::integral(gamma)).norm_sign();
        // Proposition 1 does not see the pole of Riemann's function, which makes ζ(0) = −1/2.
        let pole = Rational::new(Int::from(i32::from(order.degree() == 1 && modulus == 1)), Int::from(2));
        Ok(cycle.total(&orbit, modulus) * Int::from(eta) - pole)
    }

    fn reduce(&self, lattice: &Ideal) -> Result<Cycle> {
        let (order, n) = (&self.field.order, self.field.degree());
        let gram = lattice.basis().times(&order.trace_form).times_transpose(lattice.basis());
        let basis = lll::reducing_transform(&gram).times(lattice.basis());
        let (inverse, scale) = basis.inverse();
        let action = |unit: &Element| {
            basis.times(&order.multiplication(&unit.numerator)).times(&inverse).map(|x| x / &scale)
        };
        let actions: Vec<Matrix> = self.units.elements.iter().map(action).collect();
        let mut reduction = Reduction::new(self.term_limit);
        for permutation in permutations(n - 1) {
            let mut bar = vec![Matrix::identity(n)];
            permutation.iter().enumerate().for_each(|(i, &unit)| bar.push(bar[i].times(&actions[unit])));
            let sign = sort_with_sign(&mut permutation.clone());
            strata(&bar)?.iter().for_each(|stratum| stratum.sum.add_to(&mut reduction, sign));
        }
        // Q_i(x) = τ_i(Σ x_j·W*_j), and these rows are a positive multiple of W*.
        let dual = basis.times(&order.trace_form).inverse().0.transpose();
        let with_signs = |sum: DiagonalSum| {
            let negative = sum
                .lattice
                .rows()
                .map(|x| order.position(&Element::integral(dual.apply(x))).negative)
                .collect();
            (sum, negative)
        };
        let sums = reduction.finish(true)?.into_iter().map(with_signs).collect();
        let logs: Vec<_> = self.units.positions.iter().map(|unit| unit.logs).collect();
        let regulator = log_determinant(&logs).ok_or_else(|| unproved("sign for the regulator"))?;
        let eta = if n % 2 == 1 { 1 } else { -1 }
            * basis.determinant().sign()
            * order.orientation()
            * regulator.signum() as i64;
        Ok(Cycle { basis, actions, sums, eta })
    }
}

impl Cycle {
    /// The sum of the cocycle over points v with denominator N.
    fn total(&self, orbit: &[Coordinates], modulus: u64) -> Rational {
        let (n, big_modulus) = (self.basis.height(), Int::from(modulus));
        let polynomials: Vec<_> = (1..=n).map(bernoulli::polynomial).collect();
        let scales: Vec<Int> =
            polynomials.iter().zip(1..).map(|(b, e)| &b.denominator * big_modulus.pow(e)).collect();
        let term = |(sum, negative): &(DiagonalSum, Vec<u16>)| {
            let forms: Vec<Coordinates> =
                sum.lattice.rows().map(|x| coordinates_modulo(x, modulus)).collect();
            let mut total = Int::ZERO;
            for v in orbit {
                let (mut product, mut walls, mut signs) = (Int::ONE, 0, 0);
                for ((form, &e), negative) in forms.iter().zip(&sum.exponents).zip(negative) {
                    let a = form.iter().zip(v).map(|(x, y)| x * y).sum::<u64>() % modulus;
                    // On a wall this gives −1/2, and an even number of those is the (1/2)^#J of the Q-limit.
                    product *= polynomials[e - 1].scaled(&a.into(), &big_modulus);
                    if e == 1 && a == 0 {
                        (walls, signs) = (walls + 1, signs ^ negative);
                    }
                }
                if walls % 2 == 0 {
                    total.add_product(&product, &(n as i64 - 2 * i64::from(u16::count_ones(signs))).into());
                }
            }
            let scale: Int = sum.exponents.iter().map(|&e| -&scales[e - 1]).product();
            &sum.coefficient * Rational::new(total, scale * Int::from(n))
        };
        sum_in_pairs(&self.sums.iter().map(term).collect::<Vec<_>>())
    }
}

/// The orbit of a point modulo N. U/U_f acts on it freely.
fn orbit(start: Vec<Int>, actions: &[Matrix], modulus: u64, most: u64) -> Result<Vec<Coordinates>> {
    let columns: Vec<Matrix> =
        actions.iter().map(|action| action.transpose().map(|x| x.residue(modulus).into())).collect();
    let (mut seen, mut pending) = (FxHashSet::from_iter([coordinates_modulo(&start, modulus)]), vec![start]);
    while let Some(point) = pending.pop() {
        if seen.len() as u64 > most.min(ORBIT_LIMIT) {
            crate::error::reject!(
                "the orbit is past the reference engine's limit of {} points",
                most.min(ORBIT_LIMIT)
            );
        }
        for action in &columns {
            let image: Vec<Int> =
                action.rows().map(|column| dot(column, &point).residue(modulus).into()).collect();
            if seen.insert(coordinates_modulo(&image, modulus)) {
                pending.push(image);
            }
        }
    }
    Ok(seen.into_iter().collect())
}

/// The most points of an orbit, which is held in memory.
const ORBIT_LIMIT: u64 = 2_000_000;

fn permutations(size: usize) -> Vec<Vec<usize>> {
    let insert = |shorter: Vec<usize>| {
        (0..size).map(move |place| [&shorter[..place], &[size - 1], &shorter[place..]].concat())
    };
    if size == 0 { vec![Vec::new()] } else { permutations(size - 1).into_iter().flat_map(insert).collect() }
}
