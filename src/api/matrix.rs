//! Integer matrices, as the paper writes them.

use std::fmt;

use num_bigint::BigInt;

use crate::arith::{Int, Matrix};
use crate::input::matrix::{columns, columns_text};
use crate::runtime::error::{Error, reject};

/// An integer matrix with at least one row and one column. It parses and prints as in GP.
///
/// ```
/// use zetadb::IntegerMatrix;
///
/// let matrix: IntegerMatrix = "[1,2;3,4]".parse()?;
/// assert_eq!(matrix, IntegerMatrix::from_rows([[1, 2], [3, 4]])?);
/// assert_eq!(matrix.rows()[1][0], 3.into());
/// # Ok::<(), zetadb::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IntegerMatrix {
    /// Its rows are our columns.
    pub(super) transpose: Matrix,
}

impl IntegerMatrix {
    /// The matrix with these rows.
    ///
    /// # Errors
    /// If it is empty, or its rows differ in length.
    pub fn from_rows<T: Into<BigInt>>(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Result<Self, Error> {
        let rows: Vec<Vec<Int>> =
            rows.into_iter().map(|row| row.into_iter().map(|x| Int::from(x.into())).collect()).collect();
        let width = rows.first().map_or(0, Vec::len);
        if width == 0 || rows.iter().any(|row| row.len() != width) {
            reject!("a matrix needs rows of one length, and at least one entry");
        }
        Ok(Self { transpose: Matrix::from_rows(width, rows).transpose() })
    }

    /// The entries, row by row.
    pub fn rows(&self) -> Vec<Vec<BigInt>> {
        self.transpose
            .transpose()
            .rows()
            .map(|row| row.iter().map(super::convert::big_integer).collect())
            .collect()
    }

    pub(super) fn of_columns(columns: &Matrix) -> Self {
        Self { transpose: columns.clone() }
    }
}

impl std::str::FromStr for IntegerMatrix {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Self { transpose: columns(text)? })
    }
}

impl fmt::Display for IntegerMatrix {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&columns_text(&self.transpose))
    }
}
