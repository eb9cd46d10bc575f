//! A tuple of points, by their numbers.

use crate::arith::MAX_DEGREE;

pub(crate) type PointId = u32;

/// Up to n points of one reduced ideal.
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

impl Simplex {
    /// A sorted tuple with one more point at its end, sorted again, and the sign of that. Fails if it has the point.
    pub(super) fn with(&self, point: PointId) -> Option<(Self, i64)> {
        let place = self.binary_search(&point).err()?;
        let mut longer = Self { length: self.length + 1, ..*self };
        longer.points.copy_within(place..self.len(), place + 1);
        longer.points[place] = point;
        Some((longer, if (self.len() - place).is_multiple_of(2) { 1 } else { -1 }))
    }
}

/// Canonical symbols with their multiplicities.
pub(crate) type Chain = Vec<(Simplex, i64)>;
