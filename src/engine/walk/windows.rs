//! The rows (λ·a mod N), one for each residue a, with the scalars λ of the first tile along the row.
//!
//! When those scalars are 1, g, g², ..., the row of a·g is that of a moved by one place. All rows are then windows
//! on a few sequences, which have about N entries together, and not N times the lanes.

use super::Scalars;
use crate::arith::modular::{Reducer, residue};

pub(crate) struct Windows {
    /// The sequences. Lanes beyond those in use see whatever follows.
    pub(crate) residues: Vec<u32>,
    /// Entry a + N/2 + 1 is where the row of a starts, for |a| ≤ N/2 + 1. Zeros pad it to a power of two.
    pub(crate) offsets: Vec<u32>,
}

impl Windows {
    /// The sequences begin with so many zeros, at least a row of them, and only the row of 0 starts at 0. Every row
    /// starts at a multiple of `alignment`, for which each sequence is repeated that often.
    pub(crate) fn new(scalars: &Scalars, zeros: usize, alignment: usize) -> Self {
        let modulus = scalars.modulus;
        let residues = vec![0; zeros];
        let starts = vec![0; modulus as usize];
        let mut layout = Layout { scalars, reducer: Reducer::new(modulus), alignment, residues, starts };
        for a in 1..modulus {
            match scalars.ratio() {
                _ if layout.starts[a as usize] != 0 => {}
                Some(g) => layout.add_orbit(a, g),
                None => layout.add_row(a),
            }
        }
        let half = modulus as i64 / 2 + 1;
        let mut offsets: Vec<u32> =
            (-half..=half).map(|a| layout.starts[residue(a, modulus) as usize]).collect();
        offsets.resize(offsets.len().next_power_of_two(), 0);
        Self { residues: layout.residues, offsets }
    }
}

struct Layout<'a> {
    scalars: &'a Scalars,
    reducer: Reducer,
    alignment: usize,
    residues: Vec<u32>,
    /// By the residue, or 0 while it has no row.
    starts: Vec<u32>,
}

impl Layout<'_> {
    fn add_row(&mut self, a: u64) {
        self.starts[a as usize] = self.residues.len() as u32;
        let tile = &self.scalars.values[..self.scalars.width()];
        self.residues.extend(tile.iter().map(|scalar| self.reducer.reduce(a * scalar) as u32));
        self.residues.resize(self.residues.len().next_multiple_of(self.alignment), 0);
    }

    /// The rows of a, a·g, a·g², ...
    fn add_orbit(&mut self, a: u64, g: u64) {
        let next = |&x: &u32| Some(self.reducer.reduce(u64::from(x) * g) as u32).filter(|&y| y != a as u32);
        let orbit: Vec<u32> = std::iter::successors(Some(a as u32), next).collect();
        for phase in 0..self.alignment.min(orbit.len()) {
            let mut last = 0;
            for (place, &x) in orbit[phase..].iter().enumerate().step_by(self.alignment) {
                self.starts[x as usize] = (self.residues.len() + place) as u32;
                last = place;
            }
            let length = (last + self.scalars.width()).next_multiple_of(self.alignment);
            self.residues.extend(orbit.iter().cycle().skip(phase).take(length));
        }
    }
}
