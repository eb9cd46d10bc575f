//! The integral engine against the Bernoulli engine, and the choices on which no value may depend.

use super::*;
use crate::arith::modular::primes_from;
use crate::arith::random::Random;
use crate::engine::Scope;
use crate::engine::bernoulli::BernoulliEngine;
use crate::engine::split_size::Form;
use crate::field::testing::{field, random_field};
use crate::field::{Modulus, Prime, RayClassGroup};

fn smoothed_at(field: &Field, prime: Prime) -> Smoothed {
    Smoothed { prime: field.remember(prime).unwrap(), plans: OnceLock::new() }
}

fn values_with(smoothed: &Smoothed, job: &Job) -> Result<Vec<Rational>> {
    values_by(smoothed, job, None, simd::level()?)
}

fn values_by(smoothed: &Smoothed, job: &Job, split: Option<Split>, level: Level) -> Result<Vec<Rational>> {
    let engine =
        IntegralEngine { level: Ok(level), ..IntegralEngine::new(Workload::default(), Budget::DEFAULT) };
    engine.plans(smoothed, job, &JobSize::of(job))?;
    Orbits::evaluate(job, engine.lattices(job.group.field)?, |orbits| {
        engine.values_by_index(smoothed, orbits, split)
    })
}

#[test]
fn every_factorization_gives_the_same_values_at_every_level() {
    let (mut random, mut compared, mut over_one_prime) = (Random::new(33), 0, 0);
    // Class numbers 3 and 2, a common index divisor, and then random fields.
    let chosen = [field(&[-79, 0, 1]), field(&[10, -9, -1, 1]), field(&[8, -10, -1, 1])];
    let drawn: Vec<Field> = (0..12).map(|round| random_field(&mut random, 1 + round % 4)).collect();
    for field in chosen.iter().chain(&drawn) {
        let order = &field.order;
        let primes = primes_from(2).flat_map(|ell| order.primes_up_to_degree(ell, 1));
        let smoothings: Vec<Smoothed> = primes.take(7).map(|prime| smoothed_at(field, prime)).collect();
        let largest = [300, 60, 16, 8][field.degree() - 1];
        let mut moduli: Vec<Modulus> =
            (0..4).map(|_| Modulus::rational(order, 4 + random.below(largest)).unwrap()).collect();
        moduli.extend((0..6).flat_map(|_| Modulus::of_norm(order, 6 + random.below(2000)).unwrap().pop()));
        for group in moduli.into_iter().map(|modulus| RayClassGroup::new(field, modulus).unwrap()) {
            let job = Job::new(&group, 0, Scope::All);
            let Some(smoothed) =
                smoothings.iter().find(|smoothed| group.modulus.least % smoothed.prime.prime.p != 0)
            else {
                continue;
            };
            let wanted = values_with(smoothed, &job).unwrap();
            let is_zero = wanted.iter().all(|value| value.numer().is_zero());
            for size in SplitSize::all(&Piece::all_of(&group.modulus)).into_iter().filter(|_| !is_zero) {
                let side = |i: usize| size.summed >> i & 1;
                let factors = &group.modulus.factors;
                over_one_prime += (1..factors.len())
                    .filter(|&i| factors[i].0.p == factors[i - 1].0.p && side(i) != side(i - 1))
                    .count();
                for (form, (name, level)) in [Form::Counts, Form::Rows]
                    .into_iter()
                    .flat_map(|form| simd::available().into_iter().map(move |level| (form, level)))
                {
                    let found =
                        values_by(smoothed, &job, Some(Split { size: size.counted(&group), form }), level);
                    assert_eq!(
                        found.as_ref(),
                        Ok(&wanted),
                        "{} modulo {} {name} {form:?} {size:?}",
                        order.poly,
                        group.modulus.text
                    );
                }
                compared += 1;
            }
        }
    }
    assert!(compared > 150 && over_one_prime > 30, "{compared} {over_one_prime}");
}

#[test]
fn a_split_of_many_translates_in_double_floats_agrees_too() {
    for (poly, least) in [(&[1, 1, -3, -1, 1][..], 2 * 23), (&[-1, -1, 1], 3 * 4007), (&[1, -2, -1, 1], 211)]
    {
        let field = field(poly);
        let group = RayClassGroup::new(&field, Modulus::rational(&field.order, least).unwrap()).unwrap();
        let job = Job::new(&group, 0, Scope::All);
        let smoothed = smoothed_at(
            &field,
            primes_from(5).flat_map(|ell| field.order.primes_up_to_degree(ell, 1)).next().unwrap(),
        );
        let size = SplitSize::all(&Piece::all_of(&group.modulus))[0].counted(&group);
        let [counts, rows] = [Form::Counts, Form::Rows]
            .map(|form| values_by(&smoothed, &job, Some(Split { size, form }), simd::level().unwrap()));
        assert!(counts.is_ok() && counts == rows && counts == values_with(&smoothed, &job), "{least}");
    }
}

#[test]
fn a_split_is_taken_only_if_its_tables_fit() {
    let field = field(&[1, 1, -3, -1, 1]);
    let group = RayClassGroup::new(&field, Modulus::rational(&field.order, 17 * 13).unwrap()).unwrap();
    let job = Job::new(&group, 0, Scope::All);
    let size = JobSize::of(&job);
    let bytes_within = |megabytes: f64| {
        let engine = IntegralEngine::new(Workload::default(), Budget { megabytes, ..Budget::DEFAULT });
        let smoothed = engine.prime_for(&field, &size).unwrap();
        engine
            .split_for(&smoothed, &job, &size)
            .unwrap()
            .map(|split| split.size.bytes(split.form, smoothed.prime.prime.p))
    };
    let bytes = bytes_within(1e4).unwrap();
    assert!(bytes_within(bytes / 2e6).is_none_or(|smaller| smaller <= bytes / 2.0));
    assert_eq!(bytes_within(0.01), None);
}

#[test]
fn values_do_not_depend_on_the_smoothing_prime() {
    let (mut random, mut nonzero) = (Random::new(20), 0);
    // Class numbers 3 and 2, a common index divisor, and then random fields.
    let chosen = [
        field(&[-79, 0, 1]),
        field(&[10, -9, -1, 1]),
        field(&[8, -10, -1, 1]),
        field(&[-1, 3, 3, -4, -1, 1]),
    ];
    let drawn: Vec<Field> = (0..16).map(|round| random_field(&mut random, 1 + round % 4)).collect();
    for field in chosen.iter().chain(&drawn) {
        let order = &field.order;
        let of_degree_one = |start: u64| primes_from(start).flat_map(|ell| order.primes_up_to_degree(ell, 1));
        // The first ones include ℓ = 2, ramified primes and conjugates. The last is too large for a byte.
        let primes =
            of_degree_one(2).take(4).chain(of_degree_one(33).take(1)).chain(of_degree_one(128).take(1));
        let smoothings: Vec<Smoothed> = primes.map(|prime| smoothed_at(field, prime)).collect();
        let rational = (0..3)
            .map(|_| Modulus::rational(order, 1 + random.below(24 / field.degree() as u64 + 3)).unwrap());
        let mut moduli: Vec<Modulus> = rational.collect();
        moduli.extend((0..8).flat_map(|_| Modulus::of_norm(order, 1 + random.below(300)).unwrap()));
        let bernoulli = BernoulliEngine::new(Workload::default());
        for group in moduli.into_iter().map(|modulus| RayClassGroup::new(field, modulus).unwrap()) {
            let job = Job::new(&group, 0, Scope::All);
            let wanted = bernoulli.values(&job).unwrap();
            nonzero += usize::from(wanted.iter().any(|value| !value.numer().is_zero()));
            for smoothed in
                smoothings.iter().filter(|smoothed| group.modulus.least % smoothed.prime.prime.p != 0)
            {
                let place =
                    format!("{} modulo {} at {}", order.poly, group.modulus.text, smoothed.prime.prime.text);
                assert_eq!(values_with(smoothed, &job).as_ref(), Ok(&wanted), "{place}");
            }
        }
    }
    assert!(nonzero > 60, "{nonzero}");
}

#[test]
fn the_guards_fire_on_a_corrupted_sum() {
    let field = field(&[-1, -4, 0, 1]);
    let group = RayClassGroup::new(&field, Modulus::rational(&field.order, 17).unwrap()).unwrap();
    let job = Job::new(&group, 0, Scope::All);
    let mut smoothed = smoothed_at(&field, field.order.primes_up_to_degree(7, 1).remove(0));
    assert!(values_with(&smoothed, &job).is_ok());
    smoothed.plans.get_mut().unwrap().as_mut().unwrap()[0].symbols[0].digits[3] ^= 1;
    assert!(matches!(values_with(&smoothed, &job), Err(Error::Unproved(_))));
}

#[test]
fn one_prime_serves_all_the_moduli_ahead_if_one_can() {
    let field = field(&[1, 1, -3, -1, 1]);
    let size = |least: u64| (JobSize::guess(FieldSize::of(&field), 0, least.pow(4), least, Scope::All), 1.0);
    let engine = IntegralEngine::new(Workload::new((1..=12).map(size)), Budget::DEFAULT);
    let ell = |least: u64| engine.prime_for(&field, &size(least).0).unwrap().prime.prime.p;
    assert!((1..=12).all(|least| ell(least) == ell(1)));
    assert_ne!(ell(ell(1)), ell(1));
}
