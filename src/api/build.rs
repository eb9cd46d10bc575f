//! Building a database.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use super::{Options, ranges};
use crate::batch::{self, MOST_JOBS, Request, Shard};
use crate::engine::Scope;
use crate::error::{Error, reject};
use crate::input::limits::check_s;
use crate::input::{IdealText, ListOptions, Source};
use crate::parallel;
use crate::progress::guarded;
use crate::store::Journal;

/// What `zetadb build` does: every job of some fields, moduli and values of s that a database lacks. Start from
/// [`Build::default`], and set fields.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("zeta.db");
/// let mut build = zetadb::Build::default();
/// build.lists.push("paper".into());
/// build.rational_moduli.push(1..=3);
/// assert_eq!(build.run(&path)?.jobs, 36);
///
/// let mut filter = zetadb::Filter::default();
/// (filter.discriminants, filter.rational_moduli) = (vec![49..=49], vec![3..=3]);
/// assert_eq!(zetadb::Database::open(&path)?.values(&filter)?[0].value.to_string(), "2/3");
/// # Ok::<(), zetadb::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Build {
    /// Files of fields, or the names of built-in lists such as `cubic`.
    pub lists: Vec<PathBuf>,
    /// Single fields, by polynomial or name.
    pub fields: Vec<String>,
    /// The N of the moduli N·O_K.
    pub rational_moduli: Vec<RangeInclusive<i64>>,
    /// Ideals as moduli.
    pub moduli: Vec<String>,
    /// The norms of which every ideal is a modulus.
    pub norms: Vec<RangeInclusive<i64>>,
    /// The arguments s ≤ 0. If there are none, it is s = 0.
    pub s: Vec<RangeInclusive<i64>>,
    /// Whether only class 0 is wanted.
    pub principal_only: bool,
    /// Whether a second engine must confirm each job.
    pub double_check: bool,
    /// Whether to go on without the bad entries of a list.
    pub skip_invalid: bool,
    /// The threads that compute, or 0 for every core.
    pub threads: usize,
    /// The engine, the limits of each job, and the monitor.
    pub options: Options,
}

/// What a [`Build`] has added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BuildReport {
    /// A job is one field, one modulus and one s.
    pub jobs: u64,
    /// The values.
    pub rows: u64,
}

impl Build {
    /// Computes and stores the jobs. Each is stored whole or not at all, so the same build resumes after any error.
    ///
    /// # Errors
    /// If the input is wrong or past a limit, before anything is written; if it is cancelled; if the file cannot be written;
    /// or, after all others are done, if any job has failed.
    pub fn run(&self, database: impl AsRef<Path>) -> Result<BuildReport, Error> {
        let (path, progress, request) = (database.as_ref(), &self.options.monitor.0, self.request()?);
        let sources = self
            .lists
            .iter()
            .map(|path| Source::open(path))
            .chain(self.fields.iter().map(|text| Ok(Source::argument(text))));
        let options = ListOptions { skip_invalid: self.skip_invalid, ..ListOptions::default() };
        let pool = parallel::pool(self.threads).build().map_err(parallel::cannot_start)?;
        let schedule =
            pool.install(|| guarded(|| Ok(batch::plan(request, sources, options, path, progress)?.0)))?;
        let outcome = guarded(|| batch::run(schedule, pool, path, Journal::WriteAhead, progress))?;
        outcome.check().map(|()| BuildReport { jobs: outcome.jobs, rows: outcome.rows })
    }

    fn request(&self) -> Result<Request, Error> {
        if self.lists.is_empty() && self.fields.is_empty() {
            reject!("a build needs a field");
        }
        if self.rational_moduli.is_empty() && self.moduli.is_empty() && self.norms.is_empty() {
            reject!("a build needs a modulus");
        }
        let (method, s) = (self.options.method(), if self.s.is_empty() { &[0..=0] } else { &self.s[..] });
        Ok(Request {
            rational: ranges(&self.rational_moduli)?,
            ideals: self
                .moduli
                .iter()
                .map(|text| IdealText::of_flag("the modulus")(text))
                .collect::<Result<_, _>>()?,
            norms: ranges(&self.norms)?,
            ks: ranges(s)?.iter().rev().map(check_s).collect::<Result<_, _>>()?,
            scope: if self.principal_only { Scope::Principal } else { Scope::All },
            engine: method.engine,
            double_check: self.double_check,
            shard: Shard { index: 1, count: 1 },
            budget: method.budget,
            most_jobs: MOST_JOBS,
        })
    }
}
