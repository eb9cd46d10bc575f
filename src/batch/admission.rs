//! The checks of every field against the request and the limits, before any work.

use super::request::{Request, Target};
use crate::engine::cost::{FieldSize, JobSize};
use crate::error::{Result, reject};
use crate::field::{Field, LEAST_INTEGER_LIMIT, Order, RayClassGroup};
use crate::input::{FieldList, ListOptions, Rejections, Source};

/// How many of the largest moduli of each kind are examined closely. Every job is checked again when
/// its turn comes.
const EXAMINED: usize = 8;

/// Reads the lists of a build, without the entries that go into `rejections`.
pub(crate) fn read_fields(
    request: &Request,
    sources: impl Iterator<Item = Result<Source>>,
    options: ListOptions,
    rejections: &mut Rejections,
) -> Result<FieldList> {
    check_count(request, 1)?;
    for (flag, ranges) in [("--N", &request.rational), ("--norm", &request.norms)] {
        match ranges.bounds() {
            Some((least, _)) if least < 1 => {
                reject!("{flag} {least}: the range must be of positive integers")
            }
            Some((_, greatest)) if greatest as u64 > LEAST_INTEGER_LIMIT => {
                reject!("{flag} {greatest} is past the limit of {LEAST_INTEGER_LIMIT}")
            }
            _ => {}
        }
    }
    let list = FieldList::read(sources, options, &|order| check_field(request, order), rejections)?;
    check_count(request, list.entries.len() as u64)?;
    Ok(list)
}

fn check_count(request: &Request, fields: u64) -> Result<()> {
    let jobs = request.task_count().saturating_mul(fields);
    if jobs > request.limits.jobs {
        reject!(
            "{jobs} jobs are past the limit of {}; narrow the range, or raise the limit with --max-jobs",
            request.limits.jobs
        );
    }
    Ok(())
}

fn check_field(request: &Request, order: Order) -> Result<()> {
    let (size, k) = (FieldSize::of(&order), request.ks.iter().copied().max().unwrap_or(0));
    let ideals = request.ideal_moduli(&order)?;
    // Most requests pass even with as many classes as there are residues and signs, 16 times over.
    let is_clear = |norm: u64, least: u64| {
        let classes = norm as f64 * f64::from(16 << size.degree);
        norm <= crate::field::NORM_LIMIT
            && request.limits.check_size(size, JobSize { k, norm, least, orbit: None }, classes).is_ok()
    };
    let largest = |ranges: &crate::input::Ranges| {
        ranges.iter().rev().take(EXAMINED).map(|n| n as u64).collect::<Vec<_>>()
    };
    let rational = largest(&request.rational)
        .into_iter()
        .filter(|&n| !is_clear(n.saturating_pow(size.degree as u32), n));
    let typed = (0..ideals.len()).filter(|&i| !is_clear(ideals[i].norm, ideals[i].least));
    let norms = largest(&request.norms).into_iter().filter(|&norm| !is_clear(norm, norm));
    let mut doubtful = Vec::new();
    for target in
        rational.map(Target::Rational).chain(typed.map(Target::Ideal)).chain(norms.map(Target::Norm))
    {
        doubtful.extend(request.moduli(&order, &ideals, target)?);
    }
    if doubtful.is_empty() {
        return Ok(());
    }
    let field = Field::new(order)?;
    doubtful.into_iter().try_for_each(|modulus| {
        request.limits.check_job(&RayClassGroup::new(&field, modulus)?, k, request.scope).map(drop)
    })
}
