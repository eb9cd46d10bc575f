//! What the two p-adic tables share. A task is one conductor, or all of one norm, at one p.
//!
//! A key is the name of θ, the twist and p, and then what is asked of that character. A row is computed from its key alone.

use std::sync::Arc;

use super::characters::Characters;
use super::subject::{Setting, Subject};
use crate::arith::factor::totient;
use crate::engine::{Cost, Method};
use crate::field::Order;
use crate::input::{Entry, quadratic_character};
use crate::padic::{Branches, Chi, Known, guess_nanoseconds, twist_count};
use crate::runtime::error::{Result, reject};
use crate::runtime::memo::Memo;
use crate::runtime::progress::Share;
use crate::tables::cell::{Cell, Key};
use crate::tables::moduli::Target;
use crate::tables::rows::{Forecast, Rows};
use crate::tables::schema::{Answer, Column, Kind, Means, Row, Schema};
use crate::tables::table::{Table, Task, Work};
use crate::tables::view::{Finished, View};

/// The cells of a key up to the end of the name, and up to p.
const NAME: usize = 4;
const CHARACTER: usize = 6;

/// The most rows of one task.
const MOST_ROWS: usize = 1_000_000;

/// The columns that both tables start with, and the one that they end with.
pub(super) const FIRST_COLUMNS: [Column; 10] = [
    Column::LABEL,
    Column { heading: "", ..Column::DEGREE },
    Column::DISCRIMINANT,
    Column::POLYNOMIAL,
    Column::key("sqrt", Kind::Formula, "$\\delta$").long(),
    Column::key("conductor", Kind::Ideal, "$f$"),
    Column::key("character", Kind::Formula, "$\\theta$"),
    Column::key("order", Kind::Integer, ""),
    Column::key("twist", Kind::Integer, "$j$"),
    Column::key("p", Kind::Integer, "$p$"),
];
pub(super) const REAL_POLYNOMIAL: Column = Column::value("real_polynomial", Kind::Formula, "$K$").long();

/// Those, with a table's own between them.
pub(super) const fn columns<const N: usize>(own: &[Column]) -> [Column; N] {
    assert!(N == FIRST_COLUMNS.len() + own.len() + 1);
    let mut all = [REAL_POLYNOMIAL; N];
    let (first, rest) = all.split_at_mut(FIRST_COLUMNS.len());
    first.copy_from_slice(&FIRST_COLUMNS);
    rest.split_at_mut(own.len()).0.copy_from_slice(own);
    all
}

/// What is asked of each character.
pub(crate) trait Questions: Send + Sync {
    fn schema(&self) -> &'static Schema;

    /// The rest of the keys, for a θ of an order.
    fn endings(&self, order: u64, p: u64) -> Vec<Key>;

    /// About how many nodes one character needs.
    fn nodes(&self) -> usize;

    /// The length of the values of a row, for each power of z.
    fn characters(&self, p: u64) -> f64;

    fn costs(&self, chi: &Chi, endings: &[&[Cell]]) -> Result<Vec<Cost>>;

    /// The values for each ending.
    fn answers(&self, chi: &Chi, endings: &[&[Cell]], progress: &Share) -> Result<Vec<Vec<Cell>>>;
}

pub(crate) struct PadicTable {
    characters: Characters,
    questions: Box<dyn Questions>,
    method: Method,
    /// By polynomial, what `check_list` has found of the first field with rows.
    checked: Memo<String, Arc<Known>>,
}

impl PadicTable {
    pub(crate) fn new(characters: Characters, questions: Box<dyn Questions>, method: Method) -> Self {
        Self { characters, questions, method, checked: Memo::default() }
    }

    fn has_characters(&self) -> bool {
        self.characters.sqrt.is_some() || self.characters.conductors.count() > 0
    }

    fn check_signature(&self, entry: &Entry) -> Result<()> {
        if entry.is_cm && self.has_characters() {
            reject!(
                "{} is a CM field, which stands for a character of its own; give its real subfield",
                entry.polynomial()
            );
        }
        Ok(())
    }

    fn with_field(
        &self,
        entry: &Entry,
        fields: usize,
        known: &Known,
        progress: &Share,
        work: &mut dyn FnMut(&FieldRows) -> Result<()>,
    ) -> Result<()> {
        let setting = Setting { sqrt: self.characters.sqrt.as_deref(), method: self.method, fields, known };
        self.check_signature(entry)?;
        Subject::with(entry, setting, &mut |subject| work(&FieldRows { table: self, subject, progress }))
    }

    /// About the norm of the conductors of a target.
    fn norm(&self, entry: &Entry, target: u64) -> f64 {
        let conductors = &self.characters.conductors;
        match (conductors.count() > 0).then(|| conductors.target(target)) {
            Some(Target::Rational(n)) => (0..entry.degree()).map(|_| n as f64).product(),
            Some(Target::Norm(norm)) => norm as f64,
            _ => entry.relative_norm(),
        }
    }
}

impl Table for PadicTable {
    fn view(&self) -> View {
        View::Rows(self.questions.schema())
    }

    fn method(&self) -> Method {
        self.method
    }

    fn task_count(&self) -> u64 {
        self.characters.target_count().saturating_mul(self.characters.primes.len() as u64)
    }

    fn check(&self) -> Result<()> {
        self.characters.conductors.check()
    }

    fn admit(&self, order: Order, _: &Share) -> Result<()> {
        let conductors = &self.characters.conductors;
        conductors.typos.check(&order, &conductors.ideals);
        conductors.typed(&order)?;
        let character = self.characters.sqrt.as_ref().map(|delta| quadratic_character(&order, delta));
        character.transpose().map(drop).map_err(|error| error.at("--sqrt"))
    }

    fn warn(&self) {
        self.characters.conductors.typos.warn();
    }

    fn check_list(&self, entries: &[Entry], is_strict: bool, progress: &Share) -> Result<()> {
        entries.iter().try_for_each(|entry| self.check_signature(entry))?;
        if entries.is_empty() || !(is_strict || self.has_characters() || self.characters.twists.count() > 0) {
            return Ok(());
        }
        for entry in entries {
            let known = Arc::new(Known::default());
            let mut has_rows = false;
            self.with_field(entry, entries.len(), &known, progress, &mut |rows| {
                for task in (0..self.task_count()).rev() {
                    let keys = rows.keys(task)?;
                    has_rows = !keys.is_empty();
                    if has_rows {
                        let place = format!("field {}", entry.polynomial());
                        return is_strict
                            .then(|| rows.forecast(task, &keys, false))
                            .transpose()
                            .map(drop)
                            .map_err(|error| error.at(place));
                    }
                }
                Ok(())
            })?;
            if has_rows {
                self.checked.get(entry.polynomial().to_string(), || known);
                return Ok(());
            }
        }
        reject!(
            "no character is left: it must be primitive for its conductor, and have the parity of its --twist at every real place"
        )
    }

    fn plan(&self, entry: &Entry, fields: usize, _: &Finished, visit: &mut dyn FnMut(Task)) -> Result<()> {
        let is_odd = entry.is_cm || self.has_characters();
        for target in 0..self.characters.target_count() {
            for &p in &self.characters.primes {
                let twists = self.characters.twists.count().clamp(1, twist_count(p) / 2);
                let least = if is_odd && twists == 1 { 0 } else { twist_count(p) as usize - 1 };
                let weights = (least..).step_by(twist_count(p) as usize).take(self.questions.nodes());
                let guess = guess_nanoseconds(
                    entry.size(),
                    self.norm(entry, target),
                    p,
                    weights,
                    twists,
                    (self.method, fields),
                );
                visit(Task::of_rows(guess, false));
            }
        }
        Ok(())
    }

    fn work(&self, work: &Work) -> Result<()> {
        let known = self.checked.peek(&work.entry.polynomial().to_string()).unwrap_or_default();
        self.with_field(work.entry, work.fields, &known, work.progress, &mut |rows| {
            work.rows(self.questions.schema(), rows)
        })
    }
}

struct FieldRows<'a, 'b> {
    table: &'a PadicTable,
    subject: &'a Subject<'b>,
    progress: &'a Share,
}

impl Rows for FieldRows<'_, '_> {
    fn keys(&self, task: u64) -> Result<Vec<Key>> {
        let characters = &self.table.characters;
        let primes = characters.primes.len() as u64;
        let p = characters.primes[(task % primes) as usize];
        let mut keys = Vec::new();
        for (name, is_odd) in characters.of_target(self.subject, task / primes, self.progress)? {
            let twists = characters.twists(p, is_odd);
            let order = name[NAME - 1].as_i64().unwrap_or(1) as u64;
            let endings = if twists.is_empty() { Vec::new() } else { self.table.questions.endings(order, p) };
            if keys.len() + twists.len() * endings.len() > MOST_ROWS {
                reject!(
                    "p = {p} has more rows than the limit of {MOST_ROWS}; narrow --twist, --order or --s"
                );
            }
            for twist in twists {
                keys.extend(
                    endings.iter().map(|ending| {
                        [&name[..], &[Cell::integer(twist), Cell::integer(p)], ending].concat()
                    }),
                );
            }
        }
        Ok(keys)
    }

    fn forecast(&self, _: u64, keys: &[Key], double_check: bool) -> Result<Forecast> {
        let questions = &self.table.questions;
        let mut costs = Vec::new();
        for_each_chi(self.subject, keys, "", self.progress, &mut |chi, endings| {
            costs.extend(questions.costs(&chi?, endings)?.repeat(1 + usize::from(double_check)));
            Ok(())
        })?;
        let number = |position: usize| keys[0][position].as_i64().unwrap_or(1) as u64;
        let powers = totient(number(NAME - 1));
        Ok(Forecast { costs, characters: powers as f64 * questions.characters(number(CHARACTER - 1)) })
    }

    fn compute(&self, _: u64, keys: &[Key], progress: &Share) -> Result<Vec<Result<Answer>>> {
        answers(&*self.table.questions, self.subject, keys, "", progress)
    }
}

/// Takes a character, or why there is none, with the endings of its keys.
type Visitor<'a> = &'a mut dyn FnMut(Result<Chi>, &[&[Cell]]) -> Result<()>;

/// The keys have one p. The twists go one after the other, so that the first finds the values that the others share.
fn for_each_chi(
    subject: &Subject,
    keys: &[Key],
    avoided: &str,
    progress: &Share,
    visit: Visitor,
) -> Result<()> {
    let number = |key: &Key, position: usize| key[position].as_i64().unwrap_or_default() as u64;
    let are_of_one_chi = |a: &Key, b: &Key| a[..CHARACTER] == b[..CHARACTER];
    for of_conductor in keys.chunk_by(|a, b| a[1] == b[1]) {
        let sharing = of_conductor.chunk_by(are_of_one_chi).count();
        for of_theta in of_conductor.chunk_by(|a, b| a[..NAME] == b[..NAME]) {
            let theta = subject.theta(&of_theta[0][..NAME], progress)?;
            let branches = Branches::new(&theta, number(&of_theta[0], CHARACTER - 1), sharing, progress)?;
            for of_chi in of_theta.chunk_by(are_of_one_chi) {
                let endings: Vec<&[Cell]> = of_chi.iter().map(|key| &key[CHARACTER..]).collect();
                visit(Chi::new(&branches, number(&of_chi[0], NAME), avoided, progress), &endings)?;
            }
        }
    }
    Ok(())
}

fn answers(
    questions: &dyn Questions,
    subject: &Subject,
    keys: &[Key],
    avoided: &str,
    progress: &Share,
) -> Result<Vec<Result<Answer>>> {
    let mut all = Vec::new();
    for_each_chi(subject, keys, avoided, progress, &mut |chi, endings| {
        let share = progress.part(endings.len() as f64 / keys.len() as f64);
        match chi.and_then(|chi| Ok((questions.answers(&chi, endings, &share)?, chi.method()))) {
            Ok((found, method)) => all.extend(found.into_iter().map(|mut values| {
                values.push(subject.real_polynomial.clone());
                Ok(Answer { values, method: method.clone().into() })
            })),
            Err(error) => all.extend(endings.iter().map(|_| Err(error.clone()))),
        }
        Ok(())
    })?;
    Ok(all)
}

/// From nodes that the row's method has not used.
pub(super) fn recompute(questions: &dyn Questions, row: &Row, means: &Means) -> Result<Answer> {
    let entry = View::Rows(row.schema).entry(row.polynomial())?;
    let sqrt = Some(row.get("sqrt").as_str()).filter(|sqrt| !sqrt.is_empty());
    let setting = Setting { sqrt, method: means.method, fields: means.fields, known: &Known::default() };
    let mut found = Vec::new();
    Subject::with(&entry, setting, &mut |subject| {
        answers(questions, subject, &[row.key()], &row.method, means.progress).map(|all| found = all)
    })?;
    found.remove(0)
}
