//! The plain exact twins of the fast paths, for tests: the formulas as written, one term at a time.

use num_traits::Zero;

use super::BernoulliEngine;
use super::modular_terms::SplitPrime;
use super::plan::{Incidence, Plan, Symbol};
use crate::arith::abelian::mixed_radix;
use crate::arith::modular::{self, inverse};
use crate::arith::monomials::Monomials;
use crate::arith::{Int, Rational, dot};
use crate::dedekind::bernoulli;
use crate::engine::walk::Start;
use crate::engine::{Job, Scope};
use crate::field::residue::coordinates_modulo;
use crate::field::{Element, Order, RayClassGroup};

/// Every term of a plan before merging: its symbol, its face, its position, and l_j − 1 for each slot.
fn terms(plan: &Plan, n: usize, k: usize) -> Vec<(&Symbol, &Incidence, usize, Vec<i64>)> {
    let offsets = plan.term_offsets(n * (k + 1));
    let mut terms = Vec::new();
    for (symbol, at) in plan.symbols.iter().flat_map(|symbol| symbol.faces.iter().map(move |at| (symbol, at)))
    {
        let r = plan.faces[at.face as usize].len();
        for (rank, exponents) in Monomials::new(r, n * (k + 1) - r).of_degree(n * (k + 1) - r).enumerate() {
            let mut powers = vec![-1; n];
            (0..r).for_each(|j| powers[usize::from(at.slots[j])] = exponents[j] as i64);
            terms.push((symbol, at, offsets[at.face as usize] + rank, powers));
        }
    }
    terms
}

/// ζ_f(b, 0) as the sum of Norm(ε)·F(ε·v) over the orbit of a point and its signs, in rationals.
pub(crate) fn value(engine: &BernoulliEngine, group: &RayClassGroup, class: u64) -> Rational {
    let field = group.field;
    let modulus = group.modulus.least;
    let order = &field.order;
    let n = field.degree();
    let start =
        Start::of_class(group, engine.lattices(field).unwrap(), &group.class_numbered(class)).unwrap();
    let plan = &engine.plans(&Job::new(group, 0, Scope::All)).unwrap()[start.lattice];
    let forms = plan.forms_modulo(&start.multiples, modulus);
    let mut orbit = vec![(order.integer(Int::ONE), start.negative)];
    let key = |(y, signs): &(Vec<Int>, u16)| (coordinates_modulo(&start.multiples.apply(y), modulus), *signs);
    let mut seen = std::collections::BTreeSet::from([key(&orbit[0])]);
    for next in 0.. {
        let Some((y, signs)) = orbit.get(next).cloned() else { break };
        for unit in &field.all_units {
            let image = (
                order.multiply(&y, &unit.element).iter().map(|x| x.residue(modulus).into()).collect(),
                signs ^ unit.negative,
            );
            if seen.insert(key(&image)) {
                orbit.push(image);
            }
        }
    }
    // With half-open intervals, the pairs with u_1 = +1 count.
    orbit.retain(|(_, signs)| signs & 1 == 0);
    let (inverse_form, scale) = order.trace_form.inverse();
    let mut total = Rational::zero();
    for (symbol, at, _, powers) in terms(plan, n, 0) {
        let sigma: Vec<Element> =
            symbol.dual.rows().map(|row| Element::new(inverse_form.apply(row), scale.clone())).collect();
        let product = order.power_product(&sigma, powers.iter().copied());
        let trace = Rational::new(dot(&product.numerator, &order.trace_form[0]), product.denominator);
        let coefficient = trace * Int::from(symbol.weight * i64::from(at.sign)) / Int::from(n);
        for (y, signs) in &orbit {
            let mut term = if signs.count_ones() % 2 == 0 { coefficient.clone() } else { -&coefficient };
            for (&form, &slot) in plan.faces[at.face as usize].iter().zip(&at.slots) {
                let x = Rational::new(dot(y, &forms[form as usize].map(Int::from)), modulus.into());
                term = term * bernoulli::polynomial(powers[usize::from(slot)] as usize + 1).periodic(&x);
            }
            total = total + term;
        }
    }
    total
}

/// The coefficients modulo a prime, each from its own product of truncated power series.
pub(crate) fn coefficients(order: &Order, plan: &Plan, prime: &SplitPrime, k: usize) -> Vec<u32> {
    let n = order.degree();
    let p = prime.p;
    let size = (k + 1).pow(n as u32 - 1);
    let mut all = vec![0; plan.term_offsets(n * (k + 1))[plan.faces.len()]];
    for (symbol, at, position, powers) in terms(plan, n, k) {
        let sigma = prime.embed(symbol);
        let mut sum = 0;
        for i in 0..n {
            let mut series = vec![0; size];
            series[0] = 1;
            for (j, &power) in powers.iter().enumerate() {
                // The coefficient at `place` of series·Σ_{m≠i} τ_m(σ_j)·t_m.
                let shifted = |series: &[u64], place: usize| {
                    let digits = mixed_radix(place as u64, std::iter::repeat_n(k as u64 + 1, n - 1));
                    let present = digits.enumerate().filter(|(_, digit)| *digit > 0);
                    present
                        .map(|(t, _)| series[place - (k + 1).pow(t as u32)] * sigma[j][(i + 1 + t) % n])
                        .sum::<u64>()
                        % p
                };
                for _ in 0..power {
                    (0..size).rev().for_each(|place| {
                        series[place] = (series[place] * sigma[j][i] + shifted(&series, place)) % p
                    });
                }
                for place in (0..size).filter(|_| power < 0) {
                    series[place] = modular::sub(series[place], shifted(&series, place), p)
                        * inverse(sigma[j][i], p).unwrap()
                        % p;
                }
            }
            sum += series[size - 1];
        }
        let norm = Rational::new(order.discriminant.pow(k), symbol.index.pow(k));
        let scale = norm
            * crate::arith::factorial(k).pow(n)
            * Int::from(symbol.weight * i64::from(at.sign).pow(k as u32 + 1))
            / Int::from(n);
        let term = sum % p * scale.numer().residue(p) % p * inverse(scale.denom().residue(p), p).unwrap();
        all[position] = ((u64::from(all[position]) + term) % p) as u32;
    }
    all
}
