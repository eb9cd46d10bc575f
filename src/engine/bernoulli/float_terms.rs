//! The coefficients of a plan at s = 0 in floating point, with a proved bound on their errors.
//!
//! A symbol gives the term with exponents l the coefficient weight·(1/n)·Tr(Π σ_j^(l_j − 1)).

use super::plan::Plan;
use super::table::row_bound;
use crate::arith::MAX_DEGREE;
use crate::arith::float_lll::Reals;
use crate::arith::monomials::Monomials;
use crate::field::Order;

/// The unit roundoff.
pub(crate) const ROUNDOFF: f64 = f64::EPSILON / 2.0;

pub(crate) struct FloatTerms {
    /// In the order of `Plan::term_offsets`. One that may be zero is taken as zero.
    pub(crate) coefficients: Vec<f64>,
    /// Σ |coefficient|·Π row_bound(l_j)
    pub(crate) mass: f64,
    /// Σ (error of the coefficient)·Π row_bound(l_j). It is infinite if there is no useful bound.
    pub(crate) error: f64,
}

impl FloatTerms {
    pub(crate) fn new(order: &Order, plan: &Plan) -> Self {
        let n = order.degree();
        let offsets = plan.term_offsets(n);
        let tables: Vec<Vec<[usize; MAX_DEGREE]>> =
            (1..=n).map(|r| Monomials::new(r, n - r).of_degree(n - r).collect()).collect();
        // Each coefficient with its error so far.
        let mut terms = vec![(0.0, 0.0); offsets[plan.faces.len()]];
        let mut powers = [[[1.0; MAX_DEGREE]; MAX_DEGREE]; MAX_DEGREE];
        for symbol in &plan.symbols {
            let mut sigma = [Reals::default(); MAX_DEGREE];
            let mut worst = 0.0f64;
            for (j, row) in symbol.dual.rows().enumerate() {
                let (values, error) =
                    order.embeddings().of_dual(row).unwrap_or(([1.0; MAX_DEGREE], f64::INFINITY));
                sigma[j] = values;
                worst = worst.max(error);
                for e in 1..n {
                    powers[j][e] = std::array::from_fn(|i| powers[j][e - 1][i] * sigma[j][i]);
                }
            }
            // A product has fewer than 2n factors σ^±1, and a coefficient fewer than 5n + 4 roundings.
            // While the total is below 1/100, a factor 1.02 covers the terms of higher order.
            let relative = 1.02 * (2.0 * n as f64 * worst + (5 * n + 4) as f64 * ROUNDOFF);
            let relative = if relative < 0.01 { relative } else { f64::INFINITY };
            for at in &symbol.faces {
                let slots = &at.slots[..plan.faces[at.face as usize].len()];
                let mut start = [symbol.weight as f64 * f64::from(at.sign) / n as f64; MAX_DEGREE];
                for j in (0..n).filter(|&j| !slots.contains(&(j as u8))) {
                    (0..n).for_each(|i| start[i] /= sigma[j][i]);
                }
                for (exponents, (sum, error)) in
                    tables[slots.len() - 1].iter().zip(&mut terms[offsets[at.face as usize]..])
                {
                    let mut product = start;
                    for (&j, &e) in slots.iter().zip(exponents).filter(|(_, e)| **e > 0) {
                        product.iter_mut().zip(&powers[usize::from(j)][e]).for_each(|(x, y)| *x *= y);
                    }
                    *sum += product[..n].iter().sum::<f64>();
                    *error += relative * product[..n].iter().map(|x| x.abs()).sum::<f64>()
                        + ROUNDOFF * f64::abs(*sum);
                }
            }
        }
        let bounds: Vec<f64> = (1..=n).map(row_bound).collect();
        let mut mass = 0.0;
        let mut total_error = 0.0;
        for (face, &offset) in plan.faces.iter().zip(&offsets) {
            for (exponents, (sum, error)) in tables[face.len() - 1].iter().zip(&mut terms[offset..]) {
                if sum.abs() <= *error {
                    *sum = 0.0;
                    *error *= 2.0;
                }
                let size: f64 = exponents[..face.len()].iter().map(|&e| bounds[e]).product();
                mass += sum.abs() * size;
                total_error += *error * size;
            }
        }
        Self { coefficients: terms.into_iter().map(|(sum, _)| sum).collect(), mass, error: total_error }
    }
}
