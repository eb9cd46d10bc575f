//! The plan of an ideal class for one prime 𝔩: its chain in Λ itself, with a table for each symbol.
//!
//! Write N·v = Σ r_j·σ_j modulo N·Λ, and let w_j be the basis dual to the σ_j. The form r_j is *closed*, in \[0, N), if
//! τ_1(w_j) > 0, and otherwise *open*, in (0, N\]. A symbol adds weight·T(N⁻¹·Σ a_j·r_j mod ℓ) to Z(v). The opposite
//! choice of intervals serves as well, and the sum of the two has the symmetry under v ↦ −v that the walk needs.

use super::table;
use crate::arith::{Int, MAX_DEGREE, Matrix};
use crate::cocycle::{Frames, Points, Simplex, shortest_chain, small_coordinates};
use crate::error::{Error, Result};
use crate::field::reduced::ReducedId;
use crate::field::{Field, Ideal, Prime};
use crate::parallel;
use crate::progress::Share;

/// The symbols that are worth a thread.
const SYMBOLS_IN_A_TASK: usize = 200;

pub(super) struct Symbol {
    /// η·multiplicity·sgn det(τ_i σ_j)
    pub(super) weight: i64,
    /// The a_j.
    pub(super) residues: [u32; MAX_DEGREE],
    /// Bit j is set when r_j is open.
    pub(super) open: u16,
    /// Its table, as `table::digits` gives it.
    pub(super) digits: Vec<u8>,
    /// What it adds at v = 0, with both choices of intervals.
    pub(super) at_origin: i128,
    /// The largest entry of its table in size.
    pub(super) largest: f64,
    /// The w_j, one after the other, in the frame of `ideal`.
    pub(super) forms: Vec<i32>,
    pub(super) ideal: ReducedId,
}

pub(super) struct Plan {
    pub(super) symbols: Vec<Symbol>,
    pub(super) frames: Frames,
}

impl Plan {
    pub(super) fn new(
        field: &Field,
        lattice: &Ideal,
        prime: &Prime,
        tries: usize,
        progress: &Share,
    ) -> Result<Self> {
        let mut points = Points::smoothed(&field.order, lattice, prime);
        let chain = shortest_chain(&mut points, &field.units, tries, &progress.part(0.8))?;
        let symbol = |(simplex, multiplicity): &(Simplex, i64)| {
            Symbol::of_simplex(field, &points, prime.p, simplex, *multiplicity)
        };
        let symbols: Vec<Symbol> =
            parallel::map(&chain, SYMBOLS_IN_A_TASK, symbol).into_iter().collect::<Result<_>>()?;
        let frames = Frames::new(&points, symbols.iter().map(|symbol| symbol.ideal));
        Ok(Self { symbols, frames })
    }
}

impl Symbol {
    fn of_simplex(
        field: &Field,
        points: &Points,
        ell: u64,
        simplex: &Simplex,
        multiplicity: i64,
    ) -> Result<Self> {
        let (order, ideal, vertices) = (&field.order, points[simplex[0]].ideal, points.matrix(simplex));
        let residues: Option<Vec<u32>> =
            vertices.rows().map(|vertex| points.residue(ideal, vertex).filter(|&a| a != 0)).collect();
        let residues = residues
            .ok_or_else(|| Error::Unproved("a vertex of the chain lies in the smoothing prime".into()))?;
        // The σ_j are the vertices times the anchor, which has τ_1 > 0.
        let forms: Matrix = vertices.inverse().0.transpose();
        let on_dual_basis = forms.times(&points.reduced[ideal].dual);
        let is_open = |form: &[Int]| order.first_sign_on_dual(form) < 0;
        let open = on_dual_basis.rows().enumerate().map(|(j, form)| u16::from(is_open(form)) << j).sum();
        let orientation =
            points.anchors[ideal].norm_sign * order.orientation() * on_dual_basis.determinant().sign();
        let bare = Self::new(ell, &residues, open, field.units.orientation * multiplicity * orientation)?;
        Ok(Self { forms: small_coordinates(forms.entries())?, ideal, ..bare })
    }

    /// A symbol without its forms.
    pub(super) fn new(ell: u64, residues: &[u32], open: u16, weight: i64) -> Result<Self> {
        let too_large =
            || Error::Unproved(format!("the table of a symbol at a prime over {ell} passes 120 bits"));
        let values = table::table(ell, residues, weight).ok_or_else(too_large)?;
        let largest = values.iter().map(|value| value.unsigned_abs()).max().filter(|&size| size < 1 << 120);
        let at_ends = |ends: u16| {
            let chosen = residues.iter().enumerate().filter(|(j, _)| ends >> j & 1 == 1);
            values[(chosen.map(|(_, &a)| u64::from(a)).sum::<u64>() % ell) as usize]
        };
        Ok(Self {
            weight,
            residues: std::array::from_fn(|j| residues.get(j).copied().unwrap_or(0)),
            open,
            largest: largest.ok_or_else(too_large)? as f64,
            at_origin: at_ends(open) + at_ends(!open),
            digits: table::digits(values),
            forms: Vec::new(),
            ideal: 0,
        })
    }

    pub(super) fn is_open(&self, j: usize) -> bool {
        self.open >> j & 1 == 1
    }
}
