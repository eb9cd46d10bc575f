//! Real L-functions for the commands. Unlike a [`NumberField`](super::NumberField), they find the units only if an engine
//! needs them.

use super::Options;
use crate::arith::Rational;
use crate::engine::DirichletProduct;
use crate::field::{AbelianField, Order, QuadraticCharacter};
use crate::input::Ranges;
use crate::input::limits::{check_either_side, check_zeta_s};
use crate::lseries::critical::{RealValue, is_critical};
use crate::lseries::real::RealSeries;
use crate::lseries::zeta::{across, rational_part, reflected};
use crate::runtime::error::{Result, reject};
use crate::runtime::parallel;
use crate::runtime::progress::Share;

/// The values of [`NumberField::zeta`](super::NumberField::zeta) at the same arguments for many fields.
pub(crate) struct ZetaValues {
    arguments: Vec<i64>,
    /// The k whose ζ_K(−k) costs the most.
    hardest: usize,
    options: Options,
}

impl ZetaValues {
    pub(crate) fn new(arguments: &Ranges, options: Options) -> Result<Self> {
        let ks: Vec<usize> = arguments.iter().map(check_zeta_s).collect::<Result<_>>()?;
        let hardest = ks.into_iter().filter(|k| k % 2 == 1).max().unwrap_or(0);
        Ok(Self { arguments: arguments.iter().collect(), hardest, options })
    }

    /// It is an input error if the field is past a limit.
    pub(crate) fn admit(&self, order: &Order) -> Result<()> {
        RealSeries::new(order, None, self.options.method(), 1).admit(self.hardest)
    }

    /// Each argument with its value, for one of so many fields.
    pub(crate) fn of(&self, order: &Order, fields: usize, progress: &Share) -> Result<Vec<(i64, Rational)>> {
        let zeta = RealSeries::new(order, None, self.options.method(), fields);
        self.at_each(&|s, share| rational_part(&zeta, s, share), progress)
    }

    /// The same for a real abelian field of any degree and discriminant.
    pub(crate) fn of_abelian(
        &self,
        field: &AbelianField,
        degree: usize,
        progress: &Share,
    ) -> Result<Vec<(i64, Rational)>> {
        let zeta = DirichletProduct::new(field.characters.clone());
        self.options.method().budget.admit(zeta.estimate(self.hardest))?;
        let discriminant = field.discriminant();
        let value = |s: i64, share: &Share| {
            Ok(across(zeta.value(reflected(s)? as usize, share)?, s, degree, &discriminant))
        };
        self.at_each(&value, progress)
    }

    fn at_each(
        &self,
        value: &(dyn Fn(i64, &Share) -> Result<Rational> + Sync),
        progress: &Share,
    ) -> Result<Vec<(i64, Rational)>> {
        let each = 1.0 / self.arguments.len() as f64;
        parallel::each(&self.arguments, |&s| Ok((s, value(s, &progress.part(each))?))).into_iter().collect()
    }
}

/// The values of [`NumberField::quadratic_lvalue`](super::NumberField::quadratic_lvalue) at several arguments.
pub(crate) struct QuadraticValues {
    pub(crate) values: Vec<(i64, RealValue)>,
    /// As `RealSeries::on_generators` gives them.
    pub(crate) generators: Option<Vec<(String, bool)>>,
}

impl QuadraticValues {
    /// No value is computed unless all are within the limits.
    pub(crate) fn new(
        order: &Order,
        character: &QuadraticCharacter,
        arguments: &[i64],
        options: &Options,
    ) -> Result<Self> {
        let series = RealSeries::new(order, Some(character), options.method(), 1);
        let degree = order.degree();
        if let Some(s) = arguments.iter().find(|&&s| s > 0 && !is_critical(degree, character.negative, s)) {
            reject!(
                "s = {s} is positive and not critical: the character must have its parity at every real place"
            );
        }
        arguments.iter().try_for_each(|&s| series.admit(check_either_side(s)?))?;
        let conductor = &order.discriminant * character.conductor_norm();
        options.watched(|progress| {
            let value = |&s: &i64| {
                let value =
                    series.value(check_either_side(s)?, &progress.part(1.0 / arguments.len() as f64))?;
                Ok((s, RealValue::new(value, s, degree, conductor.clone())))
            };
            let values = arguments.iter().map(value).collect::<Result<_>>()?;
            Ok(Self { values, generators: series.on_generators(&progress.rest())? })
        })
    }
}
