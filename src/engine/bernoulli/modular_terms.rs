//! The coefficients of a plan at s = −k, exactly, modulo a prime that splits completely in K.
//!
//! With L_j = Σ_m τ_m(σ_j)·t_m and r_j = l_j − 1, a coefficient is the mean over i of that of
//! Π_{m≠i} t_m^k in Π L_j^r_j at t_i = 1. Taking it is applying the differential operator
//! P(∂/∂L)/k!^(n−1), where P(y) = Π_{m≠i} (Σ_j τ_m(σ_j)·y_j)^k. Let S be the face, Z the z other slots,
//! where r_j = −1, and ℓ = Σ_S τ_i(σ_j)·y_j. Then all coefficients of the face are r!/k!^(n−1) times those of
//!
//! ```text
//! Σ_a P_a·y_S^a·Π_Z (−1)^a_j·a_j!·τ_i(σ_j)^(−1−a_j)·ℓ^(k+z+|a_Z|)/(k+z+|a_Z|)!
//! ```
//!
//! which Horner's rule in ℓ evaluates. For the whole symbol it is Norm(ℓ)^k/k!. That and P are powers of short polynomials, so
//! a recurrence gives them in time linear in their length. The factor k!^n·Norm(w·Λ)^−k of the value is included.

use super::plan::{Incidence, Plan, Symbol};
use crate::arith::MAX_DEGREE;
use crate::arith::modular::{self, Reducer, inverse, is_prime};
use crate::arith::monomials::{Monomials, count};
use crate::arith::poly_mod::PolyRing;
use crate::field::Order;
use crate::field::residue::Coordinates;
use crate::runtime::progress::Share;

/// The primes lie in this range. Above it the kernel's sums would not be exact in floats; below it
/// lie the factorials that we divide by.
pub(crate) const PRIMES: std::ops::Range<u64> = 1 << 12..1 << 23;

/// A prime with the n embeddings of K in its field.
pub(crate) struct SplitPrime {
    pub(crate) p: u64,
    /// `dual[j][i]` = τ_i(ω*_j)
    dual: Vec<Coordinates>,
}

impl SplitPrime {
    /// The largest split prime below a number.
    pub(crate) fn below(order: &Order, bound: u64) -> Option<Self> {
        let is_good =
            |&p: &u64| is_prime(p) && order.discriminant.residue(p) != 0 && order.index.residue(p) != 0;
        let splits = |&p: &u64| PolyRing::new(p).splits(&PolyRing::new(p).reduce(order.poly.coefficients()));
        let p = (PRIMES.start..bound).rev().filter(is_good).find(splits)?;
        let ring = PolyRing::new(p);
        let roots = ring.roots(&ring.reduce(order.poly.coefficients()));
        let bases: Vec<Vec<u64>> =
            roots.iter().map(|&root| order.basis_modulo(p, root)).collect::<Option<_>>()?;
        let (inverse_form, scale) = order.trace_form.inverse();
        let scale = inverse(scale.residue(p), p)?;
        let embed = |row: &[crate::arith::Int], basis: &[u64]| {
            row.iter().zip(basis).map(|(c, x)| c.residue(p) * x).sum::<u64>() % p * scale % p
        };
        let dual = inverse_form
            .rows()
            .map(|row| std::array::from_fn(|i| bases.get(i).map_or(0, |basis| embed(row, basis))));
        Some(Self { p, dual: dual.collect() })
    }

    /// `sigma[j][i]` = τ_i(σ_j)
    pub(crate) fn embed(&self, symbol: &Symbol) -> Vec<Coordinates> {
        let image = |row: &[crate::arith::Int], i: usize| {
            row.iter().zip(&self.dual).map(|(c, dual)| c.residue(self.p) * dual[i]).sum::<u64>() % self.p
        };
        symbol.dual.rows().map(|row| std::array::from_fn(|i| image(row, i))).collect()
    }
}

/// A homogeneous polynomial with a coefficient for each embedding: entry rank·n + i.
///
/// Products of residues are below 2^46, so 2^18 of them add up in a word.
type Polynomial = Vec<u64>;

pub(crate) struct Expander<'a> {
    order: &'a Order,
    prime: &'a SplitPrime,
    reducer: Reducer,
    k: usize,
    factorials: Vec<u64>,
    inverse_factorials: Vec<u64>,
    /// By the number r of variables, less one.
    shapes: Vec<Shape>,
    /// The monomials of P.
    operator_monomials: Vec<[usize; MAX_DEGREE]>,
}

/// What the faces with r points share.
struct Shape {
    monomials: Monomials,
    /// Entry rank·r + j is the rank of that monomial times y_j.
    raised: Vec<u32>,
    /// Π r_j! for each term.
    factorials: Vec<u64>,
}

/// Whether the recurrence for a k-th power is quicker than its linear factors, if it spares so many lanes.
fn suits_recurrence(n: usize, degree: usize, spared_lanes: usize, k: usize) -> bool {
    k > 1 && count(n, degree) < (2 * spared_lanes * degree * k).min(1 << 18)
}

impl<'a> Expander<'a> {
    pub(crate) fn new(order: &'a Order, prime: &'a SplitPrime, k: usize) -> Self {
        let n = order.degree();
        let p = prime.p;
        let weight = n * (k + 1);
        let mut factorials = vec![1];
        (1..=weight as u64).for_each(|i| factorials.push(factorials[i as usize - 1] * i % p));
        let mut inverse_factorials = vec![modular::pow(factorials[weight], p - 2, p); weight + 1];
        (1..=weight).rev().for_each(|i| inverse_factorials[i - 1] = inverse_factorials[i] * i as u64 % p);
        let shape = |r: usize| {
            let monomials = Monomials::new(r, weight - r + 1);
            let raise = |a: [usize; MAX_DEGREE], j: usize| {
                monomials.rank((1..r).rev().map(|t| a[t] + usize::from(t == j))) as u32
            };
            let raised =
                monomials.of_degree(weight - r).flat_map(|a| (0..r).map(move |j| raise(a, j))).collect();
            let factorials = monomials
                .of_degree(weight - r)
                .map(|a| a[..r].iter().fold(1, |x, &e| x * factorials[e] % p))
                .collect();
            Shape { monomials, raised, factorials }
        };
        let shapes: Vec<Shape> = (1..=n).map(shape).collect();
        let operator_monomials = shapes[n - 1].monomials.of_degree((n - 1) * k).collect();
        Self {
            order,
            prime,
            reducer: Reducer::new(p),
            k,
            factorials,
            inverse_factorials,
            shapes,
            operator_monomials,
        }
    }

    /// The coefficients in the order of `Plan::term_offsets`, unless p divides a denominator.
    pub(crate) fn coefficients(&self, plan: &Plan, progress: &Share) -> Option<Vec<u32>> {
        let n = self.order.degree();
        let k = self.k;
        let p = self.prime.p;
        let offsets = plan.term_offsets(n * (k + 1));
        let mut coefficients = vec![0u32; offsets[plan.faces.len()]];
        for symbol in &plan.symbols {
            progress.advance(1.0 / plan.symbols.len() as f64);
            let sigma = self.prime.embed(symbol);
            let inverse_norm = self.order.discriminant.residue(p) * inverse(symbol.index.residue(p), p)? % p;
            let mean = modular::residue(symbol.weight, p) * inverse(n as u64, p)? % p;
            let scale = mean * self.factorials[k] % p * modular::pow(inverse_norm, k as u64, p) % p;
            let poles = self.poles(&sigma)?;
            let operator = self.operator(&sigma);
            for at in &symbol.faces {
                let r = plan.faces[at.face as usize].len();
                let scale = if at.sign < 0 && k.is_multiple_of(2) { p - scale } else { scale };
                let terms = if r == n && suits_recurrence(n, n, n, k) {
                    self.whole_face(at, &sigma)
                } else {
                    self.face(at, r, &sigma, &operator, &poles)
                };
                let sums = &mut coefficients[offsets[at.face as usize]..];
                for ((sum, lanes), factorial) in
                    sums.iter_mut().zip(terms.chunks(n)).zip(&self.shapes[r - 1].factorials)
                {
                    let term = self.reducer.reduce(lanes.iter().sum::<u64>() * factorial);
                    *sum = self.reducer.reduce(u64::from(*sum) + term * scale) as u32;
                }
            }
        }
        Some(coefficients)
    }

    /// sum += polynomial·Σ_j form_j·y_j, reduced.
    fn add_times_linear(&self, sum: &mut Polynomial, polynomial: &Polynomial, form: &[Coordinates]) {
        let n = self.order.degree();
        for (lanes, raised) in polynomial.chunks(n).zip(self.shapes[form.len() - 1].raised.chunks(form.len()))
        {
            for (factors, &rank) in form.iter().zip(raised) {
                let targets = sum[rank as usize * n..][..n].iter_mut();
                targets.zip(lanes).zip(factors).for_each(|((sum, x), y)| *sum += x * y);
            }
        }
        sum.iter_mut().for_each(|x| *x = self.reducer.reduce(*x));
    }

    fn zero(&self, variables: usize, degree: usize) -> Polynomial {
        vec![0; count(variables, degree) * self.order.degree()]
    }

    /// P, for every i at once.
    fn operator(&self, sigma: &[Coordinates]) -> Polynomial {
        let n = sigma.len();
        if suits_recurrence(n, n - 1, 1, self.k) {
            self.power(&self.conjugates(sigma, n - 1, n - 1), n, n - 1)
        } else {
            self.conjugates(sigma, n - 1, (n - 1) * self.k)
        }
    }

    /// The product of so many linear forms Σ_j τ_m(σ_j)·y_j, where m goes round the first `period` places after i.
    fn conjugates(&self, sigma: &[Coordinates], period: usize, factors: usize) -> Polynomial {
        let n = sigma.len();
        (1..=factors).fold(vec![1; n], |product, degree| {
            let shift = 1 + degree % period;
            let form: Vec<Coordinates> =
                sigma.iter().map(|row| std::array::from_fn(|i| row[(i + shift) % n])).collect();
            let mut next = self.zero(n, degree);
            self.add_times_linear(&mut next, &product, &form);
            next
        })
    }

    /// g = f^k for an f of some degree in n variables, with so many lanes. Its first coefficient must not vanish.
    ///
    /// Let |a| = a_2 + ... + a_n. Miller's recurrence is Σ_b (k·|b| − |a − b|)·f_b·g_(a−b) = 0, since f·g' = k·f'·g.
    fn power(&self, base: &[u64], lanes: usize, degree: usize) -> Polynomial {
        let n = self.order.degree();
        let Self { reducer, k, .. } = *self;
        let p = reducer.modulus;
        let Shape { monomials, raised, .. } = &self.shapes[n - 1];
        // Each b after the first is an earlier one times some y_j.
        let lowered = |mut b: [usize; MAX_DEGREE]| {
            let j = (1..n).find(|&j| b[j] > 0)?;
            b[j] -= 1;
            Some((monomials.rank((1..n).rev().map(|t| b[t])), j))
        };
        let steps: Vec<(usize, usize)> = monomials.of_degree(degree).filter_map(lowered).collect();
        let weights: Vec<usize> = monomials.of_degree(degree).map(|b| degree - b[0]).collect();
        let reciprocals: Vec<u64> =
            base[..lanes].iter().map(|&first| modular::pow(first, p - 2, p)).collect();

        let top = degree * k;
        let mut power = vec![0; count(n, top) * lanes];
        let mut targets = vec![0; weights.len()];
        let mut rank = 0;
        for weight in 0..=top {
            let factor = |(entry, &f): (usize, &u64)| {
                reducer.reduce(f * (p + (k * weights[entry / lanes]) as u64 - weight as u64))
            };
            let factors: Vec<u64> = base.iter().enumerate().map(factor).collect();
            let over_weight =
                reducer.reduce(self.inverse_factorials[weight] * self.factorials[weight.max(1) - 1]);
            let divisors: Vec<u64> = reciprocals.iter().map(|x| reducer.reduce(x * over_weight)).collect();
            let reach = count(n, degree.min(top - weight));
            while rank < count(n, weight) {
                let finished = |i: usize| match rank {
                    0 => modular::pow(base[i], k as u64, p),
                    _ => reducer.reduce(reducer.reduce(power[rank * lanes + i]) * divisors[i]),
                };
                let own: Coordinates = std::array::from_fn(|i| if i < lanes { finished(i) } else { 0 });
                power[rank * lanes..][..lanes].copy_from_slice(&own[..lanes]);
                targets[0] = rank;
                for (b, &(earlier, j)) in (1..reach).zip(&steps) {
                    targets[b] = raised[targets[earlier] * n + j] as usize;
                    let sums = power[targets[b] * lanes..][..lanes].iter_mut();
                    sums.zip(&factors[b * lanes..])
                        .zip(own)
                        .for_each(|((sum, factor), g)| *sum += factor * g);
                }
                rank += 1;
            }
        }
        power
    }

    /// The polynomial of the face that is the whole symbol. It is rational, so the first lane holds the sum of all.
    fn whole_face(&self, at: &Incidence, sigma: &[Coordinates]) -> Polynomial {
        let n = sigma.len();
        let form: Vec<Coordinates> = at.slots[..n].iter().map(|&j| sigma[usize::from(j)]).collect();
        let norm: Vec<u64> = self.conjugates(&form, n, n).into_iter().step_by(n).collect();
        let scale = self.reducer.reduce(n as u64 * self.inverse_factorials[self.k]);
        let mut terms = self.zero(n, n * self.k);
        for (sum, coefficient) in terms.iter_mut().step_by(n).zip(self.power(&norm, 1, n)) {
            *sum = self.reducer.reduce(coefficient * scale);
        }
        terms
    }

    /// `poles[j][a]` = (−1)^a·a!·σ_j^(−1−a)
    fn poles(&self, sigma: &[Coordinates]) -> Option<Vec<Vec<Coordinates>>> {
        let n = sigma.len();
        let p = self.prime.p;
        let derivatives = |row: &Coordinates| {
            let mut first = [0; MAX_DEGREE];
            for i in 0..n {
                first[i] = inverse(row[i], p)?;
            }
            let mut all = vec![first];
            for a in 1..=(n - 1) * self.k {
                all.push(std::array::from_fn(|i| all[a - 1][i] * first[i] % p * (p - a as u64) % p));
            }
            Some(all)
        };
        sigma.iter().map(derivatives).collect()
    }

    /// The polynomial of the module's formula, in the variables of a face with r points.
    fn face(
        &self,
        at: &Incidence,
        r: usize,
        sigma: &[Coordinates],
        operator: &Polynomial,
        poles: &[Vec<Coordinates>],
    ) -> Polynomial {
        let n = sigma.len();
        let k = self.k;
        let reducer = self.reducer;
        let slots = &at.slots[..r];
        let top = (n - 1) * k;
        let others: Vec<usize> = (0..n).filter(|&j| !slots.contains(&(j as u8))).collect();
        // parts[d] multiplies ℓ^(last − d), and has degree d.
        let first = if others.is_empty() { top } else { 0 };
        let last = n * k + others.len();
        let mut parts: Vec<Polynomial> =
            (0..=top).map(|d| if d < first { Vec::new() } else { self.zero(r, d) }).collect();
        for (a, lanes) in self.operator_monomials.iter().zip(operator.chunks(n)) {
            let degree = top - others.iter().map(|&j| a[j]).sum::<usize>();
            let rank = self.shapes[r - 1].monomials.rank(slots[1..].iter().rev().map(|&j| a[usize::from(j)]));
            for (i, sum) in parts[degree][rank * n..][..n].iter_mut().enumerate() {
                *sum += others.iter().fold(lanes[i], |x, &j| reducer.reduce(x * poles[j][a[j]][i]));
            }
        }
        let form: Vec<Coordinates> = slots.iter().map(|&j| sigma[usize::from(j)]).collect();
        (first..=last).fold(Vec::new(), |horner, degree| {
            let mut next = parts.get_mut(degree).map_or_else(|| self.zero(r, degree), std::mem::take);
            if degree <= top {
                next.iter_mut()
                    .for_each(|x| *x = reducer.reduce(*x) * self.inverse_factorials[last - degree]);
            }
            self.add_times_linear(&mut next, &horner, &form);
            next
        })
    }
}
