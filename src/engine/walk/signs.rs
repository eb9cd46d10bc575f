//! How the signs act on the values: changing one sign of α multiplies ζ_f((α)·b, −k) by (−1)^(k+1).

use crate::arith::abelian::{Projection, Word};
use crate::field::RayClassGroup;

pub(crate) struct Signs {
    /// The ray class group modulo the sign changes that keep the value.
    pub(crate) quotient: Projection,
    /// For even k, the class there of a single sign change, which negates the value.
    pub(crate) flip: Option<Word>,
    /// How many sign vectors have the trivial class.
    pub(crate) trivial: u64,
}

impl Signs {
    pub(crate) fn new(group: &RayClassGroup, k: usize) -> Self {
        let (signs, mut keeping) = (group.sign_classes(), group.group().trivial_subgroup());
        let pairs: u64 =
            signs[1..].iter().map(|sign| keeping.insert(&group.group().sum(sign, &signs[0]))).product();
        let mut all = keeping.clone();
        let trivial = (1 << signs.len()) / (pairs * all.insert(&signs[0]));
        let quotient = if k.is_multiple_of(2) { keeping.quotient() } else { all.quotient() };
        Self { flip: k.is_multiple_of(2).then(|| quotient.apply(&signs[0])), quotient, trivial }
    }

    /// Whether a sign change both keeps the class and negates the value.
    pub(crate) fn force_zero(&self) -> bool {
        self.flip == Some(self.quotient.group.zero())
    }
}
