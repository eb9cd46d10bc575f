//! The fast paths against their twins, and the choices on which no value may depend.

use super::floats::Floats;
use super::modular_terms::{Expander, PRIMES, SplitPrime};
use super::plan::Plan;
use super::{BernoulliEngine, plain};
use crate::arith::{Int, Rational};
use crate::cocycle::{Grid, Points, unimodular_cycle};
use crate::engine::interface::Engine;
use crate::engine::reference::ReferenceEngine;
use crate::engine::{Classes, Job, Scope, simd};
use crate::field::testing::{field, field_with_units};
use crate::field::{Field, Ideal, Modulus, RayClassGroup};
use crate::runtime::error::Error;
use crate::runtime::progress::UNWATCHED;

const GOLDEN: &[i64] = &[-1, -1, 1];
const CLASS_NUMBER_3: &[i64] = &[-79, 0, 1];
const CUBIC: &[i64] = &[-1, -4, 0, 1];
const CLASS_NUMBER_2: &[i64] = &[10, -9, -1, 1];
const QUARTIC: &[i64] = &[1, 1, -3, -1, 1];
const QUINTIC: &[i64] = &[-1, 3, 3, -4, -1, 1];

fn group(field: &Field, n: u64) -> RayClassGroup<'_> {
    RayClassGroup::new(field, Modulus::rational(&field.order, n).unwrap()).unwrap()
}

fn values(engine: &BernoulliEngine, field: &Field, n: u64, k: usize) -> Vec<Rational> {
    engine.values(&Job::new(&group(field, n), k, Scope::All)).unwrap()
}

fn value(engine: &BernoulliEngine, group: &RayClassGroup, k: usize, number: u64) -> Rational {
    engine
        .values(&Job {
            group,
            k,
            classes: Classes::One(group.class_numbered(number)),
            merged: &[],
            progress: &UNWATCHED,
        })
        .unwrap()
        .remove(0)
}

#[test]
fn every_level_agrees_with_the_plain_twin_in_floats_and_modulo_primes() {
    // The moduli give one to six vectors of lanes, several tiles, and scalars that are not cyclic.
    let cases: [(&[i64], &[u64]); 6] = [
        (GOLDEN, &[1, 3, 12, 23, 43, 59, 71, 91, 97, 120, 211]),
        (CLASS_NUMBER_3, &[1, 2, 7]),
        (CUBIC, &[2, 3, 8, 9]),
        (CLASS_NUMBER_2, &[4]),
        (QUARTIC, &[3, 5]),
        (QUINTIC, &[4]),
    ];
    for (poly, moduli) in cases {
        let field = field(poly);
        let mut engines = [(); 2].map(|()| BernoulliEngine::new(Default::default()));
        let floats =
            Floats::new(&field.order, engines[1].plans(&Job::new(&group(&field, 1), 0, Scope::All)).unwrap());
        engines[1].floats = Floats { errors: vec![f64::INFINITY; floats.errors.len()], ..floats }.into();
        for group in moduli.iter().map(|&n| group(&field, n)) {
            let size = group.group().order();
            for class in (0..size).step_by(size as usize / 3 + 1) {
                let expected = plain::value(&engines[0], &group, class);
                for (level, engine) in
                    simd::available().into_iter().flat_map(|(_, level)| [(level, 0), (level, 1)])
                {
                    engines[engine].level = Ok(level);
                    let all = engines[engine].values(&Job::new(&group, 0, Scope::All)).unwrap();
                    assert_eq!(all[class as usize], expected, "{poly:?} {} {level:?}", group.modulus.text);
                    assert_eq!(value(&engines[engine], &group, 0, class), expected);
                }
            }
        }
    }
}

#[test]
fn modular_coefficients_agree_with_power_series() {
    for (poly, k) in [(&[0, 1][..], 3), (CLASS_NUMBER_3, 5), (CUBIC, 0), (CUBIC, 1), (CUBIC, 3), (QUARTIC, 2)]
    {
        let field = field(poly);
        let plan = Plan::new(&field, &Ideal::whole(&field.order), 1, &UNWATCHED).unwrap();
        let prime = SplitPrime::below(&field.order, PRIMES.end).unwrap();
        assert_eq!(
            Expander::new(&field.order, &prime, k).coefficients(&plan, &UNWATCHED),
            Some(plain::coefficients(&field.order, &plan, &prime, k))
        );
    }
}

#[test]
fn the_reference_engine_agrees_at_rational_and_ideal_moduli() {
    for poly in [&[0, 1][..], GOLDEN, CLASS_NUMBER_3, CUBIC, CLASS_NUMBER_2, QUARTIC] {
        let field = field(poly);
        let (fast, reference) = (BernoulliEngine::new(Default::default()), ReferenceEngine::new(60.0));
        let ideals = (1..40).flat_map(|norm| Modulus::of_norm(&field.order, norm).unwrap());
        for modulus in ideals.chain([Modulus::rational(&field.order, 4).unwrap()]) {
            let group = RayClassGroup::new(&field, modulus).unwrap();
            assert_eq!(
                fast.values(&Job::new(&group, 0, Scope::All)),
                reference.values(&Job::new(&group, 0, Scope::All)),
                "{poly:?} {}",
                group.modulus.text
            );
        }
    }
}

#[test]
fn values_do_not_depend_on_the_basis_of_the_units() {
    let usual = field(CUBIC);
    for exponents in [[&[0, 1][..], &[1, 0]], [&[-1, 0], &[0, 1]], [&[2, 1], &[3, 2]]] {
        let other = field_with_units(CUBIC, &exponents);
        let engines = [BernoulliEngine::new(Default::default()), BernoulliEngine::new(Default::default())];
        for (n, k) in [(5, 0), (12, 0), (3, 1), (4, 2)] {
            assert_eq!(values(&engines[0], &usual, n, k), values(&engines[1], &other, n, k));
        }
    }
}

#[test]
fn values_do_not_depend_on_the_grid() {
    for poly in [&[-94, 0, 1][..], CUBIC, QUARTIC] {
        let field = field(poly);
        let usual = BernoulliEngine::new(Default::default());
        // One cell is the paper's own cycle.
        for (count, shift) in [(1, 0.0), (2, 0.7), (7, -2.0)] {
            let grid = Grid {
                counts: vec![count; field.degree() - 1],
                offset: std::array::from_fn(|i| shift * i as f64),
                first_corner: usize::from(count == 2),
            };
            let lattice = Ideal::whole(&field.order);
            let mut points = Points::of_dual(&field.order, &lattice);
            let chain = unimodular_cycle(&mut points, &field.units, &grid, usize::MAX, &UNWATCHED).unwrap();
            let mut other = BernoulliEngine::new(Default::default());
            other.plans = Ok(vec![Plan::of_chain(&field, &mut points, &chain).unwrap()]).into();
            for (n, k) in [(7, 0), (8, 0), (3, 1)] {
                assert_eq!(values(&usual, &field, n, k), values(&other, &field, n, k));
            }
        }
    }
}

#[test]
fn values_do_not_depend_on_the_ideal_that_stands_for_a_class() {
    for poly in [CLASS_NUMBER_3, CLASS_NUMBER_2] {
        let field = field(poly);
        let usual = BernoulliEngine::new(Default::default());
        let other = BernoulliEngine {
            lattices: field.representatives(2 * 3 * 5 * 7 * 11 * 13).into(),
            ..BernoulliEngine::new(Default::default())
        };
        for (n, k) in [(1, 1), (5, 0), (6, 0), (3, 2)] {
            let (expected, group) = (values(&usual, &field, n, k), group(&field, n));
            assert_eq!(values(&other, &field, n, k), expected);
            let last = expected.len() - 1;
            assert_eq!(value(&other, &group, k, last as u64), expected[last]);
        }
    }
}

#[test]
fn a_subgroup_of_the_units_multiplies_the_value_by_its_index() {
    let (usual, smaller) = (field(GOLDEN), field_with_units(GOLDEN, &[&[3]]));
    let value = |field: &Field| values(&BernoulliEngine::new(Default::default()), field, 1, 1).remove(0);
    assert_eq!(value(&usual), Rational::new(Int::ONE, 30.into()));
    assert_eq!(value(&smaller), value(&usual) * Int::from(3));
}

#[test]
fn each_guard_fires_on_a_corrupted_sum() {
    let field = field(CUBIC);
    let group = group(&field, 7);
    let fault = |engine: &BernoulliEngine, k: usize| match engine.values(&Job::new(&group, k, Scope::All)) {
        Err(Error::Unproved(cause)) => cause,
        other => panic!("no guard fired: {other:?}"),
    };
    let mut engine = BernoulliEngine::new(Default::default());
    let sound = [0, 1].map(|k| values(&engine, &field, 7, k));

    // An error of one part in a million, in one coefficient.
    engine.floats.get_mut().unwrap().schemes[0].segments[0].coefficients[0] *= 1.000_001;
    assert!(fault(&engine, 0).contains("not within its error bound"));

    // Without floats, and with a symbol missing, the sums are no longer w·ζ.
    engine.floats.get_mut().unwrap().errors.fill(f64::INFINITY);
    assert_eq!([0, 1].map(|k| values(&engine, &field, 7, k)), sound);
    engine.plans.get_mut().unwrap().as_mut().unwrap()[0].symbols.pop();
    for k in [0, 1] {
        engine.forget(k);
        assert!(fault(&engine, k).contains("larger than the functional equation allows"));
    }
}

#[test]
fn the_rational_field_agrees_with_its_cocycle() {
    let field = field(&[0, 1]);
    let engine = BernoulliEngine::new(Default::default());
    for (n, k) in [1, 2, 3, 8, 15, 47, 120].into_iter().flat_map(|n| [0, 1, 2, 13, 40].map(|k| (n, k))) {
        let group = group(&field, n);
        let job = Job::new(&group, k, Scope::All);
        let lattices = engine.lattices(&field).unwrap();
        let wanted =
            super::Orbits::evaluate(&job, lattices, |orbits| engine.values_by_index(orbits)).unwrap();
        assert_eq!(values(&engine, &field, n, k), wanted, "{n} {k}");
        assert_eq!(value(&engine, &group, k, wanted.len() as u64 - 1), wanted[wanted.len() - 1]);
    }
}

/// The analytic engine shares nothing with the kernel.
fn assert_agrees_with_the_analytic_engine(cases: &[(&[i64], u64, usize)]) {
    for &(poly, n, k) in cases {
        let field = field(poly);
        let group = group(&field, n);
        let job = Job::new(&group, k, Scope::All);
        let wanted = crate::engine::analytic::AnalyticEngine::new().values(&job).unwrap();
        assert!(wanted.iter().any(|value| !value.numer().is_zero()), "{poly:?} {n} {k}");
        let mut engine = BernoulliEngine::new(Default::default());
        for (name, level) in simd::available() {
            engine.level = Ok(level);
            assert_eq!(engine.values(&job).as_ref(), Ok(&wanted), "{poly:?} {n} {k} {name}");
            assert_eq!(value(&engine, &group, k, 0), wanted[0]);
        }
    }
}

#[test]
fn whole_faces_agree_with_the_analytic_engine() {
    assert_agrees_with_the_analytic_engine(&[(CUBIC, 3, 7), (CUBIC, 5, 8), (QUARTIC, 3, 5)]);
}

#[test]
fn long_convolutions_agree_with_the_analytic_engine() {
    assert_agrees_with_the_analytic_engine(&[(&[1, -2, -1, 1], 3, 90)]);
}

#[test]
fn moments_agree_with_the_analytic_engine() {
    // With scalars and with points in the lanes, with temporary rows, and with several wide classes.
    assert_agrees_with_the_analytic_engine(&[
        (CUBIC, 13, 1),
        (CUBIC, 7, 2),
        (CLASS_NUMBER_2, 11, 1),
        (GOLDEN, 503, 1),
        (QUARTIC, 7, 1),
        (QUINTIC, 3, 1),
    ]);
}
