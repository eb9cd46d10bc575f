//! The short vectors of a lattice, by the search of Fincke and Pohst. It is in floats, and so only suggests.

use crate::arith::{Int, Matrix};

/// A vector x ≠ 0 with x·gram·x ≤ bound that passes a test. The basis should be reduced.
pub(crate) fn find(gram: &Matrix, bound: f64, passes: impl Fn(&[Int]) -> bool) -> Option<Vec<Int>> {
    let n = gram.height();
    // The form is Σ_i form[i][i]·(x_i + Σ_{j>i} form[i][j]·x_j)².
    let mut form: Vec<Vec<f64>> = gram.rows().map(|row| row.iter().map(Int::to_f64).collect()).collect();
    for i in 0..n {
        let (row, below) = form[i..].split_first_mut().expect("a row");
        for (j, other) in (i + 1..).zip(below) {
            let factor = row[j] / row[i];
            (j..n).for_each(|l| other[l] -= factor * row[l]);
            row[j] = factor;
        }
    }
    search(&form, &mut vec![0; n], n, bound * (1.0 + 1e-9) + 1e-6, &passes)
}

/// Fills the coordinates below `known`.
fn search(
    form: &[Vec<f64>],
    x: &mut [i64],
    known: usize,
    room: f64,
    passes: &dyn Fn(&[Int]) -> bool,
) -> Option<Vec<Int>> {
    let Some(i) = known.checked_sub(1) else {
        let vector: Vec<Int> = x.iter().map(|&c| c.into()).collect();
        return (x.iter().any(|&c| c != 0) && passes(&vector)).then_some(vector);
    };
    let centre = -(known..x.len()).map(|j| form[i][j] * x[j] as f64).sum::<f64>();
    let reach = (room.max(0.0) / form[i][i]).sqrt();
    ((centre - reach).ceil() as i64..=(centre + reach).floor() as i64).find_map(|c| {
        x[i] = c;
        search(form, x, i, room - form[i][i] * (c as f64 - centre).powi(2), passes)
    })
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn the_root_lattice_a4_has_twenty_roots() {
        let (gram, count) =
            (Matrix::from_fn(4, 4, |i, j| Int::from([2, -1, 0, 0][i.abs_diff(j)])), Cell::new(0));
        assert_eq!(find(&gram, 2.0, |_| count.replace(count.get() + 1) == 20), None);
        assert_eq!(count.get(), 20);
    }
}
