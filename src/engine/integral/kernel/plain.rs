//! The kernel as its formula is written, one point at a time. It is the twin of the vector kernels, and serves where
//! they cannot: for ℓ above a byte's range, and without a shuffle instruction.

use super::call::{Blocks, Call, Cone, Shape};
use crate::arith::MAX_DEGREE;
use crate::engine::integral::table::table;
use crate::field::residue::{Coordinates, Residue};

pub(super) fn sums(shape: Shape, scalars: &[u64], blocks: &Blocks<Vec<Residue>>, call: &Call) -> Vec<i128> {
    let n = shape.degree;
    let inverse = shape.inverse() as usize;
    let mut sums = vec![0; scalars.len()];
    // Ten products of residues below 2^24 fit in a word.
    let dot = |a: &[u32], b: &dyn Fn(usize) -> u64| {
        (0..n).map(|i| u64::from(a[i]) * b(i)).sum::<u64>() % shape.modulus
    };
    for cone in call.cones {
        let values: Vec<i128> =
            table(shape.ell, &cone.symbol.residues[..n], cone.symbol.weight).expect("the plan has it");
        for (unit, sign) in
            blocks.parts(call.is_short).flat_map(|(units, sign)| units.iter().map(move |unit| (unit, sign)))
        {
            let point: Coordinates = std::array::from_fn(|i| dot(unit, &|j| call.multiples[j][i]));
            let forms: [u64; MAX_DEGREE] = std::array::from_fn(|j| dot(&cone.forms[j], &|i| point[i]));
            for (sum, &scalar) in sums.iter_mut().zip(scalars) {
                *sum += sign
                    * indices(shape, cone, &forms[..n], scalar)
                        .map(|index| values[index * inverse % values.len()])
                        .iter()
                        .sum::<i128>();
            }
        }
    }
    sums
}

/// N times the index at λ·v, and N times the opposite one, modulo ℓ.
fn indices(shape: Shape, cone: &Cone, forms: &[u64], scalar: u64) -> [usize; 2] {
    let mut totals = [0; 2];
    for (form, &a) in forms.iter().zip(&cone.symbol.residues) {
        // Ten products of a_j < 2^30 with r_j ≤ N < 2^24 fit in a word.
        let r = scalar * form % shape.modulus;
        totals[0] += u64::from(a) * r;
        totals[1] += u64::from(a) * if r == 0 { shape.modulus } else { r };
    }
    totals.map(|total| (total % shape.ell) as usize)
}
