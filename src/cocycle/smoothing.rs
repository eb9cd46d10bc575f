//! The prime 𝔩 of prime norm ℓ at which a cocycle is smoothed. No vertex of its chain may lie in 𝔩·Λ.

use crate::arith::modular::sub;
use crate::arith::{Int, MAX_DEGREE};
use crate::field::reduced::ReducedIdeal;
use crate::field::{Element, Order, Prime};

pub(super) struct Smoothing {
    ell: u64,
    /// The ω_j modulo 𝔩.
    integers: ResidueMap,
    /// An element of ℓ·𝔩⁻¹ outside ℓ·O_K.
    cofactor: Element,
}

/// A map ξ from a fractional ideal I onto Z/ℓ with kernel 𝔩·I, by its values on a basis. It is unique up to a scalar.
#[derive(Clone, Copy)]
pub(super) struct ResidueMap {
    ell: u32,
    values: [u32; MAX_DEGREE],
}

impl ResidueMap {
    pub(super) fn of(&self, coordinates: &[Int]) -> u32 {
        // Ten products of residues below 2^30 fit in a word.
        let ell = u64::from(self.ell);
        (coordinates.iter().zip(self.values).map(|(x, value)| x.residue(ell) * u64::from(value)).sum::<u64>()
            % ell) as u32
    }
}

impl Smoothing {
    pub(super) fn new(order: &Order, prime: &Prime) -> Self {
        let ell = prime.p;
        let hermite = prime.ideal.basis();
        assert!(prime.degree == 1 && ell < 1 << 30);
        // Row j > 0 of the Hermite basis is ω_j plus an integer.
        let value = |j: usize| if j == 0 { 1 } else { sub(0, hermite[j][0].residue(ell), ell) as u32 };
        let values = std::array::from_fn(|j| if j < order.degree() { value(j) } else { 0 });
        Self {
            ell,
            integers: ResidueMap { ell: ell as u32, values },
            cofactor: Element::integral(prime.cofactor(order)),
        }
    }

    pub(super) fn residue_map(&self, order: &Order, ideal: &ReducedIdeal) -> ResidueMap {
        let mut map = ResidueMap { values: [0; MAX_DEGREE], ..self.integers };
        if ideal.index.residue(self.ell) != 0 {
            map.values
                .iter_mut()
                .zip(ideal.basis.rows())
                .for_each(|(value, row)| *value = self.integers.of(row));
            return map;
        }
        // Multiplying by the cofactor modulo ℓ·I has the kernel 𝔩·I, so any coordinate of it that is not zero serves.
        let columns = ideal.transition_from(order, &self.cofactor, ideal).transpose();
        let column =
            columns.rows().find(|column| column.iter().any(|x| x.residue(self.ell) != 0)).expect("rank one");
        map.values.iter_mut().zip(column).for_each(|(value, x)| *value = x.residue(self.ell) as u32);
        map
    }
}
