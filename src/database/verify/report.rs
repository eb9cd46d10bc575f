//! What a check has found.

use std::collections::BTreeMap;

/// The most faults that are kept for the report.
const LISTED_FAULTS: usize = 200;

/// What was checked, what was not, and what is wrong.
#[derive(Default)]
pub(crate) struct Report {
    pub(crate) fields: u64,
    pub(crate) jobs: u64,
    pub(crate) rows: u64,
    pub(crate) relations: u64,
    pub(crate) integral_rows: u64,
    /// Jobs that only have class 0, to which no identity applies.
    pub(crate) principal_only: u64,
    /// Complete jobs with no stored divisor of their modulus.
    pub(crate) without_divisor: u64,
    pub(crate) recorded_failures: u64,
    pub(crate) sampled: u64,
    /// How many of those each engine recomputed.
    pub(crate) sampled_by: BTreeMap<&'static str, u64>,
    pub(crate) fault_count: u64,
    pub(crate) faults: Vec<String>,
}

impl Report {
    pub(super) fn fault(&mut self, fault: impl ToString) {
        self.fault_count += 1;
        if self.faults.len() < LISTED_FAULTS {
            self.faults.push(fault.to_string());
        }
    }
}
