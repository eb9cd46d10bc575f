//! A plan's terms in Horner's form: a list of short operations on rows of the table, each of which the kernel
//! runs over many points.
//!
//! Terms that differ only in their last factor share the others: an operation adds
//! (a product of up to three rows)·Σ coefficient·row. A longer common prefix is multiplied out once into
//! a temporary row. So a term costs about one and a half multiply-adds. At a high weight the rows of many points
//! would not stay in the cache, so a face of three or more forms is kept whole, and taken one point at a time.

use std::ops::Range;

use super::plan::Plan;
use crate::arith::MAX_DEGREE;
use crate::arith::monomials::Monomials;

/// A segment takes whole stars up to about this many forms. Few forms keep the kernel's offsets in
/// cache, and make it rare that two of them vanish at one point.
const SEGMENT_FORMS: u32 = 12;

/// From this weight on, faces are kept whole.
const WHOLE_WEIGHT: usize = 24;

pub(crate) const MOST_FACTORS: usize = 3;
pub(crate) const MOST_LEAVES: usize = 4;

/// The temporary rows that ten factors can need.
pub(crate) const TEMPORARIES: usize = 4;

/// The most that n·(k + 1), and so the index l of a Bernoulli polynomial, may be.
pub(super) const LARGEST_WEIGHT: usize = Operand::PLANES as usize - 2;

/// The row b_l(form), or a temporary one.
#[derive(Clone, Copy)]
pub(crate) struct Operand(u32);

impl Operand {
    /// `LARGEST_WEIGHT` keeps l below this. The largest value marks a temporary row.
    const PLANES: u32 = 1 << 11;

    fn new(number: u32, plane: u32) -> Self {
        assert!(number < u32::MAX / Self::PLANES && plane < Self::PLANES);
        Self(number * Self::PLANES + plane)
    }

    /// The form, counted within the segment, or the number of the temporary row.
    pub(crate) fn number(self) -> usize {
        (self.0 / Self::PLANES) as usize
    }

    /// l − 1, unless the row is temporary.
    pub(crate) fn plane(self) -> Option<usize> {
        Some(self.0 % Self::PLANES).filter(|&plane| plane != Self::PLANES - 1).map(|plane| plane as usize)
    }
}

/// It takes the next `factors` and then `leaves` operands, and one coefficient for each leaf. Without factors it has one leaf. Without
/// leaves, it takes three factors and then the temporary row that gets their product.
#[derive(Clone, Copy)]
pub(crate) struct Operation {
    pub(crate) factors: u8,
    pub(crate) leaves: u8,
}

/// All terms of one face.
pub(crate) struct WholeFace {
    pub(crate) forms: usize,
    /// For each form, the rows of all l that can occur.
    pub(crate) operands: Vec<Operand>,
    /// In the order of the monomials.
    pub(crate) coefficients: Vec<f64>,
}

/// A part of the sum. The forms of its operands are below `forms.len()`, their planes are below the
/// scheme's weight, and their temporary rows are below `TEMPORARIES`.
#[derive(Default)]
pub(crate) struct Segment {
    pub(crate) forms: Range<usize>,
    pub(crate) operations: Vec<Operation>,
    pub(crate) operands: Vec<Operand>,
    pub(crate) coefficients: Vec<f64>,
    pub(crate) whole_faces: Vec<WholeFace>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Plain,
    /// Without the terms with an odd l_j > 1, which vanish at points of order 1 and 2.
    Even,
    /// Each term is an operation of its own.
    Apart,
}

pub(crate) struct HornerScheme {
    pub(crate) segments: Vec<Segment>,
    /// Σ l_j in every term.
    pub(crate) weight: usize,
    pub(crate) terms: usize,
    pub(crate) has_temporaries: bool,
}

impl HornerScheme {
    /// `coefficient` is asked for a position in the order of `Plan::term_offsets`. Unless its face is kept whole, it also gets the
    /// l_j, and the terms are then stored in the order of its calls.
    pub(crate) fn new(
        plan: &Plan,
        weight: usize,
        shape: Shape,
        coefficient: impl Fn(usize, &[usize]) -> f64,
    ) -> Self {
        let longest = plan.faces.iter().map(|face| face.len()).max().unwrap_or(0);
        let mut builder = Builder {
            plan,
            offsets: plan.term_offsets(weight),
            monomials: (1..=longest).map(|r| Monomials::new(r, weight - r)).collect(),
            shape,
            keeps_whole: weight >= WHOLE_WEIGHT && shape == Shape::Plain,
            coefficient,
            levels: [0; MAX_DEGREE],
            path: Vec::new(),
            segment: Segment::default(),
        };
        let mut segments = Vec::new();
        let mut start = 0;
        while let Some(first) = plan.faces.get(start).map(|face| face[0]) {
            let end = plan.faces.partition_point(|face| face[0] < first + SEGMENT_FORMS);
            let last = plan.faces[start..end].iter().map(|face| face[face.len() - 1]).max().unwrap_or(first);
            builder.segment.forms = first as usize..last as usize + 1;
            builder.emit(start..end, 0, weight, 0);
            if builder.keeps_whole {
                (start..end)
                    .filter(|&face| plan.faces[face].len() > 2)
                    .for_each(|face| builder.keep_whole(face, weight));
            }
            segments.push(std::mem::take(&mut builder.segment));
            start = end;
        }
        let whole_faces = segments.iter().flat_map(|segment| &segment.whole_faces);
        let lists = segments
            .iter()
            .map(|segment| &segment.coefficients)
            .chain(whole_faces.map(|face| &face.coefficients));
        let terms = lists.map(Vec::len).sum();
        Self { segments, weight, terms, has_temporaries: longest > MOST_FACTORS + 1 }
    }
}

struct Builder<'a, F> {
    plan: &'a Plan,
    offsets: Vec<usize>,
    monomials: Vec<Monomials>,
    shape: Shape,
    keeps_whole: bool,
    coefficient: F,
    /// The l_j of the factors chosen so far.
    levels: [usize; MAX_DEGREE],
    /// Those factors, with a temporary row after each three that stands for all before it.
    path: Vec<Operand>,
    segment: Segment,
}

impl<F: Fn(usize, &[usize]) -> f64> Builder<'_, F> {
    fn push(&mut self, prefix: usize, others: impl Iterator<Item = Operand>, leaves: usize) {
        self.segment
            .operations
            .push(Operation { factors: (self.path.len() - prefix) as u8, leaves: leaves as u8 });
        self.segment.operands.extend(self.path[prefix..].iter().copied().chain(others));
    }

    fn keep_whole(&mut self, face: usize, weight: usize) {
        let forms = &self.plan.faces[face];
        let first_form = self.segment.forms.start as u32;
        let rows = |&form: &u32| {
            (0..=weight - forms.len()).map(move |plane| Operand::new(form - first_form, plane as u32))
        };
        self.segment.whole_faces.push(WholeFace {
            forms: forms.len(),
            operands: forms.iter().flat_map(rows).collect(),
            coefficients: (self.offsets[face]..self.offsets[face + 1])
                .map(|position| (self.coefficient)(position, &[]))
                .collect(),
        });
    }

    /// Emits the terms of faces that agree before `depth`, with `left` of the weight unspent. Their
    /// common factors are `path[prefix..]`.
    fn emit(&mut self, faces: Range<usize>, depth: usize, left: usize, mut prefix: usize) {
        let all = &self.plan.faces;
        let first_form = self.segment.forms.start as u32;
        let even_only = self.shape == Shape::Even;
        let operand = |face: usize, l: usize| Operand::new(all[face][depth] - first_form, l as u32 - 1);
        let is_kept = |l: &usize| !even_only || *l == 1 || l.is_multiple_of(2);
        let path_length = self.path.len();
        if path_length - prefix == MOST_FACTORS
            && left > 1
            && all[faces.clone()].iter().any(|face| face.len() > depth + 1)
        {
            let temporary = Operand::new((path_length / MOST_FACTORS - 1) as u32, Operand::PLANES - 1);
            self.push(prefix, [temporary].into_iter(), 0);
            self.path.push(temporary);
            prefix = path_length;
        }
        self.levels[depth] = left;
        let rank = self.monomials[depth].rank(self.levels[1..=depth].iter().rev().map(|l| l - 1));
        let ending = faces.clone().filter(|&face| all[face].len() == depth + 1 && is_kept(&left));
        let leaf = |face: usize| {
            (operand(face, left), (self.coefficient)(self.offsets[face] + rank, &self.levels[..=depth]))
        };
        let leaves: Vec<(Operand, f64)> =
            ending.map(leaf).filter(|(_, coefficient)| *coefficient != 0.0).collect();
        // Terms with no other factor are few, so the kernel has no loops for several of them.
        let most_leaves =
            if self.path.len() == prefix || self.shape == Shape::Apart { 1 } else { MOST_LEAVES };
        for chunk in leaves.chunks(most_leaves) {
            self.push(prefix, chunk.iter().map(|leaf| leaf.0), chunk.len());
            self.segment.coefficients.extend(chunk.iter().map(|leaf| leaf.1));
        }
        let mut start = faces.start;
        while start < faces.end && !(self.keeps_whole && depth == 1) {
            let end = start + all[start..faces.end].partition_point(|face| face[depth] == all[start][depth]);
            let longer = start + usize::from(all[start].len() == depth + 1)..end;
            for l in (1..if longer.is_empty() { 0 } else { left }).filter(is_kept) {
                self.levels[depth] = l;
                self.path.push(operand(start, l));
                self.emit(longer.clone(), depth + 1, left - l, prefix);
                self.path.pop();
            }
            start = end;
        }
        self.path.truncate(path_length);
    }
}
