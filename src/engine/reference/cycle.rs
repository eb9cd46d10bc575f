//! The cocycle on the cycle of the totally positive units, for one lattice, reduced to unimodular sums.

use rustc_hash::FxHashSet;

use crate::arith::{Int, Matrix, Rational, dot, lll, sort_with_sign, sum_in_pairs};
use crate::cocycle::strata;
use crate::dedekind::{DiagonalSum, Reduction, bernoulli};
use crate::field::residue::{Coordinates, coordinates_modulo};
use crate::field::{Element, Ideal, Order, Units, log_determinant};
use crate::runtime::error::{Error, Result, reject};

/// Σ_π sgn(π)·Ψ(\[A_π(1)|...|A_π(ν)\]) for one lattice, as unimodular sums.
pub(super) struct Cycle {
    /// The basis of Λ, on ω.
    basis: Matrix,
    /// The matrices A_iᵗ, which multiply rows of coordinates by ε_i.
    actions: Vec<Matrix>,
    /// Each with, for each vector x_j of its basis, the set of i with Q_i(x_j) < 0.
    sums: Vec<(DiagonalSum, Vec<u16>)>,
    /// η for the basis of Λ itself.
    eta: i64,
}

impl Cycle {
    pub(super) fn new(order: &Order, units: &Units, lattice: &Ideal, term_limit: u64) -> Result<Self> {
        let gram = lattice.basis().times(&order.trace_form).times_transpose(lattice.basis());
        let basis = lll::reducing_transform(&gram).times(lattice.basis());
        let (inverse, scale) = basis.inverse();
        let action = |unit: &Element| {
            basis.times(&order.multiplication(&unit.numerator)).times(&inverse).map(|x| x / &scale)
        };
        let actions: Vec<Matrix> = units.elements.iter().map(action).collect();
        // Q_i(x) = τ_i(Σ x_j·W*_j), and these rows are a positive multiple of W*.
        let dual = basis.times(&order.trace_form).inverse().0.transpose();
        let with_signs = |sum: DiagonalSum| {
            let signs = |x: &[Int]| order.position(&Element::integral(dual.apply(x))).negative;
            let negative = sum.lattice.rows().map(signs).collect();
            (sum, negative)
        };
        let sums = reduce_bar_cycle(&actions, term_limit)?.into_iter().map(with_signs).collect();
        Ok(Self { eta: eta(order, units, &basis)?, basis, actions, sums })
    }

    /// The right side of Proposition 1 for the basis (N/γ)·`basis`, on which v is γ/N. It is an input error if
    /// that takes more than `most_products` products of Bernoulli values.
    pub(super) fn value(
        &self,
        order: &Order,
        gamma: Vec<Int>,
        modulus: u64,
        most_products: u64,
    ) -> Result<Rational> {
        let (inverse, scale) = self.basis.inverse();
        let v: Vec<Int> =
            inverse.apply(&gamma).iter().map(|x| (x / &scale).residue(modulus).into()).collect();
        let orbit = orbit(v, &self.actions, modulus, most_products / (self.sums.len() as u64 + 1))?;
        let eta = self.eta * order.position(&Element::integral(gamma)).norm_sign();
        Ok(self.total(&orbit, modulus) * Int::from(eta))
    }

    /// The sum of the cocycle over points v with denominator N.
    fn total(&self, orbit: &[Coordinates], modulus: u64) -> Rational {
        let n = self.basis.height();
        let big_modulus = Int::from(modulus);
        let polynomials: Vec<_> = (1..=n).map(bernoulli::polynomial).collect();
        let scales: Vec<Int> =
            polynomials.iter().zip(1..).map(|(b, e)| &b.denominator * big_modulus.pow(e)).collect();
        let term = |(sum, negative): &(DiagonalSum, Vec<u16>)| {
            let forms: Vec<Coordinates> =
                sum.lattice.rows().map(|x| coordinates_modulo(x, modulus)).collect();
            let mut total = Int::ZERO;
            for v in orbit {
                let mut product = Int::ONE;
                let mut walls = 0;
                let mut signs = 0;
                for ((form, &e), negative) in forms.iter().zip(&sum.exponents).zip(negative) {
                    let a = form.iter().zip(v).map(|(x, y)| x * y).sum::<u64>() % modulus;
                    // On a wall this gives −1/2, and an even number of those is the (1/2)^#J of the Q-limit.
                    product *= polynomials[e - 1].scaled(&a.into(), &big_modulus);
                    if e == 1 && a == 0 {
                        walls += 1;
                        signs ^= negative;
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

/// Σ_π sgn(π)·Ψ(\[A_π(1)|...|A_π(ν)\]) as unimodular sums.
fn reduce_bar_cycle(actions: &[Matrix], term_limit: u64) -> Result<Vec<DiagonalSum>> {
    let mut reduction = Reduction::new(term_limit);
    for permutation in permutations(actions.len()) {
        let mut bar = vec![Matrix::identity(actions.len() + 1)];
        permutation.iter().enumerate().for_each(|(i, &unit)| bar.push(bar[i].times(&actions[unit])));
        let sign = sort_with_sign(&mut permutation.clone());
        strata(&bar)?.iter().for_each(|stratum| stratum.sum.add_to(&mut reduction, sign));
    }
    reduction.finish(true)
}

/// η = (−1)^(n−1)·sgn det(τ_i W_j)·sgn det(log τ_i ε_j)
fn eta(order: &Order, units: &Units, basis: &Matrix) -> Result<i64> {
    let logs: Vec<_> = units.positions.iter().map(|unit| unit.logs).collect();
    let regulator = log_determinant(&logs)
        .ok_or_else(|| Error::Unproved("the reference engine found no sign for the regulator".into()))?;
    let parity = if order.degree() % 2 == 1 { 1 } else { -1 };
    Ok(parity * basis.determinant().sign() * order.orientation() * regulator.signum() as i64)
}

/// The orbit of a point modulo N. U/U_f acts on it freely.
fn orbit(start: Vec<Int>, actions: &[Matrix], modulus: u64, most: u64) -> Result<Vec<Coordinates>> {
    let columns: Vec<Matrix> =
        actions.iter().map(|action| action.transpose().map(|x| x.residue(modulus).into())).collect();
    let mut seen = FxHashSet::from_iter([coordinates_modulo(&start, modulus)]);
    let mut pending = vec![start];
    while let Some(point) = pending.pop() {
        if seen.len() as u64 > most.min(ORBIT_LIMIT) {
            reject!("the orbit is past the reference engine's limit of {} points", most.min(ORBIT_LIMIT));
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
