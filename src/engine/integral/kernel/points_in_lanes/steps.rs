//! The indices without tables, for an N that no shuffle reaches.
//!
//! The scalars are taken up to sign and in increasing order, so that x_j = λ·r_j mod N moves on by additions. Each word
//! holds the x_j of two forms, and one instruction weighs both. Montgomery's reduction then gives the index: if
//! m·ℓ ≡ S modulo 2^16, with m and S in [0, 2^16), then ⌊m·ℓ/2^16⌋ is −S/2^16 modulo ℓ.

use fearless_simd::prelude::*;

use super::batch::{Batch, Indexer};
use super::points::{CHUNK, Forms, Reader, add_where_vanishing};
use crate::arith::modular::{centered, inverse, residue};
use crate::engine::integral::kernel::call::Shape;
use crate::engine::integral::kernel::indices::subtract_if_possible;
use crate::engine::integral::kernel::instructions::Instructions;

pub(super) struct Steps {
    ell: u8,
    /// 1/ℓ modulo 2^16.
    inverse: u16,
    /// −2^16/N modulo ℓ, which makes a_j the weight of x_j.
    factor: u32,
    /// For λ = 1 and each later step, whether ±λ is a scalar.
    is_scalar: Vec<bool>,
    places: Vec<(usize, bool)>,
}

/// An even N has only odd scalars.
fn stride(modulus: u64) -> u64 {
    2 - modulus % 2
}

impl Steps {
    /// Two weighted x_j must be below 2^15, and so four are below 2^16.
    pub(super) fn suits(shape: Shape) -> bool {
        shape.ell % 2 == 1 && (shape.ell - 1) * (shape.modulus - 1) < 1 << 14
    }

    /// The steps up to N/2.
    pub(super) fn count(modulus: u64) -> u64 {
        (modulus / 2).div_ceil(stride(modulus)).max(1)
    }

    pub(super) fn new(shape: Shape, scalars: &[u64]) -> Self {
        let Shape { modulus, ell, .. } = shape;
        let step_of =
            |scalar: u64| ((centered(scalar, modulus.max(2)).unsigned_abs() - 1) / stride(modulus)) as usize;
        let mut is_scalar = vec![false; Self::count(modulus) as usize];
        scalars.iter().for_each(|&scalar| is_scalar[step_of(scalar)] = true);
        let place = |&scalar: &u64| {
            let earlier = is_scalar[..step_of(scalar)].iter().filter(|&&is_taken| is_taken).count();
            (earlier, centered(scalar, modulus.max(2)) < 0)
        };
        Self {
            ell: ell as u8,
            inverse: inverse(ell, 1 << 16).expect("ℓ is odd") as u16,
            factor: residue(-(shape.inverse() as i64) << 16, ell) as u32,
            places: scalars.iter().map(place).collect(),
            is_scalar,
        }
    }

    /// F is even. Past the degree, a form is zero and has the weight zero.
    #[inline(never)]
    fn run<S: Instructions, const F: usize, const IS_FIRST: bool>(
        &self,
        simd: S,
        forms: &Forms,
        first: usize,
        batch: &mut Batch<S>,
    ) {
        let ell = self.ell;
        let modulus = forms.modulus;
        let inverse = self.inverse;
        let is_scalar = &self.is_scalar[..];
        let residues: [u8; F] = std::array::from_fn(|j| forms.residues[first + j]);
        let weights = residues.map(|a| (u32::from(a) * self.factor % u32::from(ell)) as u16);
        let vectors =
            batch.points.chunks_exact(forms.degree).zip(batch.indices.chunks_exact_mut(self.places.len()));
        simd.vectorize(
            #[inline(always)]
            || {
                let zero = S::u8s::splat(simd, 0);
                let ells = S::u8s::splat(simd, ell);
                let inverse = S::u16s::splat(simd, inverse);
                let modulo_ell = Reader::new(simd, ell.into());
                let modulo_n = Reader::new(simd, modulus);
                for ((point, indices), difference) in vectors.zip(batch.differences.iter_mut()) {
                    let values = forms.evaluate::<S, F>(simd, first, point);
                    let mut vanishing = if IS_FIRST { zero } else { *difference };
                    // Vector 2p + h has the forms 2p and 2p + 1, at the points of half h.
                    let mut x = [zero; F];
                    let mut pairs = [zero; F];
                    for j in 0..F {
                        let r = modulo_n.bytes(values[j]);
                        let even = j - j % 2;
                        vanishing = add_where_vanishing(simd, vanishing, r, residues[j], ell);
                        x[j] = modulo_n.bytes([values[even][j % 2], values[even + 1][j % 2]]);
                        pairs[j] = S::u16s::splat(simd, weights[even] | weights[even + 1] << 8).to_bytes();
                    }
                    *difference = vanishing;

                    let step = Step::new(simd, x, modulus);
                    let mut indices = indices.iter_mut();
                    for &is_scalar in is_scalar {
                        if is_scalar && let Some(index) = indices.next() {
                            let mut sums = [S::u16s::splat(simd, 0); 2];
                            for j in 0..F {
                                sums[j % 2] += simd.weigh_pairs(x[j], pairs[j]);
                            }
                            let own = modulo_ell.bytes([sums[0] * inverse, sums[1] * inverse]);
                            *index =
                                if IS_FIRST { own } else { subtract_if_possible::<S>(*index + own, ells) };
                        }
                        step.advance(&mut x);
                    }
                }
            },
        );
    }
}

impl Indexer for Steps {
    fn place(&self, scalar: usize) -> (usize, bool) {
        self.places[scalar]
    }

    fn add<S: Instructions, const F: usize, const IS_FIRST: bool>(
        &self,
        simd: S,
        forms: &Forms,
        first: usize,
        batch: &mut Batch<S>,
    ) {
        if F <= 2 {
            self.run::<S, 2, IS_FIRST>(simd, forms, first, batch);
        } else {
            self.run::<S, CHUNK, IS_FIRST>(simd, forms, first, batch);
        }
    }
}

/// What one step adds to each x_j, and N minus that.
struct Step<S: Simd, const F: usize> {
    up: [S::u8s; F],
    down: [S::u8s; F],
}

impl<S: Simd, const F: usize> Step<S, F> {
    #[inline(always)]
    fn new(simd: S, residues: [S::u8s; F], modulus: u16) -> Self {
        let mut up = residues;
        if stride(modulus.into()) == 2 {
            Self::by(simd, residues, modulus).advance(&mut up);
        }
        Self::by(simd, up, modulus)
    }

    #[inline(always)]
    fn by(simd: S, up: [S::u8s; F], modulus: u16) -> Self {
        let mut down = up;
        for x in &mut down {
            *x = S::u8s::splat(simd, modulus as u8) - *x;
        }
        Self { up, down }
    }

    /// If x + r < N ≤ 255, the difference wraps to more than that. Otherwise it is the smaller one.
    #[inline(always)]
    fn advance(&self, x: &mut [S::u8s; F]) {
        for ((x, &up), &down) in x.iter_mut().zip(&self.up).zip(&self.down) {
            *x = x.saturating_add(up).min(*x - down);
        }
    }
}
