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

mod cost;
mod cycle;

use std::sync::OnceLock;

use self::cycle::Cycle;
use super::interface::Engine;
use super::{Classes, Cost, Job, JobSize};
use crate::arith::{Int, Rational};
use crate::field::{Field, Ideal, RayClassGroup, Units};
use crate::runtime::error::{Error, Result, reject};
use crate::runtime::parallel;

pub(super) struct ReferenceEngine {
    /// About how long a reduction, or a value, may take. The estimates are too rough to be the only guard.
    seconds: f64,
    lattices: OnceLock<Result<Lattices>>,
}

struct Lattices {
    /// A basis of the totally positive units.
    units: Units,
    /// For each wide class, Λ and its cocycle.
    cycles: Vec<(Ideal, OnceLock<Result<Cycle>>)>,
}

impl Lattices {
    fn new(field: &Field) -> Result<Self> {
        let units = field.units.totally_positive(&field.order).ok_or_else(|| {
            Error::Unproved("the reference engine found no basis of the totally positive units".into())
        })?;
        let ideals = field.representatives(1)?;
        Ok(Self {
            units,
            cycles: ideals.iter().map(|ideal| (field.ideal_of(ideal), OnceLock::new())).collect(),
        })
    }
}

impl ReferenceEngine {
    pub(super) fn new(seconds: f64) -> Self {
        Self { seconds, lattices: OnceLock::new() }
    }

    fn value(&self, group: &RayClassGroup, class: &[u64]) -> Result<Rational> {
        let field = group.field;
        let modulus = group.modulus.least;
        let order = &field.order;
        let classes = &field.class_group;
        let lattices = self.lattices.get_or_init(|| Lattices::new(field)).as_ref().map_err(Error::clone)?;
        // With (γ) = b·(N/f)·Λ, the ideal f·b⁻¹ is (N/γ)·Λ.
        let product = group.ideal_in(class)?.times(order, &group.modulus.cofactor(order));
        let opposite = classes.group.negative(&classes.class_of(order, &product)?);
        let (lattice, cycle) = &lattices.cycles[classes.group.index(&opposite)];
        let reduce = || Cycle::new(order, &lattices.units, lattice, cost::most_terms(self.seconds));
        let cycle = cycle.get_or_init(reduce).as_ref().map_err(Error::clone)?;
        let gamma = classes.generator(order, &product.times(order, lattice))?;
        // Proposition 1 does not see the pole of Riemann's function, which makes ζ(0) = −1/2.
        let pole = Rational::new(Int::from(i32::from(order.degree() == 1 && modulus == 1)), Int::from(2));
        Ok(cycle.value(order, gamma, modulus, cost::most_products(self.seconds))? - pole)
    }
}

impl Engine for ReferenceEngine {
    fn estimate(&self, size: &JobSize) -> Result<Cost> {
        if size.k > 0 {
            reject!("the reference engine computes only s = 0");
        }
        Ok(cost::estimate(size))
    }

    fn values(&self, job: &Job) -> Result<Vec<Rational>> {
        let of_class = |number| {
            job.progress.stop_if_cancelled();
            let _share = job.progress.part(1.0 / job.count() as f64);
            self.value(job.group, &job.group.class_numbered(number))
        };
        match &job.classes {
            Classes::All => parallel::collect(job.count() as usize, |number| of_class(number as u64))
                .into_iter()
                .collect(),
            Classes::One(class) => Ok(vec![self.value(job.group, class)?]),
        }
    }
}
