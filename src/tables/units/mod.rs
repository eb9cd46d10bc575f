//! The table of Brumer–Stark units. A task is one modulus, or all of one norm, with one typed prime or all primes over one p.

mod typeset;

use std::f64::consts::PI;
use std::sync::Arc;

use self::typeset::{entries, folded};
use super::cell::{Cell, Key};
use super::moduli::{Moduli, Target};
use super::rows::{Forecast, Rows};
use super::schema::{Answer, Column, Kind, Means, Row, Schema};
use super::table::{Table, Task, Work};
use super::view::{Finished, View};
use crate::engine::{IntegralSize, Method};
use crate::field::{Modulus, Order, Prime};
use crate::input::{Entry, IdealText, Signature};
use crate::padic::{Base, Known, UnitRequest};
use crate::runtime::error::{Error, Result};
use crate::runtime::memo::Memo;
use crate::runtime::progress::Share;

pub(crate) static UNITS: Schema = Schema {
    view: "brumer_stark_units",
    table: "unit_rows",
    command: "brumer-stark",
    columns: &[
        Column::LABEL,
        Column { heading: "", ..Column::DEGREE },
        Column::DISCRIMINANT,
        Column { heading: "$K$", ..Column::POLYNOMIAL },
        Column::key("modulus", Kind::Ideal, "$f$"),
        Column::key("prime", Kind::Ideal, "$P$"),
        Column::key("smooth", Kind::Ideal, "$T$"),
        Column::value("class_field_degree", Kind::Integer, "$h$"),
        Column::value("roots_of_unity", Kind::Integer, "$w$"),
        Column::value("orders", Kind::Formula, ""),
        Column { typeset: Some(folded), ..Column::value("coefficients", Kind::Formula, "unit").long() },
    ],
    caption: "The minimal polynomials of Brumer--Stark units over $K=\\mathbf{Q}(x)$ at the prime $P$, for the modulus $f$ and smoothed at $T$ if that is given. The class \
              field has the degree $h$, and $w$ roots of unity",
    gp: r#"\\ zetadb_polynomial(row) is that in X of p^k times the unit, for its greatest order k. So it is integral, as
\\ rnfinit(nfinit(zetadb_get(row, "polynomial")), zetadb_polynomial(row)) needs.
zetadb_variable = varhigher("X", 'x);
zetadb_polynomial(row) = my(c = zetadb_get(row, "coefficients"), d = zetadb_get(row, "prime")[1][1]^vecmax(zetadb_get(row, "orders"))); Pol(vector(#c, i, c[i] * d^(i - 1)), zetadb_variable);
"#,
    signature: Signature::TotallyReal,
    takes_abelian: false,
    broken_identity,
    recompute,
};

/// The positive orders of a typical unit together, over the size √(D·Norm(f))/π^n of an L(χ, 0).
const ORDERS_RATE: f64 = 3.0;

/// A typical smoothing prime.
const TYPICAL_NORM: u64 = 11;

/// The levels among which a shard's guess takes the cheapest.
const GUESSED_LEVELS: usize = 8;

pub(crate) struct Units {
    pub(crate) moduli: Moduli,
    pub(crate) typed: Vec<IdealText>,
    /// The p of the other primes.
    pub(crate) below: Vec<u64>,
    pub(crate) smoothing: Option<IdealText>,
    pub(crate) method: Method,
    /// By polynomial, what `check_list` has found of the first field with rows.
    pub(crate) checked: Memo<String, Arc<Known>>,
}

impl Units {
    fn prime_count(&self) -> u64 {
        (self.typed.len() + self.below.len()) as u64
    }

    /// Those of a task that no earlier task has.
    fn primes(&self, order: &Order, task: u64) -> Result<Vec<Arc<Prime>>> {
        let position = (task % self.prime_count()) as usize;
        let typed =
            self.typed.iter().take(position + 1).map(|text| UnitRequest::prime(&text.modulus(order)?));
        let mut earlier: Vec<Arc<Prime>> = typed.collect::<Result<_>>()?;
        let mut primes = match position.checked_sub(self.typed.len()) {
            None => Vec::from_iter(earlier.pop()),
            Some(position) => order.primes_over(self.below[position]).to_vec(),
        };
        primes.retain(|prime| earlier.iter().all(|other| other.ideal != prime.ideal));
        Ok(primes)
    }

    /// Each pair of a task, or why it has no unit.
    fn requests(&self, order: &Order, task: u64) -> Result<Vec<Result<Key>>> {
        let moduli = self.moduli.sorted_at(order, task / self.prime_count())?;
        let smoothing = self.smoothing.as_ref().map(|text| text.modulus(order)).transpose()?;
        let primes = self.primes(order, task)?;
        let key = |modulus: &Modulus, prime: &Arc<Prime>| {
            UnitRequest::new(modulus.clone(), prime.clone(), smoothing.as_ref())?;
            Ok(vec![
                Cell::text(&modulus.text),
                Cell::text(&prime.text),
                smoothing.as_ref().map(|own| Cell::text(&own.text)).unwrap_or_default(),
            ])
        };
        Ok(moduli.iter().flat_map(|modulus| primes.iter().map(move |prime| key(modulus, prime))).collect())
    }

    /// The first unit of a field, or else why its first pair has none. It may have no pair.
    fn first(&self, order: &Order) -> Result<Option<Result<Key>>> {
        let mut refusal = None;
        for task in 0..self.task_count() {
            for request in self.requests(order, task)? {
                match request {
                    Ok(key) => return Ok(Some(Ok(key))),
                    Err(error) => refusal = refusal.or(Some(Err(error))),
                }
            }
        }
        Ok(refusal)
    }
}

impl Table for Units {
    fn view(&self) -> View {
        View::Rows(&UNITS)
    }

    fn method(&self) -> Method {
        self.method
    }

    fn task_count(&self) -> u64 {
        self.moduli.count().saturating_mul(self.prime_count())
    }

    fn check(&self) -> Result<()> {
        self.moduli.check()
    }

    /// With one modulus, each typed prime must have its unit. Otherwise a pair that has none is left out.
    fn admit(&self, order: Order, _: &Share) -> Result<()> {
        self.moduli.typos.check(&order, self.moduli.ideals.iter().chain(&self.smoothing));
        self.method.budget.admit_field(&order)?;
        for task in 0..self.typed.len().max(1) as u64 {
            let requests = self.requests(&order, task)?;
            requests
                .into_iter()
                .filter(|_| self.moduli.is_single() && !self.typed.is_empty())
                .try_for_each(|request| request.map(drop))?;
        }
        Ok(())
    }

    fn warn(&self) {
        self.moduli.typos.warn();
    }

    fn needs_units(&self) -> bool {
        true
    }

    fn check_list(&self, entries: &[Entry], is_strict: bool, progress: &Share) -> Result<()> {
        let mut refusal = entries.first().map(|_| Error::Input("no ideal has a norm of --norm".into()));
        for entry in entries {
            let order = entry.order()?;
            match self.first(&order)? {
                Some(Ok(key)) if is_strict => {
                    let known = self.checked.get(entry.polynomial().to_string(), Arc::default);
                    return request(&order, &key)?
                        .cost(&Base::new(&order, self.method, &known), progress)
                        .map(drop);
                }
                Some(Ok(_)) => return Ok(()),
                Some(Err(error)) => refusal = Some(error.at("no unit is left")),
                None => {}
            }
        }
        refusal.map_or(Ok(()), Err)
    }

    fn plan(&self, entry: &Entry, _: usize, finished: &Finished, visit: &mut dyn FnMut(Task)) -> Result<()> {
        let order = entry.order()?;
        let field = entry.size();
        for task in 0..self.task_count() {
            let norm = match self.moduli.target(task / self.prime_count()) {
                Target::Rational(n) => (0..field.degree).map(|_| n as f64).product(),
                Target::Ideal(position) => self.moduli.typed(&order)?[position].norm as f64,
                Target::Norm(norm) => norm as f64,
            };
            let lvalue = (field.discriminant as f64 * norm).sqrt() / libm::pow(PI, field.degree as f64);
            let digits = (ORDERS_RATE * lvalue) as usize + 1;
            let guess = |prime: &Arc<Prime>| {
                let size = IntegralSize { field, prime, norm, ell: TYPICAL_NORM, digits: Some(digits) };
                (1..=GUESSED_LEVELS)
                    .map(|level| size.cost(level).per_job)
                    .fold(self.method.budget.seconds * 1e9, f64::min)
            };
            let is_stored =
                |request: &Result<Key>| request.as_ref().map_or(true, |key| finished.get(key).is_some());
            let is_finished = !finished.is_empty() && self.requests(&order, task)?.iter().all(is_stored);
            visit(Task::of_rows(self.primes(&order, task)?.iter().map(guess).sum(), is_finished));
        }
        Ok(())
    }

    fn work(&self, work: &Work) -> Result<()> {
        let known = self.checked.peek(&work.entry.polynomial().to_string()).unwrap_or_default();
        let field = known.field.try_get((), || work.field().map(Arc::new))?;
        work.entry.confirm(&field)?;
        let is_single = work.fields == 1 && self.task_count() == 1;
        work.rows(
            &UNITS,
            &FieldUnits {
                table: self,
                base: Base::new(&field.order, self.method, &known),
                is_single,
                progress: work.progress,
            },
        )
    }
}

struct FieldUnits<'a> {
    table: &'a Units,
    base: Base<'a>,
    is_single: bool,
    progress: &'a Share,
}

impl Rows for FieldUnits<'_> {
    fn keys(&self, task: u64) -> Result<Vec<Key>> {
        Ok(self.table.requests(self.base.order, task)?.into_iter().flatten().collect())
    }

    fn forecast(&self, _: u64, keys: &[Key], double_check: bool) -> Result<Forecast> {
        let mut forecast = Forecast { costs: Vec::new(), characters: 0.0 };
        for key in keys {
            let request = request(self.base.order, key)?;
            let (cost, digits) = request.cost(&self.base, self.progress)?;
            forecast.costs.extend([cost].repeat(1 + usize::from(double_check)));
            forecast.characters += (digits * self.base.order.degree()) as f64
                * (request.prime.p as f64).log10()
                / keys.len() as f64;
        }
        Ok(forecast)
    }

    fn compute(&self, _: u64, keys: &[Key], progress: &Share) -> Result<Vec<Result<Answer>>> {
        let each = 1.0 / keys.len() as f64;
        Ok(keys.iter().map(|key| answer(&self.base, key, "", self.is_single, &progress.part(each))).collect())
    }
}

fn request(order: &Order, key: &[Cell]) -> Result<UnitRequest> {
    let ideal = |cell: &Cell| cell.as_str().parse::<IdealText>()?.modulus(order);
    let smoothing = Some(&key[2]).filter(|cell| **cell != Cell::Empty).map(ideal).transpose()?;
    UnitRequest::new(ideal(&key[0])?, UnitRequest::prime(&ideal(&key[1])?)?, smoothing.as_ref())
}

fn answer(base: &Base, key: &[Cell], avoided: &str, explains: bool, progress: &Share) -> Result<Answer> {
    let unit = request(base.order, key)?.solve(base, avoided, progress)?;
    unit.triviality().iter().filter(|_| explains).for_each(|reason| tracing::warn!("{reason}"));
    let orders: Vec<String> = unit.orders.iter().map(i64::to_string).collect();
    let [orders, coefficients] =
        [orders, unit.texts(base.order)].map(|entries| Cell::text(format!("[{}]", entries.join(","))));
    let values = vec![
        Cell::integer(unit.class_field_degree),
        Cell::integer(unit.roots_of_unity),
        orders,
        coefficients,
    ];
    Ok(Answer { values, method: unit.method.into() })
}

fn recompute(row: &Row, means: &Means) -> Result<Answer> {
    let order = View::Rows(&UNITS).entry(row.polynomial())?.order()?;
    answer(
        &Base::new(&order, means.method, &Known::default()),
        &row.key(),
        &row.method,
        false,
        means.progress,
    )
}

fn broken_identity(row: &Row) -> Option<&'static str> {
    let coefficients = entries(row.get("coefficients"));
    let degree = coefficients.len() as i64 - 1;
    let is_palindromic = coefficients == ["1", "-1"] || coefficients.iter().eq(coefficients.iter().rev());
    let divides = degree > 0 && row.number("class_field_degree") % degree == 0;
    (!(is_palindromic && divides))
        .then_some("the polynomial is not palindromic, of a degree that divides that of the class field")
}
