//! A basis of the units modulo ±1, reduced for the length of Log ε = (log|τ_i ε|)_i.

use super::infrastructure::{Cycle, Infrastructure};
use crate::arith::float_lll::{FloatLattice, Reals, dual_basis, inner, nearest};
use crate::arith::hermite::kernel;
use crate::arith::{Int, MAX_DEGREE, Matrix};
use crate::field::order::{Element, Order, Position, log_determinant};

/// Independent units, each with τ_1 > 0.
#[derive(Clone)]
pub(crate) struct Units {
    pub(crate) elements: Vec<Element>,
    /// Their precise positions.
    pub(crate) positions: Vec<Position>,
    pub(crate) regulator: f64,
    /// The sign of det(1, Log ε_1, ..., Log ε_{n−1}).
    pub(crate) orientation: i64,
}

impl Units {
    /// Checks exactly that the elements are n − 1 independent units.
    pub(crate) fn new(order: &Order, mut elements: Vec<Element>) -> Option<Self> {
        let n = order.degree();
        let is_unit = |unit: &Element| unit.is_integral() && order.norm(&unit.numerator).abs().is_one();
        if elements.len() != n - 1 || !elements.iter().all(is_unit) {
            return None;
        }
        let mut positions: Vec<Position> = elements.iter().map(|unit| order.precise_position(unit)).collect();
        for (unit, position) in elements.iter_mut().zip(&mut positions).filter(|(_, at)| at.sign(0) < 0) {
            *unit = unit.negative();
            position.negative ^= (1 << n) - 1;
        }
        let rows: Vec<Reals> =
            std::iter::once([1.0; MAX_DEGREE]).chain(positions.iter().map(|at| at.logs)).collect();
        let determinant = log_determinant(&rows)?;
        Some(Self {
            elements,
            positions,
            regulator: determinant.abs() / n as f64,
            orientation: determinant.signum() as i64,
        })
    }

    /// The group that the cycles generate, if it has full rank.
    pub(super) fn of_cycles(
        order: &Order,
        infrastructure: &Infrastructure,
        cycles: &[Cycle],
    ) -> Option<Self> {
        let mut elements = Vec::new();
        let mut logs = Vec::<Reals>::new();
        let mut dual = Vec::<Reals>::new();
        for cycle in cycles {
            let mut rest = cycle.logs;
            for (row, dual) in logs.iter().zip(&dual) {
                let exponent = nearest(inner(&cycle.logs, dual));
                rest.iter_mut().zip(row).for_each(|(y, x)| *y -= exponent * x);
            }
            if inner(&rest, &rest) > 1e-4 {
                elements.push(infrastructure.unit(order, cycle));
                elements = reduced_basis(order, &elements)?;
                logs = elements.iter().map(|unit| order.position(unit).logs).collect();
                dual = dual_basis(&logs);
            }
        }
        Self::new(order, elements)
    }

    /// A basis of the totally positive units.
    pub(crate) fn totally_positive(&self, order: &Order) -> Option<Self> {
        let signs = Matrix::from_fn(self.elements.len(), order.degree(), |j, i| {
            i32::from(self.positions[j].sign(i) < 0).into()
        });
        let product =
            |row: &[Int]| order.power_product(&self.elements, row.iter().map(|e| e.residue(3) as i64));
        let basis: Vec<Element> = kernel(&signs, Some(&2.into())).rows().map(product).collect();
        Self::new(order, reduced_basis(order, &basis)?)
    }

    /// A bound on the index of this group among all units. The regulator is good to 2^−10.
    pub(crate) fn index_bound(&self, order: &Order) -> u64 {
        (1.01 * self.regulator / least_regulator(order.degree(), order.discriminant.to_f64())) as u64
    }
}

/// A lower bound on the regulator, from the successive minima λ_i of the lattice of the Log ε. By Minkowski's
/// second theorem its covolume √n·R is at least Π λ_i/γ^((n−1)/2), where γ is Hermite's constant.
///
/// Every λ_i is at least √n·log((1 + √5)/2), by Schinzel's bound on the height of a totally real number.
///
/// Let d be the largest proper divisor of n. No proper subfield has d independent units, so the first i ≥ d
/// minima generate K. If one of them does alone, Remak's inequality gives
/// log D ≤ n·log n + λ_i·√(n(n² − 1)/3). Otherwise they give a tower of fields with relative degrees m_j, and
/// Hadamard's inequality on the basis of their monomials gives log D ≤ n·log n + λ_i·√n·Σ(m_j − 1). That is
/// stronger, as Σ(m_j − 1) ≤ n/2. `docs/mathematics.md` has the references.
fn least_regulator(degree: usize, discriminant: f64) -> f64 {
    /// γ^(n−1), by the degree n. The last is the bound γ_9 ≤ γ_8^(8/7) of Mordell's inequality.
    const HERMITE_POWERS: [f64; MAX_DEGREE] =
        [1.0, 1.0, 4.0 / 3.0, 2.0, 4.0, 8.0, 64.0 / 3.0, 64.0, 256.0, 1249.0];
    let Some(divisor) = (1..degree).rfind(|&d| degree.is_multiple_of(d)) else { return 1.0 };
    let n = degree as f64;
    let schinzel = n.sqrt() * 0.4812;
    let remak = (discriminant.ln() - n * n.ln()) / (n * (n * n - 1.0) / 3.0).sqrt();
    let minima = schinzel.powi(divisor as i32 - 1) * remak.max(schinzel).powi((degree - divisor) as i32);
    minima / (HERMITE_POWERS[degree - 1] * n).sqrt()
}

/// A reduced basis of the group that at most n units generate. A relation among them shows up as
/// a reduced vector with no length in the logarithms.
fn reduced_basis(order: &Order, units: &[Element]) -> Option<Vec<Element>> {
    let n = order.degree();
    let logs: Vec<Reals> = units.iter().map(|unit| order.precise_position(unit).logs).collect();
    // The last unit gets a small part along (1, ..., 1), which makes the rows independent.
    let lift = |i: usize| if i + 1 == units.len() { 1e-7 } else { 0.0 };
    let mut lattice = FloatLattice::new(units.len(), n, |i, t| logs[i][t] + lift(i));
    lattice.reduce();
    let kept: Vec<usize> =
        (0..units.len()).filter(|&i| inner(lattice.row(i), lattice.row(i)) > 0.1).collect();
    let exponents = |i: usize| lattice.coordinates(i).iter().map(|&e| e as i64);
    // Huge exponents mean that rounding has misled the reduction.
    let is_sane = kept.len() < n && kept.iter().all(|&i| exponents(i).all(|e| e.abs() < 1 << 14));
    is_sane.then(|| kept.iter().map(|&i| order.power_product(units, exponents(i))).collect())
}

#[cfg(test)]
mod tests {
    use super::least_regulator;

    #[test]
    fn the_least_regulator_is_below_those_that_pari_certifies() {
        let mut table = csv::Reader::from_reader(&include_bytes!("../../../tests/data/invariants.csv")[..]);
        for row in table.deserialize::<std::collections::BTreeMap<String, String>>().map(Result::unwrap) {
            let degree = row["polynomial"].strip_prefix("x^").map_or(1, |rest| rest[..1].parse().unwrap());
            let [discriminant, regulator] =
                ["discriminant", "regulator"].map(|name| row[name].parse().unwrap());
            assert!(least_regulator(degree, discriminant) <= regulator, "{row:?}");
        }
    }
}
