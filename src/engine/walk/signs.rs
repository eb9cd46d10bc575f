//! How the signs act on the values: changing one sign of α multiplies ζ_f((α)·b, −k) by (−1)^(k+1).

use crate::arith::abelian::{Projection, Subgroup, Word};
use crate::field::RayClassGroup;

pub(crate) struct Signs {
    /// The ray class group modulo the sign changes that keep the value.
    pub(crate) quotient: Projection,
    /// For even k, the class there of a single sign change, which negates the value.
    pub(crate) flip: Option<Word>,
    /// How many sign vectors have the trivial class.
    pub(crate) trivial: u64,
    /// The factor by which `Job::merged` makes the quotient smaller.
    pub(crate) merged: u64,
}

/// The classes of the changes of an even number of signs, and how many they are.
fn even_changes(group: &RayClassGroup) -> (Subgroup, u64) {
    let signs = group.sign_classes();
    let mut even = group.group().trivial_subgroup();
    let count = signs[1..].iter().map(|sign| even.insert(&group.group().sum(sign, &signs[0]))).product();
    (even, count)
}

/// How many characters have the signs that a value at −k needs. If there are none, a sign change both keeps each class and
/// negates its value, which is then zero.
pub(crate) fn characters(group: &RayClassGroup, k: usize) -> u64 {
    let (mut even, count) = even_changes(group);
    match even.insert(&group.sign_classes()[0]) {
        1 if k.is_multiple_of(2) => 0,
        flips => group.group().order() / (count * flips),
    }
}

impl Signs {
    pub(crate) fn new(group: &RayClassGroup, k: usize, merged: &[Word]) -> Self {
        let signs = group.sign_classes();
        let (even, count) = even_changes(group);
        let mut all = even.clone();
        let trivial = (1 << signs.len()) / (count * all.insert(&signs[0]));
        let mut kept = if k.is_multiple_of(2) { even } else { all };
        let merged = merged.iter().map(|word| kept.insert(word)).product();
        let quotient = kept.quotient();
        Self { flip: k.is_multiple_of(2).then(|| quotient.apply(&signs[0])), quotient, trivial, merged }
    }
}

/// The number of classes, up to sign changes, that the units modulo some prime powers of f give, perhaps up to ±1.
pub(crate) fn image_order(group: &RayClassGroup, chosen: u64, is_up_to_sign: bool) -> u64 {
    let mut span = group.group().trivial_subgroup();
    group.sign_classes().iter().for_each(|sign| _ = span.insert(sign));
    if is_up_to_sign {
        let mut minus_one = vec![0; group.residues.rank()];
        group.residues.positions(chosen).for_each(|i| minus_one[i] = group.unit_logs[0][i]);
        span.insert(&group.class_of_residue(&minus_one));
    }
    group.residues.positions(chosen).map(|i| span.insert(&group.residue_classes()[i])).product()
}
