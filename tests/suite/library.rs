//! The laws of Dedekind sums and of the cocycle, through the public API.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use zetadb::{BigInt, BigRational, DedekindSum, EisensteinCocycle, Error, IntegerMatrix};

type Rows = Vec<Vec<i64>>;

fn matrix(rows: &Rows) -> IntegerMatrix {
    IntegerMatrix::from_rows(rows.clone()).unwrap()
}

fn identity(n: usize) -> Rows {
    (0..n).map(|i| (0..n).map(|j| i64::from(i == j)).collect()).collect()
}

fn product(a: &Rows, b: &Rows) -> Rows {
    a.iter()
        .map(|row| (0..b[0].len()).map(|j| row.iter().zip(b).map(|(x, other)| x * other[j]).sum()).collect())
        .collect()
}

fn ratio(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

fn apply(a: &Rows, v: &[BigRational]) -> Vec<BigRational> {
    a.iter().map(|row| row.iter().zip(v).map(|(&x, y)| y * BigInt::from(x)).sum()).collect()
}

/// Products of few elementary matrices, so that columns often coincide and tuples are degenerate.
fn unimodular(n: usize) -> impl Strategy<Value = Rows> {
    vec((0..n, 0..n, -2..=2i64), 0..2 * n).prop_map(move |steps| {
        let mut a = identity(n);
        for (i, j, factor) in steps {
            match (i == j, factor) {
                (true, _) => a[i].iter_mut().for_each(|x| *x = -*x),
                (false, 0) => a.swap(i, j),
                (false, _) => (0..n).for_each(|t| a[i][t] += factor * a[j][t]),
            }
        }
        a
    })
}

/// A v, integral one time in four, and two forms that are generic enough.
fn arguments(n: usize) -> impl Strategy<Value = (Vec<BigRational>, Vec<Vec<BigRational>>)> {
    let v = (1..=4i64, vec(-4..=4i64, n))
        .prop_map(|(denominator, v)| v.iter().map(|&x| ratio(x, denominator)).collect());
    (v, vec(vec((-1i64 << 50..1 << 50).prop_map(|x| ratio(x, 1)), n), 2))
}

fn psi(tuple: &[Rows], v: &[BigRational], q: &[Vec<BigRational>]) -> BigRational {
    EisensteinCocycle::new(&tuple.iter().map(matrix).collect::<Vec<_>>()).unwrap().value(v, q).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_reciprocity_law(
        (sigma, extra, basis, rank, (v, q)) in (2..=4usize).prop_flat_map(|n| (vec(vec(-2..=2i64, n), n), vec(-2..=2i64, n), unimodular(n), 1..=n, arguments(n)))
    ) {
        let lattice: Rows = basis.iter().map(|row| (0..rank).map(|j| row[j] * (1 + j as i64 % 2)).collect()).collect();
        let sum = DedekindSum::new(&matrix(&lattice), &matrix(&sigma), &vec![1; sigma.len()]).unwrap();
        let terms = sum.reciprocity(&extra.iter().map(|&x| x.into()).collect::<Vec<_>>());
        prop_assume!(terms.is_ok());
        let total: BigRational = terms.unwrap().iter().map(|(sign, term)| term.value(&v, &q).unwrap() * BigInt::from(*sign)).sum();
        prop_assert_eq!(sum.value(&v, &q).unwrap(), total);
    }

    #[test]
    fn the_cocycle_relation((tuple, (v, q)) in (2..=4usize).prop_flat_map(|n| (vec(unimodular(n), n + 1), arguments(n)))) {
        let face = |i: usize| psi(&[&tuple[..i], &tuple[i + 1..]].concat(), &v, &q);
        let [even, odd] = [0, 1].map(|start| (start..tuple.len()).step_by(2).map(face).sum::<BigRational>());
        prop_assert_eq!(even, odd);
    }

    /// Ψ(γA)(Q, γv) = det γ·Ψ(A)(Q', v), where the forms of Q are γ times those of Q'.
    #[test]
    fn equivariance((gamma, tuple, (v, q)) in (2..=4usize).prop_flat_map(|n| (unimodular(n), vec(unimodular(n), n), arguments(n)))) {
        let n = gamma.len();
        let whole = DedekindSum::new(&matrix(&identity(n)), &matrix(&gamma), &vec![2; n]).unwrap();
        // With even exponents and v = 0, the sum is det γ·(−1/12)^n.
        let determinant = whole.value(&vec![ratio(0, 1); n], &[]).unwrap() * BigInt::from(-12).pow(n as u32);
        prop_assert_eq!(&determinant * &determinant, ratio(1, 1));
        let moved: Vec<Rows> = tuple.iter().map(|a| product(&gamma, a)).collect();
        let moved_q: Vec<_> = q.iter().map(|form| apply(&gamma, form)).collect();
        prop_assert_eq!(psi(&moved, &apply(&gamma, &v), &moved_q), determinant * psi(&tuple, &v, &q));
    }
}

fn sum(lattice: &str, sigma: &str, exponents: &[usize]) -> DedekindSum {
    DedekindSum::new(&lattice.parse().unwrap(), &sigma.parse().unwrap(), exponents).unwrap()
}

#[test]
fn the_worked_example_of_sections_3_4_and_3_5() {
    // Each is Σ' 1/Π forms^e: the determinant is divided out.
    let plain = |sigma: &str, determinant: i64, e: &[usize]| {
        sum("[1,0;0,1]", sigma, e).value(&[ratio(0, 1), ratio(0, 1)], &[]).unwrap()
            / BigInt::from(determinant)
    };
    let cubic =
        |sigma: &str, e: &[usize]| sum("[1,0;0,1;0,0]", sigma, e).value(&vec![ratio(0, 1); 3], &[]).unwrap();
    let example = sum("[1,0;0,1;0,0]", "[1,0,1;0,1,2;0,0,1]", &[1, 1, 2]);
    assert_eq!((example.rank(), example.index(), example.sum_type()), (2, 2.into(), vec![1, 1, 2]));
    // Σ' 1/x⁴ = (2πi)⁴/720
    let (line, whole) = (ratio(1, 720), cubic("[1,0,1;0,1,2;0,0,1]", &[1, 1, 2]));
    let (first, second) = (plain("[0,1;1,2]", -1, &[1, 3]), plain("[1,1;0,2]", 2, &[1, 3]));
    assert_eq!(whole, ratio(-17, 5760));
    // Section 3.4, with the factor 2 that its first display lacks.
    assert_eq!(whole, &first + &second * ratio(2, 1) - &line * ratio(1, 8) - &line * ratio(2, 1));
    // Section 3.5.
    assert_eq!(second * ratio(2, 1), -first + whole + &line * ratio(1, 8) + &line * ratio(2, 1));
    let diagonal = example.diagonalize().unwrap();
    assert!(diagonal.iter().all(|term| term.exponents().len() == term.lattice().rows()[0].len()));
    assert!(diagonal.iter().any(|term| term.exponents() == [4] && term.coefficient() == ratio(-1, 8)));
    for term in example.reduce().unwrap().terms() {
        assert_eq!(term.forms(), matrix(&identity(term.exponents().len())));
    }
}

#[test]
fn dedekinds_reciprocity_at_an_index_of_100_digits() {
    // With a Q whose signs cancel, S([1,h;0,k]) is minus the classical s(h, k).
    let (h, k) = (BigInt::from(3).pow(207), BigInt::from(7).pow(118));
    let classical = |h: &BigInt, k: &BigInt, q: &[Vec<BigRational>]| {
        let sum = sum("[1,0;0,1]", &format!("[1,{h};0,{k}]"), &[1, 1]);
        assert!(sum.reduce().unwrap().terms().len() < 5000);
        -sum.value(&[ratio(0, 1), ratio(0, 1)], q).unwrap()
    };
    let q = [1, -1].map(|sign| vec![ratio(1_000_000, 1), ratio(sign, 1)]);
    let right = BigRational::new(&h * &h + &k * &k + 1, 12 * &h * &k) - ratio(1, 4);
    assert_eq!(classical(&h, &k, &q) + classical(&k, &h, &q), right);
}

#[test]
fn q_is_needed_exactly_when_the_value_depends_on_it() {
    let zero = [ratio(0, 1), ratio(0, 1)];
    let classical = sum("[1,0;0,1]", "[1,123;0,1009]", &[1, 1]);
    assert!(matches!(classical.value(&zero, &[]), Err(Error::Input(_))));
    // A form may vanish on the vectors that the reduction brings in, but not on an edge of the cone.
    assert!(matches!(classical.value(&zero, &[vec![ratio(1, 1), ratio(0, 1)]]), Err(Error::Input(_))));
    let near = |shift: i64| {
        classical.value(&zero, &[vec![ratio(1, 1), ratio(8_000_000 + shift, 1_000_000)]]).unwrap()
    };
    assert_eq!((near(0), near(0)), (near(-1), near(1)));
    // Absolutely convergent, though its pieces are not.
    let witten = sum("[1,0,0;0,1,0;0,0,1]", "[1,2,0;0,3,1;4,1,5]", &[2, 2, 2]);
    assert_eq!(
        witten.value(&vec![ratio(0, 1); 3], &[]),
        witten.value(&vec![ratio(0, 1); 3], &[vec![ratio(1, 1), ratio(0, 1), ratio(0, 1)]])
    );
    assert!(witten.value(&vec![ratio(0, 1); 3], &[]).is_ok());
}
