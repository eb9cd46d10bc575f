//! The bad entries of a list: collected, and then refused together or skipped.

use crate::runtime::error::{Error, Result, reject};

/// The most bad entries, and the most notices, that are shown.
pub(crate) const SHOWN: usize = 50;

/// The bad entries found so far.
pub(crate) struct Rejections {
    skip: bool,
    shown: Vec<String>,
    count: usize,
}

impl Rejections {
    pub(crate) fn new(skip: bool) -> Self {
        Self { skip, shown: Vec::new(), count: 0 }
    }

    /// Counts an input error, and passes any other on.
    pub(crate) fn add(&mut self, error: Error) -> Result<()> {
        let Error::Input(message) = error else { return Err(error) };
        self.count += 1;
        if self.count <= SHOWN {
            self.shown.push(message);
        }
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Whether looking further would show nothing more.
    pub(crate) fn is_full(&self) -> bool {
        !self.skip && self.count > SHOWN
    }

    /// For a command that cannot skip any.
    pub(crate) fn refuse_first(self) -> Result<()> {
        self.shown.into_iter().next().map_or(Ok(()), |first| Err(Error::Input(first)))
    }

    /// Reports them: as an error, unless they are to be skipped.
    pub(crate) fn finish(self) -> Result<()> {
        let entries = if self.count == 1 { "entry" } else { "entries" };
        match &self.shown[..] {
            [] => {}
            shown if self.skip => {
                shown.iter().for_each(|message| tracing::warn!("{message}"));
                tracing::warn!("skipped {} invalid {entries}", self.count);
            }
            [only] => reject!("{only}"),
            shown => {
                let count =
                    if self.is_full() { format!("more than {SHOWN}") } else { self.count.to_string() };
                reject!("{count} bad entries; --skip-invalid goes on without them\n{}", shown.join("\n"));
            }
        }
        Ok(())
    }
}
