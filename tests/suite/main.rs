//! Tests of the program and of the public API, in one binary.

mod common;

mod building;
mod derived;
mod docs;
mod exports;
#[cfg(unix)]
mod faults;
mod library;
mod lists;
mod refusals;
mod shards;
mod values;
mod verification;
