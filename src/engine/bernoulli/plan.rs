//! The plan of an ideal class: the function F on K/Λ whose sums over orbits are the zeta values.
//!
//! A unimodular symbol \[w_1, ..., w_n\] adds to F(v) a multiple of Π b_{l_j}(Tr(w_j·v)) for each
//! l_1 + ... + l_n = n·(k + 1). A term involves only the face of the w_j with l_j > 0, and translating
//! a face by a unit ε multiplies its coefficients by Norm(ε)^(k+1). So the terms are gathered on
//! canonical faces. The plan holds what is the same for every modulus and every k.

use rustc_hash::FxHashMap;

use crate::arith::{Int, MAX_DEGREE, Matrix, monomials};
use crate::cocycle::{Chain, Frames, PointId, Points, Simplex, shortest_chain, small_coordinates};
use crate::field::reduced::ReducedId;
use crate::field::residue::Coordinates;
use crate::field::{Field, Ideal};
use crate::runtime::error::Result;
use crate::runtime::progress::Share;

/// A unimodular symbol, divided by its first point w.
pub(crate) struct Symbol {
    /// (−1)^n·η·multiplicity·sgn det(τ_i(w_j/w))
    pub(crate) weight: i64,
    /// The basis σ_j of w·Λ dual to the w_j/w, on ω*.
    pub(crate) dual: Matrix,
    /// D·Norm(w·Λ)
    pub(crate) index: Int,
    /// One for each nonempty set of its points.
    pub(crate) faces: Vec<Incidence>,
}

/// How a symbol's terms go onto a canonical face.
pub(crate) struct Incidence {
    pub(crate) face: u32,
    /// The symbol's slot for each point of the face.
    pub(crate) slots: [u8; MAX_DEGREE],
    /// The sign, to be raised to the power k + 1, of the norm of the factor that takes the symbol's
    /// points w_j/w to those of the face in Λ*.
    pub(crate) sign: i8,
}

pub(crate) struct Plan {
    pub(crate) symbols: Vec<Symbol>,
    /// Increasing lists of forms, sorted. Faces with the same first form make a star; the forms of a
    /// star are consecutive and belong to no other.
    pub(crate) faces: Vec<Simplex>,
    /// Each point of Λ* that occurs, by a reduced ideal and its coordinates there.
    forms: Vec<(ReducedId, Vec<i32>)>,
    frames: Frames,
}

impl Plan {
    pub(super) fn new(field: &Field, lattice: &Ideal, tries: usize, progress: &Share) -> Result<Self> {
        let mut points = Points::of_dual(&field.order, lattice);
        let chain = shortest_chain(&mut points, &field.units, tries, &progress.part(0.5))?;
        Self::of_chain(field, &mut points, &chain)
    }

    pub(crate) fn of_chain(field: &Field, points: &mut Points, chain: &Chain) -> Result<Self> {
        let mut face_ids: FxHashMap<Simplex, u32> = FxHashMap::default();
        let mut symbols: Vec<Symbol> =
            chain.iter().map(|term| Symbol::new(field, points, term, &mut face_ids)).collect();
        let mut used: Vec<PointId> = face_ids.keys().flat_map(|face| face.iter().copied()).collect();
        used.sort_unstable_by_key(|&id| (points[id].ideal, id));
        used.dedup();
        let faces = sort_faces(face_ids, &used, &mut symbols);
        let form = |&id: &PointId| Ok((points[id].ideal, small_coordinates(&points[id].coordinates)?));
        let frames = Frames::new(points, used.iter().map(|&id| points[id].ideal));
        Ok(Self { symbols, faces, forms: used.iter().map(form).collect::<Result<_>>()?, frames })
    }

    /// Where each face's coefficients start, and last their total, for terms of weight Σ l_j. Those of
    /// a face are ranked as the monomials with exponents l_j − 1.
    pub(crate) fn term_offsets(&self, weight: usize) -> Vec<usize> {
        let mut offsets = vec![0];
        for face in &self.faces {
            offsets.push(offsets[offsets.len() - 1] + monomials::count(face.len(), weight - face.len()));
        }
        offsets
    }

    /// Each form w as the map y ↦ Tr(w·y·β) modulo N, on the coordinates of y ∈ O_K. Row j of
    /// `multiples` is ω_j·β on the basis of Λ.
    pub(crate) fn forms_modulo(&self, multiples: &Matrix, modulus: u64) -> Vec<Coordinates> {
        let frames = self.frames.modulo(multiples, modulus);
        self.forms
            .iter()
            .map(|(ideal, coordinates)| frames.form(*ideal, coordinates.iter().copied()))
            .collect()
    }
}

impl Symbol {
    /// Gives its faces numbers in `face_ids`, if they have none yet.
    fn new(
        field: &Field,
        points: &mut Points,
        (simplex, multiplicity): &(Simplex, i64),
        face_ids: &mut FxHashMap<Simplex, u32>,
    ) -> Self {
        let faces =
            (1..1usize << simplex.len()).map(|set| incidence(points, simplex, set, face_ids)).collect();
        let ideal = &points.reduced[points[simplex[0]].ideal];
        let dual = points.matrix(simplex).inverse().0.transpose().times(&ideal.dual);
        let parity = if field.degree().is_multiple_of(2) { 1 } else { -1 };
        let orientation = field.units.orientation * field.order.orientation() * dual.determinant().sign();
        Self { weight: parity * orientation * multiplicity, dual, index: ideal.index.clone(), faces }
    }
}

/// The faces as lists of positions in `used`, sorted. The symbols get their new numbers.
fn sort_faces(face_ids: FxHashMap<Simplex, u32>, used: &[PointId], symbols: &mut [Symbol]) -> Vec<Simplex> {
    let form_of: FxHashMap<PointId, u32> = used.iter().copied().zip(0..).collect();
    let renamed = |(face, id): (Simplex, u32)| (face.iter().map(|id| form_of[id]).collect(), id);
    let mut faces: Vec<(Simplex, u32)> = face_ids.into_iter().map(renamed).collect();
    faces.sort_unstable();
    let mut places = vec![0; faces.len()];
    faces.iter().zip(0..).for_each(|((_, id), place)| places[*id as usize] = place);
    symbols.iter_mut().flat_map(|symbol| &mut symbol.faces).for_each(|at| at.face = places[at.face as usize]);
    faces.into_iter().map(|(face, _)| face).collect()
}

fn incidence(
    points: &mut Points,
    simplex: &Simplex,
    set: usize,
    face_ids: &mut FxHashMap<Simplex, u32>,
) -> Incidence {
    let chosen = (0..simplex.len()).filter(|slot| set >> slot & 1 == 1);
    let canonical = points.canonical(&chosen.clone().map(|slot| simplex[slot]).collect());
    let mut slots = [0; MAX_DEGREE];
    for (slot, point) in chosen.zip(canonical.unsorted.iter()) {
        slots[canonical.simplex.partition_point(|other| other < point)] = slot as u8;
    }
    let divisor = &points[canonical.divisor];
    let next = face_ids.len() as u32;
    let sign = divisor.position.norm_sign() * points.anchors[divisor.target].norm_sign;
    Incidence { face: *face_ids.entry(canonical.simplex).or_insert(next), slots, sign: sign as i8 }
}
