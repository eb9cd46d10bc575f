//! Linear forms modulo N, from their small coordinates in the reduced ideals.
//!
//! A *frame* is the basis of the forms on Λ that belongs to one reduced ideal. Each is a small matrix away from
//! that of the ideal through which it was reached, so all are found modulo N with no large number.

use super::Points;
use crate::arith::modular::Reducer;
use crate::arith::{Int, MAX_DEGREE, Matrix};
use crate::field::reduced::ReducedId;
use crate::field::residue::{Coordinates, coordinates_modulo};
use crate::runtime::error::{Error, Result};

/// Its coordinates times `transition` are those of the frame `parent`, or else on the basis dual to that of Λ.
struct Frame {
    parent: Option<usize>,
    transition: Matrix,
}

pub(crate) struct Frames {
    frames: Vec<Frame>,
    /// For each reduced ideal that has a frame, its position.
    positions: Vec<usize>,
}

impl Frames {
    /// The frames of some reduced ideals, and of those through which they were reached.
    pub(crate) fn new(points: &Points, ideals: impl Iterator<Item = ReducedId>) -> Self {
        let mut is_needed = vec![false; points.anchors.len()];
        ideals.for_each(|ideal| is_needed[ideal] = true);
        for (ideal, anchor) in points.anchors.iter().enumerate().rev() {
            if let Some(parent) = anchor.parent {
                is_needed[points[parent].ideal] |= is_needed[ideal];
            }
        }
        let mut frames = Vec::new();
        let mut positions = vec![0; is_needed.len()];
        for (ideal, anchor) in points.anchors.iter().enumerate().filter(|(ideal, _)| is_needed[*ideal]) {
            positions[ideal] = frames.len();
            let parent = anchor.parent.map(|id| positions[points[id].ideal]);
            frames.push(Frame { parent, transition: points.transition_of_forms(anchor) });
        }
        Self { frames, positions }
    }

    /// The dual bases. With them `modulo` takes n linear maps by their values on the basis of Λ, and gives their values at vectors.
    pub(crate) fn dual(&self) -> Self {
        let dual = |frame: &Frame| Frame {
            parent: frame.parent,
            transition: frame.transition.inverse().0.transpose(),
        };
        Self { frames: self.frames.iter().map(dual).collect(), positions: self.positions.clone() }
    }

    /// The frames on the multiples of β, modulo N. Row j of `multiples` is ω_j·β on the basis of Λ.
    pub(crate) fn modulo(&self, multiples: &Matrix, modulus: u64) -> FramesModulo<'_> {
        let degree = multiples.height();
        let reducer = Reducer::new(modulus);
        let bases = multiples.transpose().rows().map(|row| coordinates_modulo(row, modulus)).collect();
        let mut all = FramesModulo { positions: &self.positions, degree, reducer, bases };
        for frame in &self.frames {
            let parent = frame.parent.map_or(0, |parent| parent + 1);
            for row in frame.transition.rows() {
                all.bases.push(all.combine(parent, row.iter().map(|x| all.residue(x))));
            }
        }
        all
    }
}

pub(crate) struct FramesModulo<'a> {
    positions: &'a [usize],
    degree: usize,
    reducer: Reducer,
    /// The n forms of the basis dual to that of Λ, and then those of each frame.
    bases: Vec<Coordinates>,
}

impl FramesModulo<'_> {
    /// A form w, given in the frame of a reduced ideal, as the map y ↦ Tr(w·y·β) on the coordinates of y ∈ O_K.
    pub(crate) fn form(&self, ideal: ReducedId, coordinates: impl Iterator<Item = i32>) -> Coordinates {
        self.combine(self.positions[ideal] + 1, coordinates.map(i64::from))
    }

    /// The same, for coordinates of any size.
    pub(crate) fn of_integers(&self, ideal: ReducedId, coordinates: &[Int]) -> Coordinates {
        self.combine(self.positions[ideal] + 1, coordinates.iter().map(|x| self.residue(x)))
    }

    /// A number of at most 32 bits that is congruent to x.
    fn residue(&self, x: &Int) -> i64 {
        x.to_i64()
            .filter(|&small| i32::try_from(small).is_ok())
            .unwrap_or_else(|| x.residue(self.reducer.modulus) as i64)
    }

    #[inline]
    fn combine(&self, basis: usize, factors: impl Iterator<Item = i64>) -> Coordinates {
        // Ten products of 2^31 with a residue below N < 2^24 are less than 2^35·N < 2^59 in size.
        let n = self.degree;
        let offset = (self.reducer.modulus << 35) as i64;
        let mut sums = [offset; MAX_DEGREE];
        for (factor, form) in factors.zip(&self.bases[basis * n..][..n]) {
            sums[..n].iter_mut().zip(form).for_each(|(sum, &y)| *sum += factor * y as i64);
        }
        std::array::from_fn(|i| if i < n { self.reducer.reduce(sums[i] as u64) } else { 0 })
    }
}

/// The coordinates of a form in its frame. Those of a short vector are at most about √D.
pub(crate) fn small_coordinates(coordinates: &[Int]) -> Result<Vec<i32>> {
    let small: Option<_> = coordinates.iter().map(|x| i32::try_from(x.to_i64()?).ok()).collect();
    small.ok_or_else(|| Error::Unproved("a vector of the chain has a coordinate above 2^31".into()))
}
