//! Reduced ideals: a lattice of K, divided by one of its own short vectors.
//!
//! For a point w of a fractional ideal L, the quotient I = L/w is a fractional ideal that contains 1. Two
//! points give the same I exactly when they differ by a unit. When w is a shortest vector for some weights
//! on the embeddings, I is *reduced*, and has small coordinates however large w is. So a walk through L can
//! be made in small steps u ∈ I, I ↦ I/u, and never needs the coordinates of w. We keep the word for any
//! short w, shortest or not.
//!
//! The trace dual of I lies in the inverse different. Its Hermite form identifies I.

use rustc_hash::FxHashMap;

use crate::arith::float_lll::{FloatLattice, Reals};
use crate::arith::hermite::{hermite_form, hermite_of_product};
use crate::arith::{Int, Matrix, lll};
use crate::field::order::{Element, Order};

pub(crate) type ReducedId = usize;

/// A fractional ideal I that contains 1, with a reduced basis.
pub(crate) struct ReducedIdeal {
    /// The basis of the dual of I, on ω*.
    pub(crate) dual: Matrix,
    /// `index` times the basis of I, on ω.
    pub(crate) basis: Matrix,
    /// The index of O_K in I.
    pub(crate) index: Int,
}

impl ReducedIdeal {
    /// The reduced ideal with exactly this dual basis.
    pub(crate) fn of_dual(dual: Matrix) -> Self {
        let (inverse, index) = dual.inverse();
        Self { basis: inverse.transpose(), dual, index }
    }

    /// The same with a reduced basis, from any basis of the dual that floats can reduce.
    pub(super) fn with_short_basis(order: &Order, dual: &Matrix) -> Self {
        let mut lattice = embed(dual, &order.embeddings().dual);
        lattice.reduce();
        Self::of_dual(lattice.transform().times(dual))
    }

    /// The lattice with this dual, on some basis, and a short element of it.
    pub(super) fn with_short_element(order: &Order, dual: Matrix) -> (Self, Element) {
        // The dual has far smaller entries, and once it is reduced the basis is nearly so, whatever its size.
        if suits_floats(&dual) {
            let ideal = Self::with_short_basis(order, &dual);
            let element = ideal.short_element_by_floats(order);
            return (ideal, element);
        }
        let ideal = Self::of_dual(dual);
        let element = ideal.short_element(order);
        (ideal, element)
    }

    pub(crate) fn element(&self, coordinates: &[Int]) -> Element {
        Element::new(self.basis.apply(coordinates), self.index.clone())
    }

    /// The coordinates of 1.
    pub(crate) fn origin(&self) -> Vec<Int> {
        self.dual.rows().map(|row| row[0].clone()).collect()
    }

    /// The basis of I under the embeddings.
    pub(crate) fn lattice(&self, order: &Order) -> FloatLattice {
        let mut lattice = embed(&self.basis, &order.embeddings().basis);
        lattice.scale_columns(&[1.0 / self.index.to_f64(); crate::arith::MAX_DEGREE][..order.degree()]);
        lattice
    }

    /// A short element of I, whatever the size of the basis.
    fn short_element(&self, order: &Order) -> Element {
        if suits_floats(&self.basis) {
            return self.short_element_by_floats(order);
        }
        let gram = self.basis.times(&order.trace_form).times_transpose(&self.basis);
        self.element(&lll::reducing_transform(&gram)[0])
    }

    fn short_element_by_floats(&self, order: &Order) -> Element {
        let mut lattice = self.lattice(order);
        lattice.reduce();
        self.element(&lattice.integer_coordinates(lattice.shortest()))
    }

    /// The matrix that takes the coordinates of y in `target` = I/u to those of y·u in I.
    pub(crate) fn transition_from(&self, order: &Order, u: &Element, target: &Self) -> Matrix {
        let scale = &target.index * &u.denominator;
        target
            .basis
            .times(&order.multiplication(&u.numerator))
            .times_transpose(&self.dual)
            .map(|x| x / &scale)
    }

    /// The Hermite form of the dual of I/u, for a nonzero u ∈ I.
    pub(crate) fn step(&self, order: &Order, u: &Element) -> Matrix {
        let of_any_size = || {
            hermite_form(
                self.dual.times_transpose(&order.multiplication(&u.numerator)).map(|x| x / &u.denominator),
            )
        };
        hermite_of_product(&self.dual, &u.numerator, &order.table, &u.denominator).unwrap_or_else(of_any_size)
    }
}

/// In reducing a basis, floats lose about as many bits as its entries have.
fn suits_floats(basis: &Matrix) -> bool {
    basis.entries().iter().all(|x| x.bits() <= 36)
}

fn embed(rows: &Matrix, basis: &[Reals]) -> FloatLattice {
    let n = basis.len();
    FloatLattice::new(n, n, |i, t| rows[i].iter().zip(basis).map(|(c, row)| c.to_f64() * row[t]).sum())
}

/// The reduced ideals met so far, each stored once.
#[derive(Default)]
pub(crate) struct ReducedIdeals {
    ideals: Vec<ReducedIdeal>,
    ids: FxHashMap<Matrix, ReducedId>,
}

impl ReducedIdeals {
    /// The reduced ideal whose dual has this Hermite form.
    fn intern(&mut self, order: &Order, hermite: Matrix) -> ReducedId {
        *self.ids.entry(hermite).or_insert_with_key(|hermite| {
            self.ideals.push(ReducedIdeal::with_short_basis(order, hermite));
            self.ideals.len() - 1
        })
    }

    /// The quotient of a reduced ideal by its point u.
    pub(crate) fn step(&mut self, order: &Order, from: ReducedId, u: &Element) -> ReducedId {
        self.intern(order, self.ideals[from].step(order, u))
    }

    /// A short point u of any lattice, and the quotient by it.
    pub(crate) fn enter(&mut self, order: &Order, outside: &ReducedIdeal) -> (Element, ReducedId) {
        let u = outside.short_element(order);
        let ideal = self.intern(order, outside.step(order, &u));
        (u, ideal)
    }
}

impl std::ops::Index<ReducedId> for ReducedIdeals {
    type Output = ReducedIdeal;
    fn index(&self, id: ReducedId) -> &ReducedIdeal {
        &self.ideals[id]
    }
}
