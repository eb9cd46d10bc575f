//! The one error type of the crate.

use std::fmt::Display;

/// Why an operation gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is wrong, or past a limit. The message names the cause and the place.
    #[error("{0}")]
    Input(String),
    /// A result could not be proved, so none is given.
    #[error("cannot prove the result: {0}")]
    Unproved(String),
    /// The work failed for a reason outside the input, such as a full disk.
    #[error("{0}")]
    Failed(String),
    /// The work was stopped by a signal, or cancelled.
    #[error("interrupted")]
    Interrupted,
    /// Whoever was reading the output has closed it.
    #[error("the output was closed")]
    OutputClosed,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Puts the place where the error arose before its message.
    pub(crate) fn at(self, place: impl Display) -> Self {
        match self {
            Self::Input(cause) => Self::Input(format!("{place}: {cause}")),
            Self::Unproved(cause) => Self::Unproved(format!("{place}: {cause}")),
            Self::Failed(cause) => Self::Failed(format!("{place}: {cause}")),
            other => other,
        }
    }

    pub(crate) fn io(error: std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::BrokenPipe => Self::OutputClosed,
            _ => Self::Failed(error.to_string()),
        }
    }
}

/// Returns [`Error::Input`] with a formatted message.
macro_rules! reject {
    ($($message:tt)*) => { return Err($crate::runtime::error::Error::Input(format!($($message)*))) };
}

/// Returns [`Error::Unproved`] with a formatted message unless the condition holds.
macro_rules! certify {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::runtime::error::Error::Unproved(format!($($message)*)));
        }
    };
}

pub(crate) use {certify, reject};
