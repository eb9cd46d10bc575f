//! The part of a sum that can depend on Q, and the exact decision whether it does.
//!
//! That part is the mean over the forms q of Q of g(q) = Σ c·Π sgn q(x_j). A reduction brings in
//! signs that cancel in ways no single term shows. But g is constant exactly when its jump across
//! each wall q(x) = 0 vanishes, and the jump is a function of the same kind on the wall.

use std::collections::{BTreeMap, BTreeSet};

use num_traits::Zero;

use crate::arith::{Int, Rational, dot, make_primitive, sum_in_pairs};
use crate::runtime::error::{Result, reject};

/// g, by its coefficients on sets of independent primitive vectors with a positive first nonzero entry.
#[derive(Default)]
pub(crate) struct SignPolynomial(BTreeMap<BTreeSet<Vec<Int>>, Vec<Rational>>);

impl SignPolynomial {
    pub(crate) fn add(&mut self, mut vectors: Vec<Vec<Int>>, coefficient: Rational) {
        let sign: i64 = vectors.iter_mut().map(|x| make_primitive(x).sign()).product();
        let coefficient = if sign < 0 { -coefficient } else { coefficient };
        self.0.entry(vectors.into_iter().collect()).or_default().push(coefficient);
    }

    fn terms(&self) -> impl Iterator<Item = (&BTreeSet<Vec<Int>>, Rational)> {
        self.0.iter().map(|(vectors, parts)| (vectors, sum_in_pairs(parts))).filter(|(_, c)| !c.is_zero())
    }

    /// The value of g, if it is the same for all q off the walls.
    fn constant(&self) -> Option<Rational> {
        let mut jumps: BTreeMap<&Vec<Int>, Self> = BTreeMap::new();
        let mut coefficients = Vec::new();
        for (vectors, coefficient) in self.terms() {
            for wall in vectors {
                let pivot = wall.iter().position(|x| !x.is_zero())?;
                // A positive multiple of y modulo the wall's vector.
                let project = |y: &Vec<Int>| {
                    y.iter().zip(wall).map(|(a, b)| a * &wall[pivot] - b * &y[pivot]).collect()
                };
                let others = vectors.iter().filter(|y| *y != wall).map(project).collect();
                jumps.entry(wall).or_default().add(others, coefficient.clone());
            }
            coefficients.push(coefficient);
        }
        // At q = (1, ε, ε², ...) every sign is +1.
        jumps
            .values()
            .all(|jump| jump.constant().is_some_and(|c| c.is_zero()))
            .then(|| sum_in_pairs(&coefficients))
    }

    /// The value of g near q, if it has just one.
    fn near(&self, q: &[Int]) -> Option<Rational> {
        let mut local = Self::default();
        for (vectors, coefficient) in self.terms() {
            let (walls, others): (Vec<_>, Vec<_>) =
                vectors.iter().cloned().partition(|x| dot(x, q).is_zero());
            let sign: i64 = others.iter().map(|x| dot(x, q).sign()).product();
            local.add(walls, coefficient * Int::from(sign));
        }
        local.constant()
    }

    pub(crate) fn mean(&self, forms: &[Vec<Int>]) -> Result<Rational> {
        if forms.is_empty() {
            let Some(value) = self.constant() else {
                reject!("the value depends on the order of summation Q: give its linear forms with --q");
            };
            return Ok(value);
        }
        let mut total = Rational::zero();
        for (i, q) in forms.iter().enumerate() {
            let Some(value) = self.near(q) else {
                reject!(
                    "row {} of Q (--q) vanishes on a lattice vector where the value needs its sign",
                    i + 1
                );
            };
            total = total + value;
        }
        Ok(total / Int::from(forms.len()))
    }
}
