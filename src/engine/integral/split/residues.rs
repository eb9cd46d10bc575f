//! The residues of B: O_K/B as an additive group, the classes of its units, and the image there of a lattice.
//!
//! A start v_0 = γ identifies α ∈ A⁻¹·Λ with α/γ modulo B. The class of α is then that of its point, plus that of this residue.

use crate::arith::abelian::{AbelianGroup, Projection, Step};
use crate::arith::modular::{gcd, inverse, mul};
use crate::arith::{Int, Matrix, Rational, dot};
use crate::engine::walk::{Factor, Orbits, Start};
use crate::field::residue::{Coordinates, small_basis};
use crate::runtime::error::{Error, Result};

/// A unit of O_K/B.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    /// Its index in the additive group.
    pub(super) residue: u32,
    /// The position of its class among those of `Residues::steps`, and whether it is flipped.
    pub(super) class: u32,
    pub(super) is_negated: bool,
}

pub(super) struct Residues {
    /// From the coordinates on ω.
    additive: Projection,
    pub(super) units: Vec<Unit>,
    /// They enumerate the classes of the units, up to the flip.
    pub(super) steps: Vec<Step>,
    pub(super) classes: usize,
    visited_least: u64,
    /// The part of N_A whose primes lie under B too. Dividing by N_A loses that much, so images are needed modulo it times N_B.
    pub(super) shared: u64,
    pub(super) precision: u64,
}

impl Residues {
    pub(super) fn new(orbits: &Orbits, factor: &Factor, visited_least: u64) -> Self {
        let order = &orbits.job.group.field.order;
        let least = factor.modulus.least;
        let relations = small_basis(&factor.modulus.ideal(order)).iter().map(|row| row.to_vec()).collect();
        let additive = Projection::new(order.degree(), relations, least);

        let group = &orbits.classes.group;
        let steps = factor.class_steps(orbits.flips.clone());
        let listed = group.indices(&group.zero(), &steps);
        let mut places = vec![(0, false); group.order() as usize];
        for (&index, class) in listed.iter().zip(0..) {
            orbits
                .opposites
                .iter()
                .for_each(|opposites| places[opposites[index as usize] as usize] = (class, true));
            places[index as usize] = (class, false);
        }
        let unit = |(element, index)| {
            let (class, is_negated) = places[index as usize];
            let residue = additive.group.index(&additive.apply(&factor.ring.lift(&element))) as u32;
            Unit { residue, class, is_negated }
        };
        let units = factor.units().map(unit).collect();

        let shared = std::iter::successors(Some(1), |&part| Some(gcd(visited_least, part * least)))
            .nth(24)
            .unwrap_or(1);
        Self {
            additive,
            units,
            steps,
            classes: listed.len(),
            visited_least,
            shared,
            precision: shared * least,
        }
    }

    pub(super) fn group(&self) -> &AbelianGroup {
        &self.additive.group
    }

    /// Row i is coordinate i of λ/γ modulo `precision`, on the basis of Λ. Zero rows make it square.
    pub(super) fn on_lattice(&self, start: &Start) -> Result<Matrix> {
        let n = start.multiples.height();
        // Row k is λ_k/(N_A·γ), times the divisor.
        let (quotients, divisor) = start.multiples.inverse();
        let mut rows = Matrix::scalar(n, &Int::ZERO);
        for i in 0..self.group().invariants.len() {
            let functional: Vec<Int> = self.additive.images.iter().map(|image| image[i].into()).collect();
            for (entry, quotient) in rows[i].iter_mut().zip(quotients.rows()) {
                let value = Rational::new(
                    dot(quotient, &functional) * Int::from(self.visited_least),
                    divisor.clone(),
                );
                let reciprocal = inverse(value.denom().residue(self.precision), self.precision)
                    .ok_or_else(|| Error::Unproved("a start is not prime to the modulus".into()))?;
                *entry = mul(value.numer().residue(self.precision), reciprocal, self.precision).into();
            }
        }
        Ok(rows)
    }

    /// The index of each residue on the basis of some n images. Nothing unless they are a basis over Z/N_B.
    pub(super) fn positions_on(&self, images: &[Coordinates]) -> Option<Vec<u32>> {
        const UNSEEN: u32 = u32::MAX;
        let group = self.group();
        if group.invariants != vec![self.precision; images.len()] {
            return None;
        }
        let step = |image: &Coordinates| Step { word: image[..images.len()].into(), count: self.precision };
        let listed = group.indices(&group.zero(), &images.iter().map(step).collect::<Vec<_>>());
        let mut positions = vec![UNSEEN; listed.len()];
        listed.into_iter().zip(0..).for_each(|(residue, position)| positions[residue as usize] = position);
        (!positions.contains(&UNSEEN)).then_some(positions)
    }

    /// What takes the image of Σ r_j·σ_j to `shared` times that of the corner.
    pub(super) fn corner_factor(&self) -> u64 {
        inverse(self.visited_least / self.shared, self.precision).expect("the rest of N_A is prime to B")
    }
}
