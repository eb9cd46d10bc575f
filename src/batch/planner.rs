//! Which tasks of which fields this process has still to do, and what they will cost.
//!
//! The tasks of all fields stand in one sequence, field after field. A shard is a stretch of it with an
//! equal share of the estimated cost, so only a field at either end is set up by two shards.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use rustc_hash::FxHashMap;

use super::request::{Request, Target};
use crate::database::store::{Database, StoredField};
use crate::database::synonyms::warn_of_additions;
use crate::engine::{Engines, FieldSize, JobSize, Scope, Workload};
use crate::field::{Field, Modulus, Order};
use crate::input::{Entry, FieldList, Rejections};
use crate::runtime::error::Result;
use crate::runtime::memo::lock;
use crate::runtime::parallel;
use crate::runtime::progress::{Progress, Share};

/// The stored jobs of one field.
#[derive(Default)]
pub(crate) struct Finished(FxHashMap<(String, i64), Scope>);

impl Finished {
    pub(crate) fn read(database: &Database, entry: &Entry) -> Result<Self> {
        Ok(look_up(Some(database), entry)?.1)
    }

    pub(crate) fn has(&self, modulus: &str, k: usize, scope: Scope) -> bool {
        !self.0.is_empty()
            && self.0.get(&(modulus.to_owned(), -(k as i64))).is_some_and(|&stored| stored >= scope)
    }
}

/// The memory for fields that wait between the check of their class numbers and their jobs.
const KEPT_BYTES: u64 = 100_000_000;

/// A field apart from its class group, over n².
const FIELD_BYTES: usize = 1000;

/// The most tasks of a field that stand for all in its workload.
const SAMPLE: u64 = 128;

/// The estimated nanoseconds of the tasks of one field.
pub(crate) struct Costs<'a> {
    request: &'a Request,
    entry: &'a Entry,
    engines: Engines,
    pub(crate) ideals: Vec<Modulus>,
}

impl<'a> Costs<'a> {
    pub(crate) fn new(request: &'a Request, entry: &'a Entry) -> Result<Self> {
        let ideals =
            if request.ideals.is_empty() { Vec::new() } else { request.ideal_moduli(&entry.order()?)? };
        let alone = Self { request, entry, engines: Engines::new(request.engine, request.budget), ideals };
        Ok(Self { engines: alone.engines(None, 0..request.task_count(), &Finished::default()), ..alone })
    }

    /// The engines for those of some tasks that are not finished, by a guess at the field if it is not set up.
    pub(crate) fn engines(&self, field: Option<&Field>, tasks: Range<u64>, finished: &Finished) -> Engines {
        // An odd stride meets even and odd N alike.
        let stride = (tasks.end - tasks.start).div_ceil(SAMPLE) | 1;
        let sample = tasks.rev().step_by(stride as usize).filter(|&task| !self.is_finished(task, finished));
        let size = |task: u64| match field {
            Some(field) => self.size(FieldSize::of(field), task).knowing(|| self.modulus(&field.order, task)),
            None => self.size(self.entry.size(), task),
        };
        let workload = Workload::new(sample.map(|task| (size(task), stride as f64)));
        Engines::for_workload(self.request.engine, self.request.budget, &workload)
    }

    /// The first modulus of a task.
    fn modulus(&self, order: &Order, number: u64) -> Option<Modulus> {
        self.request.moduli(order, &self.ideals, self.request.task(number).1).ok()?.into_iter().next()
    }

    fn size(&self, field: FieldSize, number: u64) -> JobSize {
        let (k, target) = self.request.task(number);
        let (norm, least) = match target {
            Target::Rational(n) => (n.saturating_pow(field.degree as u32), n),
            Target::Ideal(position) => (self.ideals[position].norm, self.ideals[position].least),
            // On average about one ideal has a given norm.
            Target::Norm(norm) => (norm, norm),
        };
        JobSize::guess(field, k, norm, least, self.request.scope)
    }

    /// What the jobs of a field, or those at one s, share goes to the first of them.
    pub(crate) fn of_task(&self, number: u64) -> u64 {
        let offer = self.engines.estimate(&self.size(self.entry.size(), number));
        let cost = offer.map(|offer| offer.cost).unwrap_or_default();
        let per_field = if number == 0 { self.entry.size().nanoseconds() + cost.per_field } else { 0.0 };
        let per_k = if number.is_multiple_of(self.request.target_count()) { cost.per_k } else { 0.0 };
        ((per_field + per_k + cost.per_job) as u64).max(1)
    }

    /// Whether a task is known to be done without setting up its field.
    pub(crate) fn is_finished(&self, number: u64, finished: &Finished) -> bool {
        match self.request.task(number) {
            _ if finished.0.is_empty() => false,
            (k, Target::Rational(n)) => finished.has(&n.to_string(), k, self.request.scope),
            (k, Target::Ideal(position)) => finished.has(&self.ideals[position].text, k, self.request.scope),
            (_, Target::Norm(_)) => false,
        }
    }
}

/// A field with work left.
pub(crate) struct Assignment {
    pub(crate) entry: usize,
    pub(crate) tasks: Range<u64>,
    /// The estimated nanoseconds of those of the tasks that are not finished.
    pub(crate) cost: f64,
}

pub(crate) struct Schedule {
    pub(crate) request: Request,
    pub(crate) list: FieldList,
    pub(crate) assignments: Vec<Assignment>,
    /// The entries whose field is stored without the label that they have.
    pub(super) unlabelled: Vec<usize>,
    /// By entry, fields that were set up to check their class numbers.
    ready: Mutex<FxHashMap<usize, Box<Field>>>,
}

impl Schedule {
    /// Also checks the stated class numbers of this shard's fields.
    pub(crate) fn new(
        request: Request,
        list: FieldList,
        database: Option<&Database>,
        rejections: &mut Rejections,
        progress: &Progress,
    ) -> Result<Self> {
        let mut assignments = Vec::new();
        let mut unlabelled = Vec::new();
        let mut unchecked = Vec::new();
        let mut added = Vec::new();
        let stage = progress.stage("planning");
        let mut cutter = Cutter { share: share(&request, &list)?, position: 0 };
        for (number, entry) in list.entries.iter().enumerate() {
            let (stored, finished) = look_up(database, entry)?;
            let (tasks, cost) = cutter.next_field(&Costs::new(&request, entry)?, &finished);
            let known = stored.as_ref().map(|field| field.record.class_number as u64);
            if !tasks.is_empty() && entry.stated_class_number().is_some_and(|stated| Some(stated) != known) {
                unchecked.push(number);
            }
            added.extend((stored.is_none() && cost > 0.0).then_some(entry));
            if stored.is_some_and(|field| field.record.label.is_empty() && !entry.label().is_empty()) {
                unlabelled.push(number);
            }
            assignments.extend((cost > 0.0).then_some(Assignment { entry: number, tasks, cost }));
            stage.advance(1.0 / list.entries.len() as f64);
        }
        warn_of_additions(added, database)?;
        let mut wrong = Vec::new();
        let mut ready = FxHashMap::default();
        let kept_bytes = AtomicU64::new(0);
        let keep = |_: &Entry, field: Field| {
            let bytes = (field.class_group.bytes() + FIELD_BYTES * field.degree().pow(2)) as u64;
            (kept_bytes.fetch_add(bytes, Ordering::Relaxed) + bytes <= KEPT_BYTES).then(|| Box::new(field))
        };
        let note = |number, checked: Option<Option<Box<Field>>>| {
            match checked {
                Some(field) => ready.extend(field.map(|field| (number, field))),
                None => wrong.push(number),
            }
            Ok(())
        };
        list.with_fields(
            &unchecked,
            progress.stage("checking the stated class numbers"),
            rejections,
            keep,
            note,
        )?;
        assignments.retain(|assignment| wrong.binary_search(&assignment.entry).is_err());
        unlabelled.retain(|number| wrong.binary_search(number).is_err());
        Ok(Self { request, list, assignments, unlabelled, ready: Mutex::new(ready) })
    }

    pub(super) fn take_field(&self, assignment: &Assignment, progress: &Share) -> Result<Field> {
        let ready = lock(&self.ready).remove(&assignment.entry);
        ready.map_or_else(
            || self.list.entries[assignment.entry].field(&progress.uncounted()),
            |field| Ok(*field),
        )
    }

    /// In estimated nanoseconds of one core.
    pub(crate) fn cost(&self) -> f64 {
        self.assignments.iter().map(|assignment| assignment.cost).sum()
    }
}

/// What a database holds of the field of an entry.
fn look_up(database: Option<&Database>, entry: &Entry) -> Result<(Option<StoredField>, Finished)> {
    let Some(database) = database else { return Ok(Default::default()) };
    let Some(field) = database.field(&entry.polynomial().to_string())? else { return Ok(Default::default()) };
    let finished = Finished(database.finished(&field)?);
    Ok((Some(field), finished))
}

/// Goes through the tasks of all fields, and picks those whose middle lies in this shard's share of the cost.
struct Cutter {
    share: Range<u128>,
    /// The cost of the tasks so far.
    position: u128,
}

impl Cutter {
    /// This shard's tasks of the next field, and the cost of those that are not finished.
    fn next_field(&mut self, costs: &Costs, finished: &Finished) -> (Range<u64>, f64) {
        let mut tasks = 0..0;
        let mut cost = 0.0;
        for task in 0..costs.request.task_count() {
            let own = costs.of_task(task);
            if self.share.contains(&(self.position + u128::from(own / 2))) {
                tasks = if tasks.is_empty() { task } else { tasks.start }..task + 1;
                cost += if costs.is_finished(task, finished) { 0.0 } else { own as f64 };
            }
            self.position += u128::from(own);
        }
        (tasks, cost)
    }
}

/// The stretch of the cumulative cost that belongs to this shard.
fn share(request: &Request, list: &FieldList) -> Result<Range<u128>> {
    let index = u128::from(request.shard.index);
    let count = u128::from(request.shard.count);
    if count == 1 {
        return Ok(0..u128::MAX);
    }
    let of_field = |entry: &Entry| {
        Costs::new(request, entry)
            .map(|costs| (0..request.task_count()).map(|task| u128::from(costs.of_task(task))).sum::<u128>())
    };
    let total: u128 = parallel::each(&list.entries, of_field).into_iter().sum::<Result<_>>()?;
    // total/count·index + (total mod count)·index/count, which cannot overflow.
    let cut = |index: u128| total / count * index + total % count * index / count;
    Ok(cut(index - 1)..cut(index))
}
