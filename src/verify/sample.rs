//! A second opinion on random values at s = 0, from the reference engine.

use std::sync::Mutex;

use super::Report;
use super::field_check::{modulus_of, rebuild};
use crate::arith::random::Random;
use crate::engine::{Budget, Choice, Classes, Engines, Job, Kind};
use crate::error::{Error, Result};
use crate::field::RayClassGroup;
use crate::memo::lock;
use crate::progress::Share;
use crate::store::{Database, FieldRecord, StoredJob};

/// What counts as affordable: a second or two for a field, and as much for a value. The reduction grows
/// with the regulator of the totally positive units, which is bounded here for degrees 1 to 5.
const LARGEST_REGULATORS: [f64; 5] = [2.0, 3000.0, 800.0, 200.0, 30.0];
const BUDGET: Budget = Budget { seconds: 2.0, ..Budget::DEFAULT };

pub(crate) fn check(
    database: &Mutex<Database>,
    wanted: u64,
    seed: u64,
    report: &Mutex<Report>,
    stage: &Share,
) -> Result<()> {
    let mut random = Random::new(seed);
    let mut jobs = if wanted == 0 {
        Vec::new()
    } else {
        random_jobs(&lock(database), wanted.min(100_000) as usize * 4 + 16, &mut random)?
    };
    let mut done = 0;
    // Small jobs go first once there are too few to take one value from each; the rest then take more.
    if (jobs.len() as u64) < wanted {
        jobs.sort_by_key(StoredJob::rows);
    }
    for (position, job) in jobs.iter().enumerate() {
        if done == wanted {
            continue;
        }
        let field = rebuild(&job.field).map_err(|error| error.at(job.name()))?;
        let (engine, group) = (
            Engines::new(Choice::Only(Kind::Reference), BUDGET),
            RayClassGroup::new(&field, modulus_of(&field, job)?)?,
        );
        let (rows, quota) = (job.rows() as u64, (wanted - done).div_ceil((jobs.len() - position) as u64));
        let first = random.below(rows);
        let classes = (0..rows).map(|i| (first + i) % rows);
        for class in classes.take(quota as usize) {
            let share = stage.part(1.0 / wanted as f64);
            let one = Job {
                group: &group,
                k: 0,
                classes: Classes::One(group.class_numbered(class)),
                progress: &share,
            };
            let right = match engine.compute(&one) {
                Err(Error::Input(_)) => break,
                other => other?.values.remove(0),
            };
            lock(database).for_each_value(job.id, (class as i64, class as i64), |_, stored| {
                if stored != right {
                    lock(report).fault(format_args!(
                        "{}, class {class}: stored {stored}, but the reference engine gives {right}",
                        job.name()
                    ));
                }
                done += 1;
                Ok(())
            })?;
        }
    }
    lock(report).sampled = done;
    Ok(())
}

fn is_affordable(field: &FieldRecord) -> bool {
    LARGEST_REGULATORS.iter().zip(1..).any(|(&largest, degree)| {
        let index =
            f64::from(1 << (degree - 1)) * field.class_number as f64 / field.narrow_class_number as f64;
        degree == field.degree && field.regulator * index <= largest
    })
}

/// Up to `count` of the jobs at s = 0 in affordable fields, all equally likely, in random order.
fn random_jobs(database: &Database, count: usize, random: &mut Random) -> Result<Vec<StoredJob>> {
    let (mut chosen, mut seen) = (Vec::new(), 0);
    database.for_each_field(|field| {
        if !is_affordable(&field.record) {
            return Ok(());
        }
        database.for_each_job(&field, |job| {
            if job.s == 0 {
                seen += 1;
                let (place, last) = (random.below(seen) as usize, chosen.len());
                chosen.push(job);
                chosen.swap(place.min(last), last);
                chosen.truncate(count);
            }
            Ok(())
        })
    })?;
    Ok(chosen)
}
