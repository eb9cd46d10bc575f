//! The part of the partial zeta values that comes from the characters of one conductor g:
//!
//! ```text
//! Z_g(b) = Σ conj(χ(b))·L(χ, −k),    over the primitive χ modulo g.
//! ```
//!
//! It is an integer combination of the ζ_g(b', −k), since Galois permutes those χ. So it is a multiple of 1/w.

use libm::log2;

use super::gamma::{Equation, Gamma, Scales};
use super::ideals::{Primes, Signs};
use super::real::{self, RealCharacter};
use super::sums::{Sums, Wanted, sums};
use super::{cost, rounding, tolerances};
use crate::arith::Int;
use crate::arith::abelian::{Projection, Word};
use crate::arith::ball::{self, Ball};
use crate::arith::complex::Complex;
use crate::arith::fourier::Fourier;
use crate::engine::bounds::denominator_multiple;
use crate::field::{ClassFunction, RayClassGroup};
use crate::runtime::error::{Result, certify};
use crate::runtime::progress::Share;

/// The primitive characters modulo g that do not vanish at −k.
pub(super) struct Characters<'a> {
    group: &'a RayClassGroup<'a>,
    gamma: Gamma,
    /// The quotient of the group that they see.
    pub(super) quotient: Projection,
    /// By their indices in the quotient, each with whether it is real.
    chosen: Vec<(usize, bool)>,
}

impl<'a> Characters<'a> {
    /// Nothing if there are none.
    pub(super) fn new(group: &'a RayClassGroup<'a>, gamma: Gamma) -> Option<Self> {
        let whole = group.group();
        let signs = group.sign_classes();
        let mut unseen = whole.trivial_subgroup();
        for sign in signs {
            unseen.insert(&if gamma.parity() == 0 { sign.clone() } else { whole.sum(sign, &signs[0]) });
        }
        let quotient = unseen.quotient();
        // For each prime power of g, the units that are 1 modulo the next lower power.
        let mut deepest: Vec<Vec<Word>> = vec![Vec::new(); group.modulus.factors.len()];
        for ((factor, level), class) in group.residues.levels().zip(group.residue_classes()) {
            deepest[factor]
                .extend((level + 1 == group.modulus.factors[factor].1).then(|| quotient.apply(class)));
        }
        let seen = &quotient.group;
        let sign = quotient.apply(&signs[0]);
        let choose = |index: usize| {
            let character = seen.element(index);
            let sees = |class: &Word| seen.pairing(&character, class) != 0;
            let is_wanted = usize::from(sees(&sign)) == gamma.parity()
                && deepest.iter().all(|units| units.iter().any(sees));
            is_wanted.then(|| (index, seen.negative(&character) == character))
        };
        let chosen: Vec<(usize, bool)> = (0..seen.order() as usize).filter_map(choose).collect();
        (!chosen.is_empty()).then_some(Self { group, gamma, quotient, chosen })
    }

    pub(super) fn conductor(&self) -> Int {
        &self.group.field.order.discriminant * Int::from(self.group.modulus.norm)
    }

    pub(super) fn volume(&self) -> f64 {
        self.group.field.class_number() as f64 * self.group.field.units.regulator
    }

    /// Z_g, by class number. `source` gives the classes in the quotient.
    pub(super) fn part(&self, source: &dyn Primes, spare: f64, progress: &Share) -> Result<ClassFunction> {
        let w = denominator_multiple(&self.group.field.order, &self.group.modulus, self.gamma.k);
        let attempt = |spare: f64| {
            let balls = self.balls(source, -spare - ball::log2(&w), &progress.rest())?;
            Ok(balls.map(|balls| balls.iter().map(|ball| ball.times(w.clone())).collect()))
        };
        let by_index = rounding::integers(spare, attempt)?;
        let steps: Vec<_> = self.group.numbering.iter().map(|step| step.image(&self.quotient)).collect();
        let indices = self.quotient.group.indices(&self.quotient.group.zero(), &steps);
        Ok(ClassFunction {
            numerators: indices.into_iter().map(|index| by_index[index as usize].clone()).collect(),
            denominator: w,
        })
    }

    /// Z_g on the quotient to about 2^tolerance, unless a root number stays unknown.
    pub(super) fn balls(
        &self,
        source: &dyn Primes,
        tolerance: f64,
        progress: &Share,
    ) -> Result<Option<Vec<Ball>>> {
        let equation = self.equation();
        // The errors of all characters add up, and those of the two parts of a complex ball mix.
        let are_real = self.chosen.iter().all(|(_, is_real)| *is_real);
        let tolerance = tolerance
            - equation.log_factor()
            - log2(self.chosen.len() as f64)
            - if are_real { 0.0 } else { 2.0 };
        let wanted = if are_real {
            tolerances::of_real(self.gamma, tolerance).to_vec()
        } else {
            tolerances::of_complex(equation, tolerance).to_vec()
        };
        let bits = equation.bits(wanted.iter().map(|(_, tolerance)| *tolerance).fold(tolerance, f64::min));
        let fourier = Fourier::new(&self.quotient.group, bits);
        let lvalues = if are_real && cost::prefers_products(equation, tolerance, self.chosen.len() as f64) {
            Some(self.by_products(source, tolerance, progress)?)
        } else {
            self.by_sums(source, &wanted, &fourier, bits, progress)?
        };
        let Some(lvalues) = lvalues else { return Ok(None) };
        let mut conjugates = vec![Complex::ZERO; self.quotient.group.order() as usize];
        self.chosen
            .iter()
            .zip(lvalues)
            .for_each(|(&(index, _), value)| conjugates[index] = value.conjugate());
        Ok(Some(fourier.transform(conjugates).into_iter().map(|value| value.real).collect()))
    }

    fn equation(&self) -> Equation {
        Equation::new(self.gamma, ball::log2(&self.conductor()))
    }

    fn by_products(&self, source: &dyn Primes, tolerance: f64, progress: &Share) -> Result<Vec<Complex>> {
        let value = |&(index, _): &(usize, bool)| {
            let character = RealCharacter {
                source: &Signs::new(source, index),
                gamma: self.gamma,
                conductor: self.conductor(),
                volume: None,
            };
            character
                .ball(tolerance, true, &progress.part(1.0 / self.chosen.len() as f64))
                .map(Complex::of_real)
        };
        self.chosen.iter().map(value).collect()
    }

    fn by_sums(
        &self,
        source: &dyn Primes,
        wanted: &[Wanted],
        fourier: &Fourier,
        bits: i64,
        progress: &Share,
    ) -> Result<Option<Vec<Complex>>> {
        let scales = Scales::new(self.gamma, &self.conductor(), bits);
        let transform = |sums: Sums| {
            (fourier.transform(sums.by_class.into_iter().map(Complex::of_real).collect()), sums.error)
        };
        let sums = sums(source, self.equation(), &scales.reciprocal, wanted, &progress.part(0.9))?;
        let transforms: Vec<(Vec<Complex>, f64)> = sums.into_iter().map(transform).collect();
        let value = |&(index, is_real): &(usize, bool)| {
            let own: Vec<Complex> =
                transforms.iter().map(|(all, error)| all[index].map(|part| part.widened(*error))).collect();
            Ok(self
                .completed(&own, index == 0, is_real)?
                .map(|value| value.map(|part| part * &scales.factor)))
        };
        self.chosen.iter().map(value).collect()
    }

    /// Λ(−k), from the sums of one character in the order in which they were wanted.
    fn completed(&self, sums: &[Complex], is_trivial: bool, is_real: bool) -> Result<Option<Complex>> {
        let of_real = |both: &Ball, psi: &Complex| {
            real::completed(self.gamma, both, &psi.real, is_trivial, Some(self.volume()))
                .map(Complex::of_real)
                .map(Some)
        };
        match sums {
            [left, right, _, psi] if is_real => of_real(&(&left.real + &right.real), psi),
            [left, right, theta, psi] => {
                // W is θ/conj(θ), and also −ψ/conj(ψ).
                let is_consistent = theta.times(&psi.conjugate()).real.holds_zero();
                certify!(is_consistent, "a character has two different root numbers; please report it");
                let roots = theta
                    .over_conjugate()
                    .into_iter()
                    .chain(psi.over_conjugate().map(|root| root.map(|part| -part)));
                let root = roots.min_by(|a, b| a.real.log_radius().total_cmp(&b.real.log_radius()));
                Ok(root.map(|root| left.plus(&root.times(&right.conjugate()))))
            }
            _ => of_real(&sums[0].real, &sums[1]),
        }
    }
}
