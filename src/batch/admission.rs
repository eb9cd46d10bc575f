//! The checks of every field against the request and the limits, before any work.

use std::path::Path;

use super::planner::Schedule;
use super::request::{Request, Target};
use crate::database::store::Database;
use crate::engine::{Engines, FieldSize, Job, JobSize};
use crate::field::{Field, Modulus, NORM_LIMIT, Order, RayClassGroup};
use crate::input::{FieldList, ListOptions, Ranges, Rejections, Source, Typos, check_positive};
use crate::runtime::error::{Result, reject};
use crate::runtime::progress::{Progress, Share};

/// The most jobs in one command, unless a flag raises it.
pub(crate) const MOST_JOBS: u64 = 100_000_000;

/// How many of the largest moduli of each kind are examined closely. Every job is checked again when
/// its turn comes.
const EXAMINED: usize = 8;

/// Reads and checks all that a build is asked for, and finds the work that is left. The database is returned if it exists.
pub(crate) fn plan(
    request: Request,
    sources: impl Iterator<Item = Result<Source>>,
    options: ListOptions,
    path: &Path,
    progress: &Progress,
) -> Result<(Schedule, Option<Database>)> {
    let mut rejections = Rejections::new(options.skip_invalid);
    Database::exists(path)?;
    let list = read_fields(&request, sources, options, &mut rejections, progress)?;
    let database = Database::open_if_present(path)?;
    let schedule = Schedule::new(request, list, database.as_ref(), &mut rejections, progress)?;
    rejections.finish()?;
    if schedule.list.entries.is_empty() {
        reject!("no valid field is left");
    }
    Ok((schedule, database))
}

/// Reads the lists of a build, without the entries that go into `rejections`.
fn read_fields(
    request: &Request,
    sources: impl Iterator<Item = Result<Source>>,
    options: ListOptions,
    rejections: &mut Rejections,
    progress: &Progress,
) -> Result<FieldList> {
    check_count(request, 1)?;
    check_engine(request)?;
    check_positive("--N", &request.rational)?;
    check_positive("--norm", &request.norms)?;
    let typos = Typos::default();
    let check = |order: Order, share: &Share| {
        typos.check(&order, &request.ideals);
        check_field(request, order, share)
    };
    let list = FieldList::read(sources, options, &check, rejections, progress)?;
    typos.warn();
    check_count(request, list.entries.len() as u64)?;
    Ok(list)
}

/// An engine that cannot do the smallest job at some s is refused once, and not for each field.
fn check_engine(request: &Request) -> Result<()> {
    let engines = Engines::new(request.engine, request.budget);
    let smallest = |k: usize| JobSize::guess(FieldSize::guess(1, 1), k, 1, 1, request.scope);
    request.ks.iter().try_for_each(|&k| engines.estimate(&smallest(k)).map(drop))
}

fn check_count(request: &Request, fields: u64) -> Result<()> {
    let jobs = request.task_count().saturating_mul(fields);
    if jobs > request.most_jobs {
        reject!(
            "{jobs} jobs are past the limit of {}; narrow the range, or raise the limit with --max-jobs",
            request.most_jobs
        );
    }
    Ok(())
}

fn check_field(request: &Request, order: Order, progress: &Share) -> Result<()> {
    let engines = Engines::new(request.engine, request.budget);
    let k = request.ks.iter().copied().max().unwrap_or(0);
    request.budget.admit_field(&order)?;
    let doubtful = doubtful_moduli(request, &engines, &order, k)?;
    if doubtful.is_empty() {
        return Ok(());
    }
    let field = Field::new(order, progress)?;
    for modulus in doubtful {
        engines.admit(&Job::new(&RayClassGroup::new(&field, modulus)?, k, request.scope))?;
    }
    Ok(())
}

/// The examined moduli that might be past the budget. For most requests there are none, and then the field need
/// not be set up.
fn doubtful_moduli(request: &Request, engines: &Engines, order: &Order, k: usize) -> Result<Vec<Modulus>> {
    let size = FieldSize::of_order(order);
    let ideals = request.ideal_moduli(order)?;
    let is_doubtful = |norm: u64, least: u64| {
        norm > NORM_LIMIT || !engines.can_afford(&JobSize::generous(size, k, norm, least))
    };
    let largest = |ranges: &Ranges| ranges.iter().rev().take(EXAMINED).map(|n| n as u64).collect::<Vec<_>>();
    let rational = largest(&request.rational)
        .into_iter()
        .filter(|&n| is_doubtful(n.saturating_pow(size.degree as u32), n));
    let typed = (0..ideals.len()).filter(|&i| is_doubtful(ideals[i].norm, ideals[i].least));
    let norms = largest(&request.norms).into_iter().filter(|&norm| is_doubtful(norm, norm));
    let targets =
        rational.map(Target::Rational).chain(typed.map(Target::Ideal)).chain(norms.map(Target::Norm));
    Ok(targets.map(|target| request.moduli(order, &ideals, target)).collect::<Result<Vec<_>>>()?.concat())
}
