//! Primitive points of Λ* with τ_1 > 0, and tuples of them, up to translation by units.
//!
//! Each view has one fixed point w of Λ* behind it: the one through which it was first reached. A
//! point u of the view stands for w·u. A tuple is made canonical by looking at it from one of its own
//! points, so two tuples differ by a unit exactly when their canonical forms are equal.

use rustc_hash::FxHashMap;

use crate::arith::{Int, MAX_DEGREE, Matrix, make_primitive, sort_with_sign};
use crate::field::atlas::{Atlas, View, ViewId};
use crate::field::{Ideal, Order, Position};

pub(crate) type PointId = u32;

/// Up to n points of one view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Simplex {
    points: [PointId; MAX_DEGREE],
    length: u8,
}

impl std::ops::Deref for Simplex {
    type Target = [PointId];
    fn deref(&self) -> &[PointId] {
        &self.points[..self.length.into()]
    }
}

impl std::ops::DerefMut for Simplex {
    fn deref_mut(&mut self) -> &mut [PointId] {
        &mut self.points[..self.length.into()]
    }
}

impl FromIterator<PointId> for Simplex {
    fn from_iter<I: IntoIterator<Item = PointId>>(points: I) -> Self {
        let mut simplex = Self::default();
        for point in points {
            simplex.points[usize::from(simplex.length)] = point;
            simplex.length += 1;
        }
        simplex
    }
}

pub(crate) struct Point {
    pub(crate) view: ViewId,
    pub(crate) coordinates: Vec<Int>,
    /// The view from this point.
    pub(crate) target: ViewId,
    pub(crate) position: Position,
    /// Takes coordinates in `view` to those of the quotient by this point in `target`.
    division: Option<Matrix>,
}

/// The fixed point w behind a view.
pub(crate) struct Anchor {
    /// The point of an earlier view that is w. The first view has none.
    pub(crate) parent: Option<PointId>,
    /// The point 1 of the view itself.
    origin: PointId,
    /// The sign of Norm(w).
    pub(crate) norm_sign: i64,
}

/// A tuple seen from one of its points.
pub(crate) struct Canonical {
    /// Sorted, which puts that point first.
    pub(crate) simplex: Simplex,
    /// The same points in the order in which they were given.
    pub(crate) unsorted: Simplex,
    pub(crate) permutation_sign: i64,
    /// The point, as it was given.
    pub(crate) viewpoint: PointId,
}

pub(crate) struct Points<'a> {
    pub(crate) order: &'a Order,
    pub(crate) atlas: Atlas,
    pub(crate) anchors: Vec<Anchor>,
    /// Takes coordinates in the first view to those in the basis dual to that of Λ.
    pub(crate) entry: Matrix,
    points: Vec<Point>,
    ids: FxHashMap<(ViewId, Vec<Int>), PointId>,
    quotients: FxHashMap<(PointId, PointId), PointId>,
}

impl std::ops::Index<PointId> for Points<'_> {
    type Output = Point;
    fn index(&self, id: PointId) -> &Point {
        &self.points[id as usize]
    }
}

impl<'a> Points<'a> {
    pub(crate) fn new(order: &'a Order, lattice: &Ideal) -> Self {
        let (mut atlas, outside) =
            (Atlas::default(), View::of_dual(lattice.basis().times(&order.trace_form)));
        let (w, first) = atlas.enter(order, &outside);
        let w = if order.position(&w).sign(0) < 0 { w.negative() } else { w };
        let entry = outside.transition_from(order, &w, &atlas[first]);
        let (ids, quotients) = Default::default();
        let mut points =
            Self { order, atlas, anchors: Vec::new(), entry, points: Vec::new(), ids, quotients };
        points.anchor(None, order.position(&w).norm_sign());
        points
    }

    /// Records the newest view. Its origin gets a smaller id than its other points.
    fn anchor(&mut self, parent: Option<PointId>, norm_sign: i64) {
        let view = self.anchors.len();
        self.anchors.push(Anchor { parent, origin: self.points.len() as PointId, norm_sign });
        self.intern(view, self.atlas[view].origin(), Some(view));
    }

    /// The point on the line through a nonzero vector of a view.
    pub(crate) fn point(&mut self, view: ViewId, coordinates: Vec<Int>) -> PointId {
        self.intern(view, coordinates, None)
    }

    fn intern(&mut self, view: ViewId, mut coordinates: Vec<Int>, target: Option<ViewId>) -> PointId {
        make_primitive(&mut coordinates);
        let key = (view, coordinates);
        if let Some(&id) = self.ids.get(&key) {
            return id;
        }
        let (id, mut coordinates) = (self.points.len() as PointId, key.1.clone());
        self.ids.insert(key, id);
        let u = self.atlas[view].element(&coordinates);
        let mut position = self.order.position(&u);
        if position.sign(0) < 0 {
            coordinates.iter_mut().for_each(|x| *x = -&*x);
            position.negative ^= (1 << self.order.degree()) - 1;
        }
        let target = target.unwrap_or_else(|| self.atlas.step(self.order, view, &u));
        self.points.push(Point { view, coordinates, target, position, division: None });
        if target == self.anchors.len() {
            self.anchor(Some(id), self.anchors[view].norm_sign * position.norm_sign());
        }
        id
    }

    /// The matrix that takes coordinates in the target of a point to those in its own view.
    pub(crate) fn multiplication(&self, id: PointId) -> Matrix {
        let (point, view) = (&self[id], &self.atlas[self[id].view]);
        view.transition_from(self.order, &view.element(&point.coordinates), &self.atlas[point.target])
    }

    /// The point a/b in the view from b.
    fn quotient(&mut self, a: PointId, b: PointId) -> PointId {
        if b == self.anchors[self[b].view].origin {
            return a;
        }
        if a == b {
            return self.anchors[self[b].target].origin;
        }
        if let Some(&known) = self.quotients.get(&(a, b)) {
            return known;
        }
        let division =
            self.points[b as usize].division.take().unwrap_or_else(|| self.multiplication(b).inverse().0);
        let quotient =
            self.intern(self[b].target, division.apply(&self[a].coordinates), Some(self[a].target));
        self.points[b as usize].division = Some(division);
        self.quotients.insert((a, b), quotient);
        quotient
    }

    /// The least of the sorted tuples seen from the points with the earliest view.
    pub(crate) fn canonical(&mut self, simplex: &Simplex) -> Canonical {
        let earliest = simplex.iter().map(|&id| self[id].target).min();
        let mut best: Option<Canonical> = None;
        for &viewpoint in simplex.iter() {
            if Some(self[viewpoint].target) == earliest {
                let unsorted: Simplex = simplex.iter().map(|&id| self.quotient(id, viewpoint)).collect();
                let mut simplex = unsorted;
                let permutation_sign = sort_with_sign(&mut simplex);
                if best.as_ref().is_none_or(|best| simplex < best.simplex) {
                    best = Some(Canonical { simplex, unsorted, permutation_sign, viewpoint });
                }
            }
        }
        best.expect("a simplex has a point")
    }

    pub(crate) fn matrix(&self, simplex: &Simplex) -> Matrix {
        Matrix::from_rows(self.order.degree(), simplex.iter().map(|&id| &self[id].coordinates))
    }
}
