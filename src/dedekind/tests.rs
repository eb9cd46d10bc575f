//! The reduction against the finite sum over the index. The public API's tests hold the laws.

use num_traits::Zero;

use super::*;
use crate::arith::hermite::hermite_form;
use crate::arith::random::Random;
use crate::arith::{Int, Matrix, Rational, abelian::mixed_radix};

/// A diagonal sum over Z^l of index d is the mean of d unimodular ones: with m = x·σᵗ, the characters
/// of Z^l/σZ^l pick out the m that occur.
fn over_the_index(forms: &Matrix, exponents: &[usize], v: &[Rational], q: &[Vec<Rational>]) -> Rational {
    let l = forms.height();
    let (inverse, d) = forms.inverse();
    let transport = |y: &[Rational]| -> Vec<Rational> {
        (0..l).map(|j| (0..l).map(|i| &y[i] * &inverse[i][j] / &d).sum()).collect()
    };
    let unit = DiagonalSum {
        coefficient: Rational::new(Int::ONE, d.clone()),
        lattice: Matrix::identity(l),
        forms: Matrix::identity(l),
        exponents: exponents.to_vec(),
    };
    let (hermite, q): (_, Vec<_>) =
        (hermite_form(forms.clone()), q.iter().map(|form| transport(form)).collect());
    let mut total = Rational::zero();
    for number in 0..d.to_u64().unwrap() {
        let shift = mixed_radix(number, (0..l).map(|i| hermite[i][i].to_u64().unwrap()));
        let shifted: Vec<Rational> = v.iter().zip(shift).map(|(v, r)| v + Int::from(r)).collect();
        total = total + evaluate(std::slice::from_ref(&unit), l, &transport(&shifted), &q).unwrap();
    }
    total
}

#[test]
fn the_reduction_agrees_with_the_sum_over_the_index() {
    let mut random = Random::new(10);
    for round in 0..240 {
        let l = round % 4 + 1;
        let forms = Matrix::from_fn(l, l, |_, _| random.signed([40, 15, 4, 2][l - 1]).into());
        if forms.rank() < l {
            continue;
        }
        let exponents: Vec<usize> = (0..l).map(|_| 1 + random.below(1 + round as u64 % 3) as usize).collect();
        let v: Vec<Rational> =
            (0..l).map(|_| Rational::new(random.signed(5).into(), (1 + round % 5).into())).collect();
        let q: Vec<Vec<Rational>> =
            (0..2).map(|_| (0..l).map(|_| Int::from(random.signed(1 << 40)).into()).collect()).collect();
        let mut reduction = Reduction::new(TERM_LIMIT);
        reduction.add(&Matrix::identity(l), &forms, &exponents, Int::ONE.into());
        let reduced = evaluate(&reduction.finish(true).unwrap(), l, &v, &q);
        assert_eq!(reduced, Ok(over_the_index(&forms, &exponents, &v, &q)), "{forms:?} {exponents:?}");
    }
}
