//! The analytic engine against the cocycle, and its bounds against more precise work.

use super::gamma::{Equation, Function, Scales};
use super::ideals::{Ideals, Tally, tally};
use super::sums::partial_sums;
use super::tail::Tail;
use super::*;
use crate::arith::ball::{self, Ball};
use crate::arith::random::Random;
use crate::engine::Scope;
use crate::engine::bernoulli::BernoulliEngine;
use crate::field::testing::{field, order, random_field};
use crate::field::{Field, Modulus, Order};
use crate::runtime::error::Error;
use crate::runtime::progress::UNWATCHED;

fn splitting(order: &Order) -> Splitting<'_> {
    Splitting::new(order, None, simd::level().unwrap())
}

fn zeta<'a>(order: &Order, source: &'a Splitting, k: usize) -> RealCharacter<'a> {
    RealCharacter {
        source,
        gamma: Gamma { degree: order.degree(), k },
        conductor: order.discriminant.clone(),
        volume: None,
    }
}

fn group(field: &Field, n: u64) -> RayClassGroup<'_> {
    RayClassGroup::new(field, Modulus::rational(&field.order, n).unwrap()).unwrap()
}

#[test]
fn the_engines_agree_on_random_fields_moduli_and_s() {
    let (mut random, mut nonzero) = (Random::new(24), 0);
    // Class numbers 3 and 2, and a common index divisor.
    let chosen = [field(&[-79, 0, 1]), field(&[10, -9, -1, 1]), field(&[8, -10, -1, 1])];
    let drawn: Vec<Field> = (0..10).map(|round| random_field(&mut random, 1 + round % 4)).collect();
    for field in chosen.iter().chain(&drawn) {
        let (order, n) = (&field.order, field.degree() as u64);
        let mut moduli = vec![
            Modulus::rational(order, 1).unwrap(),
            Modulus::rational(order, 2 + random.below(40 / (n * n))).unwrap(),
        ];
        moduli.extend(
            (0..5).flat_map(|_| Modulus::of_norm(order, 1 + random.below(100)).unwrap().into_iter().take(2)),
        );
        let (analytic, bernoulli) = (AnalyticEngine::new(), BernoulliEngine::new(Default::default()));
        for group in moduli.into_iter().map(|modulus| RayClassGroup::new(field, modulus).unwrap()) {
            let job = Job::new(&group, random.below(1 + 12 / (n * n).min(10)) as usize, Scope::All);
            let wanted = bernoulli.values(&job).unwrap();
            nonzero += usize::from(wanted.iter().any(|value| !value.numer().is_zero()));
            assert_eq!(
                analytic.values(&job),
                Ok(wanted),
                "{} modulo {} at k = {}",
                order.poly,
                group.modulus.text,
                job.k
            );
        }
    }
    assert!(nonzero > 30, "{nonzero}");
}

#[test]
fn each_ball_holds_the_value_at_twice_the_precision() {
    let mut random = Random::new(25);
    let holds = |wide: &Ball, narrow: &Ball| {
        (wide - narrow).holds_zero() && narrow.log_radius() < wide.log_radius() - 8.0
    };
    for round in 0..8 {
        let (field, k) = (random_field(&mut random, 1 + round % 3), 1 + 2 * random.below(3) as usize);
        let source = splitting(&field.order);
        let (character, log_conductor) =
            (zeta(&field.order, &source, k), ball::log2(&field.order.discriminant));
        let (main, bits) =
            (Equation::new(character.gamma, log_conductor).log_main_term(), 20.0 + random.below(30) as f64);
        let precise = character.ball(main - 2.0 * bits, false, &UNWATCHED).unwrap();
        assert!(holds(&character.ball(main - bits, false, &UNWATCHED).unwrap(), &precise));
        assert!(holds(&character.ball(main - 9.0, true, &UNWATCHED).unwrap(), &precise));
    }
    let field = field(&[-1, -1, 1]);
    let group = group(&field, 11);
    let characters = Characters::new(&group, Gamma { degree: 2, k: 2 }).unwrap();
    let source = RayPrimes::new(&group, &characters.quotient, &Generators::default());
    let [wide, narrow] =
        [-20.0, -60.0].map(|tolerance| characters.balls(&source, tolerance, &UNWATCHED).unwrap().unwrap());
    assert!(wide.len() > 4 && wide.iter().zip(&narrow).all(|(wide, narrow)| holds(wide, narrow)));
}

#[test]
fn each_tail_bound_holds_against_a_longer_sum_and_floats_agree_with_balls() {
    let mut random = Random::new(26);
    for round in 0..8 {
        let order = if round < 7 {
            random_field(&mut random, 1 + round % 4).order
        } else {
            order(&[-1, -2, 7, 2, -7, -1, 1])
        };
        let (source, gamma) =
            (splitting(&order), Gamma { degree: order.degree(), k: random.below(6) as usize });
        let equation = Equation::new(gamma, ball::log2(&order.discriminant));
        let (tail, scales) =
            (Tail::new(equation, &source).unwrap(), Scales::new(gamma, &order.discriminant, 200));
        let cut = tail.cut(Function::Phi, -(random.below(8) as f64)) as u64;
        let sums = |cut: u64, tolerance: f64| {
            let wanted = Function::ALL.map(|function| (function, tolerance));
            let sums = partial_sums(&source, equation, &scales.reciprocal, &wanted, cut, &UNWATCHED).unwrap();
            sums.iter().map(|sums| sums.by_class[0].widened(sums.error)).collect::<Vec<_>>()
        };
        let (rough, short, long) = (sums(cut, -10.0), sums(cut, -70.0), sums(4 * cut, -70.0));
        for (i, function) in Function::ALL.into_iter().enumerate() {
            assert!((&rough[i] - &short[i]).holds_zero() && short[i].log_radius() < -65.0, "{function:?}");
            assert!((&long[i] - &short[i]).log_size() < tail.past(function, cut).max(-65.0), "{function:?}");
        }
    }
}

#[test]
fn a_first_radius_that_is_too_wide_is_narrowed() {
    let field = field(&[-1, -1, 1]);
    let (group, hasty) = (group(&field, 11), AnalyticEngine { spare: -9.0, ..AnalyticEngine::new() });
    let characters = Characters::new(&group, Gamma { degree: 2, k: 2 }).unwrap();
    let source = RayPrimes::new(&group, &characters.quotient, &hasty.generators);
    assert!(
        characters.balls(&source, 9.0, &UNWATCHED).unwrap().is_none_or(|balls| balls[0].log_radius() > -2.0)
    );
    for job in [1, 2].map(|k| Job::new(&group, k, Scope::All)) {
        assert_eq!(hasty.values(&job), BernoulliEngine::new(Default::default()).values(&job));
    }
}

#[test]
fn a_wrong_conductor_or_regulator_is_a_fault() {
    let field = field(&[-1, -4, 0, 1]);
    let source = splitting(&field.order);
    let value = |character: RealCharacter| character.value(12.0, 1e9, &UNWATCHED);
    let with_volume = |factor: f64| RealCharacter {
        volume: Some(factor * field.units.regulator),
        ..zeta(&field.order, &source, 1)
    };
    assert!(value(with_volume(1.0)).is_ok());
    assert!(matches!(value(with_volume(1.01)), Err(Error::Unproved(_))));
    assert!(matches!(
        value(RealCharacter { conductor: 230.into(), ..zeta(&field.order, &source, 1) }),
        Err(Error::Unproved(_))
    ));
}

impl Tally for Vec<Ideals> {
    fn add(&mut self, ideals: Ideals) {
        self.push(ideals);
    }

    fn join(self, other: Self) -> Self {
        [self, other].concat()
    }
}

#[test]
fn every_ideal_is_counted_once() {
    let order = order(&[8, -10, -1, 1]);
    for bound in [1, 63, 500, 40_000] {
        let mut counts = vec![0; bound as usize + 1];
        for ideals in tally(&splitting(&order), bound, Vec::new, &UNWATCHED).unwrap() {
            counts[ideals.norm as usize] += ideals.count as usize;
        }
        for norm in (1..=bound).rev().take(300) {
            assert_eq!(counts[norm as usize], Modulus::of_norm(&order, norm).unwrap().len(), "{norm}");
        }
    }
}
