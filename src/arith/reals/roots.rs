//! The roots of a monic polynomial whose roots are real and different, to any precision.
//!
//! Newton's method suggests; signs of the polynomial at dyadic points, computed exactly, decide.

use crate::arith::{Int, Poly};

/// The interval (low, low + 1]/2^bits, which holds exactly one root.
#[derive(Clone)]
struct Enclosure {
    low: Int,
    bits: u64,
}

#[derive(Clone)]
pub(crate) struct RealRoots {
    poly: Poly,
    /// In increasing order.
    roots: Vec<Enclosure>,
}

impl RealRoots {
    pub(crate) fn isolate(poly: &Poly) -> Self {
        let n = poly.degree();
        let size = poly.root_bits();
        // (low, low + 2^width]/2^bits, with the numbers of roots above its two ends.
        let mut pending = vec![(-(&Int::ONE << size), size + 1, 0, n, 0)];
        let mut roots = Vec::new();
        while let Some((low, width, bits, above_low, above_high)) = pending.pop() {
            if above_low - above_high == 1 && width == 0 {
                roots.push(Enclosure { low, bits });
            } else if above_low > above_high {
                let (low, width, bits) =
                    if width == 0 { (&low << 1, 0, bits + 1) } else { (low, width - 1, bits) };
                let middle = &low + (&Int::ONE << width);
                let above = roots_above(poly, &middle, bits);
                pending.push((middle, width, bits, above, above_high));
                pending.push((low, width, bits, above_low, above));
            }
        }
        Self { poly: poly.clone(), roots }
    }

    /// Integers x_i with |x_i − 2^bits·root_i| ≤ 1.
    pub(crate) fn approximate(&mut self, bits: u64) -> Vec<Int> {
        (0..self.roots.len()).for_each(|i| self.refine(i, bits));
        self.roots.iter().map(|root| &root.low >> (root.bits - bits)).collect()
    }

    /// The least b with every root below 2^b in size, or one more.
    pub(crate) fn size_bits(&self) -> u64 {
        self.roots.iter().map(|root| (&root.low >> root.bits).bits() + 1).max().unwrap_or(0)
    }

    fn refine(&mut self, index: usize, target: u64) {
        let poly = &self.poly;
        let slope = self.poly.derivative();
        // The sign of the polynomial between this root and the next.
        let sign_above = if (poly.degree() - index) % 2 == 1 { 1 } else { -1 };
        let is_below = |x: &Int, bits: u64| poly.at_dyadic(x, bits).sign() == -sign_above;
        let root = &mut self.roots[index];
        let mut gain = 4;
        while root.bits < target {
            gain = gain.min(target - root.bits);
            let bits = root.bits + gain;
            let first = &root.low << gain;
            let last = &first + (&Int::ONE << gain) - Int::ONE;
            let middle = (&root.low << 1) + Int::ONE;
            let derivative = slope.at_dyadic(&middle, root.bits + 1);
            let guess = if derivative.is_zero() {
                first.clone()
            } else {
                let correction = -(&poly.at_dyadic(&middle, root.bits + 1) << (gain - 1));
                ((&middle << (gain - 1)) + correction.div_floor(&derivative))
                    .clamp(first.clone(), last.clone())
            };
            // The ends of the old interval need no test, and the lower one may be another root.
            let low_holds = guess == first || is_below(&guess, bits);
            if low_holds && (guess == last || !is_below(&(&guess + Int::ONE), bits)) {
                *root = Enclosure { low: guess, bits };
                gain *= 2;
            } else {
                let low = if is_below(&middle, root.bits + 1) { middle } else { &root.low << 1 };
                *root = Enclosure { low, bits: root.bits + 1 };
                gain = (gain / 2).max(2);
            }
        }
    }
}

/// The number of roots above x/2^bits. Descartes' rule is exact when all roots are real.
fn roots_above(poly: &Poly, x: &Int, bits: u64) -> usize {
    let n = poly.degree();
    let mut shifted: Vec<Int> = (0..=n).map(|i| &poly.coefficients()[i] << (bits * (n - i) as u64)).collect();
    for start in 0..n {
        for i in (start..n).rev() {
            let (low, high) = shifted.split_at_mut(i + 1);
            low[i].add_product(x, &high[0]);
        }
    }
    let signs: Vec<i64> = shifted.iter().map(Int::sign).filter(|&sign| sign != 0).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn encloses_square_roots_and_integer_roots() {
        // (x² − 2)·x·(x − 1)·(x − 10^20)
        let far = Int::from(10).pow(20);
        let poly = [Int::ZERO, -Int::ONE, -&far]
            .into_iter()
            .fold(Poly::new([-2, 0, 1].map(Int::from).to_vec()), |product, c| {
                product.times(&Poly::new(vec![c, Int::ONE]))
            });
        let root_two = Int::from((&Int::ONE << 2001).big().sqrt());
        let exact = [-&root_two - Int::ONE, Int::ZERO, &Int::ONE << 1000, root_two, &far << 1000];
        for (found, floor) in RealRoots::isolate(&poly).approximate(1000).iter().zip(exact) {
            assert!(*found == floor || *found == floor - Int::ONE);
        }
    }
}
